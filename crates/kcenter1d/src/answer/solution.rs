//! What `solve` and `cover` return.

use geom::{Cone, Cost, Exact, Scalar};

use super::centers::Centers;
use super::cones::Cones;
use super::labels::labels;
use super::origin::{self, Origin};
use super::outliers::Outliers;
use super::radius::Radius;
use super::service::Service;
use super::witnesses::Witnesses;
use crate::error::Error;
use crate::input::{Column, Counts, exact};
use crate::instance::Instance;
use crate::machine::Tuning;
use crate::machine::memory::{self, OutOfMemory};
use crate::proof::{Claim, EXACT_BYTES, Figures, Proof};

/// Optimal centers, their radius, and the proof that no smaller radius is possible.
///
/// It borrows nothing, and takes memory in proportion to `k`. Every `f64` in it is an exact value
/// rounded to nearest. Two solutions are equal if all their exact values are. With outliers it also
/// holds those and a larger certificate, which is one of many and so is not compared.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(
        into = "super::stored::StoredSolution",
        try_from = "super::stored::StoredSolution"
    )
)]
pub struct Solution {
    pub(super) k: usize,
    pub(super) radius: Radius,
    pub(crate) centers: Centers,
    /// Empty if all centers are free.
    pub(super) origins: Vec<Origin>,
    pub(super) certificate: Witnesses,
    pub(super) within: Option<Box<Within>>,
    /// `None` if every point had to be served.
    pub(super) outliers: Option<Box<Outliers>>,
    /// `None` unless it serves a whole line, or lets the nearest site do.
    pub(super) service: Option<Box<Service>>,
}

/// The radius that was asked for, and what shows that no fewer centers do within it or, for a maximal
/// covering, no fewer outliers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Within {
    pub(crate) limit: Exact,
    pub(crate) certificate: Witnesses,
    pub(crate) is_max_cover: bool,
}

impl Within {
    pub(crate) fn cover(limit: &Exact, certificate: Witnesses) -> Self {
        Self {
            limit: limit.clone(),
            certificate,
            is_max_cover: false,
        }
    }
}

impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        let [asked, other_asked] = [self, other]
            .map(|this| (this.within.as_ref()).map(|own| (&own.limit, own.is_max_cover)));
        let same_proof =
            || (&self.certificate, &self.within) == (&other.certificate, &other.within);
        (self.k, &self.radius, asked) == (other.k, &other.radius, other_asked)
            && (&self.centers, &self.origins) == (&other.centers, &other.origins)
            && (&self.outliers, &self.service) == (&other.outliers, &other.service)
            && (self.outliers.is_some() || same_proof())
    }
}

impl Solution {
    pub(crate) fn new(
        k: usize,
        radius: Radius,
        centers: Centers,
        certificate: Witnesses,
        within: Option<Within>,
    ) -> Self {
        Self {
            k,
            radius,
            centers,
            origins: Vec::new(),
            certificate,
            within: within.map(Box::new),
            outliers: None,
            service: None,
        }
    }

    pub(crate) fn with_service(self, service: Service) -> Self {
        Self {
            service: Some(Box::new(service)),
            ..self
        }
    }

    /// Notes that the nearest site would have done, where that makes no difference.
    pub(crate) fn reach_the_radius(&mut self) {
        self.service.get_or_insert_default().reach = Some(self.radius.clone());
    }

    /// The solution of a group that gets no center and has none. Its rows with weight are outliers.
    pub(crate) fn without_centers(
        instance: &Instance<'_>,
        counts: Counts<'_>,
    ) -> Result<Self, Error> {
        let points = instance.points()?;
        let mut solution = Self::new(
            0,
            Radius::new(Cost::ZERO)?,
            Centers::default(),
            Cones::default().into(),
            None,
        );
        if instance.outliers > 0 {
            let mut outliers = Outliers::new(instance.outliers, Vec::new());
            let rows = memory::gather((0..points.len()).filter(|&row| points.has_weight(row)))?;
            let unserved = counts.0.map(|_| counts.sum(rows.iter().copied()));
            outliers.name(rows, Vec::new(), &points, unserved)?;
            solution.outliers = Some(Box::new(outliers));
        }
        Ok(solution)
    }

    /// Makes the solution of the other points one with `outliers`, which has other certificates.
    pub(crate) fn with_outliers(
        self,
        outliers: Outliers,
        certificate: Witnesses,
        within: Option<Within>,
    ) -> Self {
        Self {
            certificate,
            within: within.map(Box::new),
            outliers: Some(Box::new(outliers)),
            ..self
        }
    }

    /// The number of new centers allowed: as asked for, or for a cover the fewest that do.
    pub fn k(&self) -> usize {
        self.k
    }

    /// How many points were allowed to go unserved. See [`Problem::outliers`](crate::Problem::outliers).
    pub fn max_outliers(&self) -> usize {
        self.max_unserved().try_into().unwrap_or(usize::MAX)
    }

    /// [`max_outliers`](Self::max_outliers) for counts that `usize` may not hold.
    pub fn max_unserved(&self) -> u64 {
        self.outliers
            .as_ref()
            .map_or(0, |outliers| outliers.allowed)
    }

    /// How many points the centers do not serve within the radius: the counts of the
    /// [`outliers`](Self::outliers), added up.
    pub fn unserved(&self) -> u64 {
        self.outliers.as_deref().map_or(0, Outliers::unserved)
    }

    /// The positions and weights of the [`outliers`](Self::outliers), by position and then weight.
    pub fn outlier_points(&self) -> &[Cone] {
        self.outliers
            .as_ref()
            .map_or(&[], |outliers| &outliers.points)
    }

    /// The input indices of the rows that the centers do not serve within the radius, ascending.
    /// Solutions compare by those points, and not by their indices.
    pub fn outliers(&self) -> &[usize] {
        self.outliers
            .as_ref()
            .map_or(&[], |outliers| &outliers.indices)
    }

    /// The largest weighted distance from a point, outliers aside, to its nearest center.
    pub fn radius(&self) -> f64 {
        self.radius.rounded
    }

    /// The [`radius`](Self::radius) before rounding.
    pub fn exact_radius(&self) -> Exact {
        self.radius.exact()
    }

    /// The centers, ascending: at most `k` new ones, and any that existed. There is at least one,
    /// except in a group that gets none of a [shared](crate::Groups::shared) budget.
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
    /// infinity, or if there are no centers. Takes `O(log k)` time, and compares with the exact centers.
    pub fn label(&self, position: impl Scalar) -> Option<usize> {
        (position.is_finite() && !self.centers().is_empty())
            .then(|| self.centers.nearest(position.into()))
    }

    /// The [`label`](Self::label) of each position, in their order. For many positions it takes
    /// about constant time each.
    ///
    /// # Errors
    ///
    /// If a position is NaN or infinite, or there are no centers.
    pub fn labels<P: Scalar>(&self, positions: &[P]) -> Result<Vec<usize>, Error> {
        labels(&self.centers, Column::of(positions), &Tuning::default())
    }

    /// The center nearest to `position`; `None` for NaN and infinity.
    pub fn center_for(&self, position: impl Scalar) -> Option<f64> {
        self.label(position).map(|index| self.centers()[index])
    }

    /// Where the label changes: the midpoints between neighbouring centers.
    ///
    /// # Panics
    ///
    /// If memory runs out; see [`try_boundaries`](Self::try_boundaries).
    pub fn boundaries(&self) -> Vec<f64> {
        self.try_boundaries().expect("the boundaries")
    }

    /// [`boundaries`](Self::boundaries) for callers that must outlive a lack of memory.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn try_boundaries(&self) -> Result<Vec<f64>, Error> {
        Ok(memory::collect(
            self.centers.midpoints().map(|midpoint| midpoint.to_f64()),
        )?)
    }

    /// The proof that the radius is least: `k + 1` input points, left to right, of which no two
    /// neighbours can share a new center, and none can use an existing one, at a smaller radius.
    ///
    /// Where the sites cannot serve some point any better, that point alone is the proof. Radius 0
    /// needs none.
    ///
    /// With `z` outliers it is more than `k · depth + z` input points, by position and then weight, of
    /// which no new center can serve more than the [`depth`](Claim::depth) at a smaller radius. With
    /// counts each is listed once, and [`Claim::proof`] tells how often it is taken. On a whole line they are any
    /// places, rounded here and exact there.
    pub fn certificate(&self) -> impl ExactSizeIterator<Item = Cone> {
        (0..self.certificate.len()).map(|index| self.certificate.get(index))
    }

    /// [`try_claim`](Self::try_claim) for callers that need not outlive a lack of memory.
    ///
    /// # Panics
    ///
    /// If memory runs out.
    pub fn claim(&self) -> Claim {
        self.try_claim().expect("a claim")
    }

    /// The solution as plain exact numbers, for [`Problem::verify`](crate::Problem::verify).
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn try_claim(&self) -> Result<Claim, Error> {
        let is_new = |&index: &usize| !matches!(self.origin(index), Origin::Existing(_));
        let centers = self
            .centers
            .exact((0..self.centers().len()).filter(is_new))?;
        let mut claim = Claim::new(self.k, self.exact_radius(), centers, Vec::new());
        claim.reach = self.own_reach().map(Radius::exact);
        let mut proof = Proof {
            radius: self.certificate.certificate()?,
            ..Proof::default()
        };
        if let Some(within) = &self.within {
            let (limit, second) = (within.limit.clone(), within.certificate.certificate()?);
            if within.is_max_cover {
                proof.max_cover = Some((limit, self.max_unserved(), second));
            } else {
                proof.cover = Some((limit, second));
            }
        }
        claim.with_proof(proof)
    }

    /// All that it says beside its claim.
    pub(crate) fn figures(&self) -> Result<Figures, Error> {
        let is_existing = |&index: &usize| matches!(self.origin(index), Origin::Existing(_));
        let existing = memory::gather((0..self.origins.len()).filter(is_existing))?;
        let rows = |points: &[Cone]| memory::collect(points.iter().map(|&point| (point, None)));
        memory::require(existing.len(), EXACT_BYTES)?;
        Ok(Figures {
            existing: memory::collect(existing.iter().map(|&index| self.exact_center(index)))?,
            binding: rows(&self.binding())?,
            outliers: rows(self.outlier_points())?,
            unserved: Some(self.unserved()),
            beyond: rows(self.service.as_ref().map_or(&[], |own| &own.beyond))?,
            stretches_beyond: self.stretches_beyond()?,
            ends: self.ends(),
        })
    }

    /// The points that set the radius: two neighbours in the certificate that can just share a
    /// center, or else one that a site or an existing center just serves. Empty for radius 0.
    /// With outliers they are such points among the others, and need not be in the certificate. If the
    /// nearest of some listed sites will do, it is the worst served. A whole line has none.
    pub fn binding(&self) -> Vec<Cone> {
        if let Some(outliers) = &self.outliers {
            return outliers.binding.clone();
        }
        if let Some(own) = self.service.as_deref()
            && (own.ends.is_some() || own.binding.is_some())
        {
            return Vec::from_iter(own.binding);
        }
        let (radius, proof) = (&self.radius.cost, &self.certificate.points);
        let mut pairs = (1..proof.len()).map(|index| [proof.get(index - 1), proof.get(index)]);
        if let Some(pair) = pairs.find(|&[a, b]| Cost::between(a, b) == *radius) {
            return pair.to_vec();
        }
        let exact_radius = self.exact_radius();
        let is_tight = |cone: &Cone| {
            let center = self.exact_center(self.centers.nearest(cone.position));

            &(&exact(cone.position) - &center).abs() * &exact(cone.weight) == exact_radius
        };
        proof.iter().find(is_tight).into_iter().collect()
    }

    /// Where the center with this index comes from.
    ///
    /// # Panics
    ///
    /// If there is no such center.
    pub fn origin(&self, index: usize) -> Origin {
        assert!(index < self.centers().len(), "there is no center {index}");
        self.origins.get(index).copied().unwrap_or(Origin::Free)
    }

    /// Records where each center stands in the list of the `instance` that it came from.
    pub(crate) fn name_origins(&mut self, instance: &Instance<'_>) -> Result<(), OutOfMemory> {
        self.origins = origin::origins(&self.centers, instance)?;
        Ok(())
    }
}
