//! The builder that every question goes through.

use std::marker::PhantomData;

use geom::{Exact, Scalar};

use crate::algorithm::Algorithm;
use crate::answer::{self, Cluster, Curve, Solution};
use crate::error::Error;
use crate::input::{Column, Sites, Unweighted, Weight};
use crate::instance::Instance;
use crate::proof::{self, Claim, VerifyError};
use crate::question::Question;
use crate::range_index::RangeIndex;
use crate::roads::{self, Road};

use crate::steps::{Series, StepFit};
use crate::{outliers, solver};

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
    pub(crate) instance: Instance<'a>,
    types: PhantomData<(&'a [P], &'a [W])>,
}

impl<'a, P: Scalar> Problem<'a, P> {
    /// Points at `positions`, in any order, each of weight 1.
    pub fn new(positions: &'a [P]) -> Self {
        Self::of(Instance::new(Column::of(positions)))
    }
}

impl<'a, P: Scalar, W: Weight> Problem<'a, P, W> {
    pub(crate) fn of(instance: Instance<'a>) -> Self {
        Self {
            instance,
            types: PhantomData,
        }
    }

    /// Gives each point a weight, which must not be negative. A point costs its weight times its
    /// distance to the nearest center.
    pub fn weights<V: Scalar>(self, weights: &'a [V]) -> Problem<'a, P, V> {
        let weights = Column::of(weights);
        Problem::of(Instance {
            weights,
            ..self.instance
        })
    }

    /// Lets each row stand for so many points, in which [`outliers`](Self::outliers) are then counted.
    /// The counts must be whole, not negative, and add up to less than 2⁶³.
    ///
    /// The answers are those for the table with its rows repeated, but no time or memory grows with the
    /// counts. A row goes or stays whole. One of count 0 needs no service, and can still be a site.
    ///
    /// ```
    /// let towns = kcenter1d::Problem::new(&[0, 3, 10, 14, 50]).counts(&[20, 900, 10, 500, 30]);
    /// let solution = towns.outliers(50).solve(2)?;
    /// assert_eq!((solution.centers(), solution.unserved()), (&[1.5, 14.0][..], 40));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn counts<C: Scalar>(mut self, counts: &'a [C]) -> Self {
        self.instance.counts = Some(Column::of(counts));
        self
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
        self.instance.constraints.sites = Sites::OnPoints;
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
        self.instance.constraints.sites = Sites::Listed(Column::of(sites));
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
        self.instance.constraints.existing = Column::of(centers);
        self
    }

    /// Lets up to `z` points go unserved, in [`solve`](Self::solve), [`cover`](Self::cover),
    /// [`curve`](Self::curve) and [`verify`](Self::verify). Each point counts, repeated ones too, and
    /// one of weight zero is always served. The paper's pipeline does not apply.
    ///
    /// At the least radius, as few points are left out as any `k` centers allow, chosen by a fixed rule
    /// that sees only their positions and weights. The centers are then the usual ones for the rest.
    ///
    /// ```
    /// let solution = kcenter1d::Problem::new(&[0, 3, 900, 10, 14]).outliers(1).solve(2)?;
    /// assert_eq!((solution.centers(), solution.outliers()), (&[1.5, 12.0][..], &[2][..]));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn outliers(self, z: usize) -> Self {
        self.max_unserved(z as u64)
    }

    /// [`outliers`](Self::outliers) for [`counts`](Self::counts) that `usize` may not hold.
    pub fn max_unserved(mut self, z: u64) -> Self {
        self.instance.outliers = z;
        self
    }

    /// Asks that every place from the least position to the greatest be served, and not only the points. It takes no
    /// weights, counts or outliers. Sites and existing centers may lie beyond the ends.
    ///
    /// No gap between two centers is then longer than twice the radius. Free centers are spaced evenly between the
    /// existing ones, and are at most ten million.
    ///
    /// ```
    /// let road = kcenter1d::Problem::new(&[0, 100]).whole_line();
    /// assert_eq!(road.solve(2)?.centers(), [25.0, 75.0]);
    /// assert_eq!(road.sites(&[10, 30, 60, 90]).cover(20.0)?.centers(), [10.0, 30.0, 60.0, 90.0]);
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn whole_line(mut self) -> Self {
        self.instance.whole_line = true;
        self
    }

    /// Counts a point as served also if a center is as near to it as any site or existing center is. So one remote
    /// point neither stops a cover nor leaves centers unused: the questions are then about the
    /// [`reach`](Solution::reach), the largest cost of the others. It takes no outliers.
    ///
    /// ```
    /// let towns = kcenter1d::Problem::new(&[0, 10, 20, 500]).sites(&[0, 10, 20, 400]).or_nearest();
    /// let solution = towns.cover(10.0)?;
    /// assert_eq!((solution.centers(), solution.beyond()), (&[10.0, 400.0][..], &[3][..]));
    /// assert_eq!((solution.reach(), solution.radius()), (10.0, 100.0));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    pub fn or_nearest(mut self) -> Self {
        self.instance.or_nearest = true;
        self
    }

    /// Chooses the algorithm.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.instance.algorithm = algorithm;
        self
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
    pub fn weight_order(mut self, order: &'a [usize]) -> Self {
        self.instance.weight_order = Some(order);
        self
    }

    /// Answers any [`Question`], as [`Groups::ask`](crate::Groups::ask) does for several lines. The methods below are
    /// short for it.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), [`cover`](Self::cover) or [`max_cover`](Self::max_cover).
    pub fn ask(&self, question: &Question) -> Result<Solution, Error> {
        ask(&self.instance, question)
    }

    /// The least radius that `k` new centers can reach, and where they stand.
    ///
    /// # Errors
    ///
    /// As for [`solve`](crate::solve), and for a bad list of sites, existing centers or weight
    /// order.
    pub fn solve(&self, k: usize) -> Result<Solution, Error> {
        self.ask(&Question::Solve(k))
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
        self.ask(&Question::cover(radius)?)
    }

    /// [`cover`](Self::cover) for a radius that is no `f64`, such as another solution's: rounded
    /// down, that one would need a center more.
    ///
    /// # Errors
    ///
    /// As for [`cover`](Self::cover).
    pub fn cover_exact(&self, radius: &Exact) -> Result<Solution, Error> {
        self.ask(&Question::Cover(radius.clone()))
    }

    /// Maximal covering: `k` new centers that serve as many points as any can within `radius`. They are
    /// placed as [`solve`](Self::solve) does with the others as outliers, so they may reach a smaller one.
    ///
    /// ```
    /// let towns = kcenter1d::Problem::new(&[0, 3, 10, 14, 50]).counts(&[20, 900, 10, 500, 30]);
    /// let solution = towns.max_cover(2, 5.0)?;
    /// assert_eq!((solution.unserved(), solution.radius()), (30, 2.0));
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), if `radius` is negative, NaN or infinite, if the problem has
    /// outliers already, and for the paper's pipeline.
    pub fn max_cover(&self, k: usize, radius: f64) -> Result<Solution, Error> {
        self.ask(&Question::max_cover(k, radius)?)
    }

    /// [`max_cover`](Self::max_cover) for a radius that is no `f64`.
    ///
    /// # Errors
    ///
    /// As for [`max_cover`](Self::max_cover).
    pub fn max_cover_exact(&self, k: usize, radius: &Exact) -> Result<Solution, Error> {
        self.ask(&Question::MaxCover(k, radius.clone()))
    }

    /// The sum of the [`counts`](Self::counts), or else the number of rows. A share of outliers is one
    /// of this.
    ///
    /// # Errors
    ///
    /// If the counts are invalid.
    pub fn total_count(&self) -> Result<u64, Error> {
        self.instance.total_count()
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
        self.curve_with(max_k, &mut |_| ())
    }

    /// [`curve`](Self::curve) that tells `progress` each `k` as it is done. It stops early once the
    /// radius can fall no further.
    ///
    /// # Errors
    ///
    /// As for [`curve`](Self::curve).
    pub fn curve_with(
        &self,
        max_k: usize,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Curve, Error> {
        curve(&self.instance, max_k, progress)
    }

    /// Takes the positions as the values of a series, which can then get an axis, a curve and a proof.
    pub fn series(&self) -> Series<'a> {
        Series::new(self.instance, None)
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
    /// As for [`solve`](crate::solve), and if there are sites, existing centers, outliers or counts.
    pub fn steps(&self, k: usize) -> Result<StepFit, Error> {
        self.series().steps(k)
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
        self.series().steps_within(max_error)
    }

    /// [`steps_within`](Self::steps_within) for an error that is no `f64`.
    ///
    /// # Errors
    ///
    /// As for [`steps_within`](Self::steps_within).
    pub fn steps_within_exact(&self, max_error: &Exact) -> Result<StepFit, Error> {
        self.series().steps_within_exact(max_error)
    }

    /// The paper's index over the points, which must ascend, for the 1-center of any range. It has
    /// the [`Hull`](crate::Hull) setting of the algorithm, or else the one with the fastest queries.
    ///
    /// # Errors
    ///
    /// If the points are invalid or unsorted, the weight order is wrong, or there are sites,
    /// existing centers, outliers or counts.
    pub fn index(&self) -> Result<RangeIndex<'a, P, W>, Error> {
        let points = self.instance.plain_points("a range index")?;
        RangeIndex::new(points, self.instance.algorithm, self.instance.weight_order)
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
        clusters(&self.instance, solution)
    }

    /// Checks, in exact arithmetic and with none of the solver's searches, that the centers of
    /// `claim` are allowed and serve every point within its radius, and that its certificates prove
    /// it optimal. Takes `O(n log k)` time, and that of sorting any sites.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify(&self, claim: &Claim) -> Result<(), VerifyError> {
        proof::verify(&self.instance, claim, None).map(drop)
    }

    /// [`verify`](Self::verify) for the claim of a `solution`, and for all its other [`Figures`](crate::Figures).
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify_solution(&self, solution: &Solution) -> Result<(), VerifyError> {
        let (claim, figures) = (solution.try_claim()?, solution.figures()?);
        proof::verify(&self.instance, &claim, Some(&figures)).map(drop)
    }

    /// The indices of the points that the centers of `claim`, and any existing ones, do not serve
    /// within its radius. It is exact, and like [`verify`](Self::verify) uses no search.
    ///
    /// # Errors
    ///
    /// If the problem or the claim's centers are invalid, or the points are more than the
    /// [`outliers`](Self::outliers) allowed.
    pub fn unserved(&self, claim: &Claim) -> Result<Vec<usize>, VerifyError> {
        proof::unserved(&self.instance, claim)
    }
}

// Groups ask these of each line, whose number types are hidden.

pub(crate) fn ask(instance: &Instance<'_>, question: &Question) -> Result<Solution, Error> {
    validate(instance, question)?;
    if instance.is_road() {
        return roads::place(instance, question);
    }
    let answer = if instance.outliers > 0 || question.is_max_cover() {
        outliers::ask(instance, question)
    } else {
        instance.counted(|instance, _| solver::place(instance, question))
    };
    let mut solution = with_indices(instance, answer)?;
    if instance.or_nearest {
        solution.reach_the_radius();
    }
    Ok(solution)
}

/// Checks that the problem can be asked a `question`.
pub(crate) fn validate(instance: &Instance<'_>, question: &Question) -> Result<(), Error> {
    question.validate(instance.constraints.existing.len())?;
    instance.require_offered()?;
    if question.is_max_cover() {
        instance.refuse_rules_with("a maximal covering")?;
        if instance.outliers > 0 {
            return Err(Error::NoOutliers {
                question: "a maximal covering, which finds their number",
            });
        }
    }
    Ok(())
}

/// The same for a curve, which begins at `k = 1` even beside existing centers.
pub(crate) fn validate_curve(instance: &Instance<'_>, max_k: usize) -> Result<(), Error> {
    Question::Solve(max_k).validate(0)?;
    instance.require_offered()
}

pub(crate) fn curve(
    instance: &Instance<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    validate_curve(instance, max_k)?;
    match instance.outliers {
        _ if instance.is_road() => roads::curve(&[Road::new(instance)?], max_k, progress),
        0 => instance.counted(|instance, _| solver::curve(instance, max_k, progress)),
        _ => outliers::curve(instance, max_k, progress),
    }
}

pub(crate) fn clusters(
    instance: &Instance<'_>,
    solution: &Solution,
) -> Result<Vec<Cluster>, Error> {
    instance.counted(|instance, counts| {
        answer::clusters(instance.points()?, counts, solution, &instance.tuning)
    })
}

/// Completes an `answer` that was found on sorted points with what depends on the input's order.
pub(crate) fn with_indices(
    instance: &Instance<'_>,
    mut answer: Result<Solution, Error>,
) -> Result<Solution, Error> {
    let (positions, weights) = (instance.positions, instance.weights);
    match &mut answer {
        Ok(solution) => solution.name_origins(instance)?,
        // The point meant is the first of the heaviest at its position.
        Err(Error::Unservable {
            index, position, ..
        }) => {
            let there = (0..positions.len()).rev().filter(|&index| {
                positions.get(index) == *position && instance.counts_for_something(index)
            });
            let heaviest = there.max_by(|&a, &b| weights.get(a).order(weights.get(b)));
            *index = heaviest.unwrap_or_default();
        }
        Err(_) => {}
    }
    answer
}
