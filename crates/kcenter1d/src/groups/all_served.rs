//! Shared centers where every point is to be served.

use geom::Cost;
use minmax_partition::{Interpolate, Oracle};

use super::answer::GroupedSolution;
use super::division::{Demand, Division};
use super::rough;
use super::table::Table;
use crate::answer::{self, Solution};
use crate::error::Error;
use crate::input::{Counts, OwnedPoints};
use crate::instance::Instance;
use crate::machine::memory;
use crate::order::sorted;
use crate::problem;
use crate::proof::{Certificate, Entry, Proof};
use crate::ranges::Limit;
use crate::search::{CenterOracle, Goal, RunKind, Setup};
use crate::solver::{Copies, Order, set_up};

pub(super) fn with_all_served<A>(
    table: &Table<'_>,
    job: &mut dyn FnMut(&AllServed<'_>) -> Result<A, Error>,
) -> Result<A, Error> {
    table.require_division()?;
    table.whole().counted(|whole, _| {
        let copies = table.each(&|group| {
            let (instance, mut copy) = (table.part(whole, group), None);
            instance.constraints.validate()?;
            sorted(instance.points()?, &mut copy, &instance.tuning)?;
            Ok::<_, Error>(copy)
        })?;
        job(&AllServed {
            table,
            whole,
            copies,
        })
    })
}

/// Groups of which every point is to be served.
pub(super) struct AllServed<'a> {
    table: &'a Table<'a>,
    whole: &'a Instance<'a>,
    /// The points of each that did not come sorted.
    copies: Vec<Option<OwnedPoints>>,
}

impl AllServed<'_> {
    fn sorted(&self, group: usize) -> Instance<'_> {
        let mut instance = self.table.part(self.whole, group);
        if let Some(copy) = self.copies[group].as_ref().map(OwnedPoints::points) {
            (instance.positions, instance.weights) = (copy.positions, copy.weights);
        }
        instance
    }

    /// Indexing a group again takes less time than keeping the indexes of very many.
    fn ask<A>(
        &self,
        group: usize,
        question: &dyn Fn(&Setup<'_>) -> Result<A, Error>,
    ) -> Result<A, Error> {
        let instance = self.sorted(group);
        question(&set_up(
            &instance,
            Order::Sieved(None),
            &mut Copies::default(),
        )?)
    }

    pub(super) fn place(&self, goal: &Goal) -> Result<GroupedSolution, Error> {
        let (table, mut proof) = (self.table, Proof::default());
        let alone = |group: usize| problem::place(&table.group(group), goal).err();
        let (k, division) = Division::for_goal(self, table, goal, &alone)?;
        if let Some(limit) = goal.limit() {
            let cost = Cost::from(limit.clone());
            let apart = table.each(&|group| {
                self.ask(group, &|setup| {
                    apart(&setup.oracle(), group, Limit::within(&cost), k)
                })
            })?;
            proof.cover = Some((
                limit.clone(),
                Certificate::new(1, memory::gather(apart.into_iter().flatten())?),
            ));
        }
        let (radius, needed) = (&division.radius, k.saturating_add(1));
        let answers = table.each(&|group| {
            let (instance, k) = (table.part(self.whole, group), division.parts[group]);
            if k == 0 && instance.constraints.existing.is_empty() {
                return Ok((
                    Solution::without_centers(&instance, Counts(None))?,
                    Vec::new(),
                ));
            }
            self.ask(group, &|setup| {
                let solution = answer::place(&setup.oracle(), &Goal::Count(k), &|k, near| {
                    setup.optimum(k, near)
                });
                let apart = (*radius > Cost::ZERO)
                    .then(|| apart(&setup.oracle(), group, Limit::below(radius), needed));
                Ok((
                    problem::with_indices(&instance, solution)?,
                    apart.transpose()?.unwrap_or_default(),
                ))
            })
        })?;
        let entries = answers.iter().flat_map(|answer| answer.1.iter().copied());
        proof.radius = Certificate::new(1, memory::gather(entries)?);
        let solutions = memory::collect(answers.into_iter().map(|answer| answer.0))?;
        Ok(GroupedSolution::new(solutions, Some((k, proof))))
    }
}

/// At `most` so many points of a group that need a new center each at `limit`, or one that no site serves.
fn apart(
    oracle: &CenterOracle<'_>,
    group: usize,
    limit: Limit<'_>,
    most: usize,
) -> Result<Vec<Entry>, Error> {
    if let Some((point, _)) = oracle
        .constraints
        .worst
        .as_ref()
        .filter(|(_, cost)| !limit.allows(cost))
    {
        return Ok(vec![Entry::new(group, *point, 1)]);
    }
    let anchors = oracle.runs(limit).filter_map(|run| match run.kind {
        RunKind::New(anchor) => Some(Entry::new(group, oracle.ranges.points().cone(anchor), 1)),
        RunKind::Existing(_) | RunKind::Weightless => None,
    });
    Ok(memory::gather(anchors.take(most))?)
}

impl Demand for AllServed<'_> {
    fn least(&self, group: usize) -> usize {
        let Instance {
            weights,
            constraints,
            ..
        } = self.table.part(self.whole, group);
        usize::from(
            constraints.existing.is_empty() && weights.iter().any(|weight| weight > 0.into()),
        )
    }

    fn need(&self, group: usize, limit: Limit<'_>) -> Result<Option<usize>, Error> {
        let instance = self.sorted(group);
        // Points without weight are one run, but need no center.
        let new = |runs: usize, existing: usize| {
            if runs == 1 {
                self.least(group)
            } else {
                runs - existing
            }
        };
        if instance.constraints.is_none()
            && let Some(runs) = rough::runs(&instance.points()?, limit.cost)
        {
            return Ok(Some(new(runs, 0)));
        }
        self.ask(group, &|setup| {
            let oracle = setup.oracle();
            let cut = match (limit.allows(&oracle.floor()), limit.strict) {
                (false, _) => None,
                (true, true) => oracle.advance_below(0, oracle.items(), limit.cost),
                (true, false) => oracle.advance(0, oracle.items(), limit.cost),
            };
            Ok(cut.map(|(_, runs)| new(runs, oracle.parts(0))))
        })
    }

    fn radius(&self, group: usize, k: usize) -> Result<Cost, Error> {
        self.ask(group, &|setup| match setup.oracle().parts(k) {
            0 => Ok(Cost::ZERO),
            _ => setup.optimum(k, None),
        })
    }
}
