//! The cost of a range, by Newton's method on its two tightest ends.
//!
//! At a limit below the cost, the least right end and the greatest left end belong to points that
//! cost more than the limit. Their cost is the next limit. Invariant: every limit but the first
//! guess is the cost of points in the range, so it is the answer as soon as it serves them all.

use std::ops::Range;

use geom::{Cost, Scalar};

use super::{Side, Tower};
use crate::Weight;
use crate::paper::one_center_directly;

impl<P: Scalar, W: Weight> Tower<'_, P, W> {
    /// The points of `range` with the least right end and with the greatest left end.
    #[inline]
    pub(super) fn tightest_pair(&self, range: Range<usize>, limit: &Cost) -> Option<[usize; 2]> {
        Some([
            self.tightest(range.clone(), Side::Right, limit)?,
            self.tightest(range, Side::Left, limit)?,
        ])
    }

    /// The limit from which the first point's right end is not left of the second's left end.
    #[inline]
    pub(super) fn gap_cost(&self, [a, b]: [usize; 2]) -> Cost {
        if self.points.positions[a] < self.points.positions[b] {
            self.points.pair_cost([a, b])
        } else {
            Cost::ZERO
        }
    }

    pub(super) fn climb_to_one_center(
        &self,
        range: Range<usize>,
        near: &Cost,
    ) -> Option<[usize; 2]> {
        if let Some(pair) = self.guess_one_center(range.start, range.len(), near) {
            return Some(pair);
        }
        let mut pair = self.tightest_pair(range.clone(), near)?;
        let mut cost = self.gap_cost(pair);
        for _ in 0..self.tuning.newton_rounds {
            let next = self.tightest_pair(range.clone(), &cost)?;
            let next_cost = self.gap_cost(next);
            if next == pair || next_cost <= cost {
                return Some(pair);
            }
            (pair, cost) = (next, next_cost);
        }
        let pair = one_center_directly(self.points.slice(range.clone()))?;
        Some(pair.map(|index| range.start + index))
    }

    pub(super) fn climb_to_farthest(&self, range: Range<usize>, x: P) -> Cost {
        let over = |index: usize| Cost::over(self.points.cone(index), x.into());
        let mut cost = Cost::ZERO;
        for _ in 0..self.tuning.newton_rounds {
            match self
                .tightest_pair(range.clone(), &cost)
                .map(|[a, b]| over(a).max(over(b)))
            {
                Some(next) if next > cost => cost = next,
                _ => return cost,
            }
        }
        range.map(over).fold(cost, Cost::max)
    }
}
