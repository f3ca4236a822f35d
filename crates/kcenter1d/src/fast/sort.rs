//! A distribution sort: one scatter into buckets that fit the cache, and two passes inside each.
//!
//! Invariant: buckets are monotone in the position, and each ends with an insertion sort, so the
//! passes before it decide only the speed. If the insertion sort has too much to do, the standard
//! sort takes over, which bounds the worst case by `O(n log n)`.

use fearless_simd::{Level, dispatch};
use geom::Scalar;

use super::Tuning;
use super::cells::{BATCH, Cells};
use super::tower::extent;
use crate::points::{Points, Sorted};
use crate::{Weight, memory, threads};

/// Each bucket is two streams of writes, and more than this overflow the caches of addresses.
const MOST_BUCKETS: usize = 2048;
/// The scatter prefetches this many points ahead of each write.
const AHEAD: usize = 8;
/// A bucket has about `2^SPARE_BITS` slots for each point, so that few share one.
const SPARE_BITS: u32 = 4;
/// The insertion sort may move each point this far on average.
const MOVES: usize = 8;

/// Valid points in ascending order, not copied if they have it.
pub(crate) fn sorted<'a, P: Scalar, W: Weight>(
    points: Points<'a, P, W>,
    tuning: &Tuning,
) -> Sorted<'a, P, W> {
    if points.positions.is_sorted() {
        Sorted {
            positions: points.positions.into(),
            weights: points.weights.into(),
        }
    } else {
        sort(points, tuning)
    }
}

/// The points in ascending order of position. Invalid numbers leave the order unspecified.
pub(crate) fn sort<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    tuning: &Tuning,
) -> Sorted<'static, P, W> {
    let (mut positions, mut weights) = (memory::zeros(points.len()), memory::zeros(points.len()));
    let mut all = Bucket {
        positions: &mut positions,
        weights: &mut weights,
    };
    let count = (points.len() / tuning.bucket).min(MOST_BUCKETS);
    if count < 2 {
        all.positions.copy_from_slice(points.positions);
        all.weights.copy_from_slice(points.weights);
        Scratch::default().sort(all, tuning.simd);
        return (positions, weights).into();
    }
    let cells = Cells::new(points.positions, count);
    let piece = threads::piece_length(points.len(), tuning.grain);
    let sizes = threads::map(points.chunks(piece), |piece| {
        let mut sizes = vec![0; count];
        each_with_bucket(piece, &cells, tuning, |bucket, _| sizes[bucket] += 1);
        sizes
    });

    // Every thread has a share of its own in each bucket.
    let mut shares: Vec<Vec<Bucket<'_, P, W>>> =
        sizes.iter().map(|_| Vec::with_capacity(count)).collect();
    for bucket in 0..count {
        for (shares, sizes) in shares.iter_mut().zip(&sizes) {
            shares.push(all.split_off_front(sizes[bucket]));
        }
    }
    threads::map(points.chunks(piece).zip(shares), |(piece, mut shares)| {
        let mut filled = vec![0; count];
        each_with_bucket(piece, &cells, tuning, |bucket, point| {
            let (share, place) = (&mut shares[bucket], filled[bucket]);
            // There are too many streams for the processor to fetch ahead in each by itself.
            memory::prefetch(
                Level::baseline(),
                share.positions,
                place + AHEAD..place + AHEAD + 1,
            );
            memory::prefetch(
                Level::baseline(),
                share.weights,
                place + AHEAD..place + AHEAD + 1,
            );
            share.put(place, point);
            filled[bucket] += 1;
        });
    });

    let mut all = Bucket {
        positions: &mut positions,
        weights: &mut weights,
    };
    let mut buckets =
        (0..count).map(|bucket| all.split_off_front(sizes.iter().map(|sizes| sizes[bucket]).sum()));
    let batches = sizes.iter().map(|_| {
        buckets
            .by_ref()
            .take(count.div_ceil(sizes.len()))
            .collect::<Vec<_>>()
    });
    threads::map(batches, |batch| {
        let mut scratch = Scratch::default();
        batch
            .into_iter()
            .for_each(|bucket| scratch.sort(bucket, tuning.simd));
    });
    (positions, weights).into()
}

#[inline]
fn each_with_bucket<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    cells: &Cells,
    tuning: &Tuning,
    mut visit: impl FnMut(usize, (P, W)),
) {
    for batch in points.chunks(BATCH) {
        cells.each(tuning.simd, batch.positions, |bucket, index| {
            visit(bucket, (batch.positions[index], batch.weights[index]));
        });
    }
}

/// A stretch of the output.
struct Bucket<'a, P, W> {
    positions: &'a mut [P],
    weights: &'a mut [W],
}

impl<P, W> Bucket<'_, P, W> {
    fn split_off_front(&mut self, len: usize) -> Self {
        let positions = self.positions.split_off_mut(..len).unwrap_or_default();
        Self {
            positions,
            weights: self.weights.split_off_mut(..len).unwrap_or_default(),
        }
    }

    #[inline]
    fn put(&mut self, index: usize, point: (P, W)) {
        (self.positions[index], self.weights[index]) = point;
    }
}

/// Memory that one bucket after another is sorted in.
#[derive(Default)]
struct Scratch<P, W> {
    points: Vec<(P, W)>,
    slots: Vec<u32>,
    order: Vec<u32>,
    starts: Vec<[u32; 2]>,
}

impl<P: Scalar, W: Weight> Scratch<P, W> {
    fn sort(&mut self, mut bucket: Bucket<'_, P, W>, level: Level) {
        let points = Points {
            positions: &*bucket.positions,
            weights: &*bucket.weights,
        };
        if points.positions.is_sorted() {
            return;
        }
        if u32::try_from(points.len()).is_ok() {
            self.distribute(points, level);
        } else {
            self.points = points.iter().collect();
        }
        if !insert_all(&self.points, &mut bucket) {
            self.points.sort_unstable_by(|a, b| a.0.order(b.0));
            self.points
                .iter()
                .enumerate()
                .for_each(|(index, &point)| bucket.put(index, point));
        }
    }

    /// Copies `points` in order of evenly spaced slots: a radix sort on two digits.
    fn distribute(&mut self, points: Points<'_, P, W>, level: Level) {
        let bits = ((points.len().ilog2() + SPARE_BITS).div_ceil(2)).min(15);
        let digits = |slot: u32| [(slot & ((1 << bits) - 1)) as usize, (slot >> bits) as usize];
        self.slots.resize(points.len(), 0);
        dispatch!(level, _ => fill_slots(points.positions, (1 << (2 * bits)) - 1, &mut self.slots));

        self.starts.clear();
        self.starts.resize(1 << bits, [0; 2]);
        self.order.resize(points.len(), 0);
        self.points.resize(points.len(), Default::default());
        let (slots, starts, order, sorted) = (
            &self.slots[..],
            &mut self.starts[..],
            &mut self.order[..],
            &mut self.points[..],
        );
        for [low, high] in slots.iter().map(|&slot| digits(slot)) {
            starts[low][0] += 1;
            starts[high][1] += 1;
        }
        let mut totals = [0; 2];
        for start in starts.iter_mut() {
            (*start, totals) = (totals, [totals[0] + start[0], totals[1] + start[1]]);
        }
        let mut next = |digit: usize, pass: usize| {
            starts[digit][pass] += 1;
            starts[digit][pass] as usize - 1
        };
        for (index, &slot) in slots.iter().enumerate() {
            // The next pass reads the weights out of order.
            memory::prefetch(Level::baseline(), points.weights, index..index + 1);
            order[next(digits(slot)[0], 0)] = index as u32;
        }
        for index in order.iter().map(|&index| index as usize) {
            sorted[next(digits(slots[index])[1], 1)] =
                (points.positions[index], points.weights[index]);
        }
    }
}

/// Spreads the positions' extent over the slots up to `last`, which is all ones.
#[inline(always)]
fn fill_slots<P: Scalar>(positions: &[P], last: u32, slots: &mut [u32]) {
    /// Adding this leaves a small number's whole part in the low bits of the sum.
    const ROUNDER: f64 = (1_u64 << 52) as f64;
    let (low, high) = extent(positions);
    let scale = f64::from(last) / high.minus(low);
    for (slot, position) in slots.iter_mut().zip(positions) {
        *slot = (position.minus(low) * scale + ROUNDER).to_bits() as u32 & last;
    }
}

/// An insertion sort of `points` into `bucket`; false if it takes too many moves.
fn insert_all<P: Scalar, W: Weight>(points: &[(P, W)], bucket: &mut Bucket<'_, P, W>) -> bool {
    let (positions, weights) = (
        &mut bucket.positions[..points.len()],
        &mut bucket.weights[..points.len()],
    );
    let mut moves = 0;
    for (index, &point) in points.iter().enumerate() {
        let mut place = index;
        while place > 0 && positions[place - 1] > point.0 {
            (positions[place], weights[place]) = (positions[place - 1], weights[place - 1]);
            place -= 1;
        }
        (positions[place], weights[place]) = point;
        moves += index - place;
        if moves > MOVES * points.len() {
            return false;
        }
    }
    true
}
