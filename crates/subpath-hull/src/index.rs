//! The indexes that a user holds.

use std::fmt;
use std::ops::Range;

use geom::Planar;

use crate::path::{Path, Side};
use crate::tiers::Tiers;
use crate::{Builder, Chain, Error, Hull};

/// Gives the convex hull of any range of a simple path.
///
/// It owns the path and never changes, so threads can share it. See [`Hull`] for an example.
#[derive(Clone)]
pub struct HullIndex<P> {
    chains: ChainIndex<P>,
    upper: Tiers,
}

impl<P: Planar> HullIndex<P> {
    /// Checks that `path` is simple and indexes it, in O(n log n). A [`Builder`] has more choices.
    ///
    /// # Errors
    ///
    /// The path is too long, holds NaN or infinity, or is not simple.
    pub fn new(path: impl Into<Vec<P>>) -> Result<Self, Error> {
        Builder::new().build(path)
    }

    pub(crate) fn over(path: Path<P>, heights: &[u32]) -> Self {
        let upper = Tiers::new(&path.plane(Side::Upper), &path.leaves, heights);
        let chains = ChainIndex::over(path, heights);
        Self { chains, upper }
    }

    /// The vertices of the path.
    pub fn path(&self) -> &[P] {
        self.chains.path()
    }

    /// The hull of the vertices in `range`, in the query time of the index's
    /// [`Setting`](crate::Setting).
    ///
    /// # Errors
    ///
    /// The range is empty or reaches past the path.
    pub fn hull(&self, range: Range<usize>) -> Result<Hull<'_, P>, Error> {
        let lower = self.chains.lower_chain(range.clone())?;
        let upper = Chain::of(&self.chains.path, &self.upper, Side::Upper, range.clone());
        Ok(Hull::new(lower, upper, range))
    }

    /// The part of this index that gives lower chains alone, in half the time of a hull.
    pub fn lower_chains(&self) -> &ChainIndex<P> {
        &self.chains
    }
}

/// Gives the lower chain of the convex hull of any range of a simple path.
///
/// It is a [`HullIndex`] without the upper chains. See [`Chain`] for an example.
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
    /// [`Setting`](crate::Setting). A range of up to 2 log₂ n vertices is scanned directly, and
    /// allocates only if its chain has more than 33 vertices.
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

impl<P> fmt::Debug for HullIndex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("HullIndex"))
            .field("lower_chains", &self.chains)
            .finish_non_exhaustive()
    }
}

impl<P> fmt::Debug for ChainIndex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("ChainIndex"))
            .field("vertices", &self.path.points.len())
            .finish_non_exhaustive()
    }
}
