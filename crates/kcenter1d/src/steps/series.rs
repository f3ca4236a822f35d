//! The questions about a series, and the way to their answers.

use geom::{Cost, Exact, Scalar};
use minmax_partition::{Bracket, Oracle};

use super::axis::Axis;
use super::fit::StepFit;
use super::oracle::StepOracle;

use crate::answer::Curve;
use crate::error::Error;
use crate::input::Column;
use crate::instance::Instance;
use crate::machine::memory::OutOfMemory;
use crate::proof::{StepClaim, VerifyError, verify_steps};
use crate::question::Question;
use crate::ranges::Limit;
use crate::search::{Optimum, paper_optimum};
use crate::solver::{Copies, Order, set_up};

/// Weighted values in their given order or along an axis, ready to be fitted by steps. It comes
/// from [`Problem::series`](crate::Problem::series), whose positions are its values.
///
/// ```
/// let series = kcenter1d::Problem::new(&[1, 7, 2, 5]).series().along(&[30, 10, 30, 20]);
/// let fit = series.steps(2)?;
/// assert_eq!((fit.error(), fit.labels()), (1.0, vec![1, 0, 1, 0]));
/// series.verify(&series.claim(&fit)?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Each question fails as [`solve`](crate::solve) does, for an axis that is not finite or not as long
/// as the values, and if the problem has sites, existing centers or outliers.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Series<'a> {
    pub(crate) instance: Instance<'a>,
    pub(crate) axis: Option<Column<'a>>,
}

impl<'a> Series<'a> {
    pub(crate) fn new(instance: Instance<'a>, axis: Option<Column<'a>>) -> Self {
        Self { instance, axis }
    }

    /// Gives each row a position, in any order. Rows at one position share a step.
    pub fn along<A: Scalar>(self, axis: &'a [A]) -> Self {
        Self::new(self.instance, Some(Column::of(axis)))
    }

    /// At most `k` steps with the least largest weighted error.
    ///
    /// # Errors
    ///
    /// If the [series](Self) is invalid, or `k` is zero.
    pub fn steps(&self, k: usize) -> Result<StepFit, Error> {
        self.fit(&Question::Solve(k))
    }

    /// The fewest steps that stay within `max_error`, fitted for the least error that so many can.
    ///
    /// # Errors
    ///
    /// If the [series](Self) is invalid, `max_error` is negative, NaN or infinite, or the rows at one
    /// position alone exceed it.
    pub fn steps_within(&self, max_error: f64) -> Result<StepFit, Error> {
        self.fit(&Question::cover(max_error)?)
    }

    /// [`steps_within`](Self::steps_within) for an error that is no `f64`.
    ///
    /// # Errors
    ///
    /// As for [`steps_within`](Self::steps_within).
    pub fn steps_within_exact(&self, max_error: &Exact) -> Result<StepFit, Error> {
        self.fit(&Question::Cover(max_error.clone()))
    }

    /// The least error for each `k` from 1 to `max_k`, as the curve's radius.
    ///
    /// # Errors
    ///
    /// If the [series](Self) is invalid, or `max_k` is zero.
    pub fn curve(&self, max_k: usize) -> Result<Curve, Error> {
        self.curve_with(max_k, &mut |_| ())
    }

    /// [`curve`](Self::curve) that reports as [`Problem::curve_with`](crate::Problem::curve_with) does.
    ///
    /// # Errors
    ///
    /// As for [`curve`](Self::curve).
    pub fn curve_with(
        &self,
        max_k: usize,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Curve, Error> {
        (max_k > 0).then_some(()).ok_or(Error::ZeroK)?;
        self.ask(&mut |_, (_, floor), optimum| {
            Curve::trace(
                1..=max_k,
                0,
                floor,
                &mut |k, near| optimum(k, near),
                progress,
            )
        })
    }

    /// A `fit` of this series as plain exact numbers, with the proof that it is optimal. That takes
    /// one more pass, so a fit does not carry it.
    ///
    /// # Errors
    ///
    /// If the [series](Self) is invalid.
    pub fn claim(&self, fit: &StepFit) -> Result<StepClaim, Error> {
        self.ask(&mut |oracle, _, _| Ok(fit.claim(oracle)?))
    }

    /// Checks, in exact arithmetic and with none of the solver's searches, that the steps of `claim`
    /// stay within its error, and that its certificates prove it optimal.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify(&self, claim: &StepClaim) -> Result<(), VerifyError> {
        verify_steps(self.instance.plain_points("a step fit")?, self.axis, claim)
    }

    pub(crate) fn fit(&self, question: &Question) -> Result<StepFit, Error> {
        question.validate(self.instance.constraints.existing.len())?;
        self.ask(&mut |oracle, (worst, floor), optimum| {
            let limit = question.limit().map(|limit| Cost::from(limit.clone()));
            let cut = (limit.as_ref()).and_then(|limit| oracle.advance(0, oracle.items(), limit));
            let k = match (question, cut, oracle.axis) {
                (Question::Solve(k), ..) => *k,
                (_, None, Some(axis)) => {
                    return Err(Error::Unfittable {
                        index: axis.row(*worst),
                        position: axis.position(*worst),
                        needs: floor.to_f64().into(),
                    });
                }
                _ => cut.map_or(1, |(_, steps)| steps),
            };
            let is_floor = limit.as_ref() == Some(floor);
            let error = if is_floor {
                floor.clone()
            } else {
                optimum(k, None)?
            };
            StepFit::new(oracle, question, k, error)
        })
    }

    /// The fewest steps that keep to `limit`; `None` if the rows at one position do not.
    pub(crate) fn need(&self, limit: Limit<'_>) -> Result<Option<usize>, Error> {
        self.ask(&mut |oracle, _, _| Ok(oracle.count(0, oracle.items(), limit).map(|cut| cut.1)))
    }

    /// The least error of `k` steps.
    pub(crate) fn optimum(&self, k: usize) -> Result<Cost, Error> {
        self.ask(&mut |_, _, optimum| optimum(k, None))
    }

    /// The pairs of rows that force the first `count` cuts at `limit`, or one pair that no cut can part.
    pub(crate) fn conflicts(
        &self,
        limit: Limit<'_>,
        count: usize,
    ) -> Result<Vec<[usize; 2]>, Error> {
        self.ask(&mut |oracle, _, _| Ok(oracle.conflicts(limit, count)?))
    }

    /// Lays the rows along the axis, and answers `question`.
    fn ask<A>(&self, question: StepJob<'_, A>) -> Result<A, Error> {
        let rows = self.instance.plain_points("a step fit")?.len();
        let tuning = &self.instance.tuning;
        let axis = (self.axis.map(|axis| Axis::new(axis, rows, tuning))).transpose()?;
        let (axis, mut copies) = (axis.as_ref(), Copies::default());
        let order = Order::Given(axis.and_then(|axis| axis.order.as_deref()));
        let mut setup = set_up(&self.instance, order, &mut copies)?;
        setup.tree.add_chord_bound()?;
        let oracle = || StepOracle {
            tree: &setup.tree,
            ranges: setup.ranges(),
            axis,
        };
        let floor = oracle().floor();
        question(&oracle(), &floor, &|k, near| {
            let bracket = || {
                Bracket::new()
                    .at_least(floor.1.clone())
                    .budget(tuning.probes)
            };
            let bracket = || near.into_iter().fold(bracket(), Bracket::near);
            setup.search(
                &|| bracket().optimum(&oracle(), k).map_err(|_| OutOfMemory),
                &|settings| paper_optimum(&oracle(), k, settings),
            )
        })
    }
}

/// Works something out from an oracle, its floor and a search.
type StepJob<'q, A> =
    &'q mut dyn FnMut(&StepOracle<'_>, &(usize, Cost), Optimum<'_>) -> Result<A, Error>;
