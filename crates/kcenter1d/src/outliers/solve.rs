//! From a problem with outliers to its answer.

use geom::{Cone, Cost};

use super::packing::Packing;
use super::search::Search;
use super::selection::left_out;
use super::sweep::Intervals;
use crate::algorithm::Algorithm;
use crate::answer::{self, Cones, Curve, Outliers, Radius, Solution};
use crate::error::Error;
use crate::input::{Points, find_points};
use crate::instance::Instance;

use crate::ranges::blocks::Tower;
use crate::search::{Goal, Setup, SortedConstraints};
use crate::solver::{Copies, Order, set_up};

/// The solution that meets `goal` for all but the instance's outliers.
pub(crate) fn place(instance: &Instance<'_>, goal: &Goal) -> Result<Solution, Error> {
    with_search(instance, |search, constraints| {
        let points = &search.tower.points;
        let (k, cover) = match goal {
            Goal::Count(k) => (*k, None),
            Goal::Within(limit) => fewest_centers(search, &limit.clone().into())?,
        };
        let usable = k.min(points.len());
        let (radius, proof) = search.optimum(usable, goal.limit().map(|limit| limit.to_f64()));
        let radius = Radius::new(radius)?;
        let omitted = left_out(
            &Intervals::new(search.tower, search.oracle.constraints, &radius.cost),
            usable,
            search.z,
        );

        let rest = place_rest(search, constraints, &omitted, k, &radius.cost)?;
        let omitted = ascending(points, omitted.into_iter());
        let outliers = Outliers {
            allowed: instance.outliers,
            depth: proof.as_ref().map_or(1, |proof| proof.depth),
            cover_depth: cover.as_ref().map_or(1, |cover| cover.depth),
            binding: rest.binding(),
            indices: find_points(&instance.points()?, &omitted, &instance.tuning)?,
            points: omitted,
        };
        let certificate = |packing: Option<Packing>| {
            Cones::collect(ascending(points, packing.iter().flat_map(Packing::points)))
        };
        Ok(rest.with_outliers(
            outliers,
            certificate(proof)?,
            goal.limit().cloned().zip(Some(certificate(cover)?)),
        ))
    })
}

/// The usual solution for the points that are not `omitted`, whose least radius is known.
fn place_rest(
    search: &Search<'_>,
    constraints: &SortedConstraints<'_>,
    omitted: &[usize],
    k: usize,
    radius: &Cost,
) -> Result<Solution, Error> {
    // Without their weight, the outliers need no center and can still be sites.
    let weights = search.tower.points.weights.with_zeros(omitted)?;
    let points = Points {
        weights: weights.column(),
        ..search.tower.points
    };
    let tower = Tower::over_sorted(points, search.tower.tuning)?.ok_or_else(|| points.flaw())?;
    let setup = Setup::new(tower, constraints)?;
    answer::place(&setup.oracle(), &Goal::Count(k), &|_, _| Ok(radius.clone()))
}

/// The least radius for each number of new centers up to `max_k`.
pub(crate) fn curve(
    instance: &Instance<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    with_search(instance, |search, _| {
        let floor = floor(search).map_or(Cost::ZERO, |(cost, _)| cost);
        let optimum = |k: usize, near: Option<f64>| Ok(search.optimum(k, near).0);
        Curve::trace(max_k, search.oracle.parts(0), &floor, &optimum, progress)
    })
}

fn with_search<A>(
    instance: &Instance<'_>,
    job: impl FnOnce(&Search<'_>, &SortedConstraints<'_>) -> Result<A, Error>,
) -> Result<A, Error> {
    if instance.algorithm != Algorithm::Auto {
        return Err(Error::NoOutliers {
            question: "the paper's pipeline",
        });
    }
    let mut copies = Copies::default();
    let setup = set_up(instance, Order::Sorted, &mut copies)?;
    let search = Search {
        tower: &setup.tower,
        oracle: setup.oracle(),
        z: instance.outliers.min(setup.tower.points.len()),
    };
    job(&search, setup.constraints)
}

/// The fewest new centers that reach `limit`, and a packing that refutes one fewer.
fn fewest_centers(search: &Search<'_>, limit: &Cost) -> Result<(usize, Option<Packing>), Error> {
    // There is always a center.
    let (mut low, mut high, mut proof) = (
        usize::from(search.oracle.parts(0) == 0),
        None,
        None::<Packing>,
    );
    while high != Some(low) {
        let k = high.map_or(2 * low, |high| low.midpoint(high));
        match search.refute(limit, k, proof.as_ref().map_or(1, |proof| proof.depth)) {
            None => high = Some(k),
            Some(packing) if packing.depth > 0 => (low, proof) = (k + 1, Some(packing)),
            Some(_) => {
                // The caller knows the input order, and fills in the index.
                let (needs, point) = floor(search).unwrap_or((Cost::ZERO, Cone::default()));
                return Err(Error::Unservable {
                    index: 0,
                    position: point.position,
                    needs: needs.to_f64().into(),
                });
            }
        }
    }
    Ok((low, proof))
}

/// The point that the sites serve worst, after the `z` that may be left out, with its cost.
fn floor(search: &Search<'_>) -> Option<(Cost, Cone)> {
    let (points, constraints) = (&search.tower.points, search.oracle.constraints);
    constraints
        .worst
        .as_ref()
        .filter(|_| search.z < points.len())?;
    let mut costs = Vec::from_iter(
        (0..points.len()).map(|index| (constraints.site_cost(points.cone(index)).to_f64(), index)),
    );
    let exact = |index: usize| constraints.site_cost(points.cone(index));
    // Rounding is monotone, so only costs that round alike need to be worked out again.
    let worse = |a: &(f64, usize), b: &(f64, usize)| {
        b.0.total_cmp(&a.0)
            .then_with(|| exact(b.1).cmp(&exact(a.1)))
            .then(a.1.cmp(&b.1))
    };
    let index = costs.select_nth_unstable_by(search.z, worse).1.1;
    Some((exact(index), points.cone(index)))
}

/// The points at `indices`, by position and then by weight.
fn ascending(points: &Points<'_>, indices: impl Iterator<Item = usize>) -> Vec<Cone> {
    let mut cones = Vec::from_iter(indices.map(|index| points.cone(index)));
    cones.sort_unstable_by(crate::input::point_order);
    cones
}
