//! What a question asks for, and how many points it may leave out.

use kcenter1d::{Error, Problem, Scalar, Weight};
use pyo3::prelude::*;

use crate::exact::Limit;

#[derive(FromPyObject)]
pub(crate) enum Goal {
    Count(usize),
    Within(Limit),
    /// The most that so many centers serve within the limit.
    Most(usize, Limit),
}

#[derive(FromPyObject)]
pub(crate) enum StepGoal {
    Count(usize),
    Within(Limit),
}

#[derive(Clone, Copy, FromPyObject)]
pub(crate) enum Outliers {
    Count(u64),
    /// The numerator and the denominator of a share, which is at most 1.
    Share(u64, u64),
}

impl Outliers {
    /// How many points of `problem` that is, rounded down.
    pub(crate) fn among<P: Scalar, W: Weight>(
        self,
        problem: &Problem<'_, P, W>,
    ) -> Result<u64, Error> {
        Ok(match self {
            Self::Count(count) => count,
            Self::Share(part, whole) => {
                (u128::from(problem.total_count()?) * u128::from(part) / u128::from(whole)) as u64
            }
        })
    }

    pub(crate) fn allow<'a, P: Scalar, W: Weight>(
        self,
        problem: Problem<'a, P, W>,
    ) -> Result<Problem<'a, P, W>, Error> {
        Ok(problem.max_unserved(self.among(&problem)?))
    }
}
