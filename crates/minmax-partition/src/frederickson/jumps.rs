//! Jumps over settled rows: a union-find with distances.
//!
//! From a settled row, the greedy always goes to the same next row. A set holds rows that lead to
//! one row, their *target*, and tells in how many parts each gets there. Sets are joined by rank,
//! so a find takes at most `log₂` of its set's size. The time bound needs no path compression.

/// Where some parts lead.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub(super) end: usize,
    pub(super) parts: usize,
}

/// In place of the rank of a row that is not a root.
const CHILD: u8 = u8::MAX;

pub(super) struct Jumps {
    /// For a root, the jump to its target. For a child, its parent, and its parts less the
    /// parent's, in wrapping arithmetic.
    links: Vec<Jump>,
    ranks: Vec<u8>,
    /// The links read so far.
    pub(super) steps: usize,
}

impl Jumps {
    /// Each row up to `last` is its own target.
    pub(super) fn new(last: usize) -> Self {
        Self {
            links: (0..=last).map(|end| Jump { end, parts: 0 }).collect(),
            ranks: vec![0; last + 1],
            steps: 0,
        }
    }

    /// The way from `start` to the first row that has no `next` one.
    #[inline]
    pub(super) fn follow(&mut self, start: usize, next: impl Fn(usize) -> Option<usize>) -> Jump {
        // Such a row is its own target, and reading its link would only miss the cache.
        if next(start).is_none() {
            return Jump {
                end: start,
                parts: 0,
            };
        }
        let (mut root, mut way) = self.find(start);
        while let Some(row) = next(way.end) {
            let (other, onward) = self.find(row);
            let added = onward.parts + 1;
            way = Jump {
                end: onward.end,
                parts: way.parts + added,
            };
            self.links[root] = Jump {
                end: onward.end,
                parts: self.links[root].parts + added,
            };
            root = self.union(root, other);
        }
        way
    }

    /// The root of a row's set, and the way from the row to its target.
    #[inline]
    fn find(&mut self, mut row: usize) -> (usize, Jump) {
        let mut parts = 0_usize;
        loop {
            let link = self.links[row];
            self.steps += 1;
            parts = parts.wrapping_add(link.parts);
            if self.ranks[row] != CHILD {
                return (row, Jump { parts, ..link });
            }
            row = link.end;
        }
    }

    /// Joins the sets of two roots that have the same target, and gives the new root.
    #[inline]
    fn union(&mut self, a: usize, b: usize) -> usize {
        let (child, root) = if self.ranks[a] < self.ranks[b] {
            (a, b)
        } else {
            (b, a)
        };
        self.ranks[root] = self.ranks[root].max(self.ranks[child] + 1);
        self.ranks[child] = CHILD;
        let parts = self.links[child].parts.wrapping_sub(self.links[root].parts);
        self.links[child] = Jump { end: root, parts };
        root
    }
}
