//! Floating point with a running error bound.
//!
//! With `u = 2⁻⁵³`, every value satisfies `|value - truth| ≤ ((1 + u)^roundings - 1) · magnitude`,
//! where `magnitude` is the same expression with every term taken positive. By induction, a sum
//! has one rounding more than its worse term, and a product one more than its factors together.
//! Sums never lose anything to underflow. A product loses at most 2⁻¹⁰⁷⁵, which is one further
//! rounding of the [`FLOOR`] in its magnitude. Overflow makes the magnitude infinite or NaN, and
//! then no sign is given.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Fraction, Fractions, Ring};
use crate::Scalar;

/// Any normal number would do; this one keeps the bound itself clear of slow subnormals.
const FLOOR: f64 = 1e-280;

#[derive(Clone, Copy)]
pub(super) struct Filter {
    value: f64,
    magnitude: f64,
    /// The same for every call of a formula, so the compiler folds it into a constant.
    roundings: u32,
}

impl Filter {
    #[inline]
    fn input(value: f64, roundings: u32) -> Self {
        Self {
            value,
            magnitude: value.abs(),
            roundings,
        }
    }

    /// The true sign, if the error is too small to change it.
    #[inline]
    pub(super) fn sign(self) -> Option<Ordering> {
        // `EPSILON` is `2u`: the spare half covers the higher powers of `u` and the rounding of
        // the magnitude.
        let error = self.magnitude * (f64::from(self.roundings) * f64::EPSILON);
        let sign = if self.value > 0.0 {
            Ordering::Greater
        } else {
            Ordering::Less
        };
        (self.value.abs() > error).then_some(sign)
    }
}

impl Fractions for Filter {
    fn fraction(value: &Fraction) -> (Self, Self) {
        let mut numerator = Self::input(value.high, 1);
        numerator.magnitude += FLOOR;
        (numerator, Self::of(1))
    }
}

impl Ring for Filter {
    #[inline]
    fn of<T: Scalar>(value: T) -> Self {
        Self::input(value.to_f64(), u32::from(!T::FITS_F64))
    }

    #[inline]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::input(a.minus(b), 2)
    }
}

impl Add for Filter {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            magnitude: self.magnitude + other.magnitude,
            roundings: self.roundings.max(other.roundings) + 1,
        }
    }
}

impl Mul for Filter {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            magnitude: self.magnitude * other.magnitude + FLOOR,
            roundings: self.roundings + other.roundings + 2,
        }
    }
}

impl Neg for Filter {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}

subtract_by_negation!(Filter);
