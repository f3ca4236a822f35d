//! What holds for all rows of a table.

use crate::cell::Codes;
use crate::heading::Heading;
use crate::layout::Layout;
use crate::options::Options;
use crate::rows::Row;
use crate::totals;

pub(super) struct Plan<'a> {
    pub(super) layout: &'a Layout,
    pub(super) options: &'a Options,
    pub(super) codes: Codes<'a>,
    /// The columns of the gatherers, and those of groups, and the last cell of either.
    pub(super) chosen: &'a [Heading],
    pub(super) keys: &'a [Heading],
    pub(super) last_chosen: usize,
    pub(super) name_column: Option<&'a Heading>,
}

impl Plan<'_> {
    /// The column in which a row has a label of totals. It can only be at one of the `suspects`.
    pub(super) fn label(&self, row: &Row, suspects: &[usize]) -> Option<usize> {
        // Past the chosen cells of a ragged row there is free text.
        let is_free = |at: usize| self.options.ragged && at > self.last_chosen;
        let is_label = |&at: &usize| {
            self.layout.is_labelling.get(at) == Some(&true)
                && !is_free(at)
                && totals::is_label(row.cell(at))
        };
        match suspects {
            [_, ..] if row.is_rewritten() => (0..row.len()).find(is_label),
            _ => suspects.iter().map(|&at| row.column_at(at)).find(is_label),
        }
    }
}
