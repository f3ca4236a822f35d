//! The input: positions and weights, side by side.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use geom::{Cone, Cost, Number, Scalar};

use super::column::{BATCH, Buffer, Column};
use super::repeats::scramble;
use crate::error::{Error, Input};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;

/// Borrowed points. The columns are equally long.
#[derive(Clone, Copy)]
pub(crate) struct Points<'a> {
    pub(crate) positions: Column<'a>,
    pub(crate) weights: Column<'a>,
}

impl<'a> Points<'a> {
    /// Checks the lengths. The numbers are left to [`validate`](Self::validate), or to a pass that
    /// reads them anyway.
    pub(crate) fn new(positions: Column<'a>, weights: Column<'a>) -> Result<Self, Error> {
        if positions.len() != weights.len() {
            Err(Error::LengthMismatch {
                positions: positions.len(),
                weights: weights.len(),
            })
        } else if positions.is_empty() {
            Err(Error::NoPoints)
        } else {
            Ok(Self { positions, weights })
        }
    }

    pub(crate) fn unweighted(positions: Column<'a>) -> Self {
        Self {
            positions,
            weights: Column::ones(positions.len()),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline(always)]
    pub(crate) fn position(&self, index: usize) -> Number {
        self.positions.get(index)
    }

    /// The weight of a point, rounded to nearest.
    #[inline(always)]
    pub(crate) fn weight(&self, index: usize) -> f64 {
        self.weights.get(index).to_f64()
    }

    #[inline(always)]
    pub(crate) fn cone(&self, index: usize) -> Cone {
        Cone {
            position: self.position(index),
            weight: self.weights.get(index),
        }
    }

    pub(crate) fn cones(self) -> impl ExactSizeIterator<Item = Cone> {
        (0..self.len()).map(move |index| self.cone(index))
    }

    #[inline(always)]
    pub(crate) fn has_weight(&self, index: usize) -> bool {
        self.weight(index) > 0.0
    }

    /// The least and the greatest of their positions, which must be valid.
    pub(crate) fn ends(&self) -> [Number; 2] {
        let extremes = self.positions.extremes(0..self.len());
        extremes.map(|index| self.position(index))
    }

    /// Whether the types have only values that are an `f64`.
    pub(crate) fn is_narrow(&self) -> bool {
        self.positions.is_narrow() && self.weights.is_narrow()
    }

    /// The radius from which two points can share a center.
    #[inline]
    pub(crate) fn pair_cost(&self, [a, b]: [usize; 2]) -> Cost {
        Cost::between(self.cone(a), self.cone(b))
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        Self {
            positions: self.positions.slice(range.clone()),
            weights: self.weights.slice(range),
        }
    }

    /// The points at `indices`.
    pub(crate) fn gather(&self, indices: &[usize]) -> Result<OwnedPoints, OutOfMemory> {
        Ok(OwnedPoints {
            positions: self.positions.gather(indices)?,
            weights: self.weights.gather(indices)?,
        })
    }

    /// About `count` of the points, from all over the input.
    pub(crate) fn sample(&self, count: usize) -> Result<OwnedPoints, OutOfMemory> {
        let stride = (self.len() / count).max(1);
        // The jitter keeps the sample out of step with data that has a period.
        let jitter = |rank: usize| (scramble(rank as u64) >> 32) as usize % stride;
        self.gather(&memory::collect(
            (0..self.len() / stride).map(|rank| rank * stride + jitter(rank)),
        )?)
    }

    /// Calls `visit` on each [`BATCH`] of `range`, with its first index and its positions and weights
    /// rounded to nearest. Stops if that returns `None`.
    #[inline(always)]
    pub(crate) fn each_batch(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(usize, &[f64], &[f64]) -> Option<()>,
    ) -> Option<()> {
        let mut spare = ([0.0; BATCH], [0.0; BATCH]);
        for batch in threads::split(range, BATCH) {
            let positions = self.positions.rounded(batch.clone(), &mut spare.0);
            visit(
                batch.start,
                positions,
                self.weights.rounded(batch, &mut spare.1),
            )?;
        }
        Some(())
    }

    /// Asks for `range`, which may be out of bounds, to be brought into the cache.
    #[inline(always)]
    pub(crate) fn prefetch(&self, range: Range<usize>) {
        self.positions.prefetch(range.clone());
        self.weights.prefetch(range);
    }

    /// Names the first bad number, if there is one.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let level = Level::new();
        let are_valid = |_, positions: &[f64], weights: &[f64]| {
            Self::are_valid(level, positions, weights).then_some(())
        };
        if self.each_batch(0..self.len(), are_valid).is_some() {
            return Ok(());
        }
        (0..self.len()).try_for_each(|index| {
            self.positions.require_finite_at(Input::Position, index)?;
            self.weights.require_finite_at(Input::Weight, index)?;
            if self.weight(index) < 0.0 {
                return Err(Error::NegativeWeight {
                    index,
                    value: self.weights.get(index),
                });
            }
            Ok(())
        })
    }

    /// The error of points that some pass has found to be invalid.
    pub(crate) fn flaw(&self) -> Error {
        self.validate().err().unwrap_or(Error::NoPoints)
    }

    #[inline(always)]
    pub(crate) fn is_valid(position: f64, weight: f64) -> bool {
        position.is_finite() & (weight >= 0.0) & weight.is_finite()
    }

    pub(crate) fn are_valid(level: Level, positions: &[f64], weights: &[f64]) -> bool {
        // With no early exit, this compiles to vector code.
        dispatch!(level, _ => {
            let mut all = true;
            for (&position, &weight) in positions.iter().zip(weights) {
                all &= Self::is_valid(position, weight);
            }
            all
        })
    }

    /// Names the first position that is below the one before it, if there is one.
    pub(crate) fn require_sorted(&self) -> Result<(), Error> {
        self.positions
            .first_descent()
            .map_or(Ok(()), |index| Err(Error::Unsorted { index }))
    }
}

/// Evaluates `body` with `cone` as [`Points::cone`], in a copy of its own if the numbers are `f64`.
/// Where a loop does little for each point, not asking for their type saves a fifth of the instructions.
macro_rules! with_cones {
    ($points:expr, $cone:ident => $body:expr) => {{
        use $crate::input::Column;
        let points = $points;
        match (points.positions, points.weights) {
            (Column::F64(positions), Column::F64(weights)) => {
                let $cone = |index: usize| geom::Cone::new(positions[index], weights[index]);
                $body
            }
            (Column::F64(positions), Column::Ones(_)) => {
                let $cone = |index: usize| geom::Cone::new(positions[index], 1);
                $body
            }
            _ => {
                let $cone = |index: usize| points.cone(index);
                $body
            }
        }
    }};
}
pub(crate) use with_cones;

/// A copy of some points.
pub(crate) struct OwnedPoints {
    pub(crate) positions: Buffer,
    pub(crate) weights: Buffer,
}

impl OwnedPoints {
    /// An empty list, to be filled with points that have weights or not, as those of `like`.
    pub(crate) fn with_capacity(capacity: usize, like: Points<'_>) -> Result<Self, OutOfMemory> {
        let floats = || memory::with_capacity(capacity).map(Buffer::F64);
        Ok(Self {
            positions: floats()?,
            weights: if like.weights.is_ones() {
                Buffer::Ones(Vec::new())
            } else {
                floats()?
            },
        })
    }

    /// Adds some `points`, which have weights just if these do.
    pub(crate) fn extend(&mut self, points: Points<'_>) -> Result<(), OutOfMemory> {
        let append = |buffer: &mut Buffer, column: Column<'_>| match (buffer, column) {
            (Buffer::F64(all), Column::F64(more)) => memory::extend(all, more.iter().copied()),
            (Buffer::Ones(all), Column::Ones(more)) => memory::extend(all, more.iter().copied()),
            (buffer, _) => column.iter().try_for_each(|number| buffer.push(number)),
        };
        append(&mut self.positions, points.positions)?;
        append(&mut self.weights, points.weights)
    }

    pub(crate) fn points(&self) -> Points<'_> {
        Points {
            positions: self.positions.column(),
            weights: self.weights.column(),
        }
    }
}
