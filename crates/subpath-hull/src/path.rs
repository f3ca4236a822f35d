//! A path with its x-order, and the questions that chains ask about its vertices.

use std::cmp::Ordering;
use std::ops::Range;

use geom::{Orientation, Planar, Scalar, orientation};

use crate::Error;
use crate::leaves::Leaves;
use crate::trie::{Rank, Vertex};

/// At this length a merge makes under 120 nodes, and no setting makes 5 merges for each leaf of 56
/// vertices. With a node for each vertex, that stays below 2³² nodes.
pub(crate) const MAX_VERTICES: usize = 1 << 28;

/// Checks what every index needs of its points.
pub(crate) fn validate<P: Planar>(points: &[P]) -> Result<(), Error> {
    if points.len() > MAX_VERTICES {
        return Err(Error::TooLong { len: points.len() });
    }
    match points.iter().position(|point| !point.is_finite()) {
        Some(index) => Err(Error::NotFinite { index }),
        None => Ok(()),
    }
}

#[derive(Clone)]
pub(crate) struct Path<P> {
    pub(crate) points: Vec<P>,
    pub(crate) leaves: Leaves,
}

impl<P: Planar> Path<P> {
    pub(crate) fn sorting(points: Vec<P>, leaf: usize) -> Self {
        let keyed = |(index, point): (usize, &P)| (point.x(), index as u32);
        let mut sorted: Vec<_> = points.iter().enumerate().map(keyed).collect();
        sorted.sort_unstable_by(|a, b| {
            P::step();
            a.0.order(b.0)
        });
        Self::ranking(points, &sorted, leaf)
    }

    pub(crate) fn with_order(points: Vec<P>, order: &[usize], leaf: usize) -> Result<Self, Error> {
        if order.len() != points.len() {
            let (order, path) = (order.len(), points.len());
            return Err(Error::OrderLength { order, path });
        }
        let mut seen = vec![false; points.len()];
        let mut sorted: Vec<(P::Scalar, u32)> = Vec::with_capacity(points.len());
        for (position, &index) in order.iter().enumerate() {
            P::step();
            if seen.get(index) != Some(&false) {
                return Err(Error::NotPermutation { position, index });
            }
            seen[index] = true;
            let x = points[index].x();
            if sorted.last().is_some_and(|&(before, _)| x < before) {
                return Err(Error::NotSorted { position, index });
            }
            sorted.push((x, index as u32));
        }
        Ok(Self::ranking(points, &sorted, leaf))
    }

    fn ranking(points: Vec<P>, sorted: &[(P::Scalar, u32)], leaf: usize) -> Self {
        let (mut rank, mut previous) = (Rank::default(), None);
        let ranked = |&(x, index): &(P::Scalar, u32)| {
            P::step();
            if previous.replace(x).is_some_and(|previous| previous < x) {
                rank = rank.next();
            }
            Vertex::new(index as usize, rank)
        };
        let leaves = Leaves::new(sorted.iter().map(ranked), leaf);
        Self { points, leaves }
    }

    #[inline]
    pub(crate) fn plane(&self, side: Side) -> Plane<'_, P> {
        Plane {
            points: &self.points,
            side,
        }
    }

    #[inline]
    pub(crate) fn check_range(&self, &Range { start, end }: &Range<usize>) -> Result<(), Error> {
        let len = self.points.len();
        if start >= end {
            Err(Error::EmptyRange { start, end })
        } else if end > len {
            Err(Error::OutOfBounds { end, len })
        } else {
            Ok(())
        }
    }
}

/// Which chain of a hull. The upper chain is the lower chain of the path reflected in the x-axis,
/// so all other code speaks of lower chains, and the comparisons here do the reflecting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    /// A comparison of heights or slopes, as this side sees it.
    #[inline]
    pub(crate) fn reflect(self, ordering: Ordering) -> Ordering {
        match self {
            Self::Lower => ordering,
            Self::Upper => ordering.reverse(),
        }
    }

    /// Whether `point` is below (`Less`), on or above the line through `left` and `right`.
    #[inline]
    pub(crate) fn height<P: Planar>(self, point: P, [left, right]: [P; 2]) -> Ordering {
        P::step();
        self.reflect(match orientation(left, right, point) {
            Orientation::Clockwise => Ordering::Less,
            Orientation::Collinear => Ordering::Equal,
            Orientation::Counterclockwise => Ordering::Greater,
        })
    }

    /// Compares the heights of two points with the same x.
    #[inline]
    pub(crate) fn cmp_y<P: Planar>(self, a: P, b: P) -> Ordering {
        P::step();
        self.reflect(a.cmp_xy(b))
    }

    #[inline]
    pub(crate) fn cmp_slopes<P: Planar>(self, first: [P; 2], second: [P; 2]) -> Ordering {
        P::step();
        self.reflect(geom::cmp_slopes(first, second))
    }

    #[inline]
    pub(crate) fn cmp_heights<P: Planar>(
        self,
        first: [P; 2],
        second: [P; 2],
        x: P::Scalar,
    ) -> Ordering {
        P::step();
        self.reflect(geom::cmp_heights(first, second, x))
    }
}

/// The vertices of a path, seen from one side.
#[derive(Clone, Copy)]
pub(crate) struct Plane<'a, P> {
    pub(crate) points: &'a [P],
    pub(crate) side: Side,
}

impl<P: Planar> Plane<'_, P> {
    #[inline]
    pub(crate) fn point(&self, vertex: Vertex) -> P {
        self.points[vertex.index()]
    }

    #[inline]
    pub(crate) fn segment(&self, [left, right]: [Vertex; 2]) -> [P; 2] {
        [self.point(left), self.point(right)]
    }

    /// Whether `vertex` is below (`Less`), on or above the line of `edge`.
    #[inline]
    pub(crate) fn height(&self, vertex: Vertex, edge: [Vertex; 2]) -> Ordering {
        self.side.height(self.point(vertex), self.segment(edge))
    }

    /// Compares the heights of two vertices of one rank.
    #[inline]
    pub(crate) fn cmp_y(&self, a: Vertex, b: Vertex) -> Ordering {
        self.side.cmp_y(self.point(a), self.point(b))
    }
}
