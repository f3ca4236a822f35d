//! The second half of a proof, and the one rule for every certificate: `k` centers miss the points of
//! it that no site serves, and all but `k · depth` of the others.

use std::ops::Range;

use geom::{Cone, Cost, Exact, Number, Scalar};

use super::certificate::{Certificate, Entry, Proof};
use super::coverage::any_serves;
use super::error::VerifyError;
use super::line::CheckedLine;

use crate::machine::memory;

/// A certificate with what it has to show: that `k` centers miss more than `z` points.
pub(super) struct Refutation<'a> {
    pub(super) certificate: &'a Certificate,
    k: usize,
    z: u64,
    limit: Cost,
    exact_limit: &'a Exact,
    /// Whether a point that costs the limit itself counts as served.
    includes_limit: bool,
}

/// The points of a certificate that some site serves, and the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) servable: u128,
    pub(super) stranded: u128,
}

impl<'a> Refutation<'a> {
    /// What `proof` has to show of `k` centers that reach `radius` with `z` outliers. A cover always
    /// has `fewest` centers, so those need no proof.
    pub(super) fn all(
        proof: &'a Proof,
        (k, radius, z): (usize, &'a Exact, u64),
        fewest: usize,
    ) -> Result<Vec<Self>, VerifyError> {
        let new = |certificate, k, z, limit: &'a Exact, includes_limit| Self {
            certificate,
            k,
            z,
            limit: limit.clone().into(),
            exact_limit: limit,
            includes_limit,
        };
        let mut all = Vec::new();
        if radius.sign().is_gt() {
            all.push(new(&proof.radius, k, z, radius, false));
        }
        if let Some((limit, certificate)) = &proof.cover {
            all.extend((k > fewest).then(|| new(certificate, k - 1, z, limit, true)));
        }
        if let Some((limit, _, certificate)) = &proof.max_cover {
            all.extend((z > 0).then(|| new(certificate, k, z - 1, limit, true)));
        }
        if proof.at_limits().any(|(limit, _)| radius > limit) {
            return Err(VerifyError::OverLimit);
        }
        Ok(all)
    }

    /// Checks the `entries` that lie on one line, and counts them.
    pub(super) fn check(
        &self,
        line: &CheckedLine<'_>,
        entries: Range<usize>,
    ) -> Result<Tally, VerifyError> {
        let all = &self.certificate.entries;
        if line.ends.is_some() {
            return self.check_apart(line, entries);
        }
        if let Some(foreign) = line.first_foreign(&all[entries.clone()])? {
            return Err(VerifyError::ForeignPoint {
                entry: entries.start + foreign,
            });
        }
        if line.or_nearest {
            return self.check_apart(line, entries);
        }
        let (mut servable, mut tally) = (memory::with_capacity(entries.len())?, Tally::default());
        for entry in entries {
            let Entry { point, count, .. } = all[entry];
            let serves = |centers| any_serves(centers, point, &|cost| self.allows(cost));
            if point.weight.to_f64() == 0.0 || serves(line.existing) {
                return Err(VerifyError::NotProved { entry });
            } else if line.sites.is_none_or(serves) {
                servable.push(entry);
                tally.servable += u128::from(count);
            } else {
                tally.stranded += u128::from(count);
            }
        }
        self.check_depth(line.sites, servable).map(|()| tally)
    }

    /// Checks that the points counted on all lines are enough.
    pub(super) fn conclude(&self, tallies: impl Iterator<Item = Tally>) -> Result<(), VerifyError> {
        let (servable, stranded) = tallies.fold((0, 0), |sum, tally| {
            (sum.0 + tally.servable, sum.1 + tally.stranded)
        });
        let (z, served) = (
            u128::from(self.z),
            self.k as u128 * u128::from(self.certificate.depth),
        );
        if stranded + u128::saturating_sub(servable, served) > z {
            return Ok(());
        }
        let [points, needed] = [stranded + servable, served + z + 1]
            .map(|count| count.try_into().unwrap_or(usize::MAX));
        Err(VerifyError::CertificateTooShort { points, needed })
    }

    fn allows(&self, cost: Cost) -> bool {
        let order = cost.cmp(&self.limit);
        order.is_lt() || (order.is_eq() && self.includes_limit)
    }

    pub(super) fn allows_exact(&self, cost: &Exact) -> bool {
        let order = cost.cmp(self.exact_limit);
        order.is_lt() || (order.is_eq() && self.includes_limit)
    }

    /// Checks that no center serves more than the depth of these entries. It could move right to the
    /// end of a point's interval, or to the last site in it, and lose none, so only those places count.
    fn check_depth(
        &self,
        sites: Option<&[Number]>,
        mut by_right: Vec<usize>,
    ) -> Result<(), VerifyError> {
        let Certificate { depth, entries, .. } = self.certificate;
        let cone = |entry: usize| entries[entry].point;
        let mut by_left = memory::collect(by_right.iter().copied())?;
        let order = |a: Cone, b: Cone| a.cmp_right_ends(b, &self.limit);
        by_right.sort_unstable_by(|&a, &b| order(cone(a), cone(b)).then(a.cmp(&b)));
        by_left.sort_unstable_by(|&a, &b| {
            order(cone(b).mirrored(), cone(a).mirrored()).then(a.cmp(&b))
        });
        let (mut begun, mut load) = (0, 0);
        for entry in by_right {
            let point = cone(entry);
            let reaches =
                |&site: &Number| site <= point.position || self.allows(Cost::over(point, site));
            let site = sites.map(|sites| sites[sites.partition_point(reaches) - 1]);
            let has_begun = |other: Cone| match site {
                Some(site) => other.position <= site || self.allows(Cost::over(other, site)),
                None => {
                    other.position <= point.position || self.allows(Cost::between(point, other))
                }
            };
            while let Some(&other) = by_left.get(begun).filter(|&&other| has_begun(cone(other))) {
                (begun, load) = (begun + 1, load + entries[other].count);
                if load > *depth {
                    return Err(match (self.z, depth) {
                        (0, 1) => VerifyError::NotProved {
                            entry: by_left[..begun].iter().fold(0, |a, &b| a.max(b)),
                        },
                        _ => VerifyError::TooDense {
                            entry,
                            depth: (*depth).try_into().unwrap_or(usize::MAX),
                        },
                    });
                }
            }
            load -= entries[entry].count;
        }
        Ok(())
    }
}
