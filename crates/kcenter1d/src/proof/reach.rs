//! Whether a center serves a point within a limit: a first look, a second, and the exact answer.
//!
//! Invariant: a look passes only points that cost less than the limit, and fails only those that cost more.

use geom::{Cone, Exact, Number, Scalar, two_sum};

use crate::input::exact;
use crate::machine::{MARGIN, PLACE_MARGIN};

/// A second look costs about as much to prepare as this many exact answers.
const DOUBTS: usize = 4;

pub(super) fn serves(center: &Exact, point: Cone, limit: &Exact) -> bool {
    &(&exact(point.position) - center).abs() * &exact(point.weight) <= *limit
}

/// Floating point, for all but the points that cost about the limit.
#[derive(Clone, Copy)]
pub(super) struct FirstLook {
    /// Whether centers are taken to two floats. Integers beyond 2⁵³ may need that, as thousands of
    /// them round alike.
    is_fine: bool,
    /// What a center may lack of its true value, as a share of it.
    precision: f64,
    /// Below the limit by the margin.
    limit: f64,
}

impl FirstLook {
    /// For a limit with this `estimate`, and so many `points` for each center, which may be wider
    /// than a float unless they are `narrow`.
    pub(super) fn new(estimate: f64, points: usize, narrow: bool) -> Self {
        let is_fine = !narrow && points > DOUBTS;
        Self {
            is_fine,
            precision: if is_fine {
                MARGIN * f64::EPSILON
            } else {
                PLACE_MARGIN
            },
            limit: estimate * (1.0 - MARGIN),
        }
    }

    /// A center, in the form that [`passes`](Self::passes) takes.
    pub(super) fn round(self, center: &Exact) -> (f64, f64) {
        if self.is_fine {
            center.to_f64_pair()
        } else {
            (center.to_f64(), 0.0)
        }
    }

    /// Whether the point at `x + residue` is surely served.
    #[inline(always)]
    pub(super) fn passes(self, center: (f64, f64), (x, residue): (f64, f64), weight: f64) -> bool {
        // The slack covers what is missing of the center, and the margin the rest.
        let slack = center.0.abs() * self.precision + f64::MIN_POSITIVE;
        weight * (((x - center.0) + (residue - center.1)).abs() + slack) < self.limit
    }

    /// Whether the point at `x` is surely not served by the `center`. Both are rounded.
    #[inline]
    pub(super) fn fails(self, center: f64, x: f64, weight: f64) -> bool {
        let slack = (center.abs() + x.abs()) * PLACE_MARGIN + f64::MIN_POSITIVE;
        let (distance, limit) = (
            (x - center).abs() - slack,
            self.limit * (1.0 + 2.0 * MARGIN),
        );
        distance < f64::MAX && weight * distance > limit + f64::MIN_POSITIVE
    }
}

/// For a center at which many points cost about the limit. It is prepared once they turn up.
#[derive(Default)]
pub(crate) struct SecondLook {
    doubts: usize,
    reach: Option<Box<Reach>>,
}

impl SecondLook {
    /// Whether `point` is surely served.
    #[inline]
    pub(crate) fn passes(&self, point: Cone) -> bool {
        (self.reach.as_ref()).is_some_and(|reach| reach.holds(point) || reach.costs_less(point))
    }

    /// Notes a point that no look has passed. Each time their number has doubled, it asks for the
    /// center and the limit.
    pub(crate) fn note(&mut self, point: Cone, exact: impl FnOnce() -> Option<[Exact; 2]>) {
        self.doubts += 1;
        if self.doubts >= DOUBTS && self.doubts.is_power_of_two() {
            self.reach = exact().and_then(|[center, limit]| Reach::new(&center, &limit, point));
        }
    }
}

struct Reach {
    center: (f64, f64),
    limit: (f64, f64),
    /// Points of at most this weight are served strictly between these two positions.
    weight: Number,
    ends: [f64; 2],
}

impl Reach {
    fn new(center: &Exact, limit: &Exact, point: Cone) -> Option<Box<Self>> {
        // Nothing costs less than zero.
        limit.sign().is_gt().then_some(())?;
        let reach = limit.checked_div(&Exact::new(point.weight)?)?;
        Some(Box::new(Self {
            center: center.to_f64_pair(),
            limit: limit.to_f64_pair(),
            weight: point.weight,
            ends: [(center - &reach).to_f64(), (center + &reach).to_f64()],
        }))
    }

    /// Tells apart points of one weight, however much greater their cost is than their distances.
    /// That is so beside a fill value such as 10³⁷. Rounding is monotone, so no margin is needed.
    #[inline]
    fn holds(&self, point: Cone) -> bool {
        let x = point.position.to_f64();
        (point.weight <= self.weight) & (self.ends[0] < x) & (x < self.ends[1])
    }

    /// Tells apart costs that agree to the last bit of a float, as with weights `1 / |x|`.
    fn costs_less(&self, point: Cone) -> bool {
        let ((x, residue), (weight, 0)) = (point.position.to_parts(), point.weight.to_parts())
        else {
            return false;
        };
        let (offset, lost) = two_sum(x, -self.center.0);
        let small = [lost, residue.into(), -self.center.1];
        let size = weight * small.map(f64::abs).iter().sum::<f64>() + self.limit.1.abs();
        [1.0, -1.0].into_iter().all(|side: f64| {
            let main = weight.mul_add(side * offset, -self.limit.0);
            let rest = weight * side * small.iter().sum::<f64>() - self.limit.1;
            // The center's second float may have underflowed.
            main + rest + (main.abs() + size) * MARGIN + (1.0 + weight) * f64::MIN_POSITIVE < 0.0
        })
    }
}
