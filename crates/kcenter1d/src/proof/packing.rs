//! The certificate with outliers: more than `k · depth + z` input points, of which no new center can
//! serve more than `depth`, and no existing one any. So `k` centers miss more than `z` of them.

use std::cmp::Ordering;

use geom::{Cone, Cost, Number, Scalar};

use super::certificate::Checker;
use super::coverage::any_serves;
use super::error::VerifyError;
use crate::input::{find_points, point_order};

impl Checker<'_> {
    /// Checks that `certificate` is such a packing of `needed` points, where a center serves a point
    /// only at a cost that is `allowed`: those below `limit`, and perhaps that itself.
    pub(super) fn check_packing(
        &self,
        certificate: &[Cone],
        depth: usize,
        needed: usize,
        limit: &Cost,
        allowed: &dyn Fn(Cost) -> bool,
    ) -> Result<(), VerifyError> {
        self.check_membership(certificate)?;
        if let Some(entry) = certificate.iter().position(|&point| {
            point.weight.to_f64() == 0.0 || any_serves(self.existing, point, allowed)
        }) {
            return Err(VerifyError::NotProved { entry });
        }
        if certificate.len() < needed {
            return Err(VerifyError::CertificateTooShort {
                points: certificate.len(),
                needed,
            });
        }

        // A center can move right to the end of a point's interval, and lose none that it serves.
        let servable = |&entry: &usize| {
            self.sites
                .is_none_or(|sites| any_serves(sites, certificate[entry], allowed))
        };
        let mut by_right = Vec::from_iter((0..certificate.len()).filter(servable));
        let mut by_left = by_right.clone();
        by_right.sort_by(|&a, &b| certificate[a].cmp_right_ends(certificate[b], limit));
        by_left.sort_by(|&a, &b| {
            certificate[b]
                .mirrored()
                .cmp_right_ends(certificate[a].mirrored(), limit)
        });
        let mut begun = 0;
        for (ended, &entry) in by_right.iter().enumerate() {
            let point = certificate[entry];
            let site = self.sites.map(|sites| last_site(sites, point, allowed));
            let has_begun = |&&other: &&usize| {
                let other = certificate[other];
                other.position <= site.unwrap_or(point.position)
                    || allowed(site.map_or_else(
                        || Cost::between(point, other),
                        |site| Cost::over(other, site),
                    ))
            };
            begun += by_left[begun..].iter().take_while(has_begun).count();
            if begun - ended > depth {
                return Err(VerifyError::TooDense { entry, depth });
            }
        }
        Ok(())
    }

    /// Checks that the entries ascend, and that the input has each point as often as they do.
    fn check_membership(&self, certificate: &[Cone]) -> Result<(), VerifyError> {
        let is_in_order = |entry: usize| {
            let Cone { position, weight } = certificate[entry];
            position.is_finite()
                && weight.is_finite()
                && (entry == 0 || point_order(&certificate[entry - 1], &certificate[entry]).is_le())
        };
        if let Some(entry) = (0..certificate.len()).find(|&entry| !is_in_order(entry)) {
            return Err(VerifyError::ForeignPoint { entry });
        }
        let mut found = vec![0; certificate.len()];
        for index in find_points(&self.points, certificate, self.tuning)? {
            found[certificate.partition_point(|point| {
                point_order(point, &self.points.cone(index)) == Ordering::Less
            })] += 1;
        }
        let mut first = 0;
        for equal in certificate.chunk_by(|a, b| a == b) {
            if found[first] < equal.len() {
                return Err(VerifyError::ForeignPoint {
                    entry: first + found[first],
                });
            }
            first += equal.len();
        }
        Ok(())
    }
}

/// The last of the ascending `sites` that serves `point`. One does.
fn last_site(sites: &[Number], point: Cone, allowed: &dyn Fn(Cost) -> bool) -> Number {
    sites[sites.partition_point(|&site| site <= point.position || allowed(Cost::over(point, site)))
        - 1]
}
