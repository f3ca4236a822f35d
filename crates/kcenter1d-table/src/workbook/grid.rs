//! The cells of a sheet, written as text.

use std::io::Write;
use std::ops::Range;

use anyhow::{Result, ensure};
use calamine::{Data, ExcelDateTime};
use jiff::SignedDuration;

use crate::cell::is_missing;
use crate::csv::push_float;
use crate::heading::letters;
use crate::text::{CELL_BREAK, NUMBER_CELL};

/// The most bytes that a sheet may come to. One text can stand in any number of cells.
const MOST_TEXT: usize = 1 << 29;

/// The rows and the columns of the largest sheet that a spreadsheet has.
const EDGES: Address = (1 << 20, 1 << 14);

const TOO_LARGE: &str = "it is too large; save it as CSV";

/// Keeps a row from passing for empty where it has only formulas without values.
const NO_VALUE: &str = "#N/A";

/// A row and a column, from 0.
pub(super) type Address = (u32, u32);

#[derive(Default)]
pub(super) struct Grid {
    bytes: Vec<u8>,
    /// The bytes of each cell, or `None` for a formula without a value.
    cells: Vec<(Address, Option<Range<u32>>)>,
}

impl Grid {
    pub(super) fn add(&mut self, address: Address, cell: &Data) -> Result<()> {
        ensure!(
            address.0 < EDGES.0 && address.1 < EDGES.1,
            "the cell {}{} is off the edge of any sheet",
            letters(address.1 as usize),
            u64::from(address.0) + 1
        );
        let out = &mut self.bytes;
        let length = if let Data::String(text) = cell {
            text.len()
        } else {
            0
        };
        reserve(out, 2 * length + 400)?;
        ensure!(self.cells.try_reserve(1).is_ok(), TOO_LARGE);
        let start = out.len() as u32;
        match cell {
            Data::Empty => {}
            Data::Int(whole) => write!(out, "{}{whole}", char::from(NUMBER_CELL))?,
            Data::Float(number) => {
                out.push(NUMBER_CELL);
                push_float(out, *number);
            }
            Data::Bool(is_true) => write!(out, "{}", if *is_true { "TRUE" } else { "FALSE" })?,
            Data::DateTime(time) => push_time(out, time)?,
            Data::DurationIso(text) => match text.parse::<SignedDuration>() {
                Ok(time) => push_clock(out, time.as_secs_f64(), false)?,
                Err(_) => push_text(out, text),
            },
            Data::String(text) | Data::DateTimeIso(text) => push_text(out, text),
            Data::Error(error) => {
                let text = error.to_string();
                push_text(out, if is_missing(&text) { &text } else { NO_VALUE });
            }
        }
        let bytes = start..out.len() as u32;
        self.cells
            .push((address, (*cell != Data::Empty).then_some(bytes)));
        Ok(())
    }

    pub(super) fn into_text(mut self) -> Result<Vec<u8>> {
        if !self.cells.is_sorted_by_key(|cell| cell.0) {
            self.cells.sort_unstable_by_key(|cell| cell.0);
        }
        let (mut text, mut line) = (Vec::new(), 0);
        for cells in self.cells.chunk_by(|a, b| a.0.0 == b.0.0) {
            let is_blank = (cells.iter()).all(|cell| cell.1.as_ref().is_none_or(Range::is_empty));
            let (row, mut at, mut is_filled) = (cells[0].0.0, 0, false);
            reserve(&mut text, (row - line) as usize + 1)?;
            text.resize(text.len() + (row - line) as usize, b'\n');
            for &((_, column), ref bytes) in cells {
                let bytes = match bytes {
                    Some(bytes) => &self.bytes[bytes.start as usize..bytes.end as usize],
                    None if is_blank => NO_VALUE.as_bytes(),
                    None => &[],
                };
                is_filled &= column == at;
                ensure!(
                    !is_filled || bytes.is_empty(),
                    "the cell {}{} is there twice",
                    letters(column as usize),
                    row + 1
                );
                reserve(&mut text, (column - at) as usize + bytes.len() + 1)?;
                text.resize(text.len() + (column - at) as usize, b'\t');
                text.extend_from_slice(bytes);
                (at, is_filled) = (column, is_filled || !bytes.is_empty());
            }
            text.push(b'\n');
            line = row + 1;
        }
        Ok(text)
    }
}

fn reserve(bytes: &mut Vec<u8>, more: usize) -> Result<()> {
    ensure!(
        bytes.len() + more <= MOST_TEXT && bytes.try_reserve(more).is_ok(),
        TOO_LARGE
    );
    Ok(())
}

fn push_text(out: &mut Vec<u8>, text: &str) {
    let quote = text.contains(['\t', '"']).then_some(b'"');
    out.extend(quote);
    for byte in text.replace("\r\n", "\n").bytes() {
        match byte {
            b'\n' | b'\r' => out.push(CELL_BREAK),
            b'"' => out.extend(b"\"\""),
            NUMBER_CELL => out.push(b' '),
            _ => out.push(byte),
        }
    }
    out.extend(quote);
}

/// To the millisecond, which is as fine as a spreadsheet shows a time, or holds one of today.
fn push_time(out: &mut Vec<u8>, time: &ExcelDateTime) -> Result<()> {
    /// The days from 1900 to 10000.
    const END: f64 = 2_958_466.0;
    let days = time.as_f64();
    if time.is_duration() || (0.0..1.0).contains(&days) {
        return push_clock(
            out,
            (days * 86_400_000.0).round() / 1000.0,
            time.is_duration(),
        );
    }
    if !(0.0..END).contains(&days) {
        // Programs do not agree on what such a number means.
        return Ok(write!(out, "day {days} of the calendar")?);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    write!(out, "{year:04}-{month:02}-{day:02}")?;
    if (hour, minute, second, milli) != (0, 0, 0, 0) {
        write!(out, " {hour:02}:{minute:02}:{second:02}")?;
        push_fraction(out, u64::from(milli) * 1_000_000)?;
    }
    Ok(())
}

/// A time of day, or seconds with their unit for time that has elapsed.
fn push_clock(out: &mut Vec<u8>, seconds: f64, is_elapsed: bool) -> Result<()> {
    if is_elapsed || !(0.0..=86_400.0).contains(&seconds) {
        // With an exponent, its point cannot stand between thousands.
        let exponent = if seconds.fract() == 0.0 { "" } else { "e0" };
        return Ok(write!(out, "{seconds}{exponent} s")?);
    }
    let nanoseconds = (seconds * 1e9).round() as u64;
    let whole = nanoseconds / 1_000_000_000;
    write!(
        out,
        "{:02}:{:02}:{:02}",
        whole / 3600,
        whole / 60 % 60,
        whole % 60
    )?;
    push_fraction(out, nanoseconds % 1_000_000_000)
}

fn push_fraction(out: &mut Vec<u8>, nanoseconds: u64) -> Result<()> {
    let fraction = format!(".{nanoseconds:09}");
    Ok(out.write_all(fraction.trim_end_matches(['0', '.']).as_bytes())?)
}
