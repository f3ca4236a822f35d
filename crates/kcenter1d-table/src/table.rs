//! The numbers read from a file, and where in the file each came from.

use crate::column::Column;
use crate::groups::Groups;
use crate::heading::Heading;
use crate::places::Places;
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
