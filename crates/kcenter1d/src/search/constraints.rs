//! Sites and existing centers, in the form that the greedy needs.

use geom::{Cone, Cost, Number, Scalar};

use crate::input::{Column, Constraints, OwnedPoints, Points, Sites, beside, greater, lesser};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{MARGIN, Tuning};
use crate::order::{sort, sorted};

/// Valid constraints, with each list in ascending order.
pub(crate) struct SortedConstraints<'a> {
    sites: Sites<'a>,
    /// The listed sites, if they came in another order.
    copy: Option<OwnedPoints>,
    /// Distinct.
    existing: Vec<Number>,
}

impl<'a> SortedConstraints<'a> {
    pub(crate) const NONE: &'static SortedConstraints<'static> = &SortedConstraints {
        sites: Sites::Anywhere,
        copy: None,
        existing: Vec::new(),
    };

    pub(crate) fn new(
        Constraints { sites, existing }: Constraints<'a>,
        tuning: &Tuning,
    ) -> Result<Self, OutOfMemory> {
        let mut existing = memory::collect(
            sorted(Points::unweighted(existing), &mut None, tuning)?
                .positions
                .iter(),
        )?;
        existing.dedup();
        let copy = match sites {
            Sites::Listed(sites) if sites.first_descent().is_some() => {
                Some(sort(Points::unweighted(sites), tuning)?)
            }
            _ => None,
        };
        Ok(Self {
            sites,
            copy,
            existing,
        })
    }

    pub(crate) fn is_none(&self) -> bool {
        matches!(self.sites, Sites::Anywhere) && self.existing.is_empty()
    }

    pub(crate) fn is_discrete(&self) -> bool {
        matches!(self.sites, Sites::OnPoints)
    }

    pub(crate) fn existing(&self) -> &[Number] {
        &self.existing
    }

    /// Arranges them beside the sorted `points`.
    pub(crate) fn arrange<'b>(&'b self, points: &Points<'b>) -> Result<Arranged<'b>, OutOfMemory> {
        let existing = &self.existing[..];
        let (sites, worst) = match self.sites {
            Sites::Anywhere => (None, None),
            Sites::OnPoints => (Some(points.positions), None),
            Sites::Listed(sites) => {
                let sites = self
                    .copy
                    .as_ref()
                    .map_or(sites, |copy| copy.positions.column());
                (
                    Some(sites),
                    worst_served(points, [sites, Column::Numbers(existing)]),
                )
            }
        };
        let item = |(rank, &center): (usize, &Number)| {
            rank + points
                .positions
                .partition_point(|position| position < center)
        };
        Ok(Arranged {
            sites,
            existing,
            existing_items: memory::collect(existing.iter().enumerate().map(item))?,
            worst,
        })
    }
}

/// Sorted constraints beside sorted points.
pub(crate) struct Arranged<'a> {
    pub(crate) sites: Option<Column<'a>>,
    pub(crate) existing: &'a [Number],
    /// The rank of each existing center among all points and existing centers. It comes before the
    /// points at its own position.
    pub(super) existing_items: Vec<usize>,
    /// The leftmost of the points that the sites serve worst, and its cost, if that is positive.
    pub(crate) worst: Option<(Cone, Cost)>,
}

impl Arranged<'_> {
    pub(crate) const NONE: &'static Arranged<'static> = &Arranged {
        sites: None,
        existing: &[],
        existing_items: Vec::new(),
        worst: None,
    };

    /// The last site that `is_left` and the first that is not, or the same twice if all are on one
    /// side; `None` if centers may stand anywhere.
    ///
    /// The existing centers count as sites, which keeps the cost of a range monotone.
    #[inline]
    pub(crate) fn sites_around(&self, is_left: &dyn Fn(Number) -> bool) -> Option<[Number; 2]> {
        let (mut last, mut next) = (None::<Number>, None::<Number>);
        for list in [self.sites?, Column::Numbers(self.existing)] {
            let count = list.partition_point(is_left);
            let before = count.checked_sub(1).map(|index| list.get(index));
            let after = (count < list.len()).then(|| list.get(count));
            last = last.into_iter().chain(before).reduce(greater);
            next = next.into_iter().chain(after).reduce(lesser);
        }
        Some([last.or(next)?, next.or(last)?])
    }

    /// The existing centers next to `position`: the last left of it, and the first that is not.
    #[inline]
    pub(crate) fn existing_beside(&self, position: Number) -> &[Number] {
        let after = self.existing.partition_point(|&center| center < position);
        beside(self.existing, after)
    }

    /// What `point` costs at the nearest place where a center may stand.
    pub(crate) fn site_cost(&self, point: Cone) -> Cost {
        let nearest = |[a, b]: [Number; 2]| Cost::over(point, a).min(Cost::over(point, b));
        self.sites_around(&|site| site <= point.position)
            .map_or(Cost::ZERO, nearest)
    }
}

fn worst_served(points: &Points<'_>, lists: [Column<'_>; 2]) -> Option<(Cone, Cost)> {
    let (mut worst, mut most, mut rights) = (None, Cost::ZERO, [0; 2]);
    'points: for cone in (0..points.len()).map(|index| points.cone(index)) {
        let mut neighbours = [[Number::default(); 2]; 2];
        for (rank, (sites, right)) in lists.iter().zip(&mut rights).enumerate() {
            if sites.is_empty() {
                neighbours[rank] = neighbours[0];
                continue;
            }
            while *right + 1 < sites.len() && sites.get(*right) < cone.position {
                *right += 1;
            }
            neighbours[rank] = [sites.get(right.saturating_sub(1)), sites.get(*right)];
            let [a, b] = neighbours[rank].map(|site| site.minus(cone.position).abs());

            if cone.weight.to_f64() * a.min(b) < most.estimate() * (1.0 - MARGIN) {
                continue 'points;
            }
        }
        let least = neighbours
            .as_flattened()
            .iter()
            .map(|&site| Cost::over(cone, site))
            .min();
        if let Some(cost) = least.filter(|cost| *cost > most) {
            (worst, most) = (Some(cone), cost);
        }
    }
    worst.map(|cone| (cone, most))
}
