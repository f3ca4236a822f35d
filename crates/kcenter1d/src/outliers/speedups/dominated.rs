//! Dropping *dominated* points, which no `z` outliers can reach. Where a few positions have most points, the search
//! takes up to 6 times as long without.
//!
//! The intervals at one position are nested. Once the heaviest there count for more than `z`, a center must serve one
//! of them, and so serves all lighter ones. No packing for a multiplier up to `z + 1` takes those either.

use geom::Scalar;

use crate::input::{BATCH, Counts, Points, scramble};
use crate::machine::Tuning;
use crate::machine::memory::{self, OutOfMemory};
use crate::order::sort;

/// Much-repeated positions go in a table of `2^SLOT_BITS`, which fits the first-level cache.
const SLOT_BITS: u32 = 10;
/// A position keeps twice the sampled points that it takes, and so many more, so that chance seldom leaves too few.
/// With 24 a search takes up to 1.3 times as long.
const SPARE: usize = 8;
/// The pass pays if it drops one in so many points. Without it, a search then takes up to 1.7 times as long.
const DROPPED_SHARE: usize = 4;

/// A position, the least weight that is kept there, and the count of those.
#[derive(Clone, Copy)]
struct Cutoff(f64, f64, u64);

/// The rows that can matter, if a good share cannot.
pub(crate) fn undominated(
    points: Points<'_>,
    counts: Counts<'_>,
    z: u64,
    tuning: &Tuning,
) -> Result<Option<Vec<usize>>, OutOfMemory> {
    let stride = tuning.dominated_stride;
    if points.len() < stride * stride || points.weights.is_ones() {
        return Ok(None);
    }
    let sample = sort(points.sample(points.len() / stride)?.points(), tuning)?;
    let sample = sample.points();
    let rows = z / (counts.total(points.len()) / points.len() as u64).max(1);
    let kept = 2 * rows.min(points.len() as u64) as usize / stride + SPARE;
    let slot = |position: f64| (scramble(position.to_bits()) >> (64 - SLOT_BITS)) as usize;
    let (mut cutoffs, mut dropped) = ([Cutoff(f64::NAN, 0.0, 0); 1 << SLOT_BITS], 0);
    for run in sample.positions.repeats(0..sample.len()) {
        let position = sample.position(run.start).to_f64();
        if run.len() > kept && points.positions.is_exact_at(position) {
            let weights = sort(Points::unweighted(sample.weights.slice(run)), tuning)?;
            let weights = weights.positions.column();
            let least = weights.get(weights.len() - kept);
            dropped += weights.partition_point(|weight| weight < least);
            cutoffs[slot(position)] = Cutoff(position, least.to_f64(), 0);
        }
    }
    if dropped <= sample.len() / DROPPED_SHARE {
        return Ok(None);
    }
    let mut rows = memory::with_capacity(points.len())?;
    points.each_batch(0..points.len(), |first, positions, weights| {
        let (mut some, mut len) = ([0; BATCH], 0);
        for (row, (&position, &weight)) in (first..).zip(positions.iter().zip(weights)) {
            let Cutoff(place, least, count) = &mut cutoffs[slot(position)];
            let is_there = position.to_bits() == place.to_bits();
            *count += counts.get(row) * u64::from(is_there & (weight >= *least));
            some[len % BATCH] = row;
            // An invalid weight stays, to be found.
            len += usize::from(!(is_there & (0.0 <= weight) & (weight < *least)));
        }
        rows.extend(&some[..len]);
        Some(())
    });
    let is_enough = |&Cutoff(_, least, count): &Cutoff| least == 0.0 || count > z;
    Ok(cutoffs.iter().all(is_enough).then_some(rows))
}
