//! Which of a few intervals holds each of many values.
//!
//! A table gives the interval at the start of the value's piece of a [`Scale`], and a binary search
//! among the bounds in that piece does the rest: one step as a rule, and `O(log bounds)` at worst.
//! Where thousands of large integers round alike, a second search goes on among the bounds that do.

use std::ops::Range;

use fearless_simd::Level;
use geom::Number;

use super::column::{BATCH, Column};
use super::scale::Scale;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;

/// The table has about `2^SPARE_BITS` pieces for each bound, up to `2^MOST_BITS`.
const SPARE_BITS: u32 = 6;
const MOST_BITS: u32 = 20;

pub(crate) struct Locator {
    level: Level,
    scale: Scale,
    /// For each piece, the number of bounds in earlier ones.
    table: Vec<usize>,
    /// Ascending, and then enough infinities for every step.
    bounds: Vec<f64>,
    /// The length of the search's first step, a power of two.
    step: usize,
    /// What each bound lacks of its true value. Empty if the values are taken as rounded.
    rests: Vec<f64>,
    /// The first step of the second search.
    fine_step: usize,
}

impl Locator {
    /// The intervals that end at the ascending `bounds`, and one more after them.
    pub(crate) fn new(mut bounds: Vec<f64>, level: Level) -> Result<Self, OutOfMemory> {
        let bits = (bounds.len().max(1).ilog2() + SPARE_BITS).min(MOST_BITS);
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
            rests: Vec::new(),
            fine_step: 0,
        })
    }

    /// The same for the exact values of a `column`. Each bound is its nearest float and the rest.
    pub(crate) fn exact(
        pairs: impl ExactSizeIterator<Item = (f64, f64)>,
        column: Column<'_>,
        level: Level,
    ) -> Result<Self, OutOfMemory> {
        if column.is_narrow() {
            // A float is above a bound just if it is above that bound rounded down.
            let down =
                |(bound, rest): (f64, f64)| if rest < 0.0 { bound.next_down() } else { bound };
            return Self::new(memory::collect(pairs.map(down))?, level);
        }
        let mut both = (
            memory::with_capacity(pairs.len())?,
            memory::with_capacity(pairs.len())?,
        );
        both.extend(pairs);
        let (bounds, mut rests): (Vec<f64>, Vec<f64>) = both;
        let alike = bounds.chunk_by(|a, b| a == b).map(<[f64]>::len).max();
        let mut locator = Self::new(bounds, level)?;
        memory::resize(&mut rests, locator.bounds.len(), 0.0)?;
        (locator.rests, locator.fine_step) = (rests, 1 << alike.unwrap_or(1).ilog2());
        Ok(locator)
    }

    /// Intervals that end at the ascending `numbers`, for the exact values of a `column`.
    pub(crate) fn at(
        numbers: impl ExactSizeIterator<Item = Number>,
        column: Column<'_>,
        level: Level,
    ) -> Result<Self, OutOfMemory> {
        let pairs = numbers
            .map(Number::to_parts)
            .map(|(rounded, residue)| (rounded, residue.into()));
        Self::exact(pairs, column, level)
    }

    /// Where an interval ends. The last ends at infinity.
    #[inline]
    pub(crate) fn end(&self, interval: usize) -> f64 {
        self.bounds[interval]
    }

    /// Writes the interval of each of a [`BATCH`] of `values`: the number of bounds below it. The
    /// `residues` are what rounding took from them.
    pub(crate) fn locate(&self, values: &[f64], residues: &[f64], intervals: &mut [usize]) {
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

        let (rests, mut step) = (&self.rests[..], self.fine_step);
        while step > 0 {
            for ((interval, &value), &residue) in intervals.iter_mut().zip(values).zip(residues) {
                let last = *interval + step - 1;
                *interval += usize::from((bounds[last] == value) & (rests[last] < residue)) * step;
            }
            step /= 2;
        }
    }

    /// Calls `visit` with the index of each number in a `range` of `column` that is on a bound, and
    /// with the rank of the first such bound. It may also name some that only round alike.
    pub(crate) fn each_on_bound(
        &self,
        column: Column<'_>,
        range: Range<usize>,
        mut visit: impl FnMut(usize, usize),
    ) {
        let (mut spare, mut residues, mut intervals) = ([0.0; BATCH], [0.0; BATCH], [0; BATCH]);

        for batch in threads::split(range, BATCH) {
            let values = column.rounded(batch.clone(), &mut spare);
            column.residues(batch.start, &mut residues);
            self.locate(values, &residues, &mut intervals);
            let (bounds, rests) = (&self.bounds[..], &self.rests[..]);
            for (offset, (&value, &interval)) in values.iter().zip(&intervals).enumerate() {
                if bounds[interval] == value {
                    std::hint::cold_path();
                    if rests
                        .get(interval)
                        .is_none_or(|&rest| rest == residues[offset])
                    {
                        visit(batch.start + offset, interval);
                    }
                }
            }
        }
    }
}
