//! From text to rows of cells, each with its line number.
//!
//! A library of vector instructions finds the [`Marks`], and the cells follow from those. The CSV
//! splitters at hand take a quote within a cell or a comment for an opening one, or know no escapes
//! and no runs of spaces.

mod comments;
mod row;
mod run;
mod split;

use anyhow::{Result, bail};

use crate::marks::Marks;
use crate::options::{Options, Separator, Sign};
use crate::tally::Tally;
pub(crate) use comments::{Comments, unmarked};
pub(crate) use row::{Cell, Row};
use row::{Extent, Store, has_letter_or_digit};
pub(crate) use run::Run;
use split::{Oddities, Splitter};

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
        rows.next().ok()?.map(|row| row.texts())
    }
}

/// The rows of a text with `\n` line ends. The last may be cut short.
pub(crate) struct Rows<'t> {
    splitter: Splitter<'t>,
    comments: Comments,
    marks: Marks<'t>,
    /// What the latest row or run refers to. There is room for a cell for each mark.
    cells: Vec<Extent>,
    starts: Vec<(u32, u64)>,
    odd: Oddities,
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
        let Dialect {
            quote,
            escape,
            comments,
            ..
        } = dialect;
        let one = dialect.separator.byte();
        let other = if one == b' ' { b'\t' } else { one };
        Self {
            splitter: Splitter {
                text,
                separators: [one, other],
                quote,
                escape,
            },
            comments,
            marks: Marks::new(text, [b'\n', one, other, quote, escape]),
            cells: Vec::new(),
            starts: Vec::new(),
            odd: Oddities::default(),
            at: 0,
            line: first_line,
            last_row: None,
            skipped: Tally::default(),
        }
    }

    /// All of the text.
    pub(crate) fn text(&self) -> &'t [u8] {
        self.splitter.text
    }

    /// The next whole row.
    pub(crate) fn next(&mut self) -> Result<Option<Row<'_>>> {
        let text = self.text();
        loop {
            let (start, line, mut marks) = (self.at, self.line, self.marks.ahead().iter());
            self.odd.clear();
            let is_comment = self.comments.include(&text[start..], line);
            let found = if is_comment {
                marks
                    .find(|&&at| text[at as usize] == b'\n')
                    .map(|&end| (0, end))
            } else {
                (self.splitter).split(start as u32, &mut marks, &mut self.cells, &mut self.odd)
            };
            let unused = marks.len();
            let goes_on = found.is_none() && self.marks.search(start);
            let end = found.map_or(text.len(), |(_, end)| end as usize);
            if goes_on {
                (self.cells).resize(self.marks.ahead().len().max(self.cells.len()), [0; 2]);
                continue;
            } else if end - start > LONGEST_ROW {
                return Err(too_long(&text[start..], line));
            }
            let Some((count, _)) = found else {
                return Ok(None);
            };
            self.marks.keep_last(unused);
            (self.at, self.line) = (end + 1, line + self.odd.breaks + 1);
            if is_comment {
                self.skipped.add(line);
            } else if !self.row(start, count, line).is_blank() {
                self.last_row = Some(self.line - 1);
                return Ok(Some(self.row(start, count, line)));
            }
        }
    }

    fn store(&self) -> Store<'_> {
        Store {
            text: self.text(),
            rewritten: &self.odd.rewritten,
        }
    }

    /// The row that was split last.
    fn row(&self, start: usize, count: usize, line: u64) -> Row<'_> {
        Row {
            store: self.store(),
            start,
            end: self.at - 1,
            cells: &self.cells[..count],
            line,
            last_line: self.line - 1,
        }
    }

    /// Some of the next rows, if they are a [`Run`] of this `width`.
    #[inline(never)]
    pub(crate) fn run(&mut self, width: usize) -> Option<Run<'_>> {
        let (splitter, text, mut marks) = (self.splitter, self.text(), self.marks.ahead().iter());
        let (mut start, mut line, mut unused) = (self.at as u32, self.line, marks.len());
        self.odd.clear();
        self.starts.clear();
        self.starts.push((start, line));
        for cells in self.cells.chunks_exact_mut(width) {
            let Some((count, end)) = splitter.split(start, &mut marks, cells, &mut self.odd) else {
                break;
            };
            let row = &text[start as usize..end as usize];
            if count < width
                || row.len() > LONGEST_ROW
                || !has_letter_or_digit(row)
                || self.comments.include(row, line)
            {
                break;
            }
            line += 1 + std::mem::take(&mut self.odd.breaks);
            (start, unused) = (end + 1, marks.len());
            self.starts.push((start, line));
        }
        (line > self.line).then_some(())?;
        self.marks.keep_last(unused);
        (self.at, self.line, self.last_row) = (start as usize, line, Some(line - 1));
        Some(Run {
            store: self.store(),
            width,
            cells: &self.cells,
            starts: &self.starts,
        })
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
