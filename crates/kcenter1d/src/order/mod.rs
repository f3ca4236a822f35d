//! Putting unsorted points in order: all of them, or only those of some cells of the line.

mod bucket;
mod cells;
mod extremes;
mod rows;
mod sort;
mod summary;

pub(crate) use rows::sort_rows;
pub(crate) use sort::{sort, sort_own_parts, sort_parts, sorted};
pub(crate) use summary::{ClosedCell, Summary};
