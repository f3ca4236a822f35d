//! The indexes that a user holds.

use std::fmt;
use std::ops::Range;

use geom::Planar;

use crate::path::{Path, Side};
use crate::tiers::Tiers;
use crate::{Builder, Chain, Error};

/// Gives the lower chain of the convex hull of any range of a simple path.
#[derive(Clone)]
pub struct ChainIndex<P> {
    path: Path<P>,
    lower: Tiers,
}

impl<P: Planar> ChainIndex<P> {
    /// Checks that `path` is simple and indexes it, in O(n log n). A [`Builder`] has more choices.
    ///
    /// # Errors
    ///
    /// The path is too long, holds NaN or infinity, or is not simple.
    pub fn new(path: impl Into<Vec<P>>) -> Result<Self, Error> {
        Builder::new().build_lower_chains(path)
    }

    pub(crate) fn over(path: Path<P>, heights: &[u32]) -> Self {
        let lower = Tiers::new(&path.plane(Side::Lower), &path.leaves, heights);
        Self { path, lower }
    }

    /// The vertices of the path.
    pub fn path(&self) -> &[P] {
        &self.path.points
    }

    /// The lower chain of the vertices in `range`, in the query time of the index's
    /// [`Setting`](crate::Setting).
    ///
    /// # Errors
    ///
    /// The range is empty or reaches past the path.
    #[inline]
    pub fn lower_chain(&self, range: Range<usize>) -> Result<Chain<'_, P>, Error> {
        self.path.check_range(&range)?;
        Ok(Chain::of(&self.path, &self.lower, Side::Lower, range))
    }
}

impl<P> fmt::Debug for ChainIndex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("ChainIndex"))
            .field("vertices", &self.path.points.len())
            .finish_non_exhaustive()
    }
}
