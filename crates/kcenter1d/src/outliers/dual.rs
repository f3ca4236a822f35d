//! The Lagrangian dual at one limit: the fewest points that `k` centers miss, and which.
//!
//! The multiplier charges each center so many missed points. This closes in on the least multiplier at which
//! the best centers are at most `k`, by going to where the tangents on both sides meet. The centers for one
//! less are more than `k`, and both sets are best at that lower multiplier. So is any set that begins like one
//! and ends like the other, if it changes over where a gap of the first lies within a gap of the second. One
//! such set has exactly `k` centers.

use super::candidates::Candidates;
use super::line::{Allotment, SortedLine, average_count};
use super::packed_points::PackedPoints;
use super::packing::Packing;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::Limit;

/// Candidates are found for a multiplier that is one part in so many above the expected one. More take longer
/// to find, and too few must be found again.
const HEADROOM: u64 = 8;
/// If they are too few, the multiplier grows by the ratio of centers to `k`, within these bounds.
const GROWTH: [f64; 2] = [1.5, 8.0];
/// The first step down from the expected multiplier is one part in so many, and each is so many times the last. A
/// growth of 1 or 12 takes up to 1.5 and 1.7 times as long.
const FIRST_STEP: u64 = 64;
const STEP_GROWTH: u64 = 4;

/// The candidates at one limit after another, with the packings on either side of the best multiplier.
pub(super) struct Dual<'a> {
    pub(super) candidates: Candidates<'a>,
    /// About the best multiplier at the next limit, and the greatest to find its candidates for.
    pub(super) expected: u64,
    pub(super) allowed: u64,
    k: usize,
    /// It has more than `k` centers. `None` stands for multiplier 0.
    below: Option<Packing>,
    /// It has at most `k`. `None` if the candidates do not allow so large a multiplier.
    above: Option<Packing>,
    /// The multiplier to try next, and how far to go down while there is none below.
    pub(super) hint: u64,
    stride: u64,
}

impl<'a> Dual<'a> {
    pub(super) fn new(lines: &'a [SortedLine<'a>]) -> Self {
        Self {
            candidates: Candidates::new(lines),
            expected: average_count(lines),
            allowed: average_count(lines) + 1,
            k: 0,
            below: None,
            above: None,
            hint: 0,
            stride: 0,
        }
    }

    /// Expects the best multiplier at the next limit to be about this.
    pub(super) fn expect(&mut self, multiplier: u64) {
        (self.expected, self.allowed) = (multiplier, multiplier + multiplier / HEADROOM + 1);
    }

    /// Starts on `k` centers at `limit`, with candidates enough to tell whether they miss more than `z` points,
    /// which are at most all. If it `may_give_up`, it does so and returns false where they miss far more.
    pub(super) fn start(
        &mut self,
        limit: Limit<'_>,
        k: usize,
        z: u64,
        may_give_up: bool,
    ) -> Result<bool, OutOfMemory> {
        (self.k, self.below, self.above) = (k, None, None);
        // At a multiplier above `z`, more than `k` centers refute the limit. A little more helps the secant.
        let greatest = z + 1 + if may_give_up { z / 2 } else { 0 };
        loop {
            let multiplier = self.allowed.min(greatest);
            let refuting = multiplier.saturating_mul(k as u64).saturating_add(greatest);
            let most = if may_give_up {
                refuting.saturating_mul(2)
            } else {
                u64::MAX
            };
            let Some(packing) = self.candidates.fill(limit, multiplier, most)? else {
                return Ok(false);
            };
            let (centers, is_refuted) = (packing.centers.len(), packing.excess(k) >= greatest);
            if centers <= k || multiplier == greatest || (may_give_up && is_refuted) {
                (self.hint, self.stride) = (self.expected, self.expected / FIRST_STEP + 1);
                self.record(packing);
                return Ok(true);
            }
            let growth = (centers as f64 / (k + 1) as f64).clamp(GROWTH[0], GROWTH[1]);
            self.expected = multiplier + multiplier / HEADROOM;
            self.allowed = ((multiplier + 1) as f64 * growth) as u64;
        }
    }

    /// [`start`](Self::start), and then every step.
    pub(super) fn solve(&mut self, limit: Limit<'_>, k: usize, z: u64) -> Result<(), OutOfMemory> {
        self.start(limit, k, z, false)?;
        while self.step()? {}
        Ok(())
    }

    fn record(&mut self, packing: Packing) {
        if packing.centers.len() > self.k {
            self.below = Some(packing);
        } else {
            self.above = Some(packing);
        }
    }

    /// The multiplier of the packing below. After the last step it is the least that is best.
    pub(super) fn multiplier(&self) -> u64 {
        self.below.as_ref().map_or(0, |below| below.multiplier)
    }

    /// No `k` centers miss fewer points.
    pub(super) fn lower(&self) -> u64 {
        let packings = self.below.iter().chain(&self.above);
        let excesses = packings.map(|packing| packing.excess(self.k));
        excesses.fold(self.candidates.unservable_count, u64::max)
    }

    /// Some `k` centers miss no more. The fewest missed is convex in `k`.
    pub(super) fn upper(&self) -> u64 {
        match (&self.below, &self.above) {
            (_, None) => u64::MAX,
            (None, Some(above)) => above.missed(),
            (Some(below), Some(above)) => {
                let [spare, more] =
                    [self.k, below.centers.len()].map(|k| (k - above.centers.len()) as u128);
                let gain = (u128::from(above.missed() - below.missed()) * spare).div_ceil(more);
                above.missed() - gain as u64
            }
        }
    }

    /// How many of the `k` centers are not needed to serve all that can be, if that is known.
    pub(super) fn idle_centers(&self) -> usize {
        let serves_all = |above: &&Packing| above.missed() == self.candidates.unservable_count;
        (self.above.as_ref().filter(serves_all)).map_or(0, |above| self.k - above.centers.len())
    }

    /// Tries one more multiplier, unless none is left between the two.
    pub(super) fn step(&mut self) -> Result<bool, OutOfMemory> {
        let least = self.multiplier() + 1;
        let Some(above) = self.above.as_ref().filter(|above| above.multiplier > least) else {
            return Ok(false);
        };
        if let Some(below) = &self.below {
            let more = below.centers.len() - above.centers.len();
            self.hint = (above.missed() - below.missed()) / more as u64;
        } else {
            if self.hint >= above.multiplier {
                self.hint = above.multiplier - self.stride.min(above.multiplier / 2);
                self.stride = self.stride.saturating_mul(STEP_GROWTH);
            }
            // A center more than `k` cannot gain more than the points that these miss.
            self.hint = (self.hint).min(above.missed() - self.candidates.unservable_count);
        }
        let packing = (self.candidates).pack(self.hint.clamp(least, above.multiplier - 1))?;
        self.record(packing);
        Ok(true)
    }

    /// The best centers, if the [`upper`](Self::upper) bound is known. They do not depend on the multipliers tried.
    pub(super) fn centers(&mut self) -> Result<Vec<u32>, OutOfMemory> {
        // All multipliers that have just `k` centers have the same ones.
        let k = self.k;
        while (self.above.as_ref()).is_some_and(|above| above.centers.len() < k) && self.step()? {}
        let above = self.above.as_ref().expect("the upper bound is known");
        let few = &above.centers;
        let many = match &self.below {
            Some(below) if below.multiplier + 1 == above.multiplier => &below.centers,
            _ => return memory::collect(few.iter().copied()),
        };
        let extra = k - few.len();
        let rank = (0..few.len())
            .find(|&rank| many[rank + extra] <= few[rank])
            .unwrap_or(few.len());
        memory::gather(many[..rank + extra].iter().chain(&few[rank..]).copied())
    }

    /// Each line's part of `k` centers that miss the fewest points at `limit`, which are at most `z`. It then gives
    /// back its memory, which the answer needs.
    pub(super) fn allot(
        &mut self,
        limit: Limit<'_>,
        k: usize,
        z: u64,
    ) -> Result<Vec<Allotment>, OutOfMemory> {
        self.start(limit, k, z, false)?;
        let centers = self.centers()?;
        let parts = self.candidates.divide(&centers);
        *self = Self::new(self.candidates.lines);
        parts
    }

    /// A certificate that `k` centers miss more than `z`, which they do. It does not depend on the multipliers tried.
    pub(super) fn refutation(&mut self, z: u64) -> Result<PackedPoints, OutOfMemory> {
        while self.multiplier() <= z && self.step()? {}
        let is_unservable = self.candidates.unservable_count > z;
        let multiplier = if is_unservable {
            0
        } else {
            self.multiplier().min(z + 1)
        };
        (self.candidates).packed_points(multiplier, self.k as u64 * multiplier + z + 1)
    }
}
