//! Seeded inputs, full of ties and extreme exponents.

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Default::default()
    }
}

/// A recipe for points. It prints in one line, however many they are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub(crate) n: usize,
    positions: u8,
    weights: u8,
    /// Powers of two that scale the positions and the weights.
    scale: (i32, i32),
    seed: u64,
}

/// Points of ordinary size.
pub(crate) fn ordinary(sizes: Range<usize>) -> impl Strategy<Value = Recipe> {
    recipes(sizes, Just((0, 0)))
}

/// Points that are often scaled to where floating point overflows or underflows.
pub(crate) fn extreme(sizes: Range<usize>) -> impl Strategy<Value = Recipe> {
    let scales = [
        (0, 0),
        (-1074, 900),
        (-1050, 0),
        (1023, -1060),
        (1023, -900),
        (0, -1070),
        (-600, -600),
        (-900, 960),
    ];
    recipes(
        sizes,
        prop_oneof![Just((0, 0)), prop::sample::select(scales.to_vec())],
    )
}

/// Points of which very many pairs cost the same to the last bit of a float, or beyond: relative errors
/// across zero or across many decades, and values beside a fill value.
pub(crate) fn near_tied(sizes: Range<usize>) -> impl Strategy<Value = Recipe> {
    let kinds = prop_oneof![
        3 => (prop::sample::select(vec![0, 1, 4, 11, 12, 14]), 10..12_u8),
        1 => (13..15_u8, prop::sample::select(vec![0, 2, 6])),
    ];
    let scales = prop::sample::select(vec![(0, 0), (0, 0), (-850, 800), (900, -800), (-400, -500)]);
    (sizes, kinds, scales, any::<u64>()).prop_map(|(n, (positions, weights), scale, seed)| Recipe {
        n,
        positions,
        weights,
        scale,
        seed,
    })
}

fn recipes(
    sizes: Range<usize>,
    scale: impl Strategy<Value = (i32, i32)>,
) -> impl Strategy<Value = Recipe> {
    (sizes, 0..11_u8, 0..10_u8, scale, any::<u64>()).prop_map(
        |(n, positions, weights, scale, seed)| Recipe {
            n,
            positions,
            weights,
            scale,
            seed,
        },
    )
}

/// A number of centers for `n` points: few, or anything up to more than `n`.
pub(crate) fn centers(n: usize, choice: u16) -> usize {
    1 + usize::from(choice / 2) % if choice.is_multiple_of(2) { 8 } else { n + 1 }
}

impl Recipe {
    /// Positions and weights, in no order.
    pub(crate) fn points(self) -> (Vec<f64>, Vec<f64>) {
        let mut rng = SmallRng::seed_from_u64(self.seed);
        let raw: Vec<_> = (0..self.n).map(|i| self.draw(i, &mut rng)).collect();
        // Near overflow, first bring the positions within ±2.
        let widest = raw.iter().map(|point| point.0.abs()).fold(1.0, f64::max);
        let shift = self.scale.0
            - if self.scale.0 > 0 {
                widest.log2().floor() as i32
            } else {
                0
            };
        let scaled = |x: f64, by: i32| x * 2_f64.powi(by / 2) * 2_f64.powi(by - by / 2);
        raw.into_iter()
            .map(|(p, w)| (scaled(p, shift), scaled(w, self.scale.1)))
            .unzip()
    }

    fn draw(self, i: usize, rng: &mut SmallRng) -> (f64, f64) {
        let (u, v): (f64, f64) = (rng.random(), rng.random());
        let n = self.n as f64;
        let position = match self.positions {
            0 => 2.0 * u - 1.0,
            1 => (u * n / 2.0).floor() - (n / 4.0).floor(),
            2 => (u * n * 2.0).floor() * 0.1,
            3 => 1e15 + (u * n * 8.0).floor() / 8.0,
            4 => (40.0 * u - 20.0).exp2().copysign(v - 0.3),
            5 => (i * 7919 % self.n) as f64,
            6 => (u * 5.0).floor() * 1000.0 + v,
            // Clumps within clumps, a heavy tail rounded to cents, and one much-repeated value.
            7 => (u * 3.0).floor() * 1e9 + (u * 24.0).floor().powi(2) + v * 1e-4,
            8 => (100.0 / (1.001 - u)).round() / 100.0,
            9 => (u - 0.6).max(0.0),
            11 => 10_f64.powf(40.0 * u - 20.0),
            12 => (-90.0 * i as f64 / n).exp() * (i as f64).cos(),
            13 => {
                if u < 0.03 {
                    9.97e36
                } else {
                    15.0 - i as f64 / n + v
                }
            }
            14 => {
                if u < 0.03 {
                    -3.4e38
                } else {
                    (v * 40.0).round() / 10.0
                }
            }
            _ => [-0.0, 0.0, 1.0, 2.0, 3.0, 5.0, 8.0][(u * 7.0) as usize],
        };
        let weight = match self.weights {
            0 => 1.0,
            1 => v + 0.01,
            2 => (v * 4.0).ceil(),
            3 => [0.0, -0.0, 0.0, 1.0, 2.0][(v * 5.0) as usize],
            4 => (60.0 * v - 30.0).exp2(),
            5 => 1.0 + (v * 3.0).floor() * f64::EPSILON,
            6 => (v * 5.0).ceil() * 0.1,
            // These two put most dual points on the hull.
            7 => 1.0 / (1.0 + 4.0 * (u - 0.5).powi(2)),
            8 => 1.0 / (1.01 - u).sqrt(),
            10 if position == 0.0 => 0.0,
            10 => 1.0 / position.abs(),
            11 => 100.0 / (position - 0.3).abs().max(1e-3),
            // A bell whose tails underflow.
            _ => (-3000.0 * (u - 0.5).powi(2)).exp(),
        };
        (position, weight)
    }
}

/// The same points from left to right.
pub(crate) fn sorted(positions: &[f64], weights: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut pairs: Vec<_> = positions
        .iter()
        .copied()
        .zip(weights.iter().copied())
        .collect();
    pairs.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap());
    pairs.into_iter().unzip()
}

/// Sites and existing centers among and between `positions`; either may be absent.
pub(crate) fn constraints(
    positions: &[f64],
    most: usize,
    seed: u64,
) -> (Option<Vec<f64>>, Vec<f64>) {
    let mut rng = SmallRng::seed_from_u64(seed);
    let mut places = |present: bool| {
        let count = if present {
            rng.random_range(1..=most)
        } else {
            0
        };
        let mut any = || positions[rng.random_range(0..positions.len())];
        (0..count)
            .map(|i| {
                if i % 2 == 0 {
                    any().midpoint(any())
                } else {
                    any()
                }
            })
            .collect::<Vec<_>>()
    };
    let (sites, existing) = (places(seed % 3 != 2), places(seed % 3 != 1));
    ((!sites.is_empty()).then_some(sites), existing)
}
