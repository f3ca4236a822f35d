//! Counts the rows of one kind, for a note.

use crate::wording::counted;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Tally {
    count: usize,
    first_line: Option<u64>,
}

impl Tally {
    pub(crate) fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line.get_or_insert(line);
    }

    pub(crate) fn add_all(&mut self, later: Self) {
        self.count += later.count;
        self.first_line = self.first_line.or(later.first_line);
    }

    /// "left out 2 rows of totals, the first on line 7".
    pub(crate) fn note(&self, verb: &str, kind: &str) -> Option<String> {
        let (line, rows) = (self.first_line?, counted(self.count, "row"));
        let first = if self.count > 1 { "the first " } else { "" };
        Some(format!("{verb} {rows} {kind}, {first}on line {line}"))
    }
}
