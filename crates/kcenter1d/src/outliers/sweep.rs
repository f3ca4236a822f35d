//! The points in order of their right ends, without those that a center already serves.
//!
//! They come in batches. Each is found by a walk of the block tree that passes over a block if the center
//! reaches one of its corners, or if the batch is full of points that come before the other. So the
//! time goes with the points handed out, and not with all there are. Without that skipping, the search takes
//! 1.8 times as long, and up to 6.

use std::ops::Range;

use fearless_simd::dispatch;
use geom::{Number, Scalar};

use super::estimate::Estimate;
use super::intervals::{End, Intervals};
use crate::input::Column;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::blocks::Side;

/// No block of the block tree has more parts.
const FANOUT: usize = 32;
/// A walk may look at this many points and blocks for each point of its batch.
const LOOKS: usize = 256;
/// A point that the estimates leave in doubt takes as long as so many more.
const DOUBT: usize = 24;
/// A walk costs about as much as taking in so many points, so no batch is smaller.
const LEAST_BATCH: usize = 8;
/// A batch is halved at the median of so many points, which seldom leaves more than three quarters.
const PIVOTS: usize = 9;

pub(super) struct Sweep<'a> {
    ends: &'a Intervals<'a>,
    batch: Vec<End>,
    /// The size of this batch, and the least of all later ones.
    size: usize,
    least: usize,
    /// The batch is halved when it has so many.
    most: usize,
    /// The batch comes after the `cursor`, begins beyond the `center`, and ends with the `bound`.
    cursor: Option<End>,
    center: Option<End>,
    bound: Option<End>,
    /// The points and blocks looked at.
    pub(super) work: usize,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(ends: &'a Intervals<'a>) -> Self {
        Self {
            ends,
            batch: Vec::new(),
            size: 0,
            least: LEAST_BATCH,
            most: 0,
            cursor: None,
            center: None,
            bound: None,
            work: 0,
        }
    }

    /// Adds to `sorted` about the next `size` points that have weight, begin beyond `center`, and are served
    /// by no existing center. Returns whether more may follow. The center may only move right, and no
    /// further than the right end of the last point.
    pub(super) fn next(
        &mut self,
        center: Option<End>,
        size: usize,
        sorted: &mut Vec<End>,
    ) -> Result<bool, OutOfMemory> {
        let (tree, before) = (&self.ends.line.tree, self.work);
        (self.size, self.center, self.bound) = (size.max(self.least), center, None);
        self.batch.clear();
        self.most = 2 * self.size;
        memory::reserve(&mut self.batch, (self.most + FANOUT).min(tree.len(0)))?;
        self.collect(tree.height() - 1, tree.children(tree.height(), 0))?;
        self.ends.sort_into(&self.batch, sorted)?;
        self.cursor = sorted.last().copied();
        // Where the corners say little, larger batches keep all walks together linear.
        if self.work - before > LOOKS * (self.size + tree.height()) {
            self.least = ((self.work - before) / LOOKS).max(2 * self.size);
        }
        Ok(self.bound.is_some())
    }

    /// Adds the points under a `range` of one block's parts.
    fn collect(&mut self, level: usize, range: Range<usize>) -> Result<(), OutOfMemory> {
        let (ends, tree) = (self.ends, &self.ends.line.tree);
        let [lows, highs] = [Side::Right, Side::Left].map(|side| tree.corners(level, side));
        let cursor = self.cursor.filter(|_| level == 0);
        let [mut low, mut high, mut reaches] = [[0.0; FANOUT]; 3];
        let (mut open, sure) = dispatch!(tree.tuning.simd, _ => {
            low = offsets(&lows.positions, range.start, ends.origin);
            high = if level == 0 { low } else { offsets(&highs.positions, range.start, ends.origin) };
            let weights = offsets(&lows.weights, range.start, Number::default());
            for part in 0..FANOUT {
                reaches[part] = ends.radius / weights[part];
            }
            self.classify([&low, &high, &weights, &reaches], cursor)
        });
        open &= u32::MAX >> (FANOUT - range.len());
        let doubts = if level == 0 { open & !sure } else { 0 };
        self.work += range.len() + DOUBT * doubts.count_ones() as usize;
        let has_existing = !ends.line.constraints.existing.is_empty();
        if level == 0 && doubts == 0 && !has_existing && !ends.is_piled {
            while open != 0 {
                let part = open.trailing_zeros() as usize % FANOUT;
                let place = Estimate::new(low[part], reaches[part]);
                self.batch.push(End::new(place, range.start + part));
                open &= open - 1;
            }
        }
        let (mut parts, mut len) = ([0_u8; FANOUT], 0);
        while open != 0 {
            (parts[len], len, open) = (open.trailing_zeros() as u8, len + 1, open & (open - 1));
        }
        if level > 0 && self.size <= FANOUT * FANOUT {
            // The earliest block first, so that the bound soon rules out the others: on a bell, a few outliers take
            // four times as long without. A large batch opens most anyway, and is quicker to sort from left to right.
            let right = |part: u8| low[usize::from(part)] + reaches[usize::from(part)];
            parts[..len].sort_by(|&a, &b| right(a).total_cmp(&right(b)));
        }
        for part in parts[..len].iter().map(|&part| usize::from(part)) {
            let (index, reach) = (range.start + part, reaches[part]);
            let place = match ends.is_piled {
                true => ends.end(lows.cone(index), Side::Right),
                false => Estimate::new(low[part], reach),
            };
            let end = End::new(place, index);
            let is_late = |bound: End| {
                // Of equal points the leftmost comes first.
                let first = (index as u64) << (level as u32 * tree.tuning.fanout_bits);
                let exactly = || {
                    ends.order_exactly(lows.cone(index), &bound)
                        .then(first.cmp(&bound.point.into()))
                };
                end.place.order(bound.place, exactly).is_gt()
            };
            let is_served = |center: End| {
                let left = match ends.is_piled {
                    true => ends.end(highs.cone(index), Side::Left),
                    false => Estimate::new(high[part], -reach),
                };
                !ends.is_beyond(left, || highs.cone(index), &center)
            };
            let is_early = |cursor: End| ends.order(&end, &cursor).is_le();
            // The bound moves from one block to the next, but not among the points of one.
            let is_out = (level > 0 || sure >> part & 1 == 0)
                && (self.bound.is_some_and(is_late)
                    || self.center.is_some_and(is_served)
                    || cursor.is_some_and(is_early));
            if is_out || (has_existing && ends.exists_for(lows.cone(index), highs.cone(index))) {
                continue;
            }
            match level {
                0 => self.batch.push(end),
                _ => self.collect(level - 1, tree.children(level, index))?,
            }
        }
        if self.batch.len() >= self.most {
            self.halve()?;
        }
        Ok(())
    }

    /// A bit for each part that may belong in the batch, and for each that surely does.
    #[inline(always)]
    fn classify(
        &self,
        [low, high, weights, reaches]: [&[f64; FANOUT]; 4],
        cursor: Option<End>,
    ) -> (u32, u32) {
        let [cursor, center] =
            [cursor, self.center].map(|end| end.map_or(Estimate::BEFORE_ALL, |end| end.place));
        let bound = self.bound.map_or(Estimate::AFTER_ALL, |bound| bound.place);
        let (mut open, mut sure) = (0, 0);
        for part in 0..FANOUT {
            let reach = reaches[part];
            let left = Estimate::new(high[part], -reach);
            let right = Estimate::new(low[part], reach);
            let is_out = left.is_surely_before(center)
                | right.is_surely_before(cursor)
                | bound.is_surely_before(right);
            let is_in = center.is_surely_before(left)
                & cursor.is_surely_before(right)
                & right.is_surely_before(bound);
            open |= u32::from((weights[part] > 0.0) & !is_out) << part;
            sure |= u32::from(is_in) << part;
        }
        (open, sure)
    }

    /// Moves the bound to about the middle of the batch, and drops the points after it.
    fn halve(&mut self) -> Result<(), OutOfMemory> {
        let (ends, batch) = (self.ends, &mut self.batch);
        let mut some: [End; PIVOTS] =
            std::array::from_fn(|rank| batch[batch.len() * (rank + 1) / (PIVOTS + 1)]);
        // If the points come in order, the next walk would only have to find the later half again.
        let is_sorted = some.is_sorted_by(|a, b| a.place.is_surely_before(b.place));
        ends.sort(&mut some);
        let (last, middle) = (batch[batch.len() - 1], some[PIVOTS / 2]);
        let (bound, mut len) = (if is_sorted { last } else { middle }, 0);
        for index in 0..batch.len() {
            let end = batch[index];
            batch[len] = end;
            len += usize::from(ends.order(&end, &bound).is_le());
        }
        batch.truncate(len);
        (self.bound, self.most) = (Some(bound), self.most.max(len + len / 2));
        memory::reserve(batch, self.most + FANOUT - len)
    }
}

/// [`Column::offsets`], in the caller's vectors if the numbers can be read in place.
#[inline(always)]
fn offsets(column: &Column<'_>, first: usize, origin: Number) -> [f64; FANOUT] {
    let Some(&(mut offsets)) = column.window(first) else {
        return column.offsets(first, origin);
    };
    offsets
        .iter_mut()
        .for_each(|offset| *offset -= origin.to_f64());
    offsets
}
