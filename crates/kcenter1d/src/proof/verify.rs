//! The checks on a claim, in order.

use geom::{Exact, Number, Scalar};

use super::claim::Claim;
use super::coverage::Coverage;
use super::error::VerifyError;
use super::packing::{Line, Refutation};
use crate::input::Column;
use crate::instance::Instance;
use crate::machine::memory::{self, OutOfMemory};

pub(crate) fn verify(instance: &Instance<'_>, claim: &Claim) -> Result<(), VerifyError> {
    with_line(instance, &mut |line| {
        verify_line(line, instance.outliers, claim)
    })
}

/// Checks `claim` for a line with so many `outliers`.
pub(crate) fn verify_line(
    line: &Line<'_>,
    outliers: u64,
    claim: &Claim,
) -> Result<(), VerifyError> {
    let proof = claim.proof()?;
    let z = claim.allowed(outliers);
    check_centers(claim, line.sites)?;
    if z > 0 {
        line.unserved(claim, z)?;
    } else if let Some(index) = line.coverage(claim)?.leftmost_unserved() {
        return Err(VerifyError::Unserved {
            index,
            position: line.points.position(index),
        });
    }
    // There is always a center, so the first needs no proof unless some exist already.
    let fewest = usize::from(line.existing.is_empty());
    for refutation in Refutation::all(&proof, (claim.k, &claim.radius, z), fewest)? {
        let tally = refutation.check(line, 0..refutation.certificate.entries.len())?;
        refutation.conclude(std::iter::once(tally))?;
    }
    Ok(())
}

/// The indices of the rows that the centers of `claim` do not serve.
pub(crate) fn unserved(instance: &Instance<'_>, claim: &Claim) -> Result<Vec<usize>, VerifyError> {
    with_line(instance, &mut |line| {
        line.unserved(claim, claim.allowed(instance.outliers))
    })
}

/// Checks the problem, and runs `job` on it.
pub(crate) fn with_line<A>(
    instance: &Instance<'_>,
    job: &mut dyn FnMut(&Line<'_>) -> Result<A, VerifyError>,
) -> Result<A, VerifyError> {
    instance.counted(|instance, counts| {
        let (points, constraints) = (instance.points()?, instance.constraints);
        points.validate()?;
        constraints.validate()?;
        job(&Line {
            points,
            counts,
            sites: constraints
                .site_list(points.positions)
                .map(ascending)
                .transpose()?
                .as_deref(),
            existing: &ascending(constraints.existing)?,
            tuning: &instance.tuning,
        })
    })
}

impl Line<'_> {
    fn coverage<'a>(&'a self, claim: &'a Claim) -> Result<Coverage<'a>, OutOfMemory> {
        Coverage::new(self.points, claim, self.existing, self.tuning)
    }

    /// The rows that the centers of `claim` do not serve, if they stand for at most `z` points.
    pub(crate) fn unserved(&self, claim: &Claim, z: u64) -> Result<Vec<usize>, VerifyError> {
        check_centers(claim, None)?;
        let allowed = z.try_into().unwrap_or(usize::MAX);
        (self.coverage(claim)?.unserved(allowed)?)
            .filter(|rows| self.counts.sum(rows.iter().copied()) <= z)
            .ok_or(VerifyError::TooManyOutliers { allowed })
    }
}

fn ascending(list: Column<'_>) -> Result<Vec<Number>, OutOfMemory> {
    let mut list = memory::collect(list.iter())?;
    list.sort_unstable_by(|a, b| a.order(*b));
    Ok(list)
}

/// Checks that the radius is not negative, and that the centers are few enough, ascend, and stand on
/// the ascending `sites`.
fn check_centers(claim: &Claim, sites: Option<&[Number]>) -> Result<(), VerifyError> {
    if claim.radius.sign().is_lt() {
        return Err(VerifyError::NegativeRadius);
    }
    if claim.centers.len() > claim.k {
        return Err(VerifyError::TooManyCenters {
            centers: claim.centers.len(),
            k: claim.k,
        });
    }
    if let Some(before) = claim.centers.windows(2).position(|pair| pair[0] >= pair[1]) {
        return Err(VerifyError::CentersOutOfOrder { center: before + 1 });
    }
    let off_site = |center: &Exact| {
        sites.is_some_and(|sites| {
            sites
                .binary_search_by(|&site| Exact::new(site).unwrap_or_default().cmp(center))
                .is_err()
        })
    };
    claim
        .centers
        .iter()
        .position(off_site)
        .map_or(Ok(()), |center| Err(VerifyError::NotOnSite { center }))
}
