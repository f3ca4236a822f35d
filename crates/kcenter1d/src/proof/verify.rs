//! The checks on a claim, in order.

use geom::{Cone, Cost, Exact, Number, Scalar};

use super::certificate::Checker;
use super::claim::Claim;
use super::coverage::Coverage;
use super::error::VerifyError;
use crate::input::{Column, Points};
use crate::instance::Instance;
use crate::machine::memory::{self, OutOfMemory};

pub(crate) fn verify(instance: &Instance<'_>, claim: &Claim) -> Result<(), VerifyError> {
    let (points, tuning, z) = (
        validated(instance, claim)?,
        &instance.tuning,
        instance.outliers,
    );
    let sites = instance
        .constraints
        .site_list(points.positions)
        .map(ascending)
        .transpose()?;
    let existing = ascending(instance.constraints.existing)?;
    check_centers(claim, sites.as_deref())?;
    let coverage = Coverage::new(points, claim, &existing, tuning)?;
    if z > 0 {
        coverage
            .unserved(z)?
            .ok_or(VerifyError::TooManyOutliers { allowed: z })?;
    } else if let Some(index) = coverage.leftmost_unserved() {
        return Err(VerifyError::Unserved {
            index,
            position: points.position(index),
        });
    }

    let checker = Checker {
        points,
        sites: sites.as_deref(),
        existing: &existing,
        tuning,
    };
    let refutes = |k: usize,
                   certificate: &[Cone],
                   depth: usize,
                   limit: &Cost,
                   allowed: &dyn Fn(Cost) -> bool| match z {
        0 => checker.check(certificate, k.saturating_add(1), allowed),
        _ => checker.check_packing(
            certificate,
            depth,
            k.saturating_mul(depth).saturating_add(z).saturating_add(1),
            limit,
            allowed,
        ),
    };
    if claim.radius.sign().is_gt() {
        let radius = Cost::from(claim.radius.clone());
        refutes(claim.k, &claim.certificate, claim.depth, &radius, &|cost| {
            cost < radius
        })?;
    }
    if let Some((limit, certificate)) = &claim.cover {
        if claim.radius > *limit {
            return Err(VerifyError::OverLimit);
        }
        // There is always a center, so the first needs no proof unless some exist already.
        if claim.k > usize::from(existing.is_empty()) {
            let limit = Cost::from(limit.clone());
            refutes(
                claim.k - 1,
                certificate,
                claim.cover_depth,
                &limit,
                &|cost| cost <= limit,
            )?;
        }
    }
    Ok(())
}

/// The indices of the points that the centers of `claim` do not serve.
pub(crate) fn unserved(instance: &Instance<'_>, claim: &Claim) -> Result<Vec<usize>, VerifyError> {
    let (points, existing) = (
        validated(instance, claim)?,
        ascending(instance.constraints.existing)?,
    );
    check_centers(claim, None)?;
    let unserved =
        Coverage::new(points, claim, &existing, &instance.tuning)?.unserved(instance.outliers)?;
    unserved.ok_or(VerifyError::TooManyOutliers {
        allowed: instance.outliers,
    })
}

fn validated<'a>(instance: &Instance<'a>, claim: &Claim) -> Result<Points<'a>, VerifyError> {
    let points = instance.points()?;
    points.validate()?;
    instance.constraints.validate()?;
    if claim.radius.sign().is_lt() {
        Err(VerifyError::NegativeRadius)
    } else {
        Ok(points)
    }
}

fn ascending(list: Column<'_>) -> Result<Vec<Number>, OutOfMemory> {
    let mut list = memory::collect(list.iter())?;
    list.sort_unstable_by(|a, b| a.order(*b));
    Ok(list)
}

/// Checks that the centers are few enough, ascend, and stand on the ascending `sites`.
fn check_centers(claim: &Claim, sites: Option<&[Number]>) -> Result<(), VerifyError> {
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
