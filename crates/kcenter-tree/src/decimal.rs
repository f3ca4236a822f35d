//! Lengths and weights, as they were written.

use std::fmt;
use std::num::IntErrorKind;
use std::str::FromStr;

use geom::Exact;

/// They leave a byte of 128 bits for the places, and room to add a few distances.
pub(crate) const MOST_DIGITS: usize = 36;
pub(crate) const TOO_LARGE: i128 = 10_i128.pow(MOST_DIGITS as u32);
/// A radius over a weight then stays far within the range of `f64`.
const MOST_PLACES: i64 = 100;

/// A bound, with room to spare, on the relative error of the crate's floats. None has been through more than
/// 120 roundings, of 2⁻⁵³ each.
pub(crate) const ROUNDING: f64 = 1.0 / (1_u64 << 44) as f64;

/// With at most three roundings, and without the call that a cast would make.
pub(crate) fn to_f64(whole: i128) -> f64 {
    if let Ok(short) = i64::try_from(whole) {
        return short as f64;
    }
    let size = whole.unsigned_abs();
    let size = (size >> 64) as u64 as f64 * (1_u128 << 64) as f64 + size as u64 as f64;
    if whole < 0 { -size } else { size }
}

pub(crate) fn power_of_ten(exponent: u32) -> Exact {
    (10_i128.checked_pow(exponent))
        .map_or_else(|| power_of_ten(exponent - 1) * Exact::from(10), Exact::from)
}

/// A decimal that is not negative, of up to 36 digits after any leading zeros, and up to 100 places.
///
/// ```
/// use kcenter_tree::Decimal;
///
/// assert_eq!("2.50e-1".parse(), Decimal::try_from(0.25));
/// assert_eq!("1e2".parse(), Ok(Decimal::from(100)));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
// The digits, and in the lowest byte the places, which are as few as can be.
pub struct Decimal(u128);

/// Why a text or a float is not a [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecimalError {
    /// It has another form than `12`, `0.5` or `1.5e-3`.
    #[error("is not a number")]
    Malformed,
    /// It is below zero.
    #[error("is negative")]
    Negative,
    /// It is beyond the limits of the type.
    #[error("has more than {MOST_DIGITS} digits, or more than {MOST_PLACES} decimal places")]
    TooManyDigits,
}

impl Decimal {
    pub(crate) fn digits(self) -> i128 {
        (self.0 >> 8) as i128
    }

    pub(crate) fn places(self) -> u32 {
        (self.0 as u8).into()
    }

    /// Its digits if it is written with so many `places`, or its own if those are more. They may saturate.
    pub(crate) fn in_ticks(self, places: u32) -> i128 {
        shifted(self.digits(), places.saturating_sub(self.places()))
    }

    /// One over it, with at most 104 roundings. Infinite for zero.
    pub(crate) fn inverse(self) -> f64 {
        (0..self.places()).fold(1.0, |power, _| power * 10.0) / to_f64(self.digits())
    }
}

impl FromStr for Decimal {
    type Err = DecimalError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let (is_negative, rest) = match text.as_bytes() {
            [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
            rest => (false, rest),
        };
        let mut short = 0;
        let (whole, rest) = take_digits(rest, &mut short);
        let (fraction, rest) = match rest {
            [b'.', rest @ ..] => take_digits(rest, &mut short),
            _ => (&[][..], rest),
        };
        let exponent = match rest {
            [] => 0,
            [b'e' | b'E', rest @ ..] => exponent(&text[text.len() - rest.len()..])?,
            _ => return Err(DecimalError::Malformed),
        };
        // Zeros at the end are no digits.
        let (digits, zeros) = match whole.len() + fraction.len() {
            0 => return Err(DecimalError::Malformed),
            1..20 => without_zeros(short),
            _ => long_without_zeros(whole.iter().chain(fraction)),
        };
        let (digits, places) = match fraction.len() as i64 - zeros - i64::from(exponent) {
            places @ 0.. => (digits, places),
            places => (shifted(digits, (-places).min(MOST_PLACES) as u32), 0),
        };
        match (digits, places) {
            (0, _) => Ok(Self(0)),
            _ if is_negative => Err(DecimalError::Negative),
            (..TOO_LARGE, ..=MOST_PLACES) => Ok(Self((digits as u128) << 8 | places as u128)),
            _ => Err(DecimalError::TooManyDigits),
        }
    }
}

/// Cuts a `text` after its first digits, and appends those to a `number`, which holds 19.
#[inline]
fn take_digits<'a>(text: &'a [u8], number: &mut u64) -> (&'a [u8], &'a [u8]) {
    let mut count = 0;
    while let Some(digit @ ..10) = text.get(count).map(|&byte| u64::from(byte ^ b'0')) {
        (*number, count) = (number.wrapping_mul(10).wrapping_add(digit), count + 1);
    }
    text.split_at(count)
}

/// One that does not fit is as wrong as the largest.
fn exponent(text: &str) -> Result<i32, DecimalError> {
    match text.parse::<i32>().map_err(|error| *error.kind()) {
        Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => Ok(i32::MAX),
        exponent => exponent.map_err(|_| DecimalError::Malformed),
    }
}

/// A `number` without the zeros at its end, and how many they are.
#[inline]
fn without_zeros(mut number: u64) -> (i128, i64) {
    let mut zeros = 0;
    while number.is_multiple_of(10) && number > 0 {
        (number, zeros) = (number / 10, zeros + 1);
    }
    (number.into(), zeros)
}

/// The same from any `digits`. A number that is too large stays so, without overflow.
fn long_without_zeros<'a>(digits: impl Iterator<Item = &'a u8>) -> (i128, i64) {
    let (mut all, mut number, mut zeros) = (0, 0, 0);
    for &digit in digits {
        all = 10 * TOO_LARGE.min(all) + i128::from(digit - b'0');
        (number, zeros) = if digit == b'0' {
            (number, zeros + 1)
        } else {
            (all, 0)
        };
    }
    (number, zeros)
}

/// Some `digits` with so many `zeros` after them. They may saturate.
fn shifted(digits: i128, zeros: u32) -> i128 {
    (0..zeros).fold(digits, |digits, _| 10 * digits.min(TOO_LARGE))
}

impl From<u64> for Decimal {
    fn from(whole: u64) -> Self {
        Self(u128::from(whole) << 8)
    }
}

/// The decimal that the float prints as, so 0.1 is one tenth.
impl TryFrom<f64> for Decimal {
    type Error = DecimalError;

    fn try_from(value: f64) -> Result<Self, DecimalError> {
        format!("{value:e}").parse()
    }
}

impl From<Decimal> for Exact {
    fn from(value: Decimal) -> Self {
        Self::from(value.digits()) / power_of_ten(value.places())
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places() as usize;
        let mut text = format!("{:01$}", self.digits(), places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        f.pad(&text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
