//! The largest packing of one depth, and the best centers at that price.
//!
//! The greedy takes the intervals by right end. It puts each on the one of `depth` tracks that it follows
//! most closely, as often as its count and the tracks allow. Once all tracks are in use, the one that
//! ends first ends at the last *full* place, where `depth` intervals overlap.
//!
//! Going back from one full place to the last before it gives centers that hit `depth` packed
//! intervals each and all that were not packed. So no centers do better at a price of `depth` missed
//! points for each, and of all that do as well, these are the most.

use crate::machine::memory::{self, OutOfMemory};

/// The tracks that end with one interval.
#[derive(Clone, Copy)]
struct Slot {
    tracks: u64,
    /// If there are none: an earlier slot, with none between. It is a union-find with path halving.
    link: u32,
    /// The slot of the last full place before it, or 0.
    full: u32,
}

/// Slot 0 has the tracks that are still empty, and slot `i + 1` those that end with interval `i`.
#[derive(Default)]
pub(super) struct Tracks {
    slots: Vec<Slot>,
    /// The first slot with tracks.
    first: usize,
    depth: u64,
    /// The points packed.
    pub(super) size: u64,
}

/// What the packing of one depth shows. The size of the largest packing is concave in its depth, and
/// the number of `centers` is its slope on the way there.
pub(super) struct Packing {
    pub(super) depth: u64,
    pub(super) size: u64,
    /// The intervals at whose right ends they stand, ascending.
    pub(super) centers: Vec<u32>,
}

impl Packing {
    /// The points that its centers miss.
    pub(super) fn missed(&self) -> u64 {
        self.size - self.depth * self.centers.len() as u64
    }

    /// No `k` centers miss fewer.
    pub(super) fn excess(&self, k: usize) -> u64 {
        self.size
            .saturating_sub(self.depth.saturating_mul(k as u64))
    }
}

impl Tracks {
    /// Starts again with `depth` empty tracks, at least one.
    pub(super) fn reset(&mut self, depth: u64) {
        self.slots.clear();
        self.slots.push(Slot {
            tracks: depth,
            link: 0,
            full: 0,
        });
        (self.first, self.depth, self.size) = (0, depth, 0);
    }

    pub(super) fn reserve(&mut self, more: usize) -> Result<(), OutOfMemory> {
        self.slots.try_reserve_exact(more).map_err(|_| OutOfMemory)
    }

    /// An interval finds a track just if it begins after the first so many.
    #[inline]
    pub(super) fn blocked(&self) -> usize {
        self.first
    }

    /// Packs the next interval, which begins `after` the first so many, up to `count` times. Returns how often.
    #[inline(always)]
    pub(super) fn pack(&mut self, after: usize, count: u64) -> u64 {
        let (slots, mut at, mut left) = (&mut self.slots[..], after, count);
        let full = self.first as u32;
        while left > 0 && at >= self.first {
            while slots[at].tracks == 0 {
                let link = slots[at].link as usize;
                if slots[link].tracks == 0 {
                    slots[at].link = slots[link].link;
                }
                at = slots[at].link as usize;
            }
            let some = left.min(slots[at].tracks);
            slots[at].tracks -= some;
            left -= some;
            if at == self.first {
                break;
            }
        }
        let (tracks, link) = (count - left, slots.len() as u32 - 1);
        self.slots.push(Slot { tracks, link, full });
        while self.slots[self.first].tracks == 0 {
            self.first += 1;
        }
        self.size += tracks;
        tracks
    }

    /// The packing so far, with `stranded` points more that need no track.
    pub(super) fn packing(&self, stranded: u64) -> Result<Packing, OutOfMemory> {
        let full = |slot: &u32| Some(self.slots[*slot as usize].full);
        let slots = std::iter::successors(Some(self.first as u32), full);
        let mut centers = memory::gather(slots.map_while(|slot| slot.checked_sub(1)))?;
        centers.reverse();
        Ok(Packing {
            depth: self.depth,
            size: self.size + stranded,
            centers,
        })
    }
}
