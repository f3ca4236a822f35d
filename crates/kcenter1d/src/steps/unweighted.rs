//! The greedy over values without weights: a step fits if its spread is within twice the limit.
//!
//! Rounded values give spreads that differ from the limit in their last bits only, or not at all. But
//! a spread is one subtraction, so against a limit that is a float it needs no margin.

use std::ops::Range;

use geom::{Cone, Cost, Scalar, two_sum};

use crate::input::{Column, Value, greater, lesser, with_values};
use crate::machine::MARGIN;
use crate::ranges::Limit;
use crate::ranges::blocks::BlockTree;
use crate::search::magnitude;

/// [`cut_steps`](super::greedy::cut_steps), if no value has a weight and all are floats.
pub(super) fn cut_unweighted(
    tree: &BlockTree<'_>,
    start: usize,
    stop: usize,
    limit: Limit<'_>,
    on_step: &mut dyn FnMut(Range<usize>),
) -> Option<usize> {
    let (points, widest) = (tree.points, 2.0 * magnitude(limit.cost));
    let is_exact = || {
        let (low, high, _) = tree.bounds(tree.height(), 0, f64::NAN);
        [low, high]
            .iter()
            .all(|end| points.positions.is_exact_at(end.to_f64()))
    };
    (points.weights.is_ones()
        && (widest.is_normal() || *limit.cost == Cost::ZERO)
        && (points.positions.is_narrow() || is_exact()))
    .then_some(())?;
    let greedy = UnweightedGreedy {
        tree,
        limit,
        sure: [widest * (1.0 - MARGIN), widest * (1.0 + MARGIN)],
        widest: (Cost::new(widest / 2.0) == *limit.cost).then_some(widest),
    };
    Some(with_values!(points.positions, values => greedy.cut(values, start, stop, on_step)))
}

struct UnweightedGreedy<'a> {
    tree: &'a BlockTree<'a>,
    limit: Limit<'a>,
    /// A rounded spread up to the first fits, and one above the second does not.
    sure: [f64; 2],
    /// Twice the limit, if that is a float.
    widest: Option<f64>,
}

/// The least and the greatest value of a step.
#[derive(Clone, Copy, PartialEq)]
struct Spread(f64, f64);

impl Spread {
    #[inline(always)]
    fn with(self, low: f64, high: f64) -> Self {
        Self(lesser(self.0, low), greater(self.1, high))
    }
}

impl UnweightedGreedy<'_> {
    fn cut<T: Value>(
        &self,
        values: &[T],
        start: usize,
        stop: usize,
        on_step: &mut dyn FnMut(Range<usize>),
    ) -> usize {
        let size = 1 << self.tree.tuning.fanout_bits;
        let (mut first, mut index) = (start, start);
        let mut spread = Spread(values[start].rounded(), values[start].rounded());
        while index < values.len() {
            let end = values.len().min((index | (size - 1)) + 1);
            for (index, value) in (index..).zip(&values[index..end]) {
                let value = value.rounded();
                let wider = spread.with(value, value);
                if self.fits(wider, spread) {
                    spread = wider;
                    continue;
                }
                on_step(first..index);
                if index >= stop {
                    return index;
                }
                (first, spread) = (index, Spread(value, value));
            }
            (index, spread) = if end - first >= size / 2 && end < values.len() {
                self.skip_blocks(end, spread)
            } else {
                (end, spread)
            };
        }
        on_step(first..values.len());
        values.len()
    }

    /// Takes in whole blocks from the one at `index`, and returns where the first that does not fit
    /// begins.
    fn skip_blocks(&self, index: usize, mut spread: Spread) -> (usize, Spread) {
        let (tree, bits) = (self.tree, self.tree.tuning.fanout_bits);
        let (mut level, mut block) = tree.ascend(1, index >> bits);
        while block < tree.len(level) {
            let (low, high, _) = tree.bounds(level, block, f64::NAN);
            let wider = spread.with(low.to_f64(), high.to_f64());
            if self.fits(wider, spread) {
                (spread, (level, block)) = (wider, tree.ascend(level, block + 1));
            } else if level > 1 {
                (level, block) = (level - 1, block << bits);
            } else {
                return (block << bits, spread);
            }
        }
        (tree.points.len(), spread)
    }

    /// Whether a `spread` fits, given a `narrower` one that does.
    #[inline(always)]
    fn fits(&self, spread: Spread, narrower: Spread) -> bool {
        let Spread(low, high) = spread;
        let width = high - low;
        if width <= self.sure[0] {
            return true;
        } else if width > self.sure[1] {
            return false;
        }
        let Some(widest) = self.widest else {
            return spread == narrower || self.fits_exactly(spread);
        };
        // With what the subtraction lost, the sum has the sign of the true excess.
        let excess = (width - widest) + two_sum(high, -low).1;
        match excess.partial_cmp(&0.0) {
            Some(order) if excess.is_finite() => self.limit.allows_order(order),
            _ => self.fits_exactly(spread),
        }
    }

    #[inline(never)]
    fn fits_exactly(&self, Spread(low, high): Spread) -> bool {
        self.limit
            .allows(&Cost::between(Cone::new(low, 1), Cone::new(high, 1)))
    }
}
