//! The form in which a solution is stored, and the checks on reading one.

use geom::{Cone, Cost, Exact, Scalar};
use serde::{Deserialize, Serialize};

use super::centers::Centers;
use super::cones::Cones;
use super::origin::Origin;
use super::outliers::Outliers;
use super::radius::Radius;
use super::service::Service;
use super::solution::{Solution, Within};
use super::witnesses::Witnesses;

use super::format::Format;
use crate::input::point_order;

/// Refuses a stored answer unless a `rule` about it `holds`.
fn require(holds: bool, rule: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(rule.into()) }
}

impl From<Radius> for Exact {
    fn from(radius: Radius) -> Self {
        radius.exact()
    }
}

impl TryFrom<Exact> for Radius {
    type Error = String;

    fn try_from(exact: Exact) -> Result<Self, String> {
        require(exact.sign().is_ge(), "a radius or an error is negative")?;
        Self::new(Cost::from(exact)).map_err(|error| error.to_string())
    }
}

/// Each center, or value of a step, is stored as the two points that it stands between.
impl From<Centers> for Vec<[Cone; 2]> {
    fn from(centers: Centers) -> Self {
        Self::from_iter((0..centers.rounded().len()).map(|index| centers.get(index).0))
    }
}

impl TryFrom<Vec<[Cone; 2]>> for Centers {
    type Error = String;

    fn try_from(pairs: Vec<[Cone; 2]>) -> Result<Self, String> {
        require_proper(pairs.as_flattened())?;
        let mut centers = Self::default();
        pairs.into_iter().for_each(|[a, b]| centers.push(a, b));
        Ok(centers)
    }
}

fn require_proper(points: &[Cone]) -> Result<(), String> {
    let is_proper = |cone: &Cone| {
        cone.position.is_finite() && cone.weight.is_finite() && cone.weight.to_f64() > 0.0
    };
    require(
        points.iter().all(is_proper),
        "the points must be finite, with positive weights",
    )
}

#[derive(Serialize, Deserialize)]
pub(super) struct StoredSolution {
    format: Format,
    k: usize,
    /// For other readers. Like each center's `position`, it is worked out again on reading.
    radius: f64,
    exact_radius: Radius,
    centers: Vec<StoredCenter>,
    /// On a whole line, two points for each place.
    certificate: Vec<Cone>,
    cover: Option<StoredCover>,
    /// Absent if every point had to be served.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    outliers: Option<StoredOutliers>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    service: Option<Box<Service>>,
}

#[derive(Serialize, Deserialize)]
struct StoredCenter {
    position: f64,
    between: [Cone; 2],
    origin: Origin,
}

#[derive(Serialize, Deserialize)]
struct StoredCover {
    limit: Exact,
    certificate: Vec<Cone>,
}

/// The [`Outliers`], and what the two certificates have only with those.
#[derive(Serialize, Deserialize)]
struct StoredOutliers {
    allowed: u64,
    depth: u64,
    cover_depth: u64,
    binding: Vec<Cone>,
    points: Vec<Cone>,
    indices: Vec<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unserved: Option<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    counts: Vec<u64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cover_counts: Vec<u64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_max_cover: bool,
}

impl From<Solution> for StoredSolution {
    fn from(solution: Solution) -> Self {
        let center = |(index, &position): (usize, &f64)| StoredCenter {
            position,
            between: solution.centers.get(index).0,
            origin: solution.origin(index),
        };
        let centers = solution.centers().iter().enumerate().map(center).collect();
        let (first, within) = (solution.certificate, solution.within.as_deref());
        let second = within.map(|within| &within.certificate);
        Self {
            format: Format,
            k: solution.k,
            radius: solution.radius.rounded,
            exact_radius: solution.radius,
            centers,
            certificate: first.points.iter().collect(),
            cover: within.map(|within| StoredCover {
                limit: within.limit.clone(),
                certificate: within.certificate.points.iter().collect(),
            }),
            outliers: solution.outliers.map(|outliers| StoredOutliers {
                allowed: outliers.allowed,
                depth: first.depth,
                cover_depth: second.map_or(1, |second| second.depth),
                binding: outliers.binding,
                points: outliers.points,
                indices: outliers.indices,
                unserved: outliers.unserved,
                counts: first.counts,
                cover_counts: second.map_or(Vec::new(), |second| second.counts.clone()),
                is_max_cover: within.is_some_and(|within| within.is_max_cover),
            }),
            service: solution.service,
        }
    }
}

impl TryFrom<StoredSolution> for Solution {
    type Error = String;

    fn try_from(stored: StoredSolution) -> Result<Self, String> {
        let service = stored.service.as_deref();
        service.map_or(Ok(()), Service::validate)?;
        let are_places = service.is_some_and(|service| service.ends.is_some());
        let witnesses = |points: Vec<Cone>| {
            let mut cones = Cones::default();
            points.iter().for_each(|&point| cones.push(point));
            require_proper(&points).map(|()| Witnesses {
                are_places,
                ..cones.into()
            })
        };
        let cover = |cover: StoredCover| {
            witnesses(cover.certificate).map(|apart| Within::cover(&cover.limit, apart))
        };
        let mut solution = Self::new(
            stored.k,
            stored.exact_radius,
            Vec::from_iter(stored.centers.iter().map(|center| center.between)).try_into()?,
            witnesses(stored.certificate)?,
            stored.cover.map(cover).transpose()?,
        );
        solution.service = stored.service;
        let origins = stored.centers.iter().map(|center| center.origin);
        if origins.clone().any(|origin| origin != Origin::Free) {
            solution.origins = origins.collect();
        }
        if let Some(outliers) = stored.outliers {
            outliers.add_to(&mut solution)?;
        }
        // Only a group that got none has no centers, and nothing to prove.
        let is_bare = solution.k == 0
            && solution.certificate.len() == 0
            && solution.radius.cost == Cost::ZERO;
        require(
            (is_bare || !stored.centers.is_empty())
                && solution.exact_centers().is_sorted_by(|a, b| a < b),
            "the solution must have centers, in ascending order",
        )?;
        Ok(solution)
    }
}

impl StoredOutliers {
    fn add_to(self, solution: &mut Solution) -> Result<(), String> {
        require_proper(&self.points)?;
        require_proper(&self.binding)?;
        (solution.certificate.depth, solution.certificate.counts) = (self.depth, self.counts);
        if let Some(within) = &mut solution.within {
            (within.certificate.depth, within.certificate.counts) =
                (self.cover_depth, self.cover_counts);
            within.is_max_cover = self.is_max_cover;
        }
        let outliers = solution.outliers.insert(Box::new(Outliers {
            allowed: self.allowed,
            binding: self.binding,
            points: self.points,
            indices: self.indices,
            unserved: self.unserved,
        }));
        require(
            (outliers.points.len() as u64..=outliers.allowed).contains(&outliers.unserved())
                && outliers.points.len() == outliers.indices.len()
                && outliers
                    .points
                    .is_sorted_by(|a, b| point_order(a, b).is_le()),
            "the solution's outliers must be few enough, in order, and have an index each",
        )
    }
}

impl Service {
    fn validate(&self) -> Result<(), String> {
        require_proper(self.binding.as_slice())?;
        require_proper(&self.beyond)?;
        require(
            self.ends
                .is_none_or(|[start, end]| start.is_finite() && end.is_finite() && start <= end),
            "the ends of the line must be finite, and in order",
        )?;
        require(
            self.beyond.len() == self.indices.len(),
            "the points beyond the limit must have an index each",
        )
    }
}
