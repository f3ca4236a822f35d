//! Weighted points of a line, and where two of them meet.

use std::cmp::Ordering;

use crate::arithmetic::round_quickly;
use crate::cost::DOUBT;
use crate::{Cost, Exact, Formula, Number, Ring, Scalar, evaluate, sign};

/// A weighted point of a line, seen as the cone `y ≥ weight·|x - position|` over it.
///
/// The weight must not be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cone {
    /// Where the cone touches the x-axis.
    pub position: Number,
    /// The slope of its sides.
    pub weight: Number,
}

impl Cone {
    /// The cone over `position` with slope `weight`.
    #[inline]
    pub fn new(position: impl Scalar, weight: impl Scalar) -> Self {
        Self {
            position: position.into(),
            weight: weight.into(),
        }
    }

    /// The cone reflected in the y-axis, which turns left sides into right ones.
    #[inline]
    pub fn mirrored(self) -> Self {
        Self {
            position: -self.position,
            ..self
        }
    }

    /// Compares the right ends, `position + height / weight`, of two cones of positive weight at a
    /// finite height.
    #[inline]
    pub fn cmp_right_ends(self, other: Self, height: &Cost) -> Ordering {
        if self.weight == other.weight || height.estimate() == 0.0 {
            self.position.order(other.position)
        } else if self.position == other.position {
            other.weight.order(self.weight)
        } else {
            sign(&EndGap(self, other, height))
        }
    }

    /// The x of the lowest point that the two cones share: between their positions, dividing the
    /// distance in the inverse ratio of the weights. With no weight at all it is `self.position`.
    pub fn meeting(self, other: Self) -> Exact {
        let sum = |moment| {
            evaluate(&WeightedSum {
                cones: [self, other],
                moment,
            })
        };
        let mean = sum(true).checked_div(&sum(false));
        mean.or_else(|| Exact::new(self.position))
            .unwrap_or_default()
    }

    /// The [`meeting`](Self::meeting), rounded to the nearest `f64`.
    #[inline(always)]
    pub fn meeting_f64(self, other: Self) -> f64 {
        let origin = self.position.to_f64();
        let (near, far) = (self.weight.to_f64(), other.weight.to_f64());
        let share = far / (near + far);
        let offset = other.position.minus(self.position) * share;
        let error = offset.abs() * DOUBT + f64::MIN_POSITIVE;
        // Rounding is monotone: if both ends of the doubt round alike, so does all between them.
        let (low, high) = (origin + (offset - error), origin + (offset + error));
        let is_clear = (low == high) & (share >= f64::MIN_POSITIVE);
        // Midpoints often lie halfway between two floats. The sum is their only rounding.
        let middle = (origin + other.position.to_f64()) * 0.5;
        let is_middle = (self.weight == other.weight) & (share == 0.5) & middle.is_normal();
        if (is_middle | is_clear) && self.position.is_float() && other.position.is_float() {
            if is_middle { middle } else { low }
        } else {
            // Only this rare copy needs an address, so the cones can stay in registers.
            Self::round_meeting(&[self, other])
        }
    }

    #[cold]
    fn round_meeting(&[a, b]: &[Self; 2]) -> f64 {
        if a.position == b.position {
            return a.position.to_f64();
        }
        let sum = |moment| WeightedSum {
            cones: [a, b],
            moment,
        };
        round_quickly(&sum(true), &sum(false)).unwrap_or_else(|| a.meeting(b).to_f64())
    }
}

/// The first cone's right end minus the second's, times all denominators.
#[derive(Clone, Copy)]
struct EndGap<'a>(Cone, Cone, &'a Cost);

impl Formula for EndGap<'_> {
    fn eval<R: Ring>(&self) -> R {
        let Self(a, b, height) = *self;
        let (top, bottom) = height.fraction::<R>();
        R::difference(a.position, b.position) * R::of(a.weight) * R::of(b.weight) * bottom
            + R::difference(b.weight, a.weight) * top
    }
}

/// The sum of the weights or, for the `moment`, of the weights times the positions.
#[derive(Clone, Copy)]
struct WeightedSum {
    cones: [Cone; 2],
    moment: bool,
}

impl Formula for WeightedSum {
    fn eval<R: Ring>(&self) -> R {
        let [a, b] = self.cones.map(|cone| {
            R::of(cone.weight)
                * if self.moment {
                    R::of(cone.position)
                } else {
                    R::of(1)
                }
        });
        a + b
    }
}
