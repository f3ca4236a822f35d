//! One greedy pass, and what two passes settle for all the limits between them.
//!
//! A pass notes only its first cut in each cell of a few items, and the number of parts so far.
//! The way from one such mark to the next is a *hop*. Each part's end is monotone in the limit, so
//! a hop that the low and the high probe both make, in equally many parts, is made by every probe
//! between them that reaches its start. Such a hop is *settled*, and is copied, not cut again.

use std::ops::Range;

use crate::Oracle;

/// Items to a cell. Smaller cells settle sooner, but there are more marks to copy.
/// This size lets an oracle that cuts 64 items at a time make most hops in one go.
const CELL: usize = 48;

#[derive(Clone, Copy, PartialEq)]
struct Mark {
    end: usize,
    parts: usize,
}

const START: Mark = Mark { end: 0, parts: 0 };

#[derive(Default, PartialEq)]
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
    ) -> Self {
        let items = oracle.items();
        // Going somewhat past `k` parts tells the next aim how far off this limit was.
        let patience = k.saturating_add(k / 4 + 2);
        let (mut low, mut high) = (Lookup(&low.marks), Lookup(&high.marks));
        let mut marks = Vec::with_capacity(patience.min(items / CELL).min(1 << 24) + 2);
        let mut at = START;
        marks.push(at);
        while at.end < items && at.parts <= patience {
            let settled = low
                .from(at.end)
                .filter(|&hop| high.from(at.end) == Some(hop));
            let stop = next_cell(at.end).min(items);
            match settled.or_else(|| oracle.advance(at.end, stop, limit)) {
                Some((end, parts)) if end > at.end => {
                    at = Mark {
                        end: end.min(items),
                        parts: at.parts.saturating_add(parts),
                    };
                }
                _ => {
                    return Self { marks, stuck: true };
                }
            }
            marks.push(at);
        }
        Self {
            marks,
            stuck: false,
        }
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

    /// The hops that `other` does not share, and the one that got stuck.
    pub(super) fn open_hops(&self, other: &Self) -> impl Iterator<Item = Hop> {
        let mut other = Lookup(&other.marks);
        let made = self.marks.windows(2).map(|pair| Hop {
            start: pair[0].end,
            outcome: Some(outcome(pair[0], pair[1])),
        });
        let stuck = self.stuck.then(|| Hop {
            start: self.last().end,
            outcome: None,
        });
        made.filter(move |hop| other.from(hop.start) != hop.outcome)
            .chain(stuck)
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
        self.outcome.is_some() && self.outcome == advance(self.start, next_cell(self.start))
    }

    /// Its parts, cut again at its probe's `limit`. An item over the limit gives an empty last one.
    pub(super) fn parts<O: Oracle>(
        &self,
        oracle: &O,
        limit: &O::Cost,
    ) -> impl Iterator<Item = Range<usize>> {
        let stop = next_cell(self.start).min(oracle.items());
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

/// Looks up a probe's hops, by starts that never decrease.
struct Lookup<'a>(&'a [Mark]);

impl Lookup<'_> {
    #[inline]
    fn from(&mut self, start: usize) -> Option<(usize, usize)> {
        while let [first, second, ..] = *self.0 {
            if first.end >= start {
                return (first.end == start).then(|| outcome(first, second));
            }
            self.0 = &self.0[1..];
        }
        None
    }
}
