//! The numbers read from a file, and where in the file each came from.

use crate::column::Column;
use crate::groups::Groups;
use crate::heading::Heading;
use crate::text::{decode, trim};
use crate::texts::{AllTexts, Texts};
use crate::wording::printable;

/// The chosen columns of a file. An index counts the rows that were kept, from 0.
#[derive(Debug, Default)]
pub struct Table {
    /// One for each choice, but for those of groups.
    pub columns: Vec<Column>,
    /// `None` unless a column of groups was chosen.
    pub groups: Option<Groups>,
    /// What the user should know of how the file was read.
    pub notes: Vec<String>,
    /// Where each row is in the file.
    pub places: Places,
    /// The name of the sheet, if the file is a workbook.
    pub(crate) sheet: Option<String>,
    /// The most cells in a row, where rows may have any number.
    pub(crate) widest: usize,
}

impl Table {
    /// The number of rows that were kept.
    pub fn len(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }

    /// Whether no row was kept.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where a cell is, as messages say it.
    pub fn locate(&self, index: usize, heading: &Heading) -> String {
        in_sheet(self.sheet.as_deref()) + &heading.at(self.places.get(index).line)
    }
}

/// How a message about a sheet begins.
pub(crate) fn in_sheet(sheet: Option<&str>) -> String {
    sheet.map_or(String::new(), |name| {
        format!("sheet `{}`: ", printable(name))
    })
}

/// Where a row is in its file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    /// Its line, from 1.
    pub line: u64,
    /// Its number among the rows of data, from 1. Rows that were left out count too.
    pub row: u64,
}

/// The place and the name of each row. Rows on consecutive lines take no room.
#[derive(Debug, Default)]
pub struct Places {
    /// Each row that is not on the line after the one before, by index.
    jumps: Vec<(usize, Place)>,
    next_line: u64,
    len: usize,
    names: AllTexts,
}

impl Places {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether a row on this line would come right after the last.
    pub(crate) fn is_next(&self, line: u64) -> bool {
        line == self.next_line
    }

    /// Adds `count` rows on consecutive lines, of which the first has this place.
    pub(crate) fn push(&mut self, place: Place, count: usize) {
        if !self.is_next(place.line) {
            self.jumps.push((self.len, place));
        }
        (self.next_line, self.len) = (place.line + count as u64, self.len + count);
    }

    /// Adds the rows of a block, which has so many `rows_above` it, with their `names` or none.
    pub(crate) fn append(&mut self, later: Self, rows_above: u64, names: &Texts) {
        for (index, Place { line, row }) in later.jumps {
            if !self.is_next(line) {
                let row = rows_above + row;
                self.jumps.push((self.len + index, Place { line, row }));
            }
        }
        self.names.append(names);
        self.next_line = self.next_line.max(later.next_line);
        self.len += later.len;
    }

    /// The bytes that it takes.
    pub(crate) fn size(&self) -> usize {
        size_of_val(&self.jumps[..]) + self.names.size()
    }

    /// The place of the row with this index.
    pub fn get(&self, index: usize) -> Place {
        let (first, place) = self.jumps[self.jumps.partition_point(|jump| jump.0 <= index) - 1];
        let further = (index - first) as u64;
        Place {
            line: place.line + further,
            row: place.row + further,
        }
    }

    /// The index and the line of each row, from this `line` on.
    pub(crate) fn lines_from(&self, line: u64) -> impl Iterator<Item = (usize, u64)> {
        let jumps = &self.jumps;
        let first = (jumps.partition_point(|jump| jump.1.line <= line)).saturating_sub(1);
        (first..jumps.len()).flat_map(move |at| {
            let (start, place) = jumps[at];
            let length = jumps.get(at + 1).map_or(self.len, |next| next.0) - start;
            (line.saturating_sub(place.line)..length as u64)
                .map(move |further| (start + further as usize, place.line + further))
        })
    }

    /// The row's cell in the column that names the rows, fit to print.
    pub fn name(&self, index: usize) -> Option<String> {
        let name = printable(trim(&decode(self.names.get(index)?)));
        Some(name).filter(|name| !name.is_empty())
    }
}
