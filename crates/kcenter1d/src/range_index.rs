//! The paper's index, for callers with questions of their own.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use geom::{Cone, Cost, Exact, Scalar};
use minmax_partition::{Interpolate, Oracle};

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::input::{Points, Weight};
use crate::ranges::Ranges;
use crate::ranges::lp::LpIndex;
use crate::search::{halfway, magnitude};

/// Answers the 1-center of any range of sorted points, in `O(log n)` time, or `O(1)` without
/// weights. It comes from [`Problem::index`](crate::Problem::index), and threads can share it.
/// A clone shares its tables.
///
/// It is also a [`minmax_partition::Oracle`], so all that crate's searches run on it, for one `k` after
/// another. Without weights, `nicol` then takes `O(k² log² n)` time.
///
/// ```
/// let index = kcenter1d::Problem::new(&[0, 4, 10, 31]).weights(&[3, 1, 2, 1]).index()?;
/// let first_three = index.one_center(0..3)?;
/// assert_eq!((first_three.center(), first_three.radius()), (4.0, 12.0));
/// assert_eq!(minmax_partition::nicol(&index, 2).unwrap().ends(), [3, 4]);
/// # Ok::<(), kcenter1d::Error>(())
/// ```
#[derive(Clone)]
pub struct RangeIndex<'a, P, W>(Arc<LpIndex<'a>>, PhantomData<(&'a [P], &'a [W])>);

impl<'a, P: Scalar, W: Weight> RangeIndex<'a, P, W> {
    pub(crate) fn new(
        points: Points<'a>,
        algorithm: Algorithm,
        weight_order: Option<&'a [usize]>,
    ) -> Result<Self, Error> {
        points.validate()?;
        points.require_sorted()?;
        let hull = match algorithm {
            Algorithm::Paper(settings) => settings.hull,
            Algorithm::Auto => None,
        };
        let index = LpIndex::over_sorted(points, hull, None, weight_order)?;
        Ok(Self(Arc::new(index), PhantomData))
    }

    /// The best single center for the points of `range`. If none has weight, it is at the first.
    ///
    /// # Errors
    ///
    /// If the range is empty or out of bounds.
    pub fn one_center(&self, range: Range<usize>) -> Result<OneCenter, Error> {
        let points = self.0.points();
        if range.is_empty() || range.end > points.len() {
            return Err(Error::Range {
                range,
                len: points.len(),
            });
        }
        let binding = self
            .0
            .one_center(range.clone(), &Cost::ZERO)
            .unwrap_or([range.start; 2]);
        Ok(OneCenter {
            binding,
            cones: binding.map(|index| points.cone(index)),
        })
    }
}

impl<P: Scalar, W: Weight> Oracle for RangeIndex<'_, P, W> {
    type Cost = Cost;

    fn items(&self) -> usize {
        self.0.points().len()
    }

    fn cost(&self, range: Range<usize>) -> Cost {
        self.0.radius(range)
    }
}

impl<P: Scalar, W: Weight> Interpolate for RangeIndex<'_, P, W> {
    fn magnitude(&self, cost: &Cost) -> f64 {
        magnitude(cost)
    }

    fn limit(&self, magnitude: f64) -> Cost {
        Cost::new(magnitude.max(0.0))
    }

    fn between(&self, low: &Cost, high: &Cost) -> Option<Cost> {
        halfway(low, high)
    }
}

impl<P: Scalar, W: Weight> fmt::Debug for RangeIndex<'_, P, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RangeIndex")
            .field("points", &self.items())
            .finish_non_exhaustive()
    }
}

/// The best single center for a range of points.
///
/// Two are equal if they have exactly the same center and radius, whichever points bind them.
#[derive(Clone, Copy, Debug)]
pub struct OneCenter {
    binding: [usize; 2],
    cones: [Cone; 2],
}

impl OneCenter {
    /// The indices of two points, the left one first, that alone have this center and radius. They
    /// may be the same if the radius is 0.
    pub fn binding(&self) -> [usize; 2] {
        self.binding
    }

    /// Where it stands, rounded to nearest.
    pub fn center(&self) -> f64 {
        self.cones[0].meeting_f64(self.cones[1])
    }

    /// The largest weighted distance to it, rounded to nearest; infinite if too large for `f64`.
    pub fn radius(&self) -> f64 {
        Cost::between(self.cones[0], self.cones[1]).to_f64()
    }

    /// The [`center`](Self::center) before rounding.
    pub fn exact_center(&self) -> Exact {
        self.cones[0].meeting(self.cones[1])
    }

    /// The [`radius`](Self::radius) before rounding.
    pub fn exact_radius(&self) -> Exact {
        Cost::between(self.cones[0], self.cones[1])
            .exact()
            .unwrap_or_default()
    }
}

impl PartialEq for OneCenter {
    fn eq(&self, other: &Self) -> bool {
        self.exact_center() == other.exact_center() && self.exact_radius() == other.exact_radius()
    }
}

impl Eq for OneCenter {}
