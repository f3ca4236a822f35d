//! What one pass learns of each cell of the line, and the points of the cells that are asked for.
//!
//! A cell is *closed* while three of its points stand in for it: its lowest, its highest and its
//! heaviest. It is *open* once all its points that count are kept. Of the points at one position
//! only the heaviest counts, so a cell with a single position is open from the start.
//!
//! Invariant: every point is kept, or lies at the position of a kept one that is no lighter, or is
//! within the bounds of a closed cell.

use std::ops::Range;

use super::cells::{Cells, MOST_CELLS};
use super::extremes::Extremes;
use super::sort::sort;
use crate::input::{OwnedPoints, Points, Repeats};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// Points are fetched from this many at a time, so that their scattered reads overlap.
const FETCH: usize = 1 << 13;
/// Cell numbers are tested this many at a time, since most groups have no marked cell.
const GROUP: usize = 8;

/// A cell's extreme positions and greatest weight, each rounded to nearest.
#[derive(Clone, Copy)]
pub(crate) struct ClosedCell {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) weight: f64,
    id: u16,
}

pub(crate) struct Summary<'a> {
    points: Points<'a>,
    tuning: &'a Tuning,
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
        let Extremes {
            bounds,
            indices,
            fringe,
        } = extremes
            .next()
            .and_then(|first| extremes.try_fold(first, Extremes::merge).ok())?;

        let (mut closed, mut kept) = (memory::with_capacity(count).ok()?, fringe);
        memory::reserve(&mut kept, 3 * count).ok()?;
        for (id, ([low, high, weight], [lowest, highest, heaviest])) in
            bounds.into_iter().zip(indices).enumerate()
        {
            if low == high
                && points.positions.is_exact_at(low)
                && points.weights.is_exact_at(weight)
            {
                kept.push(heaviest);
            } else if low <= high {
                closed.push(ClosedCell {
                    low,
                    high,
                    weight,
                    id: id as u16,
                });
                kept.extend([lowest, highest]);
                kept.extend((!points.weights.is_ones()).then_some(heaviest));
            }
        }
        Some(Self {
            points,
            tuning,
            pieces,
            closed,
            kept: sort(points.gather(&kept).ok()?.points(), tuning).ok()?,
        })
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
        let mut pieces = threads::map(self.pieces.iter(), fetch).into_iter();
        let mut found = pieces.next()??;
        for piece in pieces {
            let piece = piece?;
            let points = piece.points();
            (0..points.len())
                .try_for_each(|index| found.push(points.cone(index)))
                .ok()?;
        }
        self.kept = merge(
            self.kept(),
            sort(found.points(), self.tuning).ok()?.points(),
        )
        .ok()?;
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
        let (mut kept, mut found, mut repeats) = (
            OwnedPoints::with_capacity(0, self.points).ok()?,
            Vec::new(),
            Repeats::new(cell_of.len()),
        );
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
            found.extend(
                (first + groups.len() * GROUP..)
                    .zip(rest)
                    .filter(|(_, cell)| is_marked(**cell))
                    .map(|(index, _)| index),
            );
            let copy = self.points.gather(&found).ok()?;
            let points = copy.points();
            (0..found.len())
                .map(|rank| points.cone(rank))
                .filter(|&point| repeats.is_new(point))
                .try_for_each(|point| kept.push(point))
                .ok()?;
            (kept.points().len() <= most).then_some(())?;
        }
        Some(kept)
    }
}

/// Two ascending lists of points as one.
fn merge(a: Points<'_>, b: Points<'_>) -> Result<OwnedPoints, OutOfMemory> {
    let (mut both, mut taken, len) = (
        OwnedPoints::with_capacity(a.len() + b.len(), a)?,
        0,
        b.len(),
    );
    for point in (0..a.len()).map(|index| a.cone(index)) {
        while taken < len && b.position(taken) < point.position {
            both.push(b.cone(taken))?;
            taken += 1;
        }
        both.push(point)?;
    }
    (taken..len).try_for_each(|index| both.push(b.cone(index)))?;
    Ok(both)
}
