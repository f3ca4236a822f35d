//! The least radius when up to `z` points may go unserved, on one line or on several, by Lagrangian relaxation.
//!
//! At a limit each point is an interval, and the question is whether `k` centers can hit all but `z`. The
//! relaxation drops the bound `k`, and charges each center a *multiplier* of `λ` missed points instead. Its dual
//! is the largest *packing*: a set of intervals of which no center can hit more than `λ`. The fewest points that
//! `k` centers miss is the most by which any packing exceeds `kλ`. `docs/outliers.md` has an example.
//!
//! Each file uses only those before it, and what is in `speedups`:
//!
//! | file | its job |
//! | --- | --- |
//! | `line`, `prepare` | The sorted points with their counts. |
//! | `floor` | The radius that the sites allow at best. |
//! | `estimate`, `intervals`, `sweep` | The intervals at one limit, in the exact order of their right ends. |
//! | `packing`, `packed_points` | The greedy for one multiplier, and its certificate. |
//! | `candidates` | The intervals that any packing up to some multiplier can hold. |
//! | `dual` | The best multiplier at one limit, and the points to leave out. |
//! | `budget` | That as a probe for the search of the least limit. |
//! | `search`, `solve` | The three questions, and the usual centers for the points that stay. |
//!
//! The constants here and in the secant search change only the speed. Their figures are the worst of 17 searches on
//! up to 2·10⁵ points, with the value a third or three times what it is. For others that was under 1.2 times as long;
//! the sizes of arrays and the bounds of growth were not varied.

mod budget;
mod candidates;
mod dual;
mod estimate;
mod floor;
mod intervals;
mod line;
mod packed_points;
mod packing;
mod prepare;
mod search;
mod solve;
mod speedups;
mod sweep;

pub(crate) use floor::unservable;
pub(crate) use line::{LineBuffers, SortedLine};
pub(crate) use packed_points::PackedPoints;
pub(crate) use prepare::prepare;
pub(crate) use search::OutlierSearch;
pub(crate) use solve::{ask, curve};
