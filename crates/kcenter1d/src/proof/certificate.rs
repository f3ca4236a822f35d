//! The second half of a proof: the points of the certificate need a center each.

use geom::{Cone, Cost, Number, Scalar};

use super::coverage::any_serves;
use super::error::VerifyError;
use crate::input::{Locator, Points};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// The problem, with valid points and each list ascending.
pub(super) struct Checker<'a> {
    pub(super) points: Points<'a>,
    pub(super) sites: Option<&'a [Number]>,
    pub(super) existing: &'a [Number],
    pub(super) tuning: &'a Tuning,
}

impl Checker<'_> {
    /// Checks that `certificate` shows `needed` new centers to be needed, or no number to be
    /// enough, where a center serves a point only at a cost that is `allowed`.
    ///
    /// Looking at neighbours is enough. If two points further apart share a site, each point
    /// between them shares whatever serves it with one of the two.
    pub(super) fn check(
        &self,
        certificate: &[Cone],
        needed: usize,
        allowed: &dyn Fn(Cost) -> bool,
    ) -> Result<(), VerifyError> {
        let genuine = self.genuine_entries(certificate)?;
        for (entry, &cone) in certificate.iter().enumerate() {
            if entry == genuine {
                return Err(VerifyError::ForeignPoint { entry });
            }
            if any_serves(self.existing, cone, allowed) {
                return Err(VerifyError::NotProved { entry });
            }
            if self
                .sites
                .is_some_and(|sites| !any_serves(sites, cone, allowed))
            {
                return Ok(());
            }
            if entry > 0 && self.can_share(certificate[entry - 1], cone, allowed) {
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

    /// How many entries at the front of `certificate` are input points in ascending order.
    fn genuine_entries(&self, certificate: &[Cone]) -> Result<usize, OutOfMemory> {
        let ascends = |&entry: &usize| {
            let position = certificate[entry].position;
            position.is_finite() && (entry == 0 || certificate[entry - 1].position < position)
        };
        let wanted = &certificate[..(0..certificate.len()).take_while(ascends).count()];
        let locator = Locator::new(
            memory::collect(wanted.iter().map(|cone| cone.position.to_f64()))?,
            self.points.len(),
            self.tuning.simd,
        )?;
        let found = threads::map(
            threads::pieces(self.points.len(), self.tuning.grain),
            |piece| {
                let (mut found, mut missing) = (memory::filled(false, wanted.len())?, wanted.len());
                for part in threads::split(piece, self.tuning.grain) {
                    if missing == 0 {
                        break;
                    }
                    locator.each_on_bound(self.points.positions, part, |index, first| {
                        // Large integers may round alike.
                        let point = self.points.cone(index);
                        let entry = (first..wanted.len())
                            .find(|&entry| wanted[entry].position >= point.position);
                        if let Some(entry) =
                            entry.filter(|&entry| !found[entry] && wanted[entry] == point)
                        {
                            (found[entry], missing) = (true, missing - 1);
                        }
                    });
                }
                Ok(found)
            },
        );
        let found: Vec<_> = found.into_iter().collect::<Result<_, _>>()?;
        Ok((0..wanted.len())
            .take_while(|&entry| found.iter().any(|found| found[entry]))
            .count())
    }

    fn can_share(&self, left: Cone, right: Cone, allowed: &dyn Fn(Cost) -> bool) -> bool {
        let Some(sites) = self.sites else {
            return allowed(Cost::between(left, right));
        };
        let serves = |site: Number, cone: Cone| allowed(Cost::over(cone, site));
        // If any site serves both, the last one that is not too far right for either does.
        let not_past = |site: Number, cone: Cone| site <= cone.position || serves(site, cone);
        let count = sites.partition_point(|&site| not_past(site, left) && not_past(site, right));
        sites[..count]
            .last()
            .is_some_and(|&site| serves(site, left) && serves(site, right))
    }
}
