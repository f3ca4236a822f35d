//! Many rows that can be looked at column by column.

use std::ops::Range;

use super::row::{Cell, Extent, Row, Store};
use crate::heading::Heading;

/// Rows with equally many cells, one right below the other.
pub(crate) struct Run<'t> {
    pub(super) store: Store<'t>,
    pub(super) width: usize,
    pub(super) cells: &'t [Extent],
    /// Where each row starts and on which line, and then the same for the next.
    pub(super) starts: &'t [(u32, u64)],
}

impl<'t> Run<'t> {
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn line(&self, index: usize) -> u64 {
        self.starts[index].1
    }

    /// Whether each of these `rows` has one line.
    pub(crate) fn is_even(&self, rows: &Range<usize>) -> bool {
        self.line(rows.end) - self.line(rows.start) == rows.len() as u64
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> Row<'t> {
        let [(start, line), (next, next_line)] = [self.starts[index], self.starts[index + 1]];
        Row {
            store: self.store,
            start: start as usize,
            end: next as usize - 1,
            cells: &self.cells[index * self.width..][..self.width],
            line,
            last_line: next_line - 1,
        }
    }

    /// The index of the row that holds this offset of the text, or a later one's.
    pub(crate) fn row_at(&self, offset: usize) -> usize {
        self.starts[1..].partition_point(|&(start, _)| start as usize <= offset)
    }

    /// What these `rows` have under a `heading`.
    #[inline(always)]
    pub(crate) fn column(
        &self,
        rows: Range<usize>,
        heading: &Heading,
    ) -> impl Iterator<Item = Cell<'t>> + Clone + use<'t> {
        let (store, first, last) = (self.store, heading.index, heading.last);
        let cells = &self.cells[rows.start * self.width..rows.end * self.width];
        (cells.chunks_exact(self.width)).map(move |row| store.span(row[first], row[last]))
    }
}
