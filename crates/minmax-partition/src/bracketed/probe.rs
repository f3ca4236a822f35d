//! One greedy pass, and what two passes settle for all the limits between them.
//!
//! A pass notes only its first cut in each cell of a few items, and the number of parts so far.
//! The way from one such mark to the next is a *hop*. Each part's end is monotone in the limit, so
//! a hop that the low and the high probe both make, in equally many parts, is made by every probe
//! between them that reaches its start. Such a hop is *settled*, and is copied, not cut again.

use std::ops::Range;

use crate::Oracle;

/// Items to a cell. Smaller cells settle sooner, but there are more marks to copy.
const CELL: usize = 64;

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
    /// An item that alone costs more than the limit, if the pass met one.
    stuck: Option<usize>,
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
            stuck: None,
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
        let (mut low, mut high) = (Hops(&low.marks), Hops(&high.marks));
        let mut marks = Vec::with_capacity(patience.min(items / CELL).min(1 << 24) + 2);
        let mut at = START;
        marks.push(at);
        while at.end < items && at.parts <= patience {
            let settled = low
                .from(at.end)
                .filter(|&hop| high.from(at.end) == Some(hop));
            let stop = (at.end | (CELL - 1)).saturating_add(1).min(items);
            match settled.or_else(|| oracle.advance(at.end, stop, limit)) {
                Some((end, parts)) if end > at.end => {
                    at = Mark {
                        end: end.min(items),
                        parts: at.parts.saturating_add(parts),
                    };
                }
                _ => {
                    return Self {
                        marks,
                        stuck: Some(at.end),
                    };
                }
            }
            marks.push(at);
        }
        Self { marks, stuck: None }
    }

    fn last(&self) -> Mark {
        self.marks.last().copied().unwrap_or(START)
    }

    pub(super) fn fits(&self, items: usize, k: usize) -> bool {
        self.last().end == items && self.last().parts <= k
    }

    /// The parts that the limit needs: extrapolated if the pass gave up, infinite if it got stuck.
    pub(super) fn parts(&self, items: usize) -> f64 {
        let Mark { end, parts } = self.last();
        if self.stuck.is_some() {
            f64::INFINITY
        } else {
            parts as f64 * (items as f64 / end as f64)
        }
    }

    /// Cuts again, at this probe's `limit`, every hop that `other` does not share, and visits the
    /// parts. An item over the limit gives an empty part, the last.
    pub(super) fn each_open_part<O: Oracle>(
        &self,
        oracle: &O,
        limit: &O::Cost,
        other: &Self,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let mut other = Hops(&other.marks);
        let open = self
            .marks
            .windows(2)
            .filter(|pair| other.from(pair[0].end) != Some(hop(pair[0], pair[1])));
        let last = self.stuck.map(|start| start..oracle.items());
        for stretch in open.map(|pair| pair[0].end..pair[1].end).chain(last) {
            let mut start = stretch.start;
            while start < stretch.end {
                let end = oracle.reach(start, limit).clamp(start, oracle.items());
                visit(start..end);
                if end == start {
                    return;
                }
                start = end;
            }
        }
    }
}

/// Where a hop ends, and its number of parts.
fn hop(from: Mark, to: Mark) -> (usize, usize) {
    (to.end, to.parts - from.parts)
}

/// Looks up a probe's hops, by starts that never decrease.
struct Hops<'a>(&'a [Mark]);

impl Hops<'_> {
    #[inline]
    fn from(&mut self, start: usize) -> Option<(usize, usize)> {
        while let [first, second, ..] = *self.0 {
            if first.end >= start {
                return (first.end == start).then(|| hop(first, second));
            }
            self.0 = &self.0[1..];
        }
        None
    }
}
