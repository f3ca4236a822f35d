//! Lists of half-planes that are full of ties, and ranges of them.

use std::ops::Range;

use geom::{HalfPlane, Line, Point};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_time: 5000,
        ..ProptestConfig::default()
    }
}

pub(crate) fn above<T: geom::Scalar>(slope: T, x: T, y: T) -> HalfPlane<T> {
    HalfPlane::above(Line::through(Point::new(x, y), slope))
}

/// Slopes of both signs or of one, with or without zero, from few values or many.
fn slopes() -> impl Strategy<Value = Range<i64>> {
    prop_oneof![
        2 => Just(-2..3),
        2 => Just(-6..7),
        4 => Just(-300..300),
        1 => Just(0..9),
        1 => Just(-8..1),
        1 => Just(-1..40),
        1 => Just(0..1),
    ]
}

/// Lines through the points of a grid, and tangents of a parabola, which all reach the envelope.
pub(crate) fn any_order(most: usize) -> impl Strategy<Value = Vec<HalfPlane<i64>>> {
    let line = |slopes: Range<i64>, size: i64, convex: bool| {
        (slopes, -size..=size, -size..=size).prop_map(move |(slope, x, y)| match convex {
            true => above(2 * slope, slope, slope * slope - i64::from(y > 1)),
            false => above(slope, x, y),
        })
    };
    (
        slopes(),
        prop_oneof![Just(1), Just(4), Just(99)],
        any::<bool>(),
    )
        .prop_flat_map(move |(slopes, size, convex)| vec(line(slopes, size, convex), 1..=most))
}

/// Floats of all sizes, among them near neighbours.
pub(crate) fn extreme() -> impl Strategy<Value = f64> {
    let sizes = [0.0_f64, 5e-324, 1e-300, 0.1, 0.3, 1.0, 1e16, 1e300, 1.7e308];
    (
        proptest::sample::select(sizes.to_vec()),
        0..3_u64,
        any::<bool>(),
    )
        .prop_map(|(size, ulps, negative)| {
            let value = f64::from_bits(size.to_bits() + ulps);
            if negative { -value } else { value }
        })
}

/// A list, with its whole range and `count` others.
pub(crate) fn with_ranges<H: Clone + std::fmt::Debug>(
    list: impl Strategy<Value = Vec<H>>,
    count: usize,
) -> impl Strategy<Value = (Vec<H>, Vec<Range<usize>>)> {
    (list, vec(any::<[proptest::sample::Index; 2]>(), count)).prop_map(|(list, ends)| {
        let range = |ends: [proptest::sample::Index; 2]| {
            let [a, b] = ends.map(|end| end.index(list.len()));
            a.min(b)..a.max(b) + 1
        };
        let whole = std::iter::once(0..list.len());
        let ranges = ends.into_iter().map(range).chain(whole).collect();
        (list, ranges)
    })
}

/// Lists ordered by x-intercept, with runs of equal ones. The slopes are random, or follow a curve
/// that puts most duals on the hull. Lines are anchored on the x-axis or off it.
pub(crate) fn by_intercept(most: usize) -> impl Strategy<Value = Vec<HalfPlane<i64>>> {
    let moves = prop_oneof![Just(0.02), Just(0.5), Just(1.0)];
    (slopes(), moves, 0..4_u8).prop_flat_map(move |(slopes, moves, curve)| {
        let line = (
            slopes,
            proptest::bool::weighted(moves),
            -2..=2_i64,
            0..40_i64,
        );
        vec(line, 1..=most).prop_map(move |lines| {
            let (len, mut p) = (lines.len() as i64, -(lines.len() as i64) / 4);
            let line = |(slope, moves, shift, height): (i64, bool, i64, i64)| {
                p += i64::from(moves);
                let slope = match curve {
                    0 => slope.signum() * 1_000_000_000 / (len * len / 16 + p * p + 1),
                    1 => slope.signum() * (len + slope.signum() * p),
                    _ => slope,
                };
                match slope {
                    0 => above(0, shift, (height - 20) * height.pow(curve.into())),
                    _ => above(slope, p + shift, slope * shift),
                }
            };
            lines.into_iter().map(line).collect()
        })
    })
}
