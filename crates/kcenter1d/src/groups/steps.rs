//! Steps that all groups share. Every row needs a value, so every group has one step at least.

use std::iter::repeat;

use geom::Cost;

use super::answer::GroupedFit;
use super::division::{Demand, Division};
use super::table::Table;
use crate::answer::Curve;
use crate::error::Error;
use crate::input::{Buffer, OwnedPoints};
use crate::machine::memory;
use crate::order::sort_rows;
use crate::proof::{GroupedClaim, StepClaim, StepProof};
use crate::question::Question;
use crate::ranges::Limit;

use crate::steps::Series;

/// The best division for `question`, with each group's fit.
pub(super) fn fit(table: &Table<'_>, question: &Question) -> Result<GroupedFit, Error> {
    let along = Along::new(table)?;
    let (k, division) = Division::for_question(&along, table, question, &|group| {
        (table.line(group).and_then(|line| line.fit(question))).err()
    })?;
    let fits = table.each_line(&|group, line| line.steps(division.parts[group]))?;
    let shared = Some((k, question.limit().cloned()));
    Ok(GroupedFit { fits, shared })
}

/// The least error of the whole for each `k` up to `max_k`.
pub(super) fn curve(
    table: &Table<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    Division::new(&Along::new(table)?, table, max_k)?.curve(max_k, progress)
}

pub(super) fn claim(
    table: &Table<'_>,
    fit: &GroupedFit,
) -> Result<GroupedClaim<StepClaim, StepProof>, Error> {
    table.require_each(fit.fits.len())?;
    let claims = table.each_line(&|group, line| line.claim(&fit.fits[group]))?;
    let Some((k, limit)) = &fit.shared else {
        return Ok(GroupedClaim::new(claims, None));
    };
    let conflicts = |limit: Limit<'_>| {
        let pairs = table.each_line(&|_, line| line.conflicts(limit, *k))?;
        let numbered = (0..)
            .zip(pairs)
            .flat_map(|(group, own)| repeat(group).zip(own));
        Ok::<_, Error>(memory::gather(numbered)?)
    };
    let error = conflicts(Limit::below(&fit.exact_error().into()))?;
    let mut proof = StepProof { error, cover: None };
    if let Some(limit) = limit {
        let pairs = conflicts(Limit::within(&limit.clone().into()))?;
        proof.cover = Some((limit.clone(), pairs));
    }
    Ok(GroupedClaim::new(claims, Some((*k, proof))))
}

/// The groups' series, each in the order of its axis, so that no probe has to sort.
struct Along<'a> {
    table: &'a Table<'a>,
    /// The axis and the values of each that came in another order.
    copies: Vec<Option<(Buffer, OwnedPoints)>>,
}

impl<'a> Along<'a> {
    fn new(table: &'a Table<'a>) -> Result<Self, Error> {
        table.require_division()?;
        table.input.plain_points("a step fit")?;
        let copies = table.each_line(&|_, line| {
            let Some(axis) = line.axis.filter(|axis| axis.first_descent().is_some()) else {
                return Ok(None);
            };
            let (axis, order) = sort_rows(axis, &[0, axis.len()], &table.input.tuning)?;
            Ok::<_, Error>(Some((axis, line.instance.points()?.gather(&order)?)))
        })?;
        Ok(Self { table, copies })
    }

    fn series(&self, group: usize) -> Result<Series<'_>, Error> {
        let line = self.table.line(group)?;
        Ok(match &self.copies[group] {
            Some((axis, copy)) => {
                Series::new(line.instance.with(copy.points()), Some(axis.column()))
            }
            None => line,
        })
    }
}

impl Demand for Along<'_> {
    fn least(&self, _: usize) -> usize {
        1
    }

    fn need(&self, group: usize, limit: Limit<'_>) -> Result<Option<usize>, Error> {
        self.series(group)?.need(limit)
    }

    fn radius(&self, group: usize, k: usize, _: Option<f64>) -> Result<Cost, Error> {
        self.series(group)?.optimum(k)
    }
}
