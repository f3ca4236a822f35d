//! Centers and outliers that all groups share.

use super::all_served::with_all_served;
use super::answer::GroupedSolution;
use super::division::Division;
use super::partition::GroupError;
use super::table::Table;
use crate::answer::{Curve, Solution};
use crate::error::Error;

use crate::input::Counts;
use crate::instance::Instance;
use crate::machine::memory;
use crate::outliers::{self, LineBuffers, OutlierSearch, PackedPoints, SortedLine};
use crate::problem;
use crate::proof::{Certificate, Entry, Proof};
use crate::question::Question;

/// The best division for a `question`, with each group's solution.
pub(super) fn ask(table: &Table<'_>, question: &Question) -> Result<GroupedSolution, Error> {
    if table.input.outliers == 0 && !question.is_max_cover() {
        return with_all_served(table, question.k(), &mut |lines| lines.place(question));
    }
    with_outliers(table, &mut |shared| shared.ask(question))
}

/// The least radius of the whole for each `k` up to `max_k`.
pub(super) fn curve(
    table: &Table<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    match table.input.outliers {
        0 => with_all_served(table, Some(max_k), &mut |lines| {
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
    let name = |instance: &Instance<'_>, _: Counts<'_>| {
        problem::with_indices(instance, Err(error.clone()))
    };
    let named = (table.line(group)).and_then(|line| line.instance.counted(name));
    named.err().unwrap_or(error).in_group(group)
}

fn with_outliers<A>(
    table: &Table<'_>,
    job: &mut dyn FnMut(&mut Shared<'_>) -> Result<A, Error>,
) -> Result<A, Error> {
    table.require_division()?;
    table.whole()?.instance.counted(|whole, _| {
        let by_name = &table.by.by_name()?[..];
        let sorted = table.rows.each(by_name, &|group| {
            outliers::prepare(&table.part(whole, group), u64::MAX, &whole.tuning)
        })?;
        let lines = LineBuffers::lines(&sorted)?;
        job(&mut Shared {
            table,
            by_name,
            lines: &lines,
            search: OutlierSearch::new(&lines)?,
        })
    })
}

/// Groups that share outliers too. Their lines are in the order of their names.
struct Shared<'a> {
    table: &'a Table<'a>,
    by_name: &'a [usize],
    lines: &'a [SortedLine<'a>],
    search: OutlierSearch<'a>,
}

impl Shared<'_> {
    /// The fewest centers that reach any radius with `z` outliers, if `k` are enough: one for each group
    /// that has none, but for the smallest.
    fn fewest(&self, k: usize, mut z: u64) -> Result<usize, Error> {
        let bare = (self.lines.iter()).filter(|line| line.constraints.existing.is_empty());
        let mut demands = memory::gather(bare.map(|line| line.demand(0..line.len())))?;
        demands.sort_unstable();
        let fits = |&&demand: &&u64| z.checked_sub(demand).map(|rest| z = rest).is_some();
        let needed = demands.len() - demands.iter().take_while(fits).count();
        if needed > k {
            return Err(Error::TooFewCenters { k, needed });
        }
        Ok(needed)
    }

    fn ask(&mut self, question: &Question) -> Result<GroupedSolution, Error> {
        let (table, lines, z) = (self.table, self.lines, self.table.input.outliers);
        if let Question::Solve(k) = question {
            self.fewest(*k, z)?;
        }
        let Some(best) = self.search.answer(question, z, 0)? else {
            let (line, error) = outliers::unservable(lines, z);
            return Err(with_index(table, self.by_name[line], error));
        };
        // The line of each group.
        let mut ranks = memory::zeros(lines.len())?;
        (self.by_name.iter().enumerate()).for_each(|(rank, &group)| ranks[group] = rank);

        let certificate = |packed: PackedPoints| {
            let mut entries = memory::with_capacity(packed.len)?;
            for (group, &rank) in ranks.iter().enumerate() {
                let add =
                    &mut |point, count| memory::push(&mut entries, Entry::new(group, point, count));
                packed.each(&lines[rank], rank, add)?;
            }
            Ok::<_, Error>(Certificate::new(packed.multiplier, entries))
        };
        let mut proof = Proof {
            radius: certificate(best.below_radius)?,
            ..Proof::default()
        };
        match (question, best.at_limit.map(certificate).transpose()?) {
            (Question::Cover(limit), Some(fewer)) => proof.cover = Some((limit.clone(), fewer)),
            (Question::MaxCover(_, limit), Some(fewer)) => {
                proof.max_cover = Some((limit.clone(), best.z, fewer));
            }
            _ => {}
        }
        let solutions = table.each_line(&|group, own| {
            let (part, line) = (&best.parts[ranks[group]], &lines[ranks[group]]);
            let instance = Instance {
                outliers: line.counts.sum(part.omitted.iter().copied()),
                ..own.instance
            };
            match line.oracle().parts(part.k) {
                0 => instance.counted(Solution::without_centers),
                _ => problem::ask(&instance, &Question::Solve(part.k)),
            }
        })?;
        let shared = Some((best.k, proof));
        Ok(GroupedSolution { solutions, shared })
    }
}
