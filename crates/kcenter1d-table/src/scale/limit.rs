//! The argument of `--radius` and `--max-error`.

use std::fmt;
use std::str::FromStr;

use geom::{Exact, ParseExactError};

use super::decimal::power_of_ten;
use super::duration;

/// A number, a fraction or a duration that is not negative.
#[derive(Clone, Debug)]
pub struct Limit {
    typed: String,
    form: Form,
    /// As a cell is read: a decimal is the nearest `f64`.
    rounded: Exact,
    written: Exact,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Short,
    /// More digits than an `f64` keeps, so most likely a float that a program has printed.
    Long,
    Fraction,
    Duration,
}

impl Limit {
    /// Its value; for a duration, in seconds. A decimal is the nearest `f64` unless
    /// `exact_decimals` is set.
    pub fn value(&self, exact_decimals: bool) -> &Exact {
        if exact_decimals {
            &self.written
        } else {
            &self.rounded
        }
    }

    /// Whether it means the decimal that was typed, and not the float nearest to that.
    pub fn is_short_decimal(&self) -> bool {
        matches!(self.form, Form::Short | Form::Duration)
    }

    /// Whether it was given with units of time.
    pub fn is_duration(&self) -> bool {
        self.form == Form::Duration
    }
}

impl FromStr for Limit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected a finite number such as 401.75, a fraction such as \
                                1607/4, or a duration such as 90s, 10m, 2h or 3d";
        const NEGATIVE: &str = "it must not be negative";
        let length = || match significant(text) {
            Some((digits, _)) if digits.len() <= f64::DIGITS as usize => Form::Short,
            _ => Form::Long,
        };
        let (form, rounded, written) = match text.parse::<Exact>() {
            Ok(value) if text.contains('/') => (Form::Fraction, value, None),
            Ok(value) => (length(), value, None),
            Err(ParseExactError::Malformed) => match text.parse::<f64>() {
                Ok(float) => (length(), Exact::new(float).ok_or(EXPECTED)?, written(text)),
                Err(_) if text.starts_with('-') => return Err(NEGATIVE.into()),
                Err(_) => (Form::Duration, duration::parse(text).ok_or(EXPECTED)?, None),
            },
            Err(error) => return Err(error.to_string()),
        };
        if rounded.sign().is_lt() {
            return Err(NEGATIVE.into());
        }
        if rounded.to_f64().is_infinite() {
            return Err("it is too large for f64".into());
        }
        Ok(Self {
            typed: text.into(),
            form,
            written: written.unwrap_or_else(|| rounded.clone()),
            rounded,
        })
    }
}

/// The value of a float's text, unless it is negative or has thousands of digits.
fn written(text: &str) -> Option<Exact> {
    let (digits, exponent) = significant(text).filter(|(_, exponent)| exponent > &-2000)?;
    let digits: Exact = digits.parse().ok().filter(|_| !digits.starts_with('-'))?;
    let power = power_of_ten(exponent.unsigned_abs());
    match exponent {
        0.. => Some(&digits * &power),
        _ => digits.checked_div(&power),
    }
}

/// The sign and the significant digits of a float's text, and the power of ten that they count.
fn significant(text: &str) -> Option<(String, i32)> {
    let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let sign = if number.starts_with('-') { "-" } else { "" };
    let number = number.trim_start_matches(['-', '+']);
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let all = [whole, fraction].concat();
    let kept = all.trim_end_matches('0');
    if kept.is_empty() {
        return Some(("0".into(), 0));
    }
    let shift = i32::try_from(kept.len()).ok()? - i32::try_from(whole.len()).ok()?;
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(shift)?;
    Some((format!("{sign}{}", kept.trim_start_matches('0')), exponent))
}

/// As it was typed.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typed)
    }
}
