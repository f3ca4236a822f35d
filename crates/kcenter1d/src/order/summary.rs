//! What one pass learns of each cell of the line, and the points of the cells that are asked for.
//!
//! A cell is *closed* while three of its points stand in for it: its lowest, its highest and its
//! heaviest. It is *open* once all its points that count are kept. Of the points at one position
//! only the heaviest counts, so a cell with a single position is open from the start.
//!
//! Another kind of summary keeps all heavy points in place of those three. A closed cell then has the light ones.
//!
//! Invariant: every point is kept, or lies at the position of a kept one that is no lighter, or is
//! within the bounds of a closed cell.

use std::ops::Range;

use geom::Scalar;

use super::cells::{Cells, MOST_CELLS};
use super::extremes::{CELLS_PER_CAP, Extremes, heavy_points};
use super::sort::sort;
use crate::input::{OwnedPoints, Points, Repeats, gallop};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// Points are fetched from this many at a time, so that their scattered reads overlap.
const FETCH: usize = 1 << 13;
/// Cell numbers are tested this many at a time, since most groups have no marked cell.
const GROUP: usize = 8;

/// Bounds on the positions and weights of a cell's points that are not kept, as those round to nearest.
#[derive(Clone, Copy)]
pub(crate) struct ClosedCell {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) weight: f64,
    id: u16,
}

pub(crate) struct Summary<'a> {
    points: Points<'a>,
    pub(crate) tuning: &'a Tuning,
    cells: usize,
    /// Each thread's share of the points, and the cell of each.
    pieces: Vec<(Range<usize>, Vec<u16>)>,
    closed: Vec<ClosedCell>,
    /// The stand-ins and the points of open cells, ascending.
    kept: OwnedPoints,
}

impl<'a> Summary<'a> {
    /// The one pass over all points, with about `count` cells; `None` if the points are invalid, or
    /// memory runs out.
    pub(crate) fn new(points: Points<'a>, count: usize, tuning: &'a Tuning) -> Option<Self> {
        let count = count.min(MOST_CELLS);
        let cells = Cells::new(points.positions, count, tuning.simd).ok()?;
        let read = |piece: Range<usize>| {
            let mut extremes = Extremes::new(count).ok()?;
            let cell_of = extremes.read(points, piece.clone(), &cells)?;
            Some(((piece, cell_of), extremes))
        };
        let results = threads::map(threads::pieces(points.len(), tuning.grain), read);
        let (pieces, extremes): (_, Vec<_>) = results.into_iter().collect::<Option<_>>()?;
        let mut extremes = extremes.into_iter();
        let all = extremes.next()?;
        let all = extremes.try_fold(all, Extremes::merge).ok()?;

        let (mut closed, mut kept) = (memory::with_capacity(count).ok()?, all.fringe);
        memory::reserve(&mut kept, 3 * count).ok()?;
        for (id, (bounds, indices)) in (0..=u16::MAX).zip(all.bounds.into_iter().zip(all.indices)) {
            let ([low, high, weight], [lowest, highest, heaviest]) = (bounds, indices);
            let is_exact = points.positions.is_exact_at(low) && points.weights.is_exact_at(weight);
            if low == high && is_exact {
                kept.push(heaviest);
            } else if low <= high {
                closed.push(ClosedCell {
                    low,
                    high,
                    weight,
                    id,
                });
                kept.extend([lowest, highest]);
                kept.extend((!points.weights.is_ones()).then_some(heaviest));
            }
        }
        let kept = sort(points.gather(&kept).ok()?.points(), tuning).ok()?;
        Some(Self {
            points,
            tuning,
            cells: count,
            pieces,
            closed,
            kept,
        })
    }

    /// The pass that keeps the points that are not `light`, if they are at `most` so many. That lists ascending
    /// positions, each with the greatest light weight from there on.
    pub(crate) fn of_heavy(
        points: Points<'a>,
        light: &[(f64, f64)],
        most: usize,
        tuning: &'a Tuning,
    ) -> Option<Self> {
        // This pass keeps nothing for each cell, so it can afford more of them.
        let count = (2 * points.len() / tuning.points_per_cell).min(MOST_CELLS);
        let cells = Cells::new(points.positions, count, tuning.simd).ok()?;
        let mut caps = Vec::new();
        for (rank, &(_, weight)) in light.iter().enumerate() {
            let end = light.get(rank + 1).map_or(count, |next| cells.of(next.0));
            caps.resize(end.div_ceil(CELLS_PER_CAP), weight);
        }
        let read = |piece: Range<usize>| {
            let (cell_of, heavy) = heavy_points(points, piece.clone(), &cells, &caps, most)?;
            Some(((piece, cell_of), heavy))
        };
        let results = threads::map(threads::pieces(points.len(), tuning.grain), read);
        let (pieces, heavy): (_, Vec<_>) = results.into_iter().collect::<Option<_>>()?;
        let kept = sort_together(heavy, tuning).ok()?;

        // Cells are monotone, so each lies between the kept points in those before and those after it.
        let (all, mut closed) = (kept.points(), memory::with_capacity(count).ok()?);
        let position = |index: usize| (index < all.len()).then(|| all.position(index).to_f64());
        let (mut before, sizes) = (0_usize, cells.sizes(all.positions).ok()?);
        for (id, size) in (0..=u16::MAX).zip(sizes) {
            let weight = caps[usize::from(id) / CELLS_PER_CAP];
            let low = position(before.wrapping_sub(1)).unwrap_or(f64::NEG_INFINITY);
            before += size;
            let high = position(before).unwrap_or(f64::INFINITY);
            closed.push(ClosedCell {
                low,
                high,
                weight,
                id,
            });
        }
        (before > 0).then_some(Self {
            points,
            tuning,
            cells: count,
            pieces,
            closed,
            kept,
        })
    }

    /// About how many points a cell holds.
    pub(crate) fn cell_size(&self) -> f64 {
        self.points.len() as f64 / self.cells as f64
    }

    /// The closed cells, from left to right.
    pub(crate) fn closed(&self) -> &[ClosedCell] {
        &self.closed
    }

    pub(crate) fn kept(&self) -> Points<'_> {
        self.kept.points()
    }

    pub(crate) fn into_kept(self) -> OwnedPoints {
        self.kept
    }

    /// Opens the [`closed`](Self::closed) cells that are `chosen`; `None` if it would then keep more
    /// than `most` points, or memory runs out.
    pub(crate) fn open(&mut self, chosen: &[bool], most: usize) -> Option<()> {
        if !chosen.contains(&true) {
            return Some(());
        }
        let mut marks = Box::new([false; MOST_CELLS]);
        for (cell, &is_chosen) in self.closed.iter().zip(chosen) {
            marks[usize::from(cell.id)] = is_chosen;
        }
        self.closed.retain(|cell| !marks[usize::from(cell.id)]);
        let room = most.checked_sub(self.kept().len())? / self.pieces.len();
        let fetch = |(piece, cell_of): &(Range<usize>, Vec<u16>)| {
            self.fetch(piece.start, cell_of, &marks, room)
        };
        let found = threads::map(self.pieces.iter(), fetch).into_iter();
        let found = sort_together(found.collect::<Option<_>>()?, self.tuning).ok()?;
        self.kept = merge(self.kept(), found.points()).ok()?;
        Some(())
    }

    /// The points from `start` on whose cell is marked; `None` once there are more than `most`.
    fn fetch(
        &self,
        start: usize,
        cell_of: &[u16],
        marks: &[bool; MOST_CELLS],
        most: usize,
    ) -> Option<OwnedPoints> {
        let mut kept = OwnedPoints::with_capacity(0, self.points).ok()?;
        let mut found = memory::with_capacity(FETCH).ok()?;
        let mut repeats = Repeats::new(cell_of.len());
        let is_marked = |cell: u16| marks[usize::from(cell)];
        for (first, cell_of) in (start..).step_by(FETCH).zip(cell_of.chunks(FETCH)) {
            let (groups, rest) = cell_of.as_chunks::<GROUP>();
            found.clear();
            for (first, group) in (first..).step_by(GROUP).zip(groups) {
                let mut bits = group
                    .iter()
                    .rev()
                    .fold(0, |bits, &cell| 2 * bits + u32::from(is_marked(cell)));
                while bits != 0 {
                    found.push(first + bits.trailing_zeros() as usize);
                    bits &= bits - 1;
                }
            }
            let rest = (first + groups.len() * GROUP..).zip(rest);
            found.extend(
                rest.filter(|(_, cell)| is_marked(**cell))
                    .map(|(index, _)| index),
            );
            let copy = self.points.gather(&found).ok()?;
            let (points, len) = (copy.points(), found.len());
            found.clear();
            found.extend((0..len).filter(|&rank| repeats.is_new(points.cone(rank))));
            kept.extend(points.gather(&found).ok()?.points()).ok()?;
            (kept.points().len() <= most).then_some(())?;
        }
        Some(kept)
    }
}

/// What the threads have found, in ascending order.
fn sort_together(
    mut pieces: Vec<OwnedPoints>,
    tuning: &Tuning,
) -> Result<OwnedPoints, OutOfMemory> {
    let mut all = pieces.swap_remove(0);
    (pieces.into_iter()).try_for_each(|piece| all.extend(piece.points()))?;
    sort(all.points(), tuning)
}

/// Two ascending lists of points as one, stretch by stretch.
fn merge<'a>(mut a: Points<'a>, mut b: Points<'a>) -> Result<OwnedPoints, OutOfMemory> {
    let mut both = OwnedPoints::with_capacity(a.len() + b.len(), a)?;
    while b.len() > 0 {
        let before = gallop(0..a.len(), |index| a.position(index) <= b.position(0));
        both.extend(a.slice(0..before))?;
        (a, b) = (b, a.slice(before..a.len()));
    }
    both.extend(a)?;
    Ok(both)
}
