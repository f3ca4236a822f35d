//! The optimal radius for each number of centers.

use std::ops::RangeInclusive;

use geom::{Cost, Exact};

use super::radius::Radius;
use crate::error::Error;
use crate::machine::memory;
use crate::search::Optimum;

/// The least radius for each `k` up to some bound. See [`Problem::curve`](crate::Problem::curve).
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    ks: RangeInclusive<usize>,
    /// From the first `k`, until the radius can fall no further.
    radii: Vec<Radius>,
}

impl Curve {
    /// Searches for one `k` after another, until the radius is at its `floor`, and reports each to
    /// `progress`.
    pub(crate) fn trace(
        max_k: usize,
        existing: usize,
        floor: &Cost,
        optimum: Optimum<'_>,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Self, Error> {
        Self::trace_over(
            1..=max_k,
            existing,
            floor,
            &mut |k, near| optimum(k, near),
            progress,
        )
    }

    /// The same for some `ks`, of which there is one at least.
    pub(crate) fn trace_over(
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
        Ok(Self { ks, radii })
    }

    /// The values of `k` that it has: from 1, or from the fewest that a shared budget needs, to the
    /// bound asked for.
    pub fn ks(&self) -> RangeInclusive<usize> {
        self.ks.clone()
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

    fn get(&self, k: usize) -> Option<&Radius> {
        self.ks()
            .contains(&k)
            .then(|| &self.radii[(k - self.ks.start()).min(self.radii.len() - 1)])
    }
}
