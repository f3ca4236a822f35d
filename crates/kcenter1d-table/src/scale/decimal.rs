//! Decimal numbers, exactly.

use std::fmt;

use geom::{Exact, Number};

/// `digits` times ten to the minus `decimals`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimal {
    /// All of its digits, with its sign.
    pub digits: i128,
    /// How many of those stand after the point.
    pub decimals: u32,
}

impl Decimal {
    /// More decimals than any `f64` needs to be told from its neighbours.
    const MOST_DECIMALS: u32 = 400;

    /// With so many of its `digits` after the point.
    pub fn new(digits: i128, decimals: u32) -> Self {
        Self { digits, decimals }
    }

    /// Reads text that is a float to Rust, such as `-1.50` or `2e-3`, with no more decimals than it
    /// needs. `None` if there are too many digits.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let end = text.iter().position(|byte| matches!(byte, b'e' | b'E'));
        let (number, exponent) = text.split_at(end.unwrap_or(text.len()));
        // Zeros only count once another digit follows them.
        let (mut digits, mut zeros) = (0_u128, 0);
        for byte in number.iter().filter(|byte| byte.is_ascii_digit()) {
            zeros += 1;
            if *byte != b'0' {
                let power = 10_u128.checked_pow(if digits == 0 { 0 } else { zeros })?;
                let shifted = digits.checked_mul(power)?;
                (digits, zeros) = (shifted.checked_add((byte - b'0').into())?, 0);
            }
        }
        if digits == 0 {
            // Infinity and NaN have no digit at all.
            return (zeros > 0).then_some(Self::new(0, 0));
        }
        let digits = i128::try_from(digits).ok()? * if number[0] == b'-' { -1 } else { 1 };
        let exponent: i32 = match exponent {
            [_, exponent @ ..] => str::from_utf8(exponent).ok()?.parse().ok()?,
            [] => 0,
        };
        let point = number.iter().rev().position(|&byte| byte == b'.');
        let places = point.unwrap_or(0);
        let power = i64::from(exponent) + i64::from(zeros) - places as i64;
        let size = (u32::try_from(power.abs()).ok()).filter(|&size| size <= Self::MOST_DECIMALS)?;
        Some(match power {
            ..0 => Self::new(digits, size),
            _ => Self::new(Self::new(digits, 0).ticks(size)?, 0),
        })
    }

    /// The digits that it has with `decimals` decimals, which must be no fewer than its own.
    #[inline]
    pub fn ticks(self, decimals: u32) -> Option<i128> {
        match decimals - self.decimals {
            more if more == 0 || self.digits == 0 => Some(self.digits),
            more => self.digits.checked_mul(10_i128.checked_pow(more)?),
        }
    }

    /// Without zeros at the end of its decimals.
    pub fn trimmed(mut self) -> Self {
        while self.decimals > 0 && self.digits % 10 == 0 {
            self = Self::new(self.digits / 10, self.decimals - 1);
        }
        self
    }

    /// Its value.
    pub fn exact(self) -> Exact {
        let zeros = "0".repeat(self.decimals as usize);
        let fraction = format!("{}/1{zeros}", self.digits);
        fraction.parse().expect("this is a short fraction")
    }

    /// The whole number at or below it, and the rest as text such as `.50`.
    pub fn split(self) -> (i128, String) {
        let (one, width) = (10_i128.pow(self.decimals), self.decimals as usize);
        let fraction = match width {
            0 => String::new(),
            _ => format!(".{:0width$}", self.digits.rem_euclid(one)),
        };
        (self.digits.div_euclid(one), fraction)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (decimals, width) = (self.decimals as usize, self.decimals as usize + 1);
        let digits = format!("{:0width$}", self.digits.unsigned_abs());
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        let sign = if self.digits < 0 { "-" } else { "" };
        let point = if decimals > 0 { "." } else { "" };
        write!(f, "{sign}{whole}{point}{fraction}")
    }
}

/// A whole number as a [`Number`], if it is within 64 bits.
#[inline]
pub fn whole_number(value: i128) -> Option<Number> {
    match i64::try_from(value) {
        Ok(value) => Some(value.into()),
        Err(_) => u64::try_from(value).ok().map(Number::from),
    }
}

/// The value of a number that is whole.
#[inline]
pub fn whole_value(number: Number) -> i128 {
    let (rounded, residue) = number.to_parts();
    // Most fit in 64 bits, which convert far faster.
    let whole = match rounded as i64 {
        i64::MAX => rounded as i128,
        narrow => narrow.into(),
    };
    whole + i128::from(residue)
}
