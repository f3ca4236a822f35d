//! Of the centers, the radius and the outliers, any two give the third.

use std::ops::RangeInclusive;

use geom::Cost;

use super::budget::OutlierBudget;
use super::dual::Dual;
use super::floor::floor;
use super::line::{
    Allotment, LineBuffers, SortedLine, average_count, rows_of, upper_bound, usual_solution,
};
use super::packed_points::PackedPoints;
use super::speedups::sample::Sample;
use crate::answer::{Curve, Solution};
use crate::error::Error;
use crate::machine::memory::OutOfMemory;
use crate::question::Question;
use crate::ranges::Limit;
use crate::search::{Guess, least_limit, magnitude};

/// The likely relative error of a radius that is known to be near, and of one for evenly spread points.
const NEAR: f64 = 0.05;
const EVEN: f64 = 0.25;
/// While packings hold less than one row in so many, some probes are quicker than solving for no outliers. Without
/// that guess, 10 centers and 200 outliers among 10⁶ normal points take up to 1.7 times as long.
const SPARSE: usize = 256;

/// What is known of a radius beforehand.
enum Known {
    Nothing,
    Near(f64),
    /// It is at most this, where no point is spare.
    Tight(Cost),
}

/// All three figures, with their proofs and what each line gets.
pub(crate) struct Optimal {
    pub(crate) k: usize,
    pub(crate) z: u64,
    pub(crate) radius: Cost,
    pub(crate) parts: Vec<Allotment>,
    /// What refutes every smaller radius.
    pub(crate) below_radius: PackedPoints,
    /// For a question with a limit, what refutes one center or one outlier fewer.
    pub(crate) at_limit: Option<PackedPoints>,
}

/// Lines that share their centers and outliers.
pub(crate) struct OutlierSearch<'a> {
    lines: &'a [SortedLine<'a>],
    rows: usize,
    /// The sum of the counts.
    total: u64,
    dual: Dual<'a>,
    /// See [`OutlierBudget::rest`].
    rest: Option<(Vec<usize>, Solution)>,
}

impl<'a> OutlierSearch<'a> {
    pub(crate) fn new(lines: &'a [SortedLine<'a>]) -> Result<Self, Error> {
        let sites = lines.iter().filter_map(|line| line.constraints.sites);
        let len = sites
            .map(|sites| sites.len())
            .fold(rows_of(lines), usize::max);
        if len >= u32::MAX as usize {
            return Err(Error::TooManyPoints { len });
        }
        Ok(Self {
            lines,
            rows: rows_of(lines),
            total: lines.iter().map(|line| line.total).sum(),
            dual: Dual::new(lines),
            rest: None,
        })
    }

    /// Answers a `question` for `z` outliers, with `least` centers or more; `None` if the sites cannot reach its
    /// limit. If it fixes the centers, some radius must do.
    pub(crate) fn answer(
        &mut self,
        question: &Question,
        z: u64,
        least: usize,
    ) -> Result<Option<Optimal>, Error> {
        let (k, z, known, at_limit) = match question {
            Question::Solve(k) => (*k, z, Known::Nothing, None),
            Question::Cover(limit) => match self.fewest_centers(&limit.clone().into(), least, z)? {
                Some((k, fewer)) => (k, z, Known::Near(limit.to_f64()), Some(fewer)),
                None => return Ok(None),
            },
            Question::MaxCover(k, limit) => {
                let (z, fewer, known) = self.fewest_missed(&limit.clone().into(), *k)?;
                (*k, z, known, Some(fewer))
            }
        };
        let (radius, below_radius) = self.least_radius(k, z, known)?;
        let parts = (self.dual).allot(Limit::within(&radius), k, z.min(self.total))?;
        Ok(Some(Optimal {
            k,
            z,
            radius,
            parts,
            below_radius,
            at_limit,
        }))
    }

    /// The least radius of `k` new centers with `z` outliers, and what refutes every smaller one. Some
    /// radius must do.
    fn least_radius(
        &mut self,
        k: usize,
        z: u64,
        known: Known,
    ) -> Result<(Cost, PackedPoints), Error> {
        let (k, z) = (k.min(self.rows), z.min(self.total));
        let mut guess = match known {
            Known::Nothing => self.guess(k, z)?,
            Known::Near(radius) => Some(Guess {
                radius,
                error: NEAR,
            }),
            Known::Tight(_) => None,
        };
        let packed_rows = (z / average_count(self.lines)).saturating_mul(k as u64);
        let (high, spare) = match known {
            Known::Tight(high) => (high, 0),
            _ if guess.is_none() && packed_rows < (self.rows / SPARSE) as u64 => {
                let high = upper_bound(self.lines, 0)?;
                let radius = magnitude(&high) / k.max(1) as f64;
                guess = Some(Guess {
                    radius,
                    error: EVEN,
                });
                (high, z)
            }
            _ => (upper_bound(self.lines, k)?, z),
        };
        let mut budget = OutlierBudget::new(&mut self.dual, k, z);
        let radius = least_limit(&mut budget, high, Some(spare), guess)?;
        let packed = match radius > Cost::ZERO {
            true => budget.refutation()?,
            false => PackedPoints::new(self.lines, 1)?,
        };
        self.rest = budget.rest;
        Ok((radius, packed))
    }

    /// The radius of a sample, if that is worth finding.
    fn guess(&mut self, k: usize, z: u64) -> Result<Option<Guess>, Error> {
        let Some(sample) = Sample::new(self.lines, k, z)? else {
            return Ok(None);
        };
        let lines = LineBuffers::lines(&sample.buffers)?;
        let mut search = OutlierSearch::new(&lines)?;
        let (radius, packed) = search.least_radius(k, z, Known::Nothing)?;
        let multiplier = if packed.len > 0 {
            packed.multiplier
        } else {
            search.dual.expected
        };
        Sample::hand_over(multiplier, &mut self.dual);
        Ok(Some(sample.guess(&radius)))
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
        Curve::trace(ks, existing, &floor, &mut optimum, progress)
    }

    /// The usual solution of `k` centers for the only line without the `omitted`, whose least `radius` is known.
    pub(super) fn rest(
        &mut self,
        omitted: &[usize],
        k: usize,
        radius: &Cost,
    ) -> Result<Solution, Error> {
        match self.rest.take() {
            Some((same, rest)) if same == omitted && rest.k() == k => Ok(rest),
            _ => self.lines[0].without(omitted, &|setup| usual_solution(setup, k, radius)),
        }
    }

    /// The fewest points that `k` centers miss at `limit`, what refutes one fewer, and what that tells of the least
    /// radius for so many.
    fn fewest_missed(
        &mut self,
        limit: &Cost,
        k: usize,
    ) -> Result<(u64, PackedPoints, Known), Error> {
        let (k, dual) = (k.min(self.rows), &mut self.dual);
        if let Some(sample) = Sample::new(self.lines, k, u64::MAX)? {
            let lines = LineBuffers::lines(&sample.buffers)?;
            let mut coarse = Dual::new(&lines);
            coarse.solve(Limit::within(&sample.limit(limit)), k, self.total)?;
            Sample::hand_over(coarse.multiplier(), dual);
        }
        dual.solve(Limit::within(limit), k, self.total)?;
        let missed = dual.lower();
        if missed == 0 {
            // The limit may be far too high.
            return Ok((0, PackedPoints::new(self.lines, 1)?, Known::Nothing));
        }
        let packed = dual.refutation(missed - 1)?;
        dual.expect(dual.multiplier());
        let better = OutlierBudget::new(dual, k, missed).improve(limit)?;
        Ok((
            missed,
            packed,
            Known::Tight(better.unwrap_or_else(|| limit.clone())),
        ))
    }

    /// The fewest new centers from `least` on that reach `limit` with `z` outliers, and what refutes one
    /// fewer; `None` if the sites cannot reach it.
    fn fewest_centers(
        &mut self,
        limit: &Cost,
        least: usize,
        z: u64,
    ) -> Result<Option<(usize, PackedPoints)>, OutOfMemory> {
        let (dual, limit, z) = (&mut self.dual, Limit::within(limit), z.min(self.total));
        let mut k = least;
        loop {
            dual.solve(limit, k, z)?;
            if dual.candidates.unservable_count > z {
                return Ok(None);
            } else if dual.lower() <= z {
                break;
            }
            // Each center more serves at most as many as the multiplier.
            k += (dual.lower() - z).div_ceil(dual.multiplier()) as usize;
            dual.expect(dual.multiplier());
        }
        if k == least {
            return Ok(Some((k, PackedPoints::new(self.lines, 1)?)));
        }
        dual.solve(limit, k - 1, z)?;
        Ok(Some((k, dual.refutation(z)?)))
    }
}
