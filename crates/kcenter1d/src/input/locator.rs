//! Which of a few intervals holds each of many values.
//!
//! A table gives the interval at the start of the value's piece of a [`Scale`], and a binary search
//! among the bounds in that piece does the rest: one step as a rule, and `O(log bounds)` at worst.

use std::ops::Range;

use fearless_simd::Level;

use super::column::{BATCH, Column};
use super::scale::Scale;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;

/// The table has about `2^SPARE_BITS` pieces for each bound, up to `2^MOST_BITS`.
const SPARE_BITS: u32 = 6;
const MOST_BITS: u32 = 20;
const LOOKUPS_PER_PIECE: usize = 16;

pub(crate) struct Locator {
    level: Level,
    scale: Scale,
    /// For each piece, the number of bounds in earlier ones.
    table: Vec<usize>,
    /// Ascending, and then enough infinities for every step.
    bounds: Vec<f64>,
    /// The length of the search's first step, a power of two.
    step: usize,
}

impl Locator {
    /// The intervals that end at the ascending `bounds`, and one more after them, for about so many
    /// `lookups`.
    pub(crate) fn new(bounds: Vec<f64>, lookups: usize, level: Level) -> Result<Self, OutOfMemory> {
        let count = bounds.len();
        let bits = (count.max(1).ilog2() + SPARE_BITS).min(MOST_BITS);
        let usual = Self::with_bits(bounds, bits, level)?;
        // Bounds that clump are worth a finer table, of which clumped values touch little.
        let finer = (lookups / LOOKUPS_PER_PIECE).max(1).ilog2().min(MOST_BITS);
        if usual.step > 2 && finer > bits {
            let mut bounds = usual.bounds;
            bounds.truncate(count);
            Self::with_bits(bounds, finer, level)
        } else {
            Ok(usual)
        }
    }

    fn with_bits(mut bounds: Vec<f64>, bits: u32, level: Level) -> Result<Self, OutOfMemory> {
        let (scale, mut table) = (Scale::new(&bounds, bits), memory::filled(0, 1 << bits)?);
        bounds
            .iter()
            .for_each(|&bound| table[scale.piece(bound) as usize] += 1);
        let (mut before, mut most) = (0, 1_usize);
        for entry in &mut table {
            most = most.max(*entry);
            (*entry, before) = (before, before + *entry);
        }
        let step = 1 << most.ilog2();
        memory::resize(&mut bounds, before + 2 * step, f64::INFINITY)?;
        Ok(Self {
            level,
            scale,
            table,
            bounds,
            step,
        })
    }

    /// Where an interval ends. The last ends at infinity.
    #[inline]
    pub(crate) fn end(&self, interval: usize) -> f64 {
        self.bounds[interval]
    }

    /// Writes the interval of each of `values`: the number of bounds below it.
    pub(crate) fn locate(&self, values: &[f64], intervals: &mut [usize]) {
        self.scale.fill(self.level, values, intervals);
        let (table, bounds, mut step) = (&self.table[..], &self.bounds[..], self.step);
        let advance = |from: usize, step: usize, value: f64| {
            from + usize::from(bounds[from + step - 1] < value) * step
        };
        for (interval, &value) in intervals.iter_mut().zip(values) {
            *interval = advance(table[*interval], step, value);
        }
        while step > 1 {
            step /= 2;
            for (interval, &value) in intervals.iter_mut().zip(values) {
                *interval = advance(*interval, step, value);
            }
        }
    }

    /// Calls `visit` with the index of each number in a `range` of `column` that rounds to a bound,
    /// and with the rank of the first such bound.
    pub(crate) fn each_on_bound(
        &self,
        column: Column<'_>,
        range: Range<usize>,
        mut visit: impl FnMut(usize, usize),
    ) {
        let (mut spare, mut intervals) = ([0.0; BATCH], [0; BATCH]);
        for batch in threads::split(range, BATCH) {
            let values = column.rounded(batch.clone(), &mut spare);
            self.locate(values, &mut intervals);
            for ((index, &value), &interval) in batch.zip(values).zip(&intervals) {
                if self.end(interval) == value {
                    visit(index, interval);
                }
            }
        }
    }
}
