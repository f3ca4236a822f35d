//! Runs of a few points each, where skipping blocks gains nothing and every branch mispredicts.
//!
//! Invariant: plain floating point decides a comparison only if it is won by more than its error.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::dispatch;
use geom::{Cone, Number, Scalar};

use super::greedy_scan::{GreedyScan, SCAN, ScanBits};
use super::tree::BlockTree;
use crate::input::{Points, greater, lesser, with_cones};
use crate::machine::MARGIN;
use crate::ranges::ends::{Limit, anchors_before};
use crate::ranges::queries::ShortRuns;

/// A scan pays if it finds about this many runs.
const FEWEST_RUNS: f64 = 5.0;
/// The longest run whose pairs are all tried.
const SHORT: usize = 8;

impl BlockTree<'_> {
    /// The greedy from `start` up to the first cut at or past `stop`.
    pub(super) fn scan_short_runs(
        &self,
        start: usize,
        stop: usize,
        limit: Limit<'_>,
    ) -> Option<ShortRuns> {
        let (points, len) = (&self.points, SCAN.min(self.points.len() - start));
        let radius = self.estimate(limit.cost);

        let weight = self.levels[0].weights[start >> self.tuning.fanout_bits];
        let span = self.span_of_blocks(start, start + len - 1);
        let promising = span * weight > 2.0 * FEWEST_RUNS * radius;
        if !promising || !points.has_weight(start) {
            return None;
        }
        let mut scan = GreedyScan::new(len, span, limit.strict);
        let mut bits = dispatch!(self.tuning.simd, simd => {
            scan.measure(simd, points, start, radius);
            scan.follow(simd, 0)
        });
        let mut tie_breaker = TieBreaker {
            points,
            limit,
            last: None,
        };
        while bits.doubts != 0 {
            let index = bits.doubts.trailing_zeros() as usize;
            let bit = bits.doubts & bits.doubts.wrapping_neg();
            let anchor = (bits.anchors & (bit - 1)).ilog2() as usize;
            let (is_cut, is_lower) = tie_breaker.judge(start + anchor, start + index);
            let center = scan.rights[if is_cut | is_lower { index } else { anchor }];
            if center != scan.centers[index] {
                scan.centers[index] = center;
                let later = dispatch!(self.tuning.simd, simd => scan.follow(simd, index));
                bits.replace(!(bit - 1), later);
            }
            let all = |holds: bool| u64::from(holds) << index;
            bits.replace(
                bit,
                ScanBits {
                    cuts: all(is_cut),
                    anchors: all(is_cut | is_lower),
                    doubts: 0,
                },
            );
        }
        // Keep the cuts up to the first one at or past `stop`.
        let late = bits.cuts & u64::MAX.unbounded_shl((stop - start).min(SCAN) as u32);
        let cuts = bits.cuts & (late ^ late.wrapping_sub(1));
        (cuts != 0).then_some(ShortRuns {
            cuts,
            anchors: bits.anchors,
        })
    }

    /// The costliest pair of a range that is short, at one position or without weights, if one
    /// clearly is.
    #[inline(always)]
    pub(super) fn short_one_center(&self, range: Range<usize>) -> Option<[usize; 2]> {
        let (first, last) = (range.start, range.end - 1);
        let weighted = self.points.has_weight(first) & self.points.has_weight(last);
        if !weighted {
            None
        } else if !self.sorted {
            (self.points.positions.end_of_repeats(range) > last).then_some([first, last])
        } else if (range.len() <= 2)
            | self.points.weights.is_ones()
            | (self.points.position(first) == self.points.position(last))
        {
            Some([first, last])
        } else {
            (range.len() <= SHORT)
                .then(|| with_cones!(self.points, cone => costliest_pair(cone, range)))?
        }
    }
}

fn costliest_pair(cone: impl Fn(usize) -> Cone, range: Range<usize>) -> Option<[usize; 2]> {
    let (mut best, mut most, mut second, mut safe) = (0, 0.0, 0.0, true);
    for b in 0..range.len() {
        let right = cone(range.start + b);
        let w = right.weight.to_f64();
        // With such weights only the last product can overflow or underflow.
        safe &= (1e-100..1e100).contains(&w);
        for a in 0..b {
            let left = cone(range.start + a);
            let v = left.weight.to_f64();
            let cost = right.position.minus(left.position) * (v * w / (v + w));
            second = greater(second, lesser(most, cost));
            best = select_unpredictable(cost > most, a * SHORT + b, best);
            most = greater(most, cost);
        }
    }
    let clear = most < f64::MAX / 2.0 && most > second * (1.0 + MARGIN) + f64::MIN_POSITIVE;
    (safe && clear).then_some([range.start + best / SHORT, range.start + best % SHORT])
}

/// Whether a later point begins a new run, and whether it is a better anchor.
type Decision = (bool, bool);

/// Decides exactly what floating point left in doubt.
struct TieBreaker<'a> {
    points: &'a Points<'a>,
    limit: Limit<'a>,
    /// The last distance and weights, and the decision on them. On a grid they recur in every run.
    last: Option<((f64, Number, Number), Decision)>,
}

impl TieBreaker<'_> {
    #[inline]
    fn judge(&mut self, anchor: usize, later: usize) -> Decision {
        let Self { points, limit, .. } = *self;
        let [(a, v), (b, w)] =
            [anchor, later].map(|index| (points.position(index), points.weights.get(index)));
        if a == b {
            return (false, w > v);
        }
        let case = (b.minus(a), v, w);
        // A difference is exact if it can be undone both ways, or is a small one between integers.
        let is_exact = match (a.to_parts(), b.to_parts()) {
            ((a, 0), (b, 0)) => a + case.0 == b && b - case.0 == a,
            _ => case.0 < 2_f64.powi(50),
        };
        if let Some((_, decision)) = self.last.filter(|last| is_exact && last.0 == case) {
            return decision;
        }

        let decision = (
            !limit.allows(&points.pair_cost([anchor, later])),
            w > v && anchors_before(points.cone(later), points.cone(anchor), limit.cost),
        );
        self.last = is_exact.then_some((case, decision));
        decision
    }
}
