//! Exact prefix sums, stored for each block of items and walked in between. Storing them all
//! would take longer than the searches do.
//!
//! A *position* is a place for a cut, from 0 to the number of items. Its sum is that of the items
//! before it.

use super::load::{Binary, Load};
use std::cell::Cell;
use std::ops::Range;

use super::float_kernels::{BLOCK, extremes, two_sum};
use super::whole::Whole;
use crate::Error;
use crate::error::require;
use crate::gallop::gallop_from;

/// How costs become integers.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The exponent of a power of two that divides every cost.
    pub(super) unit: u32,
    /// In that unit, twice the total has at most so many bits.
    pub(super) bits: u32,
    greatest_key: u64,
}

impl Scale {
    /// The scale of some `costs`, if all are valid.
    pub(super) fn of<T: Load>(costs: &[T]) -> Result<Self, Error> {
        let keys = if T::IS_FLOAT {
            extremes(costs).map(|(least, most)| (least.min(most).key(), most.key()))
        } else {
            Some((0, greatest_key(costs)))
        };
        let Some((least_key, greatest_key)) = keys.filter(|&(_, most)| most <= T::LAST_KEY) else {
            let valid = costs.iter().take_while(|cost| cost.key() <= T::LAST_KEY);
            let index = valid.count();
            return Err(Error::InvalidCost { index });
        };
        let (_, unit) = T::split(least_key);
        let (digits, exponent) = T::split(greatest_key);
        let bits = u128::from(digits).bits() + (exponent - unit) + (2 * costs.len() as u128).bits();
        Ok(Self {
            unit,
            bits,
            greatest_key,
        })
    }

    /// The digits of the cost with this key, and their shift in this scale's unit.
    #[inline]
    fn split<T: Load>(self, key: u64) -> (u64, u32) {
        let (digits, exponent) = T::split(key);
        (digits, exponent.saturating_sub(self.unit))
    }

    #[inline]
    fn cost<T: Load, S: Whole>(self, key: u64) -> S {
        let (digits, shift) = self.split::<T>(key);
        S::shifted(digits, shift)
    }

    /// A float that is a multiple of the unit, but whose last digits may be zeros below it.
    #[inline]
    fn whole<S: Whole>(self, value: f64) -> S {
        let (digits, exponent) = f64::split(value.key());
        let digits = digits.unbounded_shr(self.unit.saturating_sub(exponent));
        S::shifted(digits, exponent.saturating_sub(self.unit))
    }
}

pub(super) struct PrefixSums<'a, T, S> {
    costs: &'a [T],
    scale: Scale,
    /// The sum at the first position of each block.
    blocks: Vec<S>,
    /// The greatest key in each block, or zero until it is needed.
    peaks: Vec<Cell<u64>>,
    pub(super) total: S,
    pub(super) costliest: S,
}

impl<'a, T: Load, S: Whole> PrefixSums<'a, T, S> {
    pub(super) fn new(costs: &'a [T], scale: Scale) -> Result<Self, Error> {
        let count = costs.len() / BLOCK + 1;
        require(count, size_of::<S>() + size_of::<u64>(), costs.len())?;
        let (mut blocks, mut total) = (Vec::with_capacity(count), S::ZERO);
        for block in costs.chunks(BLOCK) {
            blocks.push(total);
            if T::IS_FLOAT
                && let Some((high, low)) = two_sum(block)
            {
                let (high, size) = (total + scale.whole(high), scale.whole(low.abs()));
                total = if low < 0.0 { high - size } else { high + size };
                continue;
            }
            for cost in block {
                let (digits, shift) = scale.split::<T>(cost.key());
                total.add_shifted(digits, shift);
            }
        }
        Ok(Self {
            costs,
            scale,
            // Zeroed by the system, so only the pages in use cost anything.
            peaks: vec![0; blocks.len()].into_iter().map(Cell::new).collect(),
            blocks,
            total,
            costliest: scale.cost::<T, S>(scale.greatest_key),
        })
    }

    pub(super) fn items(&self) -> usize {
        self.costs.len()
    }

    /// The first of some `items` that costs more than `bound`.
    pub(super) fn first_above(&self, items: Range<usize>, bound: S) -> Option<usize> {
        (items.start / BLOCK..items.end.div_ceil(BLOCK)).find_map(|block| {
            let mut inside = items.start.max(block * BLOCK)..items.end.min((block + 1) * BLOCK);
            if inside.len() > BLOCK / 4 && self.peak(block) <= bound {
                return None;
            }
            inside.find(|&item| self.cost(item) > bound)
        })
    }

    /// A cursor at position 0.
    pub(super) fn cursor(&self) -> Cursor<'_, T, S> {
        Cursor {
            sums: self,
            position: 0,
            sum: S::ZERO,
        }
    }

    #[inline]
    fn cost(&self, item: usize) -> S {
        self.scale.cost::<T, S>(self.costs[item].key())
    }

    /// The greatest cost in a block.
    #[inline]
    fn peak(&self, block: usize) -> S {
        if self.peaks[block].get() == 0 {
            let items = block * BLOCK..self.items().min((block + 1) * BLOCK);
            self.peaks[block].set(greatest_key(&self.costs[items]));
        }
        self.scale.cost::<T, S>(self.peaks[block].get())
    }
}

/// A position and its sum. A move takes time logarithmic in its length.
pub(super) struct Cursor<'a, T, S> {
    sums: &'a PrefixSums<'a, T, S>,
    pub(super) position: usize,
    pub(super) sum: S,
}

impl<T: Load, S: Whole> Cursor<'_, T, S> {
    /// Moves to `position`, and gives its sum.
    #[inline]
    pub(super) fn go_to(&mut self, position: usize) -> S {
        if position.abs_diff(self.position) > BLOCK / 2 {
            self.jump(((position + BLOCK / 2) / BLOCK).min(self.sums.blocks.len() - 1));
        }
        while self.position > position {
            self.step_back();
        }
        while self.position < position {
            self.sum = self.sum + self.sums.cost(self.position);
            self.position += 1;
        }
        self.sum
    }

    /// Moves to the last position whose sum is at most `bound`, and gives it.
    #[inline]
    pub(super) fn last_within(&mut self, bound: S) -> usize {
        let (blocks, here) = (&self.sums.blocks, self.position / BLOCK);
        let block = gallop_from(0, blocks.len() - 1, here, 1, |block| blocks[block] <= bound);
        if block != here {
            self.jump(block + usize::from(block < here && block + 1 < blocks.len()));
        }
        while self.sum > bound {
            self.step_back();
        }
        while self.position < self.sums.items()
            && let sum = self.sum + self.sums.cost(self.position)
            && sum <= bound
        {
            (self.position, self.sum) = (self.position + 1, sum);
        }
        self.position
    }

    /// Moves back over the longest part that sums to at most `limit`. Gives the sum of the part
    /// that is one item longer, if there is one.
    #[inline]
    pub(super) fn reach_back(&mut self, limit: S) -> Option<S> {
        let end = self.sum;
        if end <= limit {
            self.jump(0);
            return None;
        }
        let before = self.last_within(end - limit - S::one());
        let longer = end - self.sum;
        self.go_to(before + 1);
        Some(longer)
    }

    #[inline]
    fn jump(&mut self, block: usize) {
        (self.position, self.sum) = (block * BLOCK, self.sums.blocks[block]);
    }

    #[inline]
    fn step_back(&mut self) {
        self.position -= 1;
        self.sum = self.sum - self.sums.cost(self.position);
    }
}

#[inline]
fn greatest_key<T: Load>(costs: &[T]) -> u64 {
    costs.iter().map(|cost| cost.key()).fold(0, u64::max)
}
