//! What is made of some rows, one after the other.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::Plan;
use super::gatherer::Gatherer;
use super::glance::Glance;
use super::grouper::{Keys, push_key, push_keys};
use super::messages::{Remark, Tallies, explain};
use super::refusal::Refusal;
use crate::cell::{is_blank, totals, trim};
use crate::options::Action;
use crate::rows::{Row, Rows, Run};
use crate::table::{Page, Place, TextColumn};
use crate::wording::printable;
use crate::workbook::Type;

/// What the rows so far mean for the next.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Known {
    pub(super) gatherers: Vec<Gatherer>,
    pub(super) has_points: bool,
    /// The line of a sentence that ends the table, and the error that it is if more data follow.
    pub(super) footer: Option<(u64, String)>,
}

impl Known {
    /// The same without the values.
    pub(super) fn for_later_rows(&self) -> Self {
        Self {
            gatherers: self.gatherers.iter().map(Gatherer::emptied).collect(),
            has_points: self.has_points,
            footer: self.footer.clone(),
        }
    }
}

/// What is made of one block.
#[derive(Default)]
pub(super) struct Part {
    pub(super) known: Known,
    pub(super) places: Page,
    pub(super) keys: Keys,
    pub(super) texts: Vec<TextColumn>,
    /// The number of rows, those left out included.
    pub(super) seen: u64,
    pub(super) tallies: Tallies,
    /// The most cells in a row, where rows may have any number.
    pub(super) widest: usize,
    /// Whether its first point is of other periods than the table's first, and the index of the
    /// first later one that is so and comes after a gap.
    pub(super) opens_unlike: bool,
    pub(super) second_table: Option<usize>,
}

impl Part {
    pub(super) fn read(plan: &Plan, known: &Known, rows: &mut Rows) -> Result<Self> {
        let mut part = Self {
            known: known.clone(),
            texts: plan.texts.iter().map(TextColumn::new).collect(),
            ..Self::default()
        };
        let suspects = match plan.options.totals {
            Some(Action::Keep) => Vec::new(),
            _ => totals::suspects(rows.text()),
        };
        let (mut suspects, mut glance) = (&suspects[..], Glance::default());
        while let Some(run) = rows.next()? {
            glance.take(plan, &mut part.known.gatherers, run, suspects);
            part.take_run(plan, run, &glance, &mut suspects)?;
        }
        part.tallies[Remark::Comment as usize] = rows.skipped;
        // A copy has no spare room. To shrink a mapped buffer would interrupt all other threads.
        part.places = part.places.clone();
        Ok(part)
    }

    /// Takes the plain rows of a run together, and the others one by one.
    fn take_run(
        &mut self,
        plan: &Plan,
        run: &Run,
        glance: &Glance,
        suspects: &mut &[usize],
    ) -> Result<()> {
        let mut at = 0;
        while at < run.len() {
            let line = run.entries()[at].line;
            let may_be_unlike =
                !self.places.is_next(line) && !plan.layout.periods.columns.is_empty();
            let count = match &glance.is_plain[at..] {
                _ if may_be_unlike || self.known.footer.is_some() => 0,
                rest => memchr::memchr(0, rest).unwrap_or(rest.len()),
            };
            if count == 0 {
                self.sort_out(plan, &run.row(at), suspects)?;
            } else {
                self.keep_all(plan, run, glance, at..at + count);
            }
            at += count.max(1);
        }
        pass(suspects, &run.row(at - 1));
        Ok(())
    }

    /// Takes some `rows` that are plain.
    fn keep_all(&mut self, plan: &Plan, run: &Run, glance: &Glance, rows: Range<usize>) {
        for (gatherer, column) in self.known.gatherers.iter_mut().zip(&glance.columns) {
            gatherer.extend(column, rows.clone());
        }
        if plan.name_column.is_some() {
            let names = &glance.names[rows.clone()];
            (self.places).push_names(run.text, names, plan.is_named_as_asked);
        }
        push_keys(&mut self.keys, run.text, &glance.keys, rows.clone());
        for (texts, cells) in self.texts.iter_mut().zip(&glance.texts) {
            (cells[rows.clone()].iter()).for_each(|&cell| texts.push(trim(run.get(cell))));
        }
        let count = if run.is_even(&rows) { rows.len() } else { 1 };
        for line in rows.step_by(count).map(|index| run.entries()[index].line) {
            let row = self.seen + 1;
            self.places.push(Place { line, row }, count);
            self.seen += count as u64;
        }
        self.known.has_points = true;
    }

    /// Takes a row, or finds an excuse for it.
    fn sort_out(&mut self, plan: &Plan, row: &Row, suspects: &mut &[usize]) -> Result<()> {
        let (layout, suspects) = (plan.layout, pass(suspects, row));
        self.seen += 1;
        let label = plan.label(row, suspects);
        if let Some((_, error)) = &self.known.footer {
            ensure!(plan.is_prose(row) || layout.is_caption(row), "{error}");
        } else if let Some(at) = label.filter(|_| !layout.is_caption(row)) {
            ensure!(
                plan.options.totals.is_some(),
                "{}: `{}` looks like a row of totals; \
                 pass --totals skip to leave it out, or --totals keep if it is a point",
                layout.headings[at].line_or_cell(row.line),
                printable(trim(&row.cell(at)))
            );
            self.tallies[Remark::Total as usize].add(row.line);
        } else if let Err(error) = self.take(plan, row) {
            self.drop_row();
            if layout.is_caption(row) {
                self.tallies[Remark::Caption as usize].add(row.line);
            } else if self.known.has_points && plan.is_prose(row) {
                self.known.footer = Some((row.line, layout.advise(error, Some(row)).to_string()));
            } else {
                return Err(layout.advise(error, Some(row)));
            }
        }
        Ok(())
    }

    fn take(&mut self, plan: &Plan, row: &Row) -> Result<()> {
        let (layout, options) = (plan.layout, plan.options);
        if !layout.shape.is_usual(row) {
            (layout.shape).check(row, plan.chosen, plan.last_chosen, options.ignore_marks)?;
        }
        let has_points = &self.known.has_points;
        let refuse = |heading, refusal| explain(plan, row, heading, refusal, !has_points);
        let (mut is_coded, mut missing) = (false, None);
        for (gatherer, heading) in self.known.gatherers.iter_mut().zip(plan.chosen) {
            let (cell, kind) = (&*row.under(heading.span()), row.type_of(heading.index));
            let decimal = gatherer.decimal().filter(|_| kind != Type::Number);
            if plan.codes.include(cell, decimal) {
                is_coded = true;
                continue;
            }
            match gatherer.push(cell, kind, row.line) {
                Ok(()) => {}
                Err(Refusal::Missing) => missing = missing.or(Some(heading)),
                Err(Refusal::Not(_))
                    if options.skip_missing
                        && plan.has_free_lines()
                        && !cell.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    missing = missing.or(Some(heading));
                }
                Err(refusal) => return Err(refuse(heading, refusal)),
            }
        }
        for heading in plan.keys {
            let cell = &*row.name(heading.span());
            is_coded |= plan.codes.include(cell, None);
            missing = missing.or(is_blank(cell).then_some(heading));
        }
        match missing {
            _ if is_coded => self.tallies[Remark::Coded as usize].add(row.line),
            Some(_) if options.skip_missing => self.tallies[Remark::Missing as usize].add(row.line),
            Some(heading) => return Err(refuse(heading, Refusal::Missing)),
            None => {
                self.keep(plan, row);
                return Ok(());
            }
        }
        self.drop_row();
        Ok(())
    }

    /// Notes all but the values of a row that has become a point.
    fn keep(&mut self, plan: &Plan, row: &Row) {
        let (layout, line) = (plan.layout, row.line);
        if row.run.sheet.is_some_and(|sheet| sheet.is_hidden(line)) {
            self.tallies[Remark::Hidden as usize].add(line);
        }
        if layout.shape.is_ragged {
            self.widest = self.widest.max(row.filled());
        } else if row.len() < layout.headings.len() {
            self.tallies[Remark::Short as usize].add(line);
        }
        let may_open = !self.places.is_next(line) && self.second_table.is_none();
        if may_open && layout.periods.differ_in(row) {
            match self.places.len() {
                0 => self.opens_unlike = true,
                index => self.second_table = Some(index),
            }
        }
        let number = self.seen;
        self.places.push(Place { line, row: number }, 1);
        self.known.has_points = true;
        if let Some(heading) = plan.name_column {
            let names = [row.written(heading.index, heading.last)];
            (self.places).push_names(row.run.text, &names, plan.is_named_as_asked);
        }
        for texts in &mut self.texts {
            texts.push(trim(&row.name(texts.heading.span())));
        }
        if !plan.keys.is_empty() {
            push_key(&mut self.keys, row, plan.keys);
        }
    }

    /// Forgets the cells that were taken from the current row.
    fn drop_row(&mut self) {
        for gatherer in &mut self.known.gatherers {
            gatherer.truncate(self.places.len());
        }
    }
}

/// Takes off the `suspects` up to the end of `row`, and returns them.
fn pass<'s>(suspects: &mut &'s [usize], row: &Row) -> &'s [usize] {
    let count = suspects.iter().take_while(|&&at| at < row.end).count();
    suspects.split_off(..count).unwrap_or_default()
}
