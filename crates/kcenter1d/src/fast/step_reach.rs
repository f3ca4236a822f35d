//! How far one step can reach over values in no order.
//!
//! A walk in floating point takes in whole blocks while the corners of all that it has taken
//! surely leave room for a step. Where it stops, the exact tightest points replace those corners.
//! Invariant: every range that the walk has taken in costs less than the limit, and a step ends
//! only where an exact pair costs more.

use geom::{Cost, Scalar};

use super::{MARGIN, Side, Tower};
use crate::Weight;

/// Where a step surely may lie, from the origin.
#[derive(Clone, Copy)]
struct Room {
    low: f64,
    high: f64,
}

struct Walk<'a, P, W> {
    tower: &'a Tower<'a, P, W>,
    origin: P,
    /// Below the limit by the margin.
    limit: f64,
}

impl<P: Scalar, W: Weight> Tower<'_, P, W> {
    /// The greatest `end` such that one value is within `limit` of all of `start..end`.
    pub(crate) fn step_reach(&self, start: usize, limit: &Cost) -> usize {
        let walk = Walk {
            tower: self,
            origin: self.points.positions[start],
            limit: self.estimate(limit) * (1.0 - MARGIN),
        };
        let mut room = Room {
            low: f64::NEG_INFINITY,
            high: f64::INFINITY,
        };
        let (mut from, mut tightest) = (start, None);
        loop {
            let doubtful = walk.first_doubtful(from, room);
            if doubtful == self.points.len() {
                return doubtful;
            }
            tightest = self.tighter(
                tightest,
                self.tightest_pair(from..doubtful + 1, limit),
                limit,
            );
            if let Some(pair) = tightest {
                if self.gap_cost(pair) > *limit {
                    return doubtful;
                }
                room = Room {
                    low: walk.room(0, pair[1]).low,
                    high: walk.room(0, pair[0]).high,
                };
            }
            from = doubtful + 1;
        }
    }

    fn tighter(
        &self,
        old: Option<[usize; 2]>,
        new: Option<[usize; 2]>,
        limit: &Cost,
    ) -> Option<[usize; 2]> {
        let (Some([a, b]), Some([c, d])) = (old, new) else {
            return old.or(new);
        };
        let cone = |index: usize| self.points.cone(index);
        let right = if Side::Right.is_tighter(cone(c), cone(a), limit) {
            c
        } else {
            a
        };
        let left = if Side::Left.is_tighter(cone(d), cone(b), limit) {
            d
        } else {
            b
        };
        Some([right, left])
    }
}

impl<P: Scalar, W: Weight> Walk<'_, P, W> {
    /// The room that a point or a block surely leaves.
    #[inline]
    fn room(&self, level: usize, index: usize) -> Room {
        let (low, high, weight) = match level.checked_sub(1).map(|level| &self.tower.levels[level])
        {
            Some(blocks) => (
                blocks.lows[index],
                blocks.highs[index],
                blocks.weights[index],
            ),
            None => {
                let position = self.tower.points.positions[index];
                (
                    position,
                    position,
                    self.tower.points.weights[index].rounded().abs(),
                )
            }
        };
        let (low, high) = (low.minus(self.origin), high.minus(self.origin));
        let (quotient, slack) = (
            self.limit / weight,
            (low.abs() + high.abs()) * MARGIN + f64::MIN_POSITIVE,
        );
        // An overflowing quotient is cut down, and NaN leaves no room at all.
        let reach = if quotient > f64::MAX / 2.0 {
            f64::MAX / 2.0
        } else {
            quotient
        };
        let reach = if reach >= 0.0 {
            reach - slack
        } else {
            f64::NEG_INFINITY
        };
        Room {
            low: high - reach,
            high: low + reach,
        }
    }

    /// The first point from `start` on that may not fit in `room` with those before it.
    fn first_doubtful(&self, start: usize, mut room: Room) -> usize {
        let (tower, bits) = (self.tower, self.tower.tuning.fanout_bits);
        let (mut level, mut index) = (0, start);
        while index < tower.len(level) {
            let own = self.room(level, index);
            let low = if own.low < room.low {
                room.low
            } else {
                own.low
            };
            let high = if own.high > room.high {
                room.high
            } else {
                own.high
            };
            if low < high {
                (room, index) = (Room { low, high }, index + 1);
                if index.trailing_zeros() >= bits {
                    (level, index) = (level + 1, index >> bits);
                }
            } else if level == 0 {
                return index;
            } else {
                (level, index) = (level - 1, index << bits);
            }
        }
        tower.points.len()
    }
}
