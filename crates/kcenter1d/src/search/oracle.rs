//! The k-center problem, in all its forms, as an oracle for the partition searches.
//!
//! The items are the sorted points and, among them, the existing centers. An existing center acts
//! as a point of infinite weight: the run that holds it must have its center there, and no run can
//! hold two. So `k` new centers beside `m` existing ones are a partition into `k + m` parts.

use std::ops::Range;

use geom::{Cone, Cost, Exact, Number};
use minmax_partition::{Interpolate, Oracle};

use super::constraints::Arranged;
use crate::input::{midpoint, point_order, with_cones};
use crate::machine::MARGIN;
use crate::machine::memory::OutOfMemory;
use crate::ranges::{CenterAt, Limit, Ranges, ShortRuns};

#[derive(Clone, Copy)]
pub(crate) struct CenterOracle<'a> {
    pub(crate) ranges: &'a dyn Ranges,
    pub(crate) constraints: &'a Arranged<'a>,
}

/// The longest run from some item on.
pub(crate) struct Run {
    /// The item after its last.
    pub(crate) end: usize,
    pub(crate) points: Range<usize>,
    pub(crate) kind: RunKind,
}

pub(crate) enum RunKind {
    /// It holds this existing center.
    Existing(Number),
    /// It needs a new center, and has this anchor.
    New(usize),
    /// None of its points has weight.
    Weightless,
}

impl CenterOracle<'_> {
    /// No number of centers does better than this.
    pub(crate) fn floor(&self) -> Cost {
        let worst = self.constraints.worst.as_ref();
        worst.map_or(Cost::ZERO, |(_, cost)| cost.clone())
    }

    /// The parts that `k` new centers allow.
    pub(crate) fn parts(&self, k: usize) -> usize {
        k.saturating_add(self.constraints.existing.len())
    }

    /// About the radius of `k` new centers if the points were evenly spread, and there were no sites.
    pub(crate) fn even_radius(&self, k: usize) -> f64 {
        magnitude(&self.ranges.radius(0..self.ranges.points().len())) / self.parts(k) as f64
    }

    #[inline]
    pub(crate) fn is_free(&self) -> bool {
        self.constraints.sites.is_none() && self.constraints.existing.is_empty()
    }

    /// The numbers of points and of existing centers before an item.
    #[inline]
    fn split(&self, item: usize) -> (usize, usize) {
        let existing = &self.constraints.existing_items;
        let centers = existing.partition_point(|&other| other < item);
        (item - centers, centers)
    }

    /// The longest run from the item `start`, at a limit that allows the [`floor`](Self::floor).
    #[inline]
    pub(crate) fn run(&self, start: usize, limit: Limit<'_>) -> Run {
        if self.is_free()
            && let Some((anchor, end)) = self.ranges.quick_run(start, limit)
        {
            return Run {
                end,
                points: start..end,
                kind: RunKind::New(anchor),
            };
        }
        self.any_run(start, limit)
    }

    fn any_run(&self, start: usize, limit: Limit<'_>) -> Run {
        let (ranges, constraints) = (self.ranges, self.constraints);
        let (points, (first, centers)) = (ranges.points(), self.split(start));
        // The number of points before the existing center with this rank.
        let before = |rank: usize| {
            (constraints.existing_items.get(rank)).map_or(points.len(), |item| item - rank)
        };
        let anchor = ranges.anchor(first..before(centers), limit.cost);
        let reaches = |at: Number| anchor.is_none_or(|own| limit.extends_to(points.cone(own), at));
        let (kind, end, centers) = match (constraints.existing.get(centers), anchor) {
            (Some(&center), _) if reaches(center) => {
                let rest = before(centers)..before(centers + 1);
                let end = ranges.first_unserved(rest, CenterAt::At(center), limit);
                (RunKind::Existing(center), end, centers + 1)
            }
            (_, Some(anchor)) => {
                let sites = constraints.sites_around(&reaches);
                let center = sites.map_or(CenterAt::EndOf(anchor), |[last, _]| CenterAt::At(last));
                let end = ranges.first_unserved(anchor + 1..before(centers), center, limit);
                (RunKind::New(anchor), end, centers)
            }
            (_, None) => (RunKind::Weightless, points.len(), centers),
        };
        Run {
            end: end + centers,
            points: first..end,
            kind,
        }
    }

    /// Reports points that need a new center each at `limit`, at `most` so many: the anchors of the greedy runs. If no
    /// site serves some point, that one is enough.
    pub(crate) fn each_witness(
        &self,
        limit: Limit<'_>,
        mut most: usize,
        mut report: impl FnMut(Cone) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let (points, is_zero) = (*self.ranges.points(), *limit.cost == Cost::ZERO);
        match &self.constraints.worst {
            Some((point, cost)) if !limit.allows(cost) => return report(*point),
            _ if is_zero && limit.strict => return Ok(()),
            _ => {}
        }
        let mut start = 0;
        while start < self.items() && most > 0 {
            if !is_zero && let Some(short) = self.short_runs(start, usize::MAX, limit) {
                with_cones!(points, cone => for (_, anchor) in short.iter(start).take(most) {
                    report(cone(anchor))?;
                    most -= 1;
                });
                start += short.points();
                continue;
            }
            let run = self.run(start, limit);
            if let RunKind::New(anchor) = run.kind {
                // At limit 0 all points at a position have the same ends, and an index may name any of them.
                let alike = run.points.take_while(|_| is_zero).filter(|&index| {
                    points.has_weight(index) && points.position(index) == points.position(anchor)
                });
                let lightest = alike.map(|index| points.cone(index)).min_by(point_order);
                report(lightest.unwrap_or(points.cone(anchor)))?;
                most -= 1;
            }
            start = run.end;
        }
        Ok(())
    }

    /// The number of greedy runs; `None` if `limit` does not allow the [`floor`](Self::floor).
    pub(crate) fn count_runs(&self, limit: Limit<'_>) -> Option<usize> {
        (limit.allows(&self.floor())).then(|| self.cut_until(0, self.items(), limit).1)
    }

    /// [`Ranges::short_runs`], which knows no constraints.
    #[inline]
    pub(crate) fn short_runs(
        &self,
        start: usize,
        stop: usize,
        limit: Limit<'_>,
    ) -> Option<ShortRuns> {
        self.is_free()
            .then(|| self.ranges.short_runs(start, stop, limit))?
    }

    /// Where the greedy from `start` first cuts at or past `stop`, and its runs until there.
    fn cut_until(&self, start: usize, stop: usize, limit: Limit<'_>) -> (usize, usize) {
        let (mut end, mut parts) = (start, 0);
        while end < stop {
            if let Some(short) = self.short_runs(end, stop, limit) {
                end += short.points();
                parts += short.cuts.count_ones() as usize;
            } else {
                (end, parts) = (self.run(end, limit).end, parts + 1);
            }
        }
        (end, parts)
    }

    /// The site that serves the points of `range` best, the left one on a tie, and its cost. `pair`
    /// has the range's 1-center, and the best site is next to that.
    pub(crate) fn best_site(
        &self,
        range: Range<usize>,
        pair: [usize; 2],
    ) -> Option<(Number, Cost)> {
        let sites = self.constraints.sites_around(&|x| {
            let [left, right] = pair.map(|index| self.ranges.points().cone(index));
            x <= left.position
                || (x <= right.position && Cost::over(left, x) <= Cost::over(right, x))
        })?;
        let [a, b] = sites.map(|site| (site, self.ranges.farthest(range.clone(), site)));
        Some(if b.1 < a.1 { b } else { a })
    }
}

impl Oracle for CenterOracle<'_> {
    type Cost = Cost;

    fn items(&self) -> usize {
        self.ranges.points().len() + self.constraints.existing.len()
    }

    fn cost(&self, items: Range<usize>) -> Cost {
        if self.is_free() {
            return self.ranges.radius(items);
        }
        let ((first, before), (end, through)) = (self.split(items.start), self.split(items.end));
        let (points, range) = (self.ranges.points(), first..end);
        match self.constraints.existing[before..through] {
            [] => match self.ranges.one_center(range.clone(), &Cost::ZERO) {
                Some(pair) => (self.best_site(range, pair))
                    .map_or_else(|| points.pair_cost(pair), |best| best.1),
                None => Cost::ZERO,
            },
            [_] if range.is_empty() => Cost::ZERO,
            [center] => self.ranges.farthest(range, center),
            _ => Cost::INFINITE,
        }
    }

    fn reach(&self, start: usize, limit: &Cost) -> usize {
        match *limit < Cost::INFINITE {
            true => self.run(start, Limit::within(limit)).end,
            false => self.items(),
        }
    }

    fn advance(&self, start: usize, stop: usize, limit: &Cost) -> Option<(usize, usize)> {
        Some(match *limit < Cost::INFINITE {
            true => self.cut_until(start, stop, Limit::within(limit)),
            false => (self.items(), 1),
        })
    }
}

impl Interpolate for CenterOracle<'_> {
    fn magnitude(&self, cost: &Cost) -> f64 {
        magnitude(cost)
    }

    fn limit(&self, magnitude: f64) -> Cost {
        Cost::new(magnitude)
    }

    fn between(&self, low: &Cost, high: &Cost) -> Option<Cost> {
        halfway(low, high)
    }

    fn advance_below(&self, start: usize, stop: usize, limit: &Cost) -> Option<(usize, usize)> {
        (*limit < Cost::INFINITE).then(|| self.cut_until(start, stop, Limit::below(limit)))
    }
}

/// About the value of `cost`, whatever its size.
pub(crate) fn magnitude(cost: &Cost) -> f64 {
    if cost.estimate().is_nan() {
        cost.to_f64()
    } else {
        cost.estimate()
    }
}

/// The limit exactly halfway between two costs, if their magnitudes agree.
pub(crate) fn halfway(low: &Cost, high: &Cost) -> Option<Cost> {
    (magnitude(high) < magnitude(low) * (1.0 + MARGIN)).then_some(())?;
    // Two floats make a short fraction, and unless the costs are closer still they will do.
    let middle = midpoint(&low.exact()?, &high.exact()?);
    let (first, second) = middle.to_f64_pair();
    let short = Cost::from(&Exact::new(first)? + &Exact::new(second)?);
    Some(if *low < short && short < *high {
        short
    } else {
        middle.into()
    })
}
