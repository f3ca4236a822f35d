//! Bounds on blocks of points, on blocks of blocks, and so on.
//!
//! Invariant: every point of a block lies between its `low` and `high` and weighs at most its
//! `weight`. So a point of that weight at `low` has a right end no greater than any in the block,
//! and one at `high` a left end no less. These are the block's *corners*; where a corner is
//! harmless, the whole block is skipped.

use std::ops::Range;
use std::sync::OnceLock;

use fearless_simd::{Simd, dispatch};
use geom::{Cone, Cost, Number, Scalar};
use smallvec::SmallVec;

use super::kernels;
use crate::input::{Buffer, Column, Points, Value, extent, with_values};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};
use crate::ranges::ends::anchors_before;

/// Which end of each point's interval.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    /// The sign of the way from a point to its end on this side.
    #[inline]
    pub(crate) fn direction(self) -> f64 {
        match self {
            Self::Right => 1.0,
            Self::Left => -1.0,
        }
    }

    /// Whether the end of `a` on this side is further in than that of `b`, or as far and lighter.
    #[inline]
    pub(crate) fn is_further_in(self, a: Cone, b: Cone, limit: &Cost) -> bool {
        match self {
            Self::Right => anchors_before(a, b, limit),
            Self::Left => anchors_before(a.mirrored(), b.mirrored(), limit),
        }
    }
}

/// One level of blocks.
pub(super) struct Blocks {
    pub(super) lows: Buffer,
    pub(super) highs: Buffer,
    pub(super) weights: Vec<f64>,
    /// The weights of the low and of the high corners under the chord bound, if the tree has one.
    pub(super) lighter: [Vec<f64>; 2],
}

impl Blocks {
    /// The blocks of `size` points; `None` as soon as they turn out to be invalid, or not `sorted`
    /// though they should be.
    #[inline(always)]
    fn over<S: Simd, P: Value>(
        simd: S,
        positions: &[P],
        weights: Column<'_>,
        size: usize,
        sorted: bool,
    ) -> Result<Option<Self>, OutOfMemory>
    where
        Buffer: From<Vec<P>>,
    {
        let count = positions.len().div_ceil(size);
        let mut lows = memory::with_capacity(count)?;
        let mut highs = memory::with_capacity(count)?;
        let mut heaviest = memory::with_capacity(count)?;
        let mut previous = positions[0];
        for (first, block) in (0..).step_by(size).zip(positions.chunks(size)) {
            let ends = if sorted {
                (previous <= block[0] && kernels::ascends(block))
                    .then_some((block[0], block[block.len() - 1]))
            } else {
                block
                    .iter()
                    .fold(true, |all, value| all & value.rounded().is_finite())
                    .then(|| extent(block))
            };
            let weight = kernels::heaviest(simd, &weights.slice(first..first + block.len()));
            let (Some((low, high)), Some(weight)) = (ends, weight) else {
                return Ok(None);
            };
            lows.push(low);
            highs.push(high);
            heaviest.push(weight);
            previous = high;
        }
        Ok(Some(Self {
            lows: lows.into(),
            highs: highs.into(),
            weights: heaviest,
            lighter: Default::default(),
        }))
    }

    fn grouped(&self, size: usize, sorted: bool) -> Result<Self, OutOfMemory> {
        let outermost = |ends: &Buffer, side: usize| {
            let index = |block: Range<usize>| match sorted {
                true => [block.start, block.end - 1][side],
                false => ends.column().extremes(block)[side],
            };
            let blocks = threads::split(0..self.weights.len(), size);
            ends.column().gather(&memory::gather(blocks.map(index))?)
        };
        Ok(Self {
            lows: outermost(&self.lows, 0)?,
            highs: outermost(&self.highs, 1)?,
            lighter: Default::default(),
            weights: memory::collect(self.weights.chunks(size).map(|weights| extent(weights).1))?,
        })
    }
}

/// Points with their blocks. Level 0 is the points themselves, and level `i` is `levels[i - 1]`.
pub(crate) struct BlockTree<'a> {
    pub(crate) points: Points<'a>,
    /// The last has a single block.
    pub(super) levels: SmallVec<[Blocks; 2]>,
    pub(crate) sorted: bool,
    /// At least the weight of every point.
    pub(super) heaviest: f64,
    /// The distance from the least position to the greatest.
    pub(super) span: f64,
    /// Limits with at most this estimate may use the lighter corners. NaN if there are none.
    pub(super) chord_end: f64,
    /// The 1-center of all points, with which each search of a curve begins.
    pub(super) whole: OnceLock<Option<[usize; 2]>>,
    pub(crate) tuning: &'a Tuning,
}

impl<'a> BlockTree<'a> {
    /// The block tree over `points`, in the one pass that also checks them; `None` as soon as they turn
    /// out to be unsorted or invalid.
    pub(crate) fn over_sorted(
        points: Points<'a>,
        tuning: &'a Tuning,
    ) -> Result<Option<Self>, OutOfMemory> {
        let (first, last) = (points.position(0), points.position(points.len() - 1));
        if first.is_finite() && last.is_finite() && first <= last {
            Self::new(points, true, tuning)
        } else {
            Ok(None)
        }
    }

    /// The block tree over `points` in any order; `None` if they are invalid.
    pub(crate) fn over_any(
        points: Points<'a>,
        tuning: &'a Tuning,
    ) -> Result<Option<Self>, OutOfMemory> {
        Self::new(points, false, tuning)
    }

    fn new(
        points: Points<'a>,
        sorted: bool,
        tuning: &'a Tuning,
    ) -> Result<Option<Self>, OutOfMemory> {
        let size = 1 << tuning.fanout_bits;
        let blocks = with_values!(points.positions, positions => dispatch!(tuning.simd, simd => {
            Blocks::over(simd, positions, points.weights, size, sorted)
        }))?;
        let Some(mut top) = blocks else {
            return Ok(None);
        };
        let mut levels = SmallVec::new();
        while top.weights.len() > 1 {
            let above = top.grouped(size, sorted)?;
            levels.push(std::mem::replace(&mut top, above));
        }
        let [low, high]: [Number; 2] = [&top.lows, &top.highs].map(|ends| ends.column().get(0));
        let heaviest = top.weights[0];
        levels.push(top);
        Ok(Some(Self {
            points,
            levels,
            sorted,
            heaviest,
            span: high.minus(low),
            chord_end: f64::NAN,
            whole: OnceLock::new(),
            tuning,
        }))
    }

    /// The estimate of `limit`, or NaN where sums of a few distances might overflow. Every bound
    /// made from NaN proves nothing, so exact predicates then decide everything.
    #[inline]
    pub(crate) fn estimate(&self, limit: &Cost) -> f64 {
        if self.span < f64::MAX / 8.0 {
            limit.estimate()
        } else {
            f64::NAN
        }
    }

    /// The distance from the sorted point `first` to the end of the block of `last`. A long run so does not wait for a
    /// point that it would skip.
    #[inline]
    pub(super) fn span_of_blocks(&self, first: usize, last: usize) -> f64 {
        let highs = self.levels[0].highs.column();
        (highs.get(last >> self.tuning.fanout_bits)).minus(self.points.position(first))
    }

    /// The top level, which has a single block.
    pub(crate) fn height(&self) -> usize {
        self.levels.len()
    }

    /// The least and the greatest position of a point or a block, and the weights of those two corners
    /// for a limit with this `estimate`.
    #[inline(always)]
    pub(crate) fn bounds(
        &self,
        level: usize,
        index: usize,
        estimate: f64,
    ) -> (Number, Number, [f64; 2]) {
        let Some(blocks) = level.checked_sub(1).map(|below| &self.levels[below]) else {
            let position = self.points.position(index);
            return (position, position, [self.points.weight(index); 2]);
        };
        let weights = if estimate <= self.chord_end {
            [blocks.lighter[0][index], blocks.lighter[1][index]]
        } else {
            [blocks.weights[index]; 2]
        };
        (
            blocks.lows.column().get(index),
            blocks.highs.column().get(index),
            weights,
        )
    }

    /// The number of points or blocks on `level`.
    #[inline]
    pub(crate) fn len(&self, level: usize) -> usize {
        if level == 0 {
            self.points.len()
        } else {
            self.levels[level - 1].weights.len()
        }
    }

    /// The points, or the corners of the blocks of `level` that bound the ends on `side`.
    #[inline]
    pub(crate) fn corners(&self, level: usize, side: Side) -> Points<'_> {
        self.corners_at(level, side, f64::NAN)
    }

    /// [`corners`](Self::corners) that only need to hold for a limit with this `estimate`.
    #[inline]
    pub(super) fn corners_at(&self, level: usize, side: Side, estimate: f64) -> Points<'_> {
        let Some(blocks) = level.checked_sub(1).map(|below| &self.levels[below]) else {
            return self.points;
        };
        let (positions, lighter) = match side {
            Side::Right => (&blocks.lows, &blocks.lighter[0]),
            Side::Left => (&blocks.highs, &blocks.lighter[1]),
        };
        Points {
            positions: positions.column(),
            weights: Column::F64(if estimate <= self.chord_end {
                lighter
            } else {
                &blocks.weights
            }),
        }
    }

    /// The block one level up that begins with this point or block, or else itself. `index` is positive.
    #[inline(always)]
    pub(crate) fn ascend(&self, level: usize, index: usize) -> (usize, usize) {
        let bits = self.tuning.fanout_bits;
        if index.trailing_zeros() >= bits {
            (level + 1, index >> bits)
        } else {
            (level, index)
        }
    }

    /// What the block with this `index` on `level` holds, one level down.
    #[inline]
    pub(crate) fn children(&self, level: usize, index: usize) -> Range<usize> {
        let bits = self.tuning.fanout_bits;
        index << bits..((index + 1) << bits).min(self.len(level - 1))
    }
}
