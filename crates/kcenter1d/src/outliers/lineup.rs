//! The intervals at one limit that a packing can hold, as plain integers.
//!
//! The greedy's tracks for one depth end where those for the next do, but for one. So an interval that
//! it turns down at some depth is in no packing of a lesser one, and is hit by the centers of them all.
//! The lineup has the others. Lines follow each other in it, as if a gap lay between them.

use std::hint::select_unpredictable;

use super::ends::{End, Ends};
use super::estimate::Estimate;
use super::line::Line;
use super::packing::{Packing, Tracks};
use super::picks::Picks;
use super::sweep::Sweep;
use crate::input::gallop;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::Limit;

/// A batch of the sweep of this many points fits the cache.
const BATCH: usize = 1 << 14;

#[derive(Clone, Copy)]
struct Interval {
    point: u32,
    /// It begins after the centers of the first so many.
    after: u32,
}

pub(super) struct Lineup<'a> {
    lines: &'a [Line<'a>],
    intervals: Vec<Interval>,
    /// Where each line's intervals end.
    ends: Vec<usize>,
    /// The points that no site serves, each by its line and index, and the sum of their counts.
    stranded: Vec<(u32, u32)>,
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
        // The centers of the line's intervals from the last full place on, or from a little before.
        let mut centers = Vec::new();
        for line in self.lines {
            let ends = Ends::new(line, limit);
            let (mut sweep, mut has_more) = (Sweep::new(&ends), true);
            let rows =
                (depth / (line.total / line.len() as u64).max(1)).min(line.len() as u64) as usize;
            centers.clear();
            while has_more {
                let mut full =
                    (self.tracks.blocked() + centers.len()).checked_sub(self.intervals.len() + 1);
                if let Some(stale) = full.take_if(|full| 4 * *full > centers.len()) {
                    centers.drain(..stale);
                    full = Some(0);
                }
                // Each walk passes the intervals on the tracks again.
                let start = centers.len();
                let size = (rows.max(start) / 2).min(BATCH).max(start / 16);
                // Doubling alone could take far more room than all the points need.
                if centers.capacity() < start + 2 * size {
                    let room = (2 * (start + size)).min(line.len());
                    memory::reserve_exact(&mut centers, room - start)?;
                }
                has_more = sweep.next(full.map(|full| centers[full]), size, &mut centers)?;
                self.reserve(centers.len() - start, points)?;
                self.take_in(&ends, &mut centers, start)?;
                if self.tracks.size + self.stranded_count > most {
                    return Ok(None);
                }
            }
            self.work += sweep.work;
            memory::push(&mut self.ends, self.intervals.len())?;
        }
        self.tracks.packing(self.stranded_count).map(Some)
    }

    /// Makes room for `more` intervals. It doubles, but not beyond all the `points`.
    fn reserve(&mut self, more: usize, points: usize) -> Result<(), OutOfMemory> {
        let len = self.intervals.len();
        if self.intervals.capacity() < len + more {
            let more = (len + more).min(points - len);
            memory::reserve_exact(&mut self.intervals, more)?;
            self.tracks.reserve(len + more)?;
        }
        Ok(())
    }

    /// Packs the batch at the end of `centers`, from `start` on, and keeps those of it that find a track.
    fn take_in(
        &mut self,
        ends: &Ends<'_>,
        centers: &mut Vec<End>,
        start: usize,
    ) -> Result<(), OutOfMemory> {
        ends.stand(centers, start);
        let lefts = ends.lefts(&centers[start..])?;
        let mut ranks = ranks(centers, &lefts)?;
        let (first, mut kept, mut passed) = (self.intervals.len() - start, start, 0);
        self.work += 16 * lefts.len();
        for (own, &left) in lefts.iter().enumerate() {
            let center = centers[start + own];
            // Each rank is replaced by the number of centers kept before its own.
            let rank = ranks
                .get_mut(own)
                .map_or(0, |rank| std::mem::replace(rank, kept as u32) as usize);
            let is_beyond = |other: &End| ends.is_beyond(left, || ends.cone(&center), other);
            let blocked = self.tracks.blocked().saturating_sub(first);
            if blocked > 0 && !is_beyond(&centers[blocked - 1]) {
                continue;
            }
            let count = ends.line.counts.get(center.point as usize);
            if ends.line.constraints.sites.is_some() && is_beyond(&center) {
                memory::push(&mut self.stranded, (self.ends.len() as u32, center.point))?;
                self.stranded_count += count;
                continue;
            }
            let surely = match rank.checked_sub(start).filter(|_| !ranks.is_empty()) {
                Some(earlier) => ranks[earlier] as usize,
                None if ranks.is_empty()
                    && passed > 0
                    && centers[passed - 1].place.is_surely_before(left) =>
                {
                    passed
                }
                None => rank,
            };
            passed = gallop(surely.max(blocked)..kept, |other| {
                is_beyond(&centers[other])
            });
            self.tracks.pack(first + passed, count);
            self.intervals.push(Interval {
                point: center.point,
                after: (first + passed) as u32,
            });
            (centers[kept], kept) = (center, kept + 1);
        }
        centers.truncate(kept);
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
        mut take: impl FnMut(usize, u32, u64) -> Result<(), OutOfMemory>,
    ) -> Result<Packing, OutOfMemory> {
        let mut tracks = std::mem::take(&mut self.tracks);
        tracks.reset(depth);
        for (number, (line, _, intervals)) in self.by_line().enumerate() {
            for &Interval { point, after } in intervals {
                take(
                    number,
                    point,
                    tracks.pack(after as usize, line.counts.get(point as usize)),
                )?;
            }
        }
        self.work += 4 * self.intervals.len();
        self.tracks = tracks;
        self.tracks.packing(self.stranded_count)
    }

    pub(super) fn pack(&mut self, depth: u64) -> Result<Packing, OutOfMemory> {
        self.pack_with(depth, |_, _, _| Ok(()))
    }

    /// The first `needed` points of the largest packing of some `depth`, from the stranded ones on.
    pub(super) fn picks(&mut self, depth: u64, mut needed: u64) -> Result<Picks, OutOfMemory> {
        let (lines, mut picks) = (self.lines, Picks::new(self.lines, depth)?);
        let mut take = |number: usize, point: u32, times: u64| {
            let count = lines[number].counts.get(point as usize);
            let times = times.min(count).min(needed);
            needed -= times;
            picks.take(number, point as usize, times, count)
        };
        for &(number, point) in &self.stranded {
            take(number as usize, point, u64::MAX)?;
        }
        if depth > 0 {
            self.pack_with(depth, take)?;
        }
        Ok(picks.finish())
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
        for &(line, point) in &self.stranded {
            memory::push(&mut parts[line as usize].omitted, point as usize)?;
        }
        Ok(parts)
    }
}

/// For each of `lefts`, some number of the sorted `centers` that it is surely beyond, and as a rule all. If
/// they ascend, each is quicker to find from the one before, and the list is empty.
fn ranks(centers: &[End], lefts: &[Estimate]) -> Result<Vec<u32>, OutOfMemory> {
    if lefts.is_sorted_by(|a, b| a.low <= b.low) {
        return Ok(Vec::new());
    }
    let mut ranks = memory::filled(0, lefts.len())?;
    // With all binary searches in step, none waits for its own last load.
    for step in (0..=centers.len().ilog2()).rev().map(|bit| 1 << bit) {
        for (rank, &left) in ranks.iter_mut().zip(lefts) {
            let next = u32::saturating_add(*rank, step).min(centers.len() as u32);
            *rank = select_unpredictable(
                centers[next as usize - 1].place.is_surely_before(left),
                next,
                *rank,
            );
        }
    }
    Ok(ranks)
}

/// What one line gets of the centers and of the outliers.
pub(crate) struct Part {
    pub(crate) k: usize,
    pub(crate) omitted: Vec<usize>,
}
