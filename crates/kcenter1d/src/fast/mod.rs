//! The default solver's stages. Each states its invariant in its own file.
//!
//! ```text
//! unsorted, small k ── sieve ──┐
//! unsorted, any k ──── sort ───┼── tower ── anchors, cuts and 1-centers for the bracketed search
//! sorted ──────────────────────┘
//! ```
//!
//! A run is found by skipping blocks (`tightest`, `beyond`) if it is long, by reading through it
//! (`medium_runs`) if it has a few hundred points, and with its neighbours (`short_runs`) if it has
//! a few. Its 1-center likewise comes from `newton`, `medium_center` or `short_runs`.
//!
//! Floating point only ever proves that a point can be passed over. Whatever it leaves in doubt is
//! decided by `geom`'s exact predicates.

mod beyond;
mod cells;
mod hunch;
mod kernels;
mod medium_center;
mod medium_runs;
mod newton;
mod short_runs;
mod sieve;
mod sort;
mod step_reach;
mod stretch;
mod survey;
#[cfg(test)]
mod tests;

mod tightest;
mod tower;
mod tuning;

use std::ops::Range;

use geom::{Cost, Scalar};

use crate::Weight;
use crate::finder::{Finder, Limit, ShortRuns, Stand};
use crate::points::Points;
pub(crate) use hunch::hunch;
pub(crate) use sieve::sieve;
pub(crate) use sort::{sort, sorted};
use tightest::Side;
pub(crate) use tower::Tower;
pub(crate) use tuning::Tuning;

/// The relative margin of every floating-point bound here: 128 roundings. A limit's estimate takes
/// up 16 of them, and no bound has more than 10 of its own.
const MARGIN: f64 = 64.0 * f64::EPSILON;

impl<P: Scalar, W: Weight> Finder for Tower<'_, P, W> {
    type Position = P;
    type Weight = W;

    #[inline]
    fn points(&self) -> Points<'_, P, W> {
        self.points
    }

    #[inline(always)]
    fn one_center(&self, range: Range<usize>, near: &Cost) -> Option<[usize; 2]> {
        self.short_one_center(range.clone())
            .or_else(|| self.climb_to_one_center(range, near))
    }

    fn farthest(&self, range: Range<usize>, x: P) -> Cost {
        self.climb_to_farthest(range, x)
    }

    #[inline]
    fn anchor(&self, range: Range<usize>, limit: &Cost) -> Option<usize> {
        self.tightest(range, Side::Right, limit)
    }

    #[inline]
    fn first_beyond(&self, range: Range<usize>, center: Stand<P>, limit: Limit<'_>) -> usize {
        self.find_beyond(range, center, limit)
    }

    #[inline]
    fn quick_run(&self, start: usize, limit: Limit<'_>) -> Option<(usize, usize)> {
        self.read_run(start, limit)
    }

    #[inline]
    fn short_runs(&self, start: usize, stop: usize, limit: Limit<'_>) -> Option<ShortRuns> {
        self.scan_short_runs(start, stop, limit)
    }
}
