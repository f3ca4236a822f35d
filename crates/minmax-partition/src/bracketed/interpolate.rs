//! What the bracketed search needs of an oracle beyond comparisons.

use crate::Oracle;
use crate::memo::Memo;

/// An oracle whose costs are numbers, so that a search can try limits between two of them.
///
/// Magnitudes only steer the search. Their rounding does not affect its result.
pub trait Interpolate: Oracle {
    /// Roughly the value of `cost`. The search is quickest where zero means no cost.
    fn magnitude(&self, cost: &Self::Cost) -> f64;

    /// A limit of roughly `magnitude`, which is finite.
    fn limit(&self, magnitude: f64) -> Self::Cost;

    /// A limit about halfway between two costs whose magnitudes are too close to aim between. It may
    /// always return `None`, as the provided method does.
    ///
    /// An override lets the search halve the costs that share a magnitude, and not try each in turn.
    fn between(&self, low: &Self::Cost, high: &Self::Cost) -> Option<Self::Cost> {
        let _ = (low, high);
        None
    }

    /// [`Oracle::advance`] for parts that cost strictly less than `limit`. It may always return
    /// `None`, as the provided method does.
    ///
    /// An override lets the search pass over stretches instead of asking what each part costs.
    fn advance_below(
        &self,
        start: usize,
        stop: usize,
        limit: &Self::Cost,
    ) -> Option<(usize, usize)> {
        let _ = (start, stop, limit);
        None
    }
}

impl<O: Interpolate + ?Sized> Interpolate for Memo<'_, O> {
    fn magnitude(&self, cost: &O::Cost) -> f64 {
        self.oracle().magnitude(cost)
    }

    fn limit(&self, magnitude: f64) -> O::Cost {
        self.oracle().limit(magnitude)
    }

    fn between(&self, low: &O::Cost, high: &O::Cost) -> Option<O::Cost> {
        self.oracle().between(low, high)
    }

    fn advance_below(&self, start: usize, stop: usize, limit: &O::Cost) -> Option<(usize, usize)> {
        self.oracle().advance_below(start, stop, limit)
    }
}
