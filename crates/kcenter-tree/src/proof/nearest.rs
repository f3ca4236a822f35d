//! The nearest sources to every node, by one pass up and one down.
//!
//! A source may start at any fraction, but edges add whole ticks. So the passes work on integers, and look at
//! the fractions only where those tie.

use geom::Exact;
use num_traits::ToPrimitive;

use crate::cost::Fraction;
use crate::forest::Forest;

/// A node from which distances are counted, starting at some whole ticks and a `fraction`.
pub(super) struct Source {
    /// What it stands for. The least wins a tie.
    pub(super) owner: usize,
    rank: usize,
    /// Those ticks and its depth.
    to_root: i128,
    pub(super) fraction: Fraction,
}

impl Source {
    pub(super) fn new(forest: &Forest, owner: usize, rank: usize, start: Exact) -> Self {
        let toward_zero = start.to_i128().expect("distances have 37 digits at most");
        let ticks = toward_zero - i128::from(start < toward_zero.into());
        Self {
            owner,
            rank,
            to_root: ticks + forest.depth(rank),
            fraction: Fraction::new(start - Exact::from(ticks)),
        }
    }
}

/// The way from a `source`, by its index, goes up to the node of the rank `apex` and then down.
#[derive(Clone, Copy)]
struct Way {
    source: u32,
    apex: u32,
}

const NO_SOURCE: u32 = u32::MAX;

/// The `N` nearest sources to each node.
pub(super) struct Nearest<'a, const N: usize> {
    forest: &'a Forest,
    sources: Vec<Source>,
    ways: Vec<[Way; N]>,
}

impl<'a, const N: usize> Nearest<'a, N> {
    pub(super) fn new(forest: &'a Forest, sources: Vec<Source>) -> Self {
        let (source, apex) = (NO_SOURCE, 0);
        let mut ways = vec![[Way { source, apex }; N]; forest.node_count()];
        for (source, &Source { rank, .. }) in (0..).zip(&sources) {
            let apex = rank as u32;
            Way { source, apex }.offer(&mut ways[rank], forest, &sources);
        }
        for (child, parent) in forest.edges() {
            for Way { source, .. } in ways[child] {
                let apex = parent as u32;
                Way { source, apex }.offer(&mut ways[parent], forest, &sources);
            }
        }
        for (child, parent) in forest.edges().rev() {
            for way in ways[parent] {
                way.offer(&mut ways[child], forest, &sources);
            }
        }
        Self {
            forest,
            sources,
            ways,
        }
    }

    /// The `nth` nearest to the node of this `rank`, from 0, and its distance but for the fraction.
    #[inline(always)]
    pub(super) fn at(&self, rank: usize, nth: usize) -> Option<(&Source, i128)> {
        let way = self.ways[rank][nth];
        let source = self.sources.get(way.source as usize)?;
        Some((
            source,
            way.ticks(source, self.forest) + self.forest.depth(rank),
        ))
    }
}

impl Way {
    /// The distance from its `source` to any node below the apex, less the depth of that node.
    #[inline(always)]
    fn ticks(self, source: &Source, forest: &Forest) -> i128 {
        source.to_root - 2 * forest.depth(self.apex as usize)
    }

    /// Takes its place among the `shortest` to a node, if it is one of them.
    #[inline(always)]
    fn offer(mut self, shortest: &mut [Self], forest: &Forest, sources: &[Source]) {
        for held in shortest {
            // A source that comes a second time has made a detour.
            if self.source == NO_SOURCE || self.source == held.source {
                return;
            }
            let is_shorter = sources.get(held.source as usize).is_none_or(|old| {
                let new = &sources[self.source as usize];
                let by_ticks = self.ticks(new, forest).cmp(&held.ticks(old, forest));
                let by_rest =
                    || (&new.fraction.exact, new.owner).cmp(&(&old.fraction.exact, old.owner));
                by_ticks.then_with(by_rest).is_lt()
            });
            if is_shorter {
                std::mem::swap(held, &mut self);
            }
        }
    }
}
