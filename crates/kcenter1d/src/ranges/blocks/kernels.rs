//! The vector code: floating-point tests on a window of 32 points, or of the corners of 32 blocks.
//!
//! A kernel returns a bit for each entry that it could *not* prove harmless. NaN proves nothing.

use fearless_simd::{f64x8, mask64x8, prelude::*};
use geom::Number;

use crate::input::{Column, Points};
use crate::machine::MARGIN;

pub(crate) const WINDOW: usize = 32;
pub(crate) const LANES: usize = 8;
pub(super) const VECTORS: usize = WINDOW / LANES;

/// The first `count` bits, for a count from 1 to 32.
#[inline]
pub(super) fn first_bits(count: usize) -> u32 {
    u32::MAX >> (WINDOW - count)
}

/// The window of `column` from `first` on, less `origin`. If the numbers are too few, the first
/// fills it up.
#[inline(always)]
pub(crate) fn offsets<S: Simd>(
    simd: S,
    column: &Column<'_>,
    first: usize,
    origin: Number,
) -> [f64x8<S>; VECTORS] {
    let converted: [f64; WINDOW];
    let (window, base) = match (column.window(first), origin.to_parts()) {
        (Some(window), (base, 0)) => (window, base),
        _ => {
            converted = column.offsets(first, origin);
            (&converted, 0.0)
        }
    };
    let mut vectors = [f64x8::splat(simd, 0.0); VECTORS];
    for (vector, lanes) in vectors.iter_mut().zip(window.as_chunks::<LANES>().0) {
        *vector = f64x8::load_array(simd, *lanes) - base;
    }
    vectors
}

/// The window of `points` from `first` on: their [`offsets`] from `origin`, and their weights.
#[inline(always)]
pub(crate) fn load<S: Simd>(
    simd: S,
    points: &Points<'_>,
    first: usize,
    origin: Number,
) -> [[f64x8<S>; VECTORS]; 2] {
    [
        offsets(simd, &points.positions, first, origin),
        offsets(simd, &points.weights, first, Number::default()),
    ]
}

#[inline(always)]
pub(super) fn bits<S: Simd>(mask: mask64x8<S>, vector: usize) -> u32 {
    (mask.to_bitmask() as u32) << (vector * LANES)
}

/// Whether a window of positions is in order, and so free of NaN.
#[inline(always)]
pub(super) fn ascends<P: PartialOrd>(positions: &[P]) -> bool {
    let in_order = |all: bool, (a, b): (&P, &P)| all & (a <= b);
    match positions.first_chunk::<WINDOW>() {
        // Two halves of a fixed length, which overlap by one pair, compile to a few comparisons.
        Some(window) => [0, WINDOW / 2 - 1].into_iter().fold(true, |all, start| {
            window[start..][..WINDOW / 2]
                .iter()
                .zip(&window[start + 1..])
                .fold(all, in_order)
        }),
        None => positions.iter().zip(&positions[1..]).fold(true, in_order),
    }
}

/// At least the heaviest of some `weights`, at most a window; `None` if one is negative, NaN or
/// infinite.
#[inline(always)]
pub(super) fn heaviest<S: Simd>(simd: S, weights: &Column<'_>) -> Option<f64> {
    let [a, b, c, d] = offsets(simd, weights, 0, Number::default());
    let valid = a.simd_ge(0.0) & b.simd_ge(0.0) & c.simd_ge(0.0) & d.simd_ge(0.0);
    let most = a.max(b).max(c.max(d)).reduce_max().abs();
    // Only a 64-bit integer can have been rounded down.
    let rounded = (2_f64.powi(53)..=2_f64.powi(64)).contains(&most);
    (valid.all_true() && most <= f64::MAX).then_some(if rounded { most.next_up() } else { most })
}

/// What [`least_ends`] asks. An entry's *key* is `direction · (position - origin) + limit / weight`.
#[derive(Clone, Copy)]
pub(super) struct EndQuery {
    pub(super) origin: Number,
    pub(super) direction: f64,
    pub(super) limit: f64,
    /// Keys above this are of no interest.
    pub(super) cutoff: f64,
}

pub(super) struct Least {
    /// The entries whose key may be at most the cutoff.
    pub(super) below_cutoff: u32,
    /// Of these, the ones whose key may be the least.
    pub(super) contenders: u32,
    /// Bounds on the least key.
    pub(super) low: f64,
    pub(super) high: f64,
}

/// Bounds the keys of the entries in `wanted` that have weight.
#[inline(always)]
pub(super) fn least_ends<S: Simd>(
    simd: S,
    points: &Points<'_>,
    first: usize,
    wanted: u32,
    ends: &EndQuery,
) -> Least {
    let (origin, direction, limit) = (ends.origin, ends.direction, ends.limit);
    let [offsets, weights] = load(simd, points, first, origin);
    let (mut lows, mut highs) = (offsets, offsets);
    for vector in 0..VECTORS {
        let (offset, slack) = (offsets[vector] * direction, offsets[vector].abs() * MARGIN);
        let reach = f64x8::splat(simd, limit * (1.0 - MARGIN)) / weights[vector];
        lows[vector] = offset - slack + reach;
        highs[vector] = offset + slack + reach * (1.0 + 2.0 * MARGIN);
    }
    least_of(simd, [lows, highs, weights], wanted, ends.cutoff)
}

/// Compares the entries in `wanted` that have weight, given bounds on their keys.
#[inline(always)]
pub(super) fn least_of<S: Simd>(
    simd: S,
    [mut lows, highs, weights]: [[f64x8<S>; VECTORS]; 3],
    wanted: u32,
    cutoff: f64,
) -> Least {
    let infinity = f64x8::splat(simd, f64::INFINITY);
    let (mut least_low, mut least_high, mut live) = (infinity, infinity, 0);
    for vector in 0..VECTORS {
        let mask = mask64x8::from_bitmask(simd, u64::from(wanted) >> (vector * LANES))
            & weights[vector].simd_gt(0.0);
        lows[vector] = mask.select(lows[vector], infinity);
        least_low = least_low.min(lows[vector]);
        least_high = least_high.min(mask.select(highs[vector], infinity));
        live |= bits(mask, vector);
    }
    // The small term covers a quotient that underflows. One that overflows stands for a key above
    // half the largest float, so no bound up there may rule it out.
    let high = least_high.reduce_min() + f64::MIN_POSITIVE;
    let high = if high < f64::MAX / 2.0 {
        high
    } else {
        f64::INFINITY
    };
    let (mut above_cutoff, mut beaten) = (0, 0);
    for (vector, low) in lows.into_iter().enumerate() {
        above_cutoff |= bits(low.simd_gt(cutoff), vector);
        beaten |= bits(low.simd_gt(high), vector);
    }
    let below_cutoff = live & !above_cutoff;
    Least {
        below_cutoff,
        contenders: below_cutoff & !beaten,
        low: least_low.reduce_min(),
        high,
    }
}

/// What [`maybe_unserved`] asks: the center is `offset` right of `origin`. The offset and the limit
/// are both too small by the [`MARGIN`].
#[derive(Clone, Copy)]
pub(super) struct RoughCenter {
    pub(super) origin: Number,
    pub(super) offset: f64,
    pub(super) limit: f64,
}

/// The entries whose left end may be at the center or beyond it, and those whose end surely is.
#[inline(always)]
pub(super) fn maybe_unserved<S: Simd>(
    simd: S,
    points: &Points<'_>,
    first: usize,
    center: &RoughCenter,
) -> (u32, u32) {
    let [offsets, weights] = load(simd, points, first, center.origin);
    let above = |low: f64| low * (1.0 + 3.0 * MARGIN) + 2.0 * f64::MIN_POSITIVE;
    let (mut served, mut unserved) = (0, 0);
    for vector in 0..VECTORS {
        let most = (offsets[vector] - center.offset) * weights[vector];
        let least = (offsets[vector] - above(center.offset)) * weights[vector];
        served |= bits(most.simd_lt(center.limit), vector);
        unserved |= bits(least.simd_gt(above(center.limit)), vector);
    }
    (!served, unserved)
}
