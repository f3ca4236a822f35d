//! The optimal radius for each number of centers.

use std::ops::RangeInclusive;

use geom::{Cost, Exact};

use super::format::Format;
use super::radius::Radius;
use crate::error::Error;
use crate::machine::memory;

/// The least radius for each `k` up to some bound. See [`Problem::curve`](crate::Problem::curve).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Radii"))]
pub struct Curve(Radii);

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Radii {
    format: Format,
    /// The first `k` and the last.
    ks: [usize; 2],
    /// The reach from the first `k`, until it can fall no further.
    radii: Vec<Radius>,
    /// If the nearest site will do: the radius that no reach can lower.
    least: Option<Radius>,
}

impl Curve {
    /// Searches for one of the `ks` after another, until the radius is at its `floor`, and reports each to `progress`.
    pub(crate) fn trace(
        ks: RangeInclusive<usize>,
        existing: usize,
        floor: &Cost,
        optimum: &mut dyn FnMut(usize, Option<f64>) -> Result<Cost, Error>,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Self, Error> {
        let mut radii: Vec<Radius> = Vec::new();
        for k in ks.clone() {
            let shrink = 1.0 - 1.0 / (k + existing) as f64;
            let radius = optimum(k, radii.last().map(|last| last.rounded * shrink))?;
            let is_last = radius == *floor;
            memory::push(&mut radii, Radius::new(radius)?)?;
            progress(k);
            if is_last {
                break;
            }
        }
        let (format, ks, least) = (Format, ks.into_inner().into(), None);
        Ok(Self(Radii {
            format,
            ks,
            radii,
            least,
        }))
    }

    /// Takes what was traced as the reach, beside a radius that is at `least` this.
    pub(crate) fn never_below(self, least: Cost) -> Result<Self, Error> {
        let least = Some(Radius::new(least)?);
        Ok(Self(Radii { least, ..self.0 }))
    }

    /// The values of `k` that it has: from 1, or from the fewest that a shared budget needs, to the
    /// bound asked for.
    pub fn ks(&self) -> RangeInclusive<usize> {
        self.0.ks[0]..=self.0.ks[1]
    }

    /// The least radius for `k` new centers; `None` if `k` is not among [`ks`](Self::ks).
    pub fn radius(&self, k: usize) -> Option<f64> {
        self.get(k).map(|radius| radius.rounded)
    }

    /// The [`radius`](Self::radius) before rounding.
    pub fn exact_radius(&self, k: usize) -> Option<Exact> {
        self.get(k).map(Radius::exact)
    }

    /// Each `k` with its radius, in ascending order of `k`.
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.ks().filter_map(|k| Some((k, self.radius(k)?)))
    }

    /// The least [`reach`](crate::Solution::reach) for `k` new centers. It differs from the radius only with
    /// [`or_nearest`](crate::Problem::or_nearest).
    pub fn reach(&self, k: usize) -> Option<f64> {
        self.traced(k).map(|reach| reach.rounded)
    }

    /// The [`reach`](Self::reach) before rounding.
    pub fn exact_reach(&self, k: usize) -> Option<Exact> {
        self.traced(k).map(Radius::exact)
    }

    fn traced(&self, k: usize) -> Option<&Radius> {
        let Radii { ks, radii, .. } = &self.0;
        (self.ks().contains(&k)).then(|| &radii[(k - ks[0]).min(radii.len() - 1)])
    }

    fn get(&self, k: usize) -> Option<&Radius> {
        let both = self.0.least.iter().chain([self.traced(k)?]);
        both.max_by_key(|radius| &radius.cost)
    }
}

impl TryFrom<Radii> for Curve {
    type Error = &'static str;

    fn try_from(stored: Radii) -> Result<Self, Self::Error> {
        let ([first, last], radii) = (stored.ks, &stored.radii);
        let is_sound = (1..=last).contains(&first)
            && (1..=last - first + 1).contains(&radii.len())
            && radii.is_sorted_by(|a, b| a.cost >= b.cost);
        let rule = "the curve must have radii that never rise, and no more than it has values of k";
        is_sound.then_some(Self(stored)).ok_or(rule)
    }
}
