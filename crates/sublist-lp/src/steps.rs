//! The steps that queries take, to show their bounds. Not a stable part of the interface.

use std::ops::Range;

use geom::{Counted, DualPoint, HalfPlane, Line, Scalar, count_steps};

use crate::error::check_list;
use crate::general::Tree;
use crate::lines::{Dual, Lines};
use crate::ordered::Paths;
use crate::{Error, Setting};

type Counting<'a, T> = Lines<'a, Counted<DualPoint<T>>>;

impl<T: Scalar> Dual for Counted<DualPoint<T>> {
    fn of(line: Line<T>) -> Self {
        Self(line.dual())
    }
}

/// Builds an ordered index, and returns what counts its steps to the lowest point of a range.
pub fn ordered<T: Scalar>(
    half_planes: &[HalfPlane<T>],
    setting: Setting,
) -> Result<impl Fn(Range<usize>) -> u64, Error> {
    let lines: Counting<T> = Lines(half_planes);
    let paths = Paths::new(lines, setting, None)?;
    Ok(move |range| count_steps(|| paths.lowest(lines, range)).0)
}

/// Builds a general index, and returns what counts its steps to the lowest point of a range.
pub fn general<T: Scalar>(
    half_planes: &[HalfPlane<T>],
) -> Result<impl Fn(Range<usize>) -> u64, Error> {
    check_list(half_planes)?;
    let lines: Counting<T> = Lines(half_planes);
    let tree = Tree::new(lines);
    Ok(move |range| count_steps(|| tree.lowest(lines, range)).0)
}
