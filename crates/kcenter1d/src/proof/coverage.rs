//! The first half of a proof: the centers serve the points within the radius.
//!
//! Floating point passes the points that their nearest center surely serves. It only proposes that
//! center, so a wrong one costs time. The other points are checked exactly.

use std::ops::Range;

use geom::{Cone, Cost, Exact, Number, Scalar};

use super::claim::Claim;
use crate::input::{BATCH, Locator, Points, Repeats};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// Whether floating point shows a point to be within a limit of a center. All three numbers are
/// rounded, and the limit is a cost's estimate.
#[inline(always)]
pub(super) fn surely_serves(center: f64, x: f64, weight: f64, limit: f64) -> bool {
    // The slack covers the rounding of the position and of the center, and the margin the rest.
    let slack = (x.abs() + center.abs()) * f64::EPSILON + f64::MIN_POSITIVE;
    weight * ((x - center).abs() + slack) < limit * (1.0 - 1e-14)
}

pub(super) fn serves(center: &Exact, point: Cone, limit: &Exact) -> bool {
    let [position, weight] =
        [point.position, point.weight].map(|value| Exact::new(value).unwrap_or_default());
    &(&position - center).abs() * &weight <= *limit
}

/// Whether one of the ascending `centers` serves `cone` at a cost that is `allowed`.
pub(super) fn any_serves(centers: &[Number], cone: Cone, allowed: &dyn Fn(Cost) -> bool) -> bool {
    let after = centers.partition_point(|&center| center < cone.position);
    let near = &centers[after.saturating_sub(1)..centers.len().min(after + 1)];
    near.iter().any(|&center| allowed(Cost::over(cone, center)))
}

/// Valid points, with the centers of a claim and the existing ones. Both lists ascend.
pub(super) struct Coverage<'a> {
    points: Points<'a>,
    claim: &'a Claim,
    existing: &'a [Number],
    tuning: &'a Tuning,
    radius: Cost,
    /// The new centers, rounded.
    rounded: Vec<f64>,
    /// All centers, rounded, and about where each is the nearest.
    all: Vec<f64>,
    nearest: Locator,
}

impl<'a> Coverage<'a> {
    pub(super) fn new(
        points: Points<'a>,
        claim: &'a Claim,
        existing: &'a [Number],
        tuning: &'a Tuning,
    ) -> Result<Self, OutOfMemory> {
        let rounded = memory::collect(claim.centers.iter().map(Exact::to_f64))?;
        let mut all = memory::with_capacity(rounded.len() + existing.len() + 1)?;
        all.extend(&rounded);
        all.extend(existing.iter().map(|center| center.to_f64()));
        all.retain(|center| center.is_finite());
        all.sort_unstable_by(f64::total_cmp);
        let nearest = Locator::new(
            memory::collect(all.windows(2).map(|pair| pair[0].midpoint(pair[1])))?,
            points.len(),
            tuning.simd,
        )?;
        // With no center at all, this one serves nothing.
        all.push(f64::NAN);
        Ok(Self {
            points,
            claim,
            existing,
            tuning,
            radius: claim.radius.clone().into(),
            rounded,
            all,
            nearest,
        })
    }

    /// The index of the leftmost point that is not served.
    pub(super) fn leftmost_unserved(&self) -> Option<usize> {
        let points = &self.points;
        let leftmost = |piece| {
            let mut leftmost = None;
            self.each_doubt(piece, &mut |index, point| {
                if leftmost.is_none_or(|other| point.position < points.position(other))
                    && !self.serves(point)
                {
                    leftmost = Some(index);
                }
                true
            });
            leftmost
        };
        let found = threads::map(threads::pieces(points.len(), self.tuning.grain), leftmost);
        found
            .into_iter()
            .flatten()
            .min_by(|&a, &b| points.position(a).order(points.position(b)))
    }

    /// The indices of the points that are not served; `None` if they are more than `most`.
    pub(super) fn unserved(&self, most: usize) -> Result<Option<Vec<usize>>, OutOfMemory> {
        let unserved = |piece| {
            let (mut unserved, mut room) = (Vec::new(), Ok(()));
            self.each_doubt(piece, &mut |index, point| {
                let is_settled = unserved.len() > most || room.is_err() || self.serves(point);
                if !is_settled {
                    room = memory::push(&mut unserved, index);
                }
                is_settled
            });
            room.map(|()| unserved)
        };
        let pieces = threads::pieces(self.points.len(), self.tuning.grain);
        Ok(Some(memory::concat(threads::map(pieces, unserved))?).filter(|all| all.len() <= most))
    }

    /// Calls `check` on each point of `range` that floating point cannot pass. If that returns true,
    /// later points at the same position that are no heavier may be passed too.
    fn each_doubt(&self, range: Range<usize>, check: &mut dyn FnMut(usize, Cone) -> bool) {
        let (mut nearest, mut repeats, limit) = (
            [0; BATCH],
            Repeats::new(range.len()),
            self.radius.estimate(),
        );
        let points = &self.points;
        points.each_batch(range, |first, positions, weights| {
            self.nearest.locate(positions, &mut nearest);
            for (index, ((&x, &weight), &center)) in
                (first..).zip(positions.iter().zip(weights).zip(&nearest))
            {
                if !surely_serves(self.all[center], x, weight, limit) && weight > 0.0 {
                    let point = points.cone(index);
                    if !repeats.covers(point) && check(index, point) {
                        repeats.insert(point);
                    }
                }
            }
            Some(())
        });
    }

    /// Whether a center beside `point` serves it, exactly.
    fn serves(&self, point: Cone) -> bool {
        let (centers, x) = (&self.claim.centers, point.position.to_f64());
        // Rounding is monotone, so only centers that round to `x` need an exact comparison.
        let below = self.rounded.partition_point(|&center| center < x);
        let alike = &centers[below..self.rounded.partition_point(|&center| center <= x)];
        let after = below
            + alike.partition_point(|center| Some(center) < Exact::new(point.position).as_ref());
        let (left, right) = (
            after.checked_sub(1),
            (after < centers.len()).then_some(after),
        );
        let distance = |index: usize| (self.rounded[index] - x).abs();
        let likelier_first = if left.map(distance) < right.map(distance) {
            [left, right]
        } else {
            [right, left]
        };
        any_serves(self.existing, point, &|cost| cost <= self.radius)
            || likelier_first
                .into_iter()
                .flatten()
                .any(|index| serves(&centers[index], point, &self.claim.radius))
    }
}
