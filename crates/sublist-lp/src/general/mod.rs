//! The index for half-planes in any order.
//!
//! A range is `O(log n)` nodes of a tree of envelopes, and fractional cascading finds the line
//! that each follows at some x with `O(log n)` comparisons of that x in all. The optimum's x is
//! unknown, but it can be compared with a vertex: the range's envelope falls there exactly if the
//! optimum is further right. So one search runs inside each comparison of another.

mod cascade;
mod envelope;

use std::ops::Range;

use geom::{HalfPlane, Scalar};

use crate::direct::solve;
use crate::error::{check_list, check_range, check_x};
use crate::lines::{Crossing, Divide, Lines, Side};
use crate::query::Sealed;
use crate::{Error, LowestPoint, SublistLp};
use cascade::{Found, Tree};

/// Ranges up to this length are solved sooner without the tree.
const SHORT: usize = 64;

/// An index of half-planes in any order.
///
/// It takes `O(n log n)` time to build, and as much space if most lines reach their envelopes.
/// [`lowest`](SublistLp::lowest) takes `O(log² n)` and [`highest_at`](SublistLp::highest_at)
/// `O(log n)`, both at worst.
///
/// ```
/// use geom::{HalfPlane, Line};
/// use sublist_lp::{Error, GeneralIndex, SublistLp};
///
/// let lines = [Line::new(1, 0), Line::new(-1, 4), Line::new(3, -10), Line::new(2, 0)];
/// let index = GeneralIndex::new(lines.map(HalfPlane::above))?;
/// assert_eq!(index.lowest(0..3)?.y(), 2.0);
/// assert_eq!(index.lowest(1..3)?.y(), 0.5);
/// assert_eq!(index.lowest(2..4).unwrap_err(), Error::Unbounded);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GeneralIndex<T> {
    half_planes: Vec<HalfPlane<T>>,
    tree: Tree,
}

impl<T: Scalar> GeneralIndex<T> {
    /// Indexes a list. A `Vec` is kept as it is, and a slice is copied.
    ///
    /// # Errors
    ///
    /// [`Error::NotFinite`] or [`Error::TooMany`].
    pub fn new(half_planes: impl Into<Vec<HalfPlane<T>>>) -> Result<Self, Error> {
        let half_planes = half_planes.into();
        check_list(&half_planes)?;
        let tree = Tree::new(Lines(&half_planes));
        Ok(Self { half_planes, tree })
    }

    /// `O(log n)` lines of `range`, among them those that its envelope follows on both sides of
    /// the optimum; if there is no optimum, at the end towards which it never rises.
    fn near_optimum(&self, range: &Range<usize>, divide: Divide) -> Found {
        let lines = Lines(&self.half_planes);
        let falls_after = |vertex| {
            let found =
                (self.tree).locate(range, |other| lines.cmp_crossings(other, vertex).is_le());
            let highest = lines.highest_beside(found.at(), vertex, Side::Right);
            highest.is_some_and(|line| lines.is_left(line, divide))
        };
        // Most vertices that the search meets are outside what it has already narrowed x down to.
        let (mut before, mut after): (Option<Crossing>, Option<Crossing>) = (None, None);
        self.tree.locate(range, |vertex| {
            if before.is_some_and(|known| lines.cmp_crossings(vertex, known).is_le()) {
                return true;
            }
            if after.is_some_and(|known| lines.cmp_crossings(vertex, known).is_ge()) {
                return false;
            }
            let falls = falls_after(vertex);
            *(if falls { &mut before } else { &mut after }) = Some(vertex);
            falls
        })
    }
}

impl<T> Sealed for GeneralIndex<T> {}

impl<T: Scalar> SublistLp<T> for GeneralIndex<T> {
    fn half_planes(&self) -> &[HalfPlane<T>] {
        &self.half_planes
    }

    fn lowest(&self, range: Range<usize>) -> Result<LowestPoint<T>, Error> {
        check_range(&range, self.half_planes.len())?;
        let lines = Lines(&self.half_planes);
        if range.len() <= SHORT {
            return solve(lines, range);
        }
        let mut found = self.near_optimum(&range, Divide::BelowZero);
        if !found.at().any(|line| lines.slope_sign(line).is_lt()) {
            found = self.near_optimum(&range, Divide::AboveZero);
        }
        solve(lines, found.at().chain(found.next()))
    }

    fn highest_at(&self, range: Range<usize>, x: T) -> Result<usize, Error> {
        check_range(&range, self.half_planes.len())?;
        check_x(x)?;
        let lines = Lines(&self.half_planes);
        let highest = if range.len() <= SHORT {
            lines.highest_at(range.clone(), x)
        } else {
            let found = (self.tree).locate(&range, |vertex| lines.cmp_x(vertex, x).is_lt());
            lines.highest_at(found.at(), x)
        };
        highest.ok_or(Error::EmptyRange { range })
    }
}
