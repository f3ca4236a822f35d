//! Exact binary fractions in 128 bits, which give up when they run out of room.
//!
//! This stage settles ties between products of two full-length numbers without touching the heap. Its
//! operations are long, so they are compiled here and not into every formula.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;

use super::{Big, Fraction, Fractions, Ring, dyadic};
use crate::{Number, Scalar};

/// The most bits that a term may have, so that a sum of two still fits.
const ROOM: u32 = 126;

/// `mantissa · 2^exponent`, unless it has `overflowed`.
#[derive(Clone, Copy)]
pub(super) struct Small {
    mantissa: i128,
    exponent: i32,
    overflowed: bool,
}

impl Small {
    const OVERFLOW: Self = Self {
        mantissa: 1,
        exponent: 0,
        overflowed: true,
    };

    fn of_number(value: Number) -> Self {
        let (mantissa, exponent) = dyadic(value);
        Self {
            mantissa,
            exponent,
            overflowed: false,
        }
    }

    pub(super) fn sign(self) -> Option<Ordering> {
        (!self.overflowed).then(|| self.mantissa.cmp(&0))
    }

    pub(super) fn widen(self) -> Option<Big> {
        (!self.overflowed).then(|| Big::new(self.mantissa, self.exponent))
    }

    #[inline]
    fn bits(self) -> u32 {
        u128::BITS - self.mantissa.unsigned_abs().leading_zeros()
    }
}

impl Fractions for Small {
    fn fraction(Fraction { value, .. }: &Fraction) -> (Self, Self) {
        let whole = |part: &BigInt| i64::try_from(part).map_or(Self::OVERFLOW, Self::of);
        (whole(&value.numerator), whole(&value.denominator))
    }
}

impl Ring for Small {
    fn of<T: Scalar>(value: T) -> Self {
        Self::of_number(value.into())
    }
}

impl Add for Small {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (low, high) = if self.exponent <= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        let shift = high.exponent.abs_diff(low.exponent);
        if low.mantissa == 0 {
            high
        } else if high.mantissa == 0 {
            low
        } else if low.overflowed || high.overflowed || low.bits().max(high.bits() + shift) > ROOM {
            Self::OVERFLOW
        } else {
            Self {
                mantissa: low.mantissa + (high.mantissa << shift),
                ..low
            }
        }
    }
}

impl Mul for Small {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        // Zero times anything is zero, even if the other factor is lost. A lost value is never 0.
        if self.mantissa == 0 || other.mantissa == 0 {
            Self::of(0)
        } else if self.overflowed || other.overflowed || self.bits() + other.bits() > ROOM {
            Self::OVERFLOW
        } else {
            Self {
                mantissa: self.mantissa * other.mantissa,
                exponent: self.exponent + other.exponent,
                overflowed: false,
            }
        }
    }
}

impl Neg for Small {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            ..self
        }
    }
}

subtract_by_negation!(Small);
