//! The way from a problem to its answer: check, order, index, search, and read off the centers.

use crate::algorithm::Algorithm;
use crate::answer::{self, Curve, Solution};
use crate::error::Error;
use crate::input::OwnedPoints;
use crate::instance::Instance;
use crate::order::sort;
use crate::ranges::blocks::Tower;
use crate::search::{Goal, Setup, SortedConstraints};
use crate::sieve::sieve;

/// The solution that meets `goal` for all points.
pub(crate) fn place(instance: &Instance<'_>, goal: &Goal) -> Result<Solution, Error> {
    let mut copies = Copies::default();
    let setup = set_up(instance, Order::Sieved(Some(goal)), &mut copies)?;
    answer::place(&setup.oracle(), goal, &|k, near| setup.optimum(k, near))
}

/// The least radius for each number of new centers up to `max_k`.
pub(crate) fn curve(
    instance: &Instance<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    let mut copies = Copies::default();
    let setup = set_up(instance, Order::Sieved(None), &mut copies)?;
    let (oracle, optimum) = (setup.oracle(), |k, near| setup.optimum(k, near));
    Curve::trace(max_k, oracle.parts(0), &oracle.floor(), &optimum, progress)
}

/// Which points a question needs, and in what order.
#[derive(Clone, Copy)]
pub(crate) enum Order<'a> {
    /// Ascending, and enough of them to meet this goal or, without one, every goal.
    Sieved(Option<&'a Goal>),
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
    let tower = match order {
        Order::Given(None) => Tower::over_any(input, tuning)?,
        Order::Given(Some(indices)) => {
            let copy = copies.points.insert(input.gather(indices)?);
            Tower::over_any(copy.points(), tuning)?
        }
        _ if let Some(tower) = Tower::over_sorted(input, tuning)? => Some(tower),
        _ => {
            if !is_auto && instance.weight_order.is_some() {
                input.validate()?;
                input.require_sorted()?;
            }
            let fewer = match order {
                Order::Sieved(goal) if is_auto => sieve(input, constraints, goal, tuning),
                _ => None,
            };
            let copy = fewer.map_or_else(|| sort(input, tuning), Ok)?;
            Tower::over_sorted(copies.points.insert(copy).points(), tuning)?
        }
    };
    // With the order seen to, only a bad number stops the tower.
    let setup = Setup::new(tower.ok_or_else(|| input.flaw())?, constraints)?;
    if let Algorithm::Paper(settings) = instance.algorithm {
        let k = match order {
            Order::Sieved(Some(&Goal::Count(k))) => Some(k),
            _ => None,
        };
        setup.use_paper(settings, k, instance.weight_order)?;
    }
    Ok(setup)
}
