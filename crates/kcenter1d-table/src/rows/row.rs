//! A row and its cells, as views into the text that they came from.

use crate::options::Separator;
use crate::text::{decode, trim};

/// Where a cell's contents start and end: in the text, or past its end for a rewritten one.
pub(super) type Extent = [u32; 2];

/// A text, and the contents of those of its cells that had quotes or escapes within them.
#[derive(Clone, Copy)]
pub(super) struct Store<'t> {
    pub(super) text: &'t [u8],
    pub(super) rewritten: &'t [u8],
}

impl<'t> Store<'t> {
    /// The cells from `first` to `last` with what is between, or the first if any is rewritten.
    #[inline(always)]
    pub(super) fn span(self, first: Extent, last: Extent) -> Cell<'t> {
        let (text, start, end) = (self.text, first[0] as usize, last[1] as usize);
        if start <= end && end <= text.len() {
            return Cell { text, start, end };
        }
        std::hint::cold_path();
        let (text, skipped) = if start < text.len() {
            (text, 0)
        } else {
            (self.rewritten, text.len())
        };
        Cell {
            text,
            start: start - skipped,
            end: first[1] as usize - skipped,
        }
    }
}

/// A cell amid other text, for those who take many bytes at a time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cell<'t> {
    pub(crate) text: &'t [u8],
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'t> Cell<'t> {
    #[inline(always)]
    pub(crate) fn bytes(self) -> &'t [u8] {
        &self.text[self.start..self.end]
    }

    /// Adds up to `most` of its bytes to `out`. A copy of a fixed size takes a fraction of the time.
    #[inline(always)]
    pub(crate) fn push_to(self, out: &mut Vec<u8>, most: usize) {
        let (onward, length) = (&self.text[self.start..], most.min(self.end - self.start));
        match onward.first_chunk::<32>().filter(|_| length <= 32) {
            Some(chunk) => {
                out.extend_from_slice(chunk);
                out.truncate(out.len() - 32 + length);
            }
            None => out.extend_from_slice(&onward[..length]),
        }
    }
}

/// A row that is neither empty nor a comment.
#[derive(Clone, Copy)]
pub(crate) struct Row<'t> {
    pub(super) store: Store<'t>,
    /// Which part of the text it is.
    pub(super) start: usize,
    pub(crate) end: usize,
    pub(super) cells: &'t [Extent],
    /// The lines on which it starts and ends, from 1.
    pub(crate) line: u64,
    pub(crate) last_line: u64,
}

impl<'t> Row<'t> {
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The whole row as it was written.
    pub(crate) fn source(&self) -> &'t [u8] {
        &self.store.text[self.start..self.end]
    }

    /// A cell, which is empty if the row is too short.
    #[inline]
    pub(crate) fn cell(&self, at: usize) -> &'t [u8] {
        self.span(at, at).bytes()
    }

    /// Several cells, and what stands between them.
    #[inline(always)]
    pub(crate) fn span(&self, first: usize, last: usize) -> Cell<'t> {
        (self.cells.get(last)).map_or(Cell::default(), |&last| {
            self.store.span(self.cells[first], last)
        })
    }

    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = &'t [u8]> + Clone {
        (0..self.len()).map(|at| self.cell(at))
    }

    /// Whether any cell is not as it stands in the text.
    pub(crate) fn is_rewritten(&self) -> bool {
        (self.cells.iter()).any(|&[start, _]| start as usize >= self.store.text.len())
    }

    /// Whether any cell stood in quotes, or was rewritten.
    pub(crate) fn has_quotes(&self, quote: u8) -> bool {
        let after = |&[_, end]: &Extent| self.store.text.get(end as usize);
        (self.cells.iter().map(after)).any(|after| after.is_none_or(|&byte| byte == quote))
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
