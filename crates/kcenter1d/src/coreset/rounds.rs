//! Solves the problem on the kept points under an [`Audit`] of the closed cells, opens those that
//! might have changed an answer, and repeats until there are none.
//!
//! To spare rounds it also opens their neighbours, and the cells where a [`Forecast`] puts the true
//! cuts.

use super::audit::Audit;
use super::forecast::Forecast;
use crate::answer::{Solution, place};
use crate::input::OwnedPoints;
use crate::order::{ClosedCell, Summary};
use crate::question::Question;
use crate::ranges::blocks::BlockTree;
use crate::search::{CenterOracle, Setup, SortedConstraints};

/// One or two rounds of opening are usual, and each is a pass over the cell numbers.
const ROUNDS: usize = 8;
/// With more centers and forecast cells than this, the cuts of the kept points are too far off to be
/// worth opening. For 128 to 320 centers, opening them anyway keeps half as many points again.
const MANY: usize = 64;
/// From this round on, each change shifts some later cut out of its open cells, so all are widened.
/// Without that, 256 centers on a bell of 4·10⁶ points take twice as long.
const LATE: usize = 2;

/// At most `most` points with the same solution as all of `summary`. Its cuts `may_drift` unless it has
/// all heavy points.
pub(super) fn refine(
    mut summary: Summary<'_>,
    constraints: &SortedConstraints<'_>,
    question: &Question,
    may_drift: bool,
    most: usize,
) -> Option<OwnedPoints> {
    let mut near = None;
    for round in 0..ROUNDS {
        let closed = summary.closed();
        if closed.is_empty() {
            return Some(summary.into_kept());
        }
        let tree = BlockTree::over_sorted(summary.kept(), summary.tuning).ok()??;
        let setup = Setup::new(tree, constraints).ok()?;
        let (solution, doubtful) = solve_audited(&setup, closed, question, near)?;
        let forecast = Forecast {
            ranges: &setup.tree,
            closed,
            cell_size: summary.cell_size(),
        };
        let chosen = match (doubtful.contains(&true), constraints.is_none()) {
            (false, _) => None,
            _ if !may_drift => Some(doubtful),
            (true, true) => Some(with_forecast(
                doubtful, &forecast, question, &solution, round,
            )),
            // Each cut on the kept points may be a cell late, and the errors add up.
            (true, false) => Some(with_neighbours(&doubtful, solution.k() / 2 + 1 + round)),
        };
        drop(setup);
        let Some(chosen) = chosen else {
            return Some(summary.into_kept());
        };
        summary.open(&chosen, most)?;
        near = Some(solution.radius());
    }
    None
}

/// The solution of the kept points, and for each `closed` cell whether it is in doubt. `None` if
/// there is none: only all the points can give the right error.
fn solve_audited(
    setup: &Setup<'_>,
    closed: &[ClosedCell],
    question: &Question,
    near: Option<f64>,
) -> Option<(Solution, Vec<bool>)> {
    let audit = Audit::new(&setup.tree, closed, setup.constraints);
    let audited = CenterOracle {
        ranges: &audit,
        ..setup.oracle()
    };
    // The certificate proves the radius, so the search for it needs no audit.
    let solution = place(&audited, question, &|k, _| setup.optimum(k, near)).ok()?;
    Some((solution, audit.doubtful()))
}

/// The cells to open, given the `solution` of the kept points.
fn with_forecast(
    mut doubtful: Vec<bool>,
    forecast: &Forecast<'_>,
    question: &Question,
    solution: &Solution,
    round: usize,
) -> Vec<bool> {
    let radii = forecast
        .radii(solution.k(), solution.radius())
        .into_iter()
        .chain(question.limit().map(|limit| limit.to_f64()));
    let cuts = radii
        .flat_map(|radius| forecast.cuts(radius, solution.k()))
        .flatten();
    let places = Vec::from_iter(cuts.map(|point| forecast.cell_of(point)));
    let cells = || places.iter().filter_map(|place| place.ok());
    if solution.k() > MANY && cells().count() > MANY {
        doubtful.fill(false);
    }
    cells().for_each(|cell| doubtful[cell] = true);
    let mut chosen = with_neighbours(&doubtful, 1);
    if round >= LATE {
        for next in places.into_iter().filter_map(Result::err) {
            chosen[next.saturating_sub(1)..doubtful.len().min(next + 1)].fill(true);
        }
    }
    chosen
}

/// The `marked` cells, and the closed ones within `reach` of them.
fn with_neighbours(marked: &[bool], reach: usize) -> Vec<bool> {
    let mut chosen = vec![false; marked.len()];
    for index in (0..marked.len()).filter(|&index| marked[index]) {
        chosen[index.saturating_sub(reach)..marked.len().min(index + reach + 1)].fill(true);
    }
    chosen
}
