//! The *chord bound*: lighter corners, which hold for limits up to some largest.
//!
//! Where weight falls as values grow, as for a relative error, a block's heaviest point is far from
//! its extremes, and its corners rule nothing out. But a block's least right end is concave in the
//! limit, so it stays above its chord from limit 0 to that largest. The chord is the right end of a
//! lighter corner, and is exact if the same point has the least end all the way.

use fearless_simd::{dispatch, f64x8, prelude::*};
use geom::{Cost, Number, Scalar};

use super::kernels::{WINDOW, load};
use super::tree::{BlockTree, Side};
use crate::input::{Points, point_order};
use crate::machine::MARGIN;
use crate::machine::memory::{self, OutOfMemory};

/// The weights are judged by a sample of this many points, and by its outermost few on each side.
/// Unrelated weights pass less than once in a hundred times.
const SAMPLE: usize = 128;
const OUTERMOST: usize = 8;

impl BlockTree<'_> {
    /// Takes the cost of the least and the greatest position as the chord's end, in one more pass, if the
    /// weights call for it. A step fit is then up to 30 times quicker, and otherwise half as quick.
    pub(crate) fn add_chord_bound(&mut self) -> Result<(), OutOfMemory> {
        let is_worthwhile = !self.points.weights.is_ones()
            && self.tuning.fanout_bits == WINDOW.ilog2()
            && self.height() > 1
            && (self.height() == 2 || falls_outwards(&self.points)?);
        let extremes = is_worthwhile
            .then(|| self.innermost_pair(0..self.points.len(), &Cost::ZERO))
            .flatten();
        let Some(chord_end) = extremes
            .map(|pair| self.estimate(&self.gap_cost(pair)))
            .filter(|&cost| cost > 0.0)
        else {
            return Ok(());
        };
        self.chord_end = chord_end * (1.0 + MARGIN);
        let scale = 1.0 / (self.chord_end * (1.0 + MARGIN));
        for level in 1..=self.height() {
            let below = [Side::Right, Side::Left].map(|side| self.corners_at(level - 1, side, 0.0));
            let mut weights = [
                memory::with_capacity(self.len(level))?,
                memory::with_capacity(self.len(level))?,
            ];
            dispatch!(self.tuning.simd, simd => for block in 0..self.len(level) {
                let (low, high, [heaviest, _]) = self.bounds(level, block, f64::NAN);
                weights[0].push(chord_weight(simd, &below[0], block * WINDOW, low, scale).min(heaviest));
                weights[1].push(chord_weight(simd, &below[1], block * WINDOW, high, scale).min(heaviest));
            });
            self.levels[level - 1].lighter = weights;
        }
        Ok(())
    }
}

/// Whether the least or the greatest positions seem to have light weights.
fn falls_outwards(points: &Points<'_>) -> Result<bool, OutOfMemory> {
    let sample = points.sample(SAMPLE)?;
    let mut sample = Vec::from_iter(sample.points().cones());
    let last = sample.len() - OUTERMOST;
    sample.select_nth_unstable_by(last, point_order);
    sample[..last].select_nth_unstable_by(OUTERMOST, point_order);
    let weights = Vec::from_iter(sample.iter().map(|point| point.weight.to_f64()));
    let is_light = |outermost: &[f64]| {
        let most = outermost.iter().copied().fold(0.0, f64::max);
        let count =
            |is: fn(&f64, &f64) -> bool| weights.iter().filter(|weight| is(weight, &most)).count();
        count(f64::gt) > 0 && count(f64::lt) < weights.len() / 2
    };
    Ok(is_light(&weights[..OUTERMOST]) || is_light(&weights[last..]))
}

/// At least the weight at `corner` whose end at the limit `1 / scale`, is as far in as any in the
/// window of `points` at `first`.
#[inline(always)]
fn chord_weight<S: Simd>(
    simd: S,
    points: &Points<'_>,
    first: usize,
    corner: Number,
    scale: f64,
) -> f64 {
    let [offsets, weights] = load(simd, points, first, corner);
    // Starting below infinity covers the terms that overflow.
    let mut least = f64x8::splat(simd, 1e300);
    for (offset, weight) in offsets.into_iter().zip(weights) {
        least = least.min(offset.abs() * scale + f64x8::splat(simd, 1.0) / weight.abs());
    }
    (1.0 + MARGIN) / least.reduce_min()
}
