//! A look at many rows, one column at a time, for the cells that leave nothing to decide.
//!
//! It changes nothing, and a row with any other cell is then taken by itself. The gain is that the
//! processor works on several numbers at once: row by row takes over twice as long.

use super::gatherer::Gatherer;
use super::plan::Plan;
use crate::rows::{Cell, Row, Run};
use crate::text::is_blank;

#[derive(Default)]
pub(super) struct Glance {
    /// For each row, whether it is sure to become a point with these values.
    pub(super) is_plain: Vec<bool>,
    /// For each gatherer, its values, and for times their billionths.
    pub(super) columns: Vec<(Vec<f64>, Vec<u32>)>,
}

impl Glance {
    /// A label of totals may stand at the `suspects`.
    pub(super) fn take(
        &mut self,
        plan: &Plan,
        gatherers: &mut [Gatherer],
        run: &Run,
        suspects: &[usize],
    ) {
        let (is_plain, all) = (&mut self.is_plain, 0..run.len());
        let cells = |heading| run.column(all.clone(), heading).map(Cell::bytes);
        let is_code = |cell| plan.codes.include(cell, None);
        is_plain.clear();
        is_plain.resize(run.len(), true);
        self.columns.resize(gatherers.len(), Default::default());
        for ((gatherer, heading), (values, billionths)) in
            gatherers.iter_mut().zip(plan.chosen).zip(&mut self.columns)
        {
            values.clear();
            values.resize(run.len(), f64::NAN);
            gatherer.glance(run, values, billionths);
            rule_out(is_plain, values.iter().map(|value| value.is_nan()));
            if !plan.codes.is_empty() && !matches!(gatherer, Gatherer::Numbers(_)) {
                rule_out(is_plain, cells(heading).map(is_code));
            }
            for &code in plan.codes.values() {
                rule_out(is_plain, values.iter().map(|&value| value == code));
            }
        }
        for heading in plan.keys {
            rule_out(
                is_plain,
                cells(heading).map(|cell| is_blank(cell) || is_code(cell)),
            );
        }
        let (layout, width) = (plan.layout, plan.layout.headings.len());
        let rows = || all.clone().map(|index| run.row(index));
        if run.row(0).len() > width {
            rule_out(is_plain, rows().map(|row| row.filled() > width));
        }
        if !run.is_even(&all) {
            let is_odd =
                |row: &Row| layout.has_periods() || layout.shape.joins_rows(row, plan.chosen);
            rule_out(
                is_plain,
                rows().map(|row| row.last_line > row.line && is_odd(&row)),
            );
        }
        let suspects = suspects.iter().map(|&at| (run.row_at(at), at));
        for (index, at) in suspects.take_while(|&(index, _)| index < run.len()) {
            is_plain[index] &= plan.label(&run.row(index), &[at]).is_none();
        }
    }
}

#[inline(always)]
fn rule_out(is_plain: &mut [bool], are_odd: impl Iterator<Item = bool>) {
    for (is_plain, is_odd) in is_plain.iter_mut().zip(are_odd) {
        *is_plain &= !is_odd;
    }
}
