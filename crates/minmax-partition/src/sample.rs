//! Limits near the optimum, from a sample of the items.
//!
//! A sample that has one item in 32 needs about one part in 32 at any limit. So its optimum for a few
//! more parts than its share is likely to fail on all items, and for a few less to work.

use std::ops::Range;

use crate::{Error, Oracle, least_cost};

/// The sample has one item in this many.
const STRIDE: usize = 32;

/// With fewer parts than this, the sample's margins would be a quarter of its parts or more.
pub(crate) const FEWEST_PARTS: usize = 64 * STRIDE;

/// Evenly spread blocks of items, as one sequence in which no part may span two blocks.
///
/// For `m` parts it has `√m` blocks. The cuts between blocks then add about as many parts as chance does.
pub(crate) struct Sample<'a, O: Oracle + ?Sized> {
    oracle: &'a O,
    /// The cost of a range that spans blocks.
    whole: O::Cost,
    blocks: usize,
    /// The items of a block.
    length: usize,
    /// Its share of the parts, and half a part for each block's end.
    parts: usize,
}

impl<'a, O: Oracle + ?Sized> Sample<'a, O> {
    /// A sample for `k` parts, from [`FEWEST_PARTS`] up to the number of items.
    pub(crate) fn new(oracle: &'a O, k: usize, whole: O::Cost) -> Self {
        let (items, blocks) = (oracle.items(), (k / STRIDE).isqrt());
        let length = items / STRIDE / blocks;
        let share = (blocks * length) as f64 / items as f64;
        Self {
            oracle,
            whole,
            blocks,
            length,
            parts: (k as f64 * share) as usize + blocks / 2,
        }
    }

    /// Its optimum with so many `margins` of `√m` parts added to its share.
    pub(crate) fn limit(&self, margins: isize) -> Result<O::Cost, Error> {
        let parts = (self.parts).saturating_add_signed(margins * self.blocks as isize);
        // Without the `dyn`, samples of samples would be endless types.
        least_cost::<dyn Oracle<Cost = O::Cost>>(self, parts.max(1))
    }
}

impl<O: Oracle + ?Sized> Oracle for Sample<'_, O> {
    type Cost = O::Cost;

    fn items(&self) -> usize {
        self.blocks * self.length
    }

    fn cost(&self, range: Range<usize>) -> O::Cost {
        let block = range.start / self.length;
        if range.end > (block + 1) * self.length {
            return self.whole.clone();
        }
        // Each block is in the middle of the items that it stands for.
        let skipped = (2 * block + 1) * (self.oracle.items() / self.blocks - self.length) / 2;
        self.oracle.cost(range.start + skipped..range.end + skipped)
    }
}
