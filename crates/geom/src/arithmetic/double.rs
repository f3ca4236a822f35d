//! Pairs of floats with an error bound: enough precision to round most quotients correctly without
//! big integers.
//!
//! Every value satisfies `|high + low - truth| ≤ error`, up to the rounding of `error` itself.
//! Overflow gives NaN or an infinite error, and then no result.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Fractions, Ring};
use crate::{Exact, Scalar};

/// Bounds one operation's own error beside the size of its terms. A sum loses under `4·2⁻¹⁰⁶`, a
/// product under `9·2⁻¹⁰⁶`, and this is `64·2⁻¹⁰⁶`.
const LOSS: f64 = 16.0 * f64::EPSILON * f64::EPSILON;
/// Covers what an operation, or its error bound, loses to underflow.
const FLOOR: f64 = 1e-300;

#[derive(Clone, Copy)]
pub(super) struct Double {
    high: f64,
    /// At most half a unit in the last place of `high`.
    low: f64,
    error: f64,
}

/// The rounded sum and exactly what that lost (Knuth).
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

impl Double {
    #[inline]
    fn new(high: f64, low: f64, error: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, error }
    }

    /// The `f64` nearest to `self / divisor`, if the error leaves no doubt.
    #[inline]
    pub(super) fn round_quotient(self, divisor: Self) -> Option<f64> {
        let first = self.high / divisor.high;
        let rest = self - Self::of(first) * divisor;
        let second = rest.high / divisor.high;
        // The true quotient is `first` plus the true rest over the true divisor. With the divisor
        // known to a unit in its last place, `second` has at most five roundings.
        let error =
            2.0 * (rest.error / divisor.high).abs() + 8.0 * f64::EPSILON * second.abs() + FLOOR;
        let (low, high) = (first + (second - error), first + (second + error));
        (low == high && divisor.error < divisor.high.abs() * f64::EPSILON).then_some(low)
    }
}

impl Fractions for Double {
    fn fraction(_: &Exact) -> (Self, Self) {
        (Self::of(f64::NAN), Self::of(1))
    }
}

impl Ring for Double {
    #[inline]
    fn of<T: Scalar>(value: T) -> Self {
        let (high, low) = value.into().to_parts();
        Self {
            high,
            low: low.into(),
            error: 0.0,
        }
    }
}

impl Add for Double {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, lost) = two_sum(self.high, other.high);
        let error = self.error + other.error + LOSS * (self.high.abs() + other.high.abs()) + FLOOR;
        Self::new(high, lost + (self.low + other.low), error)
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let low =
            self.high.mul_add(other.high, -high) + (self.high * other.low + self.low * other.high);
        let inherited =
            self.error * (other.high.abs() + other.error) + other.error * self.high.abs();
        Self::new(high, low, inherited + LOSS * high.abs() + FLOOR)
    }
}

impl Neg for Double {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            high: -self.high,
            low: -self.low,
            ..self
        }
    }
}

subtract_by_negation!(Double);
