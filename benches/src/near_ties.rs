//! Seeded inputs whose costs or positions floating point cannot tell apart.

use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::workload::{Points, normal};

/// A way to draw values in order. Unless it says otherwise, each value `v` has weight `1 / |v|`, as
/// for a relative error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NearTies {
    /// Standard normal values.
    BothSigns,
    /// A walk of such steps.
    Walk,
    /// Positive values over 16 decades.
    Decades,
    /// Values of both signs over 40 decades.
    SignedDecades,
    /// An oscillation that dies away over 40 decades.
    Ringing,
    /// Whole numbers near zero, many of whose costs are exactly equal.
    SmallWholes,
    /// Standard normal values with weight `1 / |v - 0.3|`, so that their ends tie away from zero.
    Shifted,
    /// Values near 15, of which one in a thousand is 9.97·10³⁶. The weights are whole, from 1 to 5.
    Fill,
}

impl NearTies {
    /// Those with relative weights.
    pub const RELATIVE: [Self; 7] = [
        Self::BothSigns,
        Self::Walk,
        Self::Decades,
        Self::SignedDecades,
        Self::Ringing,
        Self::SmallWholes,
        Self::Shifted,
    ];

    /// Draws `n` values, as positions, the same ones every time.
    pub fn points(self, n: usize) -> Points {
        let (mut rng, mut level) = (SmallRng::seed_from_u64(5), 0.0);
        let draw = |row: usize| {
            let (even, bell) = (rng.random::<f64>(), normal(&mut rng));
            level += bell;
            let value = match self {
                Self::BothSigns | Self::Shifted => bell,
                Self::Walk => level,
                Self::Decades => 1e16_f64.powf(even),
                Self::SignedDecades => 1e40_f64.powf(even - 0.5).copysign(bell),
                Self::Ringing => 1e-40_f64.powf(row as f64 / n as f64) * (row as f64 / 100.0).cos(),
                Self::SmallWholes => (2.0 * bell).round(),
                Self::Fill if even < 0.001 => 9.97e36,
                Self::Fill => 15.0 + bell,
            };
            let weight = match self {
                Self::Fill => rng.random_range(1..=5).into(),
                Self::Shifted => 1.0 / (value - 0.3).abs(),
                _ if value == 0.0 => 0.0,
                _ => 1.0 / value.abs(),
            };
            (value, weight)
        };
        (0..n).map(draw).collect()
    }
}

/// `n` whole nanoseconds within one millisecond from `start`.
pub fn nanosecond_stamps(n: usize, start: i64) -> Vec<i64> {
    let mut rng = SmallRng::seed_from_u64(5);
    (0..n)
        .map(|_| start + rng.random_range(0..1_000_000))
        .collect()
}
