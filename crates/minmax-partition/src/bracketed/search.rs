//! Narrowing the bracket until its ends meet.
//!
//! The optimum is the cost of some range, and always lies in `floor..=ceiling`. Probes at plain
//! numbers close in on it but would never land on it. So when a probe learns nothing new, both
//! ends *snap* inward to the nearest costs at which the greedy cut changes.

use super::interpolate::Interpolate;
use super::probe::Probe;
use super::secant::Secant;
use crate::{Error, Oracle};

pub(super) struct Search<'a, O: Oracle> {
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
    secant: Secant,
}

impl<'a, O: Interpolate> Search<'a, O> {
    /// A search for `k` parts between a `floor` and the cost of all items, which is above it.
    pub(super) fn new(
        oracle: &'a O,
        k: usize,
        floor: O::Cost,
        whole: O::Cost,
        secant: Secant,
    ) -> Self {
        Self {
            oracle,
            k,
            floor,
            floor_failed: false,
            ceiling: whole,
            low: Probe::default(),
            high: Probe::whole(oracle.items()),
            secant,
        }
    }

    /// Takes at most `budget` steps. Gives a limit that works, and whether it is the least.
    pub(super) fn run(mut self, budget: usize) -> Result<(O::Cost, bool), Error> {
        for _ in 0..budget {
            if !self.is_open() {
                break;
            }
            self.step()?;
        }
        let proved = !self.is_open();
        Ok((self.ceiling, proved))
    }

    fn is_open(&self) -> bool {
        self.floor < self.ceiling
    }

    fn step(&mut self) -> Result<(), Error> {
        let oracle = self.oracle;
        let wish = self.secant.next(
            oracle.magnitude(&self.floor),
            oracle.magnitude(&self.ceiling),
        );
        let inside = |limit: &O::Cost| self.floor < *limit && *limit < self.ceiling;
        let aim = wish.map(|magnitude| oracle.limit(magnitude)).filter(inside);
        match aim.or_else(|| oracle.between(&self.floor, &self.ceiling).filter(inside)) {
            Some(limit) => self.probe(limit),
            None if self.floor_failed => {
                self.snap();
                Ok(())
            }
            None => self.probe(self.floor.clone()),
        }
    }

    fn probe(&mut self, limit: O::Cost) -> Result<(), Error> {
        let probe = Probe::run(self.oracle, &limit, self.k, &self.low, &self.high)?;
        self.secant.record(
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
        let stalled = probe.repeats(before);
        *before = probe;
        if stalled && self.is_open() {
            self.snap();
        }
        Ok(())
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
