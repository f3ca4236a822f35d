//! The search for the least limit at which a budget is enough: of centers or steps that groups share, or of
//! outliers.
//!
//! Probes at plain numbers close in on the answer, but would never land on it. So a limit that holds is
//! *tightened* to the radius that its centers really need. Once the budget fails for everything below such
//! a radius, that is the answer.
//!
//! Invariant: the budget is enough at `high`, and not at `low` or below. [`Secant`] decides only the speed.

use std::ops::Range;

use geom::Cost;

use super::secant::{Secant, between};
use crate::error::Error;
use crate::machine::threads;
use crate::ranges::Limit;

/// After so many probes the search only bisects and tightens in turns, which bounds their number by twice the
/// bits that tell two costs apart. The usual search takes 5 to 15, and one among near ties 15 to 30.
const PATIENCE: usize = 48;

/// Something of which less is needed as the limit grows.
pub(crate) trait Budget {
    /// Whether the budget is enough at `limit`.
    fn probe(&mut self, limit: Limit<'_>) -> Result<Verdict, Error>;

    /// A radius for which the budget is enough, from what the last probe found at `limit`. If that held and
    /// was strict, there must be one below it. Else the budget may find it not worth the time.
    fn tighten(&mut self, limit: Limit<'_>) -> Result<Option<Tightened>, Error>;

    /// A limit to probe next, where it knows a better one than the secant method would find.
    fn suggest(&self) -> Result<Option<Cost>, Error> {
        Ok(None)
    }
}

/// What a probe finds out about a limit.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) holds: bool,
    /// About how much more than the budget is needed, if that is known. It is not positive if the limit holds.
    pub(crate) excess: Option<f64>,
}

impl Verdict {
    /// For a budget of `k`, where the limit has this `need`, or no number will do.
    pub(crate) fn of(need: Option<usize>, k: usize) -> Self {
        // The need falls like a power of the limit, so the secant does better with its logarithm.
        let scale = k as f64 + 1.0;
        let excess = |need: usize| {
            scale
                * ((need as i128 - k as i128) as f64 / scale)
                    .max(f64::EPSILON - 1.0)
                    .ln_1p()
        };
        Self {
            holds: need.is_some_and(|need| need <= k),
            excess: need.map(excess),
        }
    }
}

/// A radius that is enough, and how it was found.
pub(crate) enum Tightened {
    /// It is what the probe's centers need.
    Attained(Cost),
    /// The same, but it took far longer than the probe, so plain probes should come before the next.
    Slowly(Cost),
    /// The centers were shifted to use up the budget, so it is likely the answer. `is_slight` says that the
    /// probe's excess was too small to tell otherwise.
    Shifted { radius: Cost, is_slight: bool },
}

/// Where the answer probably is.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub(crate) radius: f64,
    /// The likely relative error.
    pub(crate) error: f64,
}

/// The least limit at which the `budget` is enough, given one that is `high` enough and leaves so much `spare`.
/// Unless it is 0, the last probe is the one that fails just below it.
pub(crate) fn least_limit(
    budget: &mut dyn Budget,
    mut high: Cost,
    spare: Option<u64>,
    guess: Option<Guess>,
) -> Result<Cost, Error> {
    let mut low = Cost::ZERO;
    if guess.is_some_and(|guess| guess.radius == 0.0) && budget.probe(Limit::within(&low))?.holds {
        return Ok(low);
    }
    let mut secant = Secant::new(&high, spare, guess);
    let (mut strict, mut round) = (false, 0);
    while high > Cost::ZERO {
        let is_inside = |limit: &Cost| round < PATIENCE && low < *limit && *limit < high;
        let suggestion = budget.suggest()?.filter(is_inside);
        let inside = match suggestion.or_else(|| secant.next(&low, &high)) {
            Some(wish) if is_inside(&wish) => Some(wish),
            None if round < PATIENCE => None,
            _ => strict.then(|| between(&low, &high)),
        };
        (strict, round) = (inside.is_none(), round + 1);
        let cost = inside.unwrap_or_else(|| high.clone());
        let limit = Limit {
            cost: &cost,
            strict,
        };
        let verdict = budget.probe(limit)?;
        if strict && !verdict.holds {
            break;
        }
        let tightened = budget.tighten(limit)?;
        let lower = match &tightened {
            Some(Tightened::Attained(radius) | Tightened::Slowly(radius)) => radius,
            Some(Tightened::Shifted { radius, .. }) => radius.min(&high),
            None if verdict.holds => &cost,
            None => &high,
        };
        secant.record(limit, verdict, tightened.as_ref(), [&high, lower]);
        high = lower.clone();
        if !verdict.holds {
            low = cost;
        }
    }
    Ok(high)
}

/// Gives the radius of a line, or `None` if that is within some other. One greedy pass can tell.
type Exceeding<'a> = &'a (dyn Fn(usize, &Cost) -> Result<Option<Cost>, Error> + Sync);

/// The largest radius of some lines, which the threads take in `batches`. Only the few that are `exceeding` the largest
/// so far need a search.
pub(crate) fn largest_radius(
    batches: impl Iterator<Item = Range<usize>>,
    exceeding: Exceeding<'_>,
) -> Result<Cost, Error> {
    let raise = |most: Cost, line| Ok::<_, Error>(exceeding(line, &most)?.unwrap_or(most));
    let radii = threads::map(batches, |mut lines| lines.try_fold(Cost::ZERO, raise));
    (radii.into_iter()).try_fold(Cost::ZERO, |most, radius| Ok(most.max(radius?)))
}
