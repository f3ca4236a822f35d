//! A distribution sort: one scatter into buckets that fit the cache, and one more inside each.
//!
//! Invariant: buckets and slots are monotone in the position, so sorting each slot sorts all.
//! Crowded slots go to the standard sort, which bounds the worst case by `O(n log n)`.

use fearless_simd::dispatch;
use geom::Scalar;

use super::cells::Cells;
use super::tower::extent;
use super::{Tuning, threads};
use crate::Weight;
use crate::points::{Points, Sorted};

/// Each bucket is two streams of writes, and more than this overflow the caches of addresses.
const MOST_BUCKETS: usize = 2048;
/// Points are given their buckets this many at a time, in vector code.
pub(super) const BATCH: usize = 512;
/// Insertion sorts a slot of up to this many points.
const UNCROWDED: u32 = 24;

/// The points in ascending order of position. Invalid numbers leave the order unspecified.
pub(crate) fn sort<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    tuning: &Tuning,
) -> Sorted<'static, P, W> {
    let (mut positions, mut weights) = (
        vec![P::default(); points.len()],
        vec![W::default(); points.len()],
    );
    let mut all = Bucket {
        positions: &mut positions,
        weights: &mut weights,
    };
    let count = (points.len() / tuning.bucket).min(MOST_BUCKETS);
    if count < 2 {
        all.positions.copy_from_slice(points.positions);
        all.weights.copy_from_slice(points.weights);
        Scratch::default().sort(all);
        return (positions, weights).into();
    }
    let cells = Cells::new(points.positions, count);
    let piece = threads::piece_length(points.len(), tuning);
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
            shares[bucket].put(filled[bucket], point);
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
        batch.into_iter().for_each(|bucket| scratch.sort(bucket));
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
    let mut buckets = [0; BATCH];
    for batch in points.chunks(BATCH) {
        dispatch!(tuning.simd, _ => cells.assign(batch.positions, &mut buckets));
        buckets
            .iter()
            .zip(batch.iter())
            .for_each(|(&bucket, point)| visit(bucket.into(), point));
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
    starts: Vec<u32>,
}

impl<P: Scalar, W: Weight> Scratch<P, W> {
    fn sort(&mut self, mut bucket: Bucket<'_, P, W>) {
        let points = Points {
            positions: &*bucket.positions,
            weights: &*bucket.weights,
        };
        if points.len() < 2 {
            return;
        }
        if !self.distribute(points) {
            self.points.clear();
            self.points.extend(points.iter());
            by_position(&mut self.points);
        }
        // An insertion sort on the way back: no point is further from its place than a slot is long.
        for (index, &point) in self.points.iter().enumerate() {
            let mut place = index;
            while place > 0 && bucket.positions[place - 1] > point.0 {
                bucket.put(
                    place,
                    (bucket.positions[place - 1], bucket.weights[place - 1]),
                );
                place -= 1;
            }
            bucket.put(place, point);
        }
    }

    /// Copies `points` in order of evenly spaced slots, the crowded ones sorted. False if their
    /// number or their extent does not allow that.
    fn distribute(&mut self, points: Points<'_, P, W>) -> bool {
        let Ok(count) = u32::try_from(2 * points.len()) else {
            return false;
        };
        let (low, high) = extent(points.positions);
        let (origin, scale) = (
            low.to_f64(),
            f64::from(count - 1) / (high.to_f64() - low.to_f64()),
        );
        if !scale.is_normal() {
            return false;
        }
        self.slots.clear();
        self.slots.extend(
            points
                .positions
                .iter()
                .map(|position| (((position.to_f64() - origin) * scale) as u32).min(count - 1)),
        );
        self.starts.clear();
        self.starts.resize(count as usize, 0);
        self.slots
            .iter()
            .for_each(|&slot| self.starts[slot as usize] += 1);
        let (mut total, mut crowded) = (0, Vec::new());
        for start in &mut self.starts {
            if *start > UNCROWDED {
                crowded.push(total as usize..(total + *start) as usize);
            }
            (*start, total) = (total, total + *start);
        }
        self.points.resize(points.len(), Default::default());
        for (&slot, point) in self.slots.iter().zip(points.iter()) {
            let start = &mut self.starts[slot as usize];
            self.points[*start as usize] = point;
            *start += 1;
        }
        crowded
            .into_iter()
            .for_each(|slot| by_position(&mut self.points[slot]));
        true
    }
}

fn by_position<P: Scalar, W>(points: &mut [(P, W)]) {
    points.sort_unstable_by(|a, b| a.0.order(b.0));
}
