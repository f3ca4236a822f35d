//! The points and the constraints, and the questions that can be asked of them.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use geom::Exact;

use crate::decimal::Decimal;
use crate::error::Error;
use crate::forest::Forest;
use crate::proof::{self, Assignment};
use crate::search::Search;
use crate::solution::{Center, Solution};

/// Points on the nodes of a [`Forest`], and where centers may stand: anywhere, unless there are
/// [sites](Self::sites). A point's *cost* is its weight times the distance to its nearest center, and the
/// *radius* is the largest cost.
#[derive(Clone)]
pub struct Problem<'a> {
    pub(crate) forest: &'a Forest,
    /// This list and the next two are by rank.
    pub(crate) roles: Vec<Role>,
    /// The weights, and one over each. Both are empty if all are 1.
    pub(crate) weights: Vec<Decimal>,
    inverses: Vec<f64>,
    /// The least and the greatest of the inverses that are finite.
    pub(crate) heaviest: f64,
    pub(crate) lightest: f64,
    pub(crate) has_sites: bool,
    /// The ranks of the existing centers.
    pub(crate) existing: BTreeSet<usize>,
    ties: &'a (dyn Fn(usize, usize) -> Ordering + Sync),
}

/// What a node is, as a set of bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Role(u8);

impl Role {
    pub(crate) const POINT: u8 = 1;
    /// A point whose weight is not 0.
    pub(crate) const NEEDS_CENTER: u8 = 2;
    pub(crate) const SITE: u8 = 4;
    pub(crate) const EXISTING: u8 = 8;

    pub(crate) fn has(self, any: u8) -> bool {
        self.0 & any != 0
    }
}

impl<'a> Problem<'a> {
    /// These nodes are the `points`, each of weight 1.
    ///
    /// # Errors
    ///
    /// If there is none, or one is unknown or repeated.
    pub fn new(forest: &'a Forest, points: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        Self::with(forest, points.into_iter().map(|point| (point, None)))
    }

    /// These nodes are the `points`, with these weights. One of weight 0 needs no center.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn weighted(
        forest: &'a Forest,
        points: impl IntoIterator<Item = (usize, Decimal)>,
    ) -> Result<Self, Error> {
        let weighted = |(point, weight)| (point, Some(weight));
        Self::with(forest, points.into_iter().map(weighted))
    }

    fn with(
        forest: &'a Forest,
        mut points: impl Iterator<Item = (usize, Option<Decimal>)>,
    ) -> Result<Self, Error> {
        let mut problem = Self {
            forest,
            roles: vec![Role::default(); forest.node_count()],
            weights: Vec::new(),
            inverses: Vec::new(),
            heaviest: f64::INFINITY,
            lightest: 0.0,
            has_sites: false,
            existing: BTreeSet::new(),
            ties: &|_, _| Ordering::Equal,
        };
        points.try_for_each(|(point, weight)| problem.add(point, weight))?;
        if !problem.roles.iter().any(|role| role.has(Role::POINT)) {
            return Err(Error::NoPoints);
        }
        Ok(problem)
    }

    #[inline]
    fn add(&mut self, point: usize, weight: Option<Decimal>) -> Result<(), Error> {
        let (rank, count) = (self.forest.rank(point)?, self.roles.len());
        if self.roles[rank].has(Role::POINT) {
            return Err(Error::RepeatedPoint { point });
        }
        self.roles[rank].0 = Role::POINT;
        if let Some(weight) = weight {
            self.weights.resize(count, 0.into());
            self.inverses.resize(count, 0.0);
            (self.weights[rank], self.inverses[rank]) = (weight, weight.inverse());
        }
        let inverse = self.inverse(rank);
        if inverse.is_finite() {
            self.roles[rank].0 |= Role::NEEDS_CENTER;
            self.heaviest = self.heaviest.min(inverse);
            self.lightest = self.lightest.max(inverse);
        }
        Ok(())
    }

    /// New centers stand only on these `nodes`, which may be the points.
    ///
    /// # Errors
    ///
    /// If one is unknown.
    pub fn sites(mut self, nodes: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        for node in nodes {
            self.roles[self.forest.rank(node)?].0 |= Role::SITE;
        }
        self.has_sites = true;
        Ok(self)
    }

    /// Centers already stand on these `nodes`, and `k` counts the new ones.
    ///
    /// # Errors
    ///
    /// If one is unknown.
    pub fn existing(mut self, nodes: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        for node in nodes {
            let rank = self.forest.rank(node)?;
            self.roles[rank].0 |= Role::EXISTING;
            self.existing.insert(rank);
        }
        Ok(self)
    }

    /// Of sites that are equally good the first is taken, and centers are listed in order. This is an
    /// `order` of nodes, such as by name, that counts for more than their numbers.
    #[must_use]
    pub fn ties_by(mut self, order: &'a (dyn Fn(usize, usize) -> Ordering + Sync)) -> Self {
        self.ties = order;
        self
    }

    /// The least radius with `k` new centers, which the trees share.
    ///
    /// # Errors
    ///
    /// If a tree with points can have no center, for want of sites or because `k` is too small.
    pub fn solve(&self, k: usize) -> Result<Solution, Error> {
        Search::new(self)?.solve(k)
    }

    /// The fewest new centers that keep every cost within `limit`, with the least radius for that number.
    ///
    /// # Errors
    ///
    /// If the limit is negative, or no site serves some point within it.
    pub fn cover(&self, limit: &Exact) -> Result<Solution, Error> {
        Search::new(self)?.cover(limit)
    }

    /// Each `k` up to `max_k` with its least radius, found as they are asked for. It starts at 1, or at the
    /// fewest centers that the trees need, and ends early once the radius can fall no further.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve) with `max_k`.
    pub fn curve(&self, max_k: usize) -> Result<impl Iterator<Item = (usize, Exact)>, Error> {
        Search::new(self)?.curve(max_k)
    }

    /// Gives each point the nearest of these `centers`, and the first of them on a tie, in linear time.
    ///
    /// # Errors
    ///
    /// If a center is not on the forest.
    pub fn assign(&self, centers: &[Center]) -> Result<Assignment<'_>, Error> {
        Assignment::new(self, centers)
    }

    /// Proves a `solution` feasible and optimal, in linear time and with none of the code that searches.
    ///
    /// # Errors
    ///
    /// The first thing that is wrong with it.
    pub fn verify(&self, solution: &Solution) -> Result<(), Error> {
        proof::verify(self, solution)
    }

    /// Whether a `center` stood before.
    pub fn is_existing(&self, center: &Center) -> bool {
        self.role(center).has(Role::EXISTING)
    }

    /// The weight of a `node`, if it is a point.
    pub fn weight(&self, node: usize) -> Option<Decimal> {
        let rank = self.forest.rank(node).ok()?;
        let is_point = self.roles[rank].has(Role::POINT);
        is_point.then(|| self.weight_at(rank))
    }

    /// The role of the node that a `center` stands on, if any.
    pub(crate) fn role(&self, center: &Center) -> Role {
        match (center, self.forest.rank(center.node())) {
            (Center::Node(_), Ok(rank)) => self.roles[rank],
            _ => Role::default(),
        }
    }

    /// The weight of the point of this `rank`.
    pub(crate) fn weight_at(&self, rank: usize) -> Decimal {
        self.weights.get(rank).copied().unwrap_or(1.into())
    }

    /// One over that.
    pub(crate) fn inverse(&self, rank: usize) -> f64 {
        self.inverses.get(rank).copied().unwrap_or(1.0)
    }

    /// How far from the point of this `rank` a center may be, at a `radius`. Its weight is not 0.
    pub(crate) fn reach(&self, rank: usize, radius: &Exact) -> Exact {
        radius / &self.weight_at(rank).into()
    }

    pub(crate) fn needs_center(&self, rank: usize) -> bool {
        self.roles[rank].has(Role::NEEDS_CENTER)
    }

    pub(crate) fn order(&self, a: usize, b: usize) -> Ordering {
        (self.ties)(a, b).then(a.cmp(&b))
    }
}
