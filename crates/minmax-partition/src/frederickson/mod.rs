//! Frederickson's search: `O(n)` oracle calls for every `k`.
//!
//! The costs form a sorted matrix, with a row for each start and a column for each end. The cells
//! below the optimum are parted from the others by a staircase of length `2n`, which a
//! [`survey`] traces with `O(n)` cells in all. It does not know the optimum, only a [`Bracket`]
//! around it, and so waits at any cell inside that. A feasibility test at the median of the
//! waiting cells frees half of them.
//!
//! A test from scratch costs `k log(n/k)` calls, and `log n` tests are needed. So the survey works
//! in phases, short parts first. The phase of width `w` settles the rows whose parts are shorter
//! than `w`, except for `n/w` stragglers, and takes a number of tests that is polynomial in
//! `log w`. Later tests jump over settled rows and call the oracle for `O(n/w)` parts only. The
//! first width is about `n/k`, so the tests sum to `O(Σ n·polylog(w)/w) = O(n)`.

mod bracket;
mod staircase;
mod survey;
#[cfg(test)]
mod tests;

use crate::error::check;
use crate::{Error, Oracle, Partition};
use bracket::Bracket;
use staircase::Staircase;
use survey::Survey;

/// The factor between the widths of two phases.
const GROWTH: usize = 4;

/// A phase adds a test to its rounds after every so many. Early on, one test a round lets rows
/// settle and makes the next test cheaper. More tests later keep any row from waiting long.
const PATIENCE: usize = 4;

/// The best partition into at most `k` parts, in `O(n)` oracle calls, time and memory for every
/// `k`. It is deterministic, and only ever compares costs.
///
/// # Errors
///
/// [`Error::NoItems`] or [`Error::NoParts`].
pub fn frederickson<O: Oracle>(oracle: &O, k: usize) -> Result<Partition<O::Cost>, Error> {
    let items = check(oracle, k)?;
    let mut bracket = Bracket::below(oracle.cost(0..items));
    let mut staircase = Staircase::new(oracle);
    let mut survey = Survey::new(items);
    let mut width = items.div_ceil(k).saturating_mul(2);
    while !bracket.is_closed() && !survey.is_complete() {
        survey.widen(width);
        let mut round = 0;
        while !bracket.is_closed() && survey.blocks() > items / width / width {
            let before = staircase.calls();
            survey.resume(&mut staircase, &bracket);
            // Beyond those that are due, tests may take as many calls as the tracing did.
            let (due, budget) = (1 + round / PATIENCE, 2 * staircase.calls() - before);
            let (mut costs, mut tests): (Vec<_>, _) = (survey.waiting().collect(), 0);
            while (tests < due || staircase.calls() < budget)
                && let Some(limit) = median(&mut costs)
            {
                bracket.narrow(staircase.test(limit, k, &bracket));
                costs.retain(|cost| bracket.contains(cost));
                tests += 1;
            }
            round += 1;
        }
        width = width.saturating_mul(GROWTH);
    }
    Ok(Partition::at_optimum(oracle, bracket.into_top()))
}

/// The standard library's selection is deterministic, and linear at worst.
fn median<'a, C: PartialOrd>(costs: &mut [&'a C]) -> Option<&'a C> {
    let middle = costs.len().checked_sub(1)? / 2;
    let order = |a: &&C, b: &&C| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal);
    Some(costs.select_nth_unstable_by(middle, order).1)
}
