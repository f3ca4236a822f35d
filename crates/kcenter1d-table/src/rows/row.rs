//! Rows, as views into the text that they came from.

use std::ops::Range;

use crate::options::Separator;
use crate::text::{decode, trim};

/// Where a cell's contents start and end.
pub(crate) type Extent = [u32; 2];

/// A row that is neither empty nor a comment.
#[derive(Clone, Copy)]
pub(crate) struct Row<'t> {
    /// The text that it is a part of, and which part.
    pub(super) text: &'t [u8],
    pub(super) start: usize,
    pub(crate) end: usize,
    /// The contents of the cells that had quotes or escapes within them.
    pub(super) rewritten: &'t [u8],
    /// In the text, or past its end for those in `rewritten`.
    pub(super) cells: &'t [Extent],
    /// The lines on which it starts and ends, from 1.
    pub(crate) line: u64,
    pub(crate) last_line: u64,
}

/// Rows of one line each, one below the other, with equally many cells as they stand in the text.
pub(crate) struct Run<'t> {
    pub(crate) text: &'t [u8],
    pub(super) width: usize,
    pub(super) cells: &'t [Extent],
    /// Where each row starts, and then where the next would.
    pub(super) starts: &'t [u32],
    pub(crate) line: u64,
}

impl<'t> Run<'t> {
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn row(&self, index: usize) -> Row<'t> {
        let line = self.line + index as u64;
        Row {
            text: self.text,
            start: self.starts[index] as usize,
            end: self.starts[index + 1] as usize - 1,
            rewritten: &[],
            cells: &self.cells[index * self.width..][..self.width],
            line,
            last_line: line,
        }
    }

    /// The index of the row that holds this offset of the text, or a later one's.
    pub(crate) fn row_at(&self, offset: usize) -> usize {
        self.starts[1..].partition_point(|&start| start as usize <= offset)
    }

    /// For each of these `rows`, where its cells from `first` to `last` are in the text.
    #[inline(always)]
    pub(crate) fn spans(
        &self,
        rows: Range<usize>,
        first: usize,
        last: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let cells = &self.cells[rows.start * self.width..rows.end * self.width];
        (cells.chunks_exact(self.width))
            .map(move |row| row[first][0] as usize..row[last][1] as usize)
    }
}

impl<'t> Row<'t> {
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The whole row as it was written.
    pub(crate) fn source(&self) -> &'t [u8] {
        &self.text[self.start..self.end]
    }

    /// A cell, which is empty if the row is too short.
    #[inline]
    pub(crate) fn cell(&self, at: usize) -> &'t [u8] {
        let [start, end] = self
            .cells
            .get(at)
            .map_or([0; 2], |cell| cell.map(|at| at as usize));
        let rewritten = || &self.rewritten[start - self.text.len()..end - self.text.len()];
        self.text.get(start..end).unwrap_or_else(rewritten)
    }

    /// Several cells, and what stands between them.
    #[inline]
    pub(crate) fn span(&self, first: usize, last: usize) -> &'t [u8] {
        let Some(&[_, end]) = self.cells.get(last) else {
            return &[];
        };
        (self.text.get(self.cells[first][0] as usize..end as usize))
            .unwrap_or_else(|| self.cell(first))
    }

    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = &'t [u8]> + Clone {
        (0..self.len()).map(|at| self.cell(at))
    }

    /// Whether any cell is not as it stands in the text.
    pub(crate) fn is_rewritten(&self) -> bool {
        !self.rewritten.is_empty()
    }

    /// Whether any cell stands in quotes, or has an escape.
    pub(crate) fn has_quotes(&self, quote: u8) -> bool {
        let is_quoted = |&[start, _]: &Extent| {
            (start as usize > self.start) && self.text.get(start as usize - 1) == Some(&quote)
        };
        self.is_rewritten() || self.cells.iter().any(is_quoted)
    }

    /// The column that holds this offset of the text, unless the row is rewritten.
    pub(crate) fn column_at(&self, offset: usize) -> usize {
        self.cells
            .partition_point(|&[_, end]| end as usize <= offset)
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn filled(&self) -> usize {
        let last = self.cells.iter().rposition(|[start, end]| start < end);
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
    pub(super) fn is_blank(&self) -> bool {
        !has_letter_or_digit(self.source())
            && self
                .cells()
                .all(|cell| matches!(trim(&decode(cell)), "" | "```"))
    }
}

#[inline(always)]
pub(super) fn has_letter_or_digit(text: &[u8]) -> bool {
    text.iter()
        .rev()
        .any(|byte| byte.is_ascii_digit() || byte.is_ascii_alphabetic())
}
