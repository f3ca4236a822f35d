//! A series as an oracle for the partition searches.

use std::ops::Range;

use geom::Cost;
use minmax_partition::{Interpolate, Oracle};

use super::axis::Axis;
use super::greedy::cut_steps;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::blocks::BlockTree;
use crate::ranges::{Limit, Ranges};
use crate::search::{halfway, magnitude};

/// Its items are the rows or, where some share a position on the axis, the groups of such rows.
pub(super) struct StepOracle<'a> {
    pub(super) tree: &'a BlockTree<'a>,
    /// What a range costs comes from here: the block tree, or the paper's index.
    pub(super) ranges: &'a dyn Ranges,
    pub(super) axis: Option<&'a Axis<'a>>,
}

impl StepOracle<'_> {
    /// The first row of each group, and then the number of rows.
    #[inline]
    fn groups(&self) -> Option<&[usize]> {
        self.axis?.groups.as_deref()
    }

    /// The first row of an item.
    #[inline]
    fn row(&self, item: usize) -> usize {
        self.groups().map_or(item, |groups| groups[item])
    }

    /// No number of steps does better than the costliest group: its first row, and its cost.
    pub(super) fn floor(&self) -> (usize, Cost) {
        let groups = self.groups().unwrap_or_default().windows(2);
        let shared = groups.filter(|group| group[1] - group[0] > 1);
        let costs = shared.map(|group| (group[0], self.ranges.radius(group[0]..group[1])));
        let worse = |most: (_, Cost), next: (_, Cost)| if next.1 > most.1 { next } else { most };
        costs.fold((0, Cost::ZERO), worse)
    }

    /// Cuts steps from the item `start` until one ends at or past `stop`, and returns that end;
    /// `None` if a group alone is over the limit. Reports the rows of each step, and the first row
    /// that does not fit it.
    pub(super) fn cut(
        &self,
        start: usize,
        stop: usize,
        limit: Limit<'_>,
        on_step: &mut dyn FnMut(Range<usize>, usize),
    ) -> Option<usize> {
        let Some(groups) = self.groups() else {
            let on_step = &mut |rows: Range<usize>| on_step(rows.clone(), rows.end);
            return Some(cut_steps(self.tree, start, stop, limit, on_step));
        };
        let mut item = start;
        while item < stop {
            let first = groups[item];
            let misfit = cut_steps(self.tree, first, first + 1, limit, &mut |_| ());
            let ahead = &groups[item + 1..groups.len().min(item + 1 + misfit - first)];
            let whole = ahead.partition_point(|&row| row <= misfit);
            on_step(first..groups[item + whole], misfit);
            item += Some(whole).filter(|&whole| whole > 0)?;
        }
        Some(item)
    }

    /// The pairs of input rows that force the first `count` cuts at `limit`, or one pair in a group that
    /// is over it.
    pub(super) fn conflicts(
        &self,
        limit: Limit<'_>,
        count: usize,
    ) -> Result<Vec<[usize; 2]>, OutOfMemory> {
        if limit.strict && *limit.cost == Cost::ZERO {
            return Ok(Vec::new());
        }
        let mut pairs = memory::with_capacity(count.min(self.items()) + 1)?;
        let row = |rank: usize| self.axis.map_or(rank, |axis| axis.row(rank));
        let end = self.cut(0, self.items(), limit, &mut |rows, misfit| {
            if misfit < self.tree.points.len() && (pairs.len() < count || rows.is_empty()) {
                let pair = self.ranges.one_center(rows.start..misfit + 1, limit.cost);
                pairs.extend(pair.map(|[a, b]| [a.min(b), a.max(b)].map(row)));
            }
        });
        if end.is_none() {
            pairs.drain(..pairs.len().saturating_sub(1));
        }
        Ok(pairs)
    }

    /// The end of the steps from `start` to `stop` or past it, and their number.
    pub(super) fn count(
        &self,
        start: usize,
        stop: usize,
        limit: Limit<'_>,
    ) -> Option<(usize, usize)> {
        let mut steps = 0;
        let end = self.cut(start, stop, limit, &mut |_, _| steps += 1)?;
        Some((end, steps))
    }
}

impl Oracle for StepOracle<'_> {
    type Cost = Cost;

    fn items(&self) -> usize {
        self.groups()
            .map_or(self.tree.points.len(), |groups| groups.len() - 1)
    }

    fn cost(&self, items: Range<usize>) -> Cost {
        self.ranges
            .radius(self.row(items.start)..self.row(items.end))
    }

    fn reach(&self, start: usize, limit: &Cost) -> usize {
        self.advance(start, start + 1, limit)
            .map_or(start, |(end, _)| end)
    }

    fn advance(&self, start: usize, stop: usize, limit: &Cost) -> Option<(usize, usize)> {
        self.count(start, stop, Limit::within(limit))
    }
}

impl Interpolate for StepOracle<'_> {
    fn magnitude(&self, cost: &Cost) -> f64 {
        magnitude(cost)
    }

    fn limit(&self, magnitude: f64) -> Cost {
        Cost::new(magnitude)
    }

    fn between(&self, low: &Cost, high: &Cost) -> Option<Cost> {
        halfway(low, high)
    }

    fn advance_below(&self, start: usize, stop: usize, limit: &Cost) -> Option<(usize, usize)> {
        self.count(start, stop, Limit::below(limit))
    }
}
