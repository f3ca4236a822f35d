//! What an index of points must answer.

use std::ops::Range;

use geom::{Cost, Number};

use super::ends::{CenterAt, Limit, anchors_before, is_unserved};
use crate::input::Points;

/// Runs found together. Bit `i` stands for the `i`-th point from where the search began.
pub(crate) struct ShortRuns {
    /// The points that begin a run, except the first. At least one does.
    pub(crate) cuts: u64,
    /// The last such point in each run is its anchor.
    pub(crate) anchors: u64,
}

/// An index over points. Anchors and cuts need them sorted, and by default scan.
pub(crate) trait Ranges {
    fn points(&self) -> &Points<'_>;

    /// Two points of `range` with weight, the left one first, that have the same 1-center as all
    /// of it; `None` if no point has weight. It is quickest if the radius is about `near`.
    fn one_center(&self, range: Range<usize>, near: &Cost) -> Option<[usize; 2]>;

    /// The radius of the 1-center of `range`.
    fn radius(&self, range: Range<usize>) -> Cost {
        self.one_center(range, &Cost::ZERO)
            .map_or(Cost::ZERO, |pair| self.points().pair_cost(pair))
    }

    /// The largest weighted distance from a point of `range` to `x`.
    fn farthest(&self, range: Range<usize>, x: Number) -> Cost;

    /// The anchor of the points of `range`; `None` if none has weight.
    fn anchor(&self, range: Range<usize>, limit: &Cost) -> Option<usize> {
        let points = self.points();
        let mut weighted = range.filter(|&index| points.has_weight(index));
        let mut best = weighted.next()?;
        for index in weighted {
            if !Limit::within(limit).extends_to(points.cone(best), points.position(index)) {
                break;
            }
            if anchors_before(points.cone(index), points.cone(best), limit) {
                best = index;
            }
        }
        Some(best)
    }

    /// The first point of `range` whose left end is beyond `center`, or the end of the range.
    fn first_unserved(&self, range: Range<usize>, center: CenterAt, limit: Limit<'_>) -> usize {
        let points = self.points();
        let beyond = |&index: &usize| is_unserved(points, points.cone(index), center, limit);
        range.clone().find(beyond).unwrap_or(range.end)
    }

    /// The anchor and the end of the run from `start`, if there is a quicker way to both than one
    /// after the other. Always free to say `None`.
    fn quick_run(&self, _start: usize, _limit: Limit<'_>) -> Option<(usize, usize)> {
        None
    }

    /// The runs from `start` to at most the first cut at or past `stop`, if they are short.
    /// Always free to say `None`.
    fn short_runs(&self, _start: usize, _stop: usize, _limit: Limit<'_>) -> Option<ShortRuns> {
        None
    }
}

impl ShortRuns {
    /// Each run with its anchor, if the search began at `start`.
    #[inline]
    pub(crate) fn iter(&self, start: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
        let (mut first, mut cuts, anchors) = (start, self.cuts, self.anchors);
        std::iter::from_fn(move || {
            let cut = (cuts != 0).then(|| cuts.trailing_zeros())?;
            let run = first..start + cut as usize;
            (first, cuts) = (run.end, cuts & (cuts - 1));
            Some((run, start + (anchors & ((1 << cut) - 1)).ilog2() as usize))
        })
    }

    /// How many points they hold.
    pub(crate) fn points(&self) -> usize {
        self.cuts.ilog2() as usize
    }
}
