//! The points that each center labels, in summary.

use geom::{Cone, Formula, Number, Ring, Scalar, evaluate, sign};

use crate::points::Points;
use crate::solution::Center;
use crate::{Solution, Weight, threads};

/// The points that are nearest to one center, those of weight zero included.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cluster {
    /// How many there are. An existing center may have none.
    pub count: usize,
    /// The least and the greatest of their positions.
    pub extent: Option<(Number, Number)>,
    /// The largest of their weighted distances to the exact center, rounded to nearest.
    pub radius: f64,
}

/// The cluster of each center, for valid points.
pub(crate) fn clusters<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    solution: &Solution,
) -> Vec<Cluster> {
    // Each piece rounds a radius for each center, so it must have far more points than that.
    let size = threads::piece_length(points.len(), (solution.centers().len() << 8).max(1 << 16));
    let pieces = threads::map(points.chunks(size), |piece| tally(piece, solution));
    let merge = |a: Vec<Cluster>, b| a.into_iter().zip(b).map(|(a, b)| a.with(b)).collect();
    pieces.into_iter().reduce(merge).unwrap_or_default()
}

impl Cluster {
    /// Rounding is monotone, so the larger rounded radius is the rounded larger one.
    fn with(self, other: Self) -> Self {
        let span = |(a, b): (Number, Number), (c, d): (Number, Number)| {
            (if c < a { c } else { a }, if d > b { d } else { b })
        };
        Self {
            count: self.count + other.count,
            extent: self.extent.into_iter().chain(other.extent).reduce(span),
            radius: self.radius.max(other.radius),
        }
    }
}

fn tally<P: Scalar, W: Weight>(points: Points<'_, P, W>, solution: &Solution) -> Vec<Cluster> {
    let centers = solution.center_list();
    let mut tallies = vec![Tally::default(); solution.centers().len()];
    for (index, (position, weight)) in points.iter().enumerate() {
        let label = centers.nearest(position);
        let (tally, x, center) = (
            &mut tallies[label],
            position.to_f64(),
            solution.centers()[label],
        );
        tally.count += 1;
        if tally.count == 1 || position < tally.from {
            tally.from = position;
        }
        if tally.count == 1 || position > tally.to {
            tally.to = position;
        }
        // The slack covers the rounding of both numbers, and of the three operations on them.
        let slack = (x.abs() + center.abs()) * (4.0 * f64::EPSILON) + f64::MIN_POSITIVE;
        let (distance, weight) = ((x - center).abs(), weight.rounded());
        if weight * (distance + slack) < tally.at_least {
            continue;
        }
        let cone = points.cone(index);
        let worst = points.cone(tally.worst);
        if tally.count == 1
            || (cone != worst && sign(&Excess(centers.get(label), cone, worst)).is_gt())
        {
            let at_least = weight * (distance - slack);
            (tally.worst, tally.at_least) =
                (index, if at_least.is_normal() { at_least } else { 0.0 });
        }
    }
    let summary = |(label, tally): (usize, &Tally<P>)| {
        if tally.count == 0 {
            return Cluster::default();
        }
        let part = |numerator| {
            evaluate(&Part(
                centers.get(label),
                points.cone(tally.worst),
                numerator,
            ))
        };
        let radius = part(true)
            .checked_div(&part(false))
            .unwrap_or_default()
            .abs()
            .to_f64();
        Cluster {
            count: tally.count,
            extent: Some((tally.from.into(), tally.to.into())),
            radius,
        }
    };
    tallies.iter().enumerate().map(summary).collect()
}

#[derive(Clone, Default)]
struct Tally<P> {
    count: usize,
    from: P,
    to: P,
    /// The costliest point so far, and a bound below its cost.
    worst: usize,
    at_least: f64,
}

/// The numerator of a point's signed cost at a center or, if not, its denominator.
#[derive(Clone, Copy)]
struct Part(Center, Cone, bool);

impl Formula for Part {
    fn eval<R: Ring>(&self) -> R {
        let (top, bottom) = self.0.offset::<R>(self.1.position);
        if self.2 {
            top * R::of(self.1.weight)
        } else {
            bottom
        }
    }
}

/// Positive if the first point costs more at the center than the second.
#[derive(Clone, Copy)]
struct Excess(Center, Cone, Cone);

impl Formula for Excess {
    fn eval<R: Ring>(&self) -> R {
        let [a, b] = [self.1, self.2].map(|cone| Part(self.0, cone, true).eval::<R>());
        (a.clone() - b.clone()) * (a + b)
    }
}
