//! Ordering points, and finding given ones in the input.

use std::cmp::Ordering;

use fearless_simd::dispatch;
use geom::{Cone, Scalar};

use super::ascending::gallop;
use super::column::BATCH;
use super::locator::Locator;
use super::points::Points;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// There are about `2^SPARE_BITS` hashes for each point that is wanted.
const SPARE_BITS: u32 = 6;

/// By position, and then by weight.
pub(crate) fn point_order(a: &Cone, b: &Cone) -> Ordering {
    a.position.order(b.position).then(a.weight.order(b.weight))
}

/// Some `points` in [`point_order`].
pub(crate) fn in_point_order(
    points: impl ExactSizeIterator<Item = Cone>,
) -> Result<Vec<Cone>, OutOfMemory> {
    let mut points = memory::collect(points)?;
    points.sort_unstable_by(point_order);
    Ok(points)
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
    // One bit for each hash tells nearly all other points from those wanted.
    let bits = (wanted.len().ilog2() + SPARE_BITS).clamp(12, 30);
    let hash = |position: f64, weight: f64| {
        let mixed = (position + 0.0).to_bits() ^ (weight + 0.0).to_bits().rotate_left(21);
        ((mixed ^ mixed >> 32) as u32).wrapping_mul(0x9e37_79b1) >> (32 - bits)
    };
    let mut marks: Vec<u64> = memory::zeros(1 << (bits - 6))?;
    for point in wanted {
        let hash = hash(point.position.to_f64(), point.weight.to_f64());
        marks[hash as usize / 64] |= 1 << (hash % 64);
    }
    let mark = |piece| {
        let (mut marked, mut room) = (Vec::new(), Ok(()));
        points.each_batch(piece, |first, positions, weights| {
            let (mut hashes, mut rows, mut len) = ([0; BATCH], [0_u8; BATCH], 0);
            dispatch!(tuning.simd, _ => for (slot, (&position, &weight)) in hashes.iter_mut().zip(positions.iter().zip(weights)) {
                *slot = hash(position, weight);
            });
            for (row, &hash) in hashes[..positions.len()].iter().enumerate() {
                rows[len % BATCH] = row as u8;
                len += (marks[hash as usize / 64] >> (hash % 64) & 1) as usize;
            }
            room = memory::reserve(&mut marked, len);
            room.ok()?;
            marked.extend(rows[..len].iter().map(|&row| first + usize::from(row)));
            Some(())
        });
        room.map(|()| marked)
    };
    let mut marked = memory::concat(threads::map(
        threads::pieces(points.len(), tuning.grain),
        mark,
    ))?;
    let copy = points.gather(&marked)?;
    let (some, mut len) = (copy.points(), 0);
    let positions = wanted.iter().map(|point| point.position);
    let locator = Locator::at(positions, some.positions, tuning.simd)?;
    locator.each_on_bound(some.positions, 0..some.len(), |index, first| {
        let point = some.cone(index);
        let rank = gallop(first..wanted.len(), |rank| {
            point_order(&wanted[rank], &point).is_lt()
        });
        marked[len] = marked[index];
        len += usize::from(wanted.get(rank) == Some(&point));
    });
    marked.truncate(len);
    Ok(marked)
}
