//! The least radius when up to `z` points may go unserved, on one line or on several.
//!
//! At a limit each point is an interval, and the question is whether `k` centers can hit all but `z`.
//! A *packing* of *depth* `λ` is a set of intervals of which no center can hit more than `λ`. The fewest
//! points that `k` centers miss is the most by which any packing exceeds `kλ`.
//!
//! `line` sorts the points that `crowds` leaves, `ends` compares their intervals, and `sweep` hands those out by right end. `lineup`
//! keeps the ones that a packing can hold, and `packing` builds it from plain integers. `trial` looks for the best
//! depth at one limit, and chooses the points to leave out. `search` puts the questions: `sample` tells where to
//! begin, `aim` chooses the limits, and `probe` tries each and lowers it, with the help of `rim`. Then `solve` places
//! the usual centers for the points that stay.

mod aim;
mod crowds;
mod ends;
mod estimate;
mod floor;
mod line;
mod lineup;
mod packing;
mod picks;
mod probe;
mod rim;
mod sample;
mod search;
mod solve;
mod sweep;
mod trial;

pub(crate) use aim::{Verdict, least_limit};
pub(crate) use floor::unservable;
pub(crate) use line::{Line, Sorted};
pub(crate) use picks::Picks;
pub(crate) use search::{Known, Search};
pub(crate) use solve::{curve, max_cover, place};
