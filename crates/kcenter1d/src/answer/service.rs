//! What a solution has besides if it serves a whole line, or lets the nearest site do.

use geom::{Cone, Exact, Number};

use super::radius::Radius;
use super::solution::Solution;
use crate::error::Error;
use crate::machine::memory;
use crate::proof::Gaps;

#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Service {
    /// Those of a whole line.
    pub(crate) ends: Option<[Number; 2]>,
    /// If the nearest site will do: the largest cost of a point that lacks it.
    #[cfg_attr(feature = "serde", serde(rename = "exact_reach"))]
    pub(crate) reach: Option<Radius>,
    /// The worst served point, if the certificate is that of the reach and so does not show it.
    pub(crate) binding: Option<Cone>,
    /// The rows that a cover leaves beyond its limit, by position and weight, and their indices, ascending.
    pub(crate) beyond: Vec<Cone>,
    pub(crate) indices: Vec<usize>,
}

/// All else follows from these and the order of the input.
impl PartialEq for Service {
    fn eq(&self, other: &Self) -> bool {
        (self.ends, &self.reach, &self.beyond) == (other.ends, &other.reach, &other.beyond)
    }
}

impl Solution {
    /// The two ends of a [whole line](crate::Problem::whole_line); `None` if only points are served.
    pub fn ends(&self) -> Option<[Number; 2]> {
        self.service.as_ref()?.ends
    }

    /// Whether it was found with [`or_nearest`](crate::Problem::or_nearest).
    pub fn is_or_nearest(&self) -> bool {
        self.own_reach().is_some()
    }

    /// What was made least: with [`or_nearest`](crate::Problem::or_nearest) the largest cost of a point that
    /// lacks its nearest site, or 0, and otherwise the [`radius`](Self::radius).
    pub fn reach(&self) -> f64 {
        self.own_reach().unwrap_or(&self.radius).rounded
    }

    /// The [`reach`](Self::reach) before rounding.
    pub fn exact_reach(&self) -> Exact {
        self.own_reach().unwrap_or(&self.radius).exact()
    }

    pub(super) fn own_reach(&self) -> Option<&Radius> {
        self.service.as_ref()?.reach.as_ref()
    }

    /// For a cover with [`or_nearest`](crate::Problem::or_nearest): the input indices of the points that no
    /// center serves within its radius, ascending. A whole line has [stretches](Self::stretches_beyond) instead.
    pub fn beyond(&self) -> &[usize] {
        self.service.as_ref().map_or(&[], |own| &own.indices)
    }

    /// For a cover of a whole line with [`or_nearest`](crate::Problem::or_nearest): where each stretch begins and
    /// ends that no center serves within its radius, from the left.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn stretches_beyond(&self) -> Result<Vec<[Exact; 2]>, Error> {
        let (Some(ends), Some(cover), true) = (self.ends(), &self.within, self.is_or_nearest())
        else {
            return Ok(Vec::new());
        };
        let gaps = Gaps::new(ends, self.exact_centers());
        Ok(memory::gather(
            gaps.filter_map(|gap| gap.beyond(&cover.limit)),
        )?)
    }

    /// The longest stretch of a whole line that has no center, the left one on a tie. It may begin or end where
    /// the line does. `None` if only points are served, or the line has no length.
    pub fn largest_gap(&self) -> Option<[Exact; 2]> {
        let stretches = Gaps::new(self.ends()?, self.exact_centers()).map(|gap| gap.stretch());
        let by_length = stretches.map(|[from, to]| (&from - &to, [from, to]));
        let (shortfall, longest) = by_length.min_by(|a, b| a.0.cmp(&b.0))?;
        shortfall.sign().is_lt().then_some(longest)
    }
}
