//! A column of chainage, gathered cell by cell.

use anyhow::Result;

use super::fine::{BILLION, Fine};
use super::refusal::{Context, Refusal};
use crate::cell::Station;
use crate::column::Column;
use crate::heading::Heading;
use crate::scale::{Chainage, FINEST, Notation};
use crate::text::{decode, trim};

#[derive(Clone, PartialEq)]
pub(super) struct Stations {
    pub(super) fine: Fine,
    /// The form of the first cell, and its line.
    form: Option<(Chainage, u64)>,
}

impl Stations {
    pub(super) fn new(heading: &Heading) -> Self {
        Self {
            fine: Fine::new(heading),
            form: None,
        }
    }

    pub(super) fn emptied(&self) -> Self {
        Self {
            form: self.form.clone(),
            ..Self::new(&self.fine.column.heading)
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        self.form = later.form;
        self.fine.append(later.fine);
    }

    pub(super) fn push(&mut self, cell: &[u8], line: u64) -> Result<(), Refusal> {
        let text = decode(cell);
        let text = trim(&text);
        let Station { value, form } =
            Station::read(text).ok_or_else(|| Refusal::of(text, "chainage such as 12+345"))?;
        let (first, since) = self.form.get_or_insert_with(|| (form.clone(), line));
        // Among kilometres, 12+50 may be 12,050 as well as 1250.
        if form.after != first.after {
            return Err(Refusal::Because(format!(
                "has {} digits after the plus, where line {since} has {}",
                form.after, first.after
            )));
        }
        first.before = first.before.min(form.before);
        let ticks = value.ticks(FINEST).expect("chainage has few digits");
        let one = i128::from(BILLION);
        (self.fine).push(ticks.div_euclid(one) as i64, ticks.rem_euclid(one) as u32);
        Ok(())
    }

    pub(super) fn finish(self, context: &Context) -> Result<Column> {
        let notation = self.form.map(|(form, _)| Notation::Chainage(form));
        self.fine
            .finish(notation.unwrap_or_default(), context.places)
    }
}
