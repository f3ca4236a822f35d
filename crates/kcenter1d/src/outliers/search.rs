//! Of the centers, the radius and the outliers, any two give the third.

use std::ops::RangeInclusive;

use geom::{Cone, Cost};

use super::aim::{Verdict, least_limit};
use super::line::{Line, Sorted};
use super::lineup::{Lineup, Part, Picks};
use super::trial::Trial;
use crate::answer::Curve;
use crate::error::Error;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::Limit;
use crate::search::magnitude;

/// The depth and the points of a certificate.
pub(crate) type Refutation = (u64, Picks);

/// A sample has one in this many points. It is worth solving first if it has so many for each center, and
/// so many outliers.
const STRIDE: usize = 32;
const SAMPLED: u64 = 8;

/// Lines that share their centers and outliers.
pub(crate) struct Search<'a> {
    lines: &'a [Line<'a>],
    points: usize,
    /// The sum of the counts.
    total: u64,
    /// About the best depth in the last trial.
    depth: u64,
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
            depth: total / points as u64,
        })
    }

    /// The trial of `k` centers at `limit`, deep enough to tell whether they miss more than `z` points.
    /// If it need not be `whole`, it is `None` where they miss far more.
    fn trial(
        &mut self,
        limit: Limit<'_>,
        k: usize,
        z: u64,
        whole: bool,
    ) -> Result<Option<Trial<'a>>, OutOfMemory> {
        // At a depth above `z`, more than `k` centers refute the limit. A little more helps the aim.
        let deepest = z.min(self.total) + 1 + if whole { 0 } else { z.min(self.total) / 2 };
        let mut lineup = Lineup::new(self.lines);
        loop {
            let depth = (self.depth + self.depth / 4 + 1).min(deepest);
            let most = depth
                .saturating_mul(k as u64)
                .saturating_add(deepest)
                .saturating_mul(2);
            let Some(packing) = lineup.fill(limit, depth, if whole { u64::MAX } else { most })?
            else {
                return Ok(None);
            };
            if packing.centers.len() <= k
                || depth == deepest
                || (!whole && packing.excess(k) >= deepest)
            {
                return Ok(Some(Trial::new(lineup, packing, k, self.depth)));
            }
            self.depth = depth.saturating_mul(2).min(deepest);
        }
    }

    /// A finished trial.
    fn whole_trial(&mut self, limit: &Cost, k: usize, z: u64) -> Result<Trial<'a>, OutOfMemory> {
        let trial = self.trial(Limit::within(limit), k, z, true)?;
        let mut trial = trial.expect("a whole trial does not give up");
        trial.finish()?;
        Ok(trial)
    }

    /// The least radius of `k` new centers with `z` outliers, and what refutes every smaller one. Some
    /// radius must do. It may be `known` to be at most, or just to be near, some value.
    pub(crate) fn least_radius(
        &mut self,
        k: usize,
        z: u64,
        known: Known,
    ) -> Result<(Cost, Refutation), Error> {
        let (k, z) = (k.min(self.points), z.min(self.total));
        let (high, guess) = match known {
            Known::Tight(high) => ((high, Some(0)), None),
            Known::Near(near) => ((self.enough(k)?, Some(z)), Some((near, 0.05))),
            Known::Nothing => ((self.enough(k)?, Some(z)), self.guess(k, z)?),
        };
        let (mut refutation, mut work) = ((1, Vec::new()), 0);
        let radius = least_limit(high, guess, &mut |limit| {
            let Some(mut trial) = self.trial(limit, k, z, limit.strict)? else {
                return Ok(Verdict::Fails(None));
            };
            // The further from `z`, the less the exact number matters.
            let is_clear = |[lower, upper]: [u64; 2]| {
                (upper - lower).saturating_mul(8)
                    <= lower.saturating_sub(z + 1).max(z.saturating_sub(upper))
            };
            while !is_clear([trial.lower(), trial.upper()]) && trial.step()? {}
            let (lower, upper) = (trial.lower(), trial.upper());
            self.depth = trial.hint.min(upper);
            work += trial.lineup.work;
            if lower > z {
                if limit.strict {
                    refutation = trial.refutation(z)?;
                }
                return Ok(Verdict::Fails(
                    (upper < u64::MAX).then(|| lower.midpoint(upper) - z),
                ));
            }
            // A snap reads all points, so cheap probes go on until they have taken as long.
            let snaps = limit.strict || (lower == upper && work >= self.points);
            let reached = snaps.then(|| {
                work = 0;
                self.largest_radius(&trial.parts()?, Some(magnitude(limit.cost)))
            });
            Ok(Verdict::Holds(
                z - lower.midpoint(upper),
                reached.transpose()?,
            ))
        })?;
        Ok((radius, refutation))
    }

    /// The least radius for each of `ks`, for the first of which some radius must do.
    pub(crate) fn curve(
        &mut self,
        ks: RangeInclusive<usize>,
        z: u64,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Curve, Error> {
        let floor = self.floor(z)?.map_or(Cost::ZERO, |floor| floor.0);
        let existing = self
            .lines
            .iter()
            .map(|line| line.constraints.existing.len())
            .sum();
        let mut optimum = |k, near: Option<f64>| {
            Ok(self
                .least_radius(k, z, near.map_or(Known::Nothing, Known::Near))?
                .0)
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
        let (radius, (depth, _)) = Search::new(&lines)?.least_radius(k, z, Known::Nothing)?;
        self.depth = depth;
        Ok(Some((magnitude(&radius), 1.0 / STRIDE as f64)))
    }

    /// Each line's part of `k` centers that miss the fewest points at `limit`, which are at most `z`.
    pub(crate) fn parts(
        &mut self,
        limit: &Cost,
        k: usize,
        z: u64,
    ) -> Result<Vec<Part>, OutOfMemory> {
        self.whole_trial(limit, k, z)?.parts()
    }

    /// The fewest points that `k` centers miss at `limit`, and what refutes one fewer.
    pub(crate) fn fewest_missed(
        &mut self,
        limit: &Cost,
        k: usize,
    ) -> Result<(u64, Refutation), OutOfMemory> {
        let trial = self.whole_trial(limit, k.min(self.points), self.total)?;
        self.depth = trial.depth();
        match trial.lower() {
            0 => Ok((0, (1, Vec::new()))),
            missed => Ok((missed, trial.refutation(missed - 1)?)),
        }
    }

    /// The fewest new centers from `least` on that reach `limit` with `z` outliers, and what refutes one fewer;
    /// `None` if the sites cannot reach it.
    pub(crate) fn fewest_centers(
        &mut self,
        limit: &Cost,
        least: usize,
        z: u64,
    ) -> Result<Option<(usize, Refutation)>, OutOfMemory> {
        let mut k = least;
        loop {
            let trial = self.whole_trial(limit, k, z)?;
            if trial.lineup.stranded_count > z {
                return Ok(None);
            }
            // Each center more serves at most the depth of that packing.
            match trial.lower().saturating_sub(z) {
                0 if k == least => return Ok(Some((k, (1, Vec::new())))),
                0 => break,
                excess => k += excess.div_ceil(trial.depth()) as usize,
            }
            self.depth = trial.depth();
        }
        Ok(Some((k, self.whole_trial(limit, k - 1, z)?.refutation(z)?)))
    }

    /// The point that the sites serve worst, after the `z` that may be left out: its cost, line and itself.
    pub(crate) fn floor(&self, mut z: u64) -> Result<Option<(Cost, usize, Cone)>, OutOfMemory> {
        let exact = |&(_, line, point): &(f64, u32, u32)| {
            let line = &self.lines[line as usize];
            line.constraints.site_cost(line.cone(point as usize))
        };
        let limited = (0..)
            .zip(self.lines)
            .filter(|(_, line)| line.constraints.worst.is_some());
        let points = limited.flat_map(|(number, line)| {
            (0..line.len() as u32).map(move |point| (0.0, number, point))
        });
        let mut costs =
            memory::gather(points.map(|entry| (exact(&entry).to_f64(), entry.1, entry.2)))?;
        let count = |&(_, line, point): &(f64, u32, u32)| {
            self.lines[line as usize].counts.get(point as usize)
        };
        // Rounding is monotone, so only costs that round alike need to be worked out again.
        let worse = |a: &(f64, u32, u32), b: &(f64, u32, u32)| {
            (b.0.total_cmp(&a.0).then_with(|| exact(b).cmp(&exact(a))))
                .then((a.1, a.2).cmp(&(b.1, b.2)))
        };
        let mut rest = &mut costs[..];
        while !rest.is_empty() {
            let (before, middle, after) = rest.select_nth_unstable_by(rest.len() / 2, worse);
            let passed: u64 = before.iter().map(count).sum();
            if z < passed {
                rest = before;
            } else if z < passed + count(middle) {
                let line = middle.1 as usize;
                return Ok(Some((
                    exact(middle),
                    line,
                    self.lines[line].cone(middle.2 as usize),
                )));
            } else {
                (z, rest) = (z - passed - count(middle), after);
            }
        }
        Ok(None)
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
