//! The form in which a solution is stored. Stored solutions must open in every later release, so
//! anything but a new key with a default needs a new format number and a migration.

use geom::{Cone, Cost, Exact, Scalar};
use serde::{Deserialize, Serialize};

use super::centers::Centers;
use super::cones::Cones;
use super::origin::Origin;
use super::outliers::Outliers;
use super::radius::Radius;
use super::solution::Solution;
use crate::error::Error;
use crate::input::point_order;

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    format: u32,
    k: usize,
    /// For other readers. Like each center's `position`, it is worked out again on reading.
    radius: f64,
    exact_radius: Exact,
    centers: Vec<StoredCenter>,
    certificate: Vec<Cone>,
    cover: Option<StoredCover>,
    /// Absent if every point had to be served.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    outliers: Option<Box<Outliers>>,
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

impl From<Solution> for Stored {
    fn from(solution: Solution) -> Self {
        let center = |(index, &position): (usize, &f64)| StoredCenter {
            position,
            between: solution.centers.get(index).0,
            origin: solution.origin(index),
        };
        Self {
            format: FORMAT,
            k: solution.k,
            radius: solution.radius(),
            exact_radius: solution.exact_radius(),
            centers: solution.centers().iter().enumerate().map(center).collect(),
            certificate: solution.certificate.iter().collect(),
            cover: solution
                .cover
                .map(|cover| *cover)
                .map(|(limit, apart)| StoredCover {
                    limit,
                    certificate: apart.iter().collect(),
                }),
            outliers: solution.outliers,
        }
    }
}

impl TryFrom<Stored> for Solution {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        if stored.format != FORMAT {
            return Err(format!(
                "the solution has format {}, but this release reads format {FORMAT}",
                stored.format
            ));
        }
        let is_proper = |cone: &Cone| {
            cone.position.is_finite() && cone.weight.is_finite() && cone.weight.to_f64() > 0.0
        };
        let pairs = stored.centers.iter().flat_map(|center| &center.between);
        let apart = stored.cover.iter().flat_map(|cover| &cover.certificate);
        let others = stored
            .outliers
            .iter()
            .flat_map(|outliers| outliers.points.iter().chain(&outliers.binding));
        if !pairs
            .chain(&stored.certificate)
            .chain(apart)
            .chain(others)
            .all(is_proper)
        {
            return Err("the solution's points must be finite, with positive weights".into());
        }
        let is_listed = |outliers: &Outliers| {
            let Outliers {
                allowed,
                points,
                indices,
                ..
            } = outliers;
            (points.len() as u64..=*allowed).contains(&outliers.unserved())
                && points.len() == indices.len()
                && points.is_sorted_by(|a, b| point_order(a, b).is_le())
        };
        if !stored.outliers.as_deref().is_none_or(is_listed) {
            return Err(
                "the solution's outliers must be few enough, in order, and have an index each"
                    .into(),
            );
        }
        if stored.exact_radius.sign().is_lt() {
            return Err("the solution's radius is negative".into());
        }
        let radius =
            Radius::new(Cost::from(stored.exact_radius)).map_err(|error| error.to_string())?;
        let mut centers = Centers::default();
        stored
            .centers
            .iter()
            .for_each(|center| centers.push(center.between[0], center.between[1]));
        let ascends = |index: usize| centers.get(index - 1).exact() < centers.get(index).exact();
        // Only a group that got none has no centers, and nothing to prove.
        let is_bare = stored.k == 0 && stored.certificate.is_empty() && radius.cost == Cost::ZERO;
        if (stored.centers.is_empty() && !is_bare) || !(1..stored.centers.len()).all(ascends) {
            return Err("the solution must have centers, in ascending order".into());
        }
        let mut origins: Vec<Origin> = stored.centers.iter().map(|center| center.origin).collect();
        if origins.iter().all(|&origin| origin == Origin::Free) {
            origins.clear();
        }
        let cones =
            |list: Vec<Cone>| Cones::collect(list).map_err(|_| Error::OutOfMemory.to_string());
        Ok(Self {
            k: stored.k,
            radius,
            centers,
            origins,
            outliers: stored.outliers,
            certificate: cones(stored.certificate)?,
            cover: stored
                .cover
                .map(|cover| cones(cover.certificate).map(|apart| Box::new((cover.limit, apart))))
                .transpose()?,
        })
    }
}
