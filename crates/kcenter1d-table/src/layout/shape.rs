//! Whether a row's cells may have slipped into other columns or rows.
//!
//! A separator within a cell moves all later cells to the right. If the row's last cell is empty,
//! that looks like a harmless separator at the end of the line, and only the cells can tell.

use anyhow::{Result, bail};

use super::head::Head;
use super::sample::{Sample, contents};
use crate::cell::{Grammar, Kind, is_blank, is_multiplier, is_unit};
use crate::options::Separator;
use crate::rows::{Row, STRAY_QUOTE};
use crate::table::{Content, Heading};
use crate::wording::{counted, printable};

/// What the rows of a table are like.
#[derive(Debug)]
pub(crate) struct Shape {
    separator: Separator,
    grammar: Grammar,
    /// What each column holds in the regular rows.
    pub(super) contents: Vec<Content>,
    /// The number of cells in a row that needs no closer look.
    usual: usize,
    /// Whether any number will do.
    pub(crate) is_ragged: bool,
    /// Whether the last column is empty in some rows.
    ends_in_gaps: bool,
    /// Whether [`Row::loose_separators`] are foreign to the table.
    is_tight: bool,
}

impl Shape {
    pub(super) fn new(sample: &Sample, head: &Head, width: usize) -> Result<Self> {
        let header = head.header.as_ref();
        if let Some(header) = header
            && sample.dialect.separator == Separator::Bar
            && header.loose > 0
            && header.names.len() > sample.width
        {
            let line = header.line;
            bail!("line {line}: the header has more cells than the rows; {ENCODING}");
        }
        let is_tight = sample.dialect.separator == Separator::Bar
            || header.is_some_and(|header| header.loose == 0);
        let has_trailers = (sample.regular()).any(|row| !is_tight || row.len() - row.loose > width);
        let most = if has_trailers { usize::MAX } else { width };
        Ok(Self {
            separator: sample.dialect.separator,
            grammar: sample.grammar.clone(),
            contents: contents(sample.regular(), width),
            usual: sample.width.min(most),
            ends_in_gaps: (sample.regular())
                .any(|row| row.texts.get(width.max(1) - 1).is_none_or(String::is_empty)),
            is_tight,
            is_ragged: sample.is_ragged,
        })
    }

    /// The number of cells in a row that is sound if those beyond the columns are empty.
    pub(crate) fn plain_width(&self) -> Option<usize> {
        Some(self.usual).filter(|&usual| usual >= self.contents.len().max(1))
    }

    /// Whether the number of a row's cells may be what is wrong with it.
    pub(super) fn is_misshapen(&self, row: &Row) -> bool {
        let (width, is_spaced) = (self.contents.len(), self.separator == Separator::Space);
        !self.is_ragged && (row.filled() > width || (is_spaced && row.len() < width))
    }

    /// Whether a row needs no [`check`](Self::check).
    pub(crate) fn is_usual(&self, row: &Row) -> bool {
        let is_regular = row.len() == self.usual && self.usual == self.contents.len();
        (is_regular || self.is_ragged) && row.last_line == row.line
    }

    /// Refuses a row in which the columns up to `last_chosen` may not have their own cells. The
    /// `chosen` ones are those of values.
    pub(crate) fn check(
        &self,
        row: &Row,
        chosen: &[Heading],
        last_chosen: usize,
        ignore_marks: bool,
    ) -> Result<()> {
        if !self.is_ragged && (row.len(), self.usual) != (self.contents.len(), self.contents.len())
        {
            self.check_cells(row, last_chosen, ignore_marks)?;
        }
        if row.last_line > row.line && self.joins_rows(row, chosen) {
            let line = row.line;
            bail!("line {line}: a stray quote joins several rows into one; {STRAY_QUOTE}");
        }
        Ok(())
    }

    fn check_cells(&self, row: &Row, last_chosen: usize, ignore_marks: bool) -> Result<()> {
        let (line, count, width) = (row.line, row.len(), self.contents.len());
        let is_spaced = self.separator == Separator::Space;
        // Between spaces, a comment may follow the cells.
        let extra =
            (row.cells().skip(width)).take_while(|cell| !(is_spaced && cell.starts_with('#')));
        let overflows = !extra.clone().all(|cell| is_blank(&cell));
        let has_remark = overflows
            && is_spaced
            && self.contents.last() != Some(&Content::Text)
            && Kind::of(&row.cell(width.max(1) - 1)) != Kind::Text
            && extra.clone().all(|cell| is_remark(&cell));
        if (overflows && !(has_remark && ignore_marks))
            || (is_spaced && count < width)
            || (count > self.usual && !is_spaced && self.has_slipped(row, last_chosen))
        {
            let remedy = if has_remark {
                "--ignore-marks leaves out words at the end of a row"
            } else if self.separator == Separator::Bar && row.loose_separators().next().is_some() {
                ENCODING
            } else {
                "put quotes around cells that hold the separator, or name another with --separator"
            };

            bail!(
                "line {line}: `{}` has {} where the table has {}; {remedy}",
                printable(&self.joined(row)),
                counted(count, "cell"),
                if overflows { width } else { self.usual },
            );
        }
        Ok(())
    }

    /// Whether a row with more cells than usual has them moved, up to the column `last_chosen`.
    fn has_slipped(&self, row: &Row, last_chosen: usize) -> bool {
        let width = self.contents.len();
        let kind = |at| Kind::of(&row.cell(at));
        // A value that moves on lands in the next column that has none.
        let end = (last_chosen + 1..width).find(|&at| !self.contents[at].is_values());
        let has_spilled = end.is_some_and(|end| kind(end).is_value());
        let has_word = (0..end.unwrap_or(width))
            .any(|at| self.contents[at].is_values() && kind(at) == Kind::Text);
        if row.len() <= width {
            return has_spilled && has_word;
        }
        let is_loose = self.is_tight && row.loose_separators().any(|at| at < last_chosen);
        let fills_gap = self.ends_in_gaps && !row.cell(width - 1).is_empty();
        has_spilled || is_loose || (end.is_none() && (has_word || fills_gap))
    }

    /// Whether the cells under a `heading` are a date in the user's format.
    pub(crate) fn is_formatted(&self, heading: &Heading, cells: &str) -> bool {
        heading.formatted.is_some() && self.grammar.fits(cells.trim_ascii().as_bytes())
    }

    fn joined(&self, row: &Row) -> String {
        Vec::from_iter(row.cells()).join(&char::from(self.separator.byte()).to_string())
    }

    /// Whether a row of several lines is several rows.
    #[inline(always)]
    pub(crate) fn joins_rows(&self, row: &Row, chosen: &[Heading]) -> bool {
        let is_free = self.is_ragged || self.separator == Separator::Space;
        (is_free || row.separators() + 2 >= 2 * self.contents.len()) && self.has_rows(row, chosen)
    }

    #[inline(never)]
    fn has_rows(&self, row: &Row, chosen: &[Heading]) -> bool {
        let separator = char::from(self.separator.byte());
        let text = self.joined(row);
        let is_row = |line: &&str| {
            let cells = line.split(separator);
            let cells = Vec::from_iter(cells.filter(|cell| separator != ' ' || !cell.is_empty()));
            let has_value = |heading: &Heading| match cells.get(heading.index..=heading.last) {
                Some(cells) => {
                    Kind::of(cells[0]).is_value()
                        || self.is_formatted(heading, &cells.join(&separator.to_string()))
                }
                None => false,
            };
            (cells.len() >= self.contents.len() || self.is_ragged) && chosen.iter().all(has_value)
        };
        text.split('\n').filter(is_row).count() > 1
    }
}

const ENCODING: &str =
    "if a letter holds the byte of `|`, pass --encoding, such as shift_jis or gbk";

/// Whether a cell is a word such as `Provisional`, which says nothing of the number before it.
fn is_remark(text: &str) -> bool {
    !text.contains(char::is_numeric) && !is_unit(text) && !is_multiplier(text)
}
