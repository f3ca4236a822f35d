//! The nearest center of each of many positions.
//!
//! Each boundary between two centers is rounded *down* to a float, exactly. A float is then at or
//! left of the true boundary just if it is at or left of the rounded one, ties included.

use geom::Exact;

use super::centers::Centers;
use crate::error::{Error, Input};
use crate::input::{Column, Locator, Points};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// The label of each position.
pub(super) fn labels(
    centers: &Centers,
    positions: Column<'_>,
    tuning: &Tuning,
) -> Result<Vec<usize>, Error> {
    let labeller = Labeller::new(centers, positions, tuning)?;
    let (mut labels, size) = (
        memory::zeros(positions.len())?,
        threads::piece_length(positions.len(), tuning.grain),
    );
    let pieces = threads::split(0..positions.len(), size).zip(labels.chunks_mut(size));
    let finished = threads::map(pieces, |(piece, labels)| {
        Points::unweighted(positions).each_batch(piece.clone(), |first, rounded, ones| {
            Points::are_valid(tuning.simd, rounded, ones)
                .then(|| labeller.label(first, rounded, &mut labels[first - piece.start..]))
        })
    });
    if finished.contains(&None) {
        positions.require_finite(Input::Position)?;
    }
    Ok(labels)
}

pub(super) struct Labeller<'a> {
    centers: &'a Centers,
    positions: Column<'a>,
    /// `None` if the positions are too few to pay for rounding the boundaries.
    boundaries: Option<Locator>,
}

impl<'a> Labeller<'a> {
    pub(super) fn new(
        centers: &'a Centers,
        positions: Column<'a>,
        tuning: &Tuning,
    ) -> Result<Self, OutOfMemory> {
        let pays = positions.len() / centers.rounded().len() >= tuning.points_per_boundary;
        let boundaries = pays.then(|| {
            Locator::new(
                memory::collect(centers.midpoints().map(round_down))?,
                positions.len(),
                tuning.simd,
            )
        });
        Ok(Self {
            centers,
            positions,
            boundaries: boundaries.transpose()?,
        })
    }

    /// Writes the labels of a batch of finite positions from `first` on, given those `rounded`.
    pub(super) fn label(&self, first: usize, rounded: &[f64], labels: &mut [usize]) {
        if let Some(boundaries) = &self.boundaries {
            boundaries.locate(rounded, labels);
            if self.positions.is_narrow() {
                return;
            }
        }
        for ((index, &x), label) in (first..).zip(rounded).zip(labels) {
            // A large integer may round across a boundary, but only onto a float beside it.
            let is_clear = |boundaries: &Locator| {
                self.positions.is_exact_at(x)
                    || (x < boundaries.end(*label)
                        && (*label == 0 || x.next_down() > boundaries.end(*label - 1)))
            };
            if !self.boundaries.as_ref().is_some_and(is_clear) {
                *label = self.centers.nearest(self.positions.get(index));
            }
        }
    }
}

fn round_down(value: Exact) -> f64 {
    let nearest = value.to_f64();
    if Exact::new(nearest).is_some_and(|nearest| nearest > value) {
        nearest.next_down()
    } else {
        nearest
    }
}
