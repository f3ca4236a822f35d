//! The polynomials whose signs compare lines and their crossings.
//!
//! They refer to the half-planes where these lie in the list, so a scan copies none.

use geom::{Formula, HalfPlane, Planar, Ring, Scalar};

/// Two lines. Where they stand for their crossing, the first has the smaller slope.
pub(crate) type Pair<'a, T> = [&'a HalfPlane<T>; 2];

/// The slope of the second line minus that of the first.
#[inline]
pub(crate) fn spread<R: Ring>([a, b]: Pair<'_, impl Scalar>) -> R {
    R::difference(b.boundary().slope(), a.boundary().slope())
}

/// How far the first line is above the second at its own anchor. Divided by their [`spread`], it is
/// how far right of that anchor they cross.
#[inline]
pub(crate) fn gap<R: Ring>([a, b]: Pair<'_, impl Scalar>) -> R {
    b.boundary().dual().rise(a.boundary().dual())
}

/// How far the first line is above the second at an x.
#[derive(Clone, Copy)]
pub(crate) struct Lead<'a, T>(pub(crate) Pair<'a, T>, pub(crate) T);

impl<T: Scalar> Formula for Lead<'_, T> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let Self(pair, x) = *self;
        R::difference(pair[0].boundary().anchor().x, x) * spread(pair) + gap(pair)
    }
}

/// How far a line passes above a crossing, times the crossing's spread.
#[derive(Clone, Copy)]
pub(crate) struct Clearance<'a, T>(pub(crate) &'a HalfPlane<T>, pub(crate) Pair<'a, T>);

impl<T: Scalar> Formula for Clearance<'_, T> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let (crossing, other) = (self.1, [self.1[0], self.0]);
        spread::<R>(other) * gap(crossing) - spread::<R>(crossing) * gap(other)
    }
}

/// The x of one crossing minus that of another, times both spreads.
#[derive(Clone, Copy)]
pub(crate) struct CrossingGap<'a, T>(pub(crate) Pair<'a, T>, pub(crate) Pair<'a, T>);

impl<T: Scalar> Formula for CrossingGap<'_, T> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let Self(first, second) = *self;
        Lead(first, second[0].boundary().anchor().x).eval::<R>() * spread(second)
            - gap::<R>(second) * spread(first)
    }
}
