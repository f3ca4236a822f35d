//! The questions about groups.

use std::fmt;
use std::marker::PhantomData;

use geom::{Exact, Scalar};

use super::answer::{GroupedFit, GroupedSolution};
use super::grouping::{Grouping, Members};
use super::table::Table;
use super::verify::{self, GroupedClaim, StepProof};
use super::{centers, steps};
use crate::answer::Curve;
use crate::error::Error;
use crate::input::{Unweighted, Weight};
use crate::instance::Instance;
use crate::problem::{self, Problem};
use crate::proof::{Claim, Proof, StepClaim, VerifyError};
use crate::search::Goal;
use crate::steps::Series;

/// Several lines in one table. No center or step serves two of them. See [`Problem::groups`].
///
/// Each question is answered for each group as if it were alone, unless the budget is
/// [`shared`](Self::shared). With the `parallel` feature the groups use all threads.
///
/// ```
/// use kcenter1d::{Grouping, Problem};
///
/// let km = [0, 30, 60, 90, 5, 9];
/// let roads = Problem::new(&km).groups(Grouping::new(&[0, 0, 0, 0, 1, 1], &["A1", "B2"]))?;
/// assert_eq!(roads.solve(2)?.solutions()[1].centers(), [5.0, 9.0]);
/// assert_eq!(roads.solve(2)?.radius(), 15.0);
///
/// let roads = roads.shared(true);
/// let best = roads.solve(5)?;
/// assert_eq!((best.radius(), best.solutions()[0].k()), (2.0, 4));
/// roads.verify(&best.claim()?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Each question fails as it does for one line, with [`Error::InGroup`] where that is one group's fault. A
/// shared budget also fails if it is too small to reach any radius, and for the paper's pipeline.
#[must_use]
pub struct Groups<'a, P, W = Unweighted> {
    inner: Inner<'a>,
    types: PhantomData<(&'a [P], &'a [W])>,
}

/// It has no type parameters, so that the questions are compiled once.
struct Inner<'a> {
    table: Table<'a>,
    by: Grouping<'a>,
}

impl<P, W> fmt::Debug for Groups<'_, P, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Table { all, is_shared, .. } = &self.inner.table;
        f.debug_struct("Groups")
            .field("len", &all.len())
            .field("shared", is_shared)
            .finish_non_exhaustive()
    }
}

impl<'a, P: Scalar, W: Weight> Problem<'a, P, W> {
    /// Divides the rows into [`Groups`], with the problem's counts, outliers, sites and existing centers. The
    /// first question copies the numbers, in `O(n)` time.
    ///
    /// # Errors
    ///
    /// If a number is invalid, a row, site or existing center has no group, or a group has no rows.
    pub fn groups(&self, by: Grouping<'a>) -> Result<Groups<'a, P, W>, Error> {
        let table = Table::new(self.instance, &by)?;
        Ok(Groups {
            inner: Inner { table, by },
            types: PhantomData,
        })
    }
}

#[expect(clippy::len_without_is_empty, reason = "there is always a group")]
impl<P: Scalar, W: Weight> Groups<'_, P, W> {
    /// Makes `k` and the outliers one budget for all groups, which is divided as well as it can be.
    ///
    /// Where every point is served, each group gets the fewest centers or steps that reach the least
    /// radius of the whole, and any others stay unused. With outliers, as few points are left out as that
    /// radius allows, by the rule for one line, with the groups end to end in the order of their names.
    pub fn shared(mut self, shared: bool) -> Self {
        self.inner.table.is_shared = shared;
        self
    }

    /// Gives each group its own number of outliers, such as a share of its
    /// [`total_count`](Problem::total_count). A shared budget has no use for it.
    ///
    /// # Panics
    ///
    /// If there is not one number for each group.
    pub fn max_unserved_each(mut self, z: Vec<u64>) -> Self {
        assert_eq!(
            z.len(),
            self.len(),
            "there must be one number for each group"
        );
        self.inner.table.outliers = Some(z);
        self
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.inner.table.all.len()
    }

    /// One group as a problem of its own, with its rows in the order of the input.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    ///
    /// # Panics
    ///
    /// If there is no such group.
    pub fn problem(&self, group: usize) -> Result<Problem<'_, P, W>, Error> {
        Ok(Problem::of(self.inner.table.copied()?.group(group)))
    }

    /// One group as a series of its own, along any [axis](Grouping::along).
    ///
    /// # Errors
    ///
    /// If memory runs out.
    ///
    /// # Panics
    ///
    /// If there is no such group.
    pub fn series(&self, group: usize) -> Result<Series<'_>, Error> {
        Ok(self.inner.table.copied()?.series(group))
    }

    /// Where the rows, sites and existing centers of each group are in the input.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn members(&self) -> Result<Members, Error> {
        self.inner
            .by
            .members(self.len(), &self.inner.table.input.tuning)
    }

    /// [`Problem::solve`] for `k` centers in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn solve(&self, k: usize) -> Result<GroupedSolution, Error> {
        self.inner.place(&Goal::Count(k))
    }

    /// [`Problem::cover_exact`]: the fewest centers in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn cover(&self, radius: &Exact) -> Result<GroupedSolution, Error> {
        self.inner.place(&Goal::within(radius)?)
    }

    /// [`Problem::max_cover_exact`] for `k` centers in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn max_cover(&self, k: usize, radius: &Exact) -> Result<GroupedSolution, Error> {
        self.inner.max_cover(k, &Goal::within(radius)?)
    }

    /// The [`Problem::curve`] of each group, or the one of a shared budget. That starts at the fewest centers
    /// that will do. `progress` is told each `k` of each curve as it is done, on any thread.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn curves(
        &self,
        max_k: usize,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Curve>, Error> {
        self.inner.curves(max_k, false, progress)
    }

    /// [`Series::steps`] for `k` steps in each group, or in all. Every group has one at least.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn steps(&self, k: usize) -> Result<GroupedFit, Error> {
        self.inner.fit(&Goal::Count(k))
    }

    /// [`Series::steps_within_exact`]: the fewest steps in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn steps_within(&self, max_error: &Exact) -> Result<GroupedFit, Error> {
        self.inner.fit(&Goal::within(max_error)?)
    }

    /// [`curves`](Self::curves) for steps.
    ///
    /// # Errors
    ///
    /// See [above](Self).
    pub fn step_curves(
        &self,
        max_k: usize,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Curve>, Error> {
        self.inner.curves(max_k, true, progress)
    }

    /// A `fit` of these groups as plain exact numbers, with its proofs; see [`Series::claim`].
    ///
    /// # Errors
    ///
    /// See [above](Self), and if the fit has another number of groups.
    pub fn step_claim(
        &self,
        fit: &GroupedFit,
    ) -> Result<GroupedClaim<StepClaim, StepProof>, Error> {
        steps::claim(&self.inner.table, fit)
    }

    /// Checks each group's claim as [`Problem::verify`] does and, for a shared budget, that the groups keep
    /// to it and that no division of it does better. It uses no search.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify(&self, claim: &GroupedClaim<Claim, Proof>) -> Result<(), VerifyError> {
        verify::verify(&self.inner.table, claim)
    }

    /// [`verify`](Self::verify) for steps.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify_steps(
        &self,
        claim: &GroupedClaim<StepClaim, StepProof>,
    ) -> Result<(), VerifyError> {
        verify::verify_steps(&self.inner.table, claim)
    }
}

/// Checks that there can be a center.
fn require_centers(goal: &Goal, instance: &Instance<'_>) -> Result<(), Error> {
    match goal {
        Goal::Count(k) => Goal::count(*k, instance.constraints).map(drop),
        Goal::Within(_) => Ok(()),
    }
}

impl Inner<'_> {
    fn place(&self, goal: &Goal) -> Result<GroupedSolution, Error> {
        let table = &self.table;
        require_centers(goal, &table.input)?;
        if table.is_shared {
            return centers::place(table, goal);
        }
        let rows = table.copied()?;
        let solutions = table.each(&|group| {
            let instance = rows.group(group);
            require_centers(goal, &instance)?;
            problem::place(&instance, goal)
        })?;
        Ok(GroupedSolution::new(solutions, None))
    }

    fn max_cover(&self, k: usize, within: &Goal) -> Result<GroupedSolution, Error> {
        let table = &self.table;
        let limit = problem::max_cover_limit(&table.input, k, within)?;
        if table.is_shared {
            return centers::max_cover(table, k, limit);
        }
        let rows = table.copied()?;
        let solutions = table.each(&|group| problem::max_cover(&rows.group(group), k, within))?;
        Ok(GroupedSolution::new(solutions, None))
    }

    fn fit(&self, goal: &Goal) -> Result<GroupedFit, Error> {
        let table = &self.table;
        table.input.plain_points("a step fit")?;
        require_centers(goal, &table.input)?;
        if table.is_shared {
            return steps::fit(table, goal);
        }
        let rows = table.copied()?;
        Ok(GroupedFit::new(
            table.each(&|group| rows.series(group).fit(goal))?,
            None,
        ))
    }

    fn curves(
        &self,
        max_k: usize,
        of_steps: bool,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Curve>, Error> {
        let table = &self.table;
        (max_k > 0).then_some(()).ok_or(Error::ZeroK)?;
        if table.is_shared {
            let curve = if of_steps {
                steps::curve
            } else {
                centers::curve
            };
            return Ok(vec![curve(table, max_k, &mut |k| progress(k))?]);
        }
        let rows = table.copied()?;
        table.each(&|group| match of_steps {
            true => rows.series(group).curve_with(max_k, &mut |k| progress(k)),
            false => problem::curve(&rows.group(group), max_k, &mut |k| progress(k)),
        })
    }
}
