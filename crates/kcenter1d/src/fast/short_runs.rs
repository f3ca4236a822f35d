//! Runs of a few points each, where skipping blocks gains nothing and every branch mispredicts.
//!
//! Invariant: plain floating point decides a comparison only if it is won by more than its error.

use std::hint::select_unpredictable;
use std::ops::Range;

use geom::Scalar;

use super::{MARGIN, Tower};
use crate::Weight;
use crate::finder::{Limit, ShortRuns, anchors_before};

/// The points of one scan: a bit for each.
const STRETCH: usize = u64::BITS as usize;
/// A scan pays if it finds about this many runs.
const FEWEST_RUNS: f64 = 3.0;
/// The longest run whose pairs are all tried.
const SHORT: usize = 8;

impl<P: Scalar, W: Weight> Tower<'_, P, W> {
    /// The greedy from `start` up to the first cut at or past `stop`. It branches only on a doubt.
    pub(super) fn scan_short_runs(
        &self,
        start: usize,
        stop: usize,
        limit: Limit<'_>,
    ) -> Option<ShortRuns> {
        let points = self
            .points
            .slice(start..self.points.len().min(start + STRETCH));
        let (origin, radius) = (points.positions[0], self.estimate(limit.cost));
        // From the blocks, so that a long run does not wait for a point that it would skip.
        let (blocks, bits) = (&self.levels[0], self.tuning.fanout_bits);
        let span = blocks.highs[(start + points.len() - 1) >> bits].minus(origin);
        let promising = span * blocks.weights[start >> bits] > 2.0 * FEWEST_RUNS * radius;
        if !promising || !points.has_weight(0) {
            return None;
        }
        // A left end and a center can only be close if all their terms are within twice the span.
        let doubt = 4.0 * MARGIN * span + f64::MIN_POSITIVE;
        // Right ends are not negative, so their bits order as they do, and above all negative ends.
        // Being sums of like signs, they are off by a few units in the last place.
        let key = |end: f64| end.to_bits() as i64;
        let mut center = key(radius / points.weights[0].rounded());
        let mut runs = ShortRuns {
            cuts: 0,
            anchors: 1,
            tied: false,
        };
        for (index, (position, weight)) in points.iter().enumerate().skip(1) {
            let (offset, reach) = (
                position.minus(origin).abs(),
                radius / weight.rounded().abs(),
            );
            let (left, right) = (offset - reach, key(offset + reach));
            let (mut is_cut, mut is_lower) = (key(left) > center, right < center);
            if !((left - f64::from_bits(center as u64)).abs() > doubt
                && right.abs_diff(center) > 256)
            {
                let anchor = start + runs.anchors.ilog2() as usize;
                (is_cut, is_lower) =
                    self.compare_exactly(anchor, start + index, limit, &mut runs.tied);
            }
            center = select_unpredictable(is_cut | is_lower, right, center);
            runs.cuts |= u64::from(is_cut) << index;
            runs.anchors |= u64::from(is_cut | is_lower) << index;
            if start + index >= stop && is_cut {
                break;
            }
        }
        (runs.cuts != 0).then_some(runs)
    }

    /// Whether a later point begins a new run, and whether it is a better anchor.
    #[inline]
    fn compare_exactly(
        &self,
        anchor: usize,
        later: usize,
        limit: Limit<'_>,
        tied: &mut bool,
    ) -> (bool, bool) {
        let points = self.points;
        if points.positions[anchor] == points.positions[later] {
            return (false, points.weights[later] > points.weights[anchor]);
        }
        let order = points.pair_cost([anchor, later]).cmp(limit.cost);
        *tied |= order.is_eq();
        let is_heavier = points.weights[later] > points.weights[anchor];
        (
            !limit.allows_order(order),
            is_heavier && anchors_before(points.cone(later), points.cone(anchor), limit.cost),
        )
    }

    /// The costliest pair of a short range of sorted points, if one clearly is.
    #[inline]
    pub(super) fn short_one_center(&self, range: Range<usize>) -> Option<[usize; 2]> {
        let (first, last) = (range.start, range.end - 1);
        let weighted = self.points.has_weight(first) & self.points.has_weight(last);
        if !self.sorted || !weighted {
            None
        } else if (range.len() <= 2) | (self.points.positions[first] == self.points.positions[last])
        {
            Some([first, last])
        } else {
            (range.len() <= SHORT).then(|| self.costliest_pair(range))?
        }
    }

    fn costliest_pair(&self, range: Range<usize>) -> Option<[usize; 2]> {
        let points = self.points.slice(range.clone());
        let (mut best, mut most, mut second, mut safe) = (0, 0.0, 0.0, true);
        for (b, (right, right_weight)) in points.iter().enumerate() {
            let w = right_weight.rounded();
            // With such weights only the last product can overflow or underflow.
            safe &= (1e-100..1e100).contains(&w);
            for (a, (left, left_weight)) in points.iter().take(b).enumerate() {
                let v = left_weight.rounded();
                let cost = right.minus(left) * (v * w / (v + w));
                let lesser = if cost < most { cost } else { most };
                second = if lesser > second { lesser } else { second };
                best = select_unpredictable(cost > most, a * SHORT + b, best);
                most = if cost > most { cost } else { most };
            }
        }
        let clear = most < f64::MAX / 2.0 && most > second * (1.0 + MARGIN) + f64::MIN_POSITIVE;
        (safe && clear).then_some([range.start + best / SHORT, range.start + best % SHORT])
    }
}
