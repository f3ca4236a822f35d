//! The lowest point common to any range of a list of upper half-planes, exactly.

mod direct;
mod error;
mod formulas;
mod general;
mod lines;
mod lowest;
mod megiddo;
mod ordered;
mod query;
#[doc(hidden)]
pub mod steps;

pub use direct::lowest_point;
pub use error::Error;
pub use general::GeneralIndex;
pub use lowest::LowestPoint;
pub use ordered::OrderedIndex;
pub use query::SublistLp;
pub use subpath_hull::Setting;
