//! The builder that every question goes through.

use geom::{Exact, Scalar};

use crate::constraints::{Constraints, Sites};
use crate::fast::Tuning;
use crate::points::Points;
use crate::solver::{Goal, UpTo, ask};
use crate::{
    Algorithm, Claim, Cluster, Curve, Error, RangeIndex, Solution, StepFit, Unweighted,
    VerifyError, Weight,
};
use crate::{cluster, steps, verify};

/// Points, with any constraints on the centers and a choice of algorithm, ready for questions.
///
/// It only borrows, and is checked when a question is asked.
///
/// ```
/// use kcenter1d::Problem;
///
/// let towns = Problem::new(&[0, 4, 10, 31, 40]).weights(&[3, 1, 2, 1, 2]);
/// assert_eq!(towns.solve(2)?.radius(), 12.0);
/// assert_eq!(towns.discrete().existing(&[38]).solve(1)?.centers(), [4.0, 38.0]);
/// # Ok::<(), kcenter1d::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Problem<'a, P, W = Unweighted> {
    positions: &'a [P],
    weights: &'a [W],
    pub(crate) constraints: Constraints<'a, P>,
    pub(crate) algorithm: Algorithm,
    pub(crate) weight_order: Option<&'a [usize]>,
}

impl<'a, P: Scalar> Problem<'a, P> {
    /// Points at `positions`, in any order, each of weight 1.
    pub fn new(positions: &'a [P]) -> Self {
        let weights = Unweighted::slice(positions.len());
        Self {
            positions,
            weights,
            constraints: Constraints::NONE,
            algorithm: Algorithm::Auto,
            weight_order: None,
        }
    }
}

impl<'a, P: Scalar, W: Weight> Problem<'a, P, W> {
    /// Gives each point a weight, which must not be negative. A point costs its weight times its
    /// distance to the nearest center.
    pub fn weights<V: Scalar>(self, weights: &'a [V]) -> Problem<'a, P, V> {
        let Self {
            positions,
            constraints,
            algorithm,
            weight_order,
            ..
        } = self;
        Problem {
            positions,
            weights,
            constraints,
            algorithm,
            weight_order,
        }
    }

    /// Lets new centers stand on input points only, those of weight zero too. It replaces any
    /// [`sites`](Self::sites).
    ///
    /// ```
    /// let solution = kcenter1d::Problem::new(&[0, 3, 10]).discrete().solve(1)?;
    /// assert_eq!((solution.centers(), solution.radius()), (&[3.0][..], 7.0));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn discrete(mut self) -> Self {
        self.constraints.sites = Sites::OnPoints;
        self
    }

    /// Lets new centers stand on `sites` only, which may repeat and be in any order. Each takes the
    /// best site for its run, the left one on a tie. It replaces [`discrete`](Self::discrete).
    ///
    /// ```
    /// use kcenter1d::{Origin, Problem};
    ///
    /// let solution = Problem::new(&[0, 3, 10]).sites(&[9, 6, 1]).solve(1)?;
    /// assert_eq!(solution.origin(0), Origin::Site(1));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn sites(mut self, sites: &'a [P]) -> Self {
        self.constraints.sites = Sites::Listed(sites);
        self
    }

    /// Names centers that already stand. They do not count towards `k`, which may then be 0 to
    /// score them alone. A solution lists them among its centers, once for each position.
    ///
    /// Runs are cut from the left as usual, and one that takes in an existing center has its center
    /// there. So a new center's run may hold points that an existing one further right serves too.
    ///
    /// ```
    /// use kcenter1d::{Origin, Problem};
    ///
    /// let problem = Problem::new(&[0, 3, 10, 14]).existing(&[1]);
    /// assert_eq!(problem.solve(0)?.radius(), 13.0);
    ///
    /// let solution = problem.solve(1)?;
    /// assert_eq!(solution.centers(), [1.0, 12.0]);
    /// assert_eq!([solution.origin(0), solution.origin(1)], [Origin::Existing(0), Origin::Free]);
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn existing(mut self, centers: &'a [P]) -> Self {
        self.constraints.existing = centers;
        self
    }

    /// Chooses the algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Lists the points' indices from the lightest to the heaviest, for positions that ascend.
    ///
    /// The paper's pipeline then checks both orders and sorts nothing, so that it takes `O(n)` time
    /// for `k` up to about `√(n / log³ n)`. The default algorithm and step fits have no use for it.
    ///
    /// ```
    /// use kcenter1d::{Algorithm, Paper, Problem};
    ///
    /// let problem = Problem::new(&[0, 4, 10]).weights(&[3, 1, 2]).weight_order(&[1, 2, 0]);
    /// assert_eq!(problem.algorithm(Algorithm::Paper(Paper::new())).solve(1)?.radius(), 12.0);
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn weight_order(self, order: &'a [usize]) -> Self {
        Self {
            weight_order: Some(order),
            ..self
        }
    }

    /// The least radius that `k` new centers can reach, and where they stand.
    ///
    /// # Errors
    ///
    /// As for [`solve`](crate::solve), and for a bad list of sites, existing centers or weight
    /// order.
    pub fn solve(&self, k: usize) -> Result<Solution, Error> {
        self.place(&self.count(k)?, &Tuning::default())
    }

    /// The fewest new centers that reach `radius`, placed for the least radius that so many can.
    ///
    /// ```
    /// let solution = kcenter1d::Problem::new(&[0, 3, 10, 14]).cover(5.0)?;
    /// assert_eq!((solution.k(), solution.radius()), (2, 2.0));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), if `radius` is negative, NaN or infinite, and if the sites
    /// cannot serve some point within it.
    pub fn cover(&self, radius: f64) -> Result<Solution, Error> {
        self.cover_exact(&finite_limit(radius)?)
    }

    /// [`cover`](Self::cover) for a radius that is no `f64`, such as another solution's: rounded
    /// down, that one would need a center more.
    ///
    /// # Errors
    ///
    /// As for [`cover`](Self::cover).
    pub fn cover_exact(&self, radius: &Exact) -> Result<Solution, Error> {
        self.place(&within(radius)?, &Tuning::default())
    }

    /// The least radius for each `k` from 1 to `max_k`. The points are sorted and indexed once, and
    /// the searches take time in proportion to `max_k²`.
    ///
    /// ```
    /// let curve = kcenter1d::Problem::new(&[0, 3, 10, 14]).curve(3)?;
    /// assert!(curve.iter().eq([(1, 7.0), (2, 2.0), (3, 1.5)]));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), and if `max_k` is zero.
    pub fn curve(&self, max_k: usize) -> Result<Curve, Error> {
        if max_k == 0 {
            return Err(Error::ZeroK);
        }

        ask(self, &UpTo(max_k), &Tuning::default())
    }

    /// Takes the positions as values in their given order, and fits at most `k` steps to them with
    /// the least largest weighted error.
    ///
    /// ```
    /// let fit = kcenter1d::Problem::new(&[5, 7, 1, 2, 6]).steps(3)?;
    /// assert_eq!(fit.error(), 1.0);
    /// assert!(fit.steps().map(|step| (step.range, step.value)).eq([(0..2, 6.0), (2..4, 1.5), (4..5, 6.0)]));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](crate::solve), and if there are sites or existing centers.
    pub fn steps(&self, k: usize) -> Result<StepFit, Error> {
        self.fit(&self.count(k)?, &Tuning::default())
    }

    /// The fewest [`steps`](Self::steps) that stay within `max_error`, fitted for the least error
    /// that so many can.
    ///
    /// ```
    /// let fit = kcenter1d::Problem::new(&[5, 7, 1, 2, 6]).steps_within(2.0)?;
    /// assert_eq!((fit.steps().len(), fit.error()), (3, 1.0));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`steps`](Self::steps), and if `max_error` is negative, NaN or infinite.
    pub fn steps_within(&self, max_error: f64) -> Result<StepFit, Error> {
        self.steps_within_exact(&finite_limit(max_error)?)
    }

    /// [`steps_within`](Self::steps_within) for an error that is no `f64`.
    ///
    /// # Errors
    ///
    /// As for [`steps_within`](Self::steps_within).
    pub fn steps_within_exact(&self, max_error: &Exact) -> Result<StepFit, Error> {
        self.fit(&within(max_error)?, &Tuning::default())
    }

    /// The paper's index over the points, which must ascend, for the 1-center of any range. It has
    /// the [`Hull`](crate::Hull) setting of the algorithm, or else the one with the fastest queries.
    ///
    /// # Errors
    ///
    /// If the points are invalid or unsorted, the weight order is wrong, or there are sites or
    /// existing centers.
    pub fn index(&self) -> Result<RangeIndex<'a, P, W>, Error> {
        self.unconstrained("a range index")?;
        RangeIndex::new(self.points()?, self.algorithm, self.weight_order)
    }

    /// For each center of `solution`, a summary of the points that are nearest to it.
    ///
    /// ```
    /// let problem = kcenter1d::Problem::new(&[0, 3, 10, 14, 11]);
    /// let clusters = problem.clusters(&problem.solve(2)?)?;
    /// assert_eq!((clusters[1].count, clusters[1].extent), (3, Some((10.into(), 14.into()))));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the points are invalid.
    pub fn clusters(&self, solution: &Solution) -> Result<Vec<Cluster>, Error> {
        let points = self.points()?;
        points.validate()?;
        Ok(cluster::clusters(points, solution))
    }

    /// Checks, in exact arithmetic and with none of the solver's searches, that the centers of
    /// `claim` are allowed and serve every point within its radius, and that its certificates prove
    /// it optimal. Takes `O(n log n)` time.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify(&self, claim: &Claim) -> Result<(), VerifyError> {
        verify::verify(self.points()?, self.constraints, claim)
    }

    pub(crate) fn points(&self) -> Result<Points<'a, P, W>, Error> {
        Points::new(self.positions, self.weights)
    }

    pub(crate) fn place(&self, goal: &Goal, tuning: &Tuning) -> Result<Solution, Error> {
        let mut solution = ask(self, goal, tuning).map_err(|error| self.with_input_index(error))?;
        self.constraints.name_origins(self.positions, &mut solution);
        Ok(solution)
    }

    pub(crate) fn fit(&self, goal: &Goal, tuning: &Tuning) -> Result<StepFit, Error> {
        self.unconstrained("a step fit")?;
        steps::fit(self.points()?, goal, self.algorithm, tuning)
    }

    fn count(&self, k: usize) -> Result<Goal, Error> {
        if k == 0 && self.constraints.existing.is_empty() {
            Err(Error::ZeroK)
        } else {
            Ok(Goal::Count(k))
        }
    }

    fn unconstrained(&self, question: &'static str) -> Result<(), Error> {
        if self.constraints.is_none() {
            Ok(())
        } else {
            Err(Error::Constrained { question })
        }
    }

    /// Finds the unservable point in the input: the first of the heaviest at its position.
    fn with_input_index(&self, mut error: Error) -> Error {
        if let Error::Unservable {
            index, position, ..
        } = &mut error
        {
            let there = (0..self.positions.len())
                .rev()
                .filter(|&i| self.positions[i].into() == *position);
            let lighter =
                |&a: &usize, &b: &usize| self.weights[a].number().order(self.weights[b].number());
            *index = there.max_by(lighter).unwrap_or_default();
        }
        error
    }
}

fn finite_limit(value: f64) -> Result<Exact, Error> {
    Exact::new(value).ok_or(Error::InvalidLimit { value })
}

fn within(limit: &Exact) -> Result<Goal, Error> {
    if limit.sign().is_lt() {
        Err(Error::InvalidLimit {
            value: limit.to_f64(),
        })
    } else {
        Ok(Goal::Within(limit.clone()))
    }
}
