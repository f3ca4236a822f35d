//! Nicol's search under a budget, and then Frederickson's.
//!
//! Nicol's search is far below its bound on most costs, for every `k`, and needs no table of all
//! items. So the bounds cannot tell which search is better, but a trial can. Only where parts are
//! many and short do Frederickson's tables always pay, and his search starts at once.
//!
//! Nicol's weak spot is costs that rise slowly along the sequence: each part then brings a limit a
//! little closer to the optimum, and takes a test. A test at the median of the limits to come, now
//! and then, rules out half of them.

use crate::error::{check, reserve};
use crate::frederickson::{Bounds, Frederickson};
use crate::median::median;
use crate::memo::Memo;
use crate::nicol::Nicol;
use crate::sample::{FEWEST_PARTS, Sample};
use crate::{Error, Oracle, Partition};

/// Nicol's search gets so many steps for each item. With fewer, a handover costs too many calls
/// beside Nicol's alone; with more, too much time beside Frederickson's.
const STEPS_PER_ITEM: usize = 5;

/// Rare enough to cost little where Nicol's search needs few tests anyway.
const TESTS_PER_MEDIAN: usize = 6;

/// Parts are short if they average up to this many items. Longer ones would gain too if a cost is
/// dear, but not enough for a table of all items.
const SHORT: usize = 128;

/// The best partition into at most `k` parts, in `O(min(n, k² log²(n/k)))` oracle calls.
///
/// It runs [`nicol`](crate::nicol()) for about as long as [`frederickson`](crate::frederickson())
/// would take, and only then hands over what it has found. With thousands of parts that average up
/// to 128 items it hands over at once, with bounds from a sample. If the memory for that is refused,
/// Nicol's search goes on. So a computed oracle may have far more items than memory could hold.
///
/// # Errors
///
/// [`Error::NoItems`], [`Error::NoParts`] or [`Error::OutOfMemory`].
pub fn partition<O: Oracle + ?Sized>(oracle: &O, k: usize) -> Result<Partition<O::Cost>, Error> {
    let (oracle, optimum) = search(oracle, k)?;
    Partition::at_optimum(&oracle, optimum)
}

/// The cost of the best [`partition`] alone. That spares the greedy pass that lists its parts, which
/// is a good share of the calls if they are very many.
///
/// ```
/// let lengths = minmax_partition::from_fn(10, |range| range.len());
/// assert_eq!(minmax_partition::least_cost(&lengths, 3), Ok(4));
/// ```
///
/// # Errors
///
/// As for [`partition`].
pub fn least_cost<O: Oracle + ?Sized>(oracle: &O, k: usize) -> Result<O::Cost, Error> {
    search(oracle, k).map(|(_, optimum)| optimum)
}

/// The costs that were remembered on the way, and the optimum.
fn search<O: Oracle + ?Sized>(oracle: &O, k: usize) -> Result<(Memo<'_, O>, O::Cost), Error> {
    let items = check(oracle.items(), k)?;
    let mut nicol = Nicol::new(oracle, k);
    let are_many = (FEWEST_PARTS.max(items / SHORT)..items).contains(&k);
    if are_many
        && !nicol.oracle.passes_through()
        && let Ok(mut search) = Frederickson::new(oracle, k)
    {
        let sample = Sample::new(oracle, k, nicol.feasible.clone());
        let mut bounds = Bounds::new(Some(oracle.cost(0..1)), nicol.feasible);
        search.head_start(&sample, &mut bounds)?;
        return Ok((nicol.oracle, search.optimum(bounds)));
    }
    let (budget, mut due) = (items.saturating_mul(STEPS_PER_ITEM), TESTS_PER_MEDIAN);
    while !nicol.is_done() && nicol.oracle.steps() < budget {
        if nicol.tests >= due {
            let limits = nicol.upcoming_limits()?;
            let mut costs = Vec::new();
            reserve(&mut costs, limits.len(), items)?;
            costs.extend(&limits);
            if let Some(limit) = median(&mut costs) {
                nicol.is_feasible(limit.clone());
            }
            due = nicol.tests + TESTS_PER_MEDIAN;
        }
        nicol.fix_part(budget);
    }
    if !nicol.is_done()
        && let Ok(mut search) = Frederickson::new(oracle, k)
    {
        let optimum = search.optimum(Bounds::new(nicol.infeasible, nicol.feasible));
        return Ok((nicol.oracle, optimum));
    }
    Ok(nicol.finish())
}
