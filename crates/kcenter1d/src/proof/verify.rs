//! The checks on the claim of one line, in order.

use geom::{Number, Scalar};

use super::claim::Claim;
use super::coverage::Coverage;
use super::error::VerifyError;
use super::figures::Figures;
use super::line::{CheckedLine, with_line};
use super::packing::Refutation;
use crate::input::exact;
use crate::instance::Instance;

/// Checks `claim` and any `figures`, and returns the indices of the rows that go unserved.
pub(crate) fn verify(
    instance: &Instance<'_>,
    claim: &Claim,
    figures: Option<&Figures>,
) -> Result<Vec<usize>, VerifyError> {
    with_line(instance, &mut |line| {
        let z = claim.allowed(instance.outliers);
        figures.map_or(Ok(()), |figures| line.check_existing(figures))?;
        let unserved = line.check_service(claim, z)?;
        line.check_least(claim, z)?;
        if let Some(figures) = figures {
            line.check_figures(claim, figures, &unserved, z > 0 || claim.is_max_cover())?;
        }
        Ok(unserved)
    })
}

/// The indices of the rows that the centers of `claim` do not serve.
pub(crate) fn unserved(instance: &Instance<'_>, claim: &Claim) -> Result<Vec<usize>, VerifyError> {
    with_line(instance, &mut |line| {
        check_centers(claim, None)?;
        line.unserved(claim, claim.allowed(instance.outliers))
    })
}

impl CheckedLine<'_> {
    /// The first half of the proof: the centers are allowed, and serve all but `z` points. It returns their rows.
    pub(super) fn check_service(&self, claim: &Claim, z: u64) -> Result<Vec<usize>, VerifyError> {
        check_centers(claim, self.sites)?;
        match (self.ends, self.sites.filter(|_| self.or_nearest)) {
            (Some(_), _) | (_, Some(_)) if z > 0 => {
                Err(VerifyError::TooManyOutliers { allowed: 0 })
            }
            (Some(ends), _) => self.check_whole_line(ends, claim).map(|()| Vec::new()),
            (None, Some(sites)) => self.check_nearest(sites, claim).map(|()| Vec::new()),
            (None, None) => {
                claim.require_radius(claim.least())?;
                if z > 0 {
                    return self.unserved(claim, z);
                }
                let rows = self.beyond(claim, &claim.radius)?.into_iter();
                let leftmost =
                    rows.min_by(|&a, &b| self.points.position(a).order(self.points.position(b)));
                leftmost.map_or(Ok(Vec::new()), |index| {
                    let position = self.points.position(index);
                    Err(VerifyError::Unserved { index, position })
                })
            }
        }
    }

    /// The second half: with `z` outliers, no centers do better.
    pub(super) fn check_least(&self, claim: &Claim, z: u64) -> Result<(), VerifyError> {
        let proof = claim.proof()?;
        // There is always a center, so the first needs no proof unless some exist already.
        let fewest = usize::from(self.existing.is_empty());
        for refutation in Refutation::all(&proof, (claim.k, claim.least(), z), fewest)? {
            let tally = refutation.check(self, 0..refutation.certificate.entries.len())?;
            refutation.conclude(std::iter::once(tally))?;
        }
        Ok(())
    }

    /// The rows that the centers of `claim` do not serve, if they stand for at most `z` points.
    fn unserved(&self, claim: &Claim, z: u64) -> Result<Vec<usize>, VerifyError> {
        let allowed = z.try_into().unwrap_or(usize::MAX);
        (Coverage::new(self, &claim.centers, &claim.radius)?.unserved(allowed)?)
            .filter(|rows| self.counts.sum(rows.iter().copied()) <= z)
            .ok_or(VerifyError::TooManyOutliers { allowed })
    }
}

/// Checks that the radius is not negative, and that the centers are few enough, ascend, and stand on
/// the ascending `sites`.
fn check_centers(claim: &Claim, sites: Option<&[Number]>) -> Result<(), VerifyError> {
    if claim.radius.sign().is_lt() || claim.least().sign().is_lt() {
        return Err(VerifyError::NegativeRadius);
    }
    let (centers, k) = (claim.centers.len(), claim.k);
    if centers > k {
        return Err(VerifyError::TooManyCenters { centers, k });
    }
    if let Some(before) = claim.centers.windows(2).position(|pair| pair[0] >= pair[1]) {
        return Err(VerifyError::CentersOutOfOrder { center: before + 1 });
    }
    let is_off = |sites: &[Number], center| {
        sites
            .binary_search_by(|&site| exact(site).cmp(center))
            .is_err()
    };
    let first = sites.and_then(|sites| claim.centers.iter().position(|at| is_off(sites, at)));
    first.map_or(Ok(()), |center| Err(VerifyError::NotOnSite { center }))
}
