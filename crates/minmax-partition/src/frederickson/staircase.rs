//! How far a part can reach from each start, and the feasibility test that profits from it.
//!
//! A row is *settled* once its reach is the same for all limits inside the bounds. A test crosses
//! settled rows without the oracle.

use std::ops::Range;

use super::bounds::{Bounds, Verdict};
use super::jumps::{Jump, Jumps};
use crate::Oracle;
use crate::gallop::Pace;

/// Bounds on the last end at which a part costs less than the optimum, both included.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) least: usize,
    pub(super) most: usize,
}

/// What is known of the border between the costs below the optimum and the others.
pub(super) struct Staircase<'a, O: ?Sized> {
    oracle: &'a O,
    calls: usize,
    windows: Vec<Window>,
    jumps: Jumps,
}

impl<'a, O: Oracle + ?Sized> Staircase<'a, O> {
    pub(super) fn new(oracle: &'a O) -> Self {
        let most = oracle.items();
        Self {
            oracle,
            calls: 0,
            windows: (0..most).map(|least| Window { least, most }).collect(),
            jumps: Jumps::new(most),
        }
    }

    /// The oracle calls so far.
    pub(super) fn calls(&self) -> usize {
        self.calls
    }

    /// The oracle calls and the links read so far.
    pub(super) fn steps(&self) -> usize {
        self.calls + self.jumps.steps
    }

    #[inline]
    pub(super) fn window(&self, row: usize) -> Window {
        self.windows[row]
    }

    #[inline]
    pub(super) fn settle(&mut self, row: usize, end: usize) {
        self.windows[row] = Window {
            least: end,
            most: end,
        };
    }

    #[inline]
    pub(super) fn cost(&mut self, cell: Range<usize>) -> O::Cost {
        self.calls += 1;
        self.oracle.cost(cell)
    }

    /// Records on which side of the optimum a cell is, unless its row's window already tells.
    #[inline]
    pub(super) fn record(&mut self, cell: Range<usize>, below_optimum: bool) {
        let window = &mut self.windows[cell.start];
        if window.least < cell.end && cell.end <= window.most {
            if below_optimum {
                window.least = cell.end;
            } else {
                window.most = cell.end - 1;
            }
        }
    }

    /// Whether `k` parts suffice under a `limit` inside the bounds.
    ///
    /// The verdict goes beyond the limit, as far as the greedy partition stays the same: down to
    /// the costliest part, or up to the cheapest that is an item longer.
    pub(super) fn test(
        &mut self,
        limit: &O::Cost,
        k: usize,
        bounds: &Bounds<O::Cost>,
    ) -> Verdict<O::Cost> {
        self.test_noting(limit, k, bounds, |_| ())
    }

    /// A [`test`](Self::test) that lets the caller `note` the costs inside the bounds that it meets.
    pub(super) fn test_noting(
        &mut self,
        limit: &O::Cost,
        k: usize,
        bounds: &Bounds<O::Cost>,
        mut note: impl FnMut(&O::Cost),
    ) -> Verdict<O::Cost> {
        let items = self.windows.len();
        let (mut accepted, mut refused) = (None, bounds.top().clone());
        let (mut searched, mut pace) = (Vec::new(), Pace::new(items, k));
        let mut at = self.skip_settled(0);
        while at.end < items && at.parts < k {
            let start = at.end;
            let Window { least, most } = self.windows[start];
            let end = pace.end(start, least, most, |end| {
                let cost = self.cost(start..end);
                if let Some(below) = bounds.is_below_optimum(&cost) {
                    self.record(start..end, below);
                    return below;
                }
                note(&cost);
                let fits = cost <= *limit;
                if fits && accepted.as_ref().is_none_or(|most| cost > *most) {
                    accepted = Some(cost);
                } else if !fits && cost < refused {
                    refused = cost;
                }
                fits
            });
            if end == start {
                break;
            }
            searched.push(start..end);
            let jump = self.skip_settled(end);
            (at.end, at.parts) = (jump.end, at.parts + 1 + jump.parts);
        }
        let feasible = at.end == items && at.parts <= k;
        for part in searched {
            self.record(part.start..part.end + usize::from(feasible), !feasible);
        }
        if feasible {
            Verdict::AtMost(accepted.unwrap_or_else(|| limit.clone()))
        } else {
            Verdict::AtLeast(refused)
        }
    }

    /// The way from `start` to the first row that is not settled, or to the last end.
    fn skip_settled(&mut self, start: usize) -> Jump {
        self.jumps.follow(start, |row| {
            let Window { least, most } = *self.windows.get(row)?;
            // A row whose item alone costs too much leads nowhere.
            (least == most && least > row).then_some(least)
        })
    }
}
