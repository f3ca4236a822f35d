//! The points in order of their right ends, without those that a center already serves.
//!
//! They come in batches. Each is found by a walk of the tower that passes over a block if the center
//! reaches one of its corners, or if the batch is full of points that come before the other. So the
//! time goes with the points handed out, and not with all there are.

use std::cmp::Ordering;
use std::ops::Range;

use geom::{Cone, Cost, Number, Scalar};

use super::line::Line;
use crate::input::gallop;
use crate::machine::MARGIN;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::blocks::Side;
use crate::ranges::{Limit, Stand, is_unserved};

/// No block of the tower has more parts.
const FANOUT: usize = 32;

/// Bounds on a place, measured from the origin.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Estimate {
    #[inline(always)]
    fn new(offset: f64, reach: f64) -> Self {
        let (end, slack) = (
            offset + reach,
            (offset.abs() + reach.abs()) * MARGIN + f64::MIN_POSITIVE,
        );
        let is_sure = slack < f64::MAX * MARGIN / 2.0;
        Self {
            low: if is_sure {
                end - slack
            } else {
                f64::NEG_INFINITY
            },
            high: if is_sure { end + slack } else { f64::INFINITY },
        }
    }

    /// The order of two places, which is worked out `exactly` if their bounds overlap.
    #[inline(always)]
    fn order(self, other: Self, exactly: impl FnOnce() -> Ordering) -> Ordering {
        let (earlier, later) = (self.high < other.low, other.high < self.low);
        if earlier | later {
            later.cmp(&earlier)
        } else {
            exactly()
        }
    }
}

/// The right end of a point or, once it [stands](Sweep::center_at), the rightmost center that serves it.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) place: Estimate,
    pub(super) point: u32,
    /// The index of its site, if there are sites.
    site: u32,
}

pub(super) struct Sweep<'a> {
    line: &'a Line<'a>,
    limit: Limit<'a>,
    /// Estimates are measured from the median, which far strays do not move.
    origin: Number,
    radius: f64,
    /// The size of a batch.
    size: usize,
    /// The last point handed out, and the last that can still be in this batch.
    cursor: Option<End>,
    bound: Option<End>,
    /// The sites up to the right end of the last point that stood.
    sites_passed: usize,
    /// The points and blocks looked at.
    pub(super) work: usize,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(line: &'a Line<'a>, limit: Limit<'a>, size: usize) -> Self {
        Self {
            line,
            limit,
            origin: line.tower.points.position(line.len() / 2),
            radius: line.tower.estimate(limit.cost),
            size,
            cursor: None,
            bound: None,
            sites_passed: 0,
            work: 0,
        }
    }

    /// Fills `batch` with the next points that have weight, begin beyond `center`, and are served by no
    /// existing center. Returns whether more may follow. The center may only move right, and no further
    /// than the right end of the last point.
    pub(super) fn next(
        &mut self,
        center: Option<End>,
        batch: &mut Vec<End>,
    ) -> Result<bool, OutOfMemory> {
        let (before, height) = (self.work, self.line.tower.height());
        batch.clear();
        memory::reserve(batch, (2 * self.size).min(self.line.len()))?;
        self.bound = None;
        self.collect(
            height - 1,
            self.line.tower.children(height, 0),
            center,
            batch,
        );
        batch.sort_unstable_by(|a, b| self.order(a, b));
        self.cursor = batch.last().copied();
        // Where the corners say little, larger batches keep all walks together linear.
        if self.work - before > 16 * FANOUT * (self.size + height) {
            self.size *= 2;
        }
        Ok(self.bound.is_some())
    }

    /// Adds the points under a `range` of one block's parts.
    fn collect(
        &mut self,
        level: usize,
        range: Range<usize>,
        center: Option<End>,
        batch: &mut Vec<End>,
    ) {
        let tower = &self.line.tower;
        let (lows, highs) = (
            tower.corners(level, Side::Right),
            tower.corners(level, Side::Left),
        );
        let weights = lows
            .weights
            .offsets::<FANOUT>(range.start, Number::default());
        let low = lows.positions.offsets::<FANOUT>(range.start, self.origin);
        let high = match level {
            0 => low,
            _ => highs.positions.offsets(range.start, self.origin),
        };
        let reach = weights.map(|weight| self.radius / weight);
        let from = center.map_or(f64::NEG_INFINITY, |center| center.place.low);
        let to = self.bound.map_or(f64::INFINITY, |bound| bound.place.high);
        let mut open = 0_u32;
        for part in 0..FANOUT {
            let is_open = (weights[part] > 0.0)
                & (Estimate::new(high[part], -reach[part]).high >= from)
                & (Estimate::new(low[part], reach[part]).low <= to);
            open |= u32::from(is_open) << part;
        }
        open &= u32::MAX >> (FANOUT - range.len());
        self.work += range.len();
        while open != 0 {
            let part = open.trailing_zeros() as usize;
            open &= open - 1;
            let (index, right) = (range.start + part, Estimate::new(low[part], reach[part]));
            // Of equal points the leftmost comes first, and the bound is left of this one.
            let is_late = |bound: &End| {
                let exactly =
                    || self.order_cones(lows.cone(index), self.line.cone(bound.point as usize));
                right.order(bound.place, exactly).is_ge()
            };
            let left = Estimate::new(high[part], -reach[part]);
            if self.bound.as_ref().is_some_and(is_late)
                || center.is_some_and(|center| !self.is_beyond(left, || highs.cone(index), &center))
                || (!self.line.constraints.existing.is_empty()
                    && self.exists_for(lows.cone(index), highs.cone(index)))
            {
                continue;
            }
            match level {
                0 => self.add(right, index, batch),
                _ => self.collect(level - 1, tower.children(level, index), center, batch),
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, place: Estimate, point: usize, batch: &mut Vec<End>) {
        let end = End {
            place,
            point: point as u32,
            site: 0,
        };
        if self
            .cursor
            .is_some_and(|cursor| self.order(&end, &cursor).is_le())
        {
            return;
        }
        batch.push(end);
        if batch.len() == self.size && self.bound.is_none() {
            self.bound = batch.iter().copied().max_by(|a, b| self.order(a, b));
        } else if batch.len() == 2 * self.size {
            self.bound = Some(
                *batch
                    .select_nth_unstable_by(self.size - 1, |a, b| self.order(a, b))
                    .1,
            );
            batch.truncate(self.size);
        }
    }

    #[inline(always)]
    fn order(&self, a: &End, b: &End) -> Ordering {
        a.place
            .order(b.place, || self.order_points(a.point, b.point))
    }

    #[inline(never)]
    fn order_points(&self, a: u32, b: u32) -> Ordering {
        let cone = |point: u32| self.line.cone(point as usize);
        self.order_cones(cone(a), cone(b)).then(a.cmp(&b))
    }

    /// The order of the sweep: by right end, then by position, then the heavier first.
    fn order_cones(&self, a: Cone, b: Cone) -> Ordering {
        a.cmp_right_ends(b, self.limit.cost)
            .then(a.position.order(b.position))
            .then(b.weight.order(a.weight))
    }

    /// Whether one existing center serves both `low` and `high`.
    fn exists_for(&self, low: Cone, high: Cone) -> bool {
        let serves = |&center: &Number| {
            [low, high]
                .iter()
                .all(|&point| self.limit.allows(&Cost::over(point, center)))
        };
        (self.line.constraints.existing_beside(low.position).iter()).any(serves)
    }

    #[inline]
    pub(super) fn left_end(&self, point: Cone) -> Estimate {
        Estimate::new(
            point.position.minus(self.origin),
            -self.radius / point.weight.to_f64(),
        )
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
        let stand = match self.line.constraints.sites {
            Some(sites) => Stand::At(sites.get(center.site as usize)),
            None => Stand::EndOf(center.point as usize),
        };
        is_unserved(&self.line.tower.points, point, stand, self.limit)
    }

    /// The rightmost center for the point with this right `end`, which is at or after the last one asked
    /// for; `None` if no site serves it.
    #[inline]
    pub(super) fn center_at(&mut self, end: End) -> Option<End> {
        let Some(sites) = self.line.constraints.sites else {
            return Some(end);
        };
        let point = self.line.cone(end.point as usize);
        let reaches = |site: usize| self.limit.extends_to(point, sites.get(site));
        self.sites_passed = gallop(self.sites_passed..sites.len(), reaches);
        let site = self.sites_passed.checked_sub(1)?;
        (self.limit.allows(&Cost::over(point, sites.get(site)))).then(|| End {
            place: Estimate::new(sites.get(site).minus(self.origin), 0.0),
            site: site as u32,
            ..end
        })
    }
}
