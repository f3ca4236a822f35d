//! The caller's numbers, and ways to pass over all of them.
//!
//! A [`Column`] hides the number type, so everything above this folder is compiled once, here, and
//! not again in each program that uses it.

mod arithmetic;
mod ascending;
mod column;
mod constraints;
mod counts;
mod locator;
mod lookup;
mod points;
mod repeats;
mod scale;
mod value;
mod weight;

pub(crate) use arithmetic::{exact, greater, lesser, midpoint, total};
pub(crate) use ascending::{beside, gallop};
pub(crate) use column::{BATCH, Buffer, Column, with_values};
pub(crate) use constraints::{Constraints, Sites};
pub(crate) use counts::Counts;
pub(crate) use locator::Locator;
pub(crate) use lookup::{find_points, in_point_order, point_order};
pub(crate) use points::{OwnedPoints, Points, with_cones};
pub(crate) use repeats::{Repeats, scramble};
pub(crate) use scale::{Scale, extent};
pub(crate) use value::Value;
pub use weight::{Unweighted, Weight};
