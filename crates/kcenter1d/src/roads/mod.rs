//! Whole lines, and points that their nearest site will do for.
//!
//! Each of the three kinds has a [`Greedy`] that serves from the left with the fewest centers for a limit. A [`Road`]
//! holds one, and the [search for a budget](least_reach) finds the least limit at which the counts of one or many add up
//! to at most `k`. No index is needed: a pass takes `O(n)` time, or `O(k log(n/k))` along a whole line of sites.

mod free_line;
mod nearest_site;
mod road;
mod search;
mod sited_line;
mod stops;

use std::ops::Range;

use geom::{Cone, Cost};

use crate::answer::Centers;
use crate::error::Error;
use crate::input::gallop;
use crate::machine::MARGIN;
use crate::machine::memory::OutOfMemory;
use crate::ranges::Limit;
pub(crate) use road::Road;
pub(crate) use search::{curve, least_reach, place};

/// The largest cost and, unless it is on a whole line, a point that has it.
type Worst = (Cost, Option<Cone>);

/// Every method but [`need`](Self::need) takes a limit that some number of centers can keep.
trait Greedy: Send + Sync {
    /// The fewest new centers that keep `limit`; `None` unless at `most` so many do.
    fn need(&self, limit: Limit<'_>, most: usize) -> Option<usize>;

    /// Places so many, adds them and the existing ones to any `centers`, and returns what they reach.
    fn place(&self, limit: Limit<'_>, centers: Option<&mut Centers>) -> Result<Worst, OutOfMemory>;

    /// Reports a witness for each of those, from the left: a point, or two that meet at a place. If no number of
    /// centers keeps the limit, it reports at least one that no site serves.
    fn witnesses(&self, limit: Limit<'_>, report: &mut dyn FnMut(&[Cone]) -> Option<()>);

    /// The radius if every site had a center.
    fn least_radius(&self) -> Worst;

    /// Why no number of centers keeps some limit.
    fn obstacle(&self) -> Error;
}

/// Whether `limit` allows a cost, if an `estimate` of it with at most five roundings can tell.
#[inline]
fn surely_allows(limit: Limit<'_>, estimate: f64) -> Option<bool> {
    let bound = limit.cost.estimate();
    let is_below = estimate < bound * (1.0 - MARGIN);
    (estimate.is_normal() && (is_below || estimate > bound * (1.0 + MARGIN))).then_some(is_below)
}

/// The one of some `stops` with the least cost on its worse side, the left one on a tie. From stop to stop the cost on
/// the `left` rises, and that on the `right` falls. The greedy leaves little slack, so the search starts from the last.
#[inline]
fn best_stop(
    stops: Range<usize>,
    left: impl Fn(usize) -> Cost,
    right: impl Fn(usize) -> Cost,
) -> usize {
    let (last, is_past) = (stops.end - 1, |stop| left(stop) >= right(stop));
    let past = last - gallop(0..last - stops.start, |back| is_past(last - 1 - back));
    past - usize::from(past > stops.start && right(past - 1) <= left(past))
}
