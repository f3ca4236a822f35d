//! Points given by their coordinates.

use std::cmp::Ordering;

use crate::{Planar, Ring, Scalar};

/// A point of the plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point<T> {
    /// The horizontal coordinate.
    pub x: T,
    /// The vertical coordinate.
    pub y: T,
}

impl<T> Point<T> {
    /// The point `(x, y)`.
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }
}

impl<T: Scalar> Planar for Point<T> {
    type Scalar = T;

    #[inline]
    fn x(self) -> T {
        self.x
    }

    #[inline]
    fn y<R: Ring>(self) -> R {
        R::of(self.y)
    }

    #[inline]
    fn rise<R: Ring>(self, origin: Self) -> R {
        R::difference(self.y, origin.y)
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    #[inline]
    fn cmp_xy(self, other: Self) -> Ordering {
        self.x.order(other.x).then(self.y.order(other.y))
    }
}
