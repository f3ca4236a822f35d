//! The sieve's passes over the points: noting their cells, and fetching the points of some cells.
//!
//! Invariant: every point is either kept, or in a closed cell whose stand-in is at least as heavy.

use fearless_simd::dispatch;
use geom::Scalar;

use super::cells::{BATCH, Cells};
use super::{Tuning, sort};
use crate::points::{Points, Sorted};
use crate::{Weight, memory, threads};

/// The heaviest point of each cell. Two of these merge cell by cell.
type Summary<P, W> = Vec<Option<(P, W)>>;

/// One thread's share of the points, and the cell of each.
struct Piece<'a, P, W> {
    points: Points<'a, P, W>,
    cell_of: Vec<u16>,
}

pub(super) struct Survey<'a, P, W> {
    tuning: &'a Tuning,
    pieces: Vec<Piece<'a, P, W>>,
    /// The stand-in of each cell that is closed and not empty.
    closed: Summary<P, W>,
    /// The points of the open cells, ascending.
    kept: (Vec<P>, Vec<W>),
    most_kept: usize,
}

impl<'a, P: Scalar, W: Weight> Survey<'a, P, W> {
    /// The one pass over all points, with `count` cells; `None` if the points are invalid.
    pub(super) fn new(points: Points<'a, P, W>, count: usize, tuning: &'a Tuning) -> Option<Self> {
        let cells = Cells::new(points.positions, count);
        let shares = points.chunks(threads::piece_length(points.len(), tuning.grain));
        let (mut pieces, mut closed): (_, Summary<P, W>) = (Vec::new(), vec![None; count]);
        for result in threads::map(shares, |share| Piece::read(share, &cells, count, tuning)) {
            let (piece, summary) = result?;
            pieces.push(piece);
            for (old, new) in closed.iter_mut().zip(summary) {
                *old = new.filter(|new| is_heavier(new.1, *old)).or(*old);
            }
        }
        Some(Self {
            tuning,
            pieces,
            closed,
            kept: Default::default(),
            most_kept: points.len() / tuning.sieve_share,
        })
    }

    /// The kept points and the stand-ins, and for each stand-in its index there and its cell.
    pub(super) fn stand_ins(&self) -> (Sorted<'static, P, W>, Vec<(usize, usize)>) {
        let (mut positions, mut weights) = (&self.kept.0[..], &self.kept.1[..]);
        let len = positions.len() + self.closed.len();
        let (mut few, mut stand_ins) = (
            (Vec::with_capacity(len), Vec::with_capacity(len)),
            Vec::new(),
        );
        for (cell, point) in self
            .closed
            .iter()
            .enumerate()
            .filter_map(|(cell, point)| Some((cell, (*point)?)))
        {
            if positions.first().is_some_and(|&first| first < point.0) {
                let before = positions.partition_point(|&position| position < point.0);
                few.0.extend_from_slice(&positions[..before]);
                few.1.extend_from_slice(&weights[..before]);
                (positions, weights) = (&positions[before..], &weights[before..]);
            }
            stand_ins.push((few.0.len(), cell));
            few.extend([point]);
        }
        few.0.extend_from_slice(positions);
        few.1.extend_from_slice(weights);
        (few.into(), stand_ins)
    }

    /// Keeps the points of the cells marked in `opening`; `None` if they are too many.
    pub(super) fn open(&mut self, opening: &[bool]) -> Option<()> {
        let room = self.most_kept - self.kept.0.len();
        for found in threads::map(self.pieces.iter(), |piece| piece.fetch(opening, room)) {
            let (positions, weights) =
                found.filter(|found| self.kept.0.len() + found.0.len() <= self.most_kept)?;
            self.kept.0.extend(positions);
            self.kept.1.extend(weights);
        }
        let sorted = sort(
            Points {
                positions: &self.kept.0,
                weights: &self.kept.1,
            },
            self.tuning,
        );
        self.kept = (sorted.positions.into_owned(), sorted.weights.into_owned());
        for (stand_in, &opens) in self.closed.iter_mut().zip(opening) {
            *stand_in = stand_in.filter(|_| !opens);
        }
        Some(())
    }
}

#[inline]
fn is_heavier<P, W: Weight>(weight: W, old: Option<(P, W)>) -> bool {
    old.is_none_or(|old| weight > old.1)
}

impl<'a, P: Scalar, W: Weight> Piece<'a, P, W> {
    fn read(
        points: Points<'a, P, W>,
        cells: &Cells,
        count: usize,
        tuning: &Tuning,
    ) -> Option<(Self, Summary<P, W>)> {
        // Most points touch nothing but their cell's weight, so the weights lie by themselves.
        let (mut weights, mut summary) = (vec![-1.0; count], vec![None; count]);
        let (mut cell_of, mut batch_cells) = (memory::with_capacity(points.len()), [0; BATCH]);
        for batch in points.chunks(BATCH) {
            dispatch!(tuning.simd, _ => batch.is_valid()).then_some(())?;
            cells.each(tuning.simd, batch.positions, |cell, index| {
                let (weight, rounded) = (batch.weights[index], batch.weights[index].rounded());
                batch_cells[index] = cell as u16;
                let wins_unrounded = || {
                    !W::FITS_F64 && rounded == weights[cell] && is_heavier(weight, summary[cell])
                };
                if rounded > weights[cell] || wins_unrounded() {
                    (weights[cell], summary[cell]) =
                        (rounded, Some((batch.positions[index], weight)));
                }
            });
            cell_of.extend_from_slice(&batch_cells[..batch.len()]);
        }
        Some((Self { points, cell_of }, summary))
    }

    /// The points whose cell is marked; `None` once there are more than `most`.
    fn fetch(&self, marks: &[bool], most: usize) -> Option<(Vec<P>, Vec<W>)> {
        let (mut indices, mut found) = (Vec::new(), [0; BATCH]);
        for (batch, cell_of) in self.cell_of.chunks(BATCH).enumerate() {
            // Write every index and keep only some, so that there is no branch to mispredict.
            let mut count = 0;
            for (offset, &cell) in cell_of.iter().enumerate() {
                found[count % BATCH] = offset as u16;
                count += usize::from(marks[usize::from(cell)]);
            }
            indices.extend(
                found[..count]
                    .iter()
                    .map(|&offset| batch * BATCH + usize::from(offset)),
            );
            (indices.len() <= most).then_some(())?;
        }
        // In a loop of their own, these scattered reads overlap.
        Some(
            indices
                .into_iter()
                .map(|index| (self.points.positions[index], self.points.weights[index]))
                .unzip(),
        )
    }
}
