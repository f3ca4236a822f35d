//! One greedy pass, and what two passes settle for all the limits between them.
//!
//! A pass notes only its first cut in each cell of a few items, and the number of parts so far.
//! The way from one such mark to the next is a *hop*. Each part's end is monotone in the limit. So
//! if the low and the high probe share two marks, with equally many parts between them, every probe
//! between the two that reaches the first mark reaches the second in as many, whatever its cuts.
//! Such a stretch is *settled*, and becomes one hop that is copied, not cut again.
//!
//! Settled stretches that touch are not joined: a probe that misses the start of one can still
//! meet the start of the next.

use std::ops::Range;

use crate::error::reserve;
use crate::{Error, Oracle};

/// Items to a cell. Smaller cells settle sooner, but there are more marks to copy.
/// This size lets an oracle that cuts 64 items at a time make most hops in one go.
const CELL: usize = 48;

#[derive(Clone, Copy, PartialEq)]
struct Mark {
    end: usize,
    parts: usize,
}

const START: Mark = Mark { end: 0, parts: 0 };

#[derive(Default)]
pub(super) struct Probe {
    /// From [`START`] to the last item, or to where the pass gave up.
    marks: Vec<Mark>,
    /// Whether the hop from the last mark met an item that alone costs more than the limit.
    stuck: bool,
}

impl Probe {
    /// The pass at a limit that allows one part.
    pub(super) fn whole(items: usize) -> Self {
        Self {
            marks: vec![
                START,
                Mark {
                    end: items,
                    parts: 1,
                },
            ],
            stuck: false,
        }
    }

    /// The pass at a `limit` between those of `low` and `high`.
    pub(super) fn run<O: Oracle>(
        oracle: &O,
        limit: &O::Cost,
        k: usize,
        low: &Self,
        high: &Self,
    ) -> Result<Self, Error> {
        let items = oracle.items();
        // Going somewhat past `k` parts tells the next aim how far off this limit was.
        let patience = k.saturating_add(k / 4 + 2);
        let mut settled = Settled(&low.marks, &high.marks);
        let mut marks = Vec::new();
        reserve(
            &mut marks,
            patience.min(items / CELL).min(1 << 24) + 2,
            items,
        )?;
        let mut at = START;
        marks.push(at);
        while at.end < items && at.parts <= patience {
            let stop = next_cell(at.end).min(items);
            match settled
                .from(at.end)
                .or_else(|| oracle.advance(at.end, stop, limit))
            {
                Some((end, parts)) if end > at.end => {
                    at = Mark {
                        end: end.min(items),
                        parts: at.parts.saturating_add(parts),
                    };
                }
                _ => {
                    return Ok(Self { marks, stuck: true });
                }
            }
            reserve(&mut marks, 1, items)?;
            marks.push(at);
        }
        Ok(Self {
            marks,
            stuck: false,
        })
    }

    fn last(&self) -> Mark {
        self.marks.last().copied().unwrap_or(START)
    }

    pub(super) fn fits(&self, items: usize, k: usize) -> bool {
        self.last().end == items && self.last().parts <= k
    }

    /// The parts that the limit needs: extrapolated if the pass gave up, infinite if it got stuck.
    ///
    /// Where parts are long, up to a half is added or taken for how full the last one is, which
    /// lets a secant aim within one step of the count.
    pub(super) fn parts(&self, items: usize) -> f64 {
        let Mark { end, parts } = self.last();
        match self.marks[..] {
            _ if self.stuck => f64::INFINITY,
            [.., a, b, c] if end == items && c.parts - a.parts == 2 && b.end - a.end > 8 * CELL => {
                parts as f64 + ((c.end - b.end) as f64 / (b.end - a.end) as f64).min(0.999) - 0.5
            }
            _ => parts as f64 * (items as f64 / end as f64),
        }
    }

    /// Whether this pass is the same as an `earlier` one, but for marks in settled stretches.
    pub(super) fn repeats(&self, earlier: &Self) -> bool {
        let mut known = earlier.marks.iter();
        (self.last(), self.stuck) == (earlier.last(), earlier.stuck)
            && (self.marks.iter()).all(|mark| known.find(|old| old.end >= mark.end) == Some(mark))
    }

    /// The hops that are not settled by this probe and the `other`, and the one that got stuck.
    pub(super) fn open_hops<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Hop> {
        let (mut settled, mut until) = (Settled(&self.marks, &other.marks), 0);
        let is_open = move |hop: &Hop| {
            until = settled.from(hop.start).map_or(until, |(end, _)| end);
            hop.start >= until
        };
        let made = self.marks.windows(2).map(|pair| Hop {
            start: pair[0].end,
            outcome: Some(outcome(pair[0], pair[1])),
        });
        let stuck = self.stuck.then(|| Hop {
            start: self.last().end,
            outcome: None,
        });
        made.filter(is_open).chain(stuck)
    }
}

fn next_cell(item: usize) -> usize {
    (item - item % CELL).saturating_add(CELL)
}

pub(super) struct Hop {
    start: usize,
    /// `None` if it got stuck.
    outcome: Option<(usize, usize)>,
}

impl Hop {
    /// Whether `advance`, given a start and a stop, makes this very hop.
    pub(super) fn is(&self, advance: impl FnOnce(usize, usize) -> Option<(usize, usize)>) -> bool {
        self.outcome.is_some_and(|(end, parts)| {
            // Only a stretch that was once settled has cuts beyond the first cell.
            let last_cell = if parts > 1 { end - end % CELL } else { 0 };
            let stop = next_cell(self.start).max(last_cell);
            advance(self.start, stop) == Some((end, parts))
        })
    }

    /// Its parts, cut again at its probe's `limit`. An item over the limit gives an empty last one.
    pub(super) fn parts<O: Oracle>(
        &self,
        oracle: &O,
        limit: &O::Cost,
    ) -> impl Iterator<Item = Range<usize>> {
        let stop = (self.outcome).map_or(next_cell(self.start).min(oracle.items()), |(end, _)| end);
        let from =
            move |start: usize| start..oracle.reach(start, limit).clamp(start, oracle.items());
        let next = move |part: &Range<usize>| {
            (!part.is_empty() && part.end < stop).then(|| from(part.end))
        };
        std::iter::successors(Some(from(self.start)), next)
    }
}

/// Where a hop ends, and its number of parts.
fn outcome(from: Mark, to: Mark) -> (usize, usize) {
    (to.end, to.parts - from.parts)
}

/// Looks up the stretches that two probes settle, by starts that never decrease.
struct Settled<'a>(&'a [Mark], &'a [Mark]);

impl Settled<'_> {
    /// The end and the parts of the settled stretch from `start`, if there is one.
    #[inline]
    fn from(&mut self, start: usize) -> Option<(usize, usize)> {
        let firsts = [&mut self.0, &mut self.1].map(|marks| {
            while marks.first()?.end < start {
                *marks = &marks[1..];
            }
            Some(marks[0]).filter(|first| first.end == start)
        });
        let (from_a, from_b) = (firsts[0]?, firsts[1]?);
        let (mut a, mut b) = (1, 1);
        loop {
            let (to_a, to_b) = (*self.0.get(a)?, *self.1.get(b)?);
            if to_a.end == to_b.end {
                return Some(outcome(from_a, to_a)).filter(|&hop| hop == outcome(from_b, to_b));
            }
            a += usize::from(to_a.end < to_b.end);
            b += usize::from(to_b.end < to_a.end);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn probes_that_part_and_meet_again_settle_the_stretch_if_their_counts_agree() {
        let marks = |marks: [(usize, usize); 5]| marks.map(|(end, parts)| Mark { end, parts });
        let low = marks([(0, 0), (90, 1), (200, 2), (300, 4), (400, 5)]);
        let high = marks([(0, 0), (95, 1), (200, 2), (310, 3), (400, 4)]);
        let mut settled = Settled(&low, &high);
        let found = [0, 90, 200, 400].map(|start| settled.from(start));
        assert_eq!(found, [Some((200, 2)), None, None, None]);
    }
}
