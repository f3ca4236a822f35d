//! When a probe is worth tightening, and how.
//!
//! Tightening reads all points, and a probe may read few. So probes go on until they have taken as long.

use geom::Cost;

use crate::outliers::dual::Dual;
use crate::outliers::line::{SortedLine, average_count, rows_of};
use crate::ranges::Limit;
use crate::search::{NEAR_TIE, magnitude};

/// A probe is close to the answer if less than one outlier in this many is spare.
const CLOSE: u64 = 256;
/// Tightening comes so many times sooner there, as it is likely the last, and then serves the answer too.
const EAGER: usize = 4;

/// A boundary needs so many rows for each that the probe is off by. Where centers touch, their shifts add up, so
/// it needs one more for every so many centers.
const ROWS_PER_MISS: usize = 16;
const CENTERS_PER_ROW: usize = 4;
/// Solving it takes about ten probes, so it is nearly free with one in so many of the rows that a probe takes in, and
/// does not pay with more than one in so many. With 11 or 96 for the first, a search takes up to 1.3 and 1.8 times as
/// long, and 1.4 with 2 for the second.
const FREE_SHARE: usize = 32;
const MOST_SHARE: usize = 6;
/// Finding it is a pass over all rows, beside which one in so many is nearly free too.
const FREE_SHARE_OF_ALL: usize = 256;

/// What to do after a probe.
pub(crate) struct Plan {
    /// Solve the boundary subproblem with so many rows.
    pub(crate) boundary_rows: Option<usize>,
    /// Unless that helps, find the radius that the probe's centers attain.
    pub(crate) attains: bool,
    /// That is only done because it must be, and takes far longer than the probes so far.
    pub(crate) is_slow: bool,
}

pub(crate) struct Schedule {
    rows: usize,
    /// The centers and the lines, each of which has a boundary.
    cells: usize,
    average_count: u64,
    z: u64,
    /// The points missed by the last probe that held.
    last_held: u64,
    /// Whether costs nearly tie, so that the floats of a boundary subproblem cannot tell them apart.
    is_tied: bool,
}

impl Schedule {
    pub(crate) fn new(lines: &[SortedLine<'_>], k: usize, z: u64) -> Self {
        Self {
            rows: rows_of(lines),
            cells: k + lines.len(),
            average_count: average_count(lines),
            z,
            last_held: u64::MAX,
            is_tied: false,
        }
    }

    /// The plan for a probe at `limit`, whose `dual` has `missed` about so many.
    pub(crate) fn plan(&mut self, dual: &Dual<'_>, limit: Limit<'_>, missed: u64) -> Plan {
        let (z, upper, work) = (self.z, dual.upper(), dual.candidates.work);
        let is_close = missed >= z - z / CLOSE;
        let is_due = limit.strict || work >= self.rows / if is_close { EAGER } else { 1 };
        let has_stalled = upper <= z && std::mem::replace(&mut self.last_held, missed) == missed;
        // The centers are known already, and no boundary will follow.
        let is_cheap = dual.lower() == upper && self.boundary_rows(dual, z).is_none();
        let is_wanted = limit.strict || is_close || has_stalled || is_cheap;
        Plan {
            boundary_rows: (self.boundary_rows(dual, missed))
                .filter(|_| is_due && upper < u64::MAX),
            attains: upper <= z && is_due && is_wanted && *limit.cost > Cost::ZERO,
            is_slow: limit.strict && work < self.rows / EAGER,
        }
    }

    /// Whether a boundary subproblem has moved a `limit` by a near tie only, to this `radius`. None then follows.
    pub(crate) fn note_ties(&mut self, radius: &Cost, limit: &Cost) -> bool {
        self.is_tied = magnitude(radius) > magnitude(limit) * (1.0 - NEAR_TIE);
        self.is_tied
    }

    /// How many rows the boundary of a `dual` that has `missed` so many should have, if one is worth solving.
    pub(crate) fn boundary_rows(&self, dual: &Dual<'_>, missed: u64) -> Option<usize> {
        let (taken, tuning) = (dual.candidates.taken, dual.candidates.lines[0].tree.tuning);
        let off = (missed.abs_diff(self.z) / self.average_count).min(self.rows as u64) as usize;
        let needed = off.saturating_mul(ROWS_PER_MISS + self.cells / CENTERS_PER_ROW);
        let rows = (needed.max(taken / FREE_SHARE)).max(self.rows / FREE_SHARE_OF_ALL);
        let least = (tuning.rows_per_center * self.cells).max(tuning.boundary_rows);
        (!self.is_tied && least <= rows && rows <= taken / MOST_SHARE).then_some(rows)
    }
}
