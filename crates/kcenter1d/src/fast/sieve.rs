//! For small `k`, a few of the unsorted points that have the same solution as all of them.
//!
//! One pass notes each point's cell and each cell's heaviest point. A *closed* cell is stood in
//! for by that point, and an *open* one by all its points. The sieve solves this small problem,
//! opens the cells that might change its solution, and repeats until there are none.
//!
//! Invariant: the points of a closed cell lie between the neighbours of its stand-in and weigh no
//! more than it, which gives the cell two corners. If the stand-in does not begin a run, and the
//! run's center serves both corners within the run's own radius, the cell changes no cut, no center
//! and not the radius. If the same holds of the runs just below the radius, and the cell has no
//! better anchor, it does not change the certificate.

use std::ops::Range;

use geom::{Cone, Cost, Scalar};
use minmax_partition::Bracket;

use super::cells::MOST_CELLS;
use super::survey::Survey;
use super::{Tower, Tuning};
use crate::Weight;
use crate::constraints::Constraints;
use crate::finder::{Finder, Limit, Stand, anchors_before, is_beyond};
use crate::layout::{Layout, RunKind};
use crate::points::{Points, Sorted};

/// Two rounds of opening are usual, and each is a pass over the cell numbers.
const ROUNDS: usize = 6;

/// Sorted points with the same solution for `k` centers as `points`; `None` if too many would have
/// to stay, or if the points are invalid.
pub(crate) fn sieve<P: Scalar, W: Weight>(
    points: Points<'_, P, W>,
    k: usize,
    tuning: &Tuning,
) -> Option<Sorted<'static, P, W>> {
    // Cuts drift as cells are opened, so the share of the points that stay grows quickly with `k`.
    let wanted = k
        .saturating_mul(k)
        .saturating_mul(tuning.cells_per_k_squared);
    let count = wanted
        .clamp(MOST_CELLS / 16, MOST_CELLS)
        .min(points.len() / tuning.points_per_cell);
    if count < (wanted / 2).max(2) {
        return None;
    }
    let mut survey = Survey::new(points, count, tuning)?;
    for _ in 0..ROUNDS {
        let (few, closed) = survey.stand_ins();
        let doubts = doubtful(few.points(), &closed, k, tuning)?;
        let mut opening = vec![false; count];
        for &(index, cell) in &closed {
            opening[cell] = doubts.certain[index];
        }
        if !opening.contains(&true) {
            return Some(few);
        }
        for &(index, cell) in &closed {
            opening[cell] |= doubts.likely[index];
        }
        survey.open(&opening)?;
    }
    None
}

/// For each point of the small problem, were it a stand-in:
pub(super) struct Doubts {
    /// whether its cell might change the solution;
    pub(super) certain: Vec<bool>,
    /// whether its cell is near enough to a cut to do so in a later round.
    likely: Vec<bool>,
}

/// Solves the small problem and checks every corner; `None` if its radius is 0 or is hard to find.
pub(super) fn doubtful<P: Scalar, W: Weight>(
    few: Points<'_, P, W>,
    closed: &[(usize, usize)],
    k: usize,
    tuning: &Tuning,
) -> Option<Doubts> {
    let tower = Tower::over_sorted(few, tuning)?;
    let layout = Layout {
        finder: &tower,
        constraints: &Constraints::NONE.arrange(few, tuning),
    };
    let radius = Bracket::new()
        .budget(tuning.probes)
        .optimum(&layout, k)
        .ok()??;
    (radius > Cost::ZERO).then_some(())?;

    // Opening cells moves each run's length by about a cell, either way.
    let (last, drift) = (few.len() - 1, 2 * k.isqrt() + 1);
    let mut doubts = Doubts {
        certain: vec![false; few.len()],
        likely: vec![false; few.len()],
    };
    doubts.certain[last] = true;
    let mut check = |run: Range<usize>, matters: &dyn Fn(Cone, Cone) -> bool| {
        doubts.certain[run.start] = true;
        doubts.likely[run.start.saturating_sub(drift)..last.min(run.start + drift)].fill(true);
        let [from, to] = [run.start + 1, run.end.min(last)]
            .map(|end| closed.partition_point(|stand_in| stand_in.0 < end));
        for index in (from..to)
            .map(|rank| closed[rank].0)
            .filter(|&index| few.has_weight(index))
        {
            let corner = |neighbour: usize| Cone {
                position: few.positions[neighbour].into(),
                ..few.cone(index)
            };
            doubts.certain[index] |= matters(corner(index - 1), corner(index + 1));
        }
    };
    for run in layout.runs(Limit::within(&radius)) {
        let pair = tower.one_center(run.points.clone(), &radius)?;
        let ([left, right], own) = (pair.map(|index| few.cone(index)), few.pair_cost(pair));
        let apart = |a: Cone, b: Cone| a.position < b.position && Cost::between(a, b) > own;
        check(run.points, &|low, high| {
            apart(low, right) || apart(left, high)
        });
    }
    let below = Limit::below(&radius);
    for run in layout.runs(below).take(k + 1) {
        let RunKind::New(anchor) = run.kind else {
            return None;
        };
        let leads = |low: Cone| anchors_before(low, few.cone(anchor), &radius);
        check(run.points, &|low, high| {
            leads(low) || is_beyond(few, high, Stand::EndOf(anchor), below)
        });
    }
    Some(doubts)
}
