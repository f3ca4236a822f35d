//! Both halves of a proof for a whole line, and for points that their nearest site will do for.
//!
//! A center serves a place if that costs no more than the limit or, with `or_nearest`, if no site or existing center
//! is nearer. Either way the sites that serve one place are neighbours, so the rule stays that of a packing of depth 1.

use std::ops::Range;

use geom::{Cost, Exact, Number};

use super::certificate::Certificate;
use super::claim::Claim;
use super::error::VerifyError;
use super::gaps::{Gap, Gaps};
use super::line::CheckedLine;
use super::packing::{Refutation, Tally};
use crate::input::{beside, exact, gallop, midpoint};
use crate::machine::memory::{self};

/// The entries of an ascending `list` on either side of `place`.
fn around<'a>(list: &'a [Number], place: &Exact) -> &'a [Number] {
    beside(list, first_from(list, place))
}

/// The index of the first entry of an ascending `list` that is not left of `place`.
fn first_from(list: &[Number], place: &Exact) -> usize {
    // Rounding is monotone, so only entries that round as `place` does need an exact comparison.
    let rounded = place.to_f64();
    let below = list.partition_point(|entry| entry.to_parts().0 < rounded);
    gallop(below..list.len(), |index| exact(list[index]) < *place)
}

impl CheckedLine<'_> {
    /// The distance from `place` to the nearest site or existing center, if that will do as well as the limit.
    fn nearest(&self, place: &Exact) -> Option<Exact> {
        let sites = self.sites.filter(|_| self.or_nearest)?;
        let both = around(sites, place)
            .iter()
            .chain(around(self.existing, place));
        both.map(|&center| (&exact(center) - place).abs()).min()
    }

    /// The gaps that the centers of `claim`, and the existing ones, leave between the `ends`.
    pub(super) fn gaps(&self, ends: [Number; 2], claim: &Claim) -> impl Iterator<Item = Gap> {
        let mut new = claim.centers.iter().cloned().peekable();
        let mut old = self.existing.iter().copied().map(exact).peekable();
        let leftmost = move || match (new.peek(), old.peek()) {
            (Some(a), Some(b)) if b < a => old.next(),
            (Some(_), _) => new.next(),
            (None, _) => old.next(),
        };
        Gaps::new(ends, std::iter::from_fn(leftmost))
    }

    /// Checks that every place is served within the reach of `claim`, and that its radius is the largest cost.
    pub(super) fn check_whole_line(
        &self,
        ends: [Number; 2],
        claim: &Claim,
    ) -> Result<(), VerifyError> {
        let mut largest = claim.least().clone();
        // If the worst place of a gap has its nearest site, so has all that is beyond the reach there.
        for (place, distance) in self.gaps(ends, claim).map(|gap| gap.worst()) {
            match distance {
                Some(distance) if distance <= *claim.least() => {}
                Some(distance) if self.nearest(&place).as_ref() == Some(&distance) => {
                    largest = largest.max(distance);
                }
                _ => return Err(VerifyError::UnservedPlace { place }),
            }
        }
        claim.require_radius(&largest)
    }

    /// The same for points whose nearest site will do. The new centers are known to stand on sites.
    pub(super) fn check_nearest(&self, sites: &[Number], claim: &Claim) -> Result<(), VerifyError> {
        let on_site = |center| sites[first_from(sites, center)];
        let centers = memory::collect(claim.centers.iter().map(on_site))?;
        let mut largest = Cost::from(claim.least().clone());
        for index in self.beyond(claim, claim.least())? {
            let point = self.points.cone(index);
            let least_cost = |lists: [&[Number]; 2]| {
                let after = |list: &[Number]| list.partition_point(|&at| at < point.position);
                let near = lists.into_iter().flat_map(|list| beside(list, after(list)));
                near.map(|&center| Cost::over(point, center)).min()
            };
            match least_cost([&centers, self.existing]) {
                Some(cost) if least_cost([sites, self.existing]).as_ref() == Some(&cost) => {
                    largest = largest.max(cost);
                }
                _ => {
                    let position = point.position;
                    return Err(VerifyError::Unserved { index, position });
                }
            }
        }
        claim.require_radius(&largest.exact().unwrap_or_default())
    }
}

impl Refutation<'_> {
    /// Checks that no center serves two of the `entries` that lie on one line, nor an existing center any.
    pub(super) fn check_apart(
        &self,
        line: &CheckedLine<'_>,
        entries: Range<usize>,
    ) -> Result<Tally, VerifyError> {
        // The rightmost center that could serve the entries so far, or with free centers the last entry.
        let (mut tally, mut last) = (Tally::default(), None::<Exact>);
        for entry in entries {
            let (place, weight) = witness(self.certificate, entry, line)?;
            let nearest = line.nearest(&place);
            let serves = |center: &Exact| {
                let distance = (center - &place).abs();
                self.allows_exact(&(&distance * &weight)) || nearest.as_ref() == Some(&distance)
            };
            let any_serves = |list| around(list, &place).iter().any(|&at| serves(&exact(at)));
            if self.certificate.depth == 0 || any_serves(line.existing) {
                return Err(VerifyError::NotProved { entry });
            }
            let (shared, rightmost) = match line.sites {
                Some(sites) if !any_serves(sites) => {
                    tally.stranded += 1;
                    continue;
                }
                Some(sites) => {
                    let right = first_from(sites, &place)..sites.len();
                    let end = gallop(right, |site| serves(&exact(sites[site])));
                    (last, exact(sites[end - 1]))
                }
                None => (last.map(|last| midpoint(&last, &place)), place.clone()),
            };
            if shared.is_some_and(|center| center >= place || serves(&center)) {
                return Err(VerifyError::NotProved { entry });
            }
            (tally.servable, last) = (tally.servable + 1, Some(rightmost));
        }
        Ok(tally)
    }
}

/// The position and the weight of an `entry`. One on a whole line must lie between its ends.
fn witness(
    certificate: &Certificate,
    entry: usize,
    line: &CheckedLine<'_>,
) -> Result<(Exact, Exact), VerifyError> {
    let stated = certificate.entries[entry];
    let Some([start, end]) = line.ends else {
        return Ok((exact(stated.point.position), exact(stated.point.weight)));
    };
    let is_on_line = |place: &&Exact| (exact(start)..=exact(end)).contains(place);
    let is_plain = stated.count == 1 && stated.point.weight == 1.into();
    (certificate.places.get(entry).filter(is_on_line))
        .filter(|place| is_plain && stated.point.position == place.to_f64().into())
        .map(|place| (place.clone(), exact(1)))
        .ok_or(VerifyError::ForeignPoint { entry })
}
