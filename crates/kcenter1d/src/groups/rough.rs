//! The centers that a small group needs, without building its index.

use std::hint::select_unpredictable;

use geom::Cost;

use crate::input::Points;
use crate::machine::MARGIN;

/// Beyond this many points, indexing them and skipping blocks is as quick.
const MOST_POINTS: usize = 512;

/// The number of greedy runs of a few sorted `points` at `limit` and just below it, if floating point can
/// tell. It cuts them twice, with every interval a little too short and a little too long, and the true
/// number lies between.
pub(super) fn runs(points: &Points<'_>, limit: &Cost) -> Option<usize> {
    let radius = limit.estimate();
    (points.len() <= MOST_POINTS && radius > 0.0).then_some(())?;
    let (mut centers, mut runs) = ([f64::INFINITY; 2], [1; 2]);
    points.each_batch(0..points.len(), |_, positions, weights| {
        // Then an end that overflows is beyond all points.
        (positions[0].abs().max(positions[positions.len() - 1].abs()) < f64::MAX / 8.0)
            .then_some(())?;
        for (&x, &weight) in positions.iter().zip(weights) {
            let (reach, slack) = (radius / weight.abs(), x.abs() * MARGIN + f64::MIN_POSITIVE);
            let reaches = [
                reach * (1.0 - MARGIN) - slack,
                reach * (1.0 + MARGIN) + slack,
            ];
            for ((center, runs), reach) in centers.iter_mut().zip(&mut runs).zip(reaches) {
                let (cuts, right) = (x - reach > *center, x + reach);
                *runs += usize::from(cuts);
                // Selecting bits keeps the compiler from branching.
                *center = f64::from_bits(select_unpredictable(
                    cuts | (right < *center),
                    right.to_bits(),
                    center.to_bits(),
                ));
            }
        }
        Some(())
    })?;
    (runs[0] == runs[1]).then_some(runs[0])
}
