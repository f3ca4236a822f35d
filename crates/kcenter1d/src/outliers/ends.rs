//! The intervals of one line at one limit, and the exact order of their ends.

use std::cmp::Ordering;

use geom::{Cone, Cost, Number, Scalar};

use super::estimate::Estimate;
use super::line::Line;
use crate::input::{Column, Points, gallop, with_cones};
use crate::machine::memory::{self, OutOfMemory};
use crate::order::sort;
use crate::ranges::{Limit, Stand, is_unserved};

/// Up to so many ends are sorted by comparing, and more by their estimates first.
const FEW: usize = 48;

/// The right end of a point or, once it [stands](Ends::stand), the rightmost center that serves it.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) place: Estimate,
    pub(super) point: u32,
    /// With sites: how many are at or before the right end.
    sites: u32,
}

impl End {
    #[inline(always)]
    pub(super) fn new(place: Estimate, point: usize) -> Self {
        Self {
            place,
            point: point as u32,
            sites: 0,
        }
    }
}

pub(super) struct Ends<'a> {
    pub(super) line: &'a Line<'a>,
    limit: Limit<'a>,
    /// Estimates are measured from the median, which far strays do not move.
    pub(super) origin: Number,
    pub(super) radius: f64,
}

impl<'a> Ends<'a> {
    pub(super) fn new(line: &'a Line<'a>, limit: Limit<'a>) -> Self {
        Self {
            line,
            limit,
            origin: line.tower.points.position(line.len() / 2),
            radius: line.tower.estimate(limit.cost),
        }
    }

    #[inline(always)]
    pub(super) fn cone(&self, end: &End) -> Cone {
        self.line.cone(end.point as usize)
    }

    /// The order of the sweep: by right end, then by position, then the heavier first, then by index.
    #[inline(always)]
    pub(super) fn order(&self, a: &End, b: &End) -> Ordering {
        a.place.order(b.place, || {
            self.order_exactly(self.cone(a), b)
                .then(a.point.cmp(&b.point))
        })
    }

    /// The same, but for the index.
    #[inline(never)]
    pub(super) fn order_exactly(&self, a: Cone, b: &End) -> Ordering {
        let b = self.cone(b);
        a.cmp_right_ends(b, self.limit.cost)
            .then(a.position.order(b.position))
            .then(b.weight.order(a.weight))
    }

    /// Adds the `ends` to `sorted`, in order.
    pub(super) fn sort_into(&self, ends: &[End], sorted: &mut Vec<End>) -> Result<(), OutOfMemory> {
        let (start, order) = (sorted.len(), |a: &End, b: &End| self.order(a, b));
        memory::reserve(sorted, ends.len())?;
        let is_sorted = ends.is_sorted_by(|a, b| a.place.is_surely_before(b.place));
        if is_sorted || ends.len() <= FEW {
            sorted.extend(ends);
            if !is_sorted {
                sorted[start..].sort_unstable_by(order);
            }
            return Ok(());
        }
        let lows = memory::collect(ends.iter().map(|end| end.place.low))?;
        let ranks = memory::collect((0..ends.len() as u32).map(f64::from))?;
        let ranked = Points {
            positions: Column::F64(&lows),
            weights: Column::F64(&ranks),
        };
        let ranked = sort(ranked, self.line.tower.tuning)?;
        sorted.extend(
            ranked
                .points()
                .weights
                .iter()
                .map(|rank| ends[rank.to_f64() as u32 as usize]),
        );
        // Only stretches whose bounds overlap can still be out of order.
        let mut high = f64::MIN;
        let overlap = |a: &End, b: &End| {
            high = if a.place.high > high {
                a.place.high
            } else {
                high
            };
            b.place.low <= high
        };
        (sorted[start..]
            .chunk_by_mut(overlap)
            .filter(|stretch| stretch.len() > 1))
        .for_each(|stretch| stretch.sort_unstable_by(order));
        Ok(())
    }

    /// Whether one existing center serves both `low` and `high`.
    pub(super) fn exists_for(&self, low: Cone, high: Cone) -> bool {
        let serves = |&center: &Number| {
            [low, high]
                .iter()
                .all(|&point| self.limit.allows(&Cost::over(point, center)))
        };
        (self.line.constraints.existing_beside(low.position).iter()).any(serves)
    }

    /// Whether the `left` end of `point` is beyond `center`.
    #[inline(always)]
    pub(super) fn is_beyond(
        &self,
        left: Estimate,
        point: impl FnOnce() -> Cone,
        center: &End,
    ) -> bool {
        let exactly = || self.is_beyond_exactly(point(), center).cmp(&false);
        left.order(center.place, exactly).is_gt()
    }

    #[inline(never)]
    fn is_beyond_exactly(&self, point: Cone, center: &End) -> bool {
        let stand = match (self.line.constraints.sites, center.sites) {
            (None, _) => Stand::EndOf(center.point as usize),
            (Some(_), 0) => return true,
            (Some(sites), count) => Stand::At(sites.get(count as usize - 1)),
        };
        is_unserved(&self.line.tower.points, point, stand, self.limit)
    }

    /// Moves each of the sorted `ends` from `start` on back to the last site at or before it, if there are
    /// sites. Those before `start` stand already.
    pub(super) fn stand(&self, ends: &mut [End], start: usize) {
        let Some(sites) = self.line.constraints.sites else {
            return;
        };
        let mut passed = ends[..start].last().map_or(0, |end| end.sites as usize);
        let place = |site: Number| Estimate::new(site.minus(self.origin), 0.0);
        for end in &mut ends[start..] {
            let reaches = |site: Number| {
                let exactly = || self.limit.extends_to(self.cone(end), site).cmp(&false);
                end.place.order(place(site), exactly).is_gt()
            };
            passed = gallop(passed..sites.len(), |site| reaches(sites.get(site)));
            end.sites = passed as u32;
            end.place = passed
                .checked_sub(1)
                .map_or(Estimate::BEFORE_ALL, |site| place(sites.get(site)));
        }
    }

    /// The left end of the point of each of `ends`.
    pub(super) fn lefts(&self, ends: &[End]) -> Result<Vec<Estimate>, OutOfMemory> {
        let (points, mut lefts) = (self.line.tower.points, Vec::new());
        let left = |point: Cone| {
            Estimate::new(
                point.position.minus(self.origin),
                -self.radius / point.weight.to_f64(),
            )
        };
        memory::reserve(&mut lefts, ends.len())?;
        with_cones!(points, cone => lefts.extend(ends.iter().map(|end| left(cone(end.point as usize)))));
        Ok(lefts)
    }
}
