//! Candidate sites and existing centers, checked and sorted.

use std::borrow::Cow;

use geom::{Cone, Cost, Number, Scalar};

use crate::fast::{Tuning, sorted};
use crate::points::{Points, finite};
use crate::{Error, Input, Origin, Solution, Unweighted, Weight};

/// Where new centers may stand.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sites<'a, P> {
    Anywhere,
    OnPoints,
    Listed(&'a [P]),
}

/// The constraints as they were given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraints<'a, P> {
    pub(crate) sites: Sites<'a, P>,
    pub(crate) existing: &'a [P],
}

impl<'a, P: Scalar> Constraints<'a, P> {
    pub(crate) const NONE: Self = Self {
        sites: Sites::Anywhere,
        existing: &[],
    };

    pub(crate) fn is_none(self) -> bool {
        matches!(self.sites, Sites::Anywhere) && self.existing.is_empty()
    }

    /// The sites for points at `positions`, or `None` if centers may stand anywhere.
    pub(crate) fn site_list(self, positions: &'a [P]) -> Option<&'a [P]> {
        match self.sites {
            Sites::Anywhere => None,
            Sites::OnPoints => Some(positions),
            Sites::Listed(sites) => Some(sites),
        }
    }

    pub(crate) fn validate(self) -> Result<(), Error> {
        let all_finite = |input: Input, list: &[P]| {
            list.iter()
                .enumerate()
                .try_for_each(|(index, &value)| finite(input, index, value))
        };
        match self.sites {
            Sites::Listed([]) => return Err(Error::NoSites),
            Sites::Listed(sites) => all_finite(Input::Site, sites)?,
            Sites::Anywhere | Sites::OnPoints => {}
        }
        all_finite(Input::Existing, self.existing)
    }

    /// Arranges valid constraints beside the sorted `points`.
    pub(crate) fn arrange<W: Weight>(
        self,
        points: Points<'a, P, W>,
        tuning: &Tuning,
    ) -> Arranged<'a, P> {
        let mut existing = ascending(self.existing, tuning).into_owned();
        existing.dedup();
        let sites =
            self.site_list(points.positions)
                .map(|sites| match (self.sites, &existing[..]) {
                    (Sites::OnPoints, []) => sites.into(),
                    (_, []) => ascending(sites, tuning),
                    _ => {
                        // The stable sort merges two ascending stretches in one pass.
                        let mut both = [&ascending(sites, tuning), &existing[..]].concat();
                        both.sort_by(|a, b| a.order(*b));
                        both.into()
                    }
                });
        let worst = match (self.sites, &sites) {
            (Sites::Listed(_), Some(sites)) => worst_served(points, sites),
            _ => None,
        };
        let item =
            |(rank, center): (usize, &P)| rank + points.positions.partition_point(|p| p < center);
        let existing_items = existing.iter().enumerate().map(item).collect();
        Arranged {
            sites,
            existing,
            existing_items,
            worst,
        }
    }

    /// Records where each center stands in the list that it came from, given the input `positions`.
    pub(crate) fn name_origins(self, positions: &'a [P], solution: &mut Solution) {
        solution.name_origins(self.existing, Origin::Existing);
        if let Some(sites) = self.site_list(positions) {
            solution.name_origins(sites, Origin::Site);
        }
    }
}

/// The constraints in the form that the greedy needs.
pub(crate) struct Arranged<'a, P: Clone> {
    /// Ascending. The existing centers count as sites, which keeps the cost of a range monotone.
    pub(crate) sites: Option<Cow<'a, [P]>>,
    /// Ascending and distinct.
    pub(crate) existing: Vec<P>,
    /// The rank of each existing center among all points and existing centers. It comes before the
    /// points at its own position.
    pub(crate) existing_items: Vec<usize>,
    /// The leftmost of the points that the sites serve worst, and its cost, if that is positive.
    pub(crate) worst: Option<(Cone, Cost)>,
}

fn ascending<'a, P: Scalar>(positions: &'a [P], tuning: &Tuning) -> Cow<'a, [P]> {
    let weights = Unweighted::slice(positions.len());
    sorted(Points { positions, weights }, tuning).positions
}

fn worst_served<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    sites: &[P],
) -> Option<(Cone, Cost)> {
    let (mut worst, mut cost, mut right) = (None, Cost::ZERO, 0);
    for (index, (position, weight)) in points.iter().enumerate() {
        while right + 1 < sites.len() && sites[right] < position {
            right += 1;
        }
        let neighbours = [sites[right.saturating_sub(1)], sites[right]];
        let [a, b] = neighbours.map(|site| site.minus(position).abs());
        // Four roundings, and the estimate's own error, are far within this margin.
        if weight.rounded() * a.min(b) < cost.estimate() * (1.0 - 1e-14) {
            continue;
        }
        let cone = points.cone(index);
        let [a, b] = neighbours.map(|site| Cost::over(cone, Into::<Number>::into(site)));
        if a > cost && b > cost {
            (worst, cost) = (Some(cone), a.min(b));
        }
    }
    worst.map(|cone| (cone, cost))
}
