//! Checks of the two orders that the index relies on.

use std::cmp::Ordering;
use std::mem::replace;

use geom::{Formula, HalfPlane, Line, Ring, Scalar, sign};

use crate::Error;

/// Checks that the boundaries, the horizontal ones aside, are ordered by x-intercept.
pub(super) fn check_intercepts<T: Scalar>(half_planes: &[HalfPlane<T>]) -> Result<(), Error> {
    let mut before = None;
    for (index, half_plane) in half_planes.iter().enumerate() {
        let line = half_plane.boundary();
        if line.slope() != T::default()
            && (before.replace(line)).is_some_and(|before| cmp_intercepts(before, line).is_gt())
        {
            return Err(Error::InterceptOutOfOrder { index });
        }
    }
    Ok(())
}

/// Checks that `order` names each half-plane once, by rising slope.
pub(super) fn check_slopes<T: Scalar>(
    half_planes: &[HalfPlane<T>],
    order: &[usize],
) -> Result<(), Error> {
    let (entries, len) = (order.len(), half_planes.len());
    if entries != len {
        return Err(Error::SlopeOrderLength { entries, len });
    }
    let (mut seen, mut before) = (vec![false; len], None);
    for (position, &index) in order.iter().enumerate() {
        if seen.get_mut(index).is_none_or(|seen| replace(seen, true)) {
            return Err(Error::NotPermutation { position, index });
        }
        let slope = half_planes[index].boundary().slope();
        if before.replace(slope).is_some_and(|before| slope < before) {
            return Err(Error::SlopeOutOfOrder { position, index });
        }
    }
    Ok(())
}

/// Compares the x-intercepts of two lines that are not horizontal.
#[inline]
fn cmp_intercepts<T: Scalar>(a: Line<T>, b: Line<T>) -> Ordering {
    let zero = T::default();
    if a.anchor().y == zero && b.anchor().y == zero {
        a.anchor().x.order(b.anchor().x)
    } else if (a.slope() < zero) == (b.slope() < zero) {
        sign(&InterceptGap(a, b))
    } else {
        sign(&InterceptGap(b, a))
    }
}

/// The x-intercept of the first line minus that of the second, times both slopes.
#[derive(Clone, Copy)]
struct InterceptGap<T>(Line<T>, Line<T>);

impl<T: Scalar> Formula for InterceptGap<T> {
    fn eval<R: Ring>(&self) -> R {
        let Self(a, b) = *self;
        (R::difference(a.anchor().x, b.anchor().x) * R::of(a.slope()) - R::of(a.anchor().y))
            * R::of(b.slope())
            + R::of(b.anchor().y) * R::of(a.slope())
    }
}
