//! Of the centers, the radius and the outliers, any two give the third.

use std::ops::RangeInclusive;

use geom::Cost;

use super::aim::{Verdict, least_limit};
use super::floor::floor;
use super::line::{Line, Sorted};
use super::lineup::{Lineup, Part};
use super::picks::Picks;
use super::trial::Trial;
use crate::answer::Curve;
use crate::error::Error;
use crate::machine::memory::OutOfMemory;
use crate::ranges::Limit;
use crate::search::magnitude;

/// A sample has one in this many points. It is worth solving first if it has so many for each center, and
/// so many outliers.
const STRIDE: usize = 32;
const SAMPLED: u64 = 8;
/// The likely relative error of a radius that is known to be near.
const NEAR: f64 = 0.05;
/// A probe is close to the answer if less than one outlier in this many is spare.
const CLOSE: u64 = 256;

/// Lines that share their centers and outliers.
pub(crate) struct Search<'a> {
    lines: &'a [Line<'a>],
    points: usize,
    /// The sum of the counts.
    total: u64,
    /// Its buffers serve one trial after another.
    lineup: Lineup<'a>,
    /// About the best depth in the last trial, and the depth to line up for in the next.
    depth: u64,
    deep: u64,
    /// The depth that the last probe called for, and the points missed by the last that held.
    last_deep: u64,
    last_held: u64,
}

impl<'a> Search<'a> {
    pub(crate) fn new(lines: &'a [Line<'a>]) -> Result<Self, Error> {
        let points: usize = lines.iter().map(Line::len).sum();
        let sites = lines.iter().filter_map(|line| line.constraints.sites);
        let len = sites.map(|sites| sites.len()).fold(points, usize::max);
        if len >= u32::MAX as usize {
            return Err(Error::TooManyPoints { len });
        }
        let total = lines.iter().map(|line| line.total).sum();
        Ok(Self {
            lines,
            points,
            total,
            lineup: Lineup::new(lines),
            depth: total / points as u64,
            deep: total / points as u64 + 1,
            last_deep: 0,
            last_held: u64::MAX,
        })
    }

    /// Expects the best depth of the next trial to be about `depth`.
    fn expect(&mut self, depth: u64) {
        (self.depth, self.deep) = (depth, depth + depth / 8 + 1);
    }

    /// The trial of `k` centers at `limit`, deep enough to tell whether they miss more than `z` points.
    /// If it need not be `whole`, it is `None` where they miss far more.
    fn trial(
        &mut self,
        limit: Limit<'_>,
        k: usize,
        z: u64,
        whole: bool,
    ) -> Result<Option<Trial<'_, 'a>>, OutOfMemory> {
        // At a depth above `z`, more than `k` centers refute the limit. A little more helps the aim.
        let deepest = z.min(self.total) + 1 + if whole { 0 } else { z.min(self.total) / 2 };
        loop {
            let depth = self.deep.min(deepest);
            let most = depth
                .saturating_mul(k as u64)
                .saturating_add(deepest)
                .saturating_mul(2);
            let Some(packing) =
                self.lineup
                    .fill(limit, depth, if whole { u64::MAX } else { most })?
            else {
                return Ok(None);
            };
            let centers = packing.centers.len();
            if centers <= k || depth == deepest || (!whole && packing.excess(k) >= deepest) {
                return Ok(Some(Trial::new(&mut self.lineup, packing, k, self.depth)));
            }
            // The more centers there are too many, the further off the depth is.
            let growth = (centers as f64 / (k + 1) as f64).clamp(1.5, 8.0);
            (self.depth, self.deep) = (depth + depth / 8, ((depth + 1) as f64 * growth) as u64);
        }
    }

    /// A finished trial.
    fn whole_trial(
        &mut self,
        limit: &Cost,
        k: usize,
        z: u64,
    ) -> Result<Trial<'_, 'a>, OutOfMemory> {
        let trial = self.trial(Limit::within(limit), k, z, true)?;
        let mut trial = trial.expect("a whole trial does not give up");
        trial.finish()?;
        Ok(trial)
    }

    /// The least radius of `k` new centers with `z` outliers, and what refutes every smaller one. Some
    /// radius must do.
    pub(crate) fn least_radius(
        &mut self,
        k: usize,
        z: u64,
        known: Known,
    ) -> Result<(Cost, Picks), Error> {
        let (k, z) = (k.min(self.points), z.min(self.total));
        let (high, guess) = match known {
            Known::Tight(high) => ((high, Some(0)), None),
            Known::Near(near) => ((self.enough(k)?, Some(z)), Some((near, NEAR))),
            Known::Nothing => ((self.enough(k)?, Some(z)), self.guess(k, z)?),
        };
        let mut picks = Picks::new(self.lines, 1)?;
        let radius = least_limit(high, guess, &mut |limit| {
            self.probe(limit, k, z, &mut picks)
        })?;
        Ok((radius, picks))
    }

    /// Whether `k` centers miss at most `z` points at `limit`. If not and it is strict, `picks` shows that.
    fn probe(
        &mut self,
        limit: Limit<'_>,
        k: usize,
        z: u64,
        picks: &mut Picks,
    ) -> Result<Verdict, Error> {
        let (points, before, last_held) = (self.points, self.depth, self.last_held);
        let Some(mut trial) = self.trial(limit, k, z, limit.strict)? else {
            return Ok(Verdict::Fails(None));
        };
        // The further from `z`, the less the exact number matters.
        let is_clear = |lower: u64, upper: u64| {
            (upper - lower).saturating_mul(8)
                <= lower.saturating_sub(z + 1).max(z.saturating_sub(upper))
        };
        while !is_clear(trial.lower(), trial.upper()) && trial.step()? {}
        let (lower, upper, exact) = (trial.lower(), trial.upper(), trial.exact_depth());
        let depth = trial.hint.max(before / 2).min(upper);
        let missed = if upper < u64::MAX {
            lower.midpoint(upper)
        } else {
            lower
        };
        let mut reached = None;
        if lower > z && limit.strict {
            *picks = trial.refutation(z)?;
            // The last trial, at the limit itself, will be nearly the same.
            self.expect(picks.depth);
            self.deep = exact.map_or(self.deep, |exact| exact.min(self.deep));
            return Ok(Verdict::Fails(None));
        }
        // A snap reads all points, so cheap probes go on until they have taken as long. It needs the very
        // best centers too, so it waits until those come free, or `z` is near, or the secant gets nowhere.
        let is_due = trial.lineup.work >= points
            && (lower == upper || missed == last_held || missed >= z - z / CLOSE);
        if upper <= z && (limit.strict || is_due) {
            let parts = trial.parts()?;
            reached = Some(self.largest_radius(&parts, Some(magnitude(limit.cost)))?);
            self.lineup.work = 0;
        }
        self.last_held = if upper <= z { missed } else { last_held };
        self.expect(depth);
        // Limits on either side of the answer may differ in their depths, so the last one counts too.
        let deep = exact.map_or(self.deep, |exact| exact.min(self.deep));
        self.deep = deep.max(std::mem::replace(&mut self.last_deep, deep));
        Ok(match missed.checked_sub(z + 1) {
            Some(short) => Verdict::Fails(Some(short + 1)),
            None => Verdict::Holds(z - missed, reached),
        })
    }

    /// The least radius for each of `ks`, for the first of which some radius must do.
    pub(crate) fn curve(
        &mut self,
        ks: RangeInclusive<usize>,
        z: u64,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Curve, Error> {
        let floor = floor(self.lines, z)?;
        let existing = self
            .lines
            .iter()
            .map(|line| line.constraints.existing.len())
            .sum();
        let mut optimum = |k, near: Option<f64>| {
            let known = near.map_or(Known::Nothing, Known::Near);
            Ok(self.least_radius(k, z, known)?.0)
        };
        Curve::trace_over(ks, existing, &floor, &mut optimum, progress)
    }

    /// A radius that is enough for `k` centers if any is.
    fn enough(&self, k: usize) -> Result<Cost, Error> {
        let part = |line: &Line<'_>| Part {
            k: (k / self.lines.len()).max(usize::from(line.constraints.existing.is_empty())),
            omitted: Vec::new(),
        };
        self.largest_radius(&Vec::from_iter(self.lines.iter().map(part)), None)
    }

    fn largest_radius(&self, parts: &[Part], near: Option<f64>) -> Result<Cost, Error> {
        (self.lines.iter().zip(parts)).try_fold(Cost::ZERO, |most, (line, part)| {
            Ok(most.max(line.radius(&part.omitted, part.k, near)?))
        })
    }

    /// The radius of a sample with its likely error, if that is worth finding. It sets the depth too.
    fn guess(&mut self, k: usize, z: u64) -> Result<Option<(f64, f64)>, Error> {
        let sampled = (self.points / STRIDE) as u64;
        if sampled < SAMPLED * (k + self.lines.len()) as u64 || z < SAMPLED * (self.total / sampled)
        {
            return Ok(None);
        }
        let samples = self
            .lines
            .iter()
            .map(|line| line.sample(STRIDE))
            .collect::<Result<Vec<_>, _>>()?;
        let lines = samples
            .iter()
            .map(Sorted::line)
            .collect::<Result<Vec<_>, _>>()?;
        let (radius, picks) = Search::new(&lines)?.least_radius(k, z, Known::Nothing)?;
        self.expect(picks.depth);
        Ok(Some((magnitude(&radius), 1.0 / STRIDE as f64)))
    }

    /// Each line's part of `k` centers that miss the fewest points at `limit`, which are at most `z`.
    pub(crate) fn parts(
        &mut self,
        limit: &Cost,
        k: usize,
        z: u64,
    ) -> Result<Vec<Part>, OutOfMemory> {
        let parts = self.whole_trial(limit, k, z)?.parts();
        // It is the last trial, and the answer needs the room.
        self.lineup = Lineup::new(self.lines);
        parts
    }

    /// The fewest points that `k` centers miss at `limit`, and what refutes one fewer.
    pub(crate) fn fewest_missed(
        &mut self,
        limit: &Cost,
        k: usize,
    ) -> Result<(u64, Picks), OutOfMemory> {
        let trial = self.whole_trial(limit, k.min(self.points), self.total)?;
        let (missed, depth) = (trial.lower(), trial.depth());
        let picks = match missed {
            0 => Picks::new(self.lines, 1)?,
            _ => trial.refutation(missed - 1)?,
        };
        self.expect(depth);
        Ok((missed, picks))
    }

    /// The fewest new centers from `least` on that reach `limit` with `z` outliers, and what refutes one
    /// fewer; `None` if the sites cannot reach it.
    pub(crate) fn fewest_centers(
        &mut self,
        limit: &Cost,
        least: usize,
        z: u64,
    ) -> Result<Option<(usize, Picks)>, OutOfMemory> {
        let mut k = least;
        loop {
            let trial = self.whole_trial(limit, k, z)?;
            let (excess, depth) = (trial.lower().saturating_sub(z), trial.depth());
            if trial.lineup.stranded_count > z {
                return Ok(None);
            } else if excess == 0 {
                break;
            }
            // Each center more serves at most the depth of that packing.
            k += excess.div_ceil(depth) as usize;
            self.expect(depth);
        }
        let picks = match k > least {
            true => self.whole_trial(limit, k - 1, z)?.refutation(z)?,
            false => Picks::new(self.lines, 1)?,
        };
        Ok(Some((k, picks)))
    }
}

/// What is known of a radius beforehand.
pub(crate) enum Known {
    Nothing,
    Near(f64),
    /// It is at most this, where no point is spare.
    Tight(Cost),
}

impl Known {
    /// For `z` outliers that are the fewest at `limit`. If they are none, the limit may be far too high.
    pub(crate) fn at_most(limit: Cost, z: u64) -> Self {
        if z == 0 {
            Self::Nothing
        } else {
            Self::Tight(limit)
        }
    }
}
