//! One line with its greedy, and the solution that is read off it.

use std::cmp::max_by;

use geom::{Cone, Cost, Exact, Number, Scalar};

use super::free_line::{FreeLine, MOST_CENTERS};
use super::nearest_site::NearestSite;
use super::search::least_reach;
use super::sited_line::SitedLine;
use super::stops::Stops;
use super::{Greedy, Worst};
use crate::answer::{Centers, Cones, Radius, Service, Solution, Within, Witnesses, labels};
use crate::error::Error;
use crate::input::{Column, Points, in_point_order};
use crate::instance::Instance;
use crate::machine::memory::{self, OutOfMemory};
use crate::order::sorted;
use crate::ranges::Limit;

/// A whole line, or points that their nearest site will do for.
pub(crate) struct Road<'a> {
    instance: Instance<'a>,
    pub(super) greedy: Box<dyn Greedy>,
    /// Those of a whole line.
    ends: Option<[Number; 2]>,
    /// The radius if every site had a center.
    pub(super) least_radius: Worst,
}

impl<'a> Road<'a> {
    pub(crate) fn new(instance: &Instance<'a>) -> Result<Self, Error> {
        let (constraints, tuning) = (instance.constraints, &instance.tuning);
        constraints.validate()?;
        let points = instance.points()?;
        points.validate()?;
        let sites = constraints.site_list(points.positions);
        let stops = Stops::new(sites.unwrap_or(Column::EMPTY), constraints.existing, tuning)?;
        let ends = instance.whole_line.then(|| points.ends());
        let greedy: Box<dyn Greedy> = match (ends, sites) {
            (Some(ends), None) => Box::new(FreeLine {
                ends,
                existing: stops.all,
            }),
            (Some(ends), Some(_)) => Box::new(SitedLine::new(ends, stops, instance.or_nearest)),
            (None, _) => Box::new(instance.counted(|instance, _| {
                let mut copy = None;
                let points = sorted(instance.points()?, &mut copy, tuning)?;
                Ok::<_, Error>(NearestSite::new(points, stops)?)
            })?),
        };
        Ok(Self {
            instance: *instance,
            least_radius: greedy.least_radius(),
            greedy,
            ends,
        })
    }

    /// The fewest new centers within `limit`.
    pub(crate) fn need(&self, limit: &Cost) -> Result<usize, Error> {
        (self.greedy.need(Limit::within(limit), usize::MAX)).ok_or_else(|| self.greedy.obstacle())
    }

    /// No number of centers has less reach than this.
    pub(super) fn least_reach(&self) -> &Cost {
        if self.instance.or_nearest {
            &Cost::ZERO
        } else {
            &self.least_radius.0
        }
    }

    /// Refuses more than [`MOST_CENTERS`] where all would be placed.
    pub(super) fn require_room(&self, k: usize) -> Result<(), Error> {
        if k > MOST_CENTERS {
            self.need(self.least_reach()).map(drop)
        } else {
            Ok(())
        }
    }

    pub(super) fn is_or_nearest(&self) -> bool {
        self.instance.or_nearest
    }

    /// At `most` so many points or places that need a new center each at `limit`, or one that no site serves.
    pub(crate) fn witnesses(
        &self,
        limit: Limit<'_>,
        mut most: usize,
    ) -> Result<Witnesses, OutOfMemory> {
        let (mut points, mut room) = (Cones::default(), Ok(()));
        if !(limit.strict && *limit.cost == Cost::ZERO) {
            self.greedy.witnesses(limit, &mut |witness| {
                most = most.checked_sub(1)?;
                room = witness.iter().try_for_each(|&point| points.try_push(point));
                room.ok()
            });
        }
        let are_places = self.ends.is_some();
        room.map(|()| Witnesses {
            are_places,
            ..points.into()
        })
    }

    /// The solution for `k` new centers, which are known to be enough within `enough`. A cover has a `limit`.
    pub(crate) fn solution(
        &self,
        k: usize,
        enough: &Cost,
        limit: Option<&Exact>,
    ) -> Result<Solution, Error> {
        let reach = Radius::new(least_reach(std::slice::from_ref(self), k, enough)?)?;
        let (centers, worst) = self.centers(k, &reach.cost)?;
        let (radius, binding) = max_by(worst, self.least_radius.clone(), |a, b| a.0.cmp(&b.0));
        let certificate = self.witnesses(Limit::below(&reach.cost), k.saturating_add(1))?;
        let mut service = Service {
            ends: self.ends,
            reach: self.instance.or_nearest.then_some(reach),
            binding: binding.filter(|_| radius > Cost::ZERO),
            ..Service::default()
        };
        let mut cover = None;
        if let Some(limit) = limit {
            let cost = Cost::from(limit.clone());
            cover = Some(Within::cover(
                limit,
                self.witnesses(Limit::within(&cost), k)?,
            ));
            if self.ends.is_none() && radius > cost {
                self.name_beyond(&mut service, &centers, &cost)?;
            }
        }
        let mut solution = Solution::new(k, Radius::new(radius)?, centers, certificate, cover);
        solution.name_origins(&self.instance)?;
        Ok(solution.with_service(service))
    }

    fn centers(&self, k: usize, reach: &Cost) -> Result<(Centers, Worst), Error> {
        let (constraints, positions) = (self.instance.constraints, self.instance.positions);
        let count = self.need(reach)? + constraints.existing.len() + 1;
        let mut centers = Centers::with_capacity(count, 2 * count, false)?;
        let worst = (self.greedy).place(Limit::within(reach), Some(&mut centers))?;
        // No point has weight, but there is always a center.
        if k > 0
            && centers.rounded().is_empty()
            && let Some(sites) = constraints.site_list(positions)
        {
            let leftmost = Cone::new(Points::unweighted(positions).ends()[0], 1);
            let nearer = |a: &Number, b: &Number| {
                (Cost::over(leftmost, *a).cmp(&Cost::over(leftmost, *b))).then(a.order(*b))
            };
            centers.push_at(sites.iter().min_by(nearer).unwrap_or_default());
        }
        Ok((centers, worst))
    }

    /// Finds the rows that cost more than `limit` with these `centers`, which stand on sites.
    fn name_beyond(
        &self,
        service: &mut Service,
        centers: &Centers,
        limit: &Cost,
    ) -> Result<(), Error> {
        let points = self.instance.points()?;
        let labels = labels(centers, points.positions, &self.instance.tuning)?;
        let cost =
            |row: usize| Cost::over(points.cone(row), centers.get(labels[row]).0[0].position);
        let is_beyond =
            |&row: &usize| self.instance.counts_for_something(row) && cost(row) > *limit;
        service.indices = memory::gather((0..points.len()).filter(is_beyond))?;
        service.beyond = in_point_order(service.indices.iter().map(|&row| points.cone(row)))?;
        Ok(())
    }
}
