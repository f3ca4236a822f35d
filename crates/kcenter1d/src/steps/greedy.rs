//! The greedy over values in no order: each step is as long as the limit allows.
//!
//! Floating point narrows the *room* that is left for the step, from the greatest left end to the
//! least right end. Only ends within the values' extent can close it, so its error is within the
//! margin of that extent. A room that is neither surely open nor surely closed goes to [`tied_reach`].

use std::ops::Range;

use fearless_simd::{dispatch, f64x8, prelude::*};
use geom::{Number, Scalar};

use super::tied::tied_reach;
use super::unweighted::cut_unweighted;
use crate::input::{greater, lesser};
use crate::machine::MARGIN;
use crate::ranges::Limit;
use crate::ranges::blocks::kernels::{LANES, WINDOW, load};
use crate::ranges::blocks::{BlockTree, Side};

/// How many points ahead to prefetch. The loop is too irregular for the processor to do it.
const LOOKAHEAD: usize = 4 * WINDOW;

/// Cuts steps from `start` until one ends at or past `stop`, and returns that end.
pub(super) fn cut_steps(
    tree: &BlockTree<'_>,
    start: usize,
    stop: usize,
    limit: Limit<'_>,
    on_step: &mut dyn FnMut(Range<usize>),
) -> usize {
    if let Some(end) = cut_unweighted(tree, start, stop, limit, on_step) {
        return end;
    }
    let mut greedy = WeightedGreedy {
        tree,
        limit,
        origin: tree.points.position(start),
        radius: tree.estimate(limit.cost),
        extent: 0.0,
    };
    dispatch!(tree.tuning.simd, simd => greedy.cut(simd, start, stop, on_step))
}

/// Where a step may lie, from the greedy's origin.
#[derive(Clone, Copy)]
struct Room {
    low: f64,
    high: f64,
}

impl Room {
    const ALL: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
    };

    /// NaN in `other` narrows nothing.
    #[inline(always)]
    fn meet(self, other: Self) -> Self {
        Self {
            low: greater(self.low, other.low),
            high: lesser(self.high, other.high),
        }
    }

    #[inline(always)]
    fn width(self) -> f64 {
        self.high - self.low
    }
}

struct WeightedGreedy<'a> {
    tree: &'a BlockTree<'a>,
    limit: Limit<'a>,
    origin: Number,
    /// NaN if floating point cannot be trusted.
    radius: f64,
    /// No value so far is further from the origin.
    extent: f64,
}

impl WeightedGreedy<'_> {
    /// With values within `extent`, a room that is wider than this is open,
    /// and one that overlaps by more is closed.
    #[inline(always)]
    fn slack(&self, extent: f64) -> f64 {
        if self.radius.is_nan() {
            f64::NAN
        } else {
            2.0 * MARGIN * extent + f64::MIN_POSITIVE
        }
    }

    #[inline(always)]
    fn cut<S: Simd>(
        &mut self,
        simd: S,
        start: usize,
        stop: usize,
        on_step: &mut dyn FnMut(Range<usize>),
    ) -> usize {
        let len = self.tree.points.len();
        let (mut first, mut index, mut room) = (start, start, Room::ALL);
        let mut ends = [[0.0; WINDOW]; 2];
        while index < len {
            if index - first >= WINDOW {
                index = self.skip_blocks(index, &mut room);
                if index >= len {
                    break;
                }
            }
            let (vectors, slack) = (self.ends(simd, index), self.slack(self.extent));
            for (vector, [left, right]) in vectors.into_iter().enumerate() {
                left.store_slice(&mut ends[0][vector * LANES..][..LANES]);
                right.store_slice(&mut ends[1][vector * LANES..][..LANES]);
            }
            let own = |offset: usize| Room {
                low: ends[0][offset],
                high: ends[1][offset],
            };
            // If the step can take the window's first and last point, it can probably take all.
            if self.radius > 0.0 && room.meet(own(0)).meet(own(WINDOW - 1)).width() > slack {
                let [mut left, mut right] = vectors[0];
                for [low, high] in vectors {
                    (left, right) = (left.max(low), right.min(high));
                }
                let whole = room.meet(Room {
                    low: left.reduce_max(),
                    high: right.reduce_min(),
                });
                if whole.width() > slack {
                    (room, index) = (whole, index + WINDOW);
                    continue;
                }
            }
            let (count, mut offset) = (WINDOW.min(len - index), 0);
            while offset < count {
                room = room.meet(own(offset));
                if room.width() > slack {
                    offset += 1;
                    continue;
                }
                let is_closed = room.width() < -slack;
                let end = if is_closed {
                    index + offset
                } else {
                    tied_reach(self.tree, first, index + offset, self.limit)
                };
                on_step(first..end);
                if end >= stop {
                    return end;
                }
                (first, offset, room) = (end, end - index, Room::ALL);
                if !is_closed {
                    // The doubt may come from one far value, which later steps should not inherit.
                    (self.origin, self.extent) = (self.tree.points.position(end), 0.0);
                    break;
                }
            }
            index += offset;
        }
        on_step(first..len);
        len
    }

    /// The left and right ends of the window at `first`. Those of a point without weight are
    /// infinite or NaN.
    #[inline(always)]
    fn ends<S: Simd>(&mut self, simd: S, first: usize) -> [[f64x8<S>; 2]; WINDOW / LANES] {
        let points = &self.tree.points;
        points.prefetch(first + LOOKAHEAD..first + LOOKAHEAD + WINDOW);
        let [offsets, weights] = load(simd, points, first, self.origin);
        let radius = f64x8::splat(simd, self.radius);
        let mut ends = [[radius; 2]; WINDOW / LANES];
        let mut extent = f64x8::splat(simd, self.extent);
        for (vector, ends) in ends.iter_mut().enumerate() {
            let reach = if points.weights.is_ones() {
                radius
            } else {
                radius / weights[vector].abs()
            };
            *ends = [offsets[vector] - reach, offsets[vector] + reach];
            extent = extent.max(offsets[vector].abs());
        }
        self.extent = extent.reduce_max();
        ends
    }

    /// Takes whole blocks into the `room` of a step that is open before `index`, and longer than a
    /// block.
    /// Returns the start of the first block of points that has to be read.
    fn skip_blocks(&mut self, index: usize, room: &mut Room) -> usize {
        let (tree, bits) = (self.tree, self.tree.tuning.fanout_bits);
        let (mut level, mut block) = tree.ascend(1, index >> bits);
        // Corners may be further in than any point. From here on, they have narrowed the room.
        let (mut loose, mut true_room) = (None, *room);
        while block < tree.len(level) {
            if let Some(from) = loose.take_if(|_| level == 1) {
                *room = true_room.meet(self.room_of(from..block << bits));
            }
            let (corners, extent) = self.corners(level, block);
            let narrowed = room.meet(corners);
            let extent = greater(self.extent, extent);
            let is_loose = (narrowed.low > room.low || narrowed.high < room.high)
                && !tree.points.weights.is_ones();
            if narrowed.width() > self.slack(extent) && !(is_loose && level == 1) {
                if is_loose && loose.is_none() {
                    (loose, true_room) = (Some(block << (level as u32 * bits)), *room);
                }
                (*room, self.extent) = (narrowed, extent);
                (level, block) = tree.ascend(level, block + 1);
            } else if level > 1 {
                (level, block) = (level - 1, block << bits);
            } else {
                return block << bits;
            }
        }
        tree.points.len()
    }

    /// The room that the corners of a block leave, and how far they are from the origin.
    #[inline(always)]
    fn corners(&self, level: usize, block: usize) -> (Room, f64) {
        let (low, high, weights) = self.tree.bounds(level, block, self.radius);
        let (low, high) = (low.minus(self.origin), high.minus(self.origin));
        let room = Room {
            low: high - self.radius / weights[1],
            high: low + self.radius / weights[0],
        };
        (room, greater(high, -low))
    }

    /// The room that the points of `range` leave.
    #[inline(never)]
    fn room_of(&self, range: Range<usize>) -> Room {
        let end = |side: Side, direction: f64| {
            let points = &self.tree.points;
            self.tree
                .innermost(range.clone(), side, self.limit.cost)
                .map_or(direction * f64::INFINITY, |index| {
                    points.position(index).minus(self.origin)
                        + direction * self.radius / points.weight(index)
                })
        };
        Room {
            low: end(Side::Left, -1.0),
            high: end(Side::Right, 1.0),
        }
    }
}
