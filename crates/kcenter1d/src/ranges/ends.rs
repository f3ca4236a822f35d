//! The ends of a point's interval, compared exactly.
//!
//! At a limit `r`, a point needs a center between its *left end* `p - r/w` and its *right end*
//! `p + r/w`. The greedy puts a center at the least right end among the points not yet served,
//! that of the run's *anchor*, and the run lasts until a point's left end lies beyond it.

use std::cmp::Ordering;

use geom::{Cone, Cost, Number, Scalar};

use crate::input::Points;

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

    /// No greedy may run below zero.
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
    pub(crate) fn extends_to(self, cone: Cone, x: Number) -> bool {
        x <= cone.position || self.allows(&Cost::over(cone, x))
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
pub(crate) enum CenterAt {
    /// At the right end of the point with this index.
    EndOf(usize),
    At(Number),
}

/// Whether the left end of `cone` is beyond `center`.
#[inline]
pub(crate) fn is_unserved(
    points: &Points<'_>,
    cone: Cone,
    center: CenterAt,
    limit: Limit<'_>,
) -> bool {
    match center {
        CenterAt::EndOf(index) => {
            let anchor = points.cone(index);
            cone.position > anchor.position && !limit.allows(&Cost::between(anchor, cone))
        }
        CenterAt::At(x) => cone.position > x && !limit.allows(&Cost::over(cone, x)),
    }
}
