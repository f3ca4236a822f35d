//! The questions about ranges of points that every solver is built from.
//!
//! At a limit `r`, a point needs a center between its *left end* `p - r/w` and its *right end*
//! `p + r/w`. The greedy puts a center at the least right end among the points not yet served,
//! that of the run's *anchor*, and the run lasts until a point's left end lies beyond it.

use std::cmp::Ordering;
use std::ops::Range;

use geom::{Cone, Cost, Scalar};

use crate::Weight;
use crate::points::Points;

/// A radius to stay within or, if `strict`, to stay below.
#[derive(Clone, Copy)]
pub(crate) struct Limit<'a> {
    pub(crate) cost: &'a Cost,
    pub(crate) strict: bool,
}

impl<'a> Limit<'a> {
    pub(crate) fn within(cost: &'a Cost) -> Self {
        Self {
            cost,
            strict: false,
        }
    }

    /// `cost` must be positive.
    pub(crate) fn below(cost: &'a Cost) -> Self {
        Self { cost, strict: true }
    }

    #[inline]
    pub(crate) fn allows(self, cost: &Cost) -> bool {
        self.allows_order(cost.cmp(self.cost))
    }

    /// Whether it allows a cost that compares with it in this way.
    #[inline]
    pub(crate) fn allows_order(self, order: Ordering) -> bool {
        order.is_lt() || (order.is_eq() && !self.strict)
    }

    /// Whether the right end of `cone` is at `x` or beyond.
    #[inline]
    pub(crate) fn extends_to(self, cone: Cone, x: impl Scalar) -> bool {
        x.into() <= cone.position || self.allows(&Cost::over(cone, x.into()))
    }
}

/// Whether `a` is a better anchor than `b`: its right end is less, or the same and it is lighter.
/// That is the order of their right ends just below the limit. Both must have weight.
#[inline]
pub(crate) fn anchors_before(a: Cone, b: Cone, limit: &Cost) -> bool {
    a.cmp_right_ends(b, limit)
        .then_with(|| a.weight.order(b.weight))
        .is_lt()
}

/// Where a center stands.
#[derive(Clone, Copy)]
pub(crate) enum Stand<P> {
    /// At the right end of the point with this index.
    EndOf(usize),
    At(P),
}

/// Runs found together. Bit `i` stands for the `i`-th point from where the search began.
pub(crate) struct ShortRuns {
    /// The points that begin a run, except the first. At least one does.
    pub(crate) cuts: u64,
    /// The last such point in each run is its anchor.
    pub(crate) anchors: u64,
    /// Whether some pair costs exactly the limit. If not, strictness makes no difference.
    pub(crate) tied: bool,
}

/// An index over points. Anchors and cuts need them sorted, and by default scan.
pub(crate) trait Finder {
    type Position: Scalar;
    type Weight: Weight;

    fn points(&self) -> Points<'_, Self::Position, Self::Weight>;

    /// Two points of `range` with weight, the left one first, that have the same 1-center as all
    /// of it; `None` if no point has weight. It is quickest if the radius is about `near`.
    fn one_center(&self, range: Range<usize>, near: &Cost) -> Option<[usize; 2]>;

    /// The radius of the 1-center of `range`.
    fn radius(&self, range: Range<usize>) -> Cost {
        self.one_center(range, &Cost::ZERO)
            .map_or(Cost::ZERO, |pair| self.points().pair_cost(pair))
    }

    /// The largest weighted distance from a point of `range` to `x`.
    fn farthest(&self, range: Range<usize>, x: Self::Position) -> Cost;

    /// The anchor of the points of `range`; `None` if none has weight.
    fn anchor(&self, range: Range<usize>, limit: &Cost) -> Option<usize> {
        let points = self.points();
        let mut weighted = range.filter(|&index| points.has_weight(index));
        let mut best = weighted.next()?;
        for index in weighted {
            if !Limit::within(limit).extends_to(points.cone(best), points.positions[index]) {
                break;
            }
            if anchors_before(points.cone(index), points.cone(best), limit) {
                best = index;
            }
        }
        Some(best)
    }

    /// The first point of `range` whose left end is beyond `center`, or the end of the range.
    fn first_beyond(
        &self,
        range: Range<usize>,
        center: Stand<Self::Position>,
        limit: Limit<'_>,
    ) -> usize {
        let points = self.points();
        let beyond = |&index: &usize| is_beyond(points, points.cone(index), center, limit);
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

/// Whether the left end of `cone` is beyond `center`.
#[inline]
pub(crate) fn is_beyond<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    cone: Cone,
    center: Stand<P>,
    limit: Limit<'_>,
) -> bool {
    match center {
        Stand::EndOf(index) => {
            let anchor = points.cone(index);
            cone.position > anchor.position && !limit.allows(&Cost::between(anchor, cone))
        }
        Stand::At(x) => cone.position > x.into() && !limit.allows(&Cost::over(cone, x.into())),
    }
}
