//! A few sorted points, which are quicker to read through than to index.
//!
//! Invariant: a computed end is off by less than a [`MARGIN`] of the point's offset plus its reach. What
//! that leaves in doubt is decided exactly.

use std::hint::select_unpredictable;
use std::ops::{Range, RangeInclusive};

use fearless_simd::{Level, dispatch, f64x2, prelude::*};
use geom::{Cone, Cost, Number, Scalar};

use super::ends::{CenterAt, Limit, anchors_before, is_unserved};
use super::queries::Ranges;
use crate::input::{Points, greater, lesser, with_cones};
use crate::machine::{MARGIN, memory};

/// With such weights and radii, no reach overflows or underflows.
const WEIGHTS: RangeInclusive<f64> = 1e-100..=1e100;
const RADII: RangeInclusive<f64> = 1e-200..=1e200;

pub(crate) struct Unindexed<'a> {
    points: Points<'a>,
    /// Each point's offset from the first, and its reach at radius 1: infinite if it has no weight.
    pub(crate) items: Vec<[f64; 2]>,
    /// The number of positions with weight.
    pub(crate) places: usize,
    /// About the distance from the first point to the last, times the heaviest weight.
    pub(crate) moment: f64,
}

impl<'a> Unindexed<'a> {
    /// `None` if the points are unsorted, invalid or of extreme sizes, or if memory runs out.
    pub(crate) fn new(points: Points<'a>) -> Option<Self> {
        let mut items = memory::filled([0.0; 2], points.len()).ok()?;
        let origin = points.position(0);
        let (mut previous, mut is_tame, mut heaviest) = (origin, true, 0.0);
        let (mut places, mut is_counted) = (0, false);
        with_cones!(points, cone => for (index, item) in items.iter_mut().enumerate() {
            let Cone { position, weight } = cone(index);
            let (step, weight) = (position.minus(previous), weight.to_f64());
            is_tame &= (step >= 0.0) & ((weight == 0.0) | WEIGHTS.contains(&weight));
            is_counted &= step == 0.0;
            places += usize::from(!is_counted & (weight > 0.0));
            is_counted |= weight > 0.0;
            heaviest = greater(heaviest, weight);
            (*item, previous) = ([position.minus(origin), weight.abs().recip()], position);
        });
        let span = previous.minus(origin);
        (is_tame && span <= *WEIGHTS.end()).then_some(Self {
            points,
            items,
            places,
            moment: span * heaviest,
        })
    }

    /// The left and the right end of each point of `range`.
    #[inline(always)]
    fn ends(&self, range: Range<usize>, radius: f64) -> impl Iterator<Item = (usize, [f64; 2])> {
        let ends =
            move |&[offset, reach]: &[f64; 2]| [offset - radius * reach, offset + radius * reach];
        range.clone().zip(self.items[range].iter().map(ends))
    }

    /// Roughly the points with the least right end and with the greatest left end, if they cannot
    /// share every center.
    fn innermost_pair(&self, range: Range<usize>, radius: f64) -> Option<[usize; 2]> {
        let ([mut a, mut b], mut least, mut most) = ([0; 2], f64::INFINITY, f64::NEG_INFINITY);
        for (index, [left, right]) in self.ends(range, radius) {
            a = select_unpredictable(right < least, index, a);
            b = select_unpredictable(left > most, index, b);
            (least, most) = (lesser(least, right), greater(most, left));
        }
        (self.items[a][0] < self.items[b][0]).then_some([a, b])
    }

    /// A pair of `range` that costs more than this one's `cost`, which is positive, if there is any.
    fn costlier(&self, range: Range<usize>, [a, b]: [usize; 2], cost: &Cost) -> Option<[usize; 2]> {
        let (points, radius) = (&self.points, estimate(cost));
        let center = self.items[a][0] + radius * self.items[a][1];
        let doubt = self.items[range.end - 1][0] * MARGIN;
        let is_served =
            |[left, right]: [f64; 2]| (left < center - doubt) & (center + doubt < right);
        let suspects = || (self.ends(range.clone(), radius)).filter(|(_, ends)| !is_served(*ends));
        // The pair's own ends are at the center.
        (suspects().count() > 2).then_some(())?;
        let is_costlier = |&[a, b]: &[usize; 2]| a < b && points.pair_cost([a, b]) > *cost;
        let likely = self.innermost_pair(range.clone(), radius);
        (likely.filter(is_costlier)).or_else(|| {
            suspects().find_map(|(index, _)| [[index, b], [a, index]].into_iter().find(is_costlier))
        })
    }
}

/// The number of runs of free centers on valid, sorted `points`, if floating point alone can tell.
///
/// One lane runs the greedy with the intervals a margin wider, and one with them a margin narrower. The true number is
/// between theirs. An end that errs by more is far outside the points, where it cuts nothing.
pub(crate) fn count_runs(points: Points<'_>, limit: &Cost, level: Level) -> Option<usize> {
    let (origin, radius) = (points.position(0), estimate(limit));
    let span = points.position(points.len() - 1).minus(origin);
    (radius > 0.0 && span <= *WEIGHTS.end()).then_some(())?;
    let margin = span * MARGIN + f64::MIN_POSITIVE;
    let [least, most] = with_cones!(points, cone => dispatch!(level, simd => {
        let margins = f64x2::load_array(simd, [-margin, margin]);
        let (mut centers, mut runs) = (f64x2::splat(simd, f64::INFINITY), f64x2::splat(simd, 1.0));
        for index in 0..points.len() {
            let Cone { position, weight } = cone(index);
            let (offset, reach) = (position.minus(origin), radius / weight.to_f64().abs());
            let rights = f64x2::splat(simd, offset + reach);
            let cuts = (margins + (offset - reach)).simd_gt(centers);
            centers = cuts.select(rights, centers.min(rights));
            runs += cuts.select(f64x2::splat(simd, 1.0), f64x2::splat(simd, 0.0));
        }
        runs.to_array()
    }));
    (least == most).then_some(least as usize)
}

/// The estimate of `cost`, or NaN where it may not be used. No comparison with NaN proves anything.
#[inline]
fn estimate(cost: &Cost) -> f64 {
    let estimate = Some(cost.estimate()).filter(|estimate| RADII.contains(estimate));
    estimate.unwrap_or(f64::NAN)
}

impl Ranges for Unindexed<'_> {
    fn points(&self) -> &Points<'_> {
        &self.points
    }

    fn one_center(&self, range: Range<usize>, _: &Cost) -> Option<[usize; 2]> {
        let points = &self.points;
        let mut weighted = range.filter(|&index| self.items[index][1].is_finite());
        let first = weighted.next()?;
        let last = weighted.next_back().unwrap_or(first);
        let (range, mut pair) = (first..last + 1, [first, last]);
        if range.len() <= 2
            || points.weights.is_ones()
            || points.position(first) == points.position(last)
        {
            return Some(pair);
        }
        while let Some(next) = self.costlier(range.clone(), pair, &points.pair_cost(pair)) {
            pair = next;
        }
        Some(pair)
    }

    fn farthest(&self, range: Range<usize>, x: Number) -> Cost {
        let costs = range.map(|index| Cost::over(self.points.cone(index), x));
        costs.fold(Cost::ZERO, Cost::max)
    }

    fn quick_run(&self, start: usize, limit: Limit<'_>) -> Option<(usize, usize)> {
        let (points, len, radius) = (&self.points, self.items.len(), estimate(limit.cost));
        let mut ends = self.ends(start..len, radius);
        let (mut anchor, [_, mut center]) = ends.find(|(_, [_, right])| right.is_finite())?;
        let doubt = self.items[len - 1][0] * MARGIN;
        for (index, [left, right]) in ends {
            if left + doubt >= center
                && (left - doubt > center
                    || is_unserved(points, points.cone(index), CenterAt::EndOf(anchor), limit))
            {
                return Some((anchor, index));
            }
            // Right ends are sums of like signs, so their error is relative.
            if (right - center).abs() > center * MARGIN {
                anchor = select_unpredictable(right < center, index, anchor);
            } else if anchors_before(points.cone(index), points.cone(anchor), limit.cost) {
                anchor = index;
            }
            center = lesser(center, right);
        }
        Some((anchor, len))
    }
}
