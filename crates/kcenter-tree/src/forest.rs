//! A forest, laid out for passes from the leaves to the roots.
//!
//! The root of each tree is its node of the greatest number. Within the crate a node is known by its
//! *rank*: its place in a postorder that takes a subtree first if it has most of its parent's nodes. In that
//! order at most `log₂ n` nodes have heard from some of their children and wait for others, however deep the
//! tree is. So a pass keeps what it knows on a short stack, and not in a list as long as the forest.
//!
//! Distances are whole numbers of *ticks*, the last decimal place of the finest length.

use std::ops::Range;

use geom::Exact;

use crate::decimal::{Decimal, TOO_LARGE, power_of_ten, to_f64};
use crate::error::Error;

/// The numbers of its two nodes, in either order, and its length.
pub type Edge = (usize, usize, Decimal);

/// Trees whose edges have lengths. It takes 37 bytes a node.
#[derive(Clone, Debug)]
pub struct Forest {
    /// The rank of each node, and its distance from the root. All other lists are by rank.
    ranks: Vec<u32>,
    depths: Vec<i128>,
    nodes: Vec<u32>,
    /// For a root, the number of nodes.
    pub(crate) parents: Vec<u32>,
    /// The depths as floats, and then minus infinity for what is above the roots.
    pub(crate) levels: Vec<f64>,
    /// Whether no sibling comes before it. No root is first.
    pub(crate) is_first: Vec<bool>,
    /// The ranks of each tree.
    pub(crate) trees: Vec<Range<usize>>,
    /// The greatest of the levels.
    pub(crate) height: f64,
    /// The ticks in a length of 1.
    pub(crate) unit: Exact,
}

impl Forest {
    /// The forest with these `edges` between so many `nodes`, numbered from 0. It takes linear time, and
    /// is the same for any order and direction of the edges.
    ///
    /// # Errors
    ///
    /// If an edge has an unknown node or closes a cycle, or a distance has more than 36 digits.
    pub fn new(nodes: usize, edges: &[Edge]) -> Result<Self, Error> {
        let count = u32::try_from(nodes).map_err(|_| Error::TooManyNodes)?;
        // The number of each node's edges that are left, and the XOR of their indices. So a leaf knows its edge.
        let mut left = vec![(0_u32, 0); nodes];
        for (index, &(a, b, _)) in edges.iter().enumerate() {
            for node in [a, b] {
                let (degree, indices) = left.get_mut(node).ok_or(Error::NoSuchNode { node })?;
                (*degree, *indices) = (degree.saturating_add(1), *indices ^ index as u32);
            }
        }
        // The least leaf is taken off, until only roots are left.
        let (mut parents, mut lengths) = (Vec::from_iter(0..count), vec![0.into(); nodes]);
        let mut order = Vec::with_capacity(nodes);
        for start in 0..nodes {
            let mut leaf = start;
            while let (true, (1, edge)) = (leaf <= start, left[leaf]) {
                let (a, b, length) = edges[edge as usize];
                let parent = a ^ b ^ leaf;
                (parents[leaf], lengths[leaf]) = (parent as u32, length);
                left[parent] = (left[parent].0 - 1, left[parent].1 ^ edge);
                order.push(leaf as u32);
                leaf = parent;
            }
        }
        drop(left);
        if order.len() < edges.len() {
            return Err(first_cycle(nodes, edges));
        }
        order.extend((0..count).filter(|&node| parents[node as usize] == node));
        Self::lay_out(order.iter().map(|&node| node as usize), parents, lengths)
    }

    /// The forest in which each node has a parent of a greater number, at the end of an edge of this length.
    /// A root is its own parent, and its length does not count. This is quicker than [`new`](Self::new).
    ///
    /// # Errors
    ///
    /// If a node lacks a length or such a parent, or a distance has more than 36 digits.
    pub fn from_parents(parents: Vec<u32>, lengths: Vec<Decimal>) -> Result<Self, Error> {
        let count = parents.len().max(lengths.len());
        u32::try_from(count).map_err(|_| Error::TooManyNodes)?;
        let is_sound = |node: usize| {
            node < lengths.len()
                && parents
                    .get(node)
                    .is_some_and(|&own| (node..count).contains(&(own as usize)))
        };
        if let Some(node) = (0..count).find(|&node| !is_sound(node)) {
            return Err(Error::NoParent { node });
        }
        Self::lay_out(0..parents.len(), parents, lengths)
    }

    /// The `order` has each node before its parent. Fresh memory costs more time than all that is done here,
    /// so the `parents` turn into the ranks and the `lengths` into the depths, from the roots down.
    fn lay_out(
        order: impl DoubleEndedIterator<Item = usize> + Clone,
        parents: Vec<u32>,
        lengths: Vec<Decimal>,
    ) -> Result<Self, Error> {
        let count = parents.len();
        let (mut nodes, mut ups) = (vec![0; count], vec![count as u32; count]);
        let (mut levels, mut is_first) = (vec![0.0; count + 1], vec![false; count]);
        // The number of nodes below each, and of those in its lesser subtrees that have their ranks.
        let mut sizes = vec![[0; 2]; count];
        let (mut finest, mut ends) = ((0, 0), [0; 2]);
        for node in order.clone().filter(|&node| parents[node] as usize != node) {
            let (parent, length) = (parents[node] as usize, lengths[node]);
            sizes[parent][0] += sizes[node][0] + 1;
            if (length.places(), length.digits()) > finest {
                (finest, ends) = ((length.places(), length.digits()), [node, parent]);
            }
        }
        let mut depths =
            Vec::from_iter(lengths.into_iter().map(|length| length.in_ticks(finest.0)));
        let (mut ranks, mut trees, mut height) = (parents, Vec::<Range<usize>>::new(), 0);
        for node in order.rev() {
            let (parent, size) = (ranks[node] as usize, sizes[node][0] + 1);
            if parent == node {
                let start = trees.last().map_or(0, |tree| tree.end);
                trees.push(start..start + size as usize);
                (ranks[node], depths[node]) = (start as u32 + size - 1, 0);
                nodes[ranks[node] as usize] = node as u32;
                continue;
            }
            // A subtree with most of the nodes goes to the front, and the others fill up from the back.
            let ([below, seated], up) = (&mut sizes[parent], ranks[parent]);
            let is_most = size > *below / 2;
            let after = if is_most { *below - size } else { *seated };
            *seated += if is_most { 0 } else { size };
            let (rank, depth) = ((up - after - 1) as usize, depths[node] + depths[parent]);
            if depth >= TOO_LARGE {
                return Err(Error::TooManyDigits { ends });
            }
            (ranks[node], depths[node], height) = (rank as u32, depth, depth.max(height));
            (nodes[rank], ups[rank]) = (node as u32, up);
            (levels[rank], is_first[rank]) = (to_f64(depth), after + size == *below);
        }
        levels[count] = f64::NEG_INFINITY;
        Ok(Self {
            ranks,
            depths,
            nodes,
            parents: ups,
            levels,
            is_first,
            trees,
            height: to_f64(height),
            unit: power_of_ten(finest.0),
        })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of trees.
    pub fn tree_count(&self) -> usize {
        self.trees.len()
    }

    pub(crate) fn rank(&self, node: usize) -> Result<usize, Error> {
        match self.ranks.get(node) {
            Some(&rank) => Ok(rank as usize),
            None => Err(Error::NoSuchNode { node }),
        }
    }

    pub(crate) fn node(&self, rank: usize) -> usize {
        self.nodes[rank] as usize
    }

    pub(crate) fn depth(&self, rank: usize) -> i128 {
        self.depths[self.node(rank)]
    }

    pub(crate) fn parent(&self, rank: usize) -> Option<usize> {
        Some(self.parents[rank] as usize).filter(|&parent| parent < self.node_count())
    }

    /// The child and the parent of each edge, from the leaves up.
    pub(crate) fn edges(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        (0..self.node_count()).filter_map(|child| Some((child, self.parent(child)?)))
    }
}

/// Joins the trees edge by edge, until one has both ends in the same tree.
fn first_cycle(nodes: usize, edges: &[Edge]) -> Error {
    let mut leaders = Vec::from_iter(0..nodes);
    let closes = |&(a, b, _): &Edge| {
        let [a, b] = [a, b].map(|mut node| {
            while leaders[node] != node {
                leaders[node] = leaders[leaders[node]];
                node = leaders[node];
            }
            node
        });
        leaders[a] = b;
        a == b
    };
    let edge = edges
        .iter()
        .position(closes)
        .expect("only a cycle cannot be peeled");
    Error::Cycle {
        edge,
        ends: [edges[edge].0, edges[edge].1],
    }
}
