//! The greedy partition under a limit: from the left, each part as long as it can be.

use crate::error::reserve;
use crate::{Error, Oracle, Partition};

impl<C> Partition<C> {
    /// The greedy partition of a sequence that is not empty, under its `optimum`.
    pub(crate) fn at_optimum(
        oracle: &(impl Oracle<Cost = C> + ?Sized),
        optimum: C,
    ) -> Result<Self, Error> {
        let (mut ends, mut end) = (Vec::new(), 0);
        while end < oracle.items() {
            // Only an oracle that is not monotone can fail to get ahead.
            end = oracle.reach(end, &optimum).max(end + 1);
            reserve(&mut ends, 1, oracle.items())?;
            ends.push(end);
        }
        Ok(Self::new(optimum, ends))
    }
}

/// The fewest parts that each cost at most `limit`.
///
/// For `k` parts it takes `k` calls of [`Oracle::reach`], that is `O(k log(n/k))` costs.
///
/// # Errors
///
/// [`Error::NoItems`], or [`Error::ItemOverLimit`] for the first item that fits in no part.
pub fn fewest_parts<O: Oracle + ?Sized>(
    oracle: &O,
    limit: &O::Cost,
) -> Result<Partition<O::Cost>, Error> {
    let (mut ends, mut start) = (Vec::new(), 0);
    let mut costliest = None;
    while start < oracle.items() {
        let end = oracle.reach(start, limit);
        if end <= start {
            return Err(Error::ItemOverLimit { index: start });
        }
        let cost = oracle.cost(start..end);
        if costliest.as_ref().is_none_or(|most| cost > *most) {
            costliest = Some(cost);
        }
        reserve(&mut ends, 1, oracle.items())?;
        ends.push(end);
        start = end;
    }
    let cost = costliest.ok_or(Error::NoItems)?;
    Ok(Partition::new(cost, ends))
}

/// Whether the items from `start` on fit in `parts` parts that each cost at most `limit`.
pub(crate) fn fits<O: Oracle>(oracle: &O, mut start: usize, parts: usize, limit: &O::Cost) -> bool {
    for _ in 1..parts {
        let end = oracle.reach(start, limit);
        if end >= oracle.items() || end <= start {
            return end > start;
        }
        start = end;
    }
    oracle.cost(start..oracle.items()) <= *limit
}
