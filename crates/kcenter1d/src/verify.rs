//! Checks a claim against the points. It searches for nothing, and shares only `geom`'s arithmetic
//! and the input checks with the solver.

use geom::{Cone, Cost, Exact, Number, Scalar};

use crate::constraints::Constraints;
use crate::points::Points;
use crate::{Claim, Error, Weight};

/// Why a claim does not hold.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message shows what its fields mean")]
pub enum VerifyError {
    /// The problem itself is not valid.
    #[error(transparent)]
    Input(#[from] Error),
    /// The radius is below zero.
    #[error("the radius is negative")]
    NegativeRadius,
    /// There are more new centers than allowed.
    #[error("there are {centers} new centers, but k is {k}")]
    TooManyCenters { centers: usize, k: usize },
    /// The centers do not ascend.
    #[error("the center at index {center} is not right of the one before")]
    CentersOutOfOrder { center: usize },
    /// A center stands where none may.
    #[error("the center at index {center} does not stand on a site")]
    NotOnSite { center: usize },
    /// The radius is too small for these centers.
    #[error("no center serves the point at index {index} (position {position}) within the radius")]
    Unserved { index: usize, position: Number },
    /// A certificate has too few points.
    #[error("the certificate has {points} points, but needs {needed}")]
    CertificateTooShort { points: usize, needed: usize },
    /// A certificate names a point that the input does not have, or is not in ascending order.
    #[error("entry {entry} of the certificate is not an input point right of the one before")]
    ForeignPoint { entry: usize },
    /// A certificate does not prove its claim: the radius, or the number of centers, is too large.
    #[error(
        "optimality is not proved: entry {entry} of the certificate needs no center of its own"
    )]
    NotProved { entry: usize },
    /// A cover's radius is above the one asked for.
    #[error("the radius is above the limit of the cover")]
    OverLimit,
}

pub(crate) fn verify<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    constraints: Constraints<'_, P>,
    claim: &Claim,
) -> Result<(), VerifyError> {
    points.validate()?;
    constraints.validate()?;
    if claim.radius.sign().is_lt() {
        return Err(VerifyError::NegativeRadius);
    }
    let mut sorted: Vec<(P, W)> = points.iter().collect();
    sorted.sort_unstable_by(|a, b| a.0.order(b.0));
    let facts = Facts {
        sorted,
        sites: constraints.site_list(points.positions).map(ascending),
        existing: ascending(constraints.existing),
    };

    facts.check_centers(claim)?;
    if let Some(cone) = facts.first_unserved(claim) {
        let index = (0..points.len())
            .find(|&index| points.cone(index) == cone)
            .unwrap_or_default();
        return Err(VerifyError::Unserved {
            index,
            position: cone.position,
        });
    }
    if claim.radius.sign().is_gt() {
        let radius = Cost::from(claim.radius.clone());
        facts.check_proof(&claim.certificate, claim.k.saturating_add(1), &|cost| {
            cost < radius
        })?;
    }
    if let Some((limit, certificate)) = &claim.cover {
        if claim.radius > *limit {
            return Err(VerifyError::OverLimit);
        }
        // There is always a center, so the first needs no proof unless some exist already.
        if claim.k > usize::from(facts.existing.is_empty()) {
            let limit = Cost::from(limit.clone());
            facts.check_proof(certificate, claim.k, &|cost| cost <= limit)?;
        }
    }
    Ok(())
}

fn ascending<P: Scalar>(list: &[P]) -> Vec<P> {
    let mut list = list.to_vec();
    list.sort_unstable_by(|a, b| a.order(*b));
    list
}

fn exact(value: impl Scalar) -> Exact {
    Exact::new(value).unwrap_or_default()
}

/// The problem, with every list ascending.
struct Facts<P, W> {
    sorted: Vec<(P, W)>,
    sites: Option<Vec<P>>,
    existing: Vec<P>,
}

impl<P: Scalar, W: Weight> Facts<P, W> {
    fn cones(&self) -> impl Iterator<Item = Cone> {
        self.sorted
            .iter()
            .map(|&(position, weight)| Cone::new(position, weight.number()))
    }

    fn check_centers(&self, claim: &Claim) -> Result<(), VerifyError> {
        if claim.centers.len() > claim.k {
            return Err(VerifyError::TooManyCenters {
                centers: claim.centers.len(),
                k: claim.k,
            });
        }
        if let Some(before) = claim.centers.windows(2).position(|pair| pair[0] >= pair[1]) {
            return Err(VerifyError::CentersOutOfOrder { center: before + 1 });
        }
        let Some(sites) = &self.sites else {
            return Ok(());
        };
        let off_site = |center: &Exact| {
            sites
                .binary_search_by(|&site| exact(site).cmp(center))
                .is_err()
        };
        claim
            .centers
            .iter()
            .position(off_site)
            .map_or(Ok(()), |center| Err(VerifyError::NotOnSite { center }))
    }

    /// The leftmost point that neither a new center nor an existing one serves.
    fn first_unserved(&self, claim: &Claim) -> Option<Cone> {
        let radius = Cost::from(claim.radius.clone());
        let rounded: Vec<f64> = claim.centers.iter().map(Exact::to_f64).collect();
        // The slack covers the rounding of the position and of the center, and the margin covers
        // the rest, the estimate included.
        let surely_serves = |center: f64, cone: Cone| {
            let position = cone.position.to_f64();
            let slack = (position.abs() + center.abs()) * f64::EPSILON + f64::MIN_POSITIVE;
            cone.weight.to_f64() * ((position - center).abs() + slack)
                < radius.estimate() * (1.0 - 1e-14)
        };
        let serves = |center: &Exact, cone: Cone| {
            &(&exact(cone.position) - center).abs() * &exact(cone.weight) <= claim.radius
        };
        let mut after = 0;
        self.cones()
            .filter(|cone| cone.weight.to_f64() > 0.0)
            .find(|&cone| {
                let is_left = |index: usize| match rounded[index].order(cone.position.to_f64()) {
                    std::cmp::Ordering::Equal => claim.centers[index] < exact(cone.position),
                    order => order.is_lt(),
                };
                while after < rounded.len() && is_left(after) {
                    after += 1;
                }
                let near = after.saturating_sub(1)..rounded.len().min(after + 1);
                !(rounded[near.clone()]
                    .iter()
                    .any(|&center| surely_serves(center, cone))
                    || any_serves(&self.existing, cone, &|cost| cost <= radius)
                    || claim.centers[near]
                        .iter()
                        .rev()
                        .any(|center| serves(center, cone)))
            })
    }

    /// Checks that `certificate` shows `needed` new centers to be needed, or no number to be
    /// enough, where a center serves a point only at a cost that is `allowed`.
    ///
    /// Looking at neighbours is enough. If two points further apart share a site, each point
    /// between them shares whatever serves it with one of the two.
    fn check_proof(
        &self,
        certificate: &[Cone],
        needed: usize,
        allowed: &dyn Fn(Cost) -> bool,
    ) -> Result<(), VerifyError> {
        let mut input = self.cones();
        for (entry, cone) in certificate.iter().enumerate() {
            let ascends = entry == 0 || certificate[entry - 1].position < cone.position;
            if !ascends || !input.any(|point| point == *cone) {
                return Err(VerifyError::ForeignPoint { entry });
            }
            if any_serves(&self.existing, *cone, allowed) {
                return Err(VerifyError::NotProved { entry });
            }
            if self
                .sites
                .as_ref()
                .is_some_and(|sites| !any_serves(sites, *cone, allowed))
            {
                return Ok(());
            }
            if entry > 0 && self.can_share(certificate[entry - 1], *cone, allowed) {
                return Err(VerifyError::NotProved { entry });
            }
        }
        if certificate.len() < needed {
            return Err(VerifyError::CertificateTooShort {
                points: certificate.len(),
                needed,
            });
        }
        Ok(())
    }

    fn can_share(&self, left: Cone, right: Cone, allowed: &dyn Fn(Cost) -> bool) -> bool {
        let Some(sites) = &self.sites else {
            return allowed(Cost::between(left, right));
        };
        let serves = |site: P, cone: Cone| allowed(Cost::over(cone, site.into()));
        // If any site serves both, the last one that is not too far right for either does.
        let not_past = |site: P, cone: Cone| site.into() <= cone.position || serves(site, cone);
        let count = sites.partition_point(|&site| not_past(site, left) && not_past(site, right));
        sites[..count]
            .last()
            .is_some_and(|&site| serves(site, left) && serves(site, right))
    }
}

/// Whether one of the ascending `centers` serves `cone` at a cost that is `allowed`.
fn any_serves<P: Scalar>(centers: &[P], cone: Cone, allowed: &dyn Fn(Cost) -> bool) -> bool {
    let after = centers.partition_point(|&center| center.into() < cone.position);
    let near = &centers[after.saturating_sub(1)..centers.len().min(after + 1)];
    near.iter()
        .any(|&center| allowed(Cost::over(cone, center.into())))
}
