//! The library's answers, tied to the rows of the table and brought from ticks to units. Every
//! output is made from one of these.

mod fitted;
mod placed;
mod radii;

pub(crate) use fitted::{Fitted, Step};
use kcenter1d_table::scale::Limit;
pub(crate) use placed::{Center, Placed};

pub(crate) use radii::Radii;

/// What is fixed. The other is to be least.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The number of centers, or of steps.
    Count(usize),
    /// The radius, or the error.
    Within(&'a Limit),
}

impl<'a> Goal<'a> {
    pub(crate) fn limit(self) -> Option<&'a Limit> {
        match self {
            Self::Count(_) => None,
            Self::Within(limit) => Some(limit),
        }
    }
}
