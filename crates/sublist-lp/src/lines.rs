//! Exact questions about the boundaries of a list, which are named by their indices.

use std::cmp::Ordering;

use geom::{DualPoint, HalfPlane, Line, Planar, Scalar, sign};

use crate::formulas::{Clearance, CrossingGap, Lead, Pair};

/// The point where two lines cross. Their upper envelope follows `left`, which has the smaller
/// slope, up to that point, and `right` after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Crossing {
    pub(crate) left: usize,
    pub(crate) right: usize,
}

impl Crossing {
    #[inline]
    pub(crate) fn new(left: usize, right: usize) -> Self {
        Self { left, right }
    }
}

/// Which slopes count as lying left of the optimum. The optimum is the one vertex of the envelope
/// that has such a line on its left and another kind on its right.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Divide {
    /// Negative slopes, which gives the leftmost lowest point.
    BelowZero,
    /// Zero too, which gives the rightmost. It serves where no slope is negative.
    AboveZero,
}

/// A side of a vertical line.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A type of dual point: the plain one, or one that counts the steps taken over it.
pub(crate) trait Dual: Planar {
    fn of(line: Line<Self::Scalar>) -> Self;
}

impl<T: Scalar> Dual for DualPoint<T> {
    #[inline]
    fn of(line: Line<T>) -> Self {
        line.dual()
    }
}

/// The boundaries of a list of half-planes. Each comparison is a step of `P`.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a, P: Dual>(pub(crate) &'a [HalfPlane<P::Scalar>]);

impl<'a, T: Scalar> Lines<'a, DualPoint<T>> {
    #[inline]
    pub(crate) fn of(half_planes: &'a [HalfPlane<T>]) -> Self {
        Self(half_planes)
    }
}

impl<'a, T: Scalar, P: Dual<Scalar = T>> Lines<'a, P> {
    #[inline]
    pub(crate) fn get(self, line: usize) -> Line<T> {
        self.0[line].boundary()
    }

    #[inline]
    pub(crate) fn dual(self, line: usize) -> P {
        P::of(self.get(line))
    }

    #[inline]
    pub(crate) fn slope_sign(self, line: usize) -> Ordering {
        self.get(line).slope().order(T::default())
    }

    #[inline]
    pub(crate) fn is_left(self, line: usize, divide: Divide) -> bool {
        P::step();
        match divide {
            Divide::BelowZero => self.get(line).slope() < T::default(),
            Divide::AboveZero => self.get(line).slope() <= T::default(),
        }
    }

    #[inline]
    pub(crate) fn cmp_slopes(self, a: usize, b: usize) -> Ordering {
        self.get(a).slope().order(self.get(b).slope())
    }

    /// Orders by slope, and parallel lines from the top down.
    #[inline]
    pub(crate) fn cmp_duals(self, a: usize, b: usize) -> Ordering {
        P::step();
        self.dual(a).cmp_xy(self.dual(b))
    }

    /// The higher of two parallel lines.
    #[inline]
    pub(crate) fn higher(self, a: usize, b: usize) -> usize {
        if self.cmp_duals(a, b).is_le() { a } else { b }
    }

    /// Where two lines cross, unless they are parallel.
    #[inline]
    pub(crate) fn crossing(self, a: usize, b: usize) -> Option<Crossing> {
        match self.cmp_slopes(a, b) {
            Ordering::Less => Some(Crossing::new(a, b)),
            Ordering::Equal => None,
            Ordering::Greater => Some(Crossing::new(b, a)),
        }
    }

    /// Whether `line` passes strictly above `point`.
    #[inline]
    pub(crate) fn is_above(self, line: usize, point: Crossing) -> bool {
        P::step();
        line != point.left
            && line != point.right
            && sign(&Clearance(&self.0[line], self.pair(point))).is_gt()
    }

    /// Compares the x of two crossings.
    #[inline]
    pub(crate) fn cmp_crossings(self, a: Crossing, b: Crossing) -> Ordering {
        P::step();
        if a == b {
            return Ordering::Equal;
        }
        sign(&CrossingGap(self.pair(a), self.pair(b)))
    }

    /// Compares the x of a crossing with `x`.
    #[inline]
    pub(crate) fn cmp_x(self, crossing: Crossing, x: T) -> Ordering {
        P::step();
        sign(&Lead(self.pair(crossing), x))
    }

    /// Of some `candidates`, the highest at `x`.
    #[inline]
    pub(crate) fn highest_at(
        self,
        candidates: impl IntoIterator<Item = usize>,
        x: T,
    ) -> Option<usize> {
        let lead = |a, b| {
            P::step();
            sign(&Lead([&self.0[a], &self.0[b]], x))
        };
        candidates
            .into_iter()
            .reduce(|best, next| if lead(best, next).is_lt() { next } else { best })
    }

    /// Of some `candidates`, the highest just to one `side` of the x of `point`.
    pub(crate) fn highest_beside(
        self,
        candidates: impl IntoIterator<Item = usize>,
        point: Crossing,
        side: Side,
    ) -> Option<usize> {
        candidates.into_iter().reduce(|a, b| {
            let Some(crossing) = self.crossing(a, b) else {
                return self.higher(a, b);
            };
            match (self.cmp_crossings(crossing, point), side) {
                (Ordering::Less, _) | (Ordering::Equal, Side::Right) => crossing.right,
                (Ordering::Greater, _) | (Ordering::Equal, Side::Left) => crossing.left,
            }
        })
    }

    #[inline]
    fn pair(self, crossing: Crossing) -> Pair<'a, T> {
        [&self.0[crossing.left], &self.0[crossing.right]]
    }
}
