//! The optimal radius for each number of centers.

use std::ops::RangeInclusive;

use geom::Exact;

use crate::solution::Radius;

/// The least radius for each `k` up to some bound. See [`Problem::curve`](crate::Problem::curve).
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub(crate) max_k: usize,
    /// From `k = 1`, until the radius can fall no further.
    pub(crate) radii: Vec<Radius>,
}

impl Curve {
    /// The values of `k` that it has: from 1 to the bound asked for.
    pub fn ks(&self) -> RangeInclusive<usize> {
        1..=self.max_k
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
            .then(|| &self.radii[k.min(self.radii.len()) - 1])
    }
}
