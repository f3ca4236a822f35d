//! The result of `tree solve` and `tree cover`, as JSON has it.
//!
//! This is a stored format, like the others of [`crate::result`].

use kcenter_tree::{Center, Cluster, Exact, Solution};
use serde::{Deserialize, Serialize};

use super::output::Placed;
use super::question::Record;
use crate::result::FORMAT;

#[derive(Serialize, Deserialize)]
pub(super) struct Outcome {
    format: u64,
    /// The number of nodes. Its key tells this result from those on a line.
    pub(super) tree: usize,
    pub(super) radius: f64,
    exact_radius: Exact,
    k: usize,
    pub(super) centers: Vec<Served>,
    pub(super) certificate: Vec<Witness>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cover: Option<Cover>,
    pub(super) input: Record,
}

/// A center, and the points nearest to it.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Served {
    #[serde(flatten)]
    place: Place,
    count: usize,
    radius: f64,
    existing: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "a center has a `node`, or `from`, `to` and its offset"
)]
enum Place {
    Node(Node),
    Edge {
        from: Node,
        to: Node,
        offset: f64,
        exact_offset: Exact,
    },
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Node {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    node: usize,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Witness {
    #[serde(flatten)]
    point: Node,
    weight: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Cover {
    limit: Exact,
    pub(super) certificate: Vec<Witness>,
}

impl Outcome {
    pub(super) fn new(placed: &Placed) -> Self {
        let (question, problem, solution) = (placed.question, placed.problem, &placed.solution);
        let node = |node| Node {
            name: question.names.get(node).map(Into::into),
            node,
        };
        let served = |(center, cluster): (&Center, Cluster)| Served {
            place: match center {
                Center::Node(on) => Place::Node(node(*on)),
                Center::Edge { from, to, offset } => Place::Edge {
                    from: node(*from),
                    to: node(*to),
                    offset: offset.to_f64(),
                    exact_offset: offset.clone(),
                },
            },
            count: cluster.count,
            radius: cluster.radius.to_f64(),
            existing: problem.is_existing(center),
        };
        let witness = |&point: &usize| Witness {
            point: node(point),
            weight: Exact::from(problem.weight(point).unwrap_or_default()).to_f64(),
        };
        let clusters = placed.assignment.clusters();
        Self {
            format: FORMAT,
            tree: question.names.count(),
            radius: solution.radius.to_f64(),
            exact_radius: solution.radius.clone(),
            k: solution.k,
            centers: solution.centers.iter().zip(clusters).map(served).collect(),
            certificate: solution.certificate.iter().map(witness).collect(),
            cover: solution.cover.as_ref().map(|(limit, points)| Cover {
                limit: limit.clone(),
                certificate: points.iter().map(witness).collect(),
            }),
            input: question.record.clone(),
        }
    }

    /// What it claims, without the names and figures that follow from that.
    pub(super) fn solution(&self) -> Solution {
        let center = |served: &Served| match &served.place {
            Place::Node(on) => Center::Node(on.node),
            Place::Edge {
                from,
                to,
                exact_offset,
                ..
            } => Center::Edge {
                from: from.node,
                to: to.node,
                offset: exact_offset.clone(),
            },
        };
        let points =
            |witnesses: &[Witness]| witnesses.iter().map(|witness| witness.point.node).collect();
        Solution {
            k: self.k,
            radius: self.exact_radius.clone(),
            centers: self.centers.iter().map(center).collect(),
            certificate: points(&self.certificate),
            cover: (self.cover.as_ref())
                .map(|cover| (cover.limit.clone(), points(&cover.certificate))),
        }
    }
}
