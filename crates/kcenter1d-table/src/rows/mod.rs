//! From text to rows of cells, each with its line number.
//!
//! Cells are quoted as in RFC 4180, but a quote within a cell, as in `5" pipe`, is plain text, and
//! those in a comment open nothing. No splitter at hand does that, or takes runs of spaces.

mod comments;
mod marks;
mod row;

use std::ops::Range;

use anyhow::{Result, bail};

use crate::options::{Options, Separator, Sign};
use crate::tally::Tally;
pub(crate) use comments::{Comments, unmarked};
use marks::Marks;
pub(crate) use marks::load;
pub(crate) use row::Row;

/// The most bytes in a row. A spreadsheet's longest cell takes a tenth of this.
pub(crate) const LONGEST_ROW: usize = 1 << 20;

/// How a file writes its rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub(crate) separator: Separator,
    pub(crate) quote: u8,
    pub(crate) escape: u8,
    pub(crate) comments: Comments,
}

impl Dialect {
    pub(crate) fn new(separator: Separator, comments: Comments, options: &Options) -> Self {
        let quote = options.quote.unwrap_or(Sign(b'"'));
        // A quote escapes itself as it is.
        let escape = options.escape.filter(|&escape| escape != quote);
        Self {
            separator,
            quote: quote.0,
            escape: escape.unwrap_or(Sign::NONE).0,
            comments,
        }
    }

    /// The trimmed cells of one line, which may be a comment.
    pub(crate) fn cells_of(self, line: &str) -> Option<Vec<String>> {
        let (text, comments) = (format!("{line}\n"), Comments::NONE);
        let mut rows = Rows::new(text.as_bytes(), Self { comments, ..self }, 1);
        rows.next().ok()?.map(Row::texts)
    }
}

/// The rows of a text with `\n` line ends. The last may be cut short.
pub(crate) struct Rows<'t> {
    dialect: Dialect,
    /// The separator, and the tab beside the space.
    separators: [u8; 2],
    marks: Marks<'t>,
    row: Row<'t>,
    /// Where the next row starts, and on which line.
    pub(crate) at: usize,
    pub(crate) line: u64,
    /// The line on which the last row ended.
    pub(crate) last_row: Option<u64>,
    /// The comments that were passed over.
    pub(crate) skipped: Tally,
}

impl<'t> Rows<'t> {
    pub(crate) fn new(text: &'t [u8], dialect: Dialect, first_line: u64) -> Self {
        let one = dialect.separator.byte();
        let other = if one == b' ' { b'\t' } else { one };
        Self {
            dialect,
            separators: [one, other],
            marks: Marks::new(text, [b'\n', one, other, dialect.quote, dialect.escape]),
            row: Row {
                text,
                ..Row::default()
            },
            at: 0,
            line: first_line,
            last_row: None,
            skipped: Tally::default(),
        }
    }

    /// All of the text.
    pub(crate) fn text(&self) -> &'t [u8] {
        self.row.text
    }

    /// The next whole row.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Result<Option<&Row<'t>>> {
        loop {
            let rest = &self.text()[self.at..];
            (self.row.line, self.row.last_line) = (self.line, self.line);
            let is_comment = self.dialect.comments.include(rest, self.line);
            let end = if is_comment {
                let end = memchr::memchr(b'\n', rest).map(|length| self.at + length);
                end.inspect(|&end| self.marks.skip_to(end))
            } else {
                self.split()
            };
            if end.map_or(rest.len(), |end| end - self.at) > LONGEST_ROW {
                return Err(too_long(rest, self.line));
            }
            let Some(end) = end else { return Ok(None) };
            self.row.extent = self.at..end;
            (self.at, self.line) = (end + 1, self.row.last_line + 1);
            if is_comment {
                self.skipped.add(self.row.line);
            } else if !self.row.is_blank() {
                self.last_row = Some(self.row.last_line);
                return Ok(Some(&self.row));
            }
        }
    }

    /// Finds the cells of the row that comes next, and returns its end, if it has one.
    #[inline(always)]
    fn split(&mut self) -> Option<usize> {
        let (text, [separator, _]) = (self.text(), self.separators);
        self.row.cells.clear();
        self.row.rewritten.clear();
        self.row.has_quotes = false;
        let mut start = self.at;
        loop {
            let mut end = self.marks.next()?;
            let mut cell = start..end;
            if text[end] != separator && text[end] != b'\n' {
                (cell, end) = self.marked_cell(start, end)?;
            }
            if separator != b' ' || end > start {
                self.row.cells.push(cell);
            }
            if text[end] == b'\n' {
                return Some(end);
            }
            start = end + 1;
        }
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == b'\n' || self.separators.contains(&byte)
    }

    /// The contents and the end of a cell whose first mark, `at`, may be a quote or an escape.
    #[inline]
    fn marked_cell(&mut self, start: usize, mut at: usize) -> Option<(Range<usize>, usize)> {
        let (text, Dialect { quote, escape, .. }) = (self.text(), self.dialect);
        let mut is_inside = text[at] == quote && (at == start || self.opens_late(start, at));
        // What is left to take, and how much of the cell has been taken.
        let (mut from, taken) = (start, self.row.rewritten.len());
        if is_inside {
            self.row.has_quotes = true;
            (from, at) = (at + 1, self.marks.next()?);
        }
        let (last, end) = loop {
            let (byte, &next) = (text[at], text.get(at + 1).unwrap_or(&0));
            let is_closing = is_inside && byte == quote && next != quote;
            if is_closing && self.ends_cell(next) {
                break (at, self.marks.next()?);
            } else if !is_inside && self.ends_cell(byte) {
                break (at, at);
            } else if byte == b'\n' {
                self.row.last_line += 1;
            } else if (is_inside && byte == quote) || (byte == escape && next != b'N') {
                // The mark is dropped, but not from the `\N` by which databases mean no value.
                self.row.rewritten.extend_from_slice(&text[from..at]);
                from = at + 1;
                is_inside &= !is_closing;
                if !is_closing && (self.ends_cell(next) || next == quote || next == escape) {
                    self.row.last_line += u64::from(next == b'\n');
                    self.marks.next()?;
                }
            }
            at = self.marks.next()?;
        };
        if self.row.rewritten.len() == taken {
            return Some((from..last, end));
        }
        self.row.rewritten.extend_from_slice(&text[from..last]);
        let cell = text.len() + taken..text.len() + self.row.rewritten.len();
        Some((cell, end))
    }

    /// Whether the quote `at` has only spaces before it, and is closed at the end of a cell on
    /// the same line. Otherwise it more likely stands for inches, or for "ditto".
    fn opens_late(&self, start: usize, at: usize) -> bool {
        let (text, Dialect { quote, escape, .. }) = (self.text(), self.dialect);
        let mut rest = text[at + 1..].iter().copied().peekable();
        if text[start..at].iter().any(|&byte| byte != b' ')
            || rest.peek().is_none_or(|&byte| self.ends_cell(byte))
        {
            return false;
        }
        while let Some(byte) = rest.next().filter(|&byte| byte != b'\n') {
            if byte == escape {
                rest.next_if(|&byte| byte != b'\n');
            } else if byte == quote && rest.next_if_eq(&quote).is_none() {
                return (rest.find(|&byte| byte != b' ')).is_some_and(|byte| self.ends_cell(byte));
            }
        }
        false
    }
}

/// The advice for every error that a stray quote can cause.
pub(crate) const STRAY_QUOTE: &str = "if quotes are plain text, pass --quote none, and if a \
                                      backslash makes them so, pass --escape '\\'";

/// Refuses a text whose `rest`, from `line` on, has whole lines and yet is no row.
pub(crate) fn check_end(rest: &[u8], line: u64) -> Result<()> {
    if rest.contains(&b'\n') {
        bail!("line {line}: a quote is opened and never closed; {STRAY_QUOTE}");
    }
    Ok(())
}

#[cold]
fn too_long(row: &[u8], line: u64) -> anyhow::Error {
    let is_open = row[..=LONGEST_ROW].contains(&b'\n');
    let hint = if is_open {
        "; is a quote left open?"
    } else {
        ""
    };
    anyhow::anyhow!("line {line}: the row is longer than the limit of 1 MiB{hint}")
}
