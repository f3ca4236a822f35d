//! A second floating-point filter, in double-double arithmetic, for ends that the first cannot tell apart.
//! It measures them from one of them.
//!
//! With weights `1 / |x|` and a limit near 1, a position and its reach cancel to the last bit, and
//! leave nothing of the end. But the distance from a place `c` to the right end is
//! `(w·(x - c) + r) / w`, and a fused multiply-add loses nothing to that cancellation. With `c` and `r`
//! as sums of two floats, the error is a few roundings of what is left, and of their second terms.

use fearless_simd::{dispatch, f64x8, prelude::*};
use geom::{Cone, Cost, Exact, Number, Scalar, two_sum};

use super::kernels::{LANES, Least, VECTORS, WINDOW, least_of, load};
use super::tree::{BlockTree, Side};
use crate::input::Points;
use crate::machine::MARGIN;

/// How many points ahead to prefetch. Where ends nearly tie, nearly all are read.
const LOOKAHEAD: usize = 8 * WINDOW;

/// Gives each entry a *key*: how far its end on one side is outward of a place.
#[derive(Clone, Copy)]
pub(crate) struct DoubleDouble {
    direction: f64,
    place: (f64, f64),
    limit: (f64, f64),
}

impl DoubleDouble {
    /// For right ends, from 0. `None` if the block tree's weights are not all floats, or its vector code is off.
    #[cold]
    pub(crate) fn at_limit(tree: &BlockTree<'_>, limit: &Cost) -> Option<Self> {
        if !tree.points.weights.is_exact_at(tree.heaviest) || !tree.estimate(limit).is_finite() {
            return None;
        }
        Some(Self {
            direction: 1.0,
            place: (0.0, 0.0),
            limit: limit.exact()?.to_f64_pair(),
        })
    }

    /// The same for the ends on `side`, from the end of `point` on the side `from`, or from its position.
    #[cold]
    pub(super) fn new(
        tree: &BlockTree<'_>,
        side: Side,
        point: Cone,
        from: Option<Side>,
        limit: &Cost,
    ) -> Option<Self> {
        let (filter, position) = (Self::at_limit(tree, limit)?, Exact::new(point.position)?);
        let reach = || limit.exact()?.checked_div(&Exact::new(point.weight)?);
        let place = match from {
            Some(Side::Right) => &position + &reach()?,
            Some(Side::Left) => &position - &reach()?,
            None => position,
        };
        Some(Self {
            direction: side.direction(),
            place: place.to_f64_pair(),
            ..filter
        })
    }

    /// Bounds on how far the end of `point` on `side` is right of `place`.
    #[inline]
    pub(crate) fn end(self, point: Cone, side: Side, place: Number) -> [f64; 2] {
        let [x, place] = [point.position, place].map(|x| (x.to_f64(), f64::from(x.to_parts().1)));
        let direction = side.direction();
        let [low, high] = Self {
            direction,
            place,
            ..self
        }
        .key(x.0, x.1, point.weight.to_f64());
        if side == Side::Right {
            [low, high]
        } else {
            [-high, -low]
        }
    }

    /// [`least_ends`](super::kernels::least_ends) with these keys.
    pub(super) fn least_ends(
        &self,
        tree: &BlockTree<'_>,
        points: &Points<'_>,
        first: usize,
        wanted: u32,
        cutoff: f64,
    ) -> Least {
        dispatch!(tree.tuning.simd, simd => least_of(simd, self.keys(simd, points, first), wanted, cutoff))
    }

    /// Bounds on the keys of the window at `first`, and its weights.
    #[inline(always)]
    fn keys<S: Simd>(
        &self,
        simd: S,
        points: &Points<'_>,
        first: usize,
    ) -> [[f64x8<S>; VECTORS]; 3] {
        points.prefetch(first + LOOKAHEAD..first + LOOKAHEAD + WINDOW);
        let [positions, weights] = load(simd, points, first, Number::default());
        let (mut lows, mut highs, mut residues) = (positions, positions, [0.0; WINDOW]);
        points.positions.residues(first, &mut residues);
        for (index, residue) in residues.into_iter().enumerate() {
            let (vector, lane) = (index / LANES, index % LANES);
            [lows[vector][lane], highs[vector][lane]] =
                self.key(positions[vector][lane], residue, weights[vector][lane]);
        }
        [lows, highs, weights]
    }

    /// Bounds on the key of the point at `x` plus its `residue`.
    #[inline(always)]
    fn key(&self, x: f64, residue: f64, weight: f64) -> [f64; 2] {
        let (direction, place, limit) = (self.direction, self.place, self.limit);
        let (offset, lost) = two_sum(x, -place.0);
        let main = weight.mul_add(offset * direction, limit.0);
        let rest = weight * direction * (lost + residue - place.1) + limit.1;
        let size = weight * (lost.abs() + residue.abs() + place.1.abs()) + limit.1.abs();
        let error = (main.abs() + size) * MARGIN + f64::MIN_POSITIVE;
        // Overflow leaves NaN, which must bound nothing.
        [
            ((main + rest - error) / weight - f64::MIN_POSITIVE).max(f64::NEG_INFINITY),
            ((main + rest + error) / weight + f64::MIN_POSITIVE).min(f64::INFINITY),
        ]
    }
}
