//! The check of a solution. It uses nothing of the search.

mod assignment;
mod nearest;

pub use assignment::{Assignment, Cluster};

use std::cmp::Ordering;

use geom::Exact;

use crate::decimal::TOO_LARGE;
use crate::error::Error;
use crate::problem::{Problem, Role};
use crate::solution::Solution;
use nearest::{Nearest, Source};

pub(crate) fn verify(problem: &Problem<'_>, solution: &Solution) -> Result<(), Error> {
    let (forest, k) = (problem.forest, solution.k);
    let (radius, centers) = (&solution.radius, &solution.centers);
    if radius.sign().is_lt() {
        return Err(Error::NegativeRadius);
    }
    let new = || (centers.iter().enumerate()).filter(|(_, center)| !problem.is_existing(center));
    if new().count() > k {
        let centers = new().count();
        return Err(Error::TooManyCenters { centers, k });
    }
    let is_allowed = |center| !problem.has_sites || problem.role(center).has(Role::SITE);
    if let Some((center, _)) = new().find(|(_, center)| !is_allowed(center)) {
        return Err(Error::NotOnSite { center });
    }
    if let Some(rank) = Assignment::new(problem, centers)?.unserved(&(radius * &forest.unit)) {
        let point = forest.node(rank);
        return Err(Error::Unserved { point });
    }
    if radius.sign().is_gt() {
        let (points, needed) = (&solution.certificate, k.saturating_add(1));
        refute(problem, points, needed, radius, Ordering::is_lt)?;
    }
    match &solution.cover {
        Some((limit, _)) if radius > limit => Err(Error::AboveLimit),
        Some((limit, points)) => refute(problem, points, k, limit, Ordering::is_le),
        None => Ok(()),
    }
}

/// Checks that the points of a `certificate` take at least so many new centers as are `needed`, if a center
/// `serves` where a cost compares so with the `radius`.
///
/// Each point starts with its reach as a credit, so what arrives at a node is how far out of its reach that
/// is. The two least of those tell whether any two points can share a center there.
fn refute(
    problem: &Problem<'_>,
    certificate: &[usize],
    needed: usize,
    radius: &Exact,
    serves: fn(Ordering) -> bool,
) -> Result<(), Error> {
    let (forest, radius) = (problem.forest, radius * &problem.forest.unit);
    let source = |(index, &node): (usize, &usize)| {
        let rank = forest.rank(node)?;
        if !problem.needs_center(rank) {
            return Err(Error::ForeignPoint { node });
        }
        // This much reaches across any tree.
        let reach = problem.reach(rank, &radius).min((2 * TOO_LARGE).into());
        Ok(Source::new(forest, index, rank, -reach))
    };
    let sources = certificate.iter().enumerate().map(source);
    let nearest = Nearest::<2>::new(forest, sources.collect::<Result<_, _>>()?);
    let is_within = |excesses: &[(&Source, i128)]| {
        let ticks: i128 = excesses.iter().map(|excess| excess.1).sum();
        let fractions = excesses.iter().map(|excess| &excess.0.fraction.exact);
        // Each fraction is below 1.
        ticks + excesses.len() as i128 <= 0
            || ticks <= 0 && serves(fractions.sum::<Exact>().cmp(&(-ticks).into()))
    };

    let mut has_site = vec![!problem.has_sites; certificate.len()];
    for (rank, role) in problem.roles.iter().enumerate() {
        let Some(first) = nearest.at(rank, 0) else {
            continue;
        };
        let point = certificate[first.0.owner];
        if role.has(Role::EXISTING) && is_within(&[first]) {
            return Err(Error::ServedByExisting { point });
        }
        has_site[first.0.owner] |= role.has(Role::SITE) && is_within(&[first]);
        let Some(second) = nearest.at(rank, 1) else {
            continue;
        };
        let can_share = match problem.has_sites {
            true => role.has(Role::SITE) && is_within(&[second]),
            false => is_within(&[first, second]),
        };
        if can_share {
            return Err(Error::SharedCenter {
                points: [point, certificate[second.0.owner]],
            });
        }
    }
    // No number of centers serves a point that no site does.
    if certificate.len() < needed && !has_site.contains(&false) {
        return Err(Error::CertificateTooShort {
            points: certificate.len(),
            needed,
        });
    }
    Ok(())
}
