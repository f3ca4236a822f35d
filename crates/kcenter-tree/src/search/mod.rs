//! The search for the least radius.
//!
//! A bracket holds it. Each [`Probe`] moves one end past the radius that was tried, to the next at which the
//! [`greedy`] changes, until the ends meet. Those radii are fractions with a few of the input's numbers in
//! them, so with numbers of `b` digits they differ within `O(b)` digits, and `O(b)` halvings do. An
//! [`estimate()`] places the first two probes so that they are usually the last.

mod estimate;
mod greedy;
mod probe;
mod sites;
#[cfg(test)]
mod tests;

use std::ops::Range;

use geom::Exact;

use crate::error::Error;
use crate::problem::Problem;
use crate::solution::{Center, Solution};
use estimate::estimate;
use probe::{Opened, Probe};
use sites::Sites;

/// What the searches for all `k` share. Radii are in ticks.
pub(crate) struct Search<'a> {
    problem: &'a Problem<'a>,
    sites: Option<Sites>,
    /// No radius is less than the `floor`. Unless that is 0, it is what the `remotest` point costs at best.
    floor: Exact,
    remotest: Option<usize>,
    /// A radius at which any center serves its whole tree.
    ceiling: Exact,
    /// The trees that need a new center.
    fewest: usize,
}

/// The least radius for `k` centers is from `low` to `high`.
#[derive(Default)]
struct Bracket {
    k: usize,
    low: Exact,
    high: Exact,
    /// What the greedy opens just below `low`, unless that is the floor, and at `high`, once that is known.
    too_many: Option<Vec<Opened>>,
    enough: Option<Vec<Opened>>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Result<Self, Error> {
        let (forest, sites) = (
            problem.forest,
            problem.has_sites.then(|| Sites::new(problem)),
        );
        let (remotest, floor) = sites
            .as_ref()
            .map_or(Ok(None), |sites| sites.floor(problem))?
            .unzip();
        let needs_center = |tree: &&Range<usize>| {
            (tree.start..tree.end).any(|rank| problem.needs_center(rank))
                && problem
                    .existing
                    .range(tree.start..tree.end)
                    .next()
                    .is_none()
        };
        Ok(Self {
            problem,
            sites,
            floor: floor.unwrap_or_default(),
            remotest: remotest.map(|rank| forest.node(rank)),
            // Distances are at most twice the height.
            ceiling: exact(3.0 * forest.height / problem.heaviest),
            fewest: forest.trees.iter().filter(needs_center).count(),
        })
    }

    pub(crate) fn solve(&self, k: usize) -> Result<Solution, Error> {
        self.check(k)?;
        Ok(self.solution(self.close(k, self.ceiling.clone())))
    }

    pub(crate) fn cover(&self, limit: &Exact) -> Result<Solution, Error> {
        let unit = &self.problem.forest.unit;
        let radius = (limit * unit).min(self.ceiling.clone());
        if limit.sign().is_lt() {
            return Err(Error::NegativeRadius);
        }
        if let Some(point) = self.remotest.filter(|_| radius < self.floor) {
            let least = &self.floor / unit;
            return Err(Error::OutOfReach { point, least });
        }
        let opened = self.opened(&radius);
        Ok(Solution {
            cover: Some((limit.clone(), self.witnesses(&opened))),
            ..self.solution(self.close(opened.len(), radius))
        })
    }

    pub(crate) fn curve(self, max_k: usize) -> Result<impl Iterator<Item = (usize, Exact)>, Error> {
        self.check(max_k)?;
        // The radius stays until there are as many centers as it takes to get below it, if any number does.
        let (mut radius, mut falls_at) = (self.ceiling.clone(), Some(0));
        Ok((self.fewest.max(1)..=max_k).map_while(move |k| {
            if k >= falls_at? {
                let bracket = self.close(k, radius.clone());
                (radius, falls_at) = (bracket.high, bracket.too_many.map(|opened| opened.len()));
            }
            Some((k, &radius / &self.problem.forest.unit))
        }))
    }

    fn check(&self, k: usize) -> Result<(), Error> {
        let needed = self.fewest;
        if k < needed {
            return Err(Error::TooFewCenters { k, needed });
        }
        Ok(())
    }

    /// The bracket whose ends have met, for `k` centers that reach the radius `high`.
    fn close(&self, k: usize, high: Exact) -> Bracket {
        let floor = self.floor.to_f64();
        // A center is at least half a tick from one of two points, so this is below every radius but 0.
        let start = floor.max(0.25 / self.problem.lightest);
        let (radii, is_near) = (start..high.to_f64().max(start), high < self.ceiling);
        let mut guess = estimate(self.problem, self.sites.as_ref(), k, radii, is_near);
        if guess.start == start {
            guess.start = floor;
        }
        self.close_from(guess, k, high)
    }

    /// Probes on either side of a `guess`, and ever further out. Once the bracket is between those, it is halved.
    fn close_from(&self, guess: Range<f64>, k: usize, high: Exact) -> Bracket {
        let mut bracket = Bracket::default();
        (bracket.k, bracket.low, bracket.high) = (k, self.floor.clone(), high);
        let mut margin = (guess.end - guess.start).max(guess.end * f64::EPSILON) / 8.0;
        while bracket.low < bracket.high {
            let start = exact(guess.start - margin).max(bracket.low.clone());
            let end = exact(guess.end + margin).min(bracket.high.clone());
            let radius = if start >= end {
                margin *= 256.0;
                continue;
            } else if bracket.low < start {
                start.clone()
            } else if end < bracket.high {
                end.clone()
            } else {
                (&start + &end) / Exact::from(2)
            };
            let probe = Probe::new(self.problem, self.sites.as_ref(), &radius, start..end);
            if probe.opened.len() <= k {
                (bracket.high, bracket.enough) = (probe.radii.start, Some(probe.opened));
            } else {
                (bracket.low, bracket.too_many) = (probe.radii.end, Some(probe.opened));
            }
        }
        bracket
    }

    fn opened(&self, radius: &Exact) -> Vec<Opened> {
        let window = radius.clone()..radius.clone();
        Probe::new(self.problem, self.sites.as_ref(), radius, window).opened
    }

    fn solution(&self, bracket: Bracket) -> Solution {
        let (problem, forest, radius) = (self.problem, self.problem.forest, bracket.high);
        let opened = bracket.enough.unwrap_or_else(|| self.opened(&radius));
        let new = opened.iter().map(|&opened| self.center(opened, &radius));
        let existing = (problem.existing.iter()).map(|&rank| Center::Node(forest.node(rank)));
        let mut centers = Vec::from_iter(new.chain(existing));
        centers.sort_by(|a, b| problem.order(a.node(), b.node()));
        Solution {
            k: bracket.k,
            radius: radius / &forest.unit,
            centers,
            certificate: match bracket.too_many {
                Some(opened) => self.witnesses(&opened[..=bracket.k]),
                None => Vec::from_iter(self.remotest),
            },
            cover: None,
        }
    }

    fn center(&self, Opened { witness, at }: Opened, radius: &Exact) -> Center {
        let forest = self.problem.forest;
        if let Some(sites) = &self.sites {
            return Center::Node(forest.node(sites.below[at] as usize));
        }
        let climbed = Exact::from(forest.depth(witness) - forest.depth(at));
        let offset = self.problem.reach(witness, radius) - climbed;
        match forest.parent(at) {
            Some(parent) if offset.sign().is_gt() => Center::Edge {
                from: forest.node(at),
                to: forest.node(parent),
                offset: offset / &forest.unit,
            },
            _ => Center::Node(forest.node(at)),
        }
    }

    fn witnesses(&self, opened: &[Opened]) -> Vec<usize> {
        let node = |opened: &Opened| self.problem.forest.node(opened.witness);
        let mut nodes = Vec::from_iter(opened.iter().map(node));
        nodes.sort_unstable();
        nodes
    }
}

/// The value of a finite float.
fn exact(value: f64) -> Exact {
    Exact::new(value).unwrap_or_default()
}
