//! What is made of some rows, one after the other.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::gatherer::Gatherer;
use super::glance::Glance;
use super::messages::{Tallies, explain};
use super::plan::Plan;
use super::refusal::Refusal;
use crate::blocks::Pass;
use crate::groups::push_key;
use crate::options::{Action, Options};
use crate::rows::{Cell, Row, Rows, Run};
use crate::table::{Place, Places};
use crate::text::{decode, is_blank, trim};
use crate::texts::Texts;
use crate::totals;
use crate::wording::printable;

/// More of a name than is ever shown.
const LONGEST_NAME: usize = 200;

/// What the rows so far mean for the next.
#[derive(Clone, PartialEq)]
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

pub(super) struct Part {
    pub(super) known: Known,
    pub(super) places: Places,
    names: Texts,
    pub(super) keys: Texts,
    /// The number of rows, those left out included.
    seen: u64,
    pub(super) tallies: Tallies,
    /// The most cells in a row, where rows may have any number.
    pub(super) widest: usize,
    /// Whether its first point is of other periods than the table's first, and the index of the
    /// first later one that is so and comes after a gap.
    opens_unlike: bool,
    pub(super) second_table: Option<usize>,
}

impl Pass for Plan<'_> {
    type Known = Known;
    type Part = Part;

    fn read(&self, known: &Known, rows: &mut Rows) -> Result<Part> {
        let mut part = Part::new(known.clone());
        let suspects = match self.options.totals {
            Some(Action::Keep) => Vec::new(),
            _ => totals::suspects(rows.text()),
        };
        let (mut suspects, mut glance) = (&suspects[..], Glance::default());
        loop {
            if let Some(run) = self
                .layout
                .shape
                .plain_width()
                .and_then(|width| rows.run(width))
            {
                glance.take(self, &mut part.known.gatherers, &run, suspects);
                part.take_run(self, &run, &glance, &mut suspects)?;
            }
            let Some(row) = rows.next()? else { break };
            part.sort_out(self, &row, &mut suspects)?;
        }
        part.tallies.comments = rows.skipped;
        Ok(part)
    }
}

impl Part {
    pub(super) fn new(known: Known) -> Self {
        Self {
            known,
            places: Places::default(),
            names: Texts::default(),
            keys: Texts::default(),
            seen: 0,
            tallies: Tallies::default(),
            widest: 0,
            opens_unlike: false,
            second_table: None,
        }
    }

    /// Adds the part that was made from [`Known::for_later_rows`].
    pub(super) fn append(&mut self, later: Self, options: &Options) {
        let above = self.places.len();
        let opens =
            later.opens_unlike && above > 0 && !self.places.is_next(later.places.get(0).line);
        let second_table = if opens { Some(0) } else { later.second_table };
        self.second_table = (self.second_table).or(second_table.map(|index| above + index));
        self.places.append(later.places, self.seen, &later.names);
        self.seen += later.seen;
        self.tallies.add_all(later.tallies);
        self.widest = self.widest.max(later.widest);
        (self.known.has_points, self.known.footer) = (later.known.has_points, later.known.footer);
        let gatherers = &mut self.known.gatherers;
        for (gatherer, later) in gatherers.iter_mut().zip(later.known.gatherers) {
            gatherer.append(later);
        }
        // Decimals as written are of no use once a column has too many.
        let has_too_many = |gatherer: &Gatherer| gatherer.column().digits.are_too_many();
        if !options.exact_decimals && gatherers.iter().any(has_too_many) {
            gatherers.iter_mut().for_each(Gatherer::drop_digits);
        }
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
            let line = run.line(at);
            let may_be_unlike = !self.places.is_next(line) && plan.layout.has_periods();
            let count = match &glance.is_plain[at..] {
                _ if may_be_unlike || self.known.footer.is_some() => 0,
                rest => rest.iter().take_while(|&&is_plain| is_plain).count(),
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
        if let Some(heading) = plan.name_column {
            run.column(rows.clone(), heading)
                .for_each(|name| self.push_name(name));
        }
        for index in rows.clone().take_while(|_| !plan.keys.is_empty()) {
            push_key(&mut self.keys, &run.row(index), plan.keys);
        }
        let count = if run.is_even(&rows) { rows.len() } else { 1 };
        for line in rows.step_by(count).map(|index| run.line(index)) {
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
        if let Some((_, error)) = &self.known.footer {
            ensure!(plan.is_prose(row) || layout.is_caption(row), "{error}");
        } else if let Some(at) = plan
            .label(row, suspects)
            .filter(|_| !layout.is_caption(row))
        {
            ensure!(
                plan.options.totals.is_some(),
                "{}: `{}` looks like a row of totals; \
                 pass --totals skip to leave it out, or --totals keep if it is a point",
                layout.headings[at].line_or_cell(row.line),
                printable(trim(&decode(row.cell(at))))
            );
            self.tallies.totals.add(row.line);
        } else if let Err(error) = self.take(plan, row) {
            self.drop_row();
            if layout.is_caption(row) {
                self.tallies.captions.add(row.line);
            } else if self.known.has_points && plan.is_prose(row) {
                self.known.footer = Some((row.line, error.to_string()));
            } else {
                return Err(layout.advise(error, Some(row)));
            }
        }
        Ok(())
    }

    fn take(&mut self, plan: &Plan, row: &Row) -> Result<()> {
        let Plan {
            layout, options, ..
        } = plan;
        if !layout.shape.is_usual(row) {
            layout
                .shape
                .check(row, plan.chosen, plan.last_chosen, options.ignore_marks)?;
        }
        let has_points = &self.known.has_points;
        let refuse = |heading, refusal| explain(plan, row, heading, refusal, !has_points);
        let (mut is_coded, mut missing) = (false, None);
        for (gatherer, heading) in self.known.gatherers.iter_mut().zip(plan.chosen) {
            let cell = row.span(heading.index, heading.last).bytes();
            if plan.codes.include(cell, gatherer.decimal()) {
                is_coded = true;
                continue;
            }
            match gatherer.push(cell, row.line) {
                Ok(()) => {}
                Err(Refusal::Missing) => missing = missing.or(Some(heading)),
                Err(Refusal::Not(_))
                    if options.skip_missing
                        && plan.has_free_lines()
                        && !cell.first().is_some_and(u8::is_ascii_digit) =>
                {
                    missing = missing.or(Some(heading));
                }
                Err(refusal) => return Err(refuse(heading, refusal)),
            }
        }
        for heading in plan.keys {
            let cell = row.span(heading.index, heading.last).bytes();
            is_coded |= plan.codes.include(cell, None);
            missing = missing.or(is_blank(cell).then_some(heading));
        }
        match missing {
            _ if is_coded => self.tallies.coded.add(row.line),
            Some(_) if options.skip_missing => self.tallies.missing.add(row.line),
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
        if layout.shape.is_ragged {
            self.widest = self.widest.max(row.filled());
        } else if row.len() < layout.headings.len() {
            self.tallies.short.add(line);
        }
        if !self.places.is_next(line) && self.second_table.is_none() && layout.is_unlike(row) {
            match self.places.len() {
                0 => self.opens_unlike = true,
                index => self.second_table = Some(index),
            }
        }
        self.places.push(
            Place {
                line,
                row: self.seen,
            },
            1,
        );
        self.known.has_points = true;
        if let Some(heading) = plan.name_column {
            self.push_name(row.span(heading.index, heading.last));
        }
        if !plan.keys.is_empty() {
            push_key(&mut self.keys, row, plan.keys);
        }
    }

    #[inline(always)]
    fn push_name(&mut self, name: Cell) {
        name.push_to(&mut self.names.bytes, LONGEST_NAME);
        self.names.end();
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
