//! Floating point that notices when it rounds.
//!
//! The commonest ties, those between small whole numbers, need no rounding at all. This stage
//! settles them several times faster than the next.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Fraction, Fractions, Ring};
use crate::Scalar;

#[derive(Clone, Copy)]
pub(super) struct Lossless {
    value: f64,
    exact: bool,
}

impl Lossless {
    #[inline]
    pub(super) fn sign(self) -> Option<Ordering> {
        self.value.partial_cmp(&0.0).filter(|_| self.exact)
    }

    /// The mantissa's trailing zeros, out of 52.
    #[inline]
    fn spare_bits(self) -> u32 {
        (self.value.to_bits() | 1 << (f64::MANTISSA_DIGITS - 1)).trailing_zeros()
    }
}

impl Fractions for Lossless {
    fn fraction(_: &Fraction) -> (Self, Self) {
        let lost = Self {
            value: 1.0,
            exact: false,
        };
        (lost, lost)
    }
}

impl Ring for Lossless {
    #[inline]
    fn of<T: Scalar>(value: T) -> Self {
        Self {
            value: value.to_f64(),
            exact: value.into().is_float(),
        }
    }
}

impl Add for Lossless {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        // Taking the larger term from the sum never rounds (Dekker), so it gives back the smaller
        // one only if the sum is exact.
        let value = self.value + other.value;
        let undoes = (value - self.value == other.value) & (value - other.value == self.value);
        Self {
            value,
            exact: self.exact & other.exact & undoes,
        }
    }
}

impl Mul for Lossless {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let value = self.value * other.value;
        // The factors' bits must fit one mantissa together, unless one is a power of two.
        let (a, b) = (self.spare_bits(), other.spare_bits());
        let fits = (a + b >= f64::MANTISSA_DIGITS) | (a.max(b) == f64::MANTISSA_DIGITS - 1);
        let in_range = (value.abs() > f64::MIN_POSITIVE) & value.is_finite();
        let zero = (self.value == 0.0) | (other.value == 0.0);
        Self {
            value,
            exact: self.exact & other.exact & (zero | (fits & in_range)),
        }
    }
}

impl Neg for Lossless {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}

subtract_by_negation!(Lossless);
