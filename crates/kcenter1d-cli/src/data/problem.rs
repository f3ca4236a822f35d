//! The library's view of the data.

use std::borrow::Cow;

use anyhow::Result;
use kcenter1d::{
    Algorithm, Claim, Cluster, Curve, Error, Exact, GroupedClaim, GroupedFit, GroupedSolution,
    Grouping, Groups, Members, Number, Problem, Proof, Scalar, Series, Solution, StepClaim,
    StepFit, StepProof, VerifyError, Weight,
};
use kcenter1d_table::Column;
use kcenter1d_table::scale::whole_value;

use super::{Data, List};
use crate::args::Goal;
use crate::room;

/// The answer for one line, or for groups.
pub(crate) enum Found<One, Grouped> {
    One(One),
    Grouped(Grouped),
}

pub(crate) type Solutions = Found<Solution, GroupedSolution>;
pub(crate) type Fits = Found<StepFit, GroupedFit>;

/// The library's questions, whatever the types of the numbers. Without groups there is the one line
/// 0. Limits and answers are in ticks.
pub(crate) trait Library: Sync {
    fn place(&self, goal: Goal<&Exact>) -> Result<Solutions, Error>;

    fn fit(&self, goal: Goal<&Exact>) -> Result<Fits, Error>;

    /// One for each line, or one for a shared budget.
    fn curves(&self, max_k: usize, done: &(dyn Fn(usize) + Sync)) -> Result<Vec<Curve>, Error>;

    fn members(&self) -> Result<Option<Members>, Error>;

    fn series(&self, line: usize) -> Result<Series<'_>, Error>;

    fn clusters(&self, line: usize, solution: &Solution) -> Result<Vec<Cluster>, Error>;

    /// The budget that the groups of `fit` share, and its proof.
    fn shared_steps(&self, fit: &GroupedFit) -> Result<Option<(usize, StepProof)>, Error>;

    /// The rows of a line that a claim which holds leaves unserved.
    fn unserved(&self, line: usize, claim: &Claim) -> Result<Vec<usize>, VerifyError>;

    fn verify(&self, claim: &GroupedClaim<Claim, Proof>) -> Result<(), VerifyError>;

    fn verify_steps(&self, claim: &GroupedClaim<StepClaim, StepProof>) -> Result<(), VerifyError>;
}

struct Typed<'a, P, W> {
    whole: Problem<'a, P, W>,
    series: Option<Series<'a>>,
    groups: Option<Groups<'a, P, W>>,
}

impl<P: Scalar, W: Weight> Typed<'_, P, W> {
    fn problem(&self, line: usize) -> Result<Problem<'_, P, W>, Error> {
        (self.groups.as_ref()).map_or(Ok(self.whole), |groups| groups.problem(line))
    }
}

impl<P: Scalar, W: Weight> Library for Typed<'_, P, W> {
    fn place(&self, goal: Goal<&Exact>) -> Result<Solutions, Error> {
        Ok(match (&self.groups, goal) {
            (None, Goal::Count(k)) => Found::One(self.whole.solve(k)?),
            (None, Goal::Within(limit)) => Found::One(self.whole.cover_exact(limit)?),
            (None, Goal::Most(k, limit)) => Found::One(self.whole.max_cover_exact(k, limit)?),
            (Some(groups), Goal::Count(k)) => Found::Grouped(groups.solve(k)?),
            (Some(groups), Goal::Within(limit)) => Found::Grouped(groups.cover(limit)?),
            (Some(groups), Goal::Most(k, limit)) => Found::Grouped(groups.max_cover(k, limit)?),
        })
    }

    fn fit(&self, goal: Goal<&Exact>) -> Result<Fits, Error> {
        Ok(match (&self.groups, goal) {
            (None, Goal::Count(k)) => Found::One(self.series(0)?.steps(k)?),
            (None, Goal::Within(limit)) => Found::One(self.series(0)?.steps_within_exact(limit)?),
            (Some(groups), Goal::Count(k)) => Found::Grouped(groups.steps(k)?),
            (Some(groups), Goal::Within(limit)) => Found::Grouped(groups.steps_within(limit)?),
            (_, Goal::Most(..)) => unreachable!("steps take either a number or a limit"),
        })
    }

    fn curves(&self, max_k: usize, done: &(dyn Fn(usize) + Sync)) -> Result<Vec<Curve>, Error> {
        match (&self.groups, self.series) {
            (None, None) => Ok(vec![self.whole.curve_with(max_k, &mut |k| done(k))?]),
            (None, Some(series)) => Ok(vec![series.curve_with(max_k, &mut |k| done(k))?]),
            (Some(groups), None) => groups.curves(max_k, done),
            (Some(groups), Some(_)) => groups.step_curves(max_k, done),
        }
    }

    fn members(&self) -> Result<Option<Members>, Error> {
        // This copies the rows once, before the threads would each do so.
        self.problem(0).map(drop)?;
        self.groups.as_ref().map(Groups::members).transpose()
    }

    fn series(&self, line: usize) -> Result<Series<'_>, Error> {
        match &self.groups {
            Some(groups) => groups.series(line),
            None => Ok(self.series.expect("the data were read as a series")),
        }
    }

    fn clusters(&self, line: usize, solution: &Solution) -> Result<Vec<Cluster>, Error> {
        self.problem(line)?.clusters(solution)
    }

    fn shared_steps(&self, fit: &GroupedFit) -> Result<Option<(usize, StepProof)>, Error> {
        let groups = self.groups.as_ref().filter(|_| fit.is_shared());
        groups.map_or(Ok(None), |groups| Ok(groups.step_claim(fit)?.shared))
    }

    fn unserved(&self, line: usize, claim: &Claim) -> Result<Vec<usize>, VerifyError> {
        self.problem(line)?.max_unserved(u64::MAX).unserved(claim)
    }

    fn verify(&self, claim: &GroupedClaim<Claim, Proof>) -> Result<(), VerifyError> {
        match &self.groups {
            Some(groups) => groups.verify(claim),
            None => self.whole.verify(&claim.groups[0]),
        }
    }

    fn verify_steps(&self, claim: &GroupedClaim<StepClaim, StepProof>) -> Result<(), VerifyError> {
        match &self.groups {
            Some(groups) => groups.verify_steps(claim),
            None => self.series(0)?.verify(&claim.groups[0]),
        }
    }
}

/// All positions of a problem, in one number type.
struct Lists<'a, P: Clone> {
    points: Cow<'a, [P]>,
    sites: Option<Vec<P>>,
    existing: Vec<P>,
}

type Job<'a> = &'a mut dyn FnMut(&dyn Library) -> Result<()>;

impl Data<'_> {
    /// What `job` makes of the library's view.
    pub(crate) fn ask<T>(
        &self,
        algorithm: Algorithm,
        job: &mut dyn FnMut(&dyn Library) -> Result<T>,
    ) -> Result<T> {
        let mut answer = None;
        self.narrowed(algorithm, &mut |library| {
            answer = Some(job(library)?);
            Ok(())
        })?;
        Ok(answer.expect("the job has run"))
    }

    /// Takes the narrowest number types that hold the data exactly: `f64` is not even copied, and
    /// `i64` has nanoseconds.
    fn narrowed(&self, algorithm: Algorithm, job: Job) -> Result<()> {
        let (positions, rows) = (self.positions(), self.table.len());
        if self.weights().is_none_or(Column::fits_f64) {
            let float = |number: Number| {
                let (rounded, residue) = number.to_parts();
                (residue == 0).then_some(rounded)
            };
            if positions.fits_f64()
                && let Some(lists) = self.lists(positions.values[..].into(), float)?
            {
                return self.weighted(&lists, algorithm, job);
            }
            let integer = |number: Number| {
                let whole = i64::try_from(whole_value(number)).ok();
                whole.filter(|&whole| Number::from(whole) == number)
            };
            room::require(rows, size_of::<i64>())?;
            if let Some(points) = positions.integers()
                && let Some(lists) = self.lists(points.into(), integer)?
            {
                return self.weighted(&lists, algorithm, job);
            }
        }
        room::require(rows, 2 * size_of::<Number>())?;
        let weights = Vec::from_iter((0..rows).map(|index| self.point(index).weight));
        let lists = self.lists(positions.numbers().into(), Some)?;
        let lists = lists.expect("nothing is converted");
        self.run(self.problem(&lists, algorithm).weights(&weights), job)
    }

    /// `None` if the sites or existing centers do not `convert`.
    fn lists<'p, P: Clone>(
        &self,
        points: Cow<'p, [P]>,
        convert: fn(Number) -> Option<P>,
    ) -> Result<Option<Lists<'p, P>>> {
        let list = |list: &List| {
            let converted = room::collect(list.positions.iter().map_while(|&at| convert(at)));
            converted.map(|all| (all.len() == list.positions.len()).then_some(all))
        };
        let sites = self.sites.as_ref().map(list).transpose()?;
        Ok(match (sites, list(&self.existing)?) {
            (Some(None), _) | (_, None) => None,
            (sites, Some(existing)) => Some(Lists {
                points,
                sites: sites.flatten(),
                existing,
            }),
        })
    }

    fn weighted<P: Scalar>(&self, lists: &Lists<P>, algorithm: Algorithm, job: Job) -> Result<()> {
        let problem = self.problem(lists, algorithm);
        match self.weights() {
            Some(weights) => self.run(problem.weights(&weights.values), job),
            None => self.run(problem, job),
        }
    }

    /// The problem without its weights.
    fn problem<'p, P: Scalar>(
        &'p self,
        lists: &'p Lists<P>,
        algorithm: Algorithm,
    ) -> Problem<'p, P> {
        let mut problem = Problem::new(&lists.points)
            .existing(&lists.existing)
            .max_unserved(self.outliers.among(self.total))
            .algorithm(algorithm);
        if let Some(counts) = &self.counts {
            problem = problem.counts(counts);
        }
        match &lists.sites {
            Some(sites) => problem.sites(sites),
            None if self.discrete => problem.discrete(),
            None => problem,
        }
    }

    fn run<P: Scalar, W: Weight>(&self, whole: Problem<P, W>, job: Job) -> Result<()> {
        let wide = self.wide_axis()?;
        let (series, by) = self.arranged(whole.series(), wide.as_deref());
        let groups = by.map(|by| whole.groups(by)).transpose();
        let mut groups = groups.map_err(|error| self.explain(error))?;
        groups = groups.map(|groups| groups.shared(self.names.shared));
        if let Some(each) = self.outliers_of_each()? {
            groups = groups.map(|groups| groups.max_unserved_each(each));
        }
        job(&Typed {
            whole,
            series: self.is_series.then_some(series),
            groups,
        })
    }

    /// The axis, unless it is one of floats.
    fn wide_axis(&self) -> Result<Option<Vec<Number>>> {
        let Some(axis) = self.axis().filter(|axis| !axis.fits_f64()) else {
            return Ok(None);
        };
        room::require(self.table.len(), size_of::<Number>())?;
        Ok(Some(axis.numbers()))
    }

    /// The series and any groups, along any axis.
    fn arranged<'p>(
        &'p self,
        series: Series<'p>,
        wide: Option<&'p [Number]>,
    ) -> (Series<'p>, Option<Grouping<'p>>) {
        let by = self.groups().map(|groups| {
            Grouping::new(&groups.numbers, &groups.texts)
                .sites(self.sites.as_ref().map_or(&[], |sites| &sites.groups))
                .existing(&self.existing.groups)
        });
        match (wide, self.axis()) {
            (Some(axis), _) => (series.along(axis), by.map(|by| by.along(axis))),
            (None, Some(Column { values, .. })) => {
                (series.along(values), by.map(|by| by.along(values)))
            }
            (None, None) => (series, by),
        }
    }

    /// The outliers of each group, where those may differ.
    fn outliers_of_each(&self) -> Result<Option<Vec<u64>>> {
        let each = || room::collect((0..self.lines()).map(|line| self.allowed(line)));
        let differ = self.is_each_alone() && self.outliers.share().is_some();
        Ok(differ.then(each).transpose()?)
    }
}
