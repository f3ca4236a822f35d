//! Runs of a few hundred points, which are quicker to read through than to skip within.
//!
//! Invariant: after each window, `anchor` is exactly the best of all points read, and none of them
//! before the window is beyond its right end. A point past the run's end never beats the anchor, so
//! it does no harm that the last window holds some.

use fearless_simd::{dispatch, f64x8, prelude::*};
use geom::Scalar;

use super::kernels::{VECTORS, WINDOW, bits, first_bits, load};
use super::tree::{BlockTree, Side};
use crate::machine::MARGIN;
use crate::ranges::ends::{CenterAt, Limit, is_unserved};

/// The most windows to read.
const WINDOWS: usize = 12;
/// How many points ahead to prefetch. The loop is too irregular for the processor to do it.
const LOOKAHEAD: usize = 512;

impl BlockTree<'_> {
    /// The anchor and the end of the run from `start`, if it ends soon.
    #[inline]
    pub(super) fn read_run(&self, start: usize, limit: Limit<'_>) -> Option<(usize, usize)> {
        let (radius, bits) = (self.estimate(limit.cost), self.tuning.fanout_bits);
        let last = (start + WINDOWS * WINDOW / 2).min(self.points.len() - 1);
        let (span, group) = (self.span_of_blocks(start, last), self.levels.get(1));
        let weight = group.map_or(self.heaviest, |blocks| blocks.weights[start >> (2 * bits)]);
        let promising =
            (span * weight > 2.0 * radius || last + 1 == self.points.len()) && radius > 0.0;
        promising.then(
            || dispatch!(self.tuning.simd, simd => self.read_run_with(simd, start, limit, radius)),
        )?
    }

    #[inline(always)]
    fn read_run_with<S: Simd>(
        &self,
        simd: S,
        start: usize,
        limit: Limit<'_>,
        radius: f64,
    ) -> Option<(usize, usize)> {
        let points = &self.points;
        let (origin, low_radius) = (points.position(start), radius * (1.0 - MARGIN));
        // The anchor's right end from the origin. Its terms are not negative, so its error is relative.
        let (mut anchor, mut center) = (start, f64::INFINITY);
        let above = |end: f64| end * (1.0 + MARGIN) + f64::MIN_POSITIVE;
        for first in (start..points.len()).step_by(WINDOW).take(WINDOWS) {
            let live = first_bits(WINDOW.min(points.len() - first));
            points.prefetch(first + LOOKAHEAD..first + LOOKAHEAD + WINDOW);
            let [offsets, weights] = load(simd, points, first, origin);

            let mut harmless = 0;
            for vector in 0..VECTORS {
                let cost = (f64x8::splat(simd, above(center)) - offsets[vector]) * weights[vector];
                harmless |= bits(cost.simd_lt(low_radius), vector);
            }
            if !harmless & live != 0 {
                let mut ends = offsets;
                for (end, weight) in ends.iter_mut().zip(weights) {
                    *end += f64x8::splat(simd, radius) / weight.abs();
                }
                let least = ends[0].min(ends[1]).min(ends[2].min(ends[3])).reduce_min();
                let is_clear = above(least) < center;
                center = center.min(least);
                if center > f64::MAX / 2.0 {
                    return None;
                }
                let mut contenders = 0;
                for (vector, end) in ends.into_iter().enumerate() {
                    contenders |= bits(end.simd_le(above(center)), vector);
                }
                contenders &= live;
                if is_clear {
                    anchor = first + contenders.trailing_zeros() as usize;
                    contenders &= contenders - 1;
                }
                anchor = self.best_of(anchor, first, contenders, limit);
            }

            let (low_center, mut served) = (center * (1.0 - MARGIN) - f64::MIN_POSITIVE, 0);
            for vector in 0..VECTORS {
                served |= bits(
                    ((offsets[vector] - low_center) * weights[vector]).simd_lt(low_radius),
                    vector,
                );
            }
            let mut suspects = !served & live;
            while suspects != 0 {
                let index = first + suspects.trailing_zeros() as usize;
                let cost =
                    (points.position(index).minus(origin) - above(center)) * points.weight(index);
                if cost > above(radius)
                    || is_unserved(points, points.cone(index), CenterAt::EndOf(anchor), limit)
                {
                    return Some((anchor, index));
                }
                suspects &= suspects - 1;
            }
        }
        (points.len() - start <= WINDOWS * WINDOW).then_some((anchor, points.len()))
    }

    /// The best of `anchor` and the `contenders` of the window at `first`, exactly.
    #[inline]
    fn best_of(
        &self,
        mut anchor: usize,
        first: usize,
        mut contenders: u32,
        limit: Limit<'_>,
    ) -> usize {
        while contenders != 0 {
            let index = first + contenders.trailing_zeros() as usize;
            // Of two sorted points, the later one can only win by being heavier.
            if self.points.weights.get(index) > self.points.weights.get(anchor)
                && Side::Right.is_further_in(
                    self.points.cone(index),
                    self.points.cone(anchor),
                    limit.cost,
                )
            {
                anchor = index;
            }
            contenders &= contenders - 1;
        }
        anchor
    }
}
