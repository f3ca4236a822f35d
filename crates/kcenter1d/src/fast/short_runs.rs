//! Runs of a few points each, where skipping blocks gains nothing and every branch mispredicts.
//!
//! Invariant: plain floating point does all the work, and its result is thrown away unless every
//! comparison was won by more than its error.

use std::hint::select_unpredictable;
use std::ops::Range;

use geom::{Cost, Scalar};

use super::{MARGIN, Tower};
use crate::Weight;
use crate::finder::ShortRuns;

/// The points of one scan: a bit for each.
const STRETCH: usize = u64::BITS as usize;
/// A scan pays if it finds about this many runs.
const FEWEST_RUNS: f64 = 3.0;
/// The longest run whose pairs are all tried.
const SHORT: usize = 8;

impl<P: Scalar, W: Weight> Tower<'_, P, W> {
    /// The greedy from `start`, without a branch, up to the first cut at or past `stop`.
    pub(super) fn scan_short_runs(
        &self,
        start: usize,
        stop: usize,
        limit: &Cost,
    ) -> Option<ShortRuns> {
        let points = self
            .points
            .slice(start..self.points.len().min(start + STRETCH));
        let (origin, limit) = (points.positions[0], self.estimate(limit));
        // From the blocks, so that a long run does not wait for a point that it would skip.
        let (blocks, bits) = (&self.levels[0], self.tuning.fanout_bits);
        let span = blocks.highs[(start + points.len() - 1) >> bits].minus(origin);
        let promising = span * blocks.weights[start >> bits] > 2.0 * FEWEST_RUNS * limit;
        if !promising || !points.has_weight(0) {
            return None;
        }
        // Right ends are not negative, so their bits order as they do, and above all negative ends.
        let key = |end: f64| end.to_bits() as i64;
        let mut center = key(limit / points.weights[0].rounded());
        let (mut cuts, mut anchors) = (0, 1);
        let (mut closest_cut, mut closest_anchor) = (f64::INFINITY, u64::MAX);
        for (index, (position, weight)) in points.iter().enumerate().skip(1) {
            let (offset, reach) = (position.minus(origin).abs(), limit / weight.rounded().abs());
            let (left, right) = (offset - reach, key(offset + reach));
            let (is_cut, is_lower) = (key(left) > center, right < center);
            let clearance = (left - f64::from_bits(center as u64)).abs();
            closest_cut = if closest_cut < clearance {
                closest_cut
            } else {
                clearance
            };
            closest_anchor = closest_anchor.min(right.abs_diff(center));
            center = select_unpredictable(is_cut | is_lower, right, center);
            cuts |= u64::from(is_cut) << index;
            anchors |= u64::from(is_cut | is_lower) << index;
            if start + index >= stop && is_cut {
                break;
            }
        }
        // A left end and a center can only be close if all their terms are within twice the span.
        // Right ends are sums of like signs, so their error is a few units in the last place.
        let clear = closest_cut > 4.0 * MARGIN * span + f64::MIN_POSITIVE && closest_anchor > 256;
        (clear && cuts != 0 && limit > 0.0).then_some(ShortRuns { cuts, anchors })
    }

    /// The costliest pair of a short range of sorted points, if one clearly is.
    #[inline]
    pub(super) fn short_one_center(&self, range: Range<usize>) -> Option<[usize; 2]> {
        let (first, last) = (range.start, range.end - 1);
        if !self.sorted || range.len() > SHORT {
            None
        } else if range.len() <= 2 {
            (self.points.has_weight(first) & self.points.has_weight(last)).then_some([first, last])
        } else {
            self.costliest_pair(range)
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
