//! Seeded inputs.

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// Weighted points, as the solver takes them.
#[derive(Clone, Default)]
pub struct Points {
    /// Where each point is.
    pub positions: Vec<f64>,
    /// What each point weighs.
    pub weights: Vec<f64>,
}

impl FromIterator<(f64, f64)> for Points {
    fn from_iter<I: IntoIterator<Item = (f64, f64)>>(pairs: I) -> Self {
        let (positions, weights) = pairs.into_iter().unzip();
        Self { positions, weights }
    }
}

impl Points {
    /// The points as `(position, weight)`.
    pub fn pairs(&self) -> Vec<(f64, f64)> {
        self.positions
            .iter()
            .copied()
            .zip(self.weights.iter().copied())
            .collect()
    }

    /// The points from left to right.
    pub fn sorted(&self) -> Self {
        let mut pairs = self.pairs();
        crate::baseline::sort(&mut pairs);
        pairs.into_iter().collect()
    }

    /// The points with `count` of them moved far out, to either side, by 2 to 1000 times their span.
    pub fn with_strays(mut self, count: usize) -> Self {
        let mut rng = SmallRng::seed_from_u64(4);
        let [low, high] = [f64::min, f64::max].map(|pick| {
            self.positions
                .iter()
                .copied()
                .reduce(pick)
                .unwrap_or_default()
        });
        for stray in 0..count {
            let distance = (high - low) * 2.0 * 500_f64.powf(rng.random());
            let index = rng.random_range(0..self.positions.len());
            self.positions[index] = if stray % 2 == 0 {
                high + distance
            } else {
                low - distance
            };
        }
        self
    }

    /// The points with their positions rounded to so many `decimals`, as mileposts are.
    pub fn rounded(mut self, decimals: i32) -> Self {
        let scale = 10_f64.powi(decimals);
        (self.positions.iter_mut())
            .for_each(|position| *position = (*position * scale).round() / scale);
        self
    }

    /// The points in a random order.
    pub fn shuffled(&self) -> Self {
        let mut pairs = self.pairs();
        pairs.shuffle(&mut SmallRng::seed_from_u64(2));
        pairs.into_iter().collect()
    }
}

/// A way to draw points. Unless it says otherwise, positions are uniform in `[0, 1]`, weights are
/// uniform in `[0.01, 1.01]`, and the order is random.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Workload {
    /// Nothing otherwise.
    Uniform,
    /// All weights 1.
    Unit,
    /// Positions `exp(N)` and weights `exp(2N)`, for standard normal `N`.
    Skewed,
    /// Weight `1 / (1 + 4(p - ½)²)`, so that few points dominate others.
    Smooth,
    /// Whole positions below `n / 4`, whole weights from 1 to 4.
    Ties,
    /// Positions `N`, and no weights.
    Normal,
    /// Positions `N`, with weight `exp(-p²/2)`.
    Bell,
    /// Positions `exp(3 + N)` rounded to cents, with weight `1/p`.
    Prices,
    /// Whole positions from 0 to 255, all of weight 1.
    Bytes,
    /// Positions `1.7·10⁹ + 3600·j² + 20·N` for whole `j` below 50, all of weight 1.
    Bursts,
    /// Positions with Cauchy's heavy tails, all of weight 1.
    Cauchy,
    /// Whole positions, each as common as the inverse of its square.
    Counts,
    /// Six positions in ten are 0, and the others `exp(N)`.
    Rainfall,
    /// Two hundred clumps, whose sizes and widths differ by orders of magnitude.
    Towns,
    /// One point at 10¹².
    Outlier,
    /// Five clusters of width 10⁻³, each 10⁶ from the next.
    Clusters,
    /// Positions in geometric progression from 10⁻¹⁰⁰ to 10¹⁰⁰.
    Exponential,
    /// Positions 0, 1, 2, …, all of weight 1.
    Grid,
    /// All points at one position, with one weight.
    Equal,
    /// From right to left.
    Reversed,
    /// From left to right, but for one point in a hundred, swapped with another.
    NearlySorted,
}

impl Workload {
    /// Evenly spread points.
    pub const MAIN: [Self; 5] = [
        Self::Uniform,
        Self::Unit,
        Self::Skewed,
        Self::Smooth,
        Self::Ties,
    ];

    /// Clumped, rounded, repeated and heavy-tailed points.
    pub const SHAPED: [Self; 9] = [
        Self::Normal,
        Self::Bell,
        Self::Prices,
        Self::Bytes,
        Self::Bursts,
        Self::Cauchy,
        Self::Counts,
        Self::Rainfall,
        Self::Towns,
    ];

    /// Inputs that could trip a fast path.
    pub const AWKWARD: [Self; 7] = [
        Self::Outlier,
        Self::Clusters,
        Self::Exponential,
        Self::Grid,
        Self::Equal,
        Self::Reversed,
        Self::NearlySorted,
    ];

    /// Its name in a table.
    pub fn name(self) -> String {
        format!("{self:?}")
            .to_lowercase()
            .replace("nearly", "nearly ")
    }

    /// Draws `n` points, the same ones every time.
    pub fn points(self, n: usize) -> Points {
        self.seeded(n, 1)
    }

    /// Draws `n` points, other ones for each `seed`.
    pub fn seeded(self, n: usize, seed: u64) -> Points {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut pairs: Vec<(f64, f64)> = (0..n).map(|i| self.draw(i, n, &mut rng)).collect();
        match self {
            Self::Outlier | Self::Exponential | Self::Grid => pairs.shuffle(&mut rng),
            Self::Reversed => pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0)),
            Self::NearlySorted => {
                crate::baseline::sort(&mut pairs);
                for _ in 0..n / 200 {
                    pairs.swap(rng.random_range(0..n), rng.random_range(0..n));
                }
            }
            _ => {}
        }
        pairs.into_iter().collect()
    }

    fn draw(self, i: usize, n: usize, rng: &mut SmallRng) -> (f64, f64) {
        let (p, w): (f64, f64) = (rng.random(), 0.01 + rng.random::<f64>());
        match self {
            Self::Outlier if i == 0 => (1e12, w),
            Self::Uniform | Self::Outlier | Self::Reversed | Self::NearlySorted => (p, w),
            Self::Unit => (p, 1.0),
            Self::Skewed => (normal(rng).exp(), (2.0 * normal(rng)).exp()),
            Self::Smooth => (p, 1.0 / (1.0 + 4.0 * (p - 0.5).powi(2))),
            Self::Ties => (
                (p * (n / 4) as f64).floor(),
                f64::from(rng.random_range(1..=4)),
            ),
            Self::Normal => (normal(rng), 1.0),
            Self::Bell => {
                let position = normal(rng);
                (position, (-position * position / 2.0).exp())
            }
            Self::Prices => {
                let price = ((3.0 + normal(rng)).exp() * 100.0).round().max(1.0) / 100.0;
                (price, price.recip())
            }
            Self::Bytes => ((p * 256.0).floor(), 1.0),
            Self::Bursts => (
                1.7e9 + 3600.0 * (p * 50.0).floor().powi(2) + 20.0 * normal(rng),
                1.0,
            ),
            Self::Cauchy => (normal(rng) / normal(rng), 1.0),
            Self::Counts => ((1.0 - p).recip().floor(), w),
            Self::Rainfall => (if p < 0.6 { 0.0 } else { normal(rng).exp() }, w),
            Self::Towns => {
                let town = (200.0 * p * p * p).floor();
                let [place, width] = [0.618_034, 0.414_214].map(|step: f64| (town * step).fract());
                (1000.0 * place + 10_f64.powf(-4.0 * width) * normal(rng), w)
            }
            Self::Clusters => (1e6 * f64::from(rng.random_range(0..5)) + 1e-3 * p, w),
            Self::Exponential => (10_f64.powf(200.0 * i as f64 / n as f64 - 100.0), w),
            Self::Grid => (i as f64, 1.0),
            Self::Equal => (0.7, 1.5),
        }
    }
}

pub(crate) fn normal(rng: &mut SmallRng) -> f64 {
    rng.sample(StandardNormal)
}
