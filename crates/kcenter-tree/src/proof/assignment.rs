//! Which center serves each point, and at what cost.

use geom::Exact;

use super::nearest::{Nearest, Source};
use crate::cost::Cost;
use crate::error::Error;
use crate::forest::Forest;
use crate::problem::{Problem, Role};
use crate::solution::Center;

/// The nearest center to each point. See [`Problem::assign`].
pub struct Assignment<'a> {
    problem: &'a Problem<'a>,
    centers: usize,
    nearest: Nearest<'a, 1>,
}

/// The points that are nearest to one center.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cluster {
    /// How many they are.
    pub count: usize,
    /// Their largest cost, or 0.
    pub radius: Exact,
}

impl<'a> Assignment<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, centers: &[Center]) -> Result<Self, Error> {
        let forest = problem.forest;
        let mut sources = Vec::with_capacity(2 * centers.len());
        for (index, center) in centers.iter().enumerate() {
            let rank = forest.rank(center.node())?;
            match center {
                Center::Node(_) => sources.push(Source::new(forest, index, rank, 0.into())),
                Center::Edge { to, offset, .. } => {
                    let (other, offset) = (forest.rank(*to)?, offset * &forest.unit);
                    let rest = rest_of_edge(forest, rank, other, &offset)
                        .ok_or(Error::OffTheForest { center: index })?;
                    sources.push(Source::new(forest, index, rank, offset));
                    sources.push(Source::new(forest, index, other, rest));
                }
            }
        }
        Ok(Self {
            problem,
            centers: centers.len(),
            nearest: Nearest::new(forest, sources),
        })
    }

    /// The index of the center that is nearest to a `node`, if its tree has one.
    pub fn label(&self, node: usize) -> Option<usize> {
        Some(self.found(self.problem.forest.rank(node).ok()?)?.0)
    }

    /// The weight of a `point` times its distance from that center.
    pub fn cost(&self, point: usize) -> Option<Exact> {
        let (problem, forest) = (self.problem, self.problem.forest);
        let (_, cost) = self.found(problem.weight(point).and(forest.rank(point).ok())?)?;
        Some(cost.exact(problem) / &forest.unit)
    }

    /// The cluster of each center.
    pub fn clusters(&self) -> Vec<Cluster> {
        let radius = |cost: Cost<'_>| cost.exact(self.problem) / &self.problem.forest.unit;
        let cluster = |(count, costliest): (_, Option<_>)| Cluster {
            count,
            radius: costliest.map(radius).unwrap_or_default(),
        };
        self.tally().into_iter().map(cluster).collect()
    }

    /// The rank of a point that costs more than a `radius` in ticks, which is not negative.
    pub(super) fn unserved(&self, radius: &Exact) -> Option<usize> {
        let problem = self.problem;
        let is_alone = |&rank: &usize| problem.needs_center(rank) && self.found(rank).is_none();
        let mut costliest = self.tally().into_iter().filter_map(|(_, cost)| cost);
        let too_costly = costliest.find(|cost| cost.exact(problem) > *radius);
        (too_costly.map(|cost| cost.rank)).or_else(|| (0..problem.roles.len()).find(is_alone))
    }

    /// The number of each center's points, and the costliest of those that need it.
    fn tally(&self) -> Vec<(usize, Option<Cost<'_>>)> {
        let mut clusters = vec![(0, None); self.centers];
        for (rank, role) in self.problem.roles.iter().enumerate() {
            if role.has(Role::POINT)
                && let Some((center, cost)) = self.found(rank)
            {
                clusters[center].0 += 1;
                if role.has(Role::NEEDS_CENTER) {
                    cost.offer(self.problem, &mut clusters[center].1);
                }
            }
        }
        clusters
    }

    /// The index of the center that is nearest to the node of this `rank`, and its cost there.
    #[inline]
    fn found(&self, rank: usize) -> Option<(usize, Cost<'_>)> {
        let (
            Source {
                owner, fraction, ..
            },
            ticks,
        ) = self.nearest.at(rank, 0)?;
        Some((
            *owner,
            Cost {
                rank,
                ticks,
                fraction,
            },
        ))
    }
}

/// What is left of the edge between two ranks after an `offset`, if there is such an edge and place.
fn rest_of_edge(forest: &Forest, from: usize, to: usize, offset: &Exact) -> Option<Exact> {
    let is_edge = forest.parent(from) == Some(to) || forest.parent(to) == Some(from);
    let rest = Exact::from(forest.depth(from).abs_diff(forest.depth(to))) - offset;
    (is_edge && offset.sign().is_ge() && rest.sign().is_ge()).then_some(rest)
}
