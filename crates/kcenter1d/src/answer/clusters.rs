//! The points that each center labels, in summary.

use std::ops::Range;

use geom::{Cone, Exact, Formula, Number, Ring, Scalar, evaluate, round_quickly, sign};

use super::centers::{Center, Centers};
use super::labels::Labeller;
use super::solution::Solution;
use crate::error::Error;
use crate::input::{
    BATCH, Column, Counts, Points, Repeats, exact, find_points, greater, lesser, midpoint,
};
use crate::machine::{MARGIN, PLACE_MARGIN, Tuning, memory, threads};
use crate::proof::SecondLook;

/// The points that are nearest to one center, those of weight zero included and outliers not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Cluster {
    /// How many rows they are. An existing center may have none.
    pub count: usize,
    /// How many points those stand for: the sum of their [`counts`](crate::Problem::counts).
    pub served: u64,
    /// The least and the greatest of their positions, but for rows of count 0.
    pub extent: Option<(Number, Number)>,
    /// The largest of their weighted distances to the exact center, rounded to nearest.
    pub radius: f64,
}

/// The cluster of each center.
pub(crate) fn clusters(
    points: Points<'_>,
    counts: Counts<'_>,
    solution: &Solution,
    tuning: &Tuning,
) -> Result<Vec<Cluster>, Error> {
    if solution.centers().is_empty() {
        return Ok(Vec::new());
    }
    let pass = Pass {
        points,
        counts,
        centers: &solution.centers,
        labeller: Labeller::new(&solution.centers, points.positions, tuning)?,
        outliers: find_points(&points, solution.outlier_points(), tuning)?,
        tuning,
    };
    // Each piece rounds a radius for each center, so it must have far more points than that.
    let grain = (solution.centers().len() * tuning.points_per_boundary).max(tuning.grain);
    let mut pieces = threads::map(threads::pieces(points.len(), grain), |piece| {
        pass.clusters(piece)
    });
    let mut all = pieces.swap_remove(0)?;
    for piece in pieces {
        all.iter_mut().zip(piece?).for_each(|(a, b)| *a = a.with(b));
    }
    Ok(all)
}

impl Cluster {
    /// Rounding is monotone, so the larger rounded radius is the rounded larger one.
    fn with(self, other: Self) -> Self {
        let span = |(a, b), (c, d)| (lesser(a, c), greater(b, d));
        Self {
            count: self.count + other.count,
            served: self.served + other.served,
            extent: self.extent.into_iter().chain(other.extent).reduce(span),
            radius: self.radius.max(other.radius),
        }
    }
}

/// The pass over all points that the threads share.
struct Pass<'a> {
    points: Points<'a>,
    counts: Counts<'a>,
    centers: &'a Centers,
    labeller: Labeller<'a>,
    /// The rows to leave out, ascending.
    outliers: Vec<usize>,
    tuning: &'a Tuning,
}

impl Pass<'_> {
    /// The clusters of a `range` of the points.
    fn clusters(&self, range: Range<usize>) -> Result<Vec<Cluster>, Error> {
        let (points, counts, centers) = (&self.points, self.counts, self.centers);
        let mut tallies = memory::collect(centers.rounded().iter().map(ClusterTally::new))?;
        let (mut labels, mut repeats) = ([0; BATCH], Repeats::new(range.len()));
        let mut take_in = |first: usize, positions: &[f64], weights: &[f64]| {
            Points::are_valid(self.tuning.simd, positions, weights).then_some(())?;
            self.labeller.label(first, positions, &mut labels);
            let batch = positions.iter().zip(weights).zip(&labels);
            for (index, ((&x, &weight), &label)) in (first..).zip(batch) {
                let (tally, count) = (&mut tallies[label], counts.get(index));
                (tally.count, tally.served) = (tally.count + 1, tally.served + count);
                let may_matter = count > 0 && !tally.is_unchanged_by(x, weight);
                if may_matter && repeats.is_new(points.cone(index)) {
                    tally.add(points, index, || centers.get(label));
                }
            }
            Some(())
        };
        let (mut start, outliers) = (range.start, self.outliers.iter());
        for &end in outliers
            .filter(|row| range.contains(row))
            .chain([&range.end])
        {
            (points.each_batch(start..end, &mut take_in)).ok_or_else(|| points.flaw())?;
            start = end + 1;
        }
        let cluster = |label: usize| tallies[label].cluster(points, centers.get(label));
        Ok(memory::collect((0..tallies.len()).map(cluster))?)
    }
}

/// One center's points so far.
struct ClusterTally {
    count: usize,
    served: u64,
    center: f64,
    /// Every position that rounds into this interval is within the extent.
    inside: [f64; 2],
    /// A weight that rounds to at most this is no more than that of either end of the extent.
    light: f64,
    /// A bound below the cost of the costliest point.
    at_least: f64,
    /// The leftmost, the rightmost and the costliest point.
    extremes: Option<[usize; 3]>,
    /// Passes points whose cost rounds to no more than that of the costliest.
    look: SecondLook,
}

impl ClusterTally {
    fn new(&center: &f64) -> Self {
        Self {
            count: 0,
            served: 0,
            center,
            inside: [f64::INFINITY, f64::NEG_INFINITY],
            light: 0.0,
            at_least: 0.0,
            extremes: None,
            look: SecondLook::default(),
        }
    }

    /// Bounds on the cost of a point, from its rounded numbers.
    #[inline(always)]
    fn cost_bounds(&self, x: f64, weight: f64) -> [f64; 2] {
        // The slack covers the rounding of both numbers, and of the three operations on them.
        let slack = (x.abs() + self.center.abs()) * PLACE_MARGIN + f64::MIN_POSITIVE;
        let distance = (x - self.center).abs();
        [weight * (distance - slack), weight * (distance + slack)]
    }

    /// Whether a point is surely within the extent, and no costlier than one before it.
    #[inline(always)]
    fn is_unchanged_by(&self, x: f64, weight: f64) -> bool {
        (self.inside[0] <= x)
            & (x <= self.inside[1])
            & ((weight <= self.light) | (self.cost_bounds(x, weight)[1] < self.at_least))
    }

    fn add(&mut self, points: &Points<'_>, index: usize, center: impl Fn() -> Center) {
        let point = points.cone(index);
        let [low, high] = self.cost_bounds(point.position.to_f64(), point.weight.to_f64());
        let [left, right, worst] = self.extremes.get_or_insert([index; 3]);
        let other = points.cone(*worst);
        let is_costlier = |look: &mut SecondLook| {
            if low <= self.at_least * (1.0 + MARGIN) {
                look.note(point, || {
                    Some([center().exact(), rounding_limit(cost(center(), other))?])
                });
            }
            sign(&Excess(center(), point, other)).is_gt()
        };
        if *worst == index
            || !(high < self.at_least || point == other || self.look.passes(point))
                && is_costlier(&mut self.look)
        {
            (*worst, self.at_least) = (index, if low.is_normal() { low } else { 0.0 });
        }
        // Of the points at an end, the heaviest is kept.
        let outdoes = |a: Cone, b: Cone| (a.position, a.weight) > (b.position, b.weight);
        if outdoes(point.mirrored(), points.cone(*left).mirrored()) {
            *left = index;
        }
        if outdoes(point, points.cone(*right)) {
            *right = index;
        }
        let [from, to] = [*left, *right].map(|end| points.position(end).to_f64());
        let light = points.weight(*left).min(points.weight(*right));
        let inward = |column: Column<'_>, rounded: f64, step: fn(f64) -> f64| {
            if column.is_exact_at(rounded) {
                rounded
            } else {
                step(rounded)
            }
        };
        self.inside = [
            inward(points.positions, from, f64::next_up),
            inward(points.positions, to, f64::next_down),
        ];
        self.light = inward(points.weights, light, f64::next_down);
    }

    fn cluster(&self, points: &Points<'_>, center: Center) -> Cluster {
        let extent = |[left, right, _]: [usize; 3]| (points.position(left), points.position(right));
        Cluster {
            count: self.count,
            served: self.served,
            extent: self.extremes.map(extent),
            radius: (self.extremes).map_or(0.0, |[.., worst]| cost(center, points.cone(worst))),
        }
    }
}

/// What `point` costs at `center`, rounded to nearest.
fn cost(center: Center, point: Cone) -> f64 {
    if center.0.iter().all(|own| own.position == point.position) {
        return 0.0;
    }
    let [top, bottom] = [true, false].map(|numerator| CostTerm(center, point, numerator));
    let exactly = || evaluate(&top).checked_div(&evaluate(&bottom));
    let rounded = round_quickly(&top, &bottom).or_else(|| Some(exactly()?.to_f64()));
    rounded.map_or(0.0, f64::abs)
}

/// Costs below this round to at most `rounded`.
fn rounding_limit(rounded: f64) -> Option<Exact> {
    Some(midpoint(&Exact::new(rounded.next_up())?, &exact(rounded)))
}

/// The numerator of a point's signed cost at a center or, if not, its denominator.
#[derive(Clone, Copy)]
struct CostTerm(Center, Cone, bool);

impl Formula for CostTerm {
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
        let [a, b] = [self.1, self.2].map(|cone| CostTerm(self.0, cone, true).eval::<R>());
        (a.clone() - b.clone()) * (a + b)
    }
}
