//! The first half of a proof: the centers serve the points within the radius.
//!
//! Floating point passes the points that their nearest center surely serves. It only proposes that
//! center, so a wrong one costs time. The other points are checked exactly.

use std::ops::Range;

use geom::{Cone, Cost, Exact, Number, Scalar};

use super::line::CheckedLine;
use super::reach::{FirstLook, SecondLook, serves};
use crate::input::{BATCH, Locator, Repeats, beside, exact};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;

/// Centers take turns at this many second looks. Few can have need of one.
const SECOND_LOOKS: usize = 64;

/// Whether one of the ascending `centers` serves `cone` at a cost that is `allowed`.
pub(super) fn any_serves(centers: &[Number], cone: Cone, allowed: &dyn Fn(Cost) -> bool) -> bool {
    let near = beside(
        centers,
        centers.partition_point(|&center| center < cone.position),
    );
    near.iter().any(|&center| allowed(Cost::over(cone, center)))
}

/// Valid points, with the centers of a claim and the existing ones. Both lists ascend.
pub(super) struct Coverage<'a> {
    line: &'a CheckedLine<'a>,
    centers: &'a [Exact],
    limit: &'a Exact,

    radius: Cost,
    look: FirstLook,
    /// The new centers, rounded.
    rounded: Vec<f64>,
    /// All centers, for the first look, and about where each is the nearest.
    all: Vec<(f64, f64)>,
    nearest: Locator,
}

impl<'a> Coverage<'a> {
    pub(super) fn new(
        line: &'a CheckedLine<'a>,
        centers: &'a [Exact],
        limit: &'a Exact,
    ) -> Result<Self, OutOfMemory> {
        let (points, existing, tuning) = (line.points, line.existing, line.tuning);
        let (radius, count) = (Cost::from(limit.clone()), centers.len() + existing.len());
        let each = points.len() / count.max(1);
        let look = FirstLook::new(radius.estimate(), each, points.positions.is_narrow());
        let mut all = memory::with_capacity(count)?;
        all.extend(centers.iter().map(|center| look.round(center)));
        let rounded = memory::collect(all.iter().map(|center| center.0))?;
        let parts = existing.iter().map(|center| center.to_parts());
        all.extend(parts.map(|(x, residue)| (x, residue.into())));
        all.retain(|center| center.0.is_finite());
        all.sort_unstable_by(|a, b| a.0.order(b.0).then(a.1.order(b.1)));
        let midpoint = |pair: &[(f64, f64)]| {
            let (from, to) = (pair[0], pair[1]);
            let half = (to.0 / 2.0 - from.0 / 2.0) + from.1.midpoint(to.1);
            (from.0 + half, half - ((from.0 + half) - from.0))
        };
        let nearest = Locator::exact(all.windows(2).map(midpoint), points.positions, tuning.simd)?;
        // With no center at all, this one serves nothing.
        memory::push(&mut all, (f64::NAN, 0.0))?;
        Ok(Self {
            line,
            centers,
            limit,
            radius,
            look,
            rounded,
            all,
            nearest,
        })
    }

    /// The indices of the points that are not served; `None` if they are more than `most`.
    pub(super) fn unserved(&self, most: usize) -> Result<Option<Vec<usize>>, OutOfMemory> {
        let pieces = threads::pieces(self.line.points.len(), self.line.tuning.grain);
        let all = memory::concat(threads::map(pieces, |piece| self.unserved_of(piece, most)))?;
        Ok((all.len() <= most).then_some(all))
    }

    /// Those of a `range`, until they are more than `most`.
    fn unserved_of(&self, range: Range<usize>, most: usize) -> Result<Vec<usize>, OutOfMemory> {
        let (mut unserved, mut room) = (Vec::new(), Ok(()));
        let (mut nearest, mut residues) = ([0; BATCH], [0.0; BATCH]);
        let mut repeats = Repeats::new(range.len());
        let mut looks: [(usize, SecondLook); SECOND_LOOKS] =
            std::array::from_fn(|_| Default::default());
        let (points, first_look, all) = (&self.line.points, self.look, &self.all[..]);
        points.each_batch(range, |first, positions, weights| {
            points.positions.residues(first, &mut residues);
            self.nearest.locate(positions, &residues, &mut nearest);
            let batch = positions.iter().zip(&residues).zip(weights).zip(&nearest);
            for (index, (((&x, &residue), &weight), &center)) in (first..).zip(batch) {
                if first_look.passes(all[center], (x, residue), weight) || weight == 0.0 {
                    continue;
                }
                std::hint::cold_path();
                let (point, (owner, look)) =
                    (points.cone(index), &mut looks[center % SECOND_LOOKS]);
                if !repeats.covers(point) && !look.passes(point) {
                    if *owner != center {
                        (*owner, *look) = (center, SecondLook::default());
                    }
                    look.note(point, || {
                        Some([self.center_near(all[center].0)?, self.limit.clone()])
                    });
                    match self.serves(point) {
                        true => repeats.insert(point),
                        false => room = room.and_then(|()| memory::push(&mut unserved, index)),
                    }
                }
            }
            room.ok().filter(|()| unserved.len() <= most)
        });
        room.map(|()| unserved)
    }

    /// A center that rounds to `x`.
    fn center_near(&self, x: f64) -> Option<Exact> {
        match self.rounded.binary_search_by(|center| center.order(x)) {
            Ok(index) => Some(self.centers[index].clone()),
            Err(_) => Exact::new(
                *self
                    .line
                    .existing
                    .iter()
                    .find(|center| center.to_f64() == x)?,
            ),
        }
    }

    /// Whether a center beside `point` serves it, exactly.
    fn serves(&self, point: Cone) -> bool {
        let (centers, x) = (self.centers, point.position.to_f64());
        // Rounding is monotone, so only centers that round to `x` need an exact comparison.
        let below = self.rounded.partition_point(|&center| center < x);
        let alike = &centers[below..self.rounded.partition_point(|&center| center <= x)];
        let after = below + alike.partition_point(|center| *center < exact(point.position));
        let may_serve = |&index: &usize| {
            !self
                .look
                .fails(self.rounded[index], x, point.weight.to_f64())
        };
        let near = after.saturating_sub(1)..centers.len().min(after + 1);
        any_serves(self.line.existing, point, &|cost| cost <= self.radius)
            || (near.filter(may_serve)).any(|index| serves(&centers[index], point, self.limit))
    }
}
