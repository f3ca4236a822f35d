//! The fewest points that `k` centers miss at one limit, and which.
//!
//! A depth is a price on each center, counted in missed points. A trial closes in on the least price at
//! which the best centers are at most `k`, by going to where the tangents on both sides meet. The centers
//! for one less are more than `k`, and both sets are best at that lower price. So is any set that begins
//! like one and ends like the other, if it changes over where a gap of the first lies within a gap of the
//! second. One such set has exactly `k` centers.

use super::lineup::{Lineup, Part};
use super::packing::Packing;
use super::picks::Picks;
use crate::machine::memory::{self, OutOfMemory};

/// A lineup, with the packings on either side of the best depth for `k` centers.
pub(super) struct Trial<'t, 'a> {
    pub(super) lineup: &'t mut Lineup<'a>,
    k: usize,
    /// It has more than `k` centers. `None` stands for depth 0.
    cheap: Option<Packing>,
    /// It has at most `k`. `None` if the lineup is not that deep.
    dear: Option<Packing>,
    /// The depth to try while there is no cheap one.
    pub(super) hint: u64,
}

impl<'t, 'a> Trial<'t, 'a> {
    /// The trial of a `lineup` with its `deepest` packing.
    pub(super) fn new(lineup: &'t mut Lineup<'a>, deepest: Packing, k: usize, hint: u64) -> Self {
        let mut trial = Self {
            lineup,
            k,
            cheap: None,
            dear: None,
            hint,
        };
        trial.record(deepest);
        trial
    }

    fn record(&mut self, packing: Packing) {
        if packing.centers.len() > self.k {
            self.cheap = Some(packing);
        } else {
            self.dear = Some(packing);
        }
    }

    /// The depth of the cheap packing. After [`finish`](Self::finish) it is the least that is best.
    pub(super) fn depth(&self) -> u64 {
        self.cheap.as_ref().map_or(0, |cheap| cheap.depth)
    }

    /// The depth that has just `k` centers, if one was tried. It tells all by itself.
    pub(super) fn exact_depth(&self) -> Option<u64> {
        (self
            .dear
            .as_ref()
            .filter(|dear| dear.centers.len() == self.k))
        .map(|dear| dear.depth)
    }

    /// No `k` centers miss fewer points.
    pub(super) fn lower(&self) -> u64 {
        let excesses = self
            .cheap
            .iter()
            .chain(&self.dear)
            .map(|packing| packing.excess(self.k));
        excesses.fold(self.lineup.stranded_count, u64::max)
    }

    /// Some `k` centers miss no more. The fewest missed is convex in `k`.
    pub(super) fn upper(&self) -> u64 {
        match (&self.cheap, &self.dear) {
            (_, None) => u64::MAX,
            (None, Some(dear)) => dear.missed(),
            (Some(cheap), Some(dear)) => {
                let [spare, more] =
                    [self.k, cheap.centers.len()].map(|k| (k - dear.centers.len()) as u128);
                let gain = (u128::from(dear.missed() - cheap.missed()) * spare).div_ceil(more);
                dear.missed() - gain as u64
            }
        }
    }

    /// Tries one more depth, unless none is left between the two.
    pub(super) fn step(&mut self) -> Result<bool, OutOfMemory> {
        let Some(dear) = self
            .dear
            .as_ref()
            .filter(|dear| dear.depth > self.depth() + 1)
        else {
            return Ok(false);
        };
        let depth = match &self.cheap {
            Some(cheap) => {
                self.hint = (dear.missed() - cheap.missed())
                    / (cheap.centers.len() - dear.centers.len()) as u64;
                self.hint
            }
            None => {
                // A center more than `k` cannot gain more than the points that these miss.
                let most = dear.missed() - self.lineup.stranded_count;
                self.hint = most.min(if self.hint < dear.depth {
                    self.hint
                } else {
                    dear.depth / 2
                });
                self.hint
            }
        };
        let packing = self
            .lineup
            .pack(depth.clamp(self.depth() + 1, dear.depth - 1))?;
        self.record(packing);
        Ok(true)
    }

    /// Finds the two depths next to each other.
    pub(super) fn finish(&mut self) -> Result<(), OutOfMemory> {
        while self.step()? {}
        Ok(())
    }

    /// The best centers by line, for a trial that has a dear packing. Unless it is
    /// [finished](Self::finish), which of several equally good sets that is depends on the depths tried.
    pub(super) fn parts(mut self) -> Result<Vec<Part>, OutOfMemory> {
        while self.exact_depth().is_none() && self.step()? {}
        let few = self.dear.as_ref().expect("the trial is deep enough");
        let Some(many) = self
            .cheap
            .as_ref()
            .filter(|cheap| cheap.depth + 1 == few.depth)
        else {
            return self.lineup.divide(&few.centers);
        };
        let (many, few) = (&many.centers, &few.centers);
        let extra = self.k - few.len();
        let rank = (0..few.len())
            .find(|&rank| many[rank + extra] <= few[rank])
            .unwrap_or(few.len());
        self.lineup.divide(&memory::gather(
            many[..rank + extra].iter().chain(&few[rank..]).copied(),
        )?)
    }

    /// A certificate that `k` centers miss more than `z`, which they do. It
    /// does not depend on the depths tried.
    pub(super) fn refutation(mut self, z: u64) -> Result<Picks, OutOfMemory> {
        while self.depth() <= z && self.step()? {}
        let depth = if self.lineup.stranded_count > z {
            0
        } else {
            self.depth().min(z + 1)
        };
        self.lineup.picks(depth, self.k as u64 * depth + z + 1)
    }
}
