//! A column of numbers, gathered cell by cell.
//!
//! `1,234` cannot be read alone. Such cells wait until the column, or else the rest of the file,
//! has shown its decimal mark.

use anyhow::{Result, anyhow, bail};
use kcenter1d::Number;

use super::cell::{self, Cell, Clue, Mark};
use super::header::Heading;
use super::text::{decode, printable, trim};

/// The numbers of one column of a table.
#[derive(Debug)]
pub(crate) struct Column {
    pub(crate) heading: Heading,
    /// Each number as the nearest `f64`.
    pub(crate) values: Vec<f64>,
    /// What that rounding left over, up to the last whole number that it changed.
    residues: Vec<i16>,
}

impl Column {
    /// Whether `values` are exact.
    pub(crate) fn fits_f64(&self) -> bool {
        self.residues.is_empty()
    }

    pub(crate) fn get(&self, index: usize) -> Number {
        let (rounded, residue) = (self.values[index], self.residues.get(index));
        let exact = residue.and_then(|&residue| Number::from_parts(rounded, residue));
        exact.unwrap_or_else(|| rounded.into())
    }

    pub(crate) fn numbers(&self) -> Vec<Number> {
        (0..self.values.len())
            .map(|index| self.get(index))
            .collect()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.values.truncate(length);
        self.residues.truncate(length);
    }
}

/// A column while it is read.
pub(super) struct Gathering {
    pub(super) column: Column,
    /// The decimal mark, and the line that showed it unless the user stated it.
    decimal: Option<(Mark, Option<u64>)>,
    /// The cells like `1.234` and `1,234` that came before the mark was known.
    waiting: [Waiting; 2],
    /// The line of the first whole number that had to be rounded.
    rounded: Option<u64>,
}

#[derive(Default)]
struct Waiting {
    indices: Vec<usize>,
    /// The line and the text of the first.
    first: Option<(u64, String)>,
}

impl Gathering {
    pub(super) fn new(heading: Heading, stated: Option<Mark>) -> Self {
        Self {
            column: Column {
                heading,
                values: Vec::new(),
                residues: Vec::new(),
            },
            decimal: stated.map(|mark| (mark, None)),
            waiting: Default::default(),
            rounded: None,
        }
    }

    /// Adds a cell, if it is a number. Otherwise returns what it is.
    #[inline]
    pub(super) fn push(&mut self, bytes: &[u8], line: u64) -> Result<Option<Cell>> {
        if let Some((Mark::Point, _)) = self.decimal
            && let Some(value) = cell::plain(bytes)
        {
            self.column.values.push(value);
            return Ok(None);
        }
        let (number, clue) = match Cell::read(bytes) {
            Cell::Number(number, clue) => (number, clue),
            Cell::Rounded(value, clue) => {
                self.rounded.get_or_insert(line);
                (value.into(), clue)
            }
            other => return Ok(Some(other)),
        };
        let (mut value, residue) = number.to_parts();
        let index = self.column.values.len();
        match (clue, self.decimal) {
            (Clue::Shows(mark), None) => self.decimal = Some((mark, Some(line))),
            (Clue::Shows(mark), Some((known, since))) if mark != known => {
                let source = since.map_or("--decimal asks for".into(), |line| {
                    format!("line {line} has")
                });
                let problem = format!("does not fit the decimal {} that {source}", known.name());
                return Err(self.error(bytes, line, &problem));
            }
            (Clue::Unsure(mark), None) => {
                let waiting = &mut self.waiting[mark as usize];
                waiting
                    .first
                    .get_or_insert_with(|| (line, decode(bytes).into_owned()));
                waiting.indices.push(index);
            }
            (Clue::Unsure(mark), Some((known, _))) if mark != known => value = thousands(value),
            _ => {}
        }
        self.column.values.push(value);
        if residue != 0 {
            self.column.residues.resize(index, 0);
            self.column.residues.push(residue);
        }
        Ok(None)
    }

    /// Forgets the numbers from `length` on.
    pub(super) fn truncate(&mut self, length: usize) {
        self.column.truncate(length);
        for waiting in &mut self.waiting {
            waiting.indices.pop_if(|index| *index >= length);
            waiting.first.take_if(|_| waiting.indices.is_empty());
        }
    }

    /// An error about one cell.
    pub(super) fn error(&self, bytes: &[u8], line: u64, problem: &str) -> anyhow::Error {
        let cell = match trim(&decode(bytes)) {
            "" => "an empty cell".to_owned(),
            text => format!("`{}`", printable(text)),
        };
        anyhow!("line {line}, {}: {cell} {problem}", self.column.heading)
    }

    /// The decimal mark, if it is known by now.
    pub(super) fn decimal(&self) -> Option<Mark> {
        self.decimal.map(|(mark, _)| mark)
    }

    /// Settles the waiting cells. `elsewhere` is the mark that other columns have shown, and
    /// `point_is_usual` tells whether `1.234` is a decimal where nothing speaks against it.
    pub(super) fn finish(
        mut self,
        elsewhere: Option<Mark>,
        point_is_usual: bool,
        notes: &mut Vec<String>,
    ) -> Result<Column> {
        let own = self.decimal();
        let heading = &self.column.heading;
        for mark in [Mark::Comma, Mark::Point] {
            let Waiting { indices, first } = &self.waiting[mark as usize];
            let Some((line, text)) = first else { continue };
            let place = format!("line {line}, {heading}: `{}`", trim(text));
            match own.or(elsewhere) {
                Some(decimal) if decimal == mark => {}
                Some(decimal) => {
                    for &index in indices {
                        self.column.values[index] = thousands(self.column.values[index]);
                    }
                    notes.extend(own.is_none().then(|| {
                        format!(
                            "{place} is read as {}, since other columns have a decimal {}; \
                             --decimal says otherwise",
                            self.column.values[indices[0]],
                            decimal.name()
                        )
                    }));
                }
                None if mark == Mark::Point && point_is_usual => {}
                None => bail!(
                    "{place} is ambiguous: the {} may mark decimals or thousands; \
                     pass --decimal point or --decimal comma to name the decimal mark",
                    mark.name()
                ),
            }
        }
        notes.extend(self.rounded.map(|line| {
            format!("line {line}, {heading}: whole numbers beyond 64 bits are rounded to f64")
        }));
        Ok(self.column)
    }
}

/// Turns 1.234 into 1234. The result has at most six digits, so rounding recovers it exactly.
fn thousands(decimal: f64) -> f64 {
    (decimal * 1000.0).round()
}
