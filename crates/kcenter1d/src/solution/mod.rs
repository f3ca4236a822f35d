//! What `solve` and `cover` return.

mod centers;
mod cones;
mod origin;
#[cfg(feature = "serde")]
mod stored;

use geom::{Cone, Cost, Exact, Scalar};

use crate::points::finite;
use crate::{Claim, Error, Input};
pub(crate) use centers::{Center, Centers};
pub(crate) use cones::Cones;
pub use origin::Origin;

/// Optimal centers, their radius, and the proof that no smaller radius is possible.
///
/// It borrows nothing, and takes memory in proportion to `k`. Every `f64` in it is an exact value
/// rounded to nearest. Two solutions are equal if all their exact values are.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(into = "stored::Stored", try_from = "stored::Stored")
)]
pub struct Solution {
    k: usize,
    radius: Radius,
    centers: Centers,
    /// Empty if all centers are free.
    origins: Vec<Origin>,
    certificate: Cones,
    /// For a cover: the radius asked for, and `k` points that need a center each.
    cover: Option<(Exact, Cones)>,
}

/// A cost that fits `f64`, with its rounded value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Radius {
    cost: Cost,
    pub(crate) rounded: f64,
}

impl Radius {
    pub(crate) fn new(cost: Cost) -> Result<Self, Error> {
        let rounded = cost.to_f64();
        if rounded.is_finite() {
            Ok(Self { cost, rounded })
        } else {
            Err(Error::RadiusOverflow)
        }
    }

    pub(crate) fn exact(&self) -> Exact {
        self.cost.exact().unwrap_or_default()
    }
}

impl Solution {
    pub(crate) fn new(
        k: usize,
        radius: Radius,
        centers: Centers,
        certificate: Cones,
        cover: Option<(Exact, Cones)>,
    ) -> Self {
        Self {
            k,
            radius,
            centers,
            origins: Vec::new(),
            certificate,
            cover,
        }
    }

    /// The number of new centers allowed: as asked for, or for a cover the fewest that do.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The largest weighted distance from a point to its nearest center.
    pub fn radius(&self) -> f64 {
        self.radius.rounded
    }

    /// The [`radius`](Self::radius) before rounding.
    pub fn exact_radius(&self) -> Exact {
        self.radius.exact()
    }

    /// The centers, ascending: at most `k` new ones, and any that existed. There is at least one.
    pub fn centers(&self) -> &[f64] {
        self.centers.rounded()
    }

    /// The center with this index before rounding.
    ///
    /// # Panics
    ///
    /// If there is no such center.
    pub fn exact_center(&self, index: usize) -> Exact {
        self.centers.get(index).exact()
    }

    /// All [`centers`](Self::centers) before rounding.
    pub fn exact_centers(&self) -> impl ExactSizeIterator<Item = Exact> {
        (0..self.centers().len()).map(|index| self.exact_center(index))
    }

    /// The index of the center nearest to `position`, the left one on a tie; `None` for NaN and
    /// infinity. Takes `O(log k)` time, and compares with the exact centers.
    pub fn label(&self, position: impl Scalar) -> Option<usize> {
        position.is_finite().then(|| self.centers.nearest(position))
    }

    /// The [`label`](Self::label) of each position, in their order.
    ///
    /// # Errors
    ///
    /// If a position is NaN or infinite.
    pub fn labels<P: Scalar>(&self, positions: &[P]) -> Result<Vec<usize>, Error> {
        let label = |(index, &position): (usize, &P)| {
            finite(Input::Position, index, position).map(|()| self.centers.nearest(position))
        };
        positions.iter().enumerate().map(label).collect()
    }

    /// The center nearest to `position`; `None` for NaN and infinity.
    pub fn center_for(&self, position: impl Scalar) -> Option<f64> {
        self.label(position).map(|index| self.centers()[index])
    }

    /// Where the label changes: the midpoints between neighbouring centers.
    pub fn boundaries(&self) -> Vec<f64> {
        let midpoint = |index: usize| {
            let sum = &self.exact_center(index - 1) + &self.exact_center(index);
            (&sum * &Exact::new(0.5).unwrap_or_default()).to_f64()
        };
        (1..self.centers().len()).map(midpoint).collect()
    }

    /// The proof that the radius is least: `k + 1` input points, left to right, of which no two
    /// neighbours can share a new center, and none can use an existing one, at a smaller radius.
    ///
    /// Where the sites cannot serve some point any better, that point alone is the proof. Radius 0
    /// needs none.
    pub fn certificate(&self) -> impl ExactSizeIterator<Item = Cone> {
        self.certificate.iter()
    }

    /// The solution as plain exact numbers, for [`Problem::verify`](crate::Problem::verify).
    pub fn claim(&self) -> Claim {
        let is_new = |&index: &usize| !matches!(self.origin(index), Origin::Existing(_));
        let centers = (0..self.centers().len())
            .filter(is_new)
            .map(|index| self.exact_center(index));
        let claim = Claim::new(
            self.k,
            self.exact_radius(),
            centers.collect(),
            self.certificate().collect(),
        );
        match &self.cover {
            Some((limit, apart)) => claim.covering(limit.clone(), apart.iter().collect()),
            None => claim,
        }
    }

    /// The points that set the radius: two neighbours in the certificate that can just share a
    /// center, or else one that a site or an existing center just serves. Empty for radius 0.
    pub fn binding(&self) -> Vec<Cone> {
        let (radius, proof) = (&self.radius.cost, &self.certificate);
        let mut pairs = (1..proof.len()).map(|index| [proof.get(index - 1), proof.get(index)]);
        if let Some(pair) = pairs.find(|&[a, b]| Cost::between(a, b) == *radius) {
            return pair.to_vec();
        }
        let exact_radius = self.exact_radius();
        let is_tight = |cone: &Cone| {
            let center = self.exact_center(self.centers.nearest(cone.position));
            let exact = |number| Exact::new(number).unwrap_or_default();
            &(&exact(cone.position) - &center).abs() * &exact(cone.weight) == exact_radius
        };
        proof.iter().find(is_tight).into_iter().collect()
    }

    pub(crate) fn center_list(&self) -> &Centers {
        &self.centers
    }
}
