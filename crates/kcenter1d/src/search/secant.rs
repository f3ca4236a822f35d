//! Which limit the search for a budget tries next. It decides only the speed.
//!
//! The secant method on logarithmic scales says where the excess over the budget changes sign. Where that is
//! close to an upper end that has been tightened, the next probe is just below that end, to prove it.
//!
//! Where costs nearly tie, as relative errors do, the excess makes its whole change within a few roundings below
//! the upper end. So all distances are measured between exact limits, and there the steps halve the orders of
//! magnitude of the distance from that end.

use geom::{Cost, Exact};

use super::budget::{Guess, Tightened, Verdict};
use super::oracle::{halfway, magnitude};
use crate::input::midpoint;
use crate::ranges::Limit;

/// The first step without a guess, and how many times longer each may be than the one before. A third of either, or
/// three times it, takes up to 1.2 to 1.4 times as long.
const FIRST_STRIDE: f64 = 0.125;
const GROWTH: f64 = 4.0;
/// After so many probes in a row that have not halved the excess, it bisects. With 1 it takes up to 1.4 times as long.
const STALLS: usize = 2;
/// After so many of those that fail, it looks just below an upper end that was tightened. For any other it waits for
/// more. With 2 there too, it takes up to 1.4 times as long.
const FAILURES: usize = 2;
const FIRST_FAILURES: usize = 6;
/// After so many probes that hold just below the upper end, another kind of step gets a turn.
const DESCENTS: usize = 3;
/// Costs that differ by a smaller share nearly tie. It is 500 roundings, so floats can still measure a
/// larger one to two digits.
pub(crate) const NEAR_TIE: f64 = 1e-13;

/// A limit and the excess there.
#[derive(Clone)]
struct Reading {
    limit: Cost,
    excess: f64,
}

/// What the probes so far suggest. Distances are logarithms of ratios.
pub(super) struct Secant {
    guess: Option<Cost>,
    /// The reading whose excess is nearest to zero, and a recent other.
    best: Option<Reading>,
    other: Option<Reading>,
    /// Whether to step down from the upper end, and not up from the lower.
    is_above: bool,
    stride: f64,
    /// How far the upper end was tightened, if it was, and whether nothing is spare there.
    leap: Option<f64>,
    is_tight: bool,
    /// How far the upper end has come among near ties, while it is there.
    tied: Option<f64>,
    /// The counts for [`STALLS`], [`FAILURES`] and [`DESCENTS`].
    stalls: usize,
    failures: usize,
    descents: usize,
}

impl Secant {
    pub(super) fn new(high: &Cost, spare: Option<u64>, guess: Option<Guess>) -> Self {
        let guess = guess.filter(|guess| guess.radius > 0.0);
        Self {
            guess: guess.map(|guess| Cost::new(guess.radius.min(f64::MAX))),
            best: None,
            other: spare.map(|spare| Reading {
                limit: high.clone(),
                excess: -(spare as f64),
            }),
            is_above: true,
            stride: guess.map_or(FIRST_STRIDE, |guess| guess.error / GROWTH),
            leap: Some(0.0),
            is_tight: spare == Some(0),
            tied: None,
            stalls: 0,
            failures: 0,
            descents: 0,
        }
    }

    /// Takes in a probe at `limit`, which has moved the upper end from `old` to `high`.
    pub(super) fn record(
        &mut self,
        limit: Limit<'_>,
        verdict: Verdict,
        tightened: Option<&Tightened>,
        [old, high]: [&Cost; 2],
    ) {
        if verdict.holds {
            let step = log_ratio(old, high);
            let is_tied = step < NEAR_TIE && (limit.strict || self.tied.is_some());
            self.tied = is_tied.then(|| self.tied.unwrap_or(0.0) + step);
        }
        if let Some(&Tightened::Shifted { is_slight, .. }) = tightened {
            // Trust it, unless the secant expects it to have come less than half the way.
            let has_slope = self.best.is_some() && !is_slight;
            self.read(limit.cost, verdict, false);
            let is_short = |root: f64| -2.0 * root > (log_ratio(limit.cost, high) - root).abs();
            self.is_tight = !(has_slope && self.root(high).is_some_and(is_short));
            self.leap = self.is_tight.then_some(0.0);
        } else if verdict.holds {
            let is_attained = matches!(tightened, Some(Tightened::Attained(_)));
            self.leap = is_attained.then(|| log_ratio(limit.cost, high));
            self.read(high, verdict, limit.strict);
        } else {
            self.read(limit.cost, verdict, false);
        }
    }

    fn read(&mut self, limit: &Cost, Verdict { holds, excess }: Verdict, is_descent: bool) {
        let size = excess.map_or(f64::INFINITY, f64::abs);
        let least = (self.best.as_ref()).map_or(f64::INFINITY, |best| best.excess.abs());
        let mut reading = excess.map(|excess| Reading {
            limit: limit.clone(),
            excess,
        });
        if size <= least {
            std::mem::swap(&mut self.best, &mut reading);
            self.is_above = holds;
        }
        self.other = reading.or(self.other.take());
        let halves = 2.0 * size <= least && excess.is_some();
        self.stalls = if halves { 0 } else { self.stalls + 1 };
        self.failures = if holds || halves {
            0
        } else {
            self.failures + 1
        };
        self.descents = if is_descent || self.tied.is_some() {
            self.descents + 1
        } else {
            0
        };
        self.is_tight = if holds { size == 0.0 } else { self.is_tight };
    }

    /// Where the line through the two readings has no excess, from `high`.
    fn root(&self, high: &Cost) -> Option<f64> {
        let (a, b) = (self.best.as_ref()?, self.other.as_ref()?);
        let step = log_ratio(&b.limit, &a.limit) * a.excess / (a.excess - b.excess);
        (self.stalls < STALLS).then(|| log_ratio(&a.limit, high) + step)
    }

    /// The limit to try, which should be between `low` and `high`, or `None` for just below `high`.
    pub(super) fn next(&mut self, low: &Cost, high: &Cost) -> Option<Cost> {
        if let Some(guess) = self.guess.take() {
            return Some(guess);
        }
        let width = log_ratio(high, low);
        let root = self.root(high).filter(|&root| -width < root && root < 0.0);
        let from = if self.is_above { 0.0 } else { -width };
        let step = root.map_or(width / 2.0, |root| (root - from).abs());
        let leap = self.leap.filter(|_| self.is_above).unwrap_or(0.0);
        let stride = step.min(GROWTH * self.stride.max(leap));
        let mut distance = if self.is_above {
            stride
        } else {
            width - stride
        };
        if let Some(tied) = self.tied {
            distance = distance.min((tied * width.min(1.0)).sqrt());
        }
        let is_near = self.leap.is_some_and(|leap| distance <= 2.0 * leap);
        let is_tight = self.is_tight && self.leap.is_some();
        let has_leapt = self.leap.is_some_and(|leap| leap > 0.0);
        let is_stuck = self.failures >= if has_leapt { FAILURES } else { FIRST_FAILURES };
        let descends = match self.tied {
            Some(_) => is_near || (is_tight && self.descents < DESCENTS),
            None => (is_near || is_tight || is_stuck) && self.descents < DESCENTS,
        };
        if descends {
            return None;
        }
        self.stride = stride;
        Some(match self.is_above || self.tied.is_some() {
            true => scaled(high, -distance),
            false => scaled(low, stride),
        })
    }
}

/// `ln(a / b)`, to a few digits however close the two are.
fn log_ratio(a: &Cost, b: &Cost) -> f64 {
    let [x, y] = [a, b].map(|cost| magnitude(cost).min(f64::MAX));
    let rough = if (x / y).is_normal() {
        (x / y).ln()
    } else {
        x.ln() - y.ln()
    };
    if rough.abs() > NEAR_TIE {
        return rough;
    } else if a == b {
        return 0.0;
    }
    let [a, b] = [a, b].map(|cost| cost.exact().unwrap_or_default());
    (&a - &b)
        .checked_div(&b)
        .map_or(rough, |share| share.to_f64())
}

/// About `cost · exp(distance)`, as one float or, if that is too coarse, as the sum of two.
fn scaled(cost: &Cost, distance: f64) -> Cost {
    let finely = || {
        let (first, second) = cost.exact()?.to_f64_pair();
        let sum = &Exact::new(first)? + &Exact::new(second + first * distance)?;
        Some(sum.into())
    };
    let roughly = || Cost::new((magnitude(cost).min(f64::MAX) * distance.exp()).min(f64::MAX));
    (distance.abs() < NEAR_TIE)
        .then(finely)
        .flatten()
        .unwrap_or_else(roughly)
}

/// A limit halfway between two others: by the floats' bits while they can tell, and then exactly.
pub(super) fn between(low: &Cost, high: &Cost) -> Cost {
    let [a, b] = [low, high].map(|cost| magnitude(cost).min(f64::MAX).to_bits());
    let middle = Cost::new(f64::from_bits(a.midpoint(b)));
    if *low < middle && middle < *high {
        return middle;
    }
    halfway(low, high).unwrap_or_else(|| {
        let [a, b] = [low, high].map(|cost| cost.exact().unwrap_or_default());
        midpoint(&a, &b).into()
    })
}
