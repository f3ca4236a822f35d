//! Points for which the nearest site will do, however far it is.
//!
//! The stops that serve a point are still neighbours, so the greedy is the usual one: from the left, a *run* of points
//! shares the rightmost site that serves them all. The point that allows no site further right is its witness.

use std::cmp::Ordering;
use std::ops::Range;

use geom::{Cone, Cost, Number, Scalar};

use super::stops::Stops;
use super::{Greedy, Worst, best_stop, surely_allows};
use crate::answer::Centers;
use crate::error::Error;
use crate::input::{Points, beside, gallop, greater};
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::Limit;

pub(super) struct NearestSite {
    /// The heaviest point at each position, if it has weight, ascending.
    points: Vec<Cone>,
    /// For each, how many stops are left of it.
    stops_before: Vec<usize>,
    /// For each, whether the stop on its left is a nearest one, and whether that on its right is.
    nearest: Vec<[bool; 2]>,
    stops: Stops,
}

/// Points that share a new center, with any between them that an existing center serves.
struct SiteRun {
    points: Range<usize>,
    /// The rightmost stop that serves them, and the point that it is the last for.
    stop: usize,
    witness: usize,
}

impl NearestSite {
    pub(super) fn new(sorted: Points<'_>, stops: Stops) -> Result<Self, OutOfMemory> {
        let mut points = memory::with_capacity(sorted.len())?;
        points.extend(sorted.cones().filter(|point| point.weight > 0.into()));
        points.dedup_by(|next: &mut Cone, kept| {
            let is_repeat = next.position == kept.position;
            if is_repeat {
                kept.weight = greater(kept.weight, next.weight);
            }
            is_repeat
        });
        let mut before = 0;
        let stops_before = memory::collect(points.iter().map(|point| {
            before = gallop(before..stops.all.len(), |stop| {
                stops.all[stop] < point.position
            });
            before
        }))?;
        let nearest = memory::collect(points.iter().zip(&stops_before).map(|(point, &right)| {
            let over = |&at: &Number| Cost::over(*point, at);
            let cost = |stop: usize| stops.all.get(stop).map_or(Cost::INFINITE, over);
            let order = cost(right.wrapping_sub(1)).cmp(&cost(right));
            [order.is_le(), order.is_ge()]
        }))?;
        Ok(Self {
            points,
            stops_before,
            nearest,
            stops,
        })
    }

    /// What a `point` costs at a `stop`.
    #[inline]
    fn cost(&self, point: usize, stop: usize) -> Cost {
        Cost::over(self.points[point], self.stops.all[stop])
    }

    #[inline]
    fn is_nearest(&self, point: usize, stop: usize) -> bool {
        let side = (stop + 1).wrapping_sub(self.stops_before[point]);
        self.nearest[point].get(side) == Some(&true)
    }

    #[inline(always)]
    fn serves(&self, point: usize, stop: usize, limit: Limit<'_>) -> bool {
        let Cone { position, weight } = self.points[point];
        let estimate = weight.to_f64() * self.stops.all[stop].minus(position).abs();
        let exactly = || limit.allows(&self.cost(point, stop));
        surely_allows(limit, estimate).unwrap_or_else(exactly) || self.is_nearest(point, stop)
    }

    /// Those of the ascending `centers` that are beside a `point`. Points must come from the left, and `passed` keeps track.
    #[inline]
    fn beside<'a>(&self, point: usize, centers: &'a [usize], passed: &mut usize) -> &'a [usize] {
        *passed = gallop(*passed..centers.len(), |nth| {
            centers[nth] < self.stops_before[point]
        });
        beside(centers, *passed)
    }

    /// Whether an existing center serves a `point`.
    #[inline]
    fn has_center(&self, point: usize, limit: Limit<'_>, passed: &mut usize) -> bool {
        let mut existing = self.beside(point, &self.stops.existing, passed).iter();
        existing.any(|&stop| self.serves(point, stop, limit))
    }

    fn each_run(
        &self,
        limit: Limit<'_>,
        mut visit: impl FnMut(SiteRun) -> Option<()>,
    ) -> Option<()> {
        let (mut run, mut passed) = (None::<SiteRun>, 0);
        for point in 0..self.points.len() {
            if let Some(run) = &mut run
                && self.serves(point, run.stop, limit)
            {
                run.points.end = point + 1;
            } else if !self.has_center(point, limit, &mut passed) {
                let right = self.stops_before[point];
                let serves = |stop| self.serves(point, stop, limit);
                let stop = gallop(right..self.stops.all.len(), serves) - 1;
                // A center that was too far right moves left, and still serves the points before this one.
                let start = match run.take() {
                    Some(run) if run.stop >= right => run.points.start,
                    done => done.map_or(Some(()), &mut visit).map(|()| point)?,
                };
                run = Some(SiteRun {
                    points: start..point + 1,
                    stop,
                    witness: point,
                });
            }
        }
        run.map_or(Some(()), visit)
    }

    /// The best of some `stops` for the `wanting` points, the left one on a tie. It reorders those.
    fn best_stop(&self, wanting: &mut Vec<usize>, stops: Range<usize>) -> usize {
        // A point with one as heavy further out is never the worst on its side. So what is left of the points rises in
        // weight up to the heaviest, and falls from there.
        let weight = |point: usize| self.points[point].weight;
        let top = (wanting.iter().copied()).max_by(|&a, &b| weight(a).order(weight(b)));
        for side in [Ordering::Less, Ordering::Greater] {
            let mut heaviest = 0.into();
            wanting.retain(|&point| {
                let is_on_side = Some(point).cmp(&top) == side;
                let is_heavier = is_on_side && weight(point) > heaviest;
                heaviest = if is_heavier { weight(point) } else { heaviest };
                is_heavier || !is_on_side
            });
            wanting.reverse();
        }
        let worst = |stop: usize, is_left: bool| {
            let counts = |&point: &usize| {
                (self.stops_before[point] <= stop) == is_left && !self.is_nearest(point, stop)
            };
            let side = wanting.iter().copied().filter(counts);
            (side.map(|point| self.cost(point, stop))).fold(Cost::ZERO, Cost::max)
        };
        best_stop(stops, |stop| worst(stop, true), |stop| worst(stop, false))
    }
}

impl Greedy for NearestSite {
    fn need(&self, limit: Limit<'_>, most: usize) -> Option<usize> {
        let mut need = 0;
        self.each_run(limit, |_| {
            need += 1;
            (need <= most).then_some(())
        })?;
        Some(need)
    }

    fn place(&self, limit: Limit<'_>, centers: Option<&mut Centers>) -> Result<Worst, OutOfMemory> {
        let mut open = memory::collect(self.stops.existing.iter().copied())?;
        let (mut wanting, mut passed, mut first) = (Vec::new(), 0, 0);
        self.each_run(limit, |run| {
            wanting.clear();
            memory::reserve(&mut wanting, run.points.len()).ok()?;
            let wants = |&point: &usize| !self.has_center(point, limit, &mut passed);
            wanting.extend(run.points.filter(wants));
            let stops = std::mem::replace(&mut first, run.stop + 1)..run.stop + 1;
            memory::push(&mut open, self.best_stop(&mut wanting, stops)).ok()
        })
        .ok_or(OutOfMemory)?;
        open.sort_unstable();
        if let Some(centers) = centers {
            open.iter()
                .for_each(|&stop| centers.push_at(self.stops.all[stop]));
        }
        let (mut worst, mut passed) = ((Cost::ZERO, None), 0);
        for point in 0..self.points.len() {
            let beside = self.beside(point, &open, &mut passed).iter();
            let is_within = |&stop: &usize| self.serves(point, stop, Limit::within(&worst.0));
            if !beside.clone().any(is_within)
                && let Some(cost) = beside.map(|&stop| self.cost(point, stop)).min()
            {
                worst = (cost, Some(self.points[point]));
            }
        }
        Ok(worst)
    }

    fn witnesses(&self, limit: Limit<'_>, report: &mut dyn FnMut(&[Cone]) -> Option<()>) {
        self.each_run(limit, |run| report(&[self.points[run.witness]]));
    }

    fn least_radius(&self) -> Worst {
        let nearest = |point: usize| self.stops_before[point] - usize::from(self.nearest[point][0]);
        let costs = (0..self.points.len()).map(|point| (self.cost(point, nearest(point)), point));
        // Of equal ones, the last is taken.
        let worst = costs.rev().max_by(|a, b| a.0.cmp(&b.0));
        worst.map_or((Cost::ZERO, None), |(cost, point)| {
            (cost, Some(self.points[point]))
        })
    }

    fn obstacle(&self) -> Error {
        unreachable!("a center on every site keeps every limit")
    }
}
