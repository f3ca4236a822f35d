//! The least radius: an oracle over the points' ranges, and the choice of search for it.

mod bracketed;
mod budget;
mod constraints;
mod few_points;

mod oracle;
mod paper;
mod secant;
mod setup;

use geom::Cost;

use crate::error::Error;

pub(crate) use bracketed::bracketed_optimum;
pub(crate) use budget::{Budget, Guess, Tightened, Verdict, largest_radius, least_limit};
pub(crate) use constraints::{Arranged, SortedConstraints};
pub(crate) use few_points::few_points_optimum;

pub(crate) use oracle::{CenterOracle, RunKind, halfway, magnitude};
pub(crate) use paper::paper_optimum;
pub(crate) use secant::NEAR_TIE;
pub(crate) use setup::Setup;

/// Finds the least radius for some number of new centers, given a guess at it.
pub(crate) type Optimum<'a> = &'a dyn Fn(usize, Option<f64>) -> Result<Cost, Error>;
