//! Runs of a few points each, where skipping blocks gains nothing and every branch mispredicts.
//!
//! Invariant: plain floating point decides a comparison only if it is won by more than its error.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::dispatch;
use geom::Scalar;

use super::stretch::{STRETCH, Stretch, Verdicts};
use super::{MARGIN, Tower};
use crate::Weight;
use crate::finder::{Limit, ShortRuns, anchors_before};

/// A scan pays if it finds about this many runs.
const FEWEST_RUNS: f64 = 3.0;
/// The longest run whose pairs are all tried.
const SHORT: usize = 8;

impl<P: Scalar, W: Weight> Tower<'_, P, W> {
    /// The greedy from `start` up to the first cut at or past `stop`.
    pub(super) fn scan_short_runs(
        &self,
        start: usize,
        stop: usize,
        limit: Limit<'_>,
    ) -> Option<ShortRuns> {
        let points = self
            .points
            .slice(start..self.points.len().min(start + STRETCH));
        let radius = self.estimate(limit.cost);
        // From the blocks, so that a long run does not wait for a point that it would skip.
        let (blocks, bits) = (&self.levels[0], self.tuning.fanout_bits);
        let span = blocks.highs[(start + points.len() - 1) >> bits].minus(points.positions[0]);
        let promising = span * blocks.weights[start >> bits] > 2.0 * FEWEST_RUNS * radius;
        if !promising || !points.has_weight(0) {
            return None;
        }
        let mut stretch = Stretch::new(points.len(), span, limit.strict);
        let mut verdicts = dispatch!(self.tuning.simd, simd => {
            stretch.measure(simd, self.points.slice(start..self.points.len()), radius);
            stretch.follow(simd, 0)
        });
        let mut tied = false;
        while verdicts.doubts != 0 {
            let (index, bit) = (
                verdicts.doubts.trailing_zeros() as usize,
                verdicts.doubts & verdicts.doubts.wrapping_neg(),
            );
            let anchor = (verdicts.anchors & (bit - 1)).ilog2() as usize;
            let (is_cut, is_lower) =
                self.compare_exactly(start + anchor, start + index, limit, &mut tied);
            let center = stretch.rights[if is_cut | is_lower { index } else { anchor }];
            if center != stretch.centers[index] {
                stretch.centers[index] = center;
                let later = dispatch!(self.tuning.simd, simd => stretch.follow(simd, index));
                verdicts.replace(!(bit - 1), later);
            }
            let all = |holds: bool| u64::from(holds) << index;
            verdicts.replace(
                bit,
                Verdicts {
                    cuts: all(is_cut),
                    anchors: all(is_cut | is_lower),
                    doubts: 0,
                },
            );
        }
        // Keep the cuts up to the first one at or past `stop`.
        let late = verdicts.cuts & u64::MAX.unbounded_shl((stop - start).min(STRETCH) as u32);
        let cuts = verdicts.cuts & (late ^ late.wrapping_sub(1));
        (cuts != 0).then_some(ShortRuns {
            cuts,
            anchors: verdicts.anchors,
            tied,
        })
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
