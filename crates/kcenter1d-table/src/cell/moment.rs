//! A date, a time of day, or both, as one cell gives it.

use crate::options::DateOrder;

/// What a date shows of its column's order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Order {
    /// It reads the same either way.
    #[default]
    Any,
    /// It is a date only in this order.
    Shows(DateOrder),
    /// It was read with the month first, and is otherwise this many days later.
    Unsure(i16),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moment {
    /// Since 1970 in UTC, or since midnight if it has no date. With no zone, it counts as UTC.
    pub(crate) seconds: i64,
    pub(crate) nanoseconds: u32,
    pub(crate) is_dated: bool,
    pub(crate) is_timed: bool,
    pub(crate) is_zoned: bool,
    pub(crate) has_short_year: bool,
    pub(crate) order: Order,
    /// If it is a date with the year first too, how many days later that is.
    pub(crate) year_first: Option<i32>,
}

/// Why a cell that has the form of a date or a time is not taken for one.
#[derive(Debug, PartialEq)]
pub(crate) enum Impossible {
    NoSuch,
    BeforeChrist,
}

impl Impossible {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::NoSuch => "is an impossible date or time, or is finer than a nanosecond",
            Self::BeforeChrist => "is before the year 1; give such times as numbers",
        }
    }
}
