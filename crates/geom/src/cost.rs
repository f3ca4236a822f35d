//! Weighted distances on a line, and their exact comparison.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::arithmetic::{Fraction, exact_sign, round_quickly};
use crate::{Cone, Exact, Formula, Number, Ring, Scalar, evaluate};

/// Bounds the relative error of the estimates of costs and meetings: none has more than 9 roundings, and this
/// allows 16.
pub(crate) const DOUBT: f64 = 8.0 * f64::EPSILON;

/// A height over the line: a weighted distance, or a limit on one. Costs compare exactly.
///
/// A cost keeps the numbers that define it and an estimate, so most comparisons are one
/// multiplication and none loses anything.
///
/// ```
/// use geom::{Cone, Cost};
///
/// let cost = Cost::between(Cone::new(0, 1), Cone::new(1, 2));
/// assert_eq!(cost.exact().unwrap().to_string(), "2/3");
/// assert!(cost > Cost::new(2.0 / 3.0));
/// ```
#[derive(Clone, Debug)]
pub struct Cost {
    /// Within [`DOUBT`] of the value, or NaN where overflow or underflow prevents that.
    estimate: f64,
    form: Form,
}

#[derive(Clone, Debug, PartialEq)]
enum Form {
    Plain(f64),
    Fraction(Arc<Fraction>),
    /// The height of a cone over an x.
    Over(Cone, Number),
    /// The height at which two cones meet: the left one first, and both of positive weight.
    Between(Cone, Cone),
    Infinite,
}

impl Form {
    /// The weights, the lighter first, and the ascending ends of the distance.
    #[inline]
    fn factors(&self) -> Option<([Number; 2], [Number; 2])> {
        let ascending = |a: Number, b: Number| if a <= b { [a, b] } else { [b, a] };
        match *self {
            Self::Over(cone, x) => Some((
                [cone.weight, f64::INFINITY.into()],
                ascending(cone.position, x),
            )),
            Self::Between(a, b) => Some((ascending(a.weight, b.weight), [a.position, b.position])),
            _ => None,
        }
    }
}

impl Cost {
    /// No cost.
    pub const ZERO: Self = Self {
        estimate: 0.0,
        form: Form::Plain(0.0),
    };

    /// More than every other cost.
    pub const INFINITE: Self = Self {
        estimate: f64::INFINITY,
        form: Form::Infinite,
    };

    /// A cost of exactly `value`, which must not be negative or NaN.
    #[inline]
    pub fn new(value: f64) -> Self {
        match value {
            0.0 => Self::ZERO,
            f64::INFINITY => Self::INFINITE,
            _ => Self::estimated(value, Form::Plain(value)),
        }
    }

    /// The weighted distance from `cone` to `x`.
    #[inline]
    pub fn over(cone: Cone, x: Number) -> Self {
        let (weight, distance) = (cone.weight.to_f64(), x.minus(cone.position).abs());
        if weight == 0.0 || distance == 0.0 {
            return Self::ZERO;
        }
        Self::estimated(weight * distance, Form::Over(cone, x))
    }

    /// The least height at which two cones share a point: `w·w′·|p - p′| / (w + w′)`.
    #[inline]
    pub fn between(a: Cone, b: Cone) -> Self {
        let (left, right) = if a.position <= b.position {
            (a, b)
        } else {
            (b, a)
        };
        let (v, w) = (a.weight.to_f64(), b.weight.to_f64());
        let (light, heavy) = if v < w { (v, w) } else { (w, v) };
        let distance = right.position.minus(left.position);
        if light == 0.0 || distance == 0.0 {
            return Self::ZERO;
        }
        // The divisor is between 1 and 2, so only the product can leave the normal range.
        Self::estimated(
            light * distance / (1.0 + light / heavy),
            Form::Between(left, right),
        )
    }

    #[inline]
    fn estimated(estimate: f64, form: Form) -> Self {
        let trusted = (1e-300..=1e306).contains(&estimate);
        Self {
            estimate: if trusted { estimate } else { f64::NAN },
            form,
        }
    }

    /// The value to within a factor of `1 ± 2⁻⁴⁹`, at no cost; NaN for some values below 10⁻²⁹⁹
    /// and some whose inputs come near overflow.
    #[inline]
    pub fn estimate(&self) -> f64 {
        self.estimate
    }

    /// The value, or `None` if it is infinite.
    pub fn exact(&self) -> Option<Exact> {
        let part = |numerator| {
            evaluate(&Part {
                cost: self,
                numerator,
            })
        };
        part(true).checked_div(&part(false))
    }

    /// The value, rounded to the nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        let part = |numerator| Part {
            cost: self,
            numerator,
        };
        let exactly = || self.exact().map_or(f64::INFINITY, |exact| exact.to_f64());
        round_quickly(&part(true), &part(false)).unwrap_or_else(exactly)
    }

    /// Compares costs whose estimates do not tell. Equal weights cancel, which spares big integers
    /// where the distances share a far end, such as a fill value.
    fn cmp_closely(&self, other: &Self) -> Ordering {
        match (self.form.factors(), other.form.factors()) {
            (Some((weights, first)), Some((same, second))) if weights == same => {
                exact_sign(&Longer(first, second))
            }
            _ => exact_sign(&Excess(self, other)),
        }
    }

    /// The numerator and the denominator, which is zero for the infinite cost alone.
    #[inline(always)]
    pub(crate) fn fraction<R: Ring>(&self) -> (R, R) {
        match &self.form {
            Form::Plain(value) => (R::of(*value), R::of(1)),
            Form::Fraction(value) => R::fraction(value),
            Form::Over(cone, x) => {
                let height = R::of(cone.weight) * R::difference(*x, cone.position);
                (if *x < cone.position { -height } else { height }, R::of(1))
            }
            Form::Between(a, b) => {
                let (v, distance) = (R::of(a.weight), R::difference(b.position, a.position));
                if a.weight == b.weight {
                    // Cancelling keeps ties between equal weights within 128 bits.
                    (v * distance, R::of(2))
                } else {
                    (v.clone() * R::of(b.weight) * distance, v + R::of(b.weight))
                }
            }
            Form::Infinite => (R::of(1), R::of(0)),
        }
    }
}

/// A cost of exactly `value`, which must not be negative.
impl From<Exact> for Cost {
    fn from(value: Exact) -> Self {
        let (high, low) = value.to_f64_pair();
        if low == 0.0 && Exact::new(high).as_ref() == Some(&value) {
            return Self::new(high);
        }
        Self::estimated(
            high,
            Form::Fraction(Arc::new(Fraction { high, low, value })),
        )
    }
}

impl Ord for Cost {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        const APART: f64 = 1.0 + 3.0 * DOUBT;
        if self.estimate > other.estimate * APART {
            Ordering::Greater
        } else if other.estimate > self.estimate * APART {
            Ordering::Less
        } else if self.form == other.form {
            Ordering::Equal
        } else {
            self.cmp_closely(other)
        }
    }
}

impl PartialOrd for Cost {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cost {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cost {}

/// The first cost minus the second, times both denominators.
#[derive(Clone, Copy)]
struct Excess<'a>(&'a Cost, &'a Cost);

impl Formula for Excess<'_> {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let ((a, b), (c, d)) = (self.0.fraction::<R>(), self.1.fraction::<R>());
        a * d - c * b
    }
}

/// The length of the first interval minus that of the second.
#[derive(Clone, Copy)]
struct Longer([Number; 2], [Number; 2]);

impl Formula for Longer {
    #[inline]
    fn eval<R: Ring>(&self) -> R {
        let Self([a, b], [c, d]) = *self;
        R::difference(b, d) - R::difference(a, c)
    }
}

/// The numerator or the denominator of a cost.
#[derive(Clone, Copy)]
struct Part<'a> {
    cost: &'a Cost,
    numerator: bool,
}

impl Formula for Part<'_> {
    fn eval<R: Ring>(&self) -> R {
        let (top, bottom) = self.cost.fraction();
        if self.numerator { top } else { bottom }
    }
}
