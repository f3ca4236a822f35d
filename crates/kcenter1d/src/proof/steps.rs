//! The proof of a step fit.

use geom::{Cost, Exact, Number, Scalar};

use super::error::VerifyError;
use super::reach::{FirstLook, SecondLook, serves};
use crate::input::{Column, Points, Repeats};
use crate::machine::memory;

/// What [`Series::verify`](crate::Series::verify) checks. It comes from
/// [`Series::claim`](crate::Series::claim), or is put together from a file or another solver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StepClaim {
    /// The number of steps allowed.
    pub k: usize,
    /// The error that is said to be least.
    pub error: Exact,
    /// For each step, how many rows it and those before it hold, in the order of the axis.
    pub ends: Vec<usize>,
    /// The value of each step.
    pub values: Vec<Exact>,
    /// `k` pairs of input indices. The rows of a pair cannot share a step at a smaller error, and the
    /// second of each is at or before the first of the next, so each pair needs a cut of its own. One
    /// such pair at a single position is proof enough, and error 0 needs none.
    pub certificate: Vec<[usize; 2]>,
    /// For the fewest steps: the error that was asked for, and `k - 1` such pairs that cannot share a
    /// step within it.
    pub cover: Option<(Exact, Vec<[usize; 2]>)>,
}

impl StepClaim {
    /// The claim that these steps stay within `error`, and that no `k` steps do better.
    pub fn new(
        k: usize,
        error: Exact,
        ends: Vec<usize>,
        values: Vec<Exact>,
        certificate: Vec<[usize; 2]>,
    ) -> Self {
        Self {
            k,
            error,
            ends,
            values,
            certificate,
            cover: None,
        }
    }

    /// Adds the claim that `k` steps are the fewest that stay within `limit`.
    #[must_use]
    pub fn covering(self, limit: Exact, certificate: Vec<[usize; 2]>) -> Self {
        Self {
            cover: Some((limit, certificate)),
            ..self
        }
    }
}

pub(crate) fn verify_steps(
    points: Points<'_>,
    axis: Option<Column<'_>>,
    claim: &StepClaim,
) -> Result<(), VerifyError> {
    axis.map_or(Ok(()), |axis| axis.require_axis_for(points.len()))?;
    points.validate()?;
    if claim.error.sign().is_lt() {
        return Err(VerifyError::NegativeRadius);
    }
    let rows = Rows { points, axis };
    rows.check_steps(claim)?;
    let (first, cover) = (&claim.certificate, claim.cover.as_ref());
    check_cuts(
        &claim.error,
        claim.k - 1,
        first,
        cover,
        &|pairs, allowed| rows.check_pairs(pairs, allowed),
    )
}

/// Says which costs a limit allows.
pub(super) type Allowed<'a> = &'a (dyn Fn(Cost) -> bool + Sync);

/// Checks that `pairs` call for more than so many `cuts` below `error`, and those of any `cover` for as many within its
/// limit. `check` is [`Rows::check_pairs`] for all lines.
pub(super) fn check_cuts<P>(
    error: &Exact,
    cuts: usize,
    pairs: &[P],
    cover: Option<&(Exact, Vec<P>)>,
    check: &impl Fn(&[P], Allowed<'_>) -> Result<bool, VerifyError>,
) -> Result<(), VerifyError> {
    let require = |pairs: &[P], needed: usize, allowed: Allowed<'_>| {
        let (is_unfittable, pairs) = (check(pairs, allowed)?, pairs.len());
        (is_unfittable || pairs >= needed)
            .then_some(())
            .ok_or(VerifyError::TooFewPairs { pairs, needed })
    };
    if error.sign().is_gt() {
        let error = Cost::from(error.clone());
        require(pairs, cuts + 1, &|cost| cost < error)?;
    }
    match cover {
        Some((limit, _)) if error > limit => Err(VerifyError::OverLimit),
        Some((limit, pairs)) => {
            let limit = Cost::from(limit.clone());
            require(pairs, cuts, &|cost| cost <= limit)
        }
        None => Ok(()),
    }
}

pub(super) struct Rows<'a> {
    pub(super) points: Points<'a>,
    pub(super) axis: Option<Column<'a>>,
}

impl Rows<'_> {
    fn position(&self, row: usize) -> Number {
        self.axis.map_or((row as u64).into(), |axis| axis.get(row))
    }

    /// Checks that the steps are few enough, divide the rows between positions, and fit them.
    fn check_steps(&self, claim: &StepClaim) -> Result<(), VerifyError> {
        let (len, steps) = (self.points.len(), claim.ends.len());
        if steps > claim.k {
            return Err(VerifyError::TooManySteps { steps, k: claim.k });
        }
        if claim.values.len() != steps || claim.ends.last() != Some(&len) {
            return Err(VerifyError::MisplacedStep {
                step: steps.min(claim.values.len()).saturating_sub(1),
            });
        }
        let mut order = Vec::new();
        if self.axis.is_some_and(|axis| axis.first_descent().is_some()) {
            order = memory::collect(0..len)?;
            order.sort_unstable_by(|&a, &b| {
                self.position(a).order(self.position(b)).then(a.cmp(&b))
            });
        }
        let row = |rank: usize| order.get(rank).copied().unwrap_or(rank);
        let (mut start, error) = (0, Cost::from(claim.error.clone()).estimate());
        for (step, (&end, value)) in claim.ends.iter().zip(&claim.values).enumerate() {
            if end <= start
                || end > len
                || (end < len && self.position(row(end - 1)) == self.position(row(end)))
            {
                return Err(VerifyError::MisplacedStep { step });
            }
            if let Some(index) =
                self.first_misfit((start..end).map(row), value, &claim.error, error)
            {
                return Err(VerifyError::Misfit { index, step });
            }
            start = end;
        }
        Ok(())
    }

    /// The first of `rows` that is further from `value` than `error`, of which `estimate` is one.
    fn first_misfit(
        &self,
        mut rows: impl ExactSizeIterator<Item = usize>,
        value: &Exact,
        error: &Exact,
        estimate: f64,
    ) -> Option<usize> {
        let first = FirstLook::new(estimate, rows.len(), self.points.positions.is_narrow());
        let (rounded, mut second) = (first.round(value), SecondLook::default());
        let mut repeats = Repeats::new(rows.len());
        rows.find(|&row| {
            let point = self.points.cone(row);
            let (x, residue) = point.position.to_parts();
            if first.passes(rounded, (x, residue.into()), point.weight.to_f64())
                || second.passes(point)
                || !repeats.is_new(point)
            {
                return false;
            }
            second.note(point, || Some([value.clone(), error.clone()]));
            !serves(value, point, error)
        })
    }

    /// Checks that each of `pairs` needs a cut of its own, where rows share a step only at a cost that is `allowed`.
    /// Returns whether one shows that no number of steps is enough.
    pub(super) fn check_pairs(
        &self,
        pairs: &[[usize; 2]],
        allowed: Allowed<'_>,
    ) -> Result<bool, VerifyError> {
        let mut previous = None;
        for (entry, &[a, b]) in pairs.iter().enumerate() {
            if a.max(b) >= self.points.len() {
                return Err(VerifyError::ForeignPair { entry });
            }
            let (from, to) = (self.position(a), self.position(b));
            if from > to || previous.is_some_and(|previous| previous > from) {
                return Err(VerifyError::ForeignPair { entry });
            }
            if allowed(self.points.pair_cost([a, b])) {
                return Err(VerifyError::NeedlessCut { entry });
            }
            if from == to {
                return Ok(true);
            }
            previous = Some(to);
        }
        Ok(false)
    }
}
