//! Finding given points in the input.

use std::cmp::Ordering;

use geom::{Cone, Scalar};

use super::gallop::gallop;
use super::locator::Locator;
use super::points::Points;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// By position, and then by weight.
pub(crate) fn point_order(a: &Cone, b: &Cone) -> Ordering {
    a.position.order(b.position).then(a.weight.order(b.weight))
}

/// The indices of all `points` that equal one of `wanted`, which are finite and in [`point_order`].
pub(crate) fn find_points(
    points: &Points<'_>,
    wanted: &[Cone],
    tuning: &Tuning,
) -> Result<Vec<usize>, OutOfMemory> {
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let positions = wanted.iter().map(|point| point.position);
    let locator = Locator::at(positions, points.positions, tuning.simd)?;
    let find = |piece| {
        let (mut found, mut room) = (Vec::new(), Ok(()));
        locator.each_on_bound(points.positions, piece, |index, first| {
            let point = points.cone(index);
            let rank = gallop(first..wanted.len(), |rank| {
                point_order(&wanted[rank], &point).is_lt()
            });
            if wanted.get(rank) == Some(&point) {
                room = room.and_then(|()| memory::push(&mut found, index));
            }
        });
        room.map(|()| found)
    };
    memory::concat(threads::map(
        threads::pieces(points.len(), tuning.grain),
        find,
    ))
}
