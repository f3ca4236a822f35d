//! The best division of `k` centers or steps among groups, where every point is served.
//!
//! At a limit each group needs some fewest, and the limit holds if they add up to at most `k`. A group that
//! needs as many at a limit that holds as at one that fails needs so many at all between. It is *settled*,
//! and no later probe looks at it.
//!
//! Between two such limits, a group's need changes at its *breakpoints*: its least radii for the numbers in between.
//! The answer is the breakpoint of a known rank among those of all groups, so a sample of them tells where to look,
//! as in Floyd and Rivest's selection. That takes only comparisons, and works as well where costs nearly tie.

use geom::Cost;

use super::table::Table;
use crate::answer::Curve;
use crate::error::Error;
use crate::input::exact;
use crate::machine::memory;
use crate::question::Question;
use crate::ranges::Limit;
use crate::search::{Budget, Guess, Tightened, Verdict, largest_radius, least_limit, magnitude};

/// Tightening takes as long as a few probes of the open groups, so it waits for the time of so many. With 4, steps
/// shared by 300 groups take a third longer.
const TIGHTEN_AFTER: usize = 12;
/// So many groups are solved for a first guess, which is then off by about this share.
const SAMPLE: usize = 5;
const SAMPLE_ERROR: f64 = 0.5;

/// A breakpoint takes as long as about eight probes of its group, so their sample may have one in so many rows.
/// Without this bound, steps shared by groups of very uneven sizes take a third longer.
const SAMPLED_SHARE: usize = 16;

/// Groups that need centers, or steps.
pub(super) trait Demand: Sync {
    /// What a group needs at the least, whatever the limit.
    fn least(&self, group: usize) -> usize;

    /// The fewest that a group needs at `limit`; `None` if no number does.
    fn need(&self, group: usize, limit: Limit<'_>) -> Result<Option<usize>, Error>;

    /// The least radius of a group that gets `k`, which are at least its [`least`](Self::least). It is
    /// probably `near` some value.
    fn radius(&self, group: usize, k: usize, near: Option<f64>) -> Result<Cost, Error>;
}

/// About the least radius of a group that needs `k` at `limit`.
pub(super) fn just_below(limit: &Cost, k: usize) -> f64 {
    magnitude(limit) * (1.0 - 0.5 / (k + 1) as f64)
}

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
        let most = exact(f64::MAX);
        let radius = (&most * &(&most + &most)).into();
        Ok(Self {
            demand,
            table,
            radius,
            parts,
        })
    }

    /// The budget and its best division for `question`. If a group cannot reach the limit, its `flaw` is the error.
    pub(super) fn for_question(
        demand: &'a dyn Demand,
        table: &'a Table<'a>,
        question: &Question,
        flaw: &(dyn Fn(usize) -> Option<Error> + Sync),
    ) -> Result<(usize, Self), Error> {
        let limit = match question {
            Question::Cover(limit) | Question::MaxCover(_, limit) => Cost::from(limit.clone()),
            Question::Solve(k) => {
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
        division.radius = division.attained(&table.all, &division.radius)?;
        Ok((division.parts.iter().sum(), division))
    }

    /// The largest radius of some `groups` if each gets `k`, which it needs at any `limit`.
    fn largest_radius(
        &self,
        groups: &[usize],
        k: &(dyn Fn(usize) -> usize + Sync),
        limit: Option<&Cost>,
    ) -> Result<Cost, Error> {
        largest_radius(self.table.rows.batches(groups), &|nth, most| {
            let (group, k) = (groups[nth], k(groups[nth]));
            let need = (*most > Cost::ZERO).then(|| self.demand.need(group, Limit::within(most)));
            if need.transpose()?.flatten().is_some_and(|need| need <= k) {
                return Ok(None);
            }
            let near = limit.map(|limit| just_below(limit, k));
            self.demand.radius(group, k, near).map(Some)
        })
    }

    /// The largest radius of some `groups` with their parts, which they need at `limit`.
    fn attained(&self, groups: &[usize], limit: &Cost) -> Result<Cost, Error> {
        self.largest_radius(groups, &|group| self.parts[group], Some(limit))
    }

    /// Lowers the radius to the least for `k`, which are at least the parts so far.
    fn solve(&mut self, k: usize, guess: Option<Guess>) -> Result<(), Error> {
        let guess = guess.map_or_else(|| self.guess(k), Ok)?;
        let (groups, high) = (self.parts.len(), self.radius.clone());
        let mut budget = SharedBudget {
            k,
            given: self.parts.iter().sum(),
            open: memory::collect(0..groups)?,
            most: memory::filled(usize::MAX, groups)?,
            holds: false,
            seen: [false; 2],
            work: 0,
            division: self,
        };
        self.radius = least_limit(&mut budget, high, None, Some(guess))?;
        Ok(())
    }

    /// The radius of a few groups if all got equal parts of `k`.
    fn guess(&self, k: usize) -> Result<Guess, Error> {
        let groups = self.parts.len();
        let sample = (0..groups).step_by(groups.div_ceil(SAMPLE));
        let sample = Vec::from_iter(sample.map(|group| group.max(groups / SAMPLE / 2)));
        let share = |group: usize| (k / groups).max(self.parts[group]);
        Ok(Guess {
            radius: magnitude(&self.largest_radius(&sample, &share, None)?),
            error: SAMPLE_ERROR,
        })
    }

    /// The least radius for each `k` from the fewest that will do to `max_k`.
    pub(super) fn curve(
        mut self,
        max_k: usize,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Curve, Error> {
        let rows = |group| self.table.rows.range(group).len();
        let floor = self.largest_radius(&self.table.all, &rows, None)?;
        let first = self.parts.iter().sum::<usize>().max(1);
        let mut optimum = |k: usize, near: Option<f64>| {
            let error = 1.0 / k as f64;
            self.solve(k, near.map(|radius| Guess { radius, error }))?;
            Ok(self.radius.clone())
        };
        Curve::trace(first..=max_k, 0, &floor, &mut optimum, progress)
    }
}

/// The search for one `k`.
struct SharedBudget<'d, 'a> {
    division: &'d mut Division<'a>,
    k: usize,
    /// The sum of the division's parts.
    given: usize,
    /// The groups that are not settled, and what each group needs at the last limit that failed.
    open: Vec<usize>,
    most: Vec<usize>,
    /// Whether the last probe held, and how many groups the probes have looked at since the last tightening.
    holds: bool,
    work: usize,
    /// Whether any probe has failed, and whether any has held.
    seen: [bool; 2],
}

impl Budget for SharedBudget<'_, '_> {
    fn probe(&mut self, limit: Limit<'_>) -> Result<Verdict, Error> {
        let Division {
            demand,
            table,
            parts,
            ..
        } = self.division;
        let need = |group| Ok::<_, Error>(demand.need(group, limit)?.unwrap_or(usize::MAX));
        let needs = table.rows.each(&self.open, &need)?;
        let more =
            (self.open.iter().zip(&needs)).map(|(&group, need)| need.saturating_sub(parts[group]));
        let total = more.fold(self.given, usize::saturating_add);
        let verdict = Verdict::of((!needs.contains(&usize::MAX)).then_some(total), self.k);
        self.holds = verdict.holds;
        self.seen[usize::from(self.holds)] = true;
        self.given = if self.holds { total } else { self.given };
        self.work += needs.len();

        let known = if self.holds {
            &mut *parts
        } else {
            &mut self.most
        };
        (self.open.iter().zip(needs)).for_each(|(&group, need)| known[group] = need);
        self.open.retain(|&group| parts[group] < self.most[group]);
        Ok(verdict)
    }

    fn tighten(&mut self, limit: Limit<'_>) -> Result<Option<Tightened>, Error> {
        let is_due = self.work >= TIGHTEN_AFTER * self.open.len();
        if !self.holds || !(limit.strict || is_due) {
            return Ok(None);
        }
        self.work = 0;
        // A settled group's radius is below a limit that failed, so it is not the largest.
        let radius = self.division.attained(&self.open, limit.cost)?;
        Ok(Some(Tightened::Attained(radius)))
    }

    fn suggest(&self) -> Result<Option<Cost>, Error> {
        let Division {
            demand,
            table,
            parts,
            ..
        } = &*self.division;
        let (size, rows) = (table.input.tuning.breakpoints, |group| {
            table.rows.range(group).len()
        });
        if self.seen != [true; 2] {
            return Ok(None);
        }
        let numbers = |group: usize| {
            (parts[group]..self.most[group].min(rows(group))).map(move |k| (group, k))
        };
        let all = || self.open.iter().flat_map(|&group| numbers(group));
        let count = all().count();
        // An odd stride does not fall in step with groups that are all alike.
        let sample = Vec::from_iter(all().step_by((count / size) | 1));
        let sampled: usize = sample.iter().map(|&(group, _)| rows(group)).sum();
        if sampled * SAMPLED_SHARE > self.open.iter().map(|&group| rows(group)).sum() {
            return Ok(None);
        }
        let radii = sample
            .iter()
            .map(|&(group, k)| demand.radius(group, k, None));
        let mut radii = memory::try_collect(radii)?;
        radii.sort_unstable();
        // It aims past the answer, toward the farther end, by the deviation of its rank and one more.
        let (below, size) = (
            1.0 - (self.k - self.given) as f64 / count as f64,
            radii.len() as f64,
        );
        let margin = (size * below * (1.0 - below)).sqrt() + 1.0;
        let rank = size * below + margin.copysign(0.5 - below);
        Ok(radii.get(rank as usize).cloned())
    }
}
