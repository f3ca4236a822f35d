//! What one cell of a sheet holds, as text and a type.

use std::fmt::{self, Write};

use calamine::{Data, ExcelDateTime};

use crate::cell::is_missing;
use crate::scale::{Decimal, FINEST, clock};
use crate::wording::full;

/// The text for an error that has no usual one, and for a formula without a value.
pub(super) const NO_VALUE: &str = "#N/A";

/// The texts of 0 as a number, as elapsed time and as a date.
pub(super) const ZEROS: [&str; 3] = ["0", "0 s", "00:00:00"];

/// What a cell's text does not show.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Type {
    /// Nothing. Dates are of this type, as ISO 8601 leaves no doubt.
    #[default]
    Text,
    /// Its point is the decimal mark, whatever that of other cells is.
    Number,
    /// A formula without a stored value.
    Unworked,
    /// It is merged with a cell above it or to its left.
    Covered,
    /// A date before 1900 or after 9999. Programs do not agree on which day such a number means.
    OffCalendar,
}

/// Adds the text of a cell. An empty one is a formula.
pub(super) fn write(out: &mut String, data: &Data) -> Result<Type, fmt::Error> {
    match data {
        Data::Empty => return Ok(Type::Unworked),
        Data::DateTime(time) => return write_time(out, time),
        Data::Int(whole) => write!(out, "{whole}")?,
        Data::Float(number) => *out += &full(*number),
        Data::Bool(is_true) => *out += if *is_true { "TRUE" } else { "FALSE" },
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            *out += &text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Data::Error(error) if is_missing(&error.to_string()) => write!(out, "{error}")?,
        Data::Error(_) => *out += NO_VALUE,
    }
    let is_number = matches!(data, Data::Int(_) | Data::Float(_));
    Ok(if is_number { Type::Number } else { Type::Text })
}

/// To the millisecond, which is as fine as a spreadsheet shows a time, or holds one of today.
fn write_time(out: &mut String, time: &ExcelDateTime) -> Result<Type, fmt::Error> {
    /// The days from 1900 to 10000.
    const END: f64 = 2_958_466.0;
    let days = time.as_f64();
    let seconds = (days * 86_400_000.0).round() / 1000.0;
    if time.is_duration() {
        return write!(out, "{seconds} s").map(|()| Type::Number);
    } else if !(0.0..END).contains(&days) {
        return write!(out, "{days}").map(|()| Type::OffCalendar);
    } else if days < 1.0 {
        *out += &time_of_day(seconds);
        return Ok(Type::Text);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    write!(out, "{year:04}-{month:02}-{day:02}")?;
    let seconds = f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + f64::from(second);
    if let seconds @ 0.001.. = seconds + f64::from(milli) / 1000.0 {
        write!(out, " {}", time_of_day(seconds))?;
    }
    Ok(Type::Text)
}

/// Elapsed time as hours that run on. A spreadsheet makes it of `25:30`, even among times of day.
pub(crate) fn as_clock(cell: &str, kind: Type) -> Option<String> {
    let seconds = cell.strip_suffix(" s")?.parse().ok()?;
    (kind == Type::Number && (0.0..1e9).contains(&seconds)).then(|| time_of_day(seconds))
}

pub(super) fn time_of_day(seconds: f64) -> String {
    clock(Decimal::new((seconds * 1e9).round() as i128, FINEST).trimmed())
}
