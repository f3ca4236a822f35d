//! The boundary subproblem: the best that some centers can do if each shifts a little. With many outliers it
//! spares about half the probes, and the search takes 1.4 times as long without it, and up to 2.5.
//!
//! The *boundary* has the points that the centers barely serve or barely miss. Those that cost more are given up.
//! Those that cost less leave each center some room, and one *forced interval*, which counts for more than `z`,
//! stands for them all. That is a small problem of the usual kind. It is set up in floats, as it only suggests
//! which points to leave out.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::dispatch;
use geom::Scalar;

use crate::input::{BATCH, Column, OwnedPoints};
use crate::machine::memory::{self, OutOfMemory};
use crate::outliers::line::{Allotment, LineBuffers, SortedLine};

/// The width of a boundary is judged from about so many of its points, which tell it to within an eighth. With 21 a
/// search takes up to 1.6 times as long.
const WITNESSES: usize = 64;
/// The radius usually shifts by less than this share of the width.
const LIKELY_SHIFT: f64 = 0.25;

pub(crate) struct Boundary<'a> {
    lines: &'a [SortedLine<'a>],
    parts: Vec<LineBoundary>,
    /// The share of the radius by which the costs of its points differ from that.
    width: f64,
}

impl<'a> Boundary<'a> {
    /// About so many `rows` around the centers that have these `anchors` at `radius`, each by its line and index, from
    /// left to right. `None` if floats cannot tell them.
    pub(crate) fn new(
        lines: &'a [SortedLine<'a>],
        anchors: &mut dyn Iterator<Item = (usize, usize)>,
        radius: f64,
        rows: usize,
    ) -> Result<Option<Self>, OutOfMemory> {
        if !(2.0 * radius).is_normal() {
            return Ok(None);
        }
        let mut anchors = anchors.peekable();
        let centers = memory::try_collect(lines.iter().enumerate().map(|(number, line)| {
            let own = std::iter::from_fn(|| anchors.next_if(|anchor| anchor.0 == number));
            centers(line, own.map(|anchor| anchor.1), radius)
        }))?;
        let width = width(lines, &centers, radius, rows)?;
        let part =
            |(line, centers): (_, &Vec<f64>)| LineBoundary::new(line, centers, radius, width);
        let parts = memory::try_collect(lines.iter().zip(&centers).map(part))?;
        // Where costs tie, it may have far more rows than it should. And floats may have lost the forced intervals.
        let len: usize = parts.iter().map(|part| part.rows.len()).sum();
        let is_sound = |&(position, weight): &(f64, f64)| {
            position.is_finite() && weight.is_normal() && weight > 0.0
        };
        let is_usable = len <= 2 * rows && parts.iter().flat_map(|part| &part.forced).all(is_sound);
        Ok(is_usable.then_some(Self {
            lines,
            parts,
            width,
        }))
    }

    /// The likely relative distance of the subproblem's radius from the centers'.
    pub(crate) fn likely_shift(&self) -> f64 {
        self.width * LIKELY_SHIFT
    }

    /// How many of `z` outliers are left for the subproblem; `None` if centers that have `missed` so many would have
    /// to shift further.
    pub(crate) fn outliers_left(&self, z: u64, missed: u64) -> Option<u64> {
        let (mut beyond, mut forced, mut total) = (0, 0, 0);
        for (line, part) in self.lines.iter().zip(&self.parts) {
            beyond += line.counts.sum(part.beyond.iter().copied());
            (forced, total) = (forced + part.forced.len() as u64, total + line.total);
        }
        let (left, off) = (z.checked_sub(beyond)?, missed.abs_diff(z));
        let counts_fit = (left + 1).saturating_mul(forced).saturating_add(total) < 1 << 63;
        (counts_fit && missed.saturating_sub(beyond) >= off + off / 2).then_some(left)
    }

    /// The lines of the subproblem for `z` outliers.
    pub(crate) fn subproblem(&mut self, z: u64) -> Result<Vec<LineBuffers<'a>>, OutOfMemory> {
        let parts = self.lines.iter().zip(&mut self.parts);
        memory::try_collect(parts.map(|(line, part)| part.line(line, z)))
    }

    /// The `allotments` of the subproblem as those of all points; `None` if a line is then left without the center
    /// that it needs.
    pub(crate) fn translate(
        self,
        mut allotments: Vec<Allotment>,
    ) -> Result<Option<Vec<Allotment>>, OutOfMemory> {
        for ((Allotment { k, omitted }, part), line) in
            allotments.iter_mut().zip(self.parts).zip(self.lines)
        {
            omitted.iter_mut().for_each(|row| *row = part.rows[*row]);
            memory::extend(omitted, part.beyond.into_iter())?;
            let is_bare = line.oracle().parts(*k) == 0;
            if is_bare && line.counts.sum(omitted.iter().copied()) < line.demand(0..line.len()) {
                return Ok(None);
            }
        }
        Ok(Some(allotments))
    }
}

/// The existing centers and those of the `anchors`, ascending. Each is at a right end, or on the last site before.
fn centers(
    line: &SortedLine<'_>,
    anchors: impl Iterator<Item = usize>,
    radius: f64,
) -> Result<Vec<f64>, OutOfMemory> {
    let place = |anchor: usize| {
        let anchor = line.cone(anchor);
        let end = anchor.position.to_f64() + radius / anchor.weight.to_f64();
        let site = |sites: Column<'_>| {
            let passed = sites.partition_point(|site| site.to_f64() <= end);
            sites.get(passed.saturating_sub(1)).to_f64()
        };
        line.constraints.sites.map_or(end, site)
    };
    let existing = line
        .constraints
        .existing
        .iter()
        .map(|center| center.to_f64());
    let mut centers = memory::gather(existing.chain(anchors.map(place)))?;
    centers.sort_unstable_by(f64::total_cmp);
    Ok(centers)
}

/// The share of the `radius` by which the costs of about so many `rows` differ from it.
fn width(
    lines: &[SortedLine<'_>],
    centers: &[Vec<f64>],
    radius: f64,
    rows: usize,
) -> Result<f64, OutOfMemory> {
    let (mut gaps, stride, mut passed) = (vec![1.0], rows.div_ceil(WITNESSES), 0);
    for (line, centers) in lines.iter().zip(centers) {
        let points = line.tree.points;
        for (center, range) in cells(line, centers) {
            let first = (passed + range.start).next_multiple_of(stride) - passed;
            for row in (first..range.end).step_by(stride) {
                let cost = points.weight(row) * (points.position(row).to_f64() - center).abs();
                memory::push(&mut gaps, (cost / radius - 1.0).abs().min(1.0))?;
            }
        }
        passed += line.len();
    }
    let rank = WITNESSES.min(rows).min(gaps.len() - 1);
    Ok(*gaps.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// The boundary on one line.
#[derive(Default)]
struct LineBoundary {
    rows: Vec<usize>,
    /// The position and weight of each forced interval.
    forced: Vec<(f64, f64)>,
    /// The rows that are given up.
    beyond: Vec<usize>,
}

impl LineBoundary {
    fn new(
        line: &SortedLine<'_>,
        centers: &[f64],
        radius: f64,
        width: f64,
    ) -> Result<Self, OutOfMemory> {
        let (mut this, mut room) = (Self::default(), Ok(()));
        // A forced interval holds for any radius down to the `safe` one.
        let [least, safe, most] = [-1.0, -0.5, 1.0].map(|side| (1.0 + side * width) * radius);
        for (center, range) in cells(line, centers) {
            let (mut lefts, mut rights) = ([f64::MIN; BATCH], [f64::MAX; BATCH]);
            (line.tree.points).each_batch(range, |first, positions, weights| {
                let points = positions.iter().map(|position| position - center).zip(weights);
                let all_inside = dispatch!(line.tree.tuning.simd, _ => {
                    let mut all = true;
                    for ((offset, weight), (left, right)) in points.clone().zip(lefts.iter_mut().zip(&mut rights)) {
                        let (is_inside, reach) = (weight * offset.abs() < least, safe / weight.abs());
                        *left = select_unpredictable(is_inside & (offset - reach > *left), offset - reach, *left);
                        *right = select_unpredictable(is_inside & (offset + reach < *right), offset + reach, *right);
                        all &= is_inside;
                    }
                    all
                });
                if !all_inside {
                    for (row, (offset, &weight)) in (first..).zip(points) {
                        let cost = weight * offset.abs();
                        if cost >= least {
                            let list = if cost > most { &mut this.beyond } else { &mut this.rows };
                            room = room.and_then(|()| memory::push(list, row));
                        }
                    }
                }
                room.ok()
            });
            room?;
            let left = lefts.into_iter().fold(f64::MIN, f64::max);
            let right = rights.into_iter().fold(f64::MAX, f64::min);
            if left > f64::MIN {
                let point = (center + left.midpoint(right), 2.0 * radius / (right - left));
                memory::push(&mut this.forced, point)?;
            }
        }
        Ok(this)
    }

    /// It as a line, on which each forced interval counts for more than `z`. Its `rows` are then numbered as there.
    fn line<'a>(
        &mut self,
        line: &'a SortedLine<'_>,
        z: u64,
    ) -> Result<LineBuffers<'a>, OutOfMemory> {
        let (points, len) = (line.tree.points, self.rows.len() + self.forced.len());
        // A line needs a point, if only one without weight.
        let [mut positions, mut weights] = [memory::zeros(len.max(1))?, memory::zeros(len.max(1))?];
        let (mut counts, mut all) = (memory::filled(z + 1, len.max(1))?, memory::zeros(len)?);
        let (mut rows, mut forced) = (self.rows.iter().peekable(), self.forced.iter().peekable());
        let (position, mut last) = (|row: usize| points.position(row).to_f64(), f64::MIN);
        for rank in 0..len {
            let is_next = |&&row: &&usize| forced.peek().is_none_or(|next| position(row) < next.0);
            if let Some(&row) = rows.next_if(is_next) {
                (last, weights[rank]) = (position(row), points.weight(row));
                (counts[rank], all[rank]) = (line.counts.get(row), row);
            } else if let Some(next) = forced.next() {
                (last, weights[rank]) = (last.max(next.0), next.1);
            }
            positions[rank] = last;
        }
        counts[0] *= u64::from(len > 0);
        self.rows = all;
        let [positions, weights] = [positions, weights].map(Into::into);
        line.with(OwnedPoints { positions, weights }, counts)
    }
}

/// Each of the ascending `centers` with the points that are nearest to it. If there is none, one is infinitely far.
fn cells(line: &SortedLine<'_>, centers: &[f64]) -> impl Iterator<Item = (f64, Range<usize>)> {
    let (positions, mut start) = (line.tree.points.positions, 0);
    (0..centers.len().max(1)).map(move |rank| {
        let center = centers.get(rank).map_or(f64::INFINITY, |&center| center);
        let end = centers.get(rank + 1).map_or(line.len(), |&next| {
            let end = positions.partition_point(|at| at.to_f64() < center.midpoint(next));
            end.max(start)
        });
        (center, std::mem::replace(&mut start, end)..end)
    })
}
