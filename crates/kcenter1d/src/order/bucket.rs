//! Sorts points that fit the cache: a radix sort into evenly spaced slots, then an insertion sort.
//! A few points are ranked by their slots instead.
//!
//! Where clumps crowd some slots, the insertion sort gives up and each of those is sorted by itself.
//! Below a few such levels the standard sort takes over, which bounds the worst case by `O(n log n)`.

use std::ops::Range;

use fearless_simd::{Level, dispatch, i32x16, prelude::*};
use geom::Scalar;

use super::cells::ROUNDER;
use crate::input::extent;
use crate::machine::memory::{self, OutOfMemory};

/// A bucket has about `2^SPARE_BITS` slots for each point, so that few share one.
const SPARE_BITS: u32 = 4;
/// The insertion sort may move each point this far on average.
const MOVES: usize = 8;
/// How many levels of clumps within clumps get slots of their own.
const DEPTH: usize = 3;
/// Up to this many points, comparing every two slots in vector code is quicker than the radix sort.
const RANKED: usize = 128;

/// A stretch of the output.
pub(super) struct Bucket<'a, P, W> {
    pub(super) positions: &'a mut [P],
    pub(super) weights: &'a mut [W],
}

impl<'a, P, W> Bucket<'a, P, W> {
    pub(super) fn part(&mut self, range: Range<usize>) -> Bucket<'_, P, W> {
        Bucket {
            positions: &mut self.positions[range.clone()],
            weights: &mut self.weights[range],
        }
    }

    pub(super) fn split_off_front(&mut self, len: usize) -> Self {
        Self {
            positions: self.positions.split_off_mut(..len).unwrap_or_default(),
            weights: self.weights.split_off_mut(..len).unwrap_or_default(),
        }
    }

    #[inline]
    pub(super) fn put(&mut self, index: usize, point: (P, W)) {
        (self.positions[index], self.weights[index]) = point;
    }
}

/// Memory that one bucket after another is sorted in.
#[derive(Default)]
pub(super) struct BucketSorter<P, W> {
    points: Vec<(P, W)>,
    slots: Vec<u32>,
    order: Vec<u32>,
    starts: Vec<[u32; 2]>,
}

impl<P: Scalar, W: Copy + Default> BucketSorter<P, W> {
    pub(super) fn sort(
        &mut self,
        bucket: Bucket<'_, P, W>,
        level: Level,
    ) -> Result<(), OutOfMemory> {
        self.sort_within(bucket, level, DEPTH)
    }

    fn sort_within(
        &mut self,
        mut bucket: Bucket<'_, P, W>,
        level: Level,
        depth: usize,
    ) -> Result<(), OutOfMemory> {
        if bucket.positions.is_sorted() {
            return Ok(());
        }
        // As a rule a bucket is small, but nothing bounds a clump.
        let len = bucket.positions.len();
        memory::resize(&mut self.points, len, Default::default())?;
        if depth == 0 || u32::try_from(len).is_err() {
            for (index, point) in self.points.iter_mut().enumerate() {
                *point = (bucket.positions[index], bucket.weights[index]);
            }
            self.points.sort_unstable_by(|a, b| a.0.order(b.0));
        } else if len <= RANKED {
            let mut ranks = std::array::from_fn(|index| index as u32);
            if len > MOVES {
                fill_slots(level, bucket.positions, slot_bits(len), &mut ranks);
                dispatch!(level, simd => rank(simd, &mut ranks, len));
            }
            for (index, &rank) in ranks[..len].iter().enumerate() {
                self.points[rank as usize] = (bucket.positions[index], bucket.weights[index]);
            }
        } else {
            self.distribute(&bucket, level)?;
        }
        if insert_all(&self.points, &mut bucket) {
            return Ok(());
        }
        (self.points.iter().enumerate()).for_each(|(index, &point)| bucket.put(index, point));
        self.assign_slots(bucket.positions, level)?;
        // The points between crowded slots need few moves.
        let (mut crowded, mut start, mut end) = (Vec::new(), 0, 0);
        for size in self.slots.chunk_by(|a, b| a == b).map(<[u32]>::len) {
            if size > MOVES {
                insert_all(&self.points[start..end], &mut bucket.part(start..end));
                memory::push(&mut crowded, end..end + size)?;
                start = end + size;
            }
            end += size;
        }
        insert_all(&self.points[start..], &mut bucket.part(start..len));
        (crowded.into_iter())
            .try_for_each(|slot| self.sort_within(bucket.part(slot), level, depth - 1))
    }

    /// Gives each position a slot of two digits, and returns the bits of a digit.
    fn assign_slots(&mut self, positions: &[P], level: Level) -> Result<u32, OutOfMemory> {
        let bits = slot_bits(positions.len());
        memory::resize(&mut self.slots, positions.len(), 0)?;
        fill_slots(level, positions, bits, &mut self.slots);
        Ok(bits)
    }

    /// Copies the points of `bucket` in order of their slots.
    fn distribute(&mut self, bucket: &Bucket<'_, P, W>, level: Level) -> Result<(), OutOfMemory> {
        let (positions, weights) = (&*bucket.positions, &*bucket.weights);
        let bits = self.assign_slots(positions, level)?;
        memory::resize(&mut self.order, positions.len(), 0)?;
        let digits = |slot: u32| [(slot & ((1 << bits) - 1)) as usize, (slot >> bits) as usize];
        self.starts.clear();
        self.starts.resize(1 << bits, [0; 2]);

        let slots = &self.slots[..];
        let starts = &mut self.starts[..];
        let order = &mut self.order[..];
        let sorted = &mut self.points[..];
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
            memory::prefetch(weights, index..index + 1);
            order[next(digits(slot)[0], 0)] = index as u32;
        }
        for index in order.iter().map(|&index| index as usize) {
            sorted[next(digits(slots[index])[1], 1)] = (positions[index], weights[index]);
        }
        Ok(())
    }
}

/// Replaces each of the first `len` slots by its rank among them.
#[inline(always)]
fn rank<S: Simd>(simd: S, slots: &mut [u32; RANKED], len: usize) {
    // The index tells equal slots apart.
    let keys: [i32; RANKED] =
        std::array::from_fn(|index| (slots[index] as usize * RANKED + index) as i32);
    let lanes = keys
        .as_chunks::<16>()
        .0
        .iter()
        .zip(slots.as_chunks_mut::<16>().0);
    for (own, slots) in lanes.take(len.div_ceil(16)) {
        let (own, mut ranks) = (i32x16::load_array(simd, *own), i32x16::splat(simd, 0));
        for &other in &keys[..len] {
            // The shift leaves -1 where the other is less.
            ranks -= (i32x16::splat(simd, other) - own) >> 31;
        }
        *slots = std::array::from_fn(|lane| ranks[lane] as u32);
    }
}

/// The bits in each of the two digits of a slot, for so many points.
fn slot_bits(len: usize) -> u32 {
    match len {
        ..=RANKED => (i32::BITS - 1 - RANKED.ilog2()) / 2,
        _ => (len.ilog2() + SPARE_BITS).div_ceil(2).min(15),
    }
}

/// Spreads the positions' extent over slots of two digits with so many `bits`. Slots never decrease as the position grows.
#[inline(never)]
fn fill_slots<P: Scalar>(level: Level, positions: &[P], bits: u32, slots: &mut [u32]) {
    let last = (1_u32 << (2 * bits)) - 1;
    dispatch!(level, _ => {
        let (low, high) = extent(positions);
        let scale = f64::from(last) / high.minus(low);
        if !scale.is_normal() {
            return slots.fill(0);
        }
        for (slot, position) in slots.iter_mut().zip(positions) {
            *slot = (position.minus(low) * scale + ROUNDER).to_bits() as u32 & last;
        }
    });
}

/// An insertion sort of `points` into `bucket`; false if it takes too many moves.
#[inline(never)]
fn insert_all<P: Scalar, W: Copy>(points: &[(P, W)], bucket: &mut Bucket<'_, P, W>) -> bool {
    let positions = &mut bucket.positions[..points.len()];
    let weights = &mut bucket.weights[..points.len()];
    let (mut moves, mut last) = (0, None);
    for (index, &point) in points.iter().enumerate() {
        // Reading the last position back stalls where both columns have the same offset in their pages.
        if last.is_none_or(|last| last <= point.0) {
            (positions[index], weights[index]) = point;
            last = Some(point.0);
            continue;
        }
        let mut place = index;
        while place > 0 && positions[place - 1] > point.0 {
            (positions[place], weights[place]) = (positions[place - 1], weights[place - 1]);
            place -= 1;
        }
        (positions[place], weights[place]) = point;
        moves += index - place;
        // Judging by the points so far gives up on a clump soon after it begins.
        if moves > MOVES * (index + points.len() / 8) {
            return false;
        }
    }
    true
}
