//! The first point that a center does not serve, skipping blocks.
//!
//! Invariant: a block is skipped only if the center serves its right corner, and a point is
//! returned only if the center is proved not to serve it.

use std::ops::Range;

use fearless_simd::dispatch;
use geom::Cone;

use super::double_double::DoubleDouble;
use super::kernels::{RoughCenter, first_bits, maybe_unserved};
use super::tree::{BlockTree, Side};
use crate::machine::MARGIN;
use crate::ranges::ends::{CenterAt, Limit, is_unserved};

impl BlockTree<'_> {
    /// The first point of `range` whose left end is beyond `center`, or the end of the range.
    pub(super) fn skip_to_unserved(
        &self,
        range: Range<usize>,
        center: CenterAt,
        limit: Limit<'_>,
    ) -> usize {
        let low_limit = self.estimate(limit.cost) * (1.0 - MARGIN);
        let (origin, offset) = match center {
            CenterAt::At(x) => (x, 0.0),
            CenterAt::EndOf(anchor) => {
                let reach = low_limit / self.points.weight(anchor);
                // Stay below the true reach even if the quotient overflows or underflows.
                (
                    self.points.position(anchor),
                    reach.min(f64::MAX / 2.0) - f64::MIN_POSITIVE,
                )
            }
        };
        let mut search = UnservedSearch {
            filter: None,
            doubts: 0,
            tree: self,
            center,
            limit,
            rounded: RoughCenter {
                origin,
                offset,
                limit: low_limit,
            },
        };
        let bits = self.tuning.fanout_bits;
        let (mut level, mut start) = (0, range.start);
        // Finish the group that holds `start`, then go on with the next group one level up.
        while start < self.len(level) && start << (level as u32 * bits) < range.end {
            let group = start >> bits;
            if let Some(found) = search.window(level, start..self.children(level + 1, group).end) {
                return found.min(range.end);
            }
            (level, start) = (level + 1, group + 1);
        }
        range.end
    }
}

struct UnservedSearch<'a> {
    tree: &'a BlockTree<'a>,
    center: CenterAt,
    limit: Limit<'a>,
    rounded: RoughCenter,
    /// For left ends, from the center.
    filter: Option<DoubleDouble>,
    /// The suspects that were served after all.
    doubts: usize,
}

impl UnservedSearch<'_> {
    fn window(&mut self, level: usize, range: Range<usize>) -> Option<usize> {
        let (tree, corners) = (self.tree, self.tree.corners(level, Side::Left));
        let (suspects, sure) = dispatch!(tree.tuning.simd, simd => maybe_unserved(simd, &corners, range.start, &self.rounded));
        let mut suspects = suspects & first_bits(range.len());
        if let Some(filter) = self.filter.filter(|_| suspects & !sure != 0) {
            suspects = filter
                .least_ends(tree, &corners, range.start, suspects, 0.0)
                .below_cutoff;
        }
        while suspects != 0 {
            let offset = suspects.trailing_zeros();
            let index = range.start + offset as usize;
            if sure >> offset & 1 == 1
                || is_unserved(&tree.points, corners.cone(index), self.center, self.limit)
            {
                let found = if level == 0 {
                    Some(index)
                } else {
                    self.window(level - 1, tree.children(level, index))
                };
                if found.is_some() {
                    return found;
                }
            } else {
                self.note_doubt();
            }
            suspects &= suspects - 1;
        }
        None
    }

    fn note_doubt(&mut self) {
        if self.doubts == self.tree.tuning.doubts {
            let (point, from) = match self.center {
                CenterAt::At(x) => (Cone::new(x, 1), None),
                CenterAt::EndOf(anchor) => (self.tree.points.cone(anchor), Some(Side::Right)),
            };
            self.filter = DoubleDouble::new(self.tree, Side::Left, point, from, self.limit.cost);
        }
        self.doubts += 1;
    }
}
