//! The questions about ranges of points that every solver is built from, and what answers them: a
//! tower of [`blocks`], the paper's [`lp`] index, and plain reading for a [`few`] points.

pub(crate) mod blocks;
mod ends;
mod few;
pub(crate) mod lp;
mod queries;

pub(crate) use ends::{Limit, Stand, is_unserved};
pub(crate) use few::{Few, RADII, WEIGHTS};
pub(crate) use queries::{Ranges, ShortRuns};
