//! A few of the unsorted points that have the same answer as all of them.
//!
//! One pass makes a summary of the cells of the line. For few centers, `rounds` then open the cells
//! that matter. For hundreds, a summary keeps all but the `light_points`. For more, the summary still helps where positions repeat.

mod audit;
mod forecast;
mod light_points;
mod rounds;

use geom::Cost;

use self::light_points::light_weights;
use self::rounds::refine;
use crate::input::{OwnedPoints, Points};
use crate::machine::Tuning;
use crate::order::{Summary, sort};
use crate::question::Question;
use crate::ranges::Limit;
use crate::ranges::blocks::BlockTree;
use crate::search::{Setup, SortedConstraints};

/// Fewer cells make the pass quicker, as they stay in the cache, and each round slower.
const CELLS: [usize; 2] = [1 << 13, 1 << 15];
/// With so many cells for each run, the first round of opening is usually the last.
const WISHED_CELLS_PER_RUN: usize = 384;

/// Sorted points with the same answer as `points`, for `question` or, without one, for every question.
/// `None` if too many would have to stay, if the points are invalid, or if memory runs out.
pub(crate) fn coreset(
    points: Points<'_>,
    constraints: &SortedConstraints<'_>,
    question: Option<&Question>,
    tuning: &Tuning,
) -> Option<OwnedPoints> {
    let most_cells = CELLS[1].min(points.len() / tuning.points_per_cell);
    // The certificate of a cover of radius 0 names the lightest point at each position.
    let needs_repeats = question
        .and_then(Question::limit)
        .is_some_and(|limit| limit.sign().is_eq());
    if most_cells < tuning.cells_per_run || needs_repeats {
        return None;
    }
    let sample = std::cell::LazyCell::new(|| sort(points.sample(most_cells)?.points(), tuning));
    let sample = || sample.as_ref().ok().map(OwnedPoints::points);
    let k = match question {
        Some(Question::Solve(k)) => *k,
        Some(Question::Cover(limit) | Question::MaxCover(_, limit)) => {
            let limit = Cost::from(limit.clone());
            on_sample(sample()?, tuning, |setup| {
                setup.oracle().count_runs(Limit::within(&limit))
            })?
        }
        None => usize::MAX,
    };
    let runs = k.saturating_add(constraints.existing().len());
    let most = (points.len() as f64 * tuning.kept_share) as usize;
    if runs <= most_cells / tuning.cells_per_run
        && (k <= tuning.weighted_centers || is_even(sample()?))
    {
        let cells = (runs * WISHED_CELLS_PER_RUN).max(CELLS[0]).min(most_cells);
        return refine(
            Summary::new(points, cells, tuning)?,
            constraints,
            question?,
            true,
            most / 2,
        );
    }
    // Light points matter where they are sites, and cannot be told apart where many share a position.
    let unrepeated = unrepeated_share(sample()?);
    let may_be_light =
        !constraints.is_discrete() && unrepeated > 1.0 - tuning.kept_share && !is_even(sample()?);
    if may_be_light && runs <= points.len() / tuning.points_per_run {
        let radius = on_sample(sample()?, tuning, |setup| {
            setup.optimum(runs.max(1), None).ok()
        })?;
        let stride = points.len() as f64 / sample()?.len() as f64;
        if let Some(light) = light_weights(sample()?, stride, radius.to_f64()) {
            return refine(
                Summary::of_heavy(points, &light, most, tuning)?,
                constraints,
                question?,
                false,
                most,
            );
        }
    }
    // Where most positions recur, the heaviest point at each is all that needs sorting.
    if unrepeated >= tuning.kept_share {
        return None;
    }
    let mut summary = Summary::new(points, most_cells, tuning)?;
    summary.open(&vec![true; summary.closed().len()], most)?;
    Some(summary.into_kept())
}

/// Runs `job` on the problem of free centers for a sorted `sample`; `None` if that is invalid.
fn on_sample<A>(
    sample: Points<'_>,
    tuning: &Tuning,
    job: impl Fn(&Setup<'_>) -> Option<A>,
) -> Option<A> {
    let tree = BlockTree::over_sorted(sample, tuning).ok()??;
    job(&Setup::new(tree, SortedConstraints::NONE).ok()?)
}

fn is_even(sample: Points<'_>) -> bool {
    sample.weights.end_of_repeats(0..sample.len()) == sample.len()
}

/// The share of the sorted `sample` whose position occurs once. It estimates the share of all
/// points at positions that the sample lacks.
fn unrepeated_share(sample: Points<'_>) -> f64 {
    let repeats = sample.positions.repeats(0..sample.len());
    repeats.filter(|same| same.len() == 1).count() as f64 / sample.len() as f64
}
