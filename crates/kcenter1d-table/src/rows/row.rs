//! A row and its cells, as views into the text that they came from.

use std::borrow::Cow;

use super::run::{Entry, Extent, Run, unindented};
use crate::heading::Heading;
use crate::options::Separator;
use crate::text::{decode, trim};

/// A row that is neither empty nor a comment.
#[derive(Clone, Copy)]
pub(crate) struct Row<'t> {
    pub(crate) run: &'t Run<'t>,
    /// Where each cell starts, and where one more would.
    starts: &'t [u32],
    /// The offset of its line end.
    pub(crate) end: usize,
    /// The lines on which it starts and ends, from 1.
    pub(crate) line: u64,
    pub(crate) last_line: u64,
}

impl<'t> Row<'t> {
    #[inline(always)]
    pub(super) fn new(run: &'t Run, entry: Entry) -> Self {
        let count = entry.cells as usize;
        let starts = &run.marks.cells[entry.first as usize..][..=count];
        let last @ [_, end] = [starts[count - 1], starts[count] - 1];
        // Spaces at the end of a line make no cell.
        let is_void = run.dialect.is_spaced() && unindented(run.text, last)[0] == end;
        Self {
            run,
            starts: &starts[..=count - usize::from(is_void)],
            end: end as usize,
            line: entry.line,
            last_line: entry.last_line,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The whole row as it was written.
    pub(crate) fn source(&self) -> &'t [u8] {
        &self.run.text[self.starts[0] as usize..self.end]
    }

    /// The number of its separators, those within cells too.
    #[inline]
    pub(crate) fn separators(&self) -> usize {
        let marks = &self.run.marks;
        let all = marks.within(&marks.separators, [self.starts[0], self.end as u32]);
        all.map(|bits| bits.count_ones() as usize).sum()
    }

    /// The cells from `first` to `last` as they were written, or nothing if the row is too short.
    #[inline(always)]
    pub(crate) fn written(&self, first: usize, last: usize) -> Extent {
        match self.starts.get(last + 1) {
            Some(next) if self.run.dialect.is_spaced() => {
                unindented(self.run.text, [self.starts[first], next - 1])
            }
            Some(next) => [self.starts[first], next - 1],
            None => [0; 2],
        }
    }

    /// The contents of a cell, which is empty if the row is too short.
    #[inline]
    pub(crate) fn cell(&self, at: usize) -> Cow<'t, [u8]> {
        let (run, written) = (self.run, self.written(at, at));
        let bare = run.bare(written);
        if run.has_inner_signs() && run.has_sign(bare) {
            return run.dialect.quoting.undo(run.bytes(written)).into();
        }
        run.bytes(bare).into()
    }

    /// The cell under a `heading`, or its cells with what stands between them.
    pub(crate) fn under(&self, &Heading { index, last, .. }: &Heading) -> Cow<'t, [u8]> {
        if index == last {
            return self.cell(index);
        }
        (self.run.bytes(self.run.bare(self.written(index, last)))).into()
    }

    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = Cow<'t, [u8]>> + Clone {
        (0..self.len()).map(|at| self.cell(at))
    }

    /// Whether any cell's contents are not as they were written.
    pub(crate) fn has_quotes(&self) -> bool {
        (0..self.len()).any(|at| *self.cell(at) != *self.run.bytes(self.written(at, at)))
    }

    /// The column that holds this offset of the text.
    pub(crate) fn column_at(&self, offset: usize) -> usize {
        self.starts[1..].partition_point(|&next| next as usize <= offset)
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn filled(&self) -> usize {
        let last = (0..self.len()).rfind(|&at| !self.cell(at).is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// Its cells as trimmed text.
    pub(crate) fn texts(&self) -> Vec<String> {
        self.cells()
            .map(|cell| trim(&decode(&cell)).into())
            .collect()
    }

    /// The cells whose separator may belong to them: a comma with a space and a word after it, or a bar
    /// that would be the second byte of a Japanese or Chinese letter.
    pub(crate) fn loose_separators(&self, separator: Separator) -> impl Iterator<Item = usize> {
        let ends_in_half_a_letter = |cell: &[u8]| {
            let high = cell.iter().rev().take_while(|byte| !byte.is_ascii());
            high.count() % 2 == 1 && str::from_utf8(cell).is_err()
        };
        (0..self.len() - 1).filter(move |&at| match (separator, &*self.cell(at + 1)) {
            (Separator::Comma, [b' ', next, ..]) => next.is_ascii_alphabetic() || !next.is_ascii(),
            (Separator::Bar, _) => ends_in_half_a_letter(&self.cell(at)),
            _ => false,
        })
    }

    /// Whether it holds nothing, or only the fence around a table copied from Markdown.
    pub(super) fn is_blank(&self) -> bool {
        (self.cells()).all(|cell| matches!(trim(&decode(&cell)), "" | "```"))
    }
}
