//! What both indexes answer.

use std::ops::Range;

use geom::{HalfPlane, Scalar};

use crate::{Error, LowestPoint};

pub(crate) trait Sealed {}

/// Queries on ranges of a list of upper half-planes. Each index states what a query costs.
#[expect(private_bounds, reason = "sealed, so that queries can be added")]
pub trait SublistLp<T: Scalar>: Sealed + Send + Sync {
    /// The list.
    fn half_planes(&self) -> &[HalfPlane<T>];

    /// The lowest point that lies in all the half-planes of `range`.
    ///
    /// # Errors
    ///
    /// [`Error::Unbounded`] if there is none; [`Error::EmptyRange`] or [`Error::OutOfBounds`].
    fn lowest(&self, range: Range<usize>) -> Result<LowestPoint<T>, Error>;

    /// The index of a half-plane in `range` whose boundary is highest at `x`.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyRange`], [`Error::OutOfBounds`] or [`Error::NotFiniteX`].
    fn highest_at(&self, range: Range<usize>, x: T) -> Result<usize, Error>;
}
