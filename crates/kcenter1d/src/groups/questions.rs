//! Which search answers each question: that of one line, for each group, or one that divides a shared budget.

use geom::Exact;

use super::answer::{GroupedFit, GroupedSolution};
use super::problem::Groups;
use super::{centers, roads, steps};
use crate::answer::{Curve, Solution};
use crate::error::Error;
use crate::machine::memory;
use crate::problem;
use crate::proof::{self, Claim, Figures, GroupedClaim, Proof, StepClaim, StepProof, VerifyError};
use crate::question::Question;

impl<P, W> Groups<'_, P, W> {
    /// Answers any [`Question`] about centers, for each group or for all. The next three methods are short for it.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn ask(&self, question: &Question) -> Result<GroupedSolution, Error> {
        let table = &self.table;
        problem::validate(&table.input, question)?;
        if !table.is_shared {
            let solutions = table.each_line(&|_, line| problem::ask(&line.instance, question))?;
            return Ok(GroupedSolution {
                solutions,
                shared: None,
            });
        } else if table.input.is_road() {
            return roads::place(table, question);
        }
        let mut whole = centers::ask(table, question)?;
        if table.input.or_nearest {
            (whole.solutions.iter_mut()).for_each(Solution::reach_the_radius);
        }
        Ok(whole)
    }

    /// [`Problem::solve`](crate::Problem::solve) for `k` centers in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn solve(&self, k: usize) -> Result<GroupedSolution, Error> {
        self.ask(&Question::Solve(k))
    }

    /// [`Problem::cover_exact`](crate::Problem::cover_exact): the fewest centers in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn cover(&self, radius: &Exact) -> Result<GroupedSolution, Error> {
        self.ask(&Question::Cover(radius.clone()))
    }

    /// [`Problem::max_cover_exact`](crate::Problem::max_cover_exact) for `k` centers in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn max_cover(&self, k: usize, radius: &Exact) -> Result<GroupedSolution, Error> {
        self.ask(&Question::MaxCover(k, radius.clone()))
    }

    /// The [`Problem::curve`](crate::Problem::curve) of each group, or the one of a shared budget. That starts at the fewest centers
    /// that will do. `progress` is told each `k` of each curve as it is done, on any thread.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn curves(
        &self,
        max_k: usize,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Curve>, Error> {
        let table = &self.table;
        problem::validate_curve(&table.input, max_k)?;
        match (table.is_shared, table.input.is_road()) {
            (true, true) => Ok(vec![roads::curve(table, max_k, &mut |k| progress(k))?]),
            (true, false) => Ok(vec![centers::curve(table, max_k, &mut |k| progress(k))?]),
            _ => table
                .each_line(&|_, line| problem::curve(&line.instance, max_k, &mut |k| progress(k))),
        }
    }

    /// Answers a [`Question`] about steps, for each group or for all. The next two methods are short for it.
    ///
    /// # Errors
    ///
    /// See [above](Groups). Steps leave out no row, so they have no maximal covering.
    pub fn fit(&self, question: &Question) -> Result<GroupedFit, Error> {
        let (table, what) = (&self.table, "a step fit");
        if question.is_max_cover() {
            return Err(Error::NoOutliers { question: what });
        }
        problem::validate(&table.input, question)?;
        table.input.plain_points(what)?;
        if table.is_shared {
            return steps::fit(table, question);
        }
        let fits = table.each_line(&|_, line| line.fit(question))?;
        Ok(GroupedFit { fits, shared: None })
    }

    /// [`Series::steps`](crate::Series::steps) for `k` steps in each group, or in all. Every group has one at least.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn steps(&self, k: usize) -> Result<GroupedFit, Error> {
        self.fit(&Question::Solve(k))
    }

    /// [`Series::steps_within_exact`](crate::Series::steps_within_exact): the fewest steps in each group, or in all.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn steps_within(&self, max_error: &Exact) -> Result<GroupedFit, Error> {
        self.fit(&Question::Cover(max_error.clone()))
    }

    /// [`curves`](Self::curves) for steps.
    ///
    /// # Errors
    ///
    /// See [above](Groups).
    pub fn step_curves(
        &self,
        max_k: usize,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Vec<Curve>, Error> {
        let table = &self.table;
        problem::validate_curve(&table.input, max_k)?;
        match table.is_shared {
            true => Ok(vec![steps::curve(table, max_k, &mut |k| progress(k))?]),
            false => table.each_line(&|_, line| line.curve_with(max_k, &mut |k| progress(k))),
        }
    }

    /// A `fit` of these groups as plain exact numbers, with its proofs; see [`Series::claim`](crate::Series::claim).
    ///
    /// # Errors
    ///
    /// See [above](Self), and if the fit has another number of groups.
    pub fn step_claim(
        &self,
        fit: &GroupedFit,
    ) -> Result<GroupedClaim<StepClaim, StepProof>, Error> {
        steps::claim(&self.table, fit)
    }

    /// Checks each group's claim as [`Problem::verify`](crate::Problem::verify) does and, for a shared budget, that the groups keep
    /// to it and that no division of it does better. It uses no search.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify(&self, claim: &GroupedClaim<Claim, Proof>) -> Result<(), VerifyError> {
        proof::verify_groups(&self.table, claim, None).map(drop)
    }

    /// [`verify`](Self::verify), and a check of the `figures` that go with each group's claim. It returns the rows of
    /// each that go unserved, counted within the group.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify_figures(
        &self,
        claim: &GroupedClaim<Claim, Proof>,
        figures: &[Figures],
    ) -> Result<Vec<Vec<usize>>, VerifyError> {
        proof::verify_groups(&self.table, claim, Some(figures))
    }

    /// [`verify_figures`](Self::verify_figures) for all that a `solution` says.
    ///
    /// # Errors
    ///
    /// The first flaw found.
    pub fn verify_solution(&self, solution: &GroupedSolution) -> Result<(), VerifyError> {
        let figures = memory::try_collect(solution.solutions.iter().map(Solution::figures))?;
        (self.verify_figures(&solution.try_claim()?, &figures)).map(drop)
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
        proof::verify_grouped_steps(&self.table, claim)
    }
}
