//! The bracketed search: try limits between one that fails and one that works until they meet.
//!
//! Here are its entry points. [`search`] narrows the bracket, [`secant`] chooses each limit, and
//! [`probe`] tries it.

mod initial_guess;
mod interpolate;
mod probe;
mod search;
mod secant;

use crate::error::check;
use crate::memo::Memo;
use crate::{Error, Oracle, Partition};
use initial_guess::initial_guess;
pub use interpolate::Interpolate;
use search::Search;
use secant::Secant;

/// The best partition into at most `k` parts, by the bracketed search.
///
/// It takes some 10 to 30 greedy passes, and later passes skip what earlier ones settled. It
/// [remembers costs](crate#costly-oracles). It has no bound as good as those of the other searches;
/// see [`Bracket::budget`].
///
/// # Errors
///
/// If there are no items, `k` is zero, or memory runs out.
pub fn bracketed<O: Interpolate + ?Sized>(
    oracle: &O,
    k: usize,
) -> Result<Partition<O::Cost>, Error> {
    check(oracle.items(), k)?;
    let oracle = Memo::new(oracle, k, None);
    let (cost, _) = Bracket::new().search(&oracle, k)?;
    Partition::at_optimum(&oracle, cost)
}

/// The [`bracketed`] search, with what the caller knows in advance, for the optimal cost alone.
#[derive(Clone, Debug)]
pub struct Bracket<C> {
    floor: Option<C>,
    guess: Option<f64>,
    budget: usize,
}

impl<C: Clone + PartialOrd> Default for Bracket<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Clone + PartialOrd> Bracket<C> {
    /// A search that knows nothing and runs to the end.
    pub fn new() -> Self {
        Self {
            floor: None,
            guess: None,
            budget: usize::MAX,
        }
    }

    /// Promises that the optimum is at least `floor`. The oracle is asked about no lower limit.
    #[must_use]
    pub fn at_least(self, floor: C) -> Self {
        Self {
            floor: Some(floor),
            ..self
        }
    }

    /// Starts at about this magnitude. A bad guess only costs time.
    #[must_use]
    pub fn near(self, magnitude: f64) -> Self {
        Self {
            guess: Some(magnitude),
            ..self
        }
    }

    /// Gives up after this many greedy passes. Many distinct costs that share one `f64` magnitude
    /// can take a pass each, unless the oracle has limits [between](Interpolate::between) them.
    #[must_use]
    pub fn budget(self, passes: usize) -> Self {
        Self {
            budget: passes,
            ..self
        }
    }

    /// The least cost of a partition into at most `k` parts, or `None` if the budget ran out.
    ///
    /// # Errors
    ///
    /// If there are no items, `k` is zero, or memory runs out.
    pub fn optimum<O: Interpolate<Cost = C> + ?Sized>(
        self,
        oracle: &O,
        k: usize,
    ) -> Result<Option<C>, Error> {
        check(oracle.items(), k)?;
        let oracle = Memo::new(oracle, k, self.floor.as_ref());
        let (cost, proved) = self.search(&oracle, k)?;
        Ok(proved.then_some(cost))
    }

    /// A limit that works, and whether it is proved to be the least.
    fn search<O: Interpolate<Cost = C> + ?Sized>(
        self,
        oracle: &Memo<'_, O>,
        k: usize,
    ) -> Result<(C, bool), Error> {
        let whole = oracle.whole().clone();
        let floor = self.floor.unwrap_or_else(|| oracle.cost(0..1));
        if k == 1 || floor >= whole {
            return Ok((whole, true));
        }
        let span = (oracle.magnitude(&floor), oracle.magnitude(&whole));
        let secant = match self.guess {
            Some(guess) => Secant::new(k, guess),
            None => initial_guess(oracle, k, &floor, span),
        };
        Search::new(oracle, k, floor, whole, secant).run(self.budget)
    }
}
