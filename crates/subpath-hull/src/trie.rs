//! Compact interval trees. This file knows ranks and no geometry.
//!
//! Picture one perfect binary tree over all ranks: its inner nodes are the [`Gap`]s between
//! neighbouring ranks. A chain's tree keeps only the gaps that have vertices of the chain in both
//! subtrees, so it is a Patricia trie on the ranks, no deeper than log n. Each node is the edge of
//! the chain that spans its gap. Nodes never change: a new chain copies a path or two and shares
//! the rest.

use std::marker::PhantomData;

use geom::Planar;
use smallvec::SmallVec;

/// An index into the path.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Vertex(u32);

impl Vertex {
    #[inline]
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Two neighbours on a chain, the left one first.
pub(crate) type Edge = [Vertex; 2];

/// An index into an [`Edge`], or into any other pair that is in order of x.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Left = 0,
    Right = 1,
}

/// How many distinct x of the path are smaller than a vertex's own.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u32);

impl Rank {
    #[inline]
    pub(crate) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// The space between the rank of this number and the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Gap(u32);

impl Gap {
    /// The highest gap between two ranks, of which `left` is the smaller.
    #[inline]
    pub(crate) fn between(left: Rank, right: Rank) -> Self {
        let level = (left.0 ^ right.0).ilog2();
        Self(right.0 >> level << level)
    }

    #[inline]
    pub(crate) fn is_left_of(self, rank: Rank) -> bool {
        self.0 <= rank.0
    }

    #[inline]
    pub(crate) fn is_left_of_gap(self, other: Self) -> bool {
        self.0 < other.0
    }

    #[inline]
    fn level(self) -> u32 {
        self.0.trailing_zeros()
    }
}

/// A tree of `len` vertices. Its `root` is the vertex itself if there is one only, or else a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tree {
    root: u32,
    len: u32,
}

impl Tree {
    #[inline]
    pub(crate) fn single(vertex: Vertex) -> Self {
        Self {
            root: vertex.0,
            len: 1,
        }
    }

    /// The vertex of a tree that [`Arena::open`] finds no fork in.
    #[inline]
    pub(crate) fn vertex(self) -> Vertex {
        debug_assert_eq!(self.len, 1);
        Vertex(self.root)
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.len as usize
    }
}

/// The root of a tree: an edge, with the vertices up to its left end and from its right end on.
#[derive(Clone, Copy)]
pub(crate) struct Fork {
    pub(crate) edge: Edge,
    pub(crate) gap: Gap,
    pub(crate) left: Tree,
    pub(crate) right: Tree,
}

/// A [`Fork`] as it is stored. The length of the right tree follows from the parent's.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    edge: Edge,
    gap: Gap,
    left: Tree,
    right: u32,
}

/// The nodes that a query can make without allocating.
const INLINE_NODES: usize = 32;

/// The nodes of an index, followed by new ones that belong to one query. `P` only counts steps.
#[derive(Clone)]
pub(crate) struct Arena<'a, P> {
    shared: &'a [Node],
    own: SmallVec<[Node; INLINE_NODES]>,
    meter: PhantomData<P>,
}

impl<'a, P: Planar> Arena<'a, P> {
    #[inline]
    pub(crate) fn over(shared: &'a [Node]) -> Self {
        Self {
            shared,
            own: SmallVec::new(),
            meter: PhantomData,
        }
    }

    /// The nodes that were made here.
    pub(crate) fn into_nodes(self) -> Box<[Node]> {
        self.own.into_boxed_slice()
    }

    /// The root of `tree`, unless that is a single vertex.
    #[inline]
    pub(crate) fn open(&self, tree: Tree) -> Option<Fork> {
        P::step();
        if tree.len == 1 {
            return None;
        }
        let root = tree.root as usize;
        let node = match self.shared.get(root) {
            Some(node) => node,
            None => &self.own[root - self.shared.len()],
        };
        Some(Fork {
            edge: node.edge,
            gap: node.gap,
            left: node.left,
            right: Tree {
                root: node.right,
                len: tree.len - node.left.len,
            },
        })
    }

    #[inline]
    fn make(&mut self, fork: Fork) -> Tree {
        P::step();
        let root = (self.shared.len() + self.own.len()) as u32;
        self.own.push(Node {
            edge: fork.edge,
            gap: fork.gap,
            left: fork.left,
            right: fork.right.root,
        });
        let len = fork.left.len + fork.right.len;
        Tree { root, len }
    }

    /// The tree of some vertices with ascending ranks, in linear time.
    #[inline]
    pub(crate) fn plant(&mut self, mut vertices: &[(Rank, Vertex)]) -> Tree {
        self.plant_below(u32::BITS, &mut vertices)
    }

    /// The tree of the leading `vertices`, up to the first gap of level `ceiling` or more. It
    /// leaves its last vertex at the front of the slice.
    fn plant_below(&mut self, ceiling: u32, vertices: &mut &[(Rank, Vertex)]) -> Tree {
        let mut tree = Tree::single(vertices[0].1);
        while let [(from, a), (to, b), ..] = **vertices {
            let gap = Gap::between(from, to);
            if gap.level() >= ceiling {
                break;
            }
            *vertices = &vertices[1..];
            let right = self.plant_below(gap.level(), vertices);
            tree = self.make(Fork {
                edge: [a, b],
                gap,
                left: tree,
                right,
            });
        }
        tree
    }

    /// The tree of `left` up to the start of `edge`, and of `right` from its end on, in O(log n).
    /// `ranks` are those of the edge's ends.
    pub(crate) fn splice(&mut self, left: Tree, right: Tree, edge: Edge, ranks: [Rank; 2]) -> Tree {
        let [last, first] = ranks;
        let gap = Gap::between(last, first);
        let higher = |fork: &Fork| fork.gap.level() > gap.level();
        // The root is the highest gap of three: the new edge's, and the top one of either part.
        let fork = match (self.open(left), self.open(right)) {
            (Some(l), _) if !l.gap.is_left_of(last) => {
                return self.splice(l.left, right, edge, ranks);
            }
            (_, Some(r)) if r.gap.is_left_of(first) => {
                return self.splice(left, r.right, edge, ranks);
            }
            (Some(l), r) if higher(&l) && r.is_none_or(|r| l.gap.level() > r.gap.level()) => Fork {
                right: self.splice(l.right, right, edge, ranks),
                ..l
            },
            (_, Some(r)) if higher(&r) => Fork {
                left: self.splice(left, r.left, edge, ranks),
                ..r
            },
            _ => Fork {
                edge,
                gap,
                left: self.prefix(left, last),
                right: self.suffix(right, first),
            },
        };
        self.make(fork)
    }

    /// The part of `tree` up to its vertex of rank `last`.
    fn prefix(&mut self, tree: Tree, last: Rank) -> Tree {
        match self.open(tree) {
            Some(fork) if !fork.gap.is_left_of(last) => self.prefix(fork.left, last),
            Some(fork) => match self.prefix(fork.right, last) {
                right if right == fork.right => tree,
                right => self.make(Fork { right, ..fork }),
            },
            None => tree,
        }
    }

    /// The part of `tree` from its vertex of rank `first` on.
    fn suffix(&mut self, tree: Tree, first: Rank) -> Tree {
        match self.open(tree) {
            Some(fork) if fork.gap.is_left_of(first) => self.suffix(fork.right, first),
            Some(fork) => match self.suffix(fork.left, first) {
                left if left == fork.left => tree,
                left => self.make(Fork { left, ..fork }),
            },
            None => tree,
        }
    }
}
