//! For small `k`, a few of the unsorted points that have the same solution as all of them.
//!
//! One pass notes each point's cell and each cell's heaviest point. A *closed* cell is stood in
//! for by that point, and an *open* one by all its points. The sieve solves this small problem,
//! opens the cells that might change its solution, and repeats until there are none.
//!
//! Invariant: the points of a closed cell lie between the neighbours of its stand-in and weigh no
//! more than it, which gives the cell two corners. If the stand-in does not begin a run, and the
//! run's center serves both corners within the run's own radius, the cell changes no cut, no center
//! and not the radius. If the same holds of the runs just below the radius, and the cell has no
//! better anchor, it does not change the certificate.

use std::ops::Range;

use fearless_simd::dispatch;
use geom::{Cone, Cost, Scalar};
use minmax_partition::Bracket;

use super::cells::{BATCH, Cells, MOST_CELLS};
use super::{Tower, Tuning, sort, threads};
use crate::constraints::Constraints;
use crate::finder::{Finder, Limit, Stand, anchors_before, is_beyond};
use crate::layout::{Layout, RunKind};
use crate::points::{Points, Sorted};
use crate::{Weight, memory};

/// Two rounds of opening are usual, and each is a pass over the cell numbers.
const ROUNDS: usize = 6;

/// Sorted points with the same solution for `k` centers as `points`; `None` if too many would have
/// to stay, or if the points are invalid.
pub(crate) fn sieve<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    k: usize,
    tuning: &Tuning,
) -> Option<Sorted<'static, P, W>> {
    // Each cut can drift by a cell for each cut before it, so about `2k²` cells get opened.
    let wanted = k
        .saturating_mul(k)
        .saturating_mul(tuning.cells_per_k_squared);
    let count = wanted
        .clamp(MOST_CELLS / 16, MOST_CELLS)
        .min(points.len() / tuning.points_per_cell);
    if count < (wanted / 2).max(2) {
        return None;
    }
    let mut sieve = Sieve::survey(points, count, tuning)?;
    for _ in 0..ROUNDS {
        let (few, closed) = sieve.stand_ins();
        let doubts = doubtful(few.points(), &closed, k, tuning)?;
        let mut opening = vec![false; count];
        for &(index, cell) in &closed {
            opening[cell] = doubts.certain[index];
        }
        if !opening.contains(&true) {
            return Some(few);
        }
        for &(index, cell) in &closed {
            opening[cell] |= doubts.likely[index];
        }
        sieve.open(&opening)?;
    }
    None
}

struct Sieve<'a, P, W> {
    points: Points<'a, P, W>,
    tuning: &'a Tuning,
    cells: Cells,
    cell_of: Vec<u16>,
    /// The stand-in of each cell that is closed and not empty.
    heaviest: Vec<Option<(P, W)>>,
    /// The points of the open cells.
    kept: (Vec<P>, Vec<W>),
}

impl<'a, P: Scalar, W: Weight> Sieve<'a, P, W> {
    /// The one pass over all points; `None` if they are invalid.
    fn survey(points: Points<'a, P, W>, count: usize, tuning: &'a Tuning) -> Option<Self> {
        let (cells, mut cell_of) = (
            Cells::new(points.positions, count),
            memory::zeros(points.len()),
        );
        let piece = threads::piece_length(points.len(), tuning);
        let surveys = threads::map(
            points.chunks(piece).zip(cell_of.chunks_mut(piece)),
            |(piece, cell_of)| {
                // Most points touch nothing but their cell's weight, so the weights lie by themselves.
                let (mut weights, mut heaviest) = (vec![-1.0; count], vec![None; count]);
                for (batch, cell_of) in piece.chunks(BATCH).zip(cell_of.chunks_mut(BATCH)) {
                    dispatch!(tuning.simd, _ => batch.is_valid()).then_some(())?;
                    cells.each(tuning.simd, batch.positions, |cell, index| {
                        let (weight, rounded) =
                            (batch.weights[index], batch.weights[index].rounded());
                        cell_of[index] = cell as u16;
                        let is_heavier = |old: Option<(P, W)>| old.is_none_or(|old| weight > old.1);
                        if rounded > weights[cell]
                            || (!W::FITS_F64
                                && rounded == weights[cell]
                                && is_heavier(heaviest[cell]))
                        {
                            (weights[cell], heaviest[cell]) =
                                (rounded, Some((batch.positions[index], weight)));
                        }
                    });
                }
                Some(heaviest)
            },
        );
        let mut heaviest: Vec<Option<(P, W)>> = vec![None; count];
        for survey in surveys {
            for (old, new) in heaviest.iter_mut().zip(survey?) {
                *old = new
                    .filter(|new| old.is_none_or(|old| new.1 > old.1))
                    .or(*old);
            }
        }
        Some(Self {
            points,
            tuning,
            cells,
            cell_of,
            heaviest,
            kept: Default::default(),
        })
    }

    /// The small problem, and for each closed cell the index of its stand-in and the cell.
    fn stand_ins(&self) -> (Sorted<'static, P, W>, Vec<(usize, usize)>) {
        let kept = Points {
            positions: &self.kept.0,
            weights: &self.kept.1,
        };
        let mut kept_cells = Vec::with_capacity(kept.len());
        for batch in kept.positions.chunks(BATCH) {
            self.cells.each(self.tuning.simd, batch, |cell, _| {
                kept_cells.push(cell as u16);
            });
        }
        let mut kept = kept.iter().zip(kept_cells).peekable();
        let len = kept.size_hint().0 + self.heaviest.len();
        let (mut few, mut closed) = (
            (Vec::with_capacity(len), Vec::with_capacity(len)),
            Vec::new(),
        );
        for (cell, stand_in) in self.heaviest.iter().enumerate() {
            closed.extend(stand_in.map(|_| (few.0.len(), cell)));
            few.extend(*stand_in);
            while let Some((point, _)) = kept.next_if(|&(_, other)| usize::from(other) == cell) {
                few.extend([point]);
            }
        }
        (few.into(), closed)
    }

    /// Fetches the points of the cells marked in `opening`; `None` if they are too many.
    fn open(&mut self, opening: &[bool]) -> Option<()> {
        let (points, share) = (self.points, self.tuning.sieve_share);
        let piece = threads::piece_length(points.len(), self.tuning);
        let found = threads::map(self.cell_of.chunks(piece), |cell_of| {
            marked(cell_of, opening, points.len() / share)
        });
        for (indices, piece) in found.into_iter().zip(points.chunks(piece)) {
            let indices = indices?;
            self.kept
                .0
                .extend(indices.iter().map(|&index| piece.positions[index]));
            self.kept
                .1
                .extend(indices.iter().map(|&index| piece.weights[index]));
        }
        (self.kept.0.len() <= points.len() / share).then_some(())?;
        let sorted = sort(
            Points {
                positions: &self.kept.0,
                weights: &self.kept.1,
            },
            self.tuning,
        );
        self.kept = (sorted.positions.into_owned(), sorted.weights.into_owned());
        for (stand_in, _) in self
            .heaviest
            .iter_mut()
            .zip(opening)
            .filter(|(_, opens)| **opens)
        {
            *stand_in = None;
        }
        Some(())
    }
}

/// The indices of the points whose cell is marked; `None` once there are more than `most`.
fn marked(cell_of: &[u16], marks: &[bool], most: usize) -> Option<Vec<usize>> {
    let (mut indices, mut found) = (Vec::new(), [0; BATCH]);
    for (batch, cell_of) in cell_of.chunks(BATCH).enumerate() {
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
    Some(indices)
}

/// For each point of the small problem, were it a stand-in:
struct Doubts {
    /// whether its cell might change the solution;
    certain: Vec<bool>,
    /// whether its cell is near enough to a cut to do so in a later round.
    likely: Vec<bool>,
}

/// Solves the small problem and checks every corner; `None` if its radius is 0 or is hard to find.
fn doubtful<P: Scalar, W: Weight>(
    few: Points<'_, P, W>,
    closed: &[(usize, usize)],
    k: usize,
    tuning: &Tuning,
) -> Option<Doubts> {
    let tower = Tower::over_sorted(few, tuning)?;
    let layout = Layout {
        finder: &tower,
        constraints: &Constraints::NONE.arrange(few, tuning),
    };
    let radius = Bracket::new()
        .budget(tuning.probes)
        .optimum(&layout, k)
        .ok()??;
    (radius > Cost::ZERO).then_some(())?;

    let last = few.len() - 1;
    let mut doubts = Doubts {
        certain: vec![false; few.len()],
        likely: vec![false; few.len()],
    };
    doubts.certain[last] = true;
    let mut check = |run: Range<usize>, matters: &dyn Fn(Cone, Cone) -> bool| {
        doubts.certain[run.start] = true;
        doubts.likely[run.start.saturating_sub(k + 2)..last.min(run.start + k + 2)].fill(true);
        let [from, to] = [run.start + 1, run.end.min(last)]
            .map(|end| closed.partition_point(|stand_in| stand_in.0 < end));
        for index in (from..to)
            .map(|rank| closed[rank].0)
            .filter(|&index| few.has_weight(index))
        {
            let corner = |neighbour: usize| Cone {
                position: few.positions[neighbour].into(),
                ..few.cone(index)
            };
            doubts.certain[index] |= matters(corner(index - 1), corner(index + 1));
        }
    };
    for run in layout.runs(Limit::within(&radius)) {
        let pair = tower.one_center(run.points.clone(), &radius)?;
        let ([left, right], own) = (pair.map(|index| few.cone(index)), few.pair_cost(pair));
        let apart = |a: Cone, b: Cone| a.position < b.position && Cost::between(a, b) > own;
        check(run.points, &|low, high| {
            apart(low, right) || apart(left, high)
        });
    }
    let below = Limit::below(&radius);
    for run in layout.runs(below).take(k + 1) {
        let RunKind::New(anchor) = run.kind else {
            return None;
        };
        let leads = |low: Cone| anchors_before(low, few.cone(anchor), &radius);
        check(run.points, &|low, high| {
            leads(low) || is_beyond(few, high, Stand::EndOf(anchor), below)
        });
    }
    Some(doubts)
}
