//! The paper's index: each point is two half-planes, and the 1-center of a range is their lowest
//! common point.
//!
//! A block tree answers what takes time linear in a range anyway: the costs of short ranges, and the
//! greedy pass that reads off the centers.

mod deferred;
mod envelope;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::LazyLock;

use geom::{Cost, Number};

use super::blocks::BlockTree;
use super::{CenterAt, Limit, Ranges, ShortRuns};
use crate::algorithm::Hull;
use crate::error::Error;
use crate::input::{Column, Points};
use crate::machine::{Tuning, memory};
use deferred::Deferred;
use envelope::{Envelope, Kind};

/// Ranges of up to this many points are quicker to read than to merge their hulls.
const SHORT: usize = 256;

static TUNING: LazyLock<Tuning> = LazyLock::new(Tuning::default);

/// Points with an index of their half-planes.
pub(crate) struct LpIndex<'a> {
    tree: BlockTree<'a>,
    /// `None` for sorted points without weights, where a range's ends are all that matters.
    envelope: Option<Deferred<'a>>,
}

impl<'a> LpIndex<'a> {
    /// The paper's index over valid, sorted points, for one search with so many `parts` or, for
    /// `None`, any number of searches. With a `weight_order` it sorts nothing.
    ///
    /// It is built at once, unless no `hull` is asked for and the parts are short.
    pub(crate) fn over_sorted(
        points: Points<'a>,
        hull: Option<Hull>,
        parts: Option<usize>,
        weight_order: Option<&'a [usize]>,
    ) -> Result<Self, Error> {
        weight_order.map_or(Ok(()), |order| check_weight_order(points.weights, order))?;
        let needed = hull.is_some() || parts.is_none_or(|parts| parts < points.len() / SHORT);
        let kind = Kind::Ordered(hull.unwrap_or(hull_for(points.len(), parts)), weight_order);
        let envelope = (!points.weights.is_ones()).then(|| Deferred::new(points, kind, needed));
        Ok(Self {
            tree: BlockTree::over_sorted(points, &TUNING)?.ok_or_else(|| points.flaw())?,
            envelope: envelope.transpose()?,
        })
    }

    /// The earlier, slower index, over valid points in any order.
    pub(crate) fn over_any(points: Points<'a>) -> Result<Self, Error> {
        Ok(Self {
            tree: BlockTree::over_any(points, &TUNING)?.ok_or_else(|| points.flaw())?,
            envelope: Some(Deferred::new(points, Kind::General, true)?),
        })
    }

    /// The index that answers for `range`, unless that is left to the block tree.
    #[inline]
    fn envelope_for(&self, range: &Range<usize>) -> Option<&dyn Envelope> {
        let deferred = self.envelope.as_ref().filter(|_| range.len() > SHORT);
        deferred?.for_range(range.len())
    }
}

impl Ranges for LpIndex<'_> {
    fn points(&self) -> &Points<'_> {
        &self.tree.points
    }

    #[inline]
    fn one_center(&self, range: Range<usize>, near: &Cost) -> Option<[usize; 2]> {
        match self.envelope_for(&range) {
            Some(envelope) => with_weight(self.tree.points, envelope.lowest(range)?),
            None => self.tree.one_center(range, near),
        }
    }

    fn farthest(&self, range: Range<usize>, x: Number) -> Cost {
        let over = |index: usize| Cost::over(self.points().cone(index), x);
        match self.envelope_for(&range) {
            Some(envelope) => envelope.highest_at(range, x).map_or(Cost::ZERO, over),
            None if self.envelope.is_none() => over(range.start).max(over(range.end - 1)),
            None => self.tree.farthest(range, x),
        }
    }

    fn anchor(&self, range: Range<usize>, limit: &Cost) -> Option<usize> {
        self.tree.anchor(range, limit)
    }

    fn first_unserved(&self, range: Range<usize>, center: CenterAt, limit: Limit<'_>) -> usize {
        self.tree.first_unserved(range, center, limit)
    }

    fn quick_run(&self, start: usize, limit: Limit<'_>) -> Option<(usize, usize)> {
        self.tree.quick_run(start, limit)
    }

    fn short_runs(&self, start: usize, stop: usize, limit: Limit<'_>) -> Option<ShortRuns> {
        self.tree.short_runs(start, stop, limit)
    }
}

/// [`Ranges::one_center`] of all `points`, with no index, in linear time.
pub(crate) fn one_center_directly(points: Points<'_>) -> Option<[usize; 2]> {
    with_weight(points, envelope::lowest_directly(points)?)
}

/// A point of weight zero defines a lowest point only at height 0, where the other one is enough.
fn with_weight(points: Points<'_>, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
    match (points.has_weight(a), points.has_weight(b)) {
        (true, true) => Some([a, b]),
        (true, false) => Some([a, a]),
        (false, true) => Some([b, b]),
        (false, false) => None,
    }
}

fn check_weight_order(weights: Column<'_>, order: &[usize]) -> Result<(), Error> {
    let mut seen = memory::filled(false, weights.len())?;
    for (entry, &index) in order.iter().enumerate() {
        let is_new = seen
            .get_mut(index)
            .is_some_and(|seen| !std::mem::replace(seen, true));
        if !is_new || (entry > 0 && weights.get(order[entry - 1]) > weights.get(index)) {
            return Err(Error::WeightOrder { entry });
        }
    }
    if order.len() < weights.len() {
        Err(Error::WeightOrder { entry: order.len() })
    } else {
        Ok(())
    }
}

/// The setting whose term in the paper's theorem is least, for one search with this many parts or,
/// for `None`, any number of searches.
///
/// With `q` queries, `n + q log n log log n` is below `n log log n + q log n` just if `q log n` is
/// below `n`. The third term never is the least: it needs `log* n < log log n`, so over 2³² points.
fn hull_for(points: usize, parts: Option<usize>) -> Hull {
    let queries = |k: usize| (k as f64 * (points as f64 / k as f64).max(2.0).log2()).powi(2);
    let is_few = |k: usize| queries(k) * (points as f64).log2() <= points as f64;
    if parts.is_some_and(is_few) {
        Hull::Linear
    } else {
        Hull::LogLog
    }
}
