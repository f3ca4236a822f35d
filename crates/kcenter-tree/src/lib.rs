#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod cost;
mod decimal;
mod error;
mod forest;
mod problem;
mod proof;
mod search;
mod solution;

pub use decimal::{Decimal, DecimalError};
pub use error::Error;
pub use forest::{Edge, Forest};
pub use geom::Exact;
pub use problem::Problem;
pub use proof::{Assignment, Cluster};
pub use solution::{Center, Solution};
