//! The best division of `k` centers or steps among groups, where every point is served.
//!
//! At a limit each group needs some fewest, and the limit holds if they add up to at most `k`. A group that
//! needs as many at a limit that holds as at one that fails needs so many at all between. It is *settled*,
//! and no later probe looks at it.

use geom::{Cost, Exact};

use super::table::Table;
use crate::answer::Curve;
use crate::error::Error;
use crate::machine::memory;
use crate::outliers::{Verdict, least_limit};
use crate::ranges::Limit;
use crate::search::{Goal, magnitude};

/// Groups that need centers, or steps.
pub(super) trait Demand: Sync {
    /// What a group needs at the least, whatever the limit.
    fn least(&self, group: usize) -> usize;

    /// The fewest that a group needs at `limit`; `None` if no number does.
    fn need(&self, group: usize, limit: Limit<'_>) -> Result<Option<usize>, Error>;

    /// The least radius of a group that gets `k`, which are at least its [`least`](Self::least).
    fn radius(&self, group: usize, k: usize) -> Result<Cost, Error>;
}

/// A snap takes about as long as this many probes of the same groups.
const SNAP: usize = 4;
/// So many groups are solved for a first guess.
const SAMPLE: usize = 5;

pub(super) struct Division<'a> {
    demand: &'a dyn Demand,
    table: &'a Table<'a>,
    /// A limit that holds, and what each group needs there.
    pub(super) radius: Cost,
    pub(super) parts: Vec<usize>,
}

impl<'a> Division<'a> {
    /// The division at a limit above every cost, if `k` are enough for that.
    pub(super) fn new(
        demand: &'a dyn Demand,
        table: &'a Table<'a>,
        k: usize,
    ) -> Result<Self, Error> {
        let parts = memory::collect(table.all.iter().map(|&group| demand.least(group)))?;
        let needed = parts.iter().sum();
        if k < needed {
            return Err(Error::TooFewCenters { k, needed });
        }
        let most = Exact::new(f64::MAX).unwrap_or_default();
        let radius = (&most * &(&most + &most)).into();
        Ok(Self {
            demand,
            table,
            radius,
            parts,
        })
    }

    /// The budget and its best division for `goal`. If a group cannot reach the limit, its `flaw` is the error.
    pub(super) fn for_goal(
        demand: &'a dyn Demand,
        table: &'a Table<'a>,
        goal: &Goal,
        flaw: &(dyn Fn(usize) -> Option<Error> + Sync),
    ) -> Result<(usize, Self), Error> {
        let limit = match goal {
            Goal::Within(limit) => Cost::from(limit.clone()),
            Goal::Count(k) => {
                let mut division = Self::new(demand, table, *k)?;
                division.solve(*k, None)?;
                return Ok((*k, division));
            }
        };
        let parts = table.each(&|group| {
            let need = demand.need(group, Limit::within(&limit))?;
            need.ok_or_else(|| flaw(group).expect("the group alone cannot reach the limit either"))
        })?;
        let mut division = Self {
            demand,
            table,
            radius: limit,
            parts,
        };
        division.radius = division.largest_radius(&table.all, &|group| division.parts[group])?;
        Ok((division.parts.iter().sum(), division))
    }

    fn largest_radius(
        &self,
        groups: &[usize],
        k: &(dyn Fn(usize) -> usize + Sync),
    ) -> Result<Cost, Error> {
        let radii = self
            .table
            .rows
            .each(groups, &|group| self.demand.radius(group, k(group)))?;
        Ok(radii.into_iter().max().unwrap_or(Cost::ZERO))
    }

    /// Lowers the radius to the least for `k`, which are at least the parts so far. It is probably `near`
    /// some value, with some relative error.
    fn solve(&mut self, k: usize, near: Option<(f64, f64)>) -> Result<(), Error> {
        let groups = self.parts.len();
        let guess = match near {
            Some(near) => near,
            None => {
                let sample = Vec::from_iter(
                    (0..groups)
                        .step_by(groups.div_ceil(SAMPLE))
                        .map(|group| group.max(groups / SAMPLE / 2)),
                );
                let share = |group: usize| (k / groups).max(self.parts[group]);
                (magnitude(&self.largest_radius(&sample, &share)?), 0.5)
            }
        };
        // The groups that are not settled, and what each needs at the last limit that failed.
        let (mut open, mut most) = (
            memory::collect(0..groups)?,
            memory::filled(usize::MAX, groups)?,
        );
        let (mut given, mut work) = (self.parts.iter().sum::<usize>(), 0);
        self.radius = least_limit((self.radius.clone(), None), Some(guess), &mut |limit| {
            let needs = self.table.rows.each(&open, &|group| {
                Ok::<_, Error>(self.demand.need(group, limit)?.unwrap_or(usize::MAX))
            })?;
            let more = open
                .iter()
                .zip(&needs)
                .map(|(&group, need)| need - self.parts[group]);
            let total = more.fold(given, usize::saturating_add);
            let holds = total <= k && total < usize::MAX;
            let known = if holds { &mut self.parts } else { &mut most };
            open.iter()
                .zip(needs)
                .for_each(|(&group, need)| known[group] = need);
            work += open.len();
            open.retain(|&group| self.parts[group] < most[group]);
            if !holds {
                return Ok(Verdict::Fails(
                    (total < usize::MAX).then(|| (total - k) as u64),
                ));
            }
            given = total;
            // A settled group's radius is below a limit that failed, so it is not the largest.
            let snaps = limit.strict || work >= SNAP * SNAP * open.len() || work >= SNAP * groups;
            let reached = snaps.then(|| self.largest_radius(&open, &|group| self.parts[group]));
            Ok(Verdict::Holds((k - total) as u64, reached.transpose()?))
        })?;
        Ok(())
    }

    /// The least radius for each `k` from the fewest that will do to `max_k`.
    pub(super) fn curve(
        mut self,
        max_k: usize,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Curve, Error> {
        let floor =
            self.largest_radius(&self.table.all, &|group| self.table.rows.range(group).len())?;
        let first = self.parts.iter().sum::<usize>().max(1);
        let mut optimum = |k: usize, near: Option<f64>| {
            self.solve(k, near.map(|near| (near, 1.0 / k as f64)))?;
            Ok(self.radius.clone())
        };
        Curve::trace_over(first..=max_k, 0, &floor, &mut optimum, progress)
    }
}
