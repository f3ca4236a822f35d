//! The *candidate intervals* at one limit: those that a packing can hold, as plain integers.
//!
//! The greedy's tracks for one multiplier end where those for the next do, but for one. So an interval that it
//! turns down at some multiplier is in no packing for a lesser one, and is hit by the centers of them all. The
//! others are the candidates. Lines follow each other among them, as if a gap lay between.

use std::hint::select_unpredictable;

use geom::Cost;

use super::intervals::{End, Intervals};
use super::line::{Allotment, SortedLine, average_count, batches, rows_of};
use super::packed_points::PackedPoints;
use super::packing::{Packing, Tracks};
use super::sweep::Sweep;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;
use crate::ranges::Limit;

/// Counts lie scattered, and so many are fetched together, so that their reads overlap.
const CHUNK: usize = 256;
/// Taking a point in, and packing it once more, are so many times the work of looking at it. With 5 for the first, a
/// search takes up to 1.2 times as long.
const TAKING: usize = 16;
const PACKING: usize = 4;
/// A batch beyond the cache's size has one in so many of the intervals on the tracks, which each walk passes again.
/// One that follows a batch that found tracks grows to one in so many of that size at once.
const BATCH_SHARE: usize = 16;

#[derive(Clone, Copy)]
struct Interval {
    point: u32,
    /// It begins after the centers of the first so many.
    after: u32,
}

pub(super) struct Candidates<'a> {
    pub(super) lines: &'a [SortedLine<'a>],
    intervals: Vec<Interval>,
    /// Where each line's intervals end.
    ends: Vec<usize>,
    /// The points that no site serves, each by its line and index, and the sum of their counts.
    unservable: Vec<(u32, u32)>,
    pub(super) unservable_count: u64,
    tracks: Tracks,
    /// About the time that it has taken, in points looked at.
    pub(super) work: usize,
    /// The points that the last filling took in, with a share of those that it only looked at.
    pub(super) taken: usize,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(lines: &'a [SortedLine<'a>]) -> Self {
        Self {
            lines,
            intervals: Vec::new(),
            ends: Vec::new(),
            unservable: Vec::new(),
            unservable_count: 0,
            tracks: Tracks::default(),
            work: 0,
            taken: 0,
        }
    }

    /// Finds the candidates at `limit` up to a positive `multiplier`, and returns the packing for that.
    /// Gives up once that has more than `most` points.
    pub(super) fn fill(
        &mut self,
        limit: Limit<'_>,
        multiplier: u64,
        most: u64,
    ) -> Result<Option<Packing>, OutOfMemory> {
        self.intervals.clear();
        self.ends.clear();
        self.unservable.clear();
        self.unservable_count = 0;
        if batches(self.lines).nth(1).is_some() {
            return self.fill_in_batches(limit, multiplier, most);
        }
        self.fill_alone(limit, multiplier, most)
    }

    fn fill_alone(
        &mut self,
        limit: Limit<'_>,
        multiplier: u64,
        most: u64,
    ) -> Result<Option<Packing>, OutOfMemory> {
        self.tracks.reset(multiplier)?;
        let (points, before) = (rows_of(self.lines), self.work);
        // The centers of the line's intervals from the last full place on, or from a little before.
        let mut centers = Vec::new();
        for line in self.lines {
            let ends = Intervals::new(line, limit);
            centers.clear();
            if *limit.cost == Cost::ZERO {
                self.take_in_positions(&ends, points)?;
            } else if !self.sweep(&ends, &mut centers, points, most)? {
                return Ok(None);
            }
            memory::push(&mut self.ends, self.intervals.len())?;
        }
        self.taken = ((self.work - before) / TAKING).min(points);
        self.tracks.packing(self.unservable_count).map(Some)
    }

    /// Takes in one line of all `points`, batch by batch; false once the packing has more than `most`.
    fn sweep(
        &mut self,
        ends: &Intervals<'_>,
        centers: &mut Vec<End>,
        points: usize,
        most: u64,
    ) -> Result<bool, OutOfMemory> {
        let (line, cached) = (ends.line, ends.line.tree.tuning.sweep_batch);
        let rows = self.tracks.multiplier / average_count(std::slice::from_ref(line));
        let rows = rows.min(line.len() as u64) as usize;
        let (mut sweep, mut has_more, mut kept) = (Sweep::new(ends), true, 0);
        while has_more {
            let mut full =
                (self.tracks.blocked() + centers.len()).checked_sub(self.intervals.len() + 1);
            // Dropping the centers before the full place moves the others, so it waits until they are a third.
            if let Some(stale) = full.take_if(|full| 3 * *full > centers.len()) {
                centers.drain(..stale);
                full = Some(0);
            }
            // Half of what fills the tracks. While most points find a track, few walks are better than few points.
            let start = centers.len();
            let size = (rows.max(start) / 2).min(cached).max(start / BATCH_SHARE);
            let size = size.max((kept + kept / 2).min(cached / BATCH_SHARE));
            // Doubling alone could take far more room than all the points need.
            if centers.capacity() < start + 2 * size {
                let room = (2 * (start + size)).min(line.len());
                memory::reserve_exact(centers, room - start)?;
            }
            has_more = sweep.next(full.map(|full| centers[full]), size, centers)?;
            self.reserve(centers.len() - start, points)?;
            self.take_in(ends, centers, start)?;
            kept = centers.len() - start;
            if self.tracks.size + self.unservable_count > most {
                return Ok(false);
            }
        }
        self.work += sweep.work;
        Ok(true)
    }

    /// [`fill`](Self::fill) with a thread for each batch of lines. After a gap all tracks are free, so the
    /// packings of the batches make up that of all.
    fn fill_in_batches(
        &mut self,
        limit: Limit<'_>,
        multiplier: u64,
        most: u64,
    ) -> Result<Option<Packing>, OutOfMemory> {
        let filled = threads::map(batches(self.lines), |batch| {
            let mut share = Self::new(&self.lines[batch]);
            let packing = share.fill_alone(limit, multiplier, most)?;
            Ok(packing.map(|packing| (share, packing)))
        });
        let (mut centers, mut size, mut taken) = (Vec::new(), 0, 0);
        for filled in filled {
            let Some((share, packing)) = filled? else {
                return Ok(None);
            };
            let (first, line) = (self.intervals.len() as u32, self.ends.len() as u32);
            let moved = |Interval { point, after }| Interval {
                point,
                after: first + after,
            };
            memory::extend(&mut self.intervals, share.intervals.into_iter().map(moved))?;
            let ends = share.ends.iter().map(|end| first as usize + end);
            memory::extend(&mut self.ends, ends)?;
            let points = share
                .unservable
                .iter()
                .map(|&(own, point)| (line + own, point));
            memory::extend(&mut self.unservable, points)?;
            let own = packing.centers.iter().map(|center| first + center);
            memory::extend(&mut centers, own)?;
            (size, taken) = (size + packing.size, taken + share.taken);
            self.unservable_count += share.unservable_count;
            self.work += share.work;
        }
        self.taken = taken;
        self.tracks.reserve(self.intervals.len())?;
        Ok(Some(Packing {
            multiplier,
            size,
            centers,
        }))
    }

    /// Makes room for `more` intervals. It doubles, but not beyond all the `points`.
    fn reserve(&mut self, more: usize, points: usize) -> Result<(), OutOfMemory> {
        let len = self.intervals.len();
        if self.intervals.capacity() < len + more {
            let more = (len + more).min(points - len);
            memory::reserve_exact(&mut self.intervals, more)?;
            self.tracks.reserve(self.intervals.capacity())?;
        }
        Ok(())
    }

    /// Packs the batch at the end of `centers`, from `start` on, and keeps those of it that find a track.
    fn take_in(
        &mut self,
        ends: &Intervals<'_>,
        centers: &mut Vec<End>,
        start: usize,
    ) -> Result<(), OutOfMemory> {
        let blocked = (self.tracks.blocked() + start).saturating_sub(self.intervals.len() + 1);
        let mut ranks = ends.ranks(centers, blocked, start)?;
        let count = |end: &End| ends.line.counts.get(end.point as usize);
        let counts = memory::collect(centers[start..].iter().map(count))?;
        let (first, mut kept) = (self.intervals.len() - start, start);
        self.work += TAKING * ranks.len();
        for (own, count) in counts.into_iter().enumerate() {
            let center = centers[start + own];
            // Each rank is replaced by the number of centers kept before its own.
            let rank = std::mem::replace(&mut ranks[own], kept as u32) as usize;
            if rank > start + own {
                self.note_unservable(center.point, count)?;
                continue;
            }
            let within = ranks[rank.saturating_sub(start)] as usize;
            let after = first + select_unpredictable(rank < start, rank, within);
            if after >= self.tracks.blocked() {
                self.push(center.point, after, count);
                (centers[kept], kept) = (center, kept + 1);
            }
        }
        centers.truncate(kept);
        Ok(())
    }

    /// Packs a whole line at radius 0, where all intervals at one position are the same and meet no others.
    fn take_in_positions(
        &mut self,
        ends: &Intervals<'_>,
        points: usize,
    ) -> Result<(), OutOfMemory> {
        let line = ends.line;
        for run in line.tree.points.positions.repeats(0..line.len()) {
            let after = self.intervals.len();
            let mut rows = run
                .filter(|&row| line.tree.points.has_weight(row))
                .peekable();
            let point = rows.peek().map(|&row| line.cone(row));
            let Some(point) = point.filter(|&point| !ends.exists_for(point, point)) else {
                continue;
            };
            let is_unservable = line.constraints.site_cost(point) > Cost::ZERO;
            for row in rows {
                let count = line.counts.get(row);
                if is_unservable {
                    self.note_unservable(row as u32, count)?;
                } else if self.tracks.blocked() <= after {
                    self.reserve(1, points)?;
                    self.push(row as u32, after, count);
                } else {
                    break;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, point: u32, after: usize, count: u64) {
        self.tracks.pack(after, count);
        self.intervals.push(Interval {
            point,
            after: after as u32,
        });
    }

    fn note_unservable(&mut self, point: u32, count: u64) -> Result<(), OutOfMemory> {
        self.unservable_count += count;
        memory::push(&mut self.unservable, (self.ends.len() as u32, point))
    }

    /// Each line with the index of its first interval, and its intervals.
    fn by_line(&self) -> impl Iterator<Item = (&SortedLine<'a>, usize, &[Interval])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        (self.lines.iter().zip(starts).zip(&self.ends))
            .map(|((line, &start), &end)| (line, start, &self.intervals[start..end]))
    }

    /// The largest packing for a positive `multiplier`. Tells `take` each line and point, and how often it is in it.
    #[inline]
    fn pack_with(
        &mut self,
        multiplier: u64,
        mut take: impl FnMut(usize, u32, u64) -> Result<(), OutOfMemory>,
    ) -> Result<Packing, OutOfMemory> {
        let mut tracks = std::mem::take(&mut self.tracks);
        tracks.reset(multiplier)?;
        let mut counts = [0; CHUNK];
        for (number, (line, _, intervals)) in self.by_line().enumerate() {
            for chunk in intervals.chunks(CHUNK) {
                for (count, interval) in counts.iter_mut().zip(chunk) {
                    *count = line.counts.get(interval.point as usize);
                }
                for (&Interval { point, after }, &count) in chunk.iter().zip(&counts) {
                    take(number, point, tracks.pack(after as usize, count))?;
                }
            }
        }
        self.work += PACKING * self.intervals.len();
        self.tracks = tracks;
        self.tracks.packing(self.unservable_count)
    }

    pub(super) fn pack(&mut self, multiplier: u64) -> Result<Packing, OutOfMemory> {
        self.pack_with(multiplier, |_, _, _| Ok(()))
    }

    /// The first `needed` points of the largest packing for some `multiplier`, from the unservable ones on.
    pub(super) fn packed_points(
        &mut self,
        multiplier: u64,
        mut needed: u64,
    ) -> Result<PackedPoints, OutOfMemory> {
        let (lines, mut packed) = (self.lines, PackedPoints::new(self.lines, multiplier)?);
        let mut take = |number: usize, point: u32, times: u64| {
            let count = lines[number].counts.get(point as usize);
            let times = times.min(count).min(needed);
            needed -= times;
            packed.take(number, point as usize, times, count)
        };
        for &(number, point) in &self.unservable {
            take(number as usize, point, u64::MAX)?;
        }
        if multiplier > 0 {
            self.pack_with(multiplier, take)?;
        }
        Ok(packed.finish())
    }

    /// The line and the point of the interval with this `index`.
    pub(super) fn point(&self, index: u32) -> (usize, usize) {
        let line = self.ends.partition_point(|&end| end <= index as usize);
        (line, self.intervals[index as usize].point as usize)
    }

    /// For each line, how many of the ascending `centers` it has, and the points that they miss.
    ///
    /// Of the best centers for a multiplier, the last at or before an interval hits it if any does.
    pub(super) fn divide(&self, centers: &[u32]) -> Result<Vec<Allotment>, OutOfMemory> {
        let mut passed = 0;
        let part = |(_, start, intervals): (_, usize, &[Interval])| {
            let (before, mut omitted) = (passed, Vec::new());
            for (index, interval) in (start as u32..).zip(intervals) {
                passed += usize::from(centers.get(passed) == Some(&index));
                if passed == 0 || centers[passed - 1] < interval.after {
                    memory::push(&mut omitted, interval.point as usize)?;
                }
            }
            Ok(Allotment {
                k: passed - before,
                omitted,
            })
        };
        let mut parts = memory::try_collect(self.by_line().map(part))?;
        for &(line, point) in &self.unservable {
            memory::push(&mut parts[line as usize].omitted, point as usize)?;
        }
        Ok(parts)
    }
}
