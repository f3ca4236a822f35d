//! The intervals of one line at one limit, and the exact order of their ends.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::hint::select_unpredictable;

use geom::{Cone, Cost, Number, Scalar};

use super::estimate::Estimate;
use super::line::SortedLine;
use crate::input::{Column, gallop, greater, lesser, with_cones};
use crate::machine::memory::{self, OutOfMemory};
use crate::order::sort_rows;
use crate::ranges::blocks::{DoubleDouble, Side};
use crate::ranges::{CenterAt, Limit, is_unserved};

/// Up to so many ends are sorted by comparing, and more by their estimates first, which takes longer to set up.
const FEW: usize = 48;
/// So many binary searches go in step, so that none waits for its own last load.
const ABREAST: usize = 32;
/// Ends that pile up are looked for among so many points. A pile that they miss has few of all.
const PILE_SAMPLE: usize = 32;

/// The right end of a point or, once it [stands](Intervals::stand), the rightmost center that serves it.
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

pub(super) struct Intervals<'a> {
    pub(super) line: &'a SortedLine<'a>,
    limit: Limit<'a>,
    /// Estimates are measured from where ends pile up, or else from the median, which far strays do not move.
    pub(super) origin: Number,
    pub(super) radius: f64,
    /// Whether ends pile up, so that all estimates come from the finer filter. Else only doubts go there.
    pub(super) is_piled: bool,
    filter: OnceCell<Option<DoubleDouble>>,
}

impl<'a> Intervals<'a> {
    pub(super) fn new(line: &'a SortedLine<'a>, limit: Limit<'a>) -> Self {
        let mut this = Self {
            line,
            limit,
            origin: line.tree.points.position(line.len() / 2),
            radius: line.tree.estimate(limit.cost),
            is_piled: false,
            filter: OnceCell::new(),
        };
        if let Some(place) = this.pile() {
            (this.origin, this.is_piled) = (place, true);
        }
        this
    }

    /// A place among the points where the estimates of far-apart points overlap. With weights `1 / |x|` and a limit
    /// near 1, one end of every point is at 0.
    fn pile(&self) -> Option<Number> {
        let (points, stride) = (self.line.tree.points, self.line.len() / PILE_SAMPLE);
        let pairs = (1..PILE_SAMPLE).take_while(|_| stride > 0);
        let pairs = pairs.map(|rank| [rank - 1, rank].map(|rank| points.cone(rank * stride)));
        let piled = |([a, b], side): ([Cone; 2], Side)| {
            let is_tied = self
                .end(a, side)
                .order(self.end(b, side), || Ordering::Equal)
                .is_eq();
            let (position, reach) = (a.position.to_f64(), self.radius / a.weight.to_f64());
            let is_piled = is_tied
                && a.position != b.position
                && (reach + self.radius / b.weight.to_f64()).is_finite();
            is_piled.then_some((position.abs() + reach, position + side.direction() * reach))
        };
        let ends = pairs.flat_map(|pair| [(pair, Side::Right), (pair, Side::Left)]);
        // The smallest terms give the place most precisely.
        let (_, place) = ends.filter_map(piled).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_float = points.positions.is_narrow();
        let place = Number::from(if is_float { place } else { place.round() });
        let [first, last] = [0, points.len() - 1].map(|index| points.position(index));
        Some(lesser(last, greater(first, place)))
    }

    /// Bounds on the end of `point` on `side`.
    #[inline(always)]
    pub(super) fn end(&self, point: Cone, side: Side) -> Estimate {
        if self.is_piled
            && let Some(end) = self.end_from(self.origin, point, side)
        {
            return end;
        }
        let reach = side.direction() * self.radius / point.weight.to_f64();
        Estimate::new(point.position.minus(self.origin), reach)
    }

    /// The same from any `place`, and far closer for an end that is near it.
    fn end_from(&self, place: Number, point: Cone, side: Side) -> Option<Estimate> {
        let filter = || DoubleDouble::at_limit(&self.line.tree, self.limit.cost);
        let [low, high] = (*self.filter.get_or_init(filter))?.end(point, side, place);
        Some(Estimate::between(low, high))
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
        match a.position.order(b.position) {
            Ordering::Equal => b.weight.order(a.weight),
            order => a.cmp_right_ends(b, self.limit.cost).then(order),
        }
    }

    /// Sorts a few `ends`.
    #[inline(never)]
    pub(super) fn sort(&self, ends: &mut [End]) {
        ends.sort_unstable_by(|a, b| self.order(a, b));
    }

    /// Adds the `ends` to `sorted`, in order.
    pub(super) fn sort_into(&self, ends: &[End], sorted: &mut Vec<End>) -> Result<(), OutOfMemory> {
        let start = sorted.len();
        memory::reserve(sorted, ends.len())?;
        let is_sorted = ends.is_sorted_by(|a, b| a.place.is_surely_before(b.place));
        if is_sorted || ends.len() <= FEW {
            sorted.extend(ends);
            if !is_sorted {
                self.sort(&mut sorted[start..]);
            }
            return Ok(());
        }
        let lows = memory::collect(ends.iter().map(|end| end.place.low))?;
        let (_, ranks) = sort_rows(Column::F64(&lows), &[0, lows.len()], self.line.tree.tuning)?;
        sorted.extend(ranks.into_iter().map(|rank| ends[rank]));
        // Only stretches whose bounds overlap can still be out of order.
        let mut high = f64::MIN;
        let overlap = |a: &End, b: &End| {
            high = greater(high, a.place.high);
            b.place.low <= high
        };
        let stretches = sorted[start..].chunk_by_mut(overlap);
        (stretches.filter(|stretch| stretch.len() > 1)).for_each(|stretch| self.sort(stretch));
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
            (None, _) => CenterAt::EndOf(center.point as usize),
            (Some(_), 0) => return true,
            (Some(sites), count) => CenterAt::At(sites.get(count as usize - 1)),
        };
        let exactly = || is_unserved(&self.line.tree.points, point, stand, self.limit).cmp(&false);
        let closely = || {
            let place = (self.origin.to_f64() + center.place.low).into();
            let right = self.end_from(place, self.cone(center), Side::Right)?;
            Some(
                self.end_from(place, point, Side::Left)?
                    .order(right, exactly),
            )
        };
        // Setting the filter up takes as long as a few exact comparisons.
        let is_worthwhile = matches!(stand, CenterAt::EndOf(_)) && self.line.len() > FEW;
        is_worthwhile
            .then(closely)
            .flatten()
            .unwrap_or_else(exactly)
            .is_gt()
    }

    /// Moves each of the sorted `ends` from `start` on back to the last site at or before it, if there are
    /// sites. Those before `start` stand already.
    fn stand(&self, ends: &mut [End], start: usize) {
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

    /// Lets the sorted `centers` from `start` on stand, and tells for the point of each how many centers it
    /// begins beyond. It tells `least` for any fewer.
    pub(super) fn ranks(
        &self,
        centers: &mut [End],
        least: usize,
        start: usize,
    ) -> Result<Vec<u32>, OutOfMemory> {
        self.stand(centers, start);
        let (points, batch, mut lefts) = (self.line.tree.points, &centers[start..], Vec::new());
        let left = |point: Cone| self.end(point, Side::Left);
        memory::reserve(&mut lefts, batch.len())?;
        with_cones!(points, cone => lefts.extend(batch.iter().map(|end| left(cone(end.point as usize)))));
        let mut ranks = sure_ranks(&centers[least..], &lefts)?;
        for ((rank, &left), end) in ranks.iter_mut().zip(&lefts).zip(batch) {
            *rank += least as u32;
            if (centers.get(*rank as usize)).is_some_and(|next| !left.is_surely_before(next.place))
            {
                std::hint::cold_path();
                let is_beyond =
                    |other: usize| self.is_beyond(left, || self.cone(end), &centers[other]);
                *rank = gallop(*rank as usize..centers.len(), is_beyond) as u32;
            }
        }
        Ok(ranks)
    }
}

/// For each of `lefts`, how many of the sorted `centers` it is surely beyond, as a rule, and never more.
fn sure_ranks(centers: &[End], lefts: &[Estimate]) -> Result<Vec<u32>, OutOfMemory> {
    let (mut ranks, len) = (memory::filled(0, lefts.len())?, centers.len() as u32);
    for (ranks, lefts) in ranks.chunks_mut(ABREAST).zip(lefts.chunks(ABREAST)) {
        for bit in (0..u32::BITS - len.leading_zeros()).rev() {
            for (rank, &left) in ranks.iter_mut().zip(lefts) {
                let next = u32::saturating_add(*rank, 1 << bit).min(len);
                let is_before = centers[next as usize - 1].place.is_surely_before(left);
                *rank = select_unpredictable(is_before, next, *rank);
            }
        }
    }
    Ok(ranks)
}
