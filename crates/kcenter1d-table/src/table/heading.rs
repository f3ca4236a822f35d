//! What is known of a column before its cells are read.

use std::fmt;

use crate::cell::{Habits, Kind};
use crate::wording::{letters, printable};

/// A column of a table.
#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    /// Its place, from 0.
    pub index: usize,
    /// Its name in the header; empty if it has none.
    pub name: String,
    pub(crate) content: Content,
    /// The last cell that belongs to it. Spaces cut a date from its time of day.
    pub(crate) last: usize,
    /// Whether it only numbers the rows, or continues the column before it.
    pub(crate) is_auxiliary: bool,
    pub(crate) habits: Habits,
    /// The last cell of the dates that start in it, if they have the user's format.
    pub(crate) formatted: Option<usize>,
    /// What may help, if its cells have digits and are no values.
    pub(crate) hint: Option<&'static str>,
    pub(crate) is_in_sheet: bool,
}

/// What a column holds, judging by the first rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    Numbers,
    /// Numbers, but mostly with a unit or a mark, or with signs for gaps between them.
    Amounts,
    Chainage,
    Times,
    Text,
    Empty,
}

impl Content {
    /// Whether it could be positions.
    pub(crate) fn is_values(self) -> bool {
        !matches!(self, Self::Text | Self::Empty)
    }

    /// Whether a cell of this kind is typical of it.
    pub(crate) fn admits(self, kind: Kind) -> bool {
        match kind {
            Kind::Number(_) => self == Self::Numbers,
            Kind::Amount(_) | Kind::Marked(_) | Kind::Worded(_) => self == Self::Amounts,
            Kind::Chainage => self == Self::Chainage,
            Kind::Date | Kind::Clock => self == Self::Times,
            Kind::Missing | Kind::Text => false,
        }
    }
}

impl Heading {
    /// A short title for tables and plots.
    pub fn title(&self) -> String {
        match self.name.as_str() {
            "" => self.to_string(),
            name => printable(name),
        }
    }

    /// Its first and its last cell.
    pub(crate) fn span(&self) -> [usize; 2] {
        [self.index, self.last]
    }

    /// Its cell on a line: "line 5, column 2 (km)", or in a sheet "cell B5 (km)".
    pub(crate) fn at(&self, line: u64) -> String {
        match (self.line_or_cell(line), self.name.as_str()) {
            (line, _) if !self.is_in_sheet => format!("{line}, {self}"),
            (cell, "") => cell,
            (cell, name) => format!("{cell} ({})", printable(name)),
        }
    }

    /// "line 5", or in a sheet "cell B5".
    pub(crate) fn line_or_cell(&self, line: u64) -> String {
        match self.is_in_sheet {
            true => format!("cell {}{line}", letters(self.index)),
            false => format!("line {line}"),
        }
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}", self.index + 1)?;
        match self.name.as_str() {
            "" => Ok(()),
            name => write!(f, " ({})", printable(name)),
        }
    }
}
