//! Divides the line into cells that hold about equally many points.
//!
//! Invariant: the cell of a position never decreases as the position grows, and equal positions
//! share a cell. Only the balance rests on the sample.

use geom::Scalar;

/// The map is linear on each of this many pieces of the floats' bit patterns. Those are spaced
/// logarithmically, so outliers and heavy tails do not crowd the other points together.
const PIECES: usize = 1024;
const SAMPLE: usize = 8192;
pub(super) const MOST_CELLS: usize = 1 << u16::BITS;

/// A whole number that never decreases as `position` grows.
#[inline(always)]
pub(super) fn key(position: impl Scalar) -> i64 {
    // Adding zero turns -0 into 0.
    let bits = (position.to_f64() + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

pub(super) struct Cells {
    least: i64,
    greatest: i64,
    /// Moves a key's distance from the least to the top of a word.
    shift: u32,
    /// For each piece, its first cell and its number of cells, in 256ths.
    pieces: [[u32; 2]; PIECES],
}

impl Cells {
    /// `count` cells, at most [`MOST_CELLS`], for these positions.
    pub(super) fn new<P: Scalar>(positions: &[P], count: usize) -> Self {
        // An odd stride does not fall in step with data that alternates.
        let stride = (positions.len() / SAMPLE).max(8) | 1;
        let sample: Vec<i64> = positions
            .iter()
            .step_by(stride)
            .map(|&position| key(position))
            .collect();
        let (least, greatest) = super::tower::extent(&sample);
        let shift = (greatest.abs_diff(least) | 1).leading_zeros();
        let mut cells = Self {
            least,
            greatest,
            shift,
            pieces: [[0; 2]; PIECES],
        };
        for &key in &sample {
            cells.pieces[cells.locate(key).0][1] += 1;
        }
        let scaled =
            |seen: u32| (u64::from(seen) * (count as u64 * 256 - 1) / sample.len() as u64) as u32;
        let mut seen = 0;
        for piece in &mut cells.pieces {
            let first = scaled(seen);
            seen += piece[1];
            *piece = [first, scaled(seen) - first];
        }
        cells
    }

    /// The piece of a key, and how far into it the key lies, out of 2³².
    #[inline(always)]
    fn locate(&self, key: i64) -> (usize, u32) {
        let place = (key
            .max(self.least)
            .min(self.greatest)
            .wrapping_sub(self.least) as u64)
            << self.shift;
        (
            (place >> (64 - PIECES.ilog2())) as usize,
            (place >> (32 - PIECES.ilog2())) as u32,
        )
    }

    /// Writes the cell of each position.
    #[inline(always)]
    pub(super) fn assign<P: Scalar>(&self, positions: &[P], cells: &mut [u16]) {
        for (cell, &position) in cells.iter_mut().zip(positions) {
            let (piece, depth) = self.locate(key(position));
            let [first, width] = self.pieces[piece].map(u64::from);
            *cell = ((first + ((u64::from(depth) * width) >> 32)) >> 8) as u16;
        }
    }
}
