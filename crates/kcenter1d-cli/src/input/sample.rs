//! The first rows of a file, as one separator splits them, and where their header is.
//!
//! In doubt a row counts as data. A title taken for data ends in an error that names it, but data
//! taken for a title would be lost.

use std::collections::BTreeMap;

use anyhow::Result;

use super::cell::Cell;
use super::header::{Choice, key};
use super::rows::{Row, Rows, Separator};
use super::text::{decode, trim};

const MOST_ROWS: usize = 1000;
const MOST_CELLS: usize = 100_000;

pub(super) struct SampleRow {
    pub(super) line: u64,
    pub(super) texts: Vec<String>,
    pub(super) cells: Vec<Cell>,
}

impl SampleRow {
    fn new(row: &Row) -> Self {
        let texts = row.cells.iter().map(|cell| trim(&decode(cell)).to_owned());
        Self {
            line: row.line,
            texts: texts.collect(),
            cells: row.cells.iter().map(Cell::read).collect(),
        }
    }

    pub(super) fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number())
    }

    fn filled(&self) -> usize {
        self.texts.iter().filter(|text| !text.is_empty()).count()
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn extent(&self) -> usize {
        self.texts
            .iter()
            .rposition(|text| !text.is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Whether it reads like `# Exported today` or `Rows: 313`.
    fn is_remark(&self) -> bool {
        let first = &self.texts[0];
        let marked = first.starts_with('#') || first.ends_with(':') || first.contains(": ");
        marked && self.cells[0] == Cell::Text
    }
}

pub(super) struct Sample {
    pub(super) separator: Separator,
    pub(super) rows: Vec<SampleRow>,
    /// The usual number of cells in a row that has a number.
    pub(super) width: usize,
}

/// Where a table starts, as indices of rows.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub(super) header: Option<usize>,
    /// Whether the header has the names that were asked for.
    pub(super) named: bool,
    pub(super) body: usize,
}

impl Start {
    pub(super) fn below(header: usize, named: bool) -> Self {
        Self {
            header: Some(header),
            named,
            body: header + 1,
        }
    }
}

impl Sample {
    /// Splits the first rows of `text`. It fails only if not even one can be read.
    pub(super) fn new(text: &[u8], separator: Separator, first_line: u64) -> Result<Self> {
        let mut reader = Rows::new(text, separator, first_line);
        let (mut rows, mut row, mut cells) = (Vec::new(), Row::default(), 0);
        while rows.len() < MOST_ROWS && (cells < MOST_CELLS || rows.len() < 3) {
            match reader.read(&mut row) {
                Ok(true) => rows.push(SampleRow::new(&row)),
                Err(error) if !rows.iter().any(SampleRow::has_number) => return Err(error),
                _ => break,
            }
            cells += row.cells.len();
        }
        // Rows without a number only break ties.
        let mut votes = BTreeMap::<usize, (usize, usize)>::new();
        for row in &rows {
            let (with_number, all) = votes.entry(row.cells.len()).or_default();
            *with_number += usize::from(row.has_number());
            *all += 1;
        }
        let usual = votes.into_iter().rev().max_by_key(|&(_, votes)| votes);
        let width = usual.map_or(0, |(width, _)| width);
        Ok(Self {
            separator,
            rows,
            width,
        })
    }

    /// The rows of the usual width that have a number.
    pub(super) fn regular(&self) -> impl Iterator<Item = &SampleRow> + Clone {
        self.rows
            .iter()
            .filter(|row| row.cells.len() == self.width && row.has_number())
    }

    /// Finds the header and the first row of data.
    pub(super) fn start(&self, choices: &[Choice]) -> Start {
        let numeric: Vec<_> = (0..self.width)
            .filter(|&at| is_numeric(self.regular(), at))
            .collect();
        let names = choices.iter().filter_map(|choice| choice.name(self.width));
        let names: Vec<_> = names.map(key).collect();
        let has_names = |row: &SampleRow| {
            let has = |name: &String| row.texts.iter().any(|text| key(text) == *name);
            !names.is_empty() && names.iter().all(has)
        };
        let named = self.rows.iter().position(has_names);
        let data = self.first_data(named.map_or(0, |row| row + 1), &numeric);
        if let Some(first) = named {
            let last = self.rows[..data.unwrap_or(0)].iter().rposition(has_names);
            return Start::below(last.unwrap_or(first), true);
        }
        let Some(data) = data else {
            return Start::below(0, false);
        };
        match self.header_above(data, &numeric) {
            Some(header) => Start::below(header, false),
            None => Start {
                header: None,
                named: false,
                body: data,
            },
        }
    }

    /// Whether the row `first`, which has numbers, reads like a header all the same: it numbers its
    /// columns after an empty corner, or has words and otherwise years, over columns that have none.
    pub(super) fn may_be_header(&self, first: usize) -> bool {
        let (row, below) = (&self.rows[first], &self.rows[first + 1..]);
        let is_year = |text: &String| {
            text.parse::<f64>()
                .is_ok_and(|year| (1900.0..2100.0).contains(&year))
        };
        let heads_column = |(at, text): (usize, &String)| {
            let stands_alone = !below
                .iter()
                .any(|row| row.texts.get(at).is_some_and(is_year));
            text.len() == 4 && is_year(text) && stands_alone
        };
        let counts = |(at, text): (usize, &String)| text.parse() == Ok(at);
        let has_corner =
            row.texts[0].is_empty() && below.iter().all(|row| !row.texts[0].is_empty());
        let is_numbered = has_corner && row.texts[1..].iter().enumerate().all(counts);
        let mut numbers = row
            .texts
            .iter()
            .enumerate()
            .filter(|&(at, _)| row.cells[at].is_number());
        let is_dated =
            row.cells.contains(&Cell::Text) && row.has_number() && numbers.all(heads_column);
        !below.is_empty() && (is_numbered || is_dated)
    }

    fn first_data(&self, from: usize, numeric: &[usize]) -> Option<usize> {
        let is_data = |row: &SampleRow| {
            let holds_value = |&at: &usize| {
                row.texts.get(at).is_some_and(|text| {
                    let like_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
                    !text.is_empty() && (row.cells[at] != Cell::Text || like_number)
                })
            };
            let wordless = !row.cells.contains(&Cell::Text);
            wordless || (row.cells.len() >= self.width && numeric.iter().any(holds_value))
        };
        let mut candidates = (from..self.rows.len()).filter(|&index| is_data(&self.rows[index]));
        let first = candidates.clone().next();
        candidates
            .find(|&index| !self.rows[index].is_remark())
            .or(first)
    }

    fn header_above(&self, data: usize, numeric: &[usize]) -> Option<usize> {
        let extent = self.regular().map(SampleRow::extent).min().unwrap_or(0);
        let could_head = |row: &SampleRow| {
            let names = |&at: &usize| row.cells.get(at) == Some(&Cell::Text);
            row.cells.len() >= extent && (numeric.is_empty() || numeric.iter().any(names))
        };
        let mut header = self.rows[..data].iter().rposition(could_head)?;
        // Of two full rows of words, one under the other, the second may be bad data.
        while let [.., upper, lower] = &self.rows[..=header]
            && upper.line + 1 == lower.line
            && upper.cells.len() == lower.cells.len()
            && upper.filled() >= lower.filled()
            && could_head(upper)
            && !upper.is_remark()
            && !upper.texts[0].starts_with("```")
        {
            header -= 1;
        }
        Some(header)
    }
}

/// Whether column `at` of `rows` has a number, and no more text than numbers.
pub(super) fn is_numeric<'r>(rows: impl Iterator<Item = &'r SampleRow> + Clone, at: usize) -> bool {
    let cells = rows.filter_map(|row| row.cells.get(at));
    let numbers = cells.clone().filter(|cell| cell.is_number()).count();
    numbers > 0 && numbers >= cells.filter(|&&cell| cell == Cell::Text).count()
}
