//! The argument of `--radius` and `--max-error`.

use std::fmt;
use std::str::FromStr;

use kcenter1d::{Exact, ParseExactError};
use kcenter1d_table::{Column, is_unit, singular};

use super::WrongCall;
use crate::wording::{full, parse_duration, power_of_ten, printable};

/// A number, a fraction or a duration that is not negative. A number may have a unit.
#[derive(Clone, Debug)]
pub(crate) struct Limit {
    typed: String,
    form: Form,
    /// As a cell is read: a decimal is the nearest `f64`.
    rounded: Exact,
    written: Exact,
    /// The unit after a single number, and that number. `25m` is minutes only beside times.
    measure: Option<(String, Box<Limit>)>,
    /// Whether twice its value was typed, as the largest gap.
    is_gap: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Short,
    /// More digits than an `f64` keeps, so most likely a float that a program has printed.
    Long,
    Fraction,
    Duration,
    /// A number with a unit that is none of time.
    Measure,
}

impl Limit {
    /// Its value; for a duration, in seconds. A decimal is the nearest `f64` unless
    /// `exact_decimals` is set.
    pub(crate) fn value(&self, exact_decimals: bool) -> &Exact {
        if exact_decimals {
            &self.written
        } else {
            &self.rounded
        }
    }

    /// Whether it means the decimal that was typed, and not the float nearest to that.
    pub(crate) fn is_short_decimal(&self) -> bool {
        match (self.form, &self.measure) {
            (Form::Measure, Some((_, number))) => number.is_short_decimal(),
            (form, _) => matches!(form, Form::Short | Form::Duration),
        }
    }

    /// The radius that leaves no gap longer than this.
    pub(crate) fn into_gap(self) -> Self {
        let half = |value: Exact| value / Exact::from(2);
        Self {
            rounded: half(self.rounded),
            written: half(self.written),
            measure: (self.measure).map(|(unit, number)| (unit, Box::new(number.into_gap()))),
            is_gap: true,
            ..self
        }
    }

    /// "a radius of 25", or "gaps of at most 50".
    pub(crate) fn demand(&self) -> String {
        let noun = if self.is_gap {
            "gaps of at most"
        } else {
            "a radius of"
        };
        format!("{noun} {self}")
    }

    /// It as a radius.
    pub(crate) fn radius(&self) -> String {
        match (self.is_gap, self.form) {
            (false, _) => self.to_string(),
            (true, Form::Short | Form::Long) => full(self.rounded.to_f64()),
            (true, _) => format!("half of {self}"),
        }
    }

    /// What it means beside a `column`. Units are never converted, except those of time.
    pub(crate) fn beside(&self, column: &Column) -> Result<&Self, WrongCall> {
        let heading = &column.heading;
        Err(WrongCall(match (self.form, &self.measure) {
            (Form::Short | Form::Long | Form::Fraction, _) => return Ok(self),
            (Form::Duration, _) if column.scale.is_time() || is_in(column, "s") => {
                return Ok(self);
            }
            (_, _) if column.scale.is_time() => {
                format!(
                    "{self} is no duration such as 90s, 10m, 2h or 3d, and {heading} holds times"
                )
            }
            (_, Some((unit, number))) if is_in(column, unit) => return Ok(number),
            (_, Some((unit, _))) if !column.unit.is_empty() => format!(
                "{self} is in `{unit}`, but {heading} is in `{}`; units are never converted",
                printable(&column.unit)
            ),
            (form, Some((unit, _))) if form == Form::Measure || unit == "m" => format!(
                "{self} has a unit, but {heading} does not show that one; give a plain number, in the column's unit"
            ),
            _ => format!(
                "{self} is a duration, but {heading} holds no dates or times; give a plain number"
            ),
        }))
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
        let mut measure = None;
        let (form, rounded, written) = match text.parse::<Exact>() {
            Ok(value) if text.contains('/') => (Form::Fraction, value, None),
            Ok(value) => (length(), value, None),
            Err(ParseExactError::Malformed) => match text.parse::<f64>() {
                Ok(float) => (length(), Exact::new(float).ok_or(EXPECTED)?, written(text)),
                Err(_) if text.starts_with('-') => return Err(NEGATIVE.into()),
                Err(_) => {
                    measure = with_unit(text);
                    match (parse_duration(text), &measure) {
                        (Some(seconds), _) => (Form::Duration, seconds, None),
                        (None, Some((_, number))) => (Form::Measure, number.rounded.clone(), None),
                        (None, None) => return Err(EXPECTED.into()),
                    }
                }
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
            measure,
            is_gap: false,
        })
    }
}

/// Whether the cells of a `column` have this unit, or else its name ends in it, as `depth (m)` does.
fn is_in(column: &Column, unit: &str) -> bool {
    let mut words = column.heading.name.rsplit([' ', '_', '(', ')', '[', ']']);
    let own = match &*column.unit {
        "" => words.find(|word| !word.is_empty()).unwrap_or_default(),
        own => own,
    };
    singular(own) == singular(unit)
}

/// The `km` and the 25 of `25 km`.
fn with_unit(text: &str) -> Option<(String, Box<Limit>)> {
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let unit = Some(text[number.len()..].trim()).filter(|unit| is_unit(unit))?;
    number.parse::<f64>().ok()?;
    Some((unit.into(), Box::new(number.parse().ok()?)))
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

/// A limit, in text that `--radius` reads as that very value: a decimal if one does, else a fraction.
pub(crate) fn limit_in_full(limit: &Exact, exact_decimals: bool) -> String {
    let decimal = full(limit.to_f64());
    let reads_back = |read: Limit| [read.value(true), read.value(exact_decimals)].contains(&limit);
    if decimal.parse().is_ok_and(reads_back) {
        decimal
    } else {
        limit.to_string().trim_end_matches("/1").into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wording::duration;

    #[test]
    fn a_duration_is_written_as_it_is_read() {
        for (seconds, text) in [
            (0.0, "0s"),
            (900.0, "15m"),
            (184_801.0, "2d 3h 20m 1s"),
            (61.5, "1m 1.5s"),
            (0.25, "250ms"),
            (1.5e-9, "1.5ns"),
            (5e-10, "5e-10s"),
        ] {
            assert_eq!(duration(seconds), text);
            assert_eq!(
                text.parse::<Limit>().unwrap().value(false).to_f64(),
                seconds
            );
        }
        assert_eq!(duration(59.99999999), "1m");
    }

    #[test]
    fn a_limit_has_a_value_as_a_float_and_as_written() {
        for (text, rounded, written, is_short) in [
            ("0.1", 0.1, "1/10", true),
            ("12e-1", 1.2, "6/5", true),
            ("3000", 3000.0, "3000", true),
            (
                "0.10000000000000001",
                0.1,
                "10000000000000001/100000000000000000",
                false,
            ),
            ("1/4", 0.25, "1/4", false),
            ("1.5h", 5400.0, "5400", true),
            ("1w2d", 777_600.0, "777600", true),
        ] {
            let limit: Limit = text.parse().unwrap();
            assert_eq!(*limit.value(false), Exact::new(rounded).unwrap(), "{text}");
            assert_eq!(*limit.value(true), written.parse().unwrap(), "{text}");
            assert_eq!(limit.is_short_decimal(), is_short, "{text}");
        }
        for text in [
            "", "-1", "-1h", "1h-5m", "inf", "1e999", "nan s", "5m2h", "1 cubit", "1/0",
        ] {
            assert!(text.parse::<Limit>().is_err(), "{text}");
        }
    }
}
