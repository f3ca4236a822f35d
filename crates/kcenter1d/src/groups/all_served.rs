//! Shared centers where every point is to be served.

use geom::Cost;

use super::answer::GroupedSolution;
use super::division::{Demand, Division, just_below};
use super::table::Table;
use crate::answer::{self, Solution};
use crate::error::Error;
use crate::input::{Counts, Sites};
use crate::instance::Instance;
use crate::machine::memory;
use crate::order::sort_own_parts;
use crate::problem;
use crate::proof::{Certificate, Entry, Proof};
use crate::question::Question;
use crate::ranges::{Limit, count_runs};
use crate::search::{CenterOracle, Optimum};
use crate::solver;

/// Runs a `job` that places up to `k` centers, if that number is known.
pub(super) fn with_all_served<A>(
    table: &Table<'_>,
    k: Option<usize>,
    job: &mut dyn FnMut(&AllServed<'_>) -> Result<A, Error>,
) -> Result<A, Error> {
    table.require_division()?;
    let input = &table.input;
    let points = input.counted(|input, _| Ok::<_, Error>(table.split(input.points()?)?))?;
    let points = sort_own_parts(points, &table.rows.starts, &input.tuning)?;
    let sorted = input.with(points.points());
    if !input.constraints.is_none() {
        table.each(&|group| table.part(&sorted, group).constraints.validate())?;
    }
    let usual_run = table.rows.rows() / table.all.len().max(k.unwrap_or(1));
    job(&AllServed {
        table,
        sorted,
        usual_run,
    })
}

/// Groups of which every point is to be served.
pub(super) struct AllServed<'a> {
    table: &'a Table<'a>,
    /// All rows, group by group and then by position. Those of count 0 have no weight.
    sorted: Instance<'a>,
    /// About the rows for each center.
    usual_run: usize,
}

impl AllServed<'_> {
    /// Indexing a group again takes less time than keeping the indexes of very many.
    fn ask<A>(
        &self,
        group: usize,
        question: impl FnOnce(&CenterOracle<'_>, Optimum<'_>) -> Result<A, Error>,
    ) -> Result<A, Error> {
        solver::ask(&self.table.part(&self.sorted, group), None, question)
    }

    pub(super) fn place(&self, question: &Question) -> Result<GroupedSolution, Error> {
        let (table, mut proof) = (self.table, Proof::default());
        let alone = |group| {
            (table
                .line(group)
                .and_then(|line| problem::ask(&line.instance, question)))
            .err()
        };
        let (k, division) = Division::for_question(self, table, question, &alone)?;
        if let Some(limit) = question.limit() {
            let cost = Cost::from(limit.clone());
            let apart = table.each(&|group| {
                self.ask(group, |oracle, _| {
                    apart(oracle, group, Limit::within(&cost), k)
                })
            })?;
            let entries = memory::gather(apart.into_iter().flatten())?;
            proof.cover = Some((limit.clone(), Certificate::new(1, entries)));
        }
        let (radius, needed) = (&division.radius, k.saturating_add(1));
        let rounded = radius.to_f64();
        // Only centers on the points are named by their rows.
        let named = match table.input.constraints.sites {
            Sites::OnPoints => table.whole()?.instance,
            _ => self.sorted,
        };
        let answers = table.each(&|group| {
            let (instance, k) = (table.part(&named, group), division.parts[group]);
            if k == 0 && instance.constraints.existing.is_empty() {
                let solution = Solution::without_centers(&instance, Counts(None))?;
                return Ok((solution, Vec::new()));
            }
            self.ask(group, |oracle, optimum| {
                let solution = answer::place(oracle, &Question::Solve(k), &|k, _| {
                    optimum(k, Some(just_below(radius, k)))
                });
                let solution = problem::with_indices(&instance, solution)?;
                // Any one point needs a center, and its own certificate has some at hand.
                let is_single = k == 1 && oracle.is_free() && solution.radius() < rounded;
                let apart = match solution.certificate().next() {
                    Some(point) if is_single => vec![Entry::new(group, point, 1)],

                    _ => apart(oracle, group, Limit::below(radius), needed)?,
                };
                Ok((solution, apart))
            })
        })?;
        let mut entries = memory::with_capacity(answers.iter().map(|answer| answer.1.len()).sum())?;
        let solution = |(solution, mut apart): (Solution, Vec<Entry>)| {
            entries.append(&mut apart);
            solution
        };
        // This reuses the buffer.
        let solutions = answers.into_iter().map(solution).collect();
        proof.radius = Certificate::new(1, entries);
        let shared = Some((k, proof));
        Ok(GroupedSolution { solutions, shared })
    }
}

/// [`CenterOracle::each_witness`] for one group.
fn apart(
    oracle: &CenterOracle<'_>,
    group: usize,
    limit: Limit<'_>,
    most: usize,
) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    oracle.each_witness(limit, most, |point| {
        memory::push(&mut entries, Entry::new(group, point, 1))
    })?;
    Ok(entries)
}

impl Demand for AllServed<'_> {
    fn least(&self, group: usize) -> usize {
        let own = self.table.part(&self.sorted, group);
        let has_weight = || own.weights.iter().any(|weight| weight > 0.into());
        usize::from(own.constraints.existing.is_empty() && has_weight())
    }

    fn need(&self, group: usize, limit: Limit<'_>) -> Result<Option<usize>, Error> {
        // Points without weight are one run, but need no center.
        let new = |runs, existing| {
            if runs == 1 {
                self.least(group)
            } else {
                runs - existing
            }
        };
        let (rows, tuning) = (self.table.rows.range(group), &self.sorted.tuning);
        if self.sorted.constraints.is_none()
            && (rows.len() <= tuning.few || self.usual_run <= tuning.read_run)
            && let Some(runs) =
                count_runs(self.sorted.points()?.slice(rows), limit.cost, tuning.simd)
        {
            return Ok(Some(new(runs, 0)));
        }
        self.ask(group, |oracle, _| {
            Ok(oracle
                .count_runs(limit)
                .map(|runs| new(runs, oracle.parts(0))))
        })
    }

    fn radius(&self, group: usize, k: usize, near: Option<f64>) -> Result<Cost, Error> {
        self.ask(group, |oracle, optimum| match oracle.parts(k) {
            0 => Ok(Cost::ZERO),
            _ => optimum(k, near),
        })
    }
}
