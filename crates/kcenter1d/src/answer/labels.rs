//! The nearest center of each of many positions.
//!
//! Each boundary between two centers is held as its nearest float, and the rest rounded *down*. A
//! position is then at or left of the true boundary just if it is at or left of that, ties included.

use geom::Exact;

use super::centers::Centers;
use crate::error::{Error, Input};
use crate::input::{BATCH, Column, Locator, Points, exact};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// The label of each position.
pub(crate) fn labels(
    centers: &Centers,
    positions: Column<'_>,
    tuning: &Tuning,
) -> Result<Vec<usize>, Error> {
    centers.rounded().first().ok_or(Error::NoCenters)?;
    let labeller = Labeller::new(centers, positions, tuning)?;
    let mut labels = memory::zeros(positions.len())?;
    let size = threads::piece_length(positions.len(), tuning.grain);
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
        let pairs = (centers.midpoints()).map(|midpoint| split(&midpoint, positions.is_narrow()));
        let boundaries = pays.then(|| Locator::exact(pairs, positions, tuning.simd));
        Ok(Self {
            centers,
            positions,
            boundaries: boundaries.transpose()?,
        })
    }

    /// Writes the labels of a batch of finite positions from `first` on, given those `rounded`.
    pub(super) fn label(&self, first: usize, rounded: &[f64], labels: &mut [usize]) {
        match &self.boundaries {
            Some(boundaries) if self.positions.is_narrow() => {
                boundaries.locate(rounded, &[], labels);
            }
            Some(boundaries) => {
                let mut residues = [0.0; BATCH];
                self.positions.residues(first, &mut residues);
                boundaries.locate(rounded, &residues, labels);
            }
            None => {
                // The binary searches go in step, so that none waits for its own last load.
                let (centers, labels) = (self.centers.rounded(), &mut labels[..rounded.len()]);
                let mut open = centers.len() + 1;
                labels.fill(0);
                while open > 1 {
                    let half = open / 2;
                    for (after, &x) in labels.iter_mut().zip(rounded) {
                        *after += half * usize::from(centers[*after + half - 1] < x);
                    }
                    open -= half;
                }
                for (index, label) in (first..).zip(labels) {
                    *label = self.centers.nearest_to(self.positions.get(index), *label);
                }
            }
        }
    }
}

/// The float nearest to a `boundary`, and the rest rounded down. Of that, `narrow` positions need
/// only the sign.
fn split(boundary: &Exact, narrow: bool) -> (f64, f64) {
    let nearest = boundary.to_f64();
    let rest = boundary - &exact(nearest);
    if narrow {
        return (nearest, f64::from(rest.sign() as i8));
    }
    let rounded = rest.to_f64();
    let is_above = exact(rounded) > rest;
    (
        nearest,
        if is_above {
            rounded.next_down()
        } else {
            rounded
        },
    )
}
