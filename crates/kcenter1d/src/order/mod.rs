//! Putting unsorted points in order: all of them, or only those of some cells of the line.

mod bucket;
mod cells;
mod extremes;
mod sort;
mod summary;

pub(crate) use sort::{sort, sort_own_parts, sort_parts, sort_rows, sorted};
pub(crate) use summary::{ClosedCell, Summary};
