//! Exact comparisons of points along a direction, and of lines that are each given by two points.

use std::cmp::Ordering;

use crate::{Formula, Planar, Point, Ring, Scalar, sign};

/// Whether `a` is less far, as far, or farther in `direction` than `b`.
///
/// ```
/// use geom::{Point, cmp_along};
///
/// let (a, b) = (Point::new(0_u32, 3), Point::new(2, 2));
/// assert!(cmp_along(Point::new(-1.0, 0.5), a, b).is_gt());
/// ```
#[inline]
pub fn cmp_along<P: Planar, S: Scalar>(direction: Point<S>, a: P, b: P) -> Ordering {
    sign(&Lead(direction, a, b))
}

#[derive(Clone, Copy)]
struct Lead<P, S>(Point<S>, P, P);

impl<P: Planar, S: Scalar> Formula for Lead<P, S> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let Self(direction, a, b) = *self;
        R::of(direction.x) * R::difference(a.x(), b.x())
            + R::of(direction.y) * (a.y::<R>() - b.y::<R>())
    }
}

/// Compares the slopes of two lines. Each is given by two points, the first with the smaller x.
#[inline]
pub fn cmp_slopes<P: Planar>(first: [P; 2], second: [P; 2]) -> Ordering {
    sign(&Slopes(first, second))
}

#[derive(Clone, Copy)]
struct Slopes<P>([P; 2], [P; 2]);

impl<P: Planar> Formula for Slopes<P> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let Self([a, b], [c, d]) = *self;
        b.rise::<R>(a) * R::difference(d.x(), c.x())
            - (d.rise::<R>(a) - c.rise::<R>(a)) * R::difference(b.x(), a.x())
    }
}

/// Compares the heights of two lines at `x`. Each is given by two points, the first with the
/// smaller x.
#[inline]
pub fn cmp_heights<P: Planar>(first: [P; 2], second: [P; 2], x: P::Scalar) -> Ordering {
    sign(&Heights(first, second, x))
}

#[derive(Clone, Copy)]
struct Heights<P: Planar>([P; 2], [P; 2], P::Scalar);

impl<P: Planar> Formula for Heights<P> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let Self([a, b], [c, d], x) = *self;
        // Each is the line's rise at `x`, times the width of its own two points.
        let first = b.rise::<R>(a) * R::difference(x, a.x());
        let second =
            c.rise::<R>(a) * R::difference(d.x(), x) + d.rise::<R>(a) * R::difference(x, c.x());
        first * R::difference(d.x(), c.x()) - second * R::difference(b.x(), a.x())
    }
}
