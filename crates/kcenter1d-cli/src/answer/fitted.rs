//! The answer of `steps`.

use anyhow::Result;
use kcenter1d::{Algorithm, Exact, Number, StepClaim, StepFit};
use kcenter1d_table::Column;
use kcenter1d_table::scale::nearest_given;

use super::Goal;
use crate::data::{Counted, Data};

pub(crate) struct Fitted<'a> {
    pub(crate) data: Data<'a>,
    pub(crate) goal: Goal<'a>,
    /// In ticks.
    pub(crate) fit: StepFit,
    /// In units.
    pub(crate) error: Exact,
    pub(crate) steps: Vec<Step>,
}

pub(crate) struct Step {
    /// The indices of its first and last value, in the order of the axis.
    pub(crate) ends: [usize; 2],
    pub(crate) count: usize,
    /// In units.
    pub(crate) value: Exact,
    /// The value in ticks, rounded.
    pub(crate) near: Number,
}

impl Counted for StepFit {
    fn count(&self) -> usize {
        self.steps().len()
    }

    fn reached(&self) -> Exact {
        self.exact_error()
    }
}

impl<'a> Fitted<'a> {
    pub(crate) fn find(mut data: Data<'a>, goal: Goal<'a>, algorithm: Algorithm) -> Result<Self> {
        let fit = match goal {
            Goal::Count(k) => (data.with_series(algorithm, &mut |series| series.steps(k)))
                .map_err(|error| data.explain(error))?,
            Goal::Within(limit) => data.within(limit, &|data, limit| {
                data.with_series(algorithm, &mut |series| series.steps_within_exact(limit))
            })?,
        };
        let ends = ends(&fit, data.axis());
        let step = |(index, step): (usize, kcenter1d::Step)| {
            let ticks = fit.exact_value(index);
            Step {
                ends: ends[index],
                count: step.range.len(),
                near: nearest_given(&ticks, step.value),
                value: data.scale().to_units(ticks),
            }
        };
        Ok(Self {
            error: data.cost_scale().to_units(fit.exact_error()),
            steps: fit.steps().enumerate().map(step).collect(),
            data,
            goal,
            fit,
        })
    }

    /// The fit with its proof, in ticks.
    pub(crate) fn claim(&self) -> Result<StepClaim> {
        let claim = self
            .data
            .with_series(Algorithm::Auto, &mut |series| series.claim(&self.fit));
        claim.map_err(|error| self.data.explain(error))
    }

    /// The rows of a step's first and last value.
    pub(crate) fn rows(&self, step: &Step) -> [u64; 2] {
        step.ends.map(|index| self.data.table.places.get(index).row)
    }
}

/// The indices of the first and the last value of each step. Those at one position keep their order.
fn ends(fit: &StepFit, axis: Option<&Column>) -> Vec<[usize; 2]> {
    let Some(axis) = axis else {
        return fit
            .steps()
            .map(|step| [step.range.start, step.range.end - 1])
            .collect();
    };
    let mut ends = vec![None; fit.steps().len()];
    for (index, step) in fit.labels().into_iter().enumerate() {
        let [first, last] = ends[step].get_or_insert([index; 2]);
        if axis.get(index) < axis.get(*first) {
            *first = index;
        }
        if axis.get(index) >= axis.get(*last) {
            *last = index;
        }
    }
    ends.into_iter().flatten().collect()
}
