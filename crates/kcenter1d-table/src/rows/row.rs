//! One row, as views into the text that it came from.

use std::ops::Range;

use crate::options::Separator;
use crate::text::{decode, is_blank, trim};

/// A row that is neither empty nor a comment.
#[derive(Default)]
pub(crate) struct Row<'t> {
    /// The text that it is a part of, and which part.
    pub(super) text: &'t [u8],
    pub(crate) extent: Range<usize>,
    /// The contents of the cells that had quotes or escapes within them.
    pub(super) rewritten: Vec<u8>,
    /// Offsets in the text, or past its end for those in `rewritten`.
    pub(super) cells: Vec<Range<usize>>,
    /// The lines on which it starts and ends, from 1.
    pub(crate) line: u64,
    pub(crate) last_line: u64,
    pub(crate) has_quotes: bool,
}

impl Row<'_> {
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The whole row as it was written.
    pub(crate) fn source(&self) -> &[u8] {
        &self.text[self.extent.clone()]
    }

    /// A cell, which is empty if the row is too short.
    #[inline]
    pub(crate) fn cell(&self, at: usize) -> &[u8] {
        self.cells.get(at).map_or(&[], |cell| self.contents(cell))
    }

    /// Several cells, and what stands between them.
    #[inline]
    pub(crate) fn span(&self, first: usize, last: usize) -> &[u8] {
        match self.cells.get(last) {
            None => &[],
            Some(cell) if first == last => self.contents(cell),
            Some(cell) => {
                (self.text.get(self.cells[first].start..cell.end)).unwrap_or(self.cell(first))
            }
        }
    }

    #[inline]
    fn contents(&self, cell: &Range<usize>) -> &[u8] {
        let rewritten =
            || &self.rewritten[cell.start - self.text.len()..cell.end - self.text.len()];
        self.text.get(cell.clone()).unwrap_or_else(rewritten)
    }

    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.cells.iter().map(|cell| self.contents(cell))
    }

    /// Whether any cell is not as it stands in the text.
    #[inline]
    pub(crate) fn is_rewritten(&self) -> bool {
        !self.rewritten.is_empty()
    }

    /// The column that holds this offset of the text, unless the row is rewritten.
    pub(crate) fn column_at(&self, offset: usize) -> usize {
        self.cells.partition_point(|cell| cell.end <= offset)
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub(crate) fn filled(&self) -> usize {
        let last = self.cells.iter().rposition(|cell| !cell.is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// Its cells as trimmed text.
    pub(crate) fn texts(&self) -> Vec<String> {
        self.cells()
            .map(|cell| trim(&decode(cell)).into())
            .collect()
    }

    /// The cells whose separator may belong to them: a comma with a space and a word after it, or a bar
    /// that would be the second byte of a Japanese or Chinese letter.
    pub(crate) fn loose_separators(&self, separator: Separator) -> impl Iterator<Item = usize> {
        let ends_in_half_a_letter = |cell: &[u8]| {
            let high = cell.iter().rev().take_while(|byte| !byte.is_ascii());
            high.count() % 2 == 1 && str::from_utf8(cell).is_err()
        };
        (0..self.len() - 1).filter(move |&at| match (separator, self.cell(at + 1)) {
            (Separator::Comma, [b' ', next, ..]) => next.is_ascii_alphabetic() || !next.is_ascii(),
            (Separator::Bar, _) => ends_in_half_a_letter(self.cell(at)),
            _ => false,
        })
    }

    /// Whether it holds nothing, or only the fence around a table copied from Markdown.
    #[inline]
    pub(super) fn is_blank(&self) -> bool {
        let is_fence =
            |cell: &[u8]| cell.len() >= 3 && cell.contains(&b'`') && trim(&decode(cell)) == "```";
        !self.source().last().is_some_and(u8::is_ascii_alphanumeric)
            && self.cells().all(|cell| is_blank(cell) || is_fence(cell))
    }
}
