//! Putting the chain of a range together: a part of a leaf at either end, and stored chains between.

use std::hint::black_box;
use std::ops::Range;

use geom::Planar;
use smallvec::SmallVec;

use crate::leaves::Leaves;
use crate::merge::merge;
use crate::path::Plane;
use crate::tiers::Tiers;
use crate::trie::{Arena, Tree};
use crate::view::Handle;

/// Room for the pieces of any range: two from each tier of a block, and four more.
const PIECES: usize = 12;

/// Room for the nodes that most long ranges make, so that the arena grows once.
const NEW_NODES: usize = 256;

/// Pieces of up to this many vertices are merged outward, and longer ones inward. At a million
/// vertices, either order is about a sixth faster than the other on its own kind of hull.
const SHORT_CHAIN: usize = 32;

/// The most nodes to prefetch. At a million vertices this saves a fifth of a query; 96 saves no more.
const PREFETCHED: usize = 40;

/// The chain of a valid range. `arena` must be over the nodes of `tiers`.
#[inline]
pub(crate) fn assemble<P: Planar>(
    plane: &Plane<P>,
    arena: &mut Arena<P>,
    leaves: &Leaves,
    tiers: &Tiers,
    range: Range<usize>,
) -> Handle {
    let (first, last) = (leaves.holding(range.start), leaves.holding(range.end - 1));
    if last - first < 2 {
        return leaves.chain(plane, arena, range);
    }
    let head = range.start..leaves.span(first).end;
    let tail = leaves.span(last).start..range.end;
    let mut stored = SmallVec::<[&Handle; PIECES]>::new();
    tiers.cover(first + 1..last, |piece| stored.push(piece));
    leaves.prefetch(plane, head.clone());
    leaves.prefetch(plane, tail.clone());
    prefetch(plane, arena, &stored);

    if stored.len() > 1 {
        arena.reserve(NEW_NODES);
    }
    let mut pieces = SmallVec::<[Handle; PIECES]>::new();
    pieces.push(leaves.chain(plane, arena, head));
    pieces.extend(stored.into_iter().copied());
    pieces.push(leaves.chain(plane, arena, tail));
    let merge = |first: &Handle, second: &Handle| merge(plane, arena, [first, second]);
    if pieces.iter().all(|piece| piece.tree.len() <= SHORT_CHAIN) {
        outward(&pieces, merge)
    } else {
        inward(&mut pieces, merge)
    }
}

/// Merges from the middle, where the pieces cover the most. A small hull there often hides the
/// others, and then a merge makes no bridge.
fn outward(pieces: &[Handle], mut merge: impl FnMut(&Handle, &Handle) -> Handle) -> Handle {
    let middle = pieces.len() / 2;
    let (before, after) = (&pieces[..middle], &pieces[middle + 1..]);
    let chain = (before.iter()).rfold(pieces[middle], |chain, piece| merge(piece, &chain));
    after
        .iter()
        .fold(chain, |chain, piece| merge(&chain, piece))
}

/// Merges at whichever end has the shorter chain, which keeps most merges among shallow trees.
fn inward(pieces: &mut [Handle], mut merge: impl FnMut(&Handle, &Handle) -> Handle) -> Handle {
    let (mut head, mut tail) = (0, pieces.len() - 1);
    while head < tail {
        if pieces[head].tree.len() <= pieces[tail].tree.len() {
            pieces[head + 1] = merge(&pieces[head], &pieces[head + 1]);
            head += 1;
        } else {
            pieces[tail - 1] = merge(&pieces[tail - 1], &pieces[tail]);
            tail -= 1;
        }
    }
    pieces[head]
}

/// Reads the tops of all the trees and their points, breadth first. These cache misses overlap,
/// where those of the merges would come one after another.
fn prefetch<P: Planar>(plane: &Plane<P>, arena: &Arena<P>, pieces: &[&Handle]) {
    let mut queue = [Tree::default(); PREFETCHED + 1];
    let mut len = 0;
    // No branch here depends on what has just been fetched.
    let mut enqueue = |queue: &mut [Tree], tree: Tree| {
        queue[len] = tree;
        len = PREFETCHED.min(len + usize::from(tree.len() > 1));
        len
    };
    let mut level = 0..0;
    for piece in pieces {
        level.end = enqueue(&mut queue, piece.tree);
    }
    while !level.is_empty() {
        for &tree in &queue[level.clone()] {
            black_box(arena.open(tree).map(|node| node.right));
        }
        let mut next = level.end..level.end;
        for place in level {
            let Some(node) = arena.open(queue[place]) else {
                continue;
            };
            enqueue(&mut queue, node.left);
            next.end = enqueue(&mut queue, node.right);
            black_box(plane.segment(node.edge).map(P::x));
        }
        level = next;
    }
}
