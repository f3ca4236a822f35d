//! The way from a problem to its answer: check, order, index, search, and read off the centers.

use crate::algorithm::Algorithm;
use crate::answer::{self, Curve, Solution};
use crate::coreset::coreset;
use crate::error::Error;
use crate::input::OwnedPoints;
use crate::instance::Instance;
use crate::order::{sort, sorted};
use crate::question::Question;
use crate::ranges::Unindexed;
use crate::ranges::blocks::BlockTree;
use crate::search::{
    Arranged, CenterOracle, Optimum, Setup, SortedConstraints, few_points_optimum,
};

/// The solution that answers a `question` for all points.
pub(crate) fn place(instance: &Instance<'_>, question: &Question) -> Result<Solution, Error> {
    ask(instance, Some(question), |oracle, optimum| {
        answer::place(oracle, question, optimum)
    })
}

/// The least radius for each number of new centers up to `max_k`.
pub(crate) fn curve(
    instance: &Instance<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    ask(instance, None, |oracle, optimum| {
        let optimum = &mut |k, near| optimum(k, near);
        Curve::trace(
            1..=max_k,
            oracle.parts(0),
            &oracle.floor(),
            optimum,
            progress,
        )
    })
}

/// Runs a `job` with the oracle and the search that suit the problem. They may know only the points that
/// matter for `question`.
pub(crate) fn ask<A>(
    instance: &Instance<'_>,
    question: Option<&Question>,
    job: impl FnOnce(&CenterOracle<'_>, Optimum<'_>) -> Result<A, Error>,
) -> Result<A, Error> {
    let (order, mut copy, mut copies) = (Order::Ascending(question), None, Copies::default());
    let Some(few) = few(instance, &mut copy) else {
        let setup = set_up(instance, order, &mut copies)?;
        return job(&setup.oracle(), &|k, near| setup.optimum(k, near));
    };
    let oracle = CenterOracle {
        ranges: &few,
        constraints: Arranged::NONE,
    };
    job(
        &oracle,
        &|k, near| match few_points_optimum(&few, k, instance.tuning.simd) {
            Some(radius) => Ok(radius),
            None => set_up(instance, order, &mut Copies::default())?.optimum(k, near),
        },
    )
}

/// The points, if they are few and all else is as usual.
fn few<'a>(instance: &Instance<'a>, copy: &'a mut Option<OwnedPoints>) -> Option<Unindexed<'a>> {
    let is_usual = instance.constraints.is_none() && instance.algorithm == Algorithm::Auto;
    let points = instance.points().ok()?;
    (is_usual && points.len() <= instance.tuning.few).then_some(())?;
    Unindexed::new(sorted(points, copy, &instance.tuning).ok()?)
}

/// Which points a question needs, and in what order.
#[derive(Clone, Copy)]
pub(crate) enum Order<'a> {
    /// Ascending, and enough of them to answer this question or, without one, every question.
    Ascending(Option<&'a Question>),
    /// All, in the order of these indices or else as they are.
    Given(Option<&'a [usize]>),
}

/// What a [`Setup`] borrows beside the input.
#[derive(Default)]
pub(crate) struct Copies<'a> {
    points: Option<OwnedPoints>,
    constraints: Option<SortedConstraints<'a>>,
}

/// Checks the problem, puts its points in `order`, and indexes them for its algorithm.
pub(crate) fn set_up<'a, 'input>(
    instance: &'a Instance<'input>,
    order: Order<'_>,
    copies: &'a mut Copies<'input>,
) -> Result<Setup<'a>, Error> {
    instance.constraints.validate()?;
    let (input, tuning) = (instance.points()?, &instance.tuning);
    let constraints = SortedConstraints::new(instance.constraints, tuning)?;
    let constraints = &*copies.constraints.insert(constraints);
    let is_auto = instance.algorithm == Algorithm::Auto;
    let tree = match order {
        Order::Given(None) => BlockTree::over_any(input, tuning)?,
        Order::Given(Some(indices)) => {
            let copy = copies.points.insert(input.gather(indices)?);
            BlockTree::over_any(copy.points(), tuning)?
        }
        _ if let Some(tree) = BlockTree::over_sorted(input, tuning)? => Some(tree),
        _ => {
            if !is_auto && instance.weight_order.is_some() {
                input.validate()?;
                input.require_sorted()?;
            }
            let fewer = match order {
                Order::Ascending(question) if is_auto => {
                    coreset(input, constraints, question, tuning)
                }
                _ => None,
            };
            let copy = fewer.map_or_else(|| sort(input, tuning), Ok)?;
            BlockTree::over_sorted(copies.points.insert(copy).points(), tuning)?
        }
    };
    // With the order seen to, only a bad number stops the block tree.
    let setup = Setup::new(tree.ok_or_else(|| input.flaw())?, constraints)?;
    if let Algorithm::Paper(settings) = instance.algorithm {
        let k = match order {
            Order::Ascending(Some(&Question::Solve(k))) => Some(k),
            _ => None,
        };
        setup.use_paper(settings, k, instance.weight_order)?;
    }
    Ok(setup)
}
