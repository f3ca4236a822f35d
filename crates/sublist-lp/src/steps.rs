//! Each algorithm without its shortcut for easy input, and with a count of its steps, for tests and
//! benchmarks. Not a stable part of the interface.

use std::ops::Range;

use geom::{Counted, DualPoint, HalfPlane, Line, Scalar, count_steps};

use crate::direct::solve_with;
use crate::error::{check_finite, check_list, check_range};
use crate::general::Tree;
use crate::lines::{Dual, Lines};
use crate::ordered::Paths;
use crate::{Error, LowestPoint, Setting};

/// The steps taken to a lowest point, and that point.
pub type Answer<T> = (u64, Result<LowestPoint<T>, Error>);

type Counting<'a, T> = Lines<'a, Counted<DualPoint<T>>>;

impl<T: Scalar> Dual for Counted<DualPoint<T>> {
    fn of(line: Line<T>) -> Self {
        Self(line.dual())
    }
}

/// Builds an ordered index, and returns its query by the bridge of two chains.
pub fn ordered<T: Scalar>(
    half_planes: &[HalfPlane<T>],
    setting: Setting,
) -> Result<impl Fn(Range<usize>) -> Answer<T>, Error> {
    let lines: Counting<T> = Lines(half_planes);
    let paths = Paths::new(lines, setting, None)?;
    Ok(counting(lines, move |range| {
        paths.lowest_by_bridge(lines, range)
    }))
}

/// Builds a general index, and returns its query by the tree of envelopes.
pub fn general<T: Scalar>(
    half_planes: &[HalfPlane<T>],
) -> Result<impl Fn(Range<usize>) -> Answer<T>, Error> {
    check_list(half_planes)?;
    let lines: Counting<T> = Lines(half_planes);
    let tree = Tree::new(lines);
    Ok(counting(lines, move |range| tree.lowest(lines, range)))
}

/// Solves by Megiddo's algorithm, after at most so many `rounds` of pivoting.
pub fn megiddo<T: Scalar>(half_planes: &[HalfPlane<T>], rounds: usize) -> Answer<T> {
    let lines: Counting<T> = Lines(half_planes);
    let solve = |()| solve_with(lines, 0..half_planes.len(), rounds);
    count_steps(|| check_finite(half_planes).and_then(solve))
}

fn counting<T: Scalar>(
    lines: Counting<T>,
    query: impl Fn(Range<usize>) -> Result<LowestPoint<T>, Error>,
) -> impl Fn(Range<usize>) -> Answer<T> {
    let len = lines.0.len();
    move |range| count_steps(|| check_range(&range, len).and_then(|()| query(range)))
}
