//! Centers and outliers that all groups share.

use geom::{Cost, Exact};
use minmax_partition::{Interpolate, Oracle};

use super::answer::GroupedSolution;
use super::division::{Demand, Division};
use super::partition::GroupError;
use super::rough;
use super::table::Table;
use crate::answer::{self, Curve, Solution};
use crate::error::Error;
use crate::input::{Counts, OwnedPoints};
use crate::instance::Instance;
use crate::machine::memory;
use crate::order::sorted;
use crate::outliers::{self, Known, Line, Picks, Search, Sorted};
use crate::problem;
use crate::proof::{Certificate, Entry, Proof};
use crate::ranges::Limit;
use crate::search::{CenterOracle, Goal, RunKind, Setup};
use crate::solver::{Copies, Order, set_up};

/// The best division for `goal`, with each group's solution.
pub(super) fn place(table: &Table<'_>, goal: &Goal) -> Result<GroupedSolution, Error> {
    let z = table.input.outliers;
    if z == 0 {
        return with_all_served(table, &mut |lines| lines.place(goal));
    }
    with_outliers(table, &mut |shared| match goal {
        Goal::Count(k) => {
            shared.fewest(*k, z)?;
            shared.place((*k, z, Known::Nothing), Proof::default())
        }
        Goal::Within(limit) => {
            let Some((k, fewer)) = shared.search.fewest_centers(&limit.clone().into(), 0, z)?
            else {
                let (line, error) = outliers::unservable(&shared.search, z);
                return Err(with_index(table, table.by_name[line], error));
            };
            let mut proof = Proof::default();
            proof.cover = Some((limit.clone(), shared.certificate(fewer)?));
            shared.place((k, z, Known::Near(limit.to_f64())), proof)
        }
    })
}

/// The division of `k` centers that serves the most points within `limit`.
pub(super) fn max_cover(
    table: &Table<'_>,
    k: usize,
    limit: &Exact,
) -> Result<GroupedSolution, Error> {
    with_outliers(table, &mut |shared| {
        let cost = Cost::from(limit.clone());
        let (z, fewer) = shared.search.fewest_missed(&cost, k)?;
        let mut proof = Proof::default();
        proof.max_cover = Some((limit.clone(), z, shared.certificate(fewer)?));
        shared.place((k, z, Known::at_most(cost, z)), proof)
    })
}

/// The least radius of the whole for each `k` up to `max_k`.
pub(super) fn curve(
    table: &Table<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    match table.input.outliers {
        0 => with_all_served(table, &mut |lines| {
            Division::new(lines, table, max_k)?.curve(max_k, progress)
        }),
        z => with_outliers(table, &mut |shared| {
            let first = shared.fewest(max_k, z)?.max(1);
            shared.search.curve(first..=max_k, z, progress)
        }),
    }
}

/// Completes an `error` that was found on a group's sorted points.
fn with_index(table: &Table<'_>, group: usize, error: Error) -> Error {
    let named = table
        .group(group)
        .counted(|instance, _| problem::with_indices(instance, Err(error.clone())));
    named.err().unwrap_or(error).in_group(group)
}

fn with_all_served<A>(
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
struct AllServed<'a> {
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

    fn place(&self, goal: &Goal) -> Result<GroupedSolution, Error> {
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

fn with_outliers<A>(
    table: &Table<'_>,
    job: &mut dyn FnMut(&mut Shared<'_>) -> Result<A, Error>,
) -> Result<A, Error> {
    table.require_division()?;
    table.whole().counted(|whole, counts| {
        let sorted = table.rows.each(&table.by_name, &|group| {
            let counts = Counts(counts.0.map(|counts| &counts[table.rows.range(group)]));
            Sorted::new(&table.part(whole, group), counts, u64::MAX, &whole.tuning)
        })?;
        let mut lines = memory::with_capacity(sorted.len())?;
        for sorted in &sorted {
            lines.push(sorted.line()?);
        }
        job(&mut Shared {
            table,
            lines: &lines,
            search: Search::new(&lines)?,
        })
    })
}

/// Groups that share outliers too. Their lines are in the order of their names.
struct Shared<'a> {
    table: &'a Table<'a>,
    lines: &'a [Line<'a>],
    search: Search<'a>,
}

impl Shared<'_> {
    /// The fewest centers that reach any radius with `z` outliers, if `k` are enough: one for each group
    /// that has none, but for the smallest.
    fn fewest(&self, k: usize, mut z: u64) -> Result<usize, Error> {
        let bare = self
            .lines
            .iter()
            .filter(|line| line.constraints.existing.is_empty());
        let mut demands = memory::gather(bare.map(|line| line.demand(0..line.len())))?;
        demands.sort_unstable();
        let fits = |&&demand: &&u64| z.checked_sub(demand).map(|rest| z = rest).is_some();
        let needed = demands.len() - demands.iter().take_while(fits).count();
        (needed <= k)
            .then_some(needed)
            .ok_or(Error::TooFewCenters { k, needed })
    }

    fn certificate(&self, picks: Picks) -> Result<Certificate, Error> {
        let mut entries = memory::with_capacity(picks.len)?;
        for (group, rank) in self.ranks()?.into_iter().enumerate() {
            picks.each(&self.lines[rank], rank, group, &mut |entry| {
                memory::push(&mut entries, entry)
            })?;
        }
        Ok(Certificate::new(picks.depth, entries))
    }

    /// The line of each group.
    fn ranks(&self) -> Result<Vec<usize>, Error> {
        let mut ranks = memory::zeros(self.lines.len())?;
        self.table
            .by_name
            .iter()
            .enumerate()
            .for_each(|(rank, &group)| ranks[group] = rank);
        Ok(ranks)
    }

    fn place(
        &mut self,
        (k, z, known): (usize, u64, Known),
        mut proof: Proof,
    ) -> Result<GroupedSolution, Error> {
        let (radius, smaller) = self.search.least_radius(k, z, known)?;
        proof.radius = self.certificate(smaller)?;
        let (parts, ranks, lines, table) = (
            self.search.parts(&radius, k, z)?,
            self.ranks()?,
            self.lines,
            self.table,
        );
        let solutions = table.each(&|group| {
            let (part, line) = (&parts[ranks[group]], &lines[ranks[group]]);
            let instance = Instance {
                outliers: line.counts.sum(part.omitted.iter().copied()),
                ..table.group(group)
            };
            match line.oracle().parts(part.k) {
                0 => instance.counted(Solution::without_centers),
                _ => problem::place(&instance, &Goal::Count(part.k)),
            }
        })?;
        Ok(GroupedSolution::new(solutions, Some((k, proof))))
    }
}
