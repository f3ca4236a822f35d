//! The input: positions and weights, side by side.

use std::borrow::Cow;
use std::ops::Range;

use geom::{Cone, Cost, Scalar};

use crate::{Error, Input, Weight};

/// Borrowed points. The slices are equally long.
#[derive(Clone, Copy)]
pub(crate) struct Points<'a, P, W> {
    pub(crate) positions: &'a [P],
    pub(crate) weights: &'a [W],
}

impl<'a, P: Scalar, W: Weight> Points<'a, P, W> {
    /// Checks the lengths. The numbers are left to [`validate`](Self::validate), or to a pass that
    /// reads them anyway.
    pub(crate) fn new(positions: &'a [P], weights: &'a [W]) -> Result<Self, Error> {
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

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.positions.len()
    }

    #[inline]
    pub(crate) fn cone(self, index: usize) -> Cone {
        Cone {
            position: self.positions[index].into(),
            weight: self.weights[index].number(),
        }
    }

    #[inline]
    pub(crate) fn has_weight(self, index: usize) -> bool {
        self.weights[index].rounded() > 0.0
    }

    /// The radius from which two points can share a center.
    #[inline]
    pub(crate) fn pair_cost(self, [a, b]: [usize; 2]) -> Cost {
        Cost::between(self.cone(a), self.cone(b))
    }

    #[inline]
    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Self {
            positions: &self.positions[range.clone()],
            weights: &self.weights[range],
        }
    }

    /// Consecutive pieces of `size` points; the last may be shorter.
    pub(crate) fn chunks(self, size: usize) -> impl Iterator<Item = Self> {
        let pieces = self.positions.chunks(size).zip(self.weights.chunks(size));
        pieces.map(|(positions, weights)| Self { positions, weights })
    }

    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = (P, W)> {
        self.positions
            .iter()
            .copied()
            .zip(self.weights.iter().copied())
    }

    /// Whether all numbers are finite and no weight is negative. It has no early exit, so that it
    /// compiles to vector code.
    #[inline(always)]
    pub(crate) fn is_valid(self) -> bool {
        let valid =
            |(p, w): (P, W)| p.is_finite() & (w.rounded() >= 0.0) & (w.rounded() <= f64::MAX);
        self.iter().fold(true, |all, point| all & valid(point))
    }

    /// Names the first bad number, if there is one.
    pub(crate) fn validate(self) -> Result<(), Error> {
        if self.is_valid() {
            return Ok(());
        }
        self.iter()
            .enumerate()
            .try_for_each(|(index, (position, weight))| {
                finite(Input::Position, index, position)?;
                finite(Input::Weight, index, weight.rounded())?;
                if weight.rounded() < 0.0 {
                    return Err(Error::NegativeWeight {
                        index,
                        value: weight.number(),
                    });
                }
                Ok(())
            })
    }

    /// Names the first position that is below the one before it, if there is one.
    pub(crate) fn require_sorted(self) -> Result<(), Error> {
        match self.positions.windows(2).position(|pair| pair[0] > pair[1]) {
            Some(before) => Err(Error::Unsorted { index: before + 1 }),
            None => Ok(()),
        }
    }
}

pub(crate) fn finite(input: Input, index: usize, value: impl Scalar) -> Result<(), Error> {
    if value.is_finite() {
        Ok(())
    } else {
        Err(Error::NotFinite {
            input,
            index,
            value: value.to_f64(),
        })
    }
}

/// Points in ascending order of position: the input itself where it had that order.
pub(crate) struct Sorted<'a, P: Clone, W: Clone> {
    pub(crate) positions: Cow<'a, [P]>,
    pub(crate) weights: Cow<'a, [W]>,
}

impl<P: Scalar, W: Weight> Sorted<'_, P, W> {
    pub(crate) fn points(&self) -> Points<'_, P, W> {
        Points {
            positions: &self.positions,
            weights: &self.weights,
        }
    }
}

impl<P: Clone, W: Clone> From<(Vec<P>, Vec<W>)> for Sorted<'_, P, W> {
    fn from((positions, weights): (Vec<P>, Vec<W>)) -> Self {
        Self {
            positions: positions.into(),
            weights: weights.into(),
        }
    }
}
