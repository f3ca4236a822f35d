//! Bounds on blocks of points, on blocks of blocks, and so on.
//!
//! Invariant: every point of a block lies between its `low` and `high` and weighs at most its
//! `weight`. So a point of that weight at `low` has a right end no greater than any in the block,
//! and one at `high` a left end no less. These are the block's *corners*; where a corner is
//! harmless, the whole block is skipped.

use fearless_simd::dispatch;
use geom::{Cone, Cost, Scalar};
use smallvec::SmallVec;

use super::{Side, Tuning, kernels};
use crate::points::Points;
use crate::{Weight, memory};

/// One level of blocks.
pub(super) struct Blocks<P> {
    pub(super) lows: Vec<P>,
    pub(super) highs: Vec<P>,
    pub(super) weights: Vec<f64>,
}

impl<P: Scalar> Blocks<P> {
    fn with_capacity(len: usize) -> Self {
        Self {
            lows: memory::with_capacity(len),
            highs: memory::with_capacity(len),
            weights: memory::with_capacity(len),
        }
    }

    #[inline(always)]
    fn push(&mut self, low: P, high: P, weight: f64) {
        self.lows.push(low);
        self.highs.push(high);
        self.weights.push(weight);
    }

    /// The corners that bound the ends on `side`.
    #[inline]
    pub(super) fn corners(&self, side: Side) -> Points<'_, P, f64> {
        let positions = match side {
            Side::Right => &self.lows,
            Side::Left => &self.highs,
        };
        Points {
            positions,
            weights: &self.weights,
        }
    }

    fn grouped(&self, size: usize) -> Self {
        let mut groups = Self::with_capacity(self.lows.len().div_ceil(size));
        for ((lows, highs), weights) in self
            .lows
            .chunks(size)
            .zip(self.highs.chunks(size))
            .zip(self.weights.chunks(size))
        {
            groups.push(extent(lows).0, extent(highs).1, extent(weights).1);
        }
        groups
    }
}

/// The least and the greatest of some values.
#[inline(always)]
pub(super) fn extent<T: Scalar>(values: &[T]) -> (T, T) {
    (best(values, |a, b| a < b), best(values, |a, b| a > b))
}

#[inline(always)]
fn best<T: Scalar>(values: &[T], beats: impl Fn(T, T) -> bool) -> T {
    let better = |a: T, b: T| if beats(b, a) { b } else { a };
    // A running value for each lane lets this compile to vector code.
    let mut lanes = [values[0]; kernels::LANES];
    let (chunks, rest) = values.as_chunks::<{ kernels::LANES }>();
    for chunk in chunks {
        lanes = std::array::from_fn(|lane| better(lanes[lane], chunk[lane]));
    }
    lanes.iter().chain(rest).copied().fold(values[0], better)
}

/// Points with their blocks. Level 0 is the points themselves, and level `i` is `levels[i - 1]`.
pub(crate) struct Tower<'a, P, W> {
    pub(super) points: Points<'a, P, W>,
    /// The last has a single block.
    pub(super) levels: SmallVec<[Blocks<P>; 6]>,
    pub(super) sorted: bool,
    /// At least the weight of every point.
    pub(super) heaviest: f64,
    /// Whether sums of a few distances are safe from overflow.
    tame: bool,
    pub(super) tuning: &'a Tuning,
}

impl<'a, P: Scalar, W: Weight> Tower<'a, P, W> {
    /// The tower over `points`, in the one pass that also checks them; `None` as soon as they turn
    /// out to be unsorted or invalid.
    pub(crate) fn over_sorted(points: Points<'a, P, W>, tuning: &'a Tuning) -> Option<Self> {
        let size = 1 << tuning.fanout_bits;
        let (first, last) = (points.positions[0], points.positions[points.len() - 1]);
        if !(first.is_finite() && last.is_finite() && first <= last) {
            return None;
        }
        let mut blocks = Blocks::with_capacity(points.len().div_ceil(size));
        dispatch!(tuning.simd, simd => {
            let mut previous = first;
            for block in points.chunks(size) {
                let (low, high) = (block.positions[0], block.positions[block.len() - 1]);
                let weight = kernels::heaviest(simd, block.weights)?;
                (previous <= low && kernels::ascends(block.positions)).then_some(())?;
                blocks.push(low, high, weight);
                previous = high;
            }
            Some(())
        })?;
        Some(Self::on(points, blocks, true, tuning))
    }

    /// The tower over `points` in any order; `None` if they are invalid.
    pub(crate) fn over_any(points: Points<'a, P, W>, tuning: &'a Tuning) -> Option<Self> {
        let size = 1 << tuning.fanout_bits;
        let mut blocks = Blocks::with_capacity(points.len().div_ceil(size));
        dispatch!(tuning.simd, simd => {
            for block in points.chunks(size) {
                let (low, high) = extent(block.positions);
                blocks.push(low, high, kernels::heaviest(simd, block.weights)?);
                block.is_valid().then_some(())?;
            }
            Some(())
        })?;
        Some(Self::on(points, blocks, false, tuning))
    }

    fn on(points: Points<'a, P, W>, mut top: Blocks<P>, sorted: bool, tuning: &'a Tuning) -> Self {
        let mut levels = SmallVec::new();
        while top.lows.len() > 1 {
            let above = top.grouped(1 << tuning.fanout_bits);
            levels.push(std::mem::replace(&mut top, above));
        }
        let (heaviest, tame) = (
            top.weights[0],
            top.highs[0].minus(top.lows[0]) < f64::MAX / 8.0,
        );
        levels.push(top);
        Self {
            points,
            levels,
            sorted,
            heaviest,
            tame,
            tuning,
        }
    }

    /// The estimate of `limit`, or NaN where floating point cannot be trusted. Every bound made
    /// from NaN proves nothing, so exact predicates then decide everything.
    #[inline]
    pub(super) fn estimate(&self, limit: &Cost) -> f64 {
        if self.tame {
            limit.estimate()
        } else {
            f64::NAN
        }
    }

    /// The least and the greatest position.
    pub(super) fn extent(&self) -> [P; 2] {
        let top = &self.levels[self.levels.len() - 1];
        [top.lows[0], top.highs[0]]
    }

    /// The number of points or blocks on `level`.
    #[inline]
    pub(super) fn len(&self, level: usize) -> usize {
        if level == 0 {
            self.points.len()
        } else {
            self.levels[level - 1].lows.len()
        }
    }

    /// A point, or the corner of a block that bounds the ends on `side`.
    #[inline]
    pub(super) fn corner(&self, level: usize, index: usize, side: Side) -> Cone {
        if level == 0 {
            self.points.cone(index)
        } else {
            self.levels[level - 1].corners(side).cone(index)
        }
    }

    /// What the block with this `index` on `level` holds, one level down.
    #[inline]
    pub(super) fn children(&self, level: usize, index: usize) -> std::ops::Range<usize> {
        let bits = self.tuning.fanout_bits;
        index << bits..((index + 1) << bits).min(self.len(level - 1))
    }
}
