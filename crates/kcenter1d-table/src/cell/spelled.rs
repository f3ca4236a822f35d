//! The ways to read a date: the usual spellings, the standard forms, or the user's own format.

use anyhow::{Result, ensure};
use jiff::civil::{Date, Time, date};
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::fmt::{rfc2822, temporal::Pieces};
use jiff::tz::{Offset, TimeZone};

use super::moment::{Impossible, Moment};
use super::scanner::ZONES;
use crate::options::{DateOrder, Options};
use crate::scale::{DAY, day_of};
use crate::wording::printable;

/// How a column's dates are written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Grammar {
    #[default]
    Usual,
    /// The usual spellings, where a year of two digits comes first.
    YearFirst,
    Format(String),
}

impl Grammar {
    /// The one that the user asks for, with or without any format.
    pub(crate) fn new(options: &Options, with_format: bool) -> Self {
        match (&options.date_format, options.date_order) {
            (Some(format), _) if with_format => Self::Format(format.trim().into()),
            (_, Some(DateOrder::Ymd)) => Self::YearFirst,
            _ => Self::Usual,
        }
    }

    /// Reads a trimmed cell, if it has the form of a date or a time.
    #[inline]
    pub(crate) fn read(&self, cell: &[u8]) -> Option<Result<Moment, Impossible>> {
        if let Self::Format(format) = self {
            return formatted(format, cell);
        }
        if let Some((moment, [])) = Moment::iso(cell) {
            return Some(Ok(moment));
        }
        Moment::scan(cell, *self == Self::YearFirst).or_else(|| standard(cell).map(Ok))
    }

    /// What the user should know of a format with a month and no year.
    pub(crate) fn note(&self) -> Option<&'static str> {
        let Self::Format(format) = self else {
            return None;
        };
        let time = example(format).ok()?;
        let is_dated = time.month().or(time.day()).is_some() || time.day_of_year().is_some();
        (is_dated && time.year().is_none()).then_some("--date-format has no year, so 1970 is taken")
    }
}

fn moment(date: Option<Date>, time: Option<Time>, offset: Option<Offset>) -> Moment {
    let clock = time.unwrap_or_default().duration_since(Time::midnight());
    let ahead = offset.map_or(0, Offset::seconds);
    Moment {
        seconds: date.map_or(0, day_of) * DAY + clock.as_secs() - i64::from(ahead),
        nanoseconds: clock.subsec_nanos() as u32,
        is_dated: date.is_some(),
        is_timed: time.is_some(),
        is_zoned: offset.is_some(),
        ..Moment::default()
    }
}

/// RFC 9557, which has a zone in brackets, and RFC 2822, which is that of email.
fn standard(cell: &[u8]) -> Option<Moment> {
    memchr::memchr(b':', cell)?;
    if let Ok(pieces) = Pieces::parse(cell) {
        // A zone's name alone would need its rules.
        let offset = pieces.to_numeric_offset()?;
        return Some(moment(Some(pieces.date()), pieces.time(), Some(offset)));
    }
    let zoned = rfc2822::DateTimeParser::new()
        .parse_zoned_datetime(cell)
        .ok()?;
    // That standard takes any name that it does not know for UTC.
    let zone = cell.split(|&byte| byte == b'(').next()?.trim_ascii_end();
    let zone = zone.rsplit(u8::is_ascii_whitespace).next()?;
    let is_known = zone.ends_with(b"0000")
        || ["ut", "gmt", "z"]
            .iter()
            .any(|name| zone.eq_ignore_ascii_case(name.as_bytes()));
    (is_known || zoned.offset() != Offset::UTC)
        .then(|| moment(Some(zoned.date()), Some(zoned.time()), Some(zoned.offset())))
}

/// The parts that a format leaves out are the first that they can be.
fn formatted(format: &str, cell: &[u8]) -> Option<Result<Moment, Impossible>> {
    let mut time = parse(format, cell)?;
    if let Some(stamp) = time.timestamp() {
        let utc = Offset::UTC.to_datetime(stamp);
        return Some(Ok(moment(
            Some(utc.date()),
            Some(utc.time()),
            Some(Offset::UTC),
        )));
    }
    let has_week = (time.iso_week().or(time.monday_based_week())).or(time.sunday_based_week());
    let is_dated = time.year().or(time.day_of_year()).is_some()
        || time.month().or(time.day()).or(has_week).is_some();
    if time.year().is_none() {
        // It cannot be checked against a year that is made up.
        time.set_weekday(time.weekday().filter(|_| has_week.is_some()));
        time.set_year(Some(1970)).ok()?;
    }
    if has_week.is_some() {
        let first = time.sunday_based_week().map_or(0, |_| 6);
        let first = jiff::civil::Weekday::from_monday_zero_offset(first).ok();
        time.set_weekday(time.weekday().or(first));
    } else if time.day_of_year().is_none() {
        time.set_month(time.month().or(Some(1))).ok()?;
        time.set_day(time.day().or(Some(1))).ok()?;
    }
    let is_timed = time.hour().or(time.minute()).or(time.second()).is_some();
    if is_timed {
        time.set_hour(time.hour().or(Some(0))).ok()?;
        time.set_minute(time.minute().or(Some(0))).ok()?;
    }
    let date = is_dated.then(|| time.to_date()).transpose();
    let clock = is_timed.then(|| time.to_time()).transpose();
    Some(match (date, clock) {
        (Ok(date), Ok(clock)) if is_dated || time.offset().is_none() => Ok(Moment {
            has_short_year: format.contains("%y") || format.contains("%D"),
            ..moment(date, clock, time.offset())
        }),
        _ => Err(Impossible::NoSuch),
    })
}

/// As `jiff` does, and with the names of zones that the usual spellings know.
fn parse(format: &str, cell: &[u8]) -> Option<BrokenDownTime> {
    if !format.contains("%Z") {
        return strtime::parse(format, cell).ok();
    }
    cell.split(|byte| !byte.is_ascii_alphabetic())
        .find_map(|word| {
            let (_, hours) =
                (ZONES.iter()).find(|(name, _)| word.eq_ignore_ascii_case(name.as_bytes()))?;
            let format = format.replace("%Z", str::from_utf8(word).ok()?);
            let mut time = strtime::parse(format, cell).ok()?;
            time.set_offset(time.offset().or(Offset::from_hours(*hours as i8).ok()));
            Some(time)
        })
}

/// What a format reads back of a time that it wrote.
fn example(format: &str) -> Result<BrokenDownTime, jiff::Error> {
    let time = date(2001, 11, 23)
        .at(14, 35, 46, 0)
        .to_zoned_datetime(TimeZone::UTC)?;
    let format = format.replace("%Z", "UTC");
    strtime::parse(&format, strtime::format(&format, &time)?)
}

/// Refuses a format that cannot read a date or a time.
pub fn check_format(format: &str) -> Result<()> {
    let time = example(format)?;
    let has_part = time
        .year()
        .or(time.day_of_year())
        .or(time.iso_week_year())
        .is_some()
        || (time
            .month()
            .or(time.day())
            .or(time.hour())
            .or(time.minute()))
        .or(time.second())
        .is_some()
        || time.timestamp().is_some();
    ensure!(
        has_part,
        "`{}` has no part of a date, such as %Y, %m, %d or %H",
        printable(format)
    );
    Ok(())
}
