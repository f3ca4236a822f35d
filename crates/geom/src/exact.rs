//! Rational numbers, and their correct rounding.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::{Formula, Ring, Scalar, evaluate};

/// A rational number. It prints and parses as `numerator/denominator`, and prints in lowest terms.
///
/// ```
/// use geom::Exact;
///
/// let third: Exact = "2/6".parse()?;
/// assert_eq!(third.to_string(), "1/3");
/// assert_eq!(third.to_f64(), 1.0 / 3.0);
/// assert!(Exact::new(1.0 / 3.0) < Some(third));
/// # Ok::<(), geom::ParseExactError>(())
/// ```
#[derive(Clone)]
pub struct Exact {
    // Not kept in lowest terms: that would cost far more than the few operations a value meets.
    pub(crate) numerator: BigInt,
    /// Positive.
    pub(crate) denominator: BigInt,
}

#[derive(Clone, Copy)]
struct Input<T>(T);

impl<T: Scalar> Formula for Input<T> {
    fn eval<R: Ring>(&self) -> R {
        R::of(self.0)
    }
}

impl Exact {
    /// The value of a scalar, or `None` for NaN and infinity.
    pub fn new(value: impl Scalar) -> Option<Self> {
        value.is_finite().then(|| evaluate(&Input(value)))
    }

    /// `self / divisor`, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let numerator = &self.numerator * &divisor.denominator;
        let denominator = &self.denominator * divisor.numerator.abs();
        let numerator = if divisor.numerator.is_negative() {
            -numerator
        } else {
            numerator
        };
        (!denominator.is_zero()).then_some(Self {
            numerator,
            denominator,
        })
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self {
            numerator: self.numerator.abs(),
            denominator: self.denominator.clone(),
        }
    }

    /// The numerator and the denominator in lowest terms.
    fn lowest_terms(&self) -> (BigInt, BigInt) {
        // But for a power of two, a denominator is short as a rule.
        let twos = self.denominator.trailing_zeros().unwrap_or(0);
        let common = match u128::try_from(&self.denominator >> twos) {
            Ok(odd) => {
                let rest = u128::try_from(self.numerator.magnitude() % odd).unwrap_or(1);
                let twos = self
                    .numerator
                    .trailing_zeros()
                    .map_or(twos, |own| own.min(twos));
                BigInt::from(odd.gcd(&rest)) << twos
            }
            Err(_) => self.numerator.gcd(&self.denominator),
        };
        (&self.numerator / &common, &self.denominator / &common)
    }

    /// The same value in lowest terms. Euclid's steps are as many as the *result* is long, so a
    /// huge common factor costs little. Without one, [`Self::lowest_terms`] can be much quicker.
    fn reduced(&self) -> Self {
        let (mut common, mut rest) = (self.numerator.abs(), self.denominator.clone());
        while !rest.is_zero() {
            common %= &rest;
            std::mem::swap(&mut common, &mut rest);
        }
        Self {
            numerator: &self.numerator / &common,
            denominator: &self.denominator / &common,
        }
    }

    /// How the value compares with zero.
    pub fn sign(&self) -> Ordering {
        self.numerator.cmp(&BigInt::ZERO)
    }

    /// The nearest `f64`, and the one nearest to what that leaves, which is NaN after overflow.
    #[doc(hidden)]
    pub fn to_f64_pair(&self) -> (f64, f64) {
        let high = self.to_f64();
        (
            high,
            Self::new(high).map_or(f64::NAN, |high| (self - &high).to_f64()),
        )
    }

    /// The nearest `f64`, the even one on a tie; infinite where the value is too large.
    pub fn to_f64(&self) -> f64 {
        const DIGITS: i64 = f64::MANTISSA_DIGITS as i64;
        const LEAST_EXPONENT: i64 = f64::MIN_EXP as i64 - DIGITS;
        let (top, bottom) = (self.numerator.magnitude(), self.denominator.magnitude());
        if top.is_zero() {
            return 0.0;
        }
        // Scale the quotient to 55 or 56 bits, or to two bits below the last place of a subnormal.
        let scale = (top.bits() as i64 - bottom.bits() as i64 - DIGITS - 2).max(LEAST_EXPONENT - 2);
        let (quotient, remainder) = (top << (-scale).max(0)).div_rem(&(bottom << scale.max(0)));
        let spare = (quotient.bits() as i64 - DIGITS).max(2);
        // A sticky last bit stands for the remainder.
        let digits =
            quotient.iter_u64_digits().next().unwrap_or(0) | u64::from(!remainder.is_zero());
        let odd = (digits >> spare) & 1;
        let mantissa = (digits + (1 << (spare - 1)) - 1 + odd) >> spare;
        // The mantissa's leading bit, and any carry out of it, add to the exponent field.
        let field = (scale + spare - LEAST_EXPONENT).min(0x7ff) as u64;
        let size =
            f64::from_bits(((field << (DIGITS - 1)) + mantissa).min(f64::INFINITY.to_bits()));
        if self.numerator.is_negative() {
            -size
        } else {
            size
        }
    }
}

/// Zero.
impl Default for Exact {
    fn default() -> Self {
        Self {
            numerator: BigInt::ZERO,
            denominator: 1.into(),
        }
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $numerator:expr) => {
        impl $trait for &Exact {
            type Output = Exact;

            fn $method(self, other: Self) -> Exact {
                let ($a, $b) = (self, other);
                Exact {
                    numerator: $numerator,
                    denominator: &$a.denominator * &$b.denominator,
                }
            }
        }
    };
}

operator!(Add, add, |a, b| &a.numerator * &b.denominator
    + &b.numerator * &a.denominator);
operator!(Sub, sub, |a, b| &a.numerator * &b.denominator
    - &b.numerator * &a.denominator);
operator!(Mul, mul, |a, b| &a.numerator * &b.numerator);

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            numerator: -self.numerator,
            ..self
        }
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

impl Hash for Exact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.lowest_terms().hash(state);
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = self.lowest_terms();
        // Machine integers print far sooner.
        match (i128::try_from(&numerator), u128::try_from(&denominator)) {
            (Ok(numerator), Ok(denominator)) => write!(f, "{numerator}/{denominator}"),
            _ => write!(f, "{numerator}/{denominator}"),
        }
    }
}

impl fmt::Debug for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The longest text that parses. Reading digits takes quadratic time, and the values made from a
/// few `f64` need under 3,000.
const LONGEST_TEXT: usize = 20_000;

/// A longer text is reduced as it is read, or its common factor would slow every later operation.
const SHORT_TEXT: usize = 200;

/// Why a text is not an [`Exact`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseExactError {
    /// The text has another form.
    #[error("expected a whole number or a fraction of two, such as 1607/4")]
    Malformed,
    /// The denominator is zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// The text has more than 20,000 characters.
    #[error("a fraction may have at most {LONGEST_TEXT} characters")]
    TooLong,
}

impl FromStr for Exact {
    type Err = ParseExactError;

    fn from_str(text: &str) -> Result<Self, ParseExactError> {
        if text.len() > LONGEST_TEXT {
            return Err(ParseExactError::TooLong);
        }
        let whole = |digits: &str| match digits.parse() {
            Ok(numerator) => Ok(Self {
                numerator,
                ..Self::default()
            }),
            Err(_) => Err(ParseExactError::Malformed),
        };
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        match whole(top)?.checked_div(&whole(bottom)?) {
            Some(value) if text.len() > SHORT_TEXT => Ok(value.reduced()),
            value => value.ok_or(ParseExactError::ZeroDenominator),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Exact {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Exact {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_fraction_is_held_in_lowest_terms() {
        let factor = "123456789".repeat(1000);
        let value: Exact = format!("-{factor}00/{factor}000").parse().unwrap();
        assert_eq!(
            (value.numerator, value.denominator),
            ((-1).into(), 10.into())
        );
    }
}
