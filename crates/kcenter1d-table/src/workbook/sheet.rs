//! The cells of a sheet, each with its text and its type.
//!
//! Its [`outline`](Sheet::outline) goes the way of any text, and gives the rows. A row of a sheet
//! then takes the contents of its cells from here, and not from that text.

use std::collections::HashMap;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use calamine::{Data, DataType, Dimensions};

use super::value::{self, NO_VALUE, Type, ZEROS};
use crate::cell::key;
use crate::wording::{counted, letters};

/// The most bytes that a sheet may come to. One text can stand in any number of cells.
const MOST_TEXT: usize = 1 << 29;

/// How many more cells may be merged or in array formulas than the sheet has stored.
const MOST_COVERED: usize = 1 << 22;

/// The rows and the columns of the largest sheet that a spreadsheet has.
const EDGES: Address = (1 << 20, 1 << 14);

const TOO_LARGE: &str = "it is too large; save it as CSV";

/// A row and a column, from 0.
pub(super) type Address = (u32, u32);

#[derive(Default)]
pub(crate) struct Sheet {
    pub(crate) name: String,
    /// How many cells are wanted.
    pub(super) most: usize,
    pub(super) marks: Marks,
    /// Those of all cells, end to end.
    texts: String,
    /// In the order of their addresses, once it is finished.
    cells: Vec<Cell>,
    /// For each row and one more, the index of its first cell.
    rows: Vec<u32>,
}

#[derive(Clone)]
struct Cell {
    address: Address,
    text: Range<u32>,
    kind: Type,
    is_formula: bool,
}

/// What a file says of a sheet beside its cells.
#[derive(Clone, Default)]
pub(super) struct Marks {
    /// Rows, in order.
    pub(super) hidden: Vec<Range<u32>>,
    /// Merged cells, which are covered, and array formulas, which are unworked unless a value is
    /// stored. Only the first cell of each has the text or the formula.
    pub(super) ranges: Vec<(Dimensions, Type)>,
    pub(super) zeros: Zeros,
}

/// Whether a formula's 0 is its value. Programs that work out no formulas store one in each.
#[derive(Clone, Copy, Default)]
pub(super) enum Zeros {
    #[default]
    Trusted,
    /// If any formula of the sheet has another.
    AmongOthers,
    Doubted,
}

impl Sheet {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// Adds a cell, in any order. Only a formula may be empty.
    pub(super) fn add(&mut self, address: Address, data: &Data, is_formula: bool) -> Result<()> {
        if address.0 >= EDGES.0 || address.1 >= EDGES.1 {
            bail!("the cell {} is off the edge of any sheet", name(address));
        }
        let start = self.texts.len() as u32;
        reserve(&mut self.texts, 400 + data.get_string().map_or(0, str::len))?;
        let kind = value::write(&mut self.texts, data)?;
        let text = start..self.texts.len() as u32;
        self.push(Cell {
            address,
            text,
            kind,
            is_formula,
        })
    }

    fn push(&mut self, cell: Cell) -> Result<()> {
        ensure!(self.cells.try_reserve(1).is_ok(), TOO_LARGE);
        self.cells.push(cell);
        Ok(())
    }

    /// Puts the cells in order, and applies the marks.
    pub(super) fn finish(&mut self) -> Result<()> {
        self.sort()?;
        self.cover()?;
        self.sort()?;
        let no_value = self.texts.len() as u32..(self.texts.len() + NO_VALUE.len()) as u32;
        self.texts += NO_VALUE;
        let mut cells = std::mem::take(&mut self.cells);
        let is_void = |cell: &Cell| ZEROS.contains(&self.text(cell)) || cell.text.is_empty();
        let are_doubted = match self.marks.zeros {
            Zeros::Trusted => false,
            Zeros::AmongOthers => cells.iter().filter(|cell| cell.is_formula).all(is_void),
            Zeros::Doubted => true,
        };
        let mut rows = vec![0];
        for row in cells.chunk_by_mut(|a, b| a.address.0 == b.address.0) {
            for cell in &mut *row {
                if are_doubted && cell.is_formula && ZEROS.contains(&self.text(cell)) {
                    (cell.kind, cell.text) = (Type::Unworked, 0..0);
                }
            }
            // A row of formulas must not pass for an empty one.
            if (row.iter()).all(|cell| cell.text.is_empty() || cell.kind == Type::Covered) {
                let unworked = row.iter_mut().filter(|cell| cell.kind == Type::Unworked);
                unworked.for_each(|cell| cell.text = no_value.clone());
            }
            let start = rows[rows.len() - 1];
            rows.resize(row[0].address.0 as usize + 1, start);
            rows.push(start + row.len() as u32);
        }
        (self.cells, self.rows) = (cells, rows);
        Ok(())
    }

    /// Adds a cell for each further place of the marked ranges, as far as other cells go.
    fn cover(&mut self) -> Result<()> {
        let stored = self.cells.len();
        let widen = |edge: Address, own: &Cell| (own.address.0, edge.1.max(own.address.1));
        let edge = self.cells.iter().fold((0, 0), widen);
        for (Dimensions { start, end }, kind) in std::mem::take(&mut self.marks.ranges) {
            let first = self.cells[..stored].binary_search_by_key(&start, |cell| cell.address);
            let Ok(first) = first else { continue };
            let mut cell = self.cells[first].clone();
            (cell.kind, cell.is_formula) = (kind, kind == Type::Unworked);
            cell.text = if cell.is_formula { 0..0 } else { cell.text };
            let across = |row| (start.1..=end.1.clamp(start.1, edge.1)).map(move |at| (row, at));
            for address in (start.0..=end.0.min(edge.0)).flat_map(across).skip(1) {
                ensure!(self.cells.len() < 2 * stored + MOST_COVERED, TOO_LARGE);
                cell.address = address;
                self.push(cell.clone())?;
            }
        }
        Ok(())
    }

    /// Leaves one cell at each address: the first that has a text.
    fn sort(&mut self) -> Result<()> {
        if !self.cells.is_sorted_by_key(|cell| cell.address) {
            self.cells.sort_by_key(|cell| cell.address);
        }
        let mut twice = None;
        self.cells.dedup_by(|later, kept| {
            if later.address != kept.address {
                return false;
            } else if kept.text.is_empty() {
                *kept = later.clone();
            } else if !later.text.is_empty() && later.kind != Type::Covered {
                twice = Some(name(kept.address));
            }
            kept.is_formula |= later.is_formula;
            true
        });
        twice.map_or(Ok(()), |cell| bail!("the cell {cell} is there twice"))
    }

    fn text(&self, cell: &Cell) -> &str {
        &self.texts[cell.text.start as usize..cell.text.end as usize]
    }

    /// The text and the type of a cell. A [covered](Type::Covered) one has the text that covers it.
    pub(crate) fn get(&self, line: u64, column: usize) -> (&str, Type) {
        let Some(&[start, end]) = self.rows.get(line as usize - 1..=line as usize) else {
            return Default::default();
        };
        let row = &self.cells[start as usize..end as usize];
        let found = row.binary_search_by_key(&column, |cell| cell.address.1 as usize);
        found.map_or(Default::default(), |at| (self.text(&row[at]), row[at].kind))
    }

    /// One line for each row, with tabs between the cells and none within them.
    pub(crate) fn outline(&self) -> Result<String> {
        let (mut lines, mut at) = (String::new(), (0, 0));
        for cell in &self.cells {
            let (row, column) = cell.address;
            let (breaks, tabs) = (row - at.0, column - if row == at.0 { at.1 } else { 0 });
            reserve(&mut lines, (breaks + tabs) as usize + cell.text.len() + 1)?;
            lines.extend((0..breaks).map(|_| '\n').chain((0..tabs).map(|_| '\t')));
            match self.text(cell) {
                _ if cell.kind == Type::Covered => {}
                text if text.contains(['\t', '\n']) => lines += &text.replace(['\t', '\n'], " "),
                text => lines += text,
            }
            at = cell.address;
        }
        Ok(lines + "\n")
    }

    pub(crate) fn is_hidden(&self, line: u64) -> bool {
        let hidden = &self.marks.hidden;
        let above = hidden.partition_point(|rows| u64::from(rows.start) < line);
        above > 0 && line <= hidden[above - 1].end.into()
    }

    /// Whether some row has all `names`, over more than a description of each.
    pub(super) fn has_columns(&self, names: &[&str]) -> bool {
        let names = Vec::from_iter(names.iter().map(|name| key(name)));
        let digits = (self.cells.iter()).filter(|cell| self.text(cell).contains(char::is_numeric));
        let last_digits =
            HashMap::<_, _>::from_iter(digits.map(|own| (own.address.1, own.address.0)));
        let heads_digits = |cell: &&Cell| last_digits.get(&cell.address.1) > Some(&cell.address.0);
        let mut rows = self.cells.chunk_by(|a, b| a.address.0 == b.address.0);
        rows.any(|row| {
            let find = |name: &String| row.iter().find(|cell| key(self.text(cell)) == *name);
            let found: Option<Vec<_>> = names.iter().map(find).collect();
            found.is_some_and(|cells| cells.iter().any(heads_digits))
        })
    }

    /// What the user should know of its formulas.
    pub(super) fn note(&self) -> Option<String> {
        let mut unworked = self.cells.iter().filter(|cell| cell.kind == Type::Unworked);
        let first = name(unworked.next()?.address);
        let all = counted(1 + unworked.count(), "formula");
        Some(format!("no value is stored for {all}, from {first} on"))
    }
}

fn name((row, column): Address) -> String {
    format!("{}{}", letters(column as usize), u64::from(row) + 1)
}

fn reserve(text: &mut String, more: usize) -> Result<()> {
    let fits = text.len() + more <= MOST_TEXT && text.try_reserve(more).is_ok();
    fits.then_some(()).context(TOO_LARGE)
}
