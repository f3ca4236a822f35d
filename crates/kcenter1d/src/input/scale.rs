//! Divides the line into pieces by the floats' bit patterns.
//!
//! Those are spaced logarithmically, so outliers and heavy tails do not crowd the other values
//! together. Invariant: the piece of a value never decreases as the value grows.

use super::arithmetic::{greater, lesser};
use fearless_simd::{Level, dispatch};

#[derive(Clone, Copy)]
pub(crate) struct Scale {
    /// Values beyond these two count as these.
    least: f64,
    greatest: f64,
    /// Values nearer to zero than this count as zero, or the scale would be spent on them.
    smallest: f64,
    shift: u32,
}

impl Scale {
    /// At most `2^bits` pieces for the finite ones of `values`.
    pub(crate) fn new(values: &[f64], bits: u32) -> Self {
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let mut scale = Self {
            least: finite().reduce(f64::min).unwrap_or_default(),
            greatest: finite().reduce(f64::max).unwrap_or_default(),
            smallest: finite()
                .map(f64::abs)
                .filter(|&size| size > 0.0)
                .fold(f64::MAX, f64::min)
                / 2.0,
            shift: 0,
        };
        let width = u64::BITS - scale.piece(scale.greatest).leading_zeros();
        scale.shift = width.saturating_sub(bits);
        scale
    }

    #[inline(always)]
    fn key(self, value: f64) -> u64 {
        let key = greater(self.smallest, value.abs()).to_bits() - self.smallest.to_bits();
        if value < 0.0 { key.wrapping_neg() } else { key }
    }

    /// The piece of `value`; for NaN, the first.
    #[inline(always)]
    pub(crate) fn piece(self, value: f64) -> u64 {
        let value = lesser(self.greatest, greater(self.least, value));
        self.key(value).wrapping_sub(self.key(self.least)) >> self.shift
    }

    /// Writes the piece of each of `values`.
    pub(crate) fn fill(self, level: Level, values: &[f64], pieces: &mut [usize]) {
        dispatch!(level, _ => for (piece, &value) in pieces.iter_mut().zip(values) {
            *piece = self.piece(value) as usize;
        });
    }
}

/// The least and the greatest of some values.
#[inline(always)]
pub(crate) fn extent<T: Copy + PartialOrd>(values: &[T]) -> (T, T) {
    (best(values, lesser), best(values, greater))
}

#[inline(always)]
fn best<T: Copy>(values: &[T], better: impl Fn(T, T) -> T) -> T {
    const LANES: usize = 8;

    // A running value for each lane lets this compile to vector code.
    let mut lanes = [values[0]; LANES];
    let (chunks, rest) = values.as_chunks::<LANES>();
    for chunk in chunks {
        lanes = std::array::from_fn(|lane| better(lanes[lane], chunk[lane]));
    }
    lanes.iter().chain(rest).copied().fold(values[0], better)
}
