//! The point of a range with the least right end, or the greatest left end, by branch and bound.
//!
//! Invariant: the best point so far is exactly the best of all that were read or skipped, and its
//! key lies between `low` and the cutoff. A block is skipped only if its corner is no better.

use std::ops::Range;

use fearless_simd::dispatch;
use geom::{Cone, Cost, Scalar};

use super::double_double::DoubleDouble;
use super::kernels::{EndQuery, Least, first_bits, least_ends};
use super::tree::{BlockTree, Side};
use crate::input::{Points, Repeats};
use crate::machine::MARGIN;

/// The repeats that a search with the double-double filter remembers are as for a pass over so many points: 8 kB.
const REMEMBERED: usize = 4096;

impl BlockTree<'_> {
    /// The point of `range` whose end on `side` is the most inward at `limit`, the lightest on a
    /// tie; `None` if no point has weight.
    pub(crate) fn innermost(&self, range: Range<usize>, side: Side, limit: &Cost) -> Option<usize> {
        let from = match side {
            Side::Right => range.clone().next()?,
            Side::Left => range.clone().next_back()?,
        };
        let mut search = Innermost::new(self, side, from, limit);
        search.take(range);
        search.best
    }
}

/// A search for the innermost end, which can take in one range after another.
#[derive(Clone)]
pub(crate) struct Innermost<'a> {
    tree: &'a BlockTree<'a>,
    side: Side,
    limit: &'a Cost,
    ends: EndQuery,
    best: Option<usize>,
    low: f64,
    /// If there is one, it gives the keys, from the end of the point with this index.
    filter: Option<(DoubleDouble, usize)>,
    /// Ends that tie exactly stay in doubt, but mostly belong to a few points that recur.
    repeats: Option<Repeats>,
    /// The long exact comparisons since the keys were last chosen.
    doubts: usize,
}

impl<'a> Innermost<'a> {
    /// Keys are measured `from` a point. Among sorted points it must be the innermost to be taken.
    #[inline]
    pub(crate) fn new(tree: &'a BlockTree<'a>, side: Side, from: usize, limit: &'a Cost) -> Self {
        Self {
            tree,
            side,
            limit,
            ends: EndQuery {
                origin: tree.points.position(from),
                direction: side.direction(),
                limit: tree.estimate(limit),
                cutoff: f64::INFINITY,
            },
            best: None,
            low: f64::NEG_INFINITY,
            filter: None,
            repeats: None,
            doubts: 0,
        }
    }

    /// Takes in the points of `range`, which is not empty.
    #[inline]
    pub(crate) fn take(&mut self, range: Range<usize>) {
        self.cover(0, range);
    }

    /// The best point so far; `None` if none has weight.
    pub(crate) fn best(&self) -> Option<usize> {
        self.best
    }

    fn least(&self, points: &Points<'_>, first: usize, wanted: u32) -> Least {
        match &self.filter {
            None => {
                dispatch!(self.tree.tuning.simd, simd => least_ends(simd, points, first, wanted, &self.ends))
            }
            Some((filter, _)) => {
                filter.least_ends(self.tree, points, first, wanted, self.ends.cutoff)
            }
        }
    }

    /// Measures the keys from the best end so far.
    #[cold]
    fn refine_keys(&mut self) {
        let is_new = |best: &usize| self.filter.is_none_or(|(_, from)| from != *best);
        if let Some(best) = self.best.filter(is_new)
            && let point = self.tree.points.cone(best)
            && let Some(filter) =
                DoubleDouble::new(self.tree, self.side, point, Some(self.side), self.limit)
        {
            (self.filter, self.low, self.ends.cutoff) = (Some((filter, best)), 0.0, 0.0);
        }
        self.repeats.get_or_insert_with(|| Repeats::new(REMEMBERED));
        self.doubts = 0;
    }

    /// Searches any `range` of `level`: its ragged edges here, and the rest one level up.
    fn cover(&mut self, level: usize, range: Range<usize>) {
        let bits = self.tree.tuning.fanout_bits;
        if range.len() <= 1 << bits {
            return self.window(level, range);
        }
        // The near edge is never empty: it gives the first cutoff.
        let inner = match self.side {
            Side::Right => (range.start >> bits) + 1..range.end >> bits,
            Side::Left => range.start.div_ceil(1 << bits)..(range.end - 1) >> bits,
        };
        let (low, high) = (
            range.start..inner.start << bits,
            inner.end << bits..range.end,
        );
        let (near, far) = match self.side {
            Side::Right => (low, high),
            Side::Left => (high, low),
        };
        self.window(level, near);
        if self.may_matter(level + 1, &inner) {
            self.cover(level + 1, inner);
        }
        if self.may_matter(level, &far) {
            self.window(level, far);
        }
    }

    /// False if `range` is empty or, among sorted points, too far on for even the heaviest.
    #[inline]
    fn may_matter(&self, level: usize, range: &Range<usize>) -> bool {
        if range.is_empty() || !self.tree.sorted || self.filter.is_some() {
            return !range.is_empty();
        }
        let nearest = if self.side == Side::Right {
            range.start
        } else {
            range.end - 1
        };
        let position = self.tree.corners(level, self.side).position(nearest);
        let key = position.minus(self.ends.origin).abs() + self.ends.limit / self.tree.heaviest;
        let too_far = key * (1.0 - MARGIN) > self.ends.cutoff;
        !too_far
    }

    /// Searches a `range` that fits one window.
    #[inline]
    fn window(&mut self, level: usize, range: Range<usize>) {
        if level == 0 {
            self.read_points(range);
        } else {
            self.open_blocks(level, range);
        }
    }

    fn read_points(&mut self, range: Range<usize>) {
        if self.doubts >= self.tree.tuning.doubts {
            self.refine_keys();
        }
        let points = &self.tree.points;
        let least = self.least(points, range.start, first_bits(range.len()));
        let mut contenders = least.contenders;
        if contenders == 0 {
            return;
        }
        if least.high < self.low {
            self.best = None;
        }
        self.low = if self.best.is_none() {
            least.low
        } else {
            self.low.min(least.low)
        };
        self.ends.cutoff = self.ends.cutoff.min(least.high);
        // Where many tie, most repeat the one before.
        let mut last = None;
        while contenders != 0 {
            let index = range.start + contenders.trailing_zeros() as usize;
            let point = points.cone(index);
            if last.replace(point) != Some(point)
                && self.repeats.as_mut().is_none_or(|seen| seen.is_new(point))
                && self.beats_best(|| point)
            {
                self.best = Some(index);
            }
            contenders &= contenders - 1;
        }
    }

    /// Opens the most promising block first, since what it holds rules out most others.
    fn open_blocks(&mut self, level: usize, range: Range<usize>) {
        let corners = self.tree.corners_at(level, self.side, self.ends.limit);
        let mut closed = first_bits(range.len());
        while closed != 0 {
            let least = self.least(&corners, range.start, closed);
            if least.below_cutoff == 0 {
                return;
            }
            let next = if least.contenders == 0 {
                least.below_cutoff
            } else {
                least.contenders
            }
            .trailing_zeros();
            closed = least.below_cutoff & !(1 << next);
            let (index, best) = (range.start + next as usize, self.best);
            if least.high < self.low || self.beats_best(|| corners.cone(index)) {
                self.window(level - 1, self.tree.children(level, index));
            }
            // Where ends nearly tie, corners rule out little, and the points are best read in order.
            while self.filter.is_some() && self.best == best && level == 1 && closed != 0 {
                let index = range.start + closed.trailing_zeros() as usize;
                self.read_points(self.tree.children(level, index));
                closed &= closed - 1;
            }
        }
    }

    #[inline]
    fn beats_best(&mut self, cone: impl FnOnce() -> Cone) -> bool {
        self.best.is_none_or(|best| {
            let (cone, best) = (cone(), self.tree.points.cone(best));
            self.doubts +=
                usize::from(cone.position != best.position && cone.weight != best.weight);
            self.side.is_further_in(cone, best, self.limit)
        })
    }
}
