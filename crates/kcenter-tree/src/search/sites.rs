//! How near each node is to a place where a center may stand.

use geom::Exact;

use crate::cost::{Cost, Fraction};
use crate::decimal::{TOO_LARGE, to_f64};
use crate::error::Error;
use crate::problem::{Problem, Role};

/// Beyond every distance within a tree.
const FAR: i128 = 4 * TOO_LARGE;

/// The sites and the existing centers as the nodes see them, by rank.
pub(super) struct Sites {
    /// The nearest at or below each node, or else the number of nodes.
    pub(super) below: Vec<u32>,
    /// The distance to the nearest in the whole tree.
    pub(super) distances: Vec<i128>,
    /// Each node's depth less that distance, laid out as the forest's levels are. A reach that ends above it
    /// gets to a site by way of that node.
    pub(super) gates: Vec<f64>,
}

impl Sites {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let forest = problem.forest;
        let length = |child, parent| forest.depth(child) - forest.depth(parent);
        let own = |(rank, role): (usize, &Role)| match role.has(Role::SITE | Role::EXISTING) {
            true => (rank as u32, 0),
            false => (forest.node_count() as u32, FAR),
        };
        let (mut below, mut distances): (Vec<_>, Vec<_>) =
            problem.roles.iter().enumerate().map(own).unzip();
        for (child, parent) in forest.edges() {
            let distance = distances[child] + length(child, parent);
            let node = |rank: usize| forest.node(below[rank] as usize);
            let order = || problem.order(node(child), node(parent));
            if distance < FAR && distance.cmp(&distances[parent]).then_with(order).is_lt() {
                (below[parent], distances[parent]) = (below[child], distance);
            }
        }
        for (child, parent) in forest.edges().rev() {
            distances[child] = distances[child].min(distances[parent] + length(child, parent));
        }
        let gate = |(rank, distance)| to_f64(forest.depth(rank) - distance);
        let gates = distances.iter().enumerate().map(gate);
        let gates = gates.chain([f64::NEG_INFINITY]).collect();
        Self {
            below,
            distances,
            gates,
        }
    }

    /// The rank and the cost of the point that its nearest site serves worst, unless all cost 0.
    pub(super) fn floor(&self, problem: &Problem<'_>) -> Result<Option<(usize, Exact)>, Error> {
        let (fraction, mut floor) = (&Fraction::default(), None);
        for (rank, &ticks) in self.distances.iter().enumerate() {
            if ticks == FAR && problem.needs_center(rank) {
                let point = problem.forest.node(rank);
                return Err(Error::NoSite { point });
            } else if ticks > 0 && problem.needs_center(rank) {
                Cost {
                    rank,
                    ticks,
                    fraction,
                }
                .offer(problem, &mut floor);
            }
        }
        Ok(floor.map(|cost| (cost.rank, cost.exact(problem))))
    }
}
