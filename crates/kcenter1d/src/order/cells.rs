//! Divides the line into cells that hold about equally many points.
//!
//! Each piece of a [`Scale`] gets cells for its share of a sample, and spreads them evenly over the
//! extent of that share. Where that leaves some cell crowded, as with clumps within clumps, the cells
//! become the pieces of a further stage.
//!
//! Invariant: the cell of a position never decreases as the position grows, and equal positions
//! share a cell. Only the balance rests on the sample.

use fearless_simd::Level;
use geom::{Number, Scalar};

use super::bucket::{Bucket, BucketSorter};
use crate::input::{BATCH, Column, Points, Scale, Unweighted, greater, lesser};
use crate::machine::memory::{self, OutOfMemory};

pub(super) const MOST_CELLS: usize = 1 << u16::BITS;
/// A stage's pieces take 32 kB, and so stay in the first-level cache.
const PIECE_BITS: u32 = 10;
const PIECES: usize = 1 << PIECE_BITS;
/// Each stage is one more lookup for every point.
const MOST_STAGES: usize = 3;
/// The sample has one position in so many, and at most 16 for each piece.
const SAMPLE_STRIDE: usize = 32;
const SAMPLE: usize = 16 * PIECES;
/// A cell is crowded if it has this many times its share.
const CROWDED: usize = 12;

/// Adding this leaves a small number's whole part in the low bits of the sum.
pub(super) const ROUNDER: f64 = (1_u64 << 52) as f64;

/// The cell of `x` is `first + slope · (x - low)`, for `x` from `low` to `high`.
#[derive(Clone, Copy)]
struct Piece {
    low: f64,
    high: f64,
    slope: f64,
    /// With the [`ROUNDER`] added.
    first: f64,
}

struct Stage(Box<[Piece; PIECES]>);

impl Stage {
    /// `count` cells for the ascending `sample`, whose positions are in these `pieces`.
    fn new(sample: &[f64], pieces: &[usize], count: usize) -> Self {
        let cell_at = |rank: usize| rank * count / sample.len();
        let mut end = 0;
        Self(Box::new(std::array::from_fn(|piece| {
            let start = end;
            end += pieces[start..]
                .iter()
                .take_while(|&&other| other == piece)
                .count();
            let first = cell_at(start).min(count - 1);
            let further = cell_at(end).saturating_sub(first + 1);
            let (low, high) = match sample[start..end] {
                // A much-repeated position gets a cell between two others, and so has it to itself.
                [low, .., high] if low == high => (
                    low.next_down().min(low - 1e-290),
                    high.next_up().max(high + 1e-290),
                ),
                [low, .., high] => (low, high),
                _ => (0.0, 0.0),
            };
            let slope = further as f64 / (high - low);
            let [low, high, slope] = if slope.is_normal() {
                [low, high, slope]
            } else {
                [0.0; 3]
            };
            let first = first as f64 + ROUNDER;
            Piece {
                low,
                high,
                slope,
                first,
            }
        })))
    }

    /// Replaces the piece of each position by its cell.
    fn refine(&self, positions: &[f64], pieces: &mut [usize]) {
        for (piece, &x) in pieces.iter_mut().zip(positions) {
            let Piece {
                low,
                high,
                slope,
                first,
            } = self.0[*piece % PIECES];
            let x = lesser(high, greater(low, x));
            *piece = usize::from(((x - low) * slope + first).to_bits() as u16);
        }
    }
}

pub(super) struct Cells {
    pub(super) level: Level,
    pub(super) count: usize,
    scale: Scale,
    stages: Vec<Stage>,
    /// The least and the greatest position of the sample.
    pub(super) extent: [f64; 2],
}

impl Cells {
    /// `count` cells, at most [`MOST_CELLS`], for these positions.
    pub(super) fn new(
        positions: Column<'_>,
        count: usize,
        level: Level,
    ) -> Result<Self, OutOfMemory> {
        let size = SAMPLE.min(positions.len().div_ceil(SAMPLE_STRIDE));
        let sample = Points::unweighted(positions).sample(size)?;
        let finite = |x: Number| if x.is_finite() { x.to_f64() } else { 0.0 };
        let mut sample = Vec::from_iter(sample.positions.column().iter().map(finite));
        let bucket = Bucket {
            weights: &mut vec![Unweighted; sample.len()],
            positions: &mut sample,
        };
        BucketSorter::default().sort(bucket, level)?;
        // No position has use for more than three cells.
        let share = sample.len().div_ceil(count);
        let repeats = sample.chunk_by(|a, b| a == b);
        let sample = Vec::from_iter(repeats.flat_map(|same| same.iter().copied().take(3 * share)));

        let scale = Scale::new(&sample, PIECE_BITS);
        let mut pieces = vec![0; sample.len()];
        let mut stages = Vec::new();
        scale.fill(level, &sample, &mut pieces);
        loop {
            let (last, mut cells) = (Stage::new(&sample, &pieces, count), pieces.clone());
            last.refine(&sample, &mut cells);
            let is_balanced = |cell: &[usize]| cell.len() < CROWDED * (share + 2);
            if stages.len() + 1 == MOST_STAGES || cells.chunk_by(|a, b| a == b).all(is_balanced) {
                stages.push(last);
                return Ok(Self {
                    level,
                    count,
                    scale,
                    stages,
                    extent: [sample[0], sample[sample.len() - 1]],
                });
            }
            let finer = Stage::new(&sample, &pieces, PIECES);
            finer.refine(&sample, &mut pieces);
            stages.push(finer);
        }
    }

    pub(super) fn of(&self, position: f64) -> usize {
        let mut cell = [0];
        self.locate(&[position], &mut cell);
        cell[0]
    }

    /// How many of the `positions` each cell has.
    pub(super) fn sizes(&self, positions: Column<'_>) -> Result<Vec<usize>, OutOfMemory> {
        let (mut sizes, mut cells) = (memory::filled(0, self.count)?, [0; BATCH]);
        Points::unweighted(positions).each_batch(0..positions.len(), |_, batch, _| {
            self.locate(batch, &mut cells);
            (cells[..batch.len()].iter()).for_each(|&cell| sizes[cell] += 1);
            Some(())
        });
        Ok(sizes)
    }

    /// Writes the cell of each position.
    pub(super) fn locate(&self, positions: &[f64], cells: &mut [usize]) {
        self.scale.fill(self.level, positions, cells);
        self.stages
            .iter()
            .for_each(|stage| stage.refine(positions, cells));
    }
}
