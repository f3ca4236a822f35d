//! Which of two points costs more: by floats where they can tell, and otherwise exactly.

use geom::Exact;

use crate::decimal::{ROUNDING, to_f64};
use crate::problem::Problem;

/// A part of a tick, from 0 and below 1.
#[derive(Default)]
pub(crate) struct Fraction {
    pub(crate) exact: Exact,
    rounded: f64,
}

impl Fraction {
    pub(crate) fn new(exact: Exact) -> Self {
        let rounded = exact.to_f64();
        Self { exact, rounded }
    }
}

/// That of the point of this `rank`, which is so many `ticks` and a `fraction` from its center.
#[derive(Clone, Copy)]
pub(crate) struct Cost<'a> {
    pub(crate) rank: usize,
    pub(crate) ticks: i128,
    pub(crate) fraction: &'a Fraction,
}

/// More than a cost can lose by underflow.
const UNDERFLOW: f64 = 1e-250;

impl Cost<'_> {
    /// In ticks.
    pub(crate) fn exact(self, problem: &Problem<'_>) -> Exact {
        (&self.fraction.exact + &self.ticks.into()) * Exact::from(problem.weight_at(self.rank))
    }

    /// Takes the place of the `costliest` so far, if it is greater.
    #[inline(always)]
    pub(crate) fn offer(self, problem: &Problem<'_>, costliest: &mut Option<Self>) {
        match *costliest {
            Some(other) if !self.exceeds(other, problem) => {}
            _ => *costliest = Some(self),
        }
    }

    #[inline(always)]
    fn exceeds(self, other: Self, problem: &Problem<'_>) -> bool {
        if std::ptr::eq(self.fraction, other.fraction)
            && problem.weights.get(self.rank) == problem.weights.get(other.rank)
        {
            return self.ticks > other.ticks;
        }
        let [own, rival] = [self, other]
            .map(|cost| (to_f64(cost.ticks) + cost.fraction.rounded) / problem.inverse(cost.rank));
        if (own - rival).abs() > own * ROUNDING + UNDERFLOW {
            return own > rival;
        }
        self.exact(problem) > other.exact(problem)
    }
}
