//! What an answer says beside its claim, checked against the input. Every front end comes here.

use geom::{Cone, Cost, Exact, Number, Scalar};

use super::claim::Claim;
use super::coverage::any_serves;
use super::error::VerifyError;
use super::line::CheckedLine;

use crate::input::{exact, point_order};
use crate::machine::memory::{self, OutOfMemory};

/// A point of the input, and its count if that is stated.
type Row = (Cone, Option<u64>);

/// What people read in an answer, beside the [`Claim`] that proves it. See
/// [`Groups::verify_figures`](crate::Groups::verify_figures).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The centers that are said to exist already, ascending.
    pub existing: Vec<Exact>,
    /// The [`binding`](crate::Solution::binding) points, each with its count if that is stated.
    pub binding: Vec<Row>,
    /// The same for the [`outliers`](crate::Solution::outliers), in any order.
    pub outliers: Vec<Row>,
    /// Their number with their counts, if that is stated.
    pub unserved: Option<u64>,
    /// The same for the points [`beyond`](crate::Solution::beyond) the radius of a cover.
    pub beyond: Vec<Row>,
    /// See [`Solution::stretches_beyond`](crate::Solution::stretches_beyond).
    pub stretches_beyond: Vec<[Exact; 2]>,
    /// The ends of a whole line, if they are stated.
    pub ends: Option<[Number; 2]>,
}

impl CheckedLine<'_> {
    /// This comes before all else, since other existing centers would show as some other flaw.
    pub(super) fn check_existing(&self, figures: &Figures) -> Result<(), VerifyError> {
        let existing = self
            .existing
            .chunk_by(|a, b| a == b)
            .map(|equal| exact(equal[0]));
        if !existing.eq(figures.existing.iter().cloned()) {
            return Err(VerifyError::WrongExisting);
        }
        Ok(())
    }

    /// Checks the `figures` of a `claim` that holds, and leaves some rows `unserved`. Only if the line
    /// `has_outliers` may its certificate lack the binding points.
    pub(super) fn check_figures(
        &self,
        claim: &Claim,
        figures: &Figures,
        unserved: &[usize],
        has_outliers: bool,
    ) -> Result<(), VerifyError> {
        if figures.ends.is_some() && figures.ends != self.ends {
            return Err(VerifyError::WrongEnds);
        }
        self.check_binding(claim, &figures.binding, has_outliers || self.or_nearest)?;
        if !self.are_rows(&figures.outliers, unserved)? {
            let rows = unserved.len();
            return Err(VerifyError::WrongOutliers { rows });
        }
        let actual = self.counts.sum(unserved.iter().copied());
        if let Some(stated) = figures.unserved.filter(|&stated| stated != actual) {
            return Err(VerifyError::WrongUnserved { stated, actual });
        }
        self.check_beyond(claim, figures)
    }

    /// Checks that the binding points set the radius: two that can just share a center, or else one that a center
    /// just serves and cannot move closer to.
    fn check_binding(
        &self,
        claim: &Claim,
        binding: &[Row],
        is_free_choice: bool,
    ) -> Result<(), VerifyError> {
        let radius = Cost::from(claim.radius.clone());
        let is_point = |point: Cone| {
            point.position.is_finite() && point.weight.is_finite() && point.weight > 0.into()
        };
        let is_just_served = |point: Cone| {
            let (at, weight) = (exact(point.position), exact(point.weight));
            let is_tight = |center: &Exact| &(center - &at).abs() * &weight == claim.radius;
            claim.centers.iter().any(is_tight)
                || self.existing.iter().any(|&old| is_tight(&exact(old)))
        };
        let is_pair = |[a, b]: [Cone; 2]| Cost::between(a, b) == radius;
        let is_held_by_existing =
            |row| any_serves(self.existing, self.points.cone(row), &|cost| cost == radius);
        let can_be_single = || match is_free_choice {
            true => self.sites.is_some() || (0..self.points.len()).any(is_held_by_existing),
            false => !claim.certificate.array_windows().any(|&pair| is_pair(pair)),
        };
        let are_tight = match *binding {
            _ if claim.radius.sign().is_eq() || self.ends.is_some() => binding.is_empty(),
            [(point, _)] => is_point(point) && is_just_served(point) && can_be_single(),
            [(a, _), (b, _)] => is_point(a) && is_point(b) && is_pair([a, b]),
            _ => false,
        };
        if !are_tight {
            return Err(VerifyError::WrongBinding);
        }
        let is_in_table = |&(point, count): &Row| {
            let has_count = |row| {
                count.map_or(self.counts.get(row) > 0, |count| {
                    count == self.counts.get(row)
                })
            };
            (0..self.points.len()).any(|row| self.points.cone(row) == point && has_count(row))
        };
        // The certificate has been found in the table already, but not the counts.
        let is_known = |row: &Row| match (is_free_choice, row.1, self.counts.0) {
            (true, ..) => is_in_table(row),
            (false, None, _) | (false, Some(1), None) => claim.certificate.contains(&row.0),
            (false, ..) => claim.certificate.contains(&row.0) && is_in_table(row),
        };
        if binding.iter().all(is_known) {
            Ok(())
        } else {
            Err(VerifyError::ForeignBinding)
        }
    }

    fn check_beyond(&self, claim: &Claim, figures: &Figures) -> Result<(), VerifyError> {
        let (mut rows, mut stretches) = (Vec::new(), Vec::new());
        match (claim.cover.as_ref().filter(|_| self.or_nearest), self.ends) {
            (Some((limit, _)), Some(ends)) => {
                stretches =
                    memory::gather(self.gaps(ends, claim).filter_map(|gap| gap.beyond(limit)))?;
            }
            (Some((limit, _)), None) => rows = self.beyond(claim, limit)?,
            (None, _) => {}
        }
        if self.are_rows(&figures.beyond, &rows)? && figures.stretches_beyond == stretches {
            Ok(())
        } else {
            Err(VerifyError::WrongBeyond)
        }
    }

    /// Whether the `stated` rows are those with these `indices`.
    fn are_rows(&self, stated: &[Row], indices: &[usize]) -> Result<bool, OutOfMemory> {
        let is_finite = |(point, _): &Row| point.position.is_finite() && point.weight.is_finite();
        if stated.len() != indices.len() || !stated.iter().all(is_finite) {
            return Ok(false);
        }
        let has_counts = stated.iter().any(|row| row.1.is_some());
        let count = |index| has_counts.then(|| self.counts.get(index));
        let actual = indices
            .iter()
            .map(|&index| (self.points.cone(index), count(index)));
        let mut both = [
            memory::collect(actual)?,
            memory::collect(stated.iter().copied())?,
        ];
        for rows in &mut both {
            rows.sort_unstable_by(|a, b| point_order(&a.0, &b.0).then(a.1.cmp(&b.1)));
        }
        Ok(both[0] == both[1])
    }
}
