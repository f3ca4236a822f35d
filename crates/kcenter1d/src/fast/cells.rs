//! Divides the line into cells that hold about equally many points.
//!
//! Invariant: the cell of a position never decreases as the position grows, and equal positions
//! share a cell. Only the balance rests on the sample.

use fearless_simd::{Level, dispatch};
use geom::Scalar;

/// The map is linear on each of this many pieces of the floats' bit patterns. Those are spaced
/// logarithmically, so outliers and heavy tails do not crowd the other points together.
const PIECES: usize = 1024;
const SAMPLE: usize = 8192;
pub(super) const MOST_CELLS: usize = 1 << u16::BITS;

/// A whole number that never decreases as `position` grows.
#[inline(always)]
fn key(position: impl Scalar) -> i64 {
    // Adding zero turns -0 into 0.
    let bits = (position.to_f64() + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

/// Positions are given their cells this many at a time.
pub(super) const BATCH: usize = 512;

/// Maps the keys from `least` to `greatest` onto 32 bits, and those outside onto the ends.
#[derive(Clone, Copy)]
struct Scale {
    least: i64,
    greatest: i64,
    shift: u32,
}

impl Scale {
    #[inline(always)]
    fn place(self, key: i64) -> u32 {
        let distance = key
            .max(self.least)
            .min(self.greatest)
            .wrapping_sub(self.least) as u64;
        ((distance << self.shift) >> u32::BITS) as u32
    }
}

#[inline(always)]
fn piece(place: u32) -> usize {
    (place >> (u32::BITS - PIECES.ilog2())) as usize
}

pub(super) struct Cells {
    scale: Scale,
    /// On each piece, `offset + slope · place` is the cell, in the top 16 bits and modulo 2⁶⁴.
    lines: Box<[(u64, u64); PIECES]>,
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
        let scale = Scale {
            least,
            greatest,
            shift: (greatest.abs_diff(least) | 1).leading_zeros(),
        };
        let mut shares = [0; PIECES];
        sample
            .iter()
            .for_each(|&key| shares[piece(scale.place(key))] += 1);

        let piece_length = (1 << u32::BITS) / PIECES as u64;
        let unit =
            (u64::MAX / MOST_CELLS as u64 * count as u64) / piece_length / sample.len() as u64;
        let (mut lines, mut first) = (Box::new([(0, 0); PIECES]), 0_u64);
        for (start, (line, share)) in (0..)
            .map(|piece| piece * piece_length)
            .zip(lines.iter_mut().zip(shares))
        {
            let slope: u64 = unit * share;
            *line = (first.wrapping_sub(slope.wrapping_mul(start)), slope);
            first += slope * piece_length;
        }
        Self { scale, lines }
    }

    /// Calls `visit` with the cell of each position in a batch, and the position's index.
    #[inline(always)]
    pub(super) fn each<P: Scalar>(
        &self,
        level: Level,
        batch: &[P],
        mut visit: impl FnMut(usize, usize),
    ) {
        let (scale, mut places) = (self.scale, [0; BATCH]);
        let places = &mut places[..batch.len()];
        dispatch!(level, _ => fill_places(scale, batch, places));
        for (index, &place) in places.iter().enumerate() {
            let (offset, slope) = self.lines[piece(place)];
            visit(
                (offset.wrapping_add(slope.wrapping_mul(place.into())) >> (u64::BITS - u16::BITS))
                    as usize,
                index,
            );
        }
    }
}

#[inline(always)]
fn fill_places<P: Scalar>(scale: Scale, positions: &[P], places: &mut [u32]) {
    for (place, &position) in places.iter_mut().zip(positions) {
        *place = scale.place(key(position));
    }
}
