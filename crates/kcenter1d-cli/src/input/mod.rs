//! The reader: columns of numbers from a table as people save it.
//!
//! Bytes become [`text`], text becomes [`rows`], and the first rows give the [`layout`]. The
//! [`body`] is then read in one pass that keeps only the chosen columns; [`plain`] is its short cut.
//! Any bytes give a
//! [`Table`] or an error, and whatever is left out is told in a note.

mod body;
mod cell;
mod column;
mod header;
mod layout;
mod plain;
mod rows;
mod sample;
mod source;
mod split;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod totals;

use std::io::{Cursor, Read};

use anyhow::Result;
use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use cell::{Cell, Mark};
pub(crate) use column::Column;
pub(crate) use header::{Choice, Heading};
use layout::Layout;
use rows::{Row, Rows, Separator};
pub(crate) use source::Source;
pub(crate) use table::Table;
use totals::Totals;

/// How much text is looked at for the layout: a few of the longest rows.
const HEAD: usize = 4 * rows::LONGEST_ROW;

/// What the user says about a file. The rest is detected.
#[derive(Clone, Debug, Default, clap::Args, Serialize, Deserialize)]
#[command(next_help_heading = "Reading", about = None, long_about = None)]
#[serde(default)]
pub(crate) struct Options {
    /// Leave out rows with an empty, n/a or NaN cell, and report how many
    #[arg(long)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    skip_missing: bool,
    /// What to do with rows of totals [default: stop and ask]
    #[arg(long, value_name = "ACTION")]
    #[serde(skip_serializing_if = "Option::is_none")]
    totals: Option<Totals>,
    /// The decimal mark, which settles whether 1,234 is over a thousand [default: detected]
    #[arg(long, value_name = "MARK")]
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<Mark>,
    /// What stands between the cells of FILE [default: detected]
    #[arg(long, value_name = "NAME")]
    #[serde(skip_serializing_if = "Option::is_none")]
    separator: Option<Separator>,
    /// The line of FILE that names the columns, or 0 for none [default: detected]
    #[arg(long, value_name = "LINE")]
    #[serde(skip_serializing_if = "Option::is_none")]
    header: Option<u64>,
    /// The encoding, such as windows-1251 [default: UTF-8, UTF-16 or windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    #[serde(skip_serializing_if = "Option::is_none")]
    encoding: Option<&'static Encoding>,
}

impl Options {
    /// These options, with `earlier` ones where none is given.
    pub(crate) fn or(&self, earlier: &Self) -> Self {
        Self {
            skip_missing: self.skip_missing || earlier.skip_missing,
            totals: self.totals.or(earlier.totals),
            decimal: self.decimal.or(earlier.decimal),
            separator: self.separator.or(earlier.separator),
            header: self.header.or(earlier.header),
            encoding: self.encoding.or(earlier.encoding),
        }
    }

    /// The options that hold for a user's other files too.
    pub(crate) fn shared(&self) -> Self {
        Self {
            separator: None,
            header: None,
            ..self.clone()
        }
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16le, windows-1250, shift_jis or gbk")
}

/// A table whose layout is known, and whose rows are still to be read.
pub(crate) struct Reader<'a> {
    layout: Layout,
    /// The text from the first row of data on, and that row's line.
    text: Box<dyn Read + 'a>,
    line: u64,
    options: &'a Options,
    choices: &'a [Choice<'a>],
}

impl<'a> Reader<'a> {
    /// Reads the head of `bytes`. The names among `choices` help to find the header.
    pub(crate) fn new(
        bytes: impl Read + 'a,
        options: &'a Options,
        choices: &'a [Choice<'a>],
    ) -> Result<Self> {
        let mut rest = text::open(bytes, options.encoding)?;
        let mut head = Vec::new();
        rest.by_ref().take(HEAD as u64).read_to_end(&mut head)?;
        let layout = Layout::detect(&head, options, choices)?;
        let (line, start) = match layout.body_line {
            Some(line) => (line, layout::line_start(&head, line)),
            None => (
                1 + memchr::memchr_iter(b'\n', &head).count() as u64,
                head.len(),
            ),
        };
        head.drain(..start);
        Ok(Self {
            layout,
            text: Box::new(Cursor::new(head).chain(rest)),
            line,
            options,
            choices,
        })
    }

    /// The chosen columns. A file without rows of data gives none.
    pub(crate) fn table(self) -> Result<Table> {
        if self.layout.body_line.is_none() {
            if Rows::new(self.text, self.layout.separator, self.line).read(&mut Row::default())? {
                anyhow::bail!("there is no table in the first 4 MiB");
            }
            return Ok(Table::default());
        }
        let find = |choice: &Choice| choice.find(&self.layout.headings).cloned();
        let chosen = self.choices.iter().map(find).collect::<Result<_>>()?;
        body::read(self.text, self.line, &self.layout, chosen, self.options)
    }

    /// All columns.
    pub(crate) fn headings(&self) -> &[Heading] {
        &self.layout.headings
    }

    /// Calls `visit` with the line of each row of data and a cell for each column. Returns the
    /// first line on which the encoding had to be guessed.
    pub(crate) fn for_each_row(
        self,
        mut visit: impl FnMut(u64, Vec<std::borrow::Cow<str>>) -> Result<()>,
    ) -> Result<Option<u64>> {
        let (mut row, mut guessed) = (Row::default(), None);
        let mut rows = Rows::new(self.text, self.layout.separator, self.line);
        while rows.read(&mut row)? {
            if str::from_utf8(row.cells.as_slice()).is_err() {
                guessed.get_or_insert(row.line);
            }
            let cell = |at| text::decode(row.cells.get(at).unwrap_or_default());
            visit(
                row.line,
                (0..self.layout.headings.len()).map(cell).collect(),
            )?;
        }
        Ok(guessed)
    }
}

/// Whether a cell is a finite number, in any notation that the reader knows.
pub(crate) fn is_number(cell: &str) -> bool {
    matches!(
        Cell::read(cell.as_bytes()),
        Cell::Number(..) | Cell::Rounded(..)
    )
}
