//! The intervals at one limit that a packing can hold, as plain integers.
//!
//! The greedy's tracks for one depth end where those for the next do, but for one. So an interval that
//! it turns down at some depth is in no packing of a lesser one, and is hit by the centers of them all.
//! The lineup has the others. Lines follow each other in it, as if a gap lay between them.

use super::line::Line;
use super::packing::{Packing, Tracks};
use super::sweep::{End, Sweep};
use crate::input::gallop;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::Limit;

/// A batch of the sweep has this many points at least, and at most so many that it fits the cache.
const BATCH: [u64; 2] = [8, 1 << 14];

#[derive(Clone, Copy)]
struct Interval {
    point: u32,
    /// It begins after the centers of the first so many.
    after: u32,
}

/// Points of several lines, each by its line and its index there, with a count.
pub(super) type Picks = Vec<(u32, u32, u64)>;

pub(super) struct Lineup<'a> {
    lines: &'a [Line<'a>],
    intervals: Vec<Interval>,
    /// Where each line's intervals end.
    ends: Vec<usize>,
    /// The points that no site serves, and the sum of their counts.
    stranded: Picks,
    pub(super) stranded_count: u64,
    tracks: Tracks,
    /// About the time that it has taken, in points looked at.
    pub(super) work: usize,
}

impl<'a> Lineup<'a> {
    pub(super) fn new(lines: &'a [Line<'a>]) -> Self {
        Self {
            lines,
            intervals: Vec::new(),
            ends: Vec::new(),
            stranded: Vec::new(),
            stranded_count: 0,
            tracks: Tracks::default(),
            work: 0,
        }
    }

    /// Lines up the intervals at `limit` for packings up to a positive `depth`, and returns the deepest.
    /// Gives up once that has more than `most` points.
    pub(super) fn fill(
        &mut self,
        limit: Limit<'_>,
        depth: u64,
        most: u64,
    ) -> Result<Option<Packing>, OutOfMemory> {
        self.intervals.clear();
        self.ends.clear();
        self.stranded.clear();
        self.stranded_count = 0;
        self.tracks.reset(depth);
        let points = self.lines.iter().map(Line::len).sum::<usize>();
        let (mut batch, mut centers) = (Vec::new(), Vec::new());
        for line in self.lines {
            let size = depth / (line.total / line.len() as u64).max(1) / 2;
            let mut sweep = Sweep::new(line, limit, size.clamp(BATCH[0], BATCH[1]) as usize);
            let mut has_more = true;
            centers.clear();
            while has_more {
                has_more = sweep.next(self.full(&centers).map(|full| centers[full]), &mut batch)?;
                let len = self.intervals.len();
                if self.intervals.capacity() < len + batch.len() {
                    let more = (len + batch.len()).min(points - len);
                    self.intervals
                        .try_reserve_exact(more)
                        .map_err(|_| OutOfMemory)?;
                    self.tracks.reserve(more)?;
                }
                self.take_in(&batch, &mut sweep, &mut centers)?;
                self.work += 16 * batch.len();
                if self.tracks.size + self.stranded_count > most {
                    return Ok(None);
                }
            }
            self.work += sweep.work;
            self.ends.push(self.intervals.len());
        }
        self.tracks.packing(self.stranded_count).map(Some)
    }

    /// Which of the `centers` of the latest intervals is the last full place.
    fn full(&self, centers: &[End]) -> Option<usize> {
        (self.tracks.blocked() + centers.len()).checked_sub(self.intervals.len() + 1)
    }

    /// Packs a `batch` of the current line. `centers` has those of its intervals from the last full place on.
    fn take_in(
        &mut self,
        batch: &[End],
        sweep: &mut Sweep<'_>,
        centers: &mut Vec<End>,
    ) -> Result<(), OutOfMemory> {
        let number = self.ends.len();
        let line = &self.lines[number];
        if let Some(full) = self.full(centers).filter(|&full| 2 * full > centers.len()) {
            centers.drain(..full);
        }
        memory::reserve(centers, batch.len())?;
        let mut last = 0;
        for &end in batch {
            let (point, full) = (line.cone(end.point as usize), self.full(centers));
            let left = sweep.left_end(point);
            let is_beyond = |center: usize| sweep.is_beyond(left, || point, &centers[center]);
            if full.is_some_and(|full| !is_beyond(full)) {
                continue;
            }
            // Where the weights are alike, each interval begins just after the one before.
            let is_clear = |center: &End| center.place.high < left.low;
            let first = full.map_or(0, |full| full + 1);
            let is_near = last > 0
                && is_clear(&centers[last - 1])
                && centers.get(last + 8).is_none_or(|center| !is_clear(center));
            let clear = if is_near {
                last + centers[last..]
                    .iter()
                    .take(8)
                    .take_while(|center| is_clear(center))
                    .count()
            } else {
                first + centers[first..].partition_point(is_clear)
            };
            last = gallop(clear..centers.len(), is_beyond);
            let count = line.counts.get(end.point as usize);
            let Some(center) = sweep.center_at(end) else {
                memory::push(&mut self.stranded, (number as u32, end.point, count))?;
                self.stranded_count += count;
                continue;
            };
            let after = self.intervals.len() - centers.len() + last;
            self.tracks.pack(after, count);
            self.intervals.push(Interval {
                point: end.point,
                after: after as u32,
            });
            centers.push(center);
        }
        Ok(())
    }

    /// Each line with the index of its first interval, and its intervals.
    fn by_line(&self) -> impl Iterator<Item = (&Line<'a>, usize, &[Interval])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        (self.lines.iter().zip(starts).zip(&self.ends))
            .map(|((line, &start), &end)| (line, start, &self.intervals[start..end]))
    }

    /// The largest packing of a positive `depth`. Tells `take` each line and point, and how often it is in it.
    #[inline]
    fn pack_with(
        &mut self,
        depth: u64,
        mut take: impl FnMut(u32, u32, u64),
    ) -> Result<Packing, OutOfMemory> {
        let mut tracks = std::mem::take(&mut self.tracks);
        tracks.reset(depth);
        for (number, (line, _, intervals)) in (0..).zip(self.by_line()) {
            for &Interval { point, after } in intervals {
                take(
                    number,
                    point,
                    tracks.pack(after as usize, line.counts.get(point as usize)),
                );
            }
        }
        self.work += 4 * self.intervals.len();
        self.tracks = tracks;
        self.tracks.packing(self.stranded_count)
    }

    pub(super) fn pack(&mut self, depth: u64) -> Result<Packing, OutOfMemory> {
        self.pack_with(depth, |_, _, _| ())
    }

    /// The first `needed` points of the largest packing of some `depth`, from the stranded ones on.
    pub(super) fn picks(mut self, depth: u64, mut needed: u64) -> Result<Picks, OutOfMemory> {
        let mut picks = memory::with_capacity(
            (self.stranded.len() + self.intervals.len())
                .min(needed.try_into().unwrap_or(usize::MAX)),
        )?;
        let mut take = |line: u32, point: u32, count: u64| {
            let count = count.min(needed);
            needed -= count;
            picks.extend((count > 0).then_some((line, point, count)));
        };
        self.stranded
            .iter()
            .for_each(|&(line, point, count)| take(line, point, count));
        if depth > 0 {
            self.pack_with(depth, take)?;
        }
        Ok(picks)
    }

    /// For each line, how many of the ascending `centers` it has, and the points that they miss.
    ///
    /// Of the best centers at a price, the last at or before an interval hits it if any does.
    pub(super) fn divide(&self, centers: &[u32]) -> Result<Vec<Part>, OutOfMemory> {
        let mut passed = 0;
        let part = |(_, start, intervals): (_, usize, &[Interval])| {
            let (before, mut omitted) = (passed, Vec::new());
            for (index, interval) in (start as u32..).zip(intervals) {
                passed += usize::from(centers.get(passed) == Some(&index));
                if passed == 0 || centers[passed - 1] < interval.after {
                    memory::push(&mut omitted, interval.point as usize)?;
                }
            }
            Ok(Part {
                k: passed - before,
                omitted,
            })
        };
        let mut parts = self.by_line().map(part).collect::<Result<Vec<_>, _>>()?;
        for &(line, point, _) in &self.stranded {
            memory::push(&mut parts[line as usize].omitted, point as usize)?;
        }
        Ok(parts)
    }
}

/// What one line gets of the centers and of the outliers.
pub(crate) struct Part {
    pub(crate) k: usize,
    pub(crate) omitted: Vec<usize>,
}
