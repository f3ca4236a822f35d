//! The bracketed search: try limits between one that fails and one that works until they meet.
//!
//! The optimum is the cost of some range, and always lies in `floor..=ceiling`. Probes at plain
//! numbers close in on it but would never land on it. So when a probe learns nothing new, both
//! ends *snap* inward to the nearest costs at which the greedy cut changes.

mod aim;
mod probe;
mod sample;

use crate::error::check;
use crate::{Error, Oracle, Partition};
use aim::Aim;
use probe::Probe;

/// An oracle whose costs are numbers, so that a search can try limits between two of them.
///
/// Magnitudes only steer the search. Their rounding does not affect its result.
pub trait Interpolate: Oracle {
    /// Roughly the value of `cost`. The search is quickest where zero means no cost.
    fn magnitude(&self, cost: &Self::Cost) -> f64;

    /// A limit of roughly `magnitude`, which is finite.
    fn limit(&self, magnitude: f64) -> Self::Cost;

    /// [`Oracle::advance`] for parts that cost strictly less than `limit`. It may always return
    /// `None`, as the provided method does.
    ///
    /// An override lets the search pass over stretches instead of asking what each part costs.
    fn advance_below(
        &self,
        start: usize,
        stop: usize,
        limit: &Self::Cost,
    ) -> Option<(usize, usize)> {
        let _ = (start, stop, limit);
        None
    }
}

/// The best partition into at most `k` parts, by the bracketed search: the fastest in practice.
///
/// It takes some 10 to 30 greedy passes, and later passes skip what earlier ones settled. It has
/// no bound as good as those of the other searches; see [`Bracket::budget`].
///
/// # Errors
///
/// If there are no items, or `k` is zero.
pub fn bracketed<O: Interpolate>(oracle: &O, k: usize) -> Result<Partition<O::Cost>, Error> {
    let (cost, _) = Bracket::new().search(oracle, k)?;
    Ok(Partition::at_optimum(oracle, cost))
}

/// The [`bracketed`] search, with what the caller knows in advance, for the optimal cost alone.
#[derive(Clone, Debug)]
pub struct Bracket<C> {
    floor: Option<C>,
    guess: Option<f64>,
    budget: usize,
}

impl<C: Clone + PartialOrd> Default for Bracket<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Clone + PartialOrd> Bracket<C> {
    /// A search that knows nothing and runs to the end.
    pub fn new() -> Self {
        Self {
            floor: None,
            guess: None,
            budget: usize::MAX,
        }
    }

    /// Promises that the optimum is at least `floor`. The oracle is asked about no lower limit.
    #[must_use]
    pub fn at_least(self, floor: C) -> Self {
        Self {
            floor: Some(floor),
            ..self
        }
    }

    /// Starts at about this magnitude. A bad guess only costs time.
    #[must_use]
    pub fn near(self, magnitude: f64) -> Self {
        Self {
            guess: Some(magnitude),
            ..self
        }
    }

    /// Gives up after this many greedy passes. Many distinct costs that share one `f64` magnitude
    /// can take a pass each.
    #[must_use]
    pub fn budget(self, passes: usize) -> Self {
        Self {
            budget: passes,
            ..self
        }
    }

    /// The least cost of a partition into at most `k` parts, or `None` if the budget ran out.
    ///
    /// # Errors
    ///
    /// If there are no items, or `k` is zero.
    pub fn optimum<O: Interpolate<Cost = C>>(
        self,
        oracle: &O,
        k: usize,
    ) -> Result<Option<C>, Error> {
        let (cost, proved) = self.search(oracle, k)?;
        Ok(proved.then_some(cost))
    }

    /// A limit that works, and whether it is proved to be the least.
    fn search<O: Interpolate<Cost = C>>(self, oracle: &O, k: usize) -> Result<(C, bool), Error> {
        let items = check(oracle, k)?;
        let ceiling = oracle.cost(0..items);
        let floor = self.floor.unwrap_or_else(|| oracle.cost(0..1));
        if k == 1 || floor >= ceiling {
            return Ok((ceiling, true));
        }
        let span = (oracle.magnitude(&floor), oracle.magnitude(&ceiling));
        let aim = match self.guess {
            Some(guess) => Aim::new(k, guess),
            None => sample::first_aim(oracle, k, &floor, span),
        };
        let (low, high) = (Probe::default(), Probe::whole(items));
        let mut search = Search {
            oracle,
            k,
            floor,
            floor_failed: false,
            ceiling,
            low,
            high,
            aim,
        };
        for _ in 0..self.budget {
            if !search.is_open() {
                break;
            }
            search.step();
        }
        let proved = !search.is_open();
        Ok((search.ceiling, proved))
    }
}

struct Search<'a, O: Oracle> {
    oracle: &'a O,
    k: usize,
    /// No lower limit works.
    floor: O::Cost,
    /// Whether the floor itself is known to fail.
    floor_failed: bool,
    /// A limit that works.
    ceiling: O::Cost,
    /// The highest probe that failed.
    low: Probe,
    /// The lowest probe that worked.
    high: Probe,
    aim: Aim,
}

impl<O: Interpolate> Search<'_, O> {
    fn is_open(&self) -> bool {
        self.floor < self.ceiling
    }

    fn step(&mut self) {
        let oracle = self.oracle;
        let wish = self.aim.next(
            oracle.magnitude(&self.floor),
            oracle.magnitude(&self.ceiling),
        );
        let between = wish.map(|magnitude| oracle.limit(magnitude));
        match between.filter(|limit| self.floor < *limit && *limit < self.ceiling) {
            Some(limit) => self.probe(limit),
            None if self.floor_failed => self.snap(),
            None => self.probe(self.floor.clone()),
        }
    }

    fn probe(&mut self, limit: O::Cost) {
        let probe = Probe::run(self.oracle, &limit, self.k, &self.low, &self.high);
        self.aim.record(
            self.oracle.magnitude(&limit),
            probe.parts(self.oracle.items()),
        );
        let before = if probe.fits(self.oracle.items(), self.k) {
            self.ceiling = limit;
            &mut self.high
        } else {
            (self.floor, self.floor_failed) = (limit, true);
            &mut self.low
        };
        let stalled = probe == *before;
        *before = probe;
        if stalled && self.is_open() {
            self.snap();
        }
    }

    /// Lowers the ceiling to the costliest part of the high probe, and raises the floor to the least
    /// cost that lengthens a part of the low one. A hop matters to neither if it is settled, or if
    /// it stays the same up to the best cost found so far.
    fn snap(&mut self) {
        let (oracle, items) = (self.oracle, self.oracle.items());
        let mut top = self.floor.clone();
        for hop in self.high.open_hops(&self.low) {
            if !hop.is(|start, stop| oracle.advance(start, stop.min(items), &top)) {
                let parts = hop
                    .parts(oracle, &self.ceiling)
                    .filter(|part| !part.is_empty());
                top = parts
                    .map(|part| oracle.cost(part))
                    .fold(top, |a, b| if b > a { b } else { a });
            }
        }
        if top < self.ceiling {
            self.ceiling = top;
        }
        if !self.floor_failed {
            return;
        }
        let mut bottom = self.ceiling.clone();
        for hop in self.low.open_hops(&self.high) {
            if !hop.is(|start, stop| oracle.advance_below(start, stop.min(items), &bottom)) {
                let parts = hop
                    .parts(oracle, &self.floor)
                    .filter(|part| part.end < items);
                let longer = parts.map(|part| oracle.cost(part.start..part.end + 1));
                bottom = longer.fold(bottom, |a, b| if b < a { b } else { a });
            }
        }
        // A monotone oracle always raises the floor. With any other, end the search.
        self.floor = if bottom > self.floor {
            bottom
        } else {
            self.ceiling.clone()
        };
        self.floor_failed = false;
    }
}
