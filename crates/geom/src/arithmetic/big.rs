//! Exact binary fractions of any size: the stage that always answers.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;

use super::{Fraction, Fractions, Ring, dyadic};
use crate::counted::count_big_integer;
use crate::{Exact, Number, Scalar};

/// `mantissa · 2^exponent`.
#[derive(Clone)]
pub(super) struct Big {
    mantissa: BigInt,
    exponent: i32,
}

impl Big {
    pub(super) fn new(mantissa: impl Into<BigInt>, exponent: i32) -> Self {
        count_big_integer();
        Self {
            mantissa: mantissa.into(),
            exponent,
        }
    }

    /// Not generic, so that it is compiled here and not into every formula.
    fn of_number(value: Number) -> Self {
        let (mantissa, exponent) = dyadic(value);
        Self::new(mantissa, exponent)
    }

    /// The value in units of `2^exponent`, which must be no larger than its own.
    fn in_units(self, exponent: i32) -> BigInt {
        self.mantissa << (self.exponent - exponent)
    }

    pub(super) fn sign(&self) -> Ordering {
        self.mantissa.cmp(&BigInt::ZERO)
    }
}

impl From<Big> for Exact {
    fn from(Big { mantissa, exponent }: Big) -> Self {
        Self {
            numerator: mantissa << exponent.max(0),
            denominator: BigInt::from(1) << (-exponent).max(0),
        }
    }
}

impl Fractions for Big {
    fn fraction(Fraction { value, .. }: &Fraction) -> (Self, Self) {
        let whole = |part: &BigInt| Self::new(part.clone(), 0);
        (whole(&value.numerator), whole(&value.denominator))
    }
}

impl Ring for Big {
    fn of<T: Scalar>(value: T) -> Self {
        Self::of_number(value.into())
    }
}

impl Add for Big {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        Self::new(self.in_units(exponent) + other.in_units(exponent), exponent)
    }
}

impl Mul for Big {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(
            self.mantissa * other.mantissa,
            self.exponent + other.exponent,
        )
    }
}

impl Neg for Big {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.mantissa, self.exponent)
    }
}

subtract_by_negation!(Big);
