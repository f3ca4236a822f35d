//! The passes over all points that find each cell's extremes, or its heavy points.

use std::ops::Range;

use super::cells::Cells;
use crate::input::{BATCH, OwnedPoints, Points};
use crate::machine::memory::{self, OutOfMemory};

/// Heavy points are copied once there are so many, while they are still in the cache.
const COPIED: usize = 256;
const WORD: usize = u64::BITS as usize;
/// So many cells share a cap on their weights, so that the caps fit the first-level cache.
pub(super) const CELLS_PER_CAP: usize = 64;

/// For each cell, its least position, greatest position and greatest weight, and a point with each.
/// Two of these merge cell by cell.
pub(super) struct Extremes {
    /// Most points only read these, so they lie by themselves.
    pub(super) bounds: Vec<[f64; 3]>,
    pub(super) indices: Vec<[usize; 3]>,
    /// The points beyond the sample that the cells were made from. They are few and far apart, so
    /// they widen no cell.
    pub(super) fringe: Vec<usize>,
}

impl Extremes {
    pub(super) fn new(count: usize) -> Result<Self, OutOfMemory> {
        Ok(Self {
            bounds: memory::filled([f64::INFINITY, f64::NEG_INFINITY, -1.0], count)?,
            indices: memory::filled([0; 3], count)?,
            fringe: Vec::new(),
        })
    }

    /// Takes in a `range` of `points`, and returns the cell of each; `None` if one is invalid, or
    /// memory runs out.
    pub(super) fn read(
        &mut self,
        points: Points<'_>,
        range: Range<usize>,
        cells: &Cells,
    ) -> Option<Vec<u16>> {
        let mut cell_of = memory::with_capacity(range.len()).ok()?;
        let (mut ids, mut news) = ([0; BATCH], Vec::new());
        points.each_batch(range, |first, positions, weights| {
            cells.locate(positions, &mut ids);
            cell_of.extend(ids[..positions.len()].iter().map(|&id| id as u16));
            let bounds = &self.bounds[..];
            for (offset, ((&x, &w), &id)) in positions.iter().zip(weights).zip(&ids).enumerate() {
                // NaN fails these tests, and so does a negative weight, whose bits are large.
                let [low, high, weight] = &bounds[id];
                if !(*low <= x && x <= *high && w.to_bits() <= weight.to_bits()) {
                    std::hint::cold_path();
                    news.push(offset);
                }
            }
            for offset in news.drain(..) {
                let (x, w) = (positions[offset], weights[offset]);
                Points::is_valid(x, w).then_some(())?;
                if (cells.extent[0]..=cells.extent[1]).contains(&x) {
                    self.widen(ids[offset], [x, x, w.abs()], [first + offset; 3]);
                } else {
                    memory::push(&mut self.fringe, first + offset).ok()?;
                }
            }
            Some(())
        })?;
        Some(cell_of)
    }

    #[inline(always)]
    fn widen(&mut self, cell: usize, new: [f64; 3], points: [usize; 3]) {
        let (bounds, indices) = (&mut self.bounds[cell], &mut self.indices[cell]);
        let wins = [new[0] < bounds[0], new[1] > bounds[1], new[2] > bounds[2]];
        for (kind, wins) in wins.into_iter().enumerate() {
            if wins {
                (bounds[kind], indices[kind]) = (new[kind], points[kind]);
            }
        }
    }

    pub(super) fn merge(mut self, other: Self) -> Result<Self, OutOfMemory> {
        for (cell, (bounds, indices)) in other.bounds.into_iter().zip(other.indices).enumerate() {
            self.widen(cell, bounds, indices);
        }
        memory::extend(&mut self.fringe, other.fringe.into_iter())?;
        Ok(self)
    }
}

/// The cell of each of a `range` of `points`, and those that weigh more than their cell's cap. `None` if they are
/// more than `most`, if a point is invalid, or if memory runs out.
pub(super) fn heavy_points(
    points: Points<'_>,
    range: Range<usize>,
    cells: &Cells,
    caps: &[f64],
    most: usize,
) -> Option<(Vec<u16>, OwnedPoints)> {
    let mut cell_of = memory::with_capacity(range.len()).ok()?;
    let mut heavy = OwnedPoints::with_capacity(most.min(range.len()) / 2, points).ok()?;
    let (mut ids, mut found, mut len) = ([0; BATCH], [0; COPIED + BATCH], 0);
    points.each_batch(range.clone(), |first, positions, weights| {
        Points::are_valid(cells.level, positions, weights).then_some(())?;
        cells.locate(positions, &mut ids);
        cell_of.extend(ids[..positions.len()].iter().map(|&id| id as u16));
        // Bits come first: where each point may be stored at once, the next one's loads wait for that, which doubles the pass.
        let words = weights.chunks(WORD).zip(ids.chunks(WORD));
        for (first, (weights, ids)) in (first..).step_by(WORD).zip(words) {
            let are_heavy = weights
                .iter()
                .zip(ids)
                .map(|(&weight, id)| weight > caps[id / CELLS_PER_CAP]);
            let mut bits = are_heavy
                .rev()
                .fold(0, |bits, is_heavy| 2 * bits + u64::from(is_heavy));
            while bits != 0 {
                (found[len], len) = (first + bits.trailing_zeros() as usize, len + 1);
                bits &= bits - 1;
            }
        }
        if len >= COPIED || first + positions.len() == range.end {
            let some = points.gather(&found[..std::mem::take(&mut len)]).ok()?;
            heavy.extend(some.points()).ok()?;
        }
        (heavy.points().len() <= most).then_some(())
    })?;
    Some((cell_of, heavy))
}
