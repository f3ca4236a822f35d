//! What is asked, as plain values that a front end can parse, store and pass on.

use std::fmt;
use std::str::FromStr;

use geom::Exact;

use crate::error::Error;

/// Of the number of centers, the radius and the points that go unserved, two are fixed and the third is to be
/// least. [`Problem::ask`](crate::Problem::ask) and [`Groups::ask`](crate::Groups::ask) answer it.
///
/// ```
/// use kcenter1d::{Problem, Question};
///
/// let towns = Problem::new(&[0, 3, 10, 14]);
/// assert_eq!(towns.ask(&Question::Solve(2))?.radius(), 2.0);
/// assert_eq!(towns.ask(&Question::cover(1.5)?)?.k(), 3);
/// assert_eq!(towns.ask(&Question::Cover("4/3".parse()?))?.k(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question<L = Exact> {
    /// The least radius for so many new centers, or the least error for so many steps.
    Solve(usize),
    /// The fewest new centers that reach this radius, or the fewest steps within this error.
    Cover(L),
    /// The most points that so many new centers serve within this radius.
    MaxCover(usize, L),
}

impl Question {
    /// A [`Cover`](Self::Cover) for a float.
    ///
    /// # Errors
    ///
    /// If `radius` is NaN or infinite.
    pub fn cover(radius: f64) -> Result<Self, Error> {
        let limit = Exact::new(radius).ok_or(Error::InvalidLimit { value: radius })?;
        Ok(Self::Cover(limit))
    }

    /// A [`MaxCover`](Self::MaxCover) for a float.
    ///
    /// # Errors
    ///
    /// If `radius` is NaN or infinite.
    pub fn max_cover(k: usize, radius: f64) -> Result<Self, Error> {
        let limit = Exact::new(radius).ok_or(Error::InvalidLimit { value: radius })?;
        Ok(Self::MaxCover(k, limit))
    }

    /// Checks that any limit is not negative, and that there will be a center, if only an `existing` one.
    pub(crate) fn validate(&self, existing: usize) -> Result<(), Error> {
        match self.limit().filter(|limit| limit.sign().is_lt()) {
            Some(limit) => Err(Error::InvalidLimit {
                value: limit.to_f64(),
            }),
            None if self.k() == Some(0) && existing == 0 => Err(Error::ZeroK),
            None => Ok(()),
        }
    }
}

impl<L> Question<L> {
    /// The number of centers, if that is fixed.
    pub fn k(&self) -> Option<usize> {
        match *self {
            Self::Solve(k) | Self::MaxCover(k, _) => Some(k),
            Self::Cover(_) => None,
        }
    }

    /// The radius, if that is fixed.
    pub fn limit(&self) -> Option<&L> {
        match self {
            Self::Solve(_) => None,
            Self::Cover(limit) | Self::MaxCover(_, limit) => Some(limit),
        }
    }

    /// Whether it asks for the most points.
    pub fn is_max_cover(&self) -> bool {
        matches!(self, Self::MaxCover(..))
    }

    /// The same question with its radius in another form, such as another unit.
    pub fn map<M>(&self, convert: impl FnOnce(&L) -> M) -> Question<M> {
        match self {
            Self::Solve(k) => Question::Solve(*k),
            Self::Cover(limit) => Question::Cover(convert(limit)),
            Self::MaxCover(k, limit) => Question::MaxCover(*k, convert(limit)),
        }
    }
}

/// How many points may go unserved: a number of them, or a share. It parses from `12` or `2.5%`.
///
/// ```
/// let allowance: kcenter1d::Allowance = "2.5%".parse()?;
/// assert_eq!(allowance.among(199), 4);
/// # Ok::<(), kcenter1d::ParseAllowanceError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Allowance {
    /// The number of points, or the digits of the percentage.
    digits: u64,
    /// For a percentage: how many of its digits follow the point.
    decimals: Option<u32>,
}

/// With so many decimals, the digits of 100% just fit 64 bits.
const MOST_DECIMALS: u32 = 17;

impl Allowance {
    /// How many of so many `points` that is, rounded down.
    pub fn among(self, points: u64) -> u64 {
        self.decimals.map_or(self.digits, |decimals| {
            (u128::from(self.digits) * u128::from(points) / 10_u128.pow(decimals + 2)) as u64
        })
    }

    /// Whether it depends on the number of points.
    pub fn is_share(self) -> bool {
        self.decimals.is_some()
    }

    /// Whether it lets no point go, however many there are.
    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// The share of so many `percent`, written as a float would be.
    fn share(percent: &str) -> Option<Self> {
        let (number, exponent) = percent.split_once(['e', 'E']).unwrap_or((percent, "0"));
        let number = number.strip_prefix('+').unwrap_or(number);
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let written = [whole, fraction].concat();
        if written.is_empty() || !written.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let significant = written.trim_end_matches('0');
        let mut digits: u64 = ["0", significant].concat().parse().ok()?;
        let exponent = i64::from(exponent.parse::<i32>().ok()?);
        let shift = match digits {
            0 => 0,
            _ => exponent + whole.len() as i64 - significant.len() as i64,
        };
        digits = digits.checked_mul(10_u64.checked_pow(shift.max(0).try_into().ok()?)?)?;
        let decimals = u32::try_from((-shift).max(0)).ok()?;
        (decimals <= MOST_DECIMALS && digits <= 10_u64.pow(decimals + 2)).then_some(Self {
            digits,
            decimals: Some(decimals),
        })
    }
}

impl From<u64> for Allowance {
    fn from(points: u64) -> Self {
        Self {
            digits: points,
            decimals: None,
        }
    }
}

/// Why a text is not an [`Allowance`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a whole number of points, or a share from 0% to 100%")]
#[non_exhaustive]
pub struct ParseAllowanceError;

impl FromStr for Allowance {
    type Err = ParseAllowanceError;

    fn from_str(text: &str) -> Result<Self, ParseAllowanceError> {
        let allowance = match text.strip_suffix('%') {
            Some(percent) => Self::share(percent.trim_end()),
            None => text.parse::<u64>().ok().map(Self::from),
        };
        allowance.ok_or(ParseAllowanceError)
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.decimals {
            None => write!(f, "{}", self.digits),
            Some(0) => write!(f, "{}%", self.digits),
            Some(decimals) => {
                let (unit, width) = (10_u64.pow(decimals), decimals as usize);
                write!(f, "{}.{:0width$}%", self.digits / unit, self.digits % unit)
            }
        }
    }
}
