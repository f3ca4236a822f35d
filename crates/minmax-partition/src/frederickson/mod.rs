//! A variant of Frederickson's search: `O(n)` time for every `k`. See [`frederickson`].

mod bounds;
mod head_start;
mod jumps;
mod matrix_search;
mod staircase;
#[cfg(test)]
mod tests;

use crate::error::{check, require};
use crate::median::median;
use crate::{Error, Oracle, Partition};
pub(crate) use bounds::Bounds;
use matrix_search::MatrixSearch;
use staircase::Staircase;

/// The factor between the widths of two phases.
const GROWTH: usize = 4;

/// A phase adds a test to its rounds after every so many. Early on, one test a round lets rows
/// settle and makes the next test cheaper. More tests later keep any row from waiting long.
const PATIENCE: usize = 4;

/// The tables have a window, a link, a rank and the end of a run for each item.
const BYTES_PER_ITEM: usize = 5 * size_of::<usize>() + 1;

/// The best partition into at most `k` parts, in `O(n)` oracle calls, time and memory for every
/// `k`. It is deterministic, and only ever compares costs.
///
/// This is our own variant of Frederickson's method for paths, not the algorithm that he
/// published. It keeps his plan: search a sorted matrix of costs, short ranges first, and let what
/// is found speed up the later feasibility tests. The matrix search and the jumps are different.
///
/// # The method
///
/// The costs form a sorted matrix, with a row for each start and a column for each end. A staircase
/// of length `2n` parts the cells below the optimum from the others. The search traces it in blocks
/// of rows, each halved by a bisection in its middle row. It knows only bounds on the optimum, so a
/// block *waits* at a cell between them. A *round* advances all blocks, and then tests the median
/// of the waiting costs, which frees at least half. A row is *settled* once its step is found.
///
/// The phase of width `w` settles the rows whose parts are shorter than `w`. It ends when at most
/// `n/w²` blocks, or `n/w` rows, are unfinished; these go on in the next phase. The first width is
/// about `2n/k`, and each is four times the last. A test asks the oracle only at rows that are not
/// settled, and jumps over the others with a union-find.
///
/// # Why the time is linear
///
/// Over widths that grow geometrically, `n·polylog(w)/w` sums to `O(n)`. Each kind of step is
/// either within that for each phase, or linear in all.
///
/// 1. **Tracing.** Halving is a merge of rows with ends, and takes steps linear in both. Each row
///    is settled once, and the steps of different rows do not overlap, so that is `O(n)` in all.
///    Besides, a phase has `O(n/w)` blocks, and each spends `O(log² w)` cells on finding which of
///    its rows are for this phase.
/// 2. **Waiting.** A round reads all waiting blocks and selects among them, in linear time. It
///    frees half, and each freed block has asked for a cell, so tracing pays for this.
/// 3. **The number of tests.** Round `r` makes `1 + r/4` tests, which leave only a share of
///    `2^(-r/4)` of the blocks waiting. After `O(log w)` rounds, all blocks that are ever held up
///    again have too few rows to matter. The others finish within `O(log² w)` rounds, one for each
///    cell. So a phase has `O(log⁴ w)` tests. Further tests start only while they have taken fewer
///    steps than the round's tracing.
/// 4. **Searches in a test.** A row that is not settled has a part of `Ω(w)` items, or is one of
///    `O(n/w)` left over; in the first phase, there are only `k` parts. So a test gallops `O(n/w)`
///    times over disjoint ranges, in `O((n/w) log w)` calls.
/// 5. **Jumps in a test.** After each gallop it finds some sets, each in `log` of its size, and
///    joins them. All but the largest are joined to a larger set, and `log` of the smaller size
///    sums to `O(n)` over all joins. The largest sets of one test are `O(n/w)` and disjoint, so
///    their logarithms sum to `O((n/w) log w)`.
///
/// The [crate's front page](crate#counted-steps) has these steps counted.
///
/// # Errors
///
/// [`Error::NoItems`], [`Error::NoParts`], or [`Error::OutOfMemory`] if its tables of 41 bytes an
/// item are refused.
pub fn frederickson<O: Oracle + ?Sized>(oracle: &O, k: usize) -> Result<Partition<O::Cost>, Error> {
    frederickson_with_steps(oracle, k).map(|(partition, _)| partition)
}

/// [`frederickson`], and its steps other than oracle calls and comparisons of costs, which a caller
/// can count itself: rows set up, blocks and runs visited, and links read. For benchmarks.
#[doc(hidden)]
pub fn frederickson_with_steps<O: Oracle + ?Sized>(
    oracle: &O,
    k: usize,
) -> Result<(Partition<O::Cost>, usize), Error> {
    let items = check(oracle.items(), k)?;
    let mut search = Frederickson::new(oracle, k)?;
    let optimum = search.optimum(Bounds::new(None, oracle.cost(0..items)));
    let steps = items + search.matrix.steps + search.staircase.steps() - search.staircase.calls();
    Ok((Partition::at_optimum(oracle, optimum)?, steps))
}

pub(crate) struct Frederickson<'a, O: Oracle + ?Sized> {
    items: usize,
    k: usize,
    staircase: Staircase<'a, O>,
    matrix: MatrixSearch<O::Cost>,
}

impl<'a, O: Oracle + ?Sized> Frederickson<'a, O> {
    pub(crate) fn new(oracle: &'a O, k: usize) -> Result<Self, Error> {
        let items = oracle.items();
        // One request for all: a system that overcommits would grant each table alone.
        require(items, BYTES_PER_ITEM, items)?;
        Ok(Self {
            items,
            k,
            staircase: Staircase::new(oracle),
            matrix: MatrixSearch::new(items),
        })
    }

    pub(crate) fn optimum(&mut self, mut bounds: Bounds<O::Cost>) -> O::Cost {
        let mut width = self.items.div_ceil(self.k).saturating_mul(2);
        while !bounds.is_closed() && !self.matrix.is_complete() {
            self.matrix.widen(width);
            let mut round = 0;
            while !bounds.is_closed() && self.matrix.blocks() > self.items / width / width {
                self.round(1 + round / PATIENCE, &mut bounds);
                round += 1;
            }
            width = width.saturating_mul(GROWTH);
        }
        bounds.into_top()
    }

    /// Traces on, and makes the tests that are `due`, or as many as take the steps of the tracing.
    fn round(&mut self, due: usize, bounds: &mut Bounds<O::Cost>) {
        let before = self.staircase.steps();
        self.matrix.resume(&mut self.staircase, bounds);
        let budget = 2 * self.staircase.steps() - before;
        let (mut costs, mut tests): (Vec<_>, _) = (self.matrix.waiting().collect(), 0);
        while (tests < due || self.staircase.steps() < budget)
            && let Some(limit) = median(&mut costs)
        {
            bounds.narrow(self.staircase.test(limit, self.k, bounds));
            costs.retain(|cost| bounds.contains(cost));
            tests += 1;
        }
    }
}
