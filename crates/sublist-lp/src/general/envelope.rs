//! The upper envelope of some lines.

use crate::lines::{Crossing, Dual, Lines};

/// The lines that are highest along some stretch, from left to right and so by rising slope.
#[derive(Clone, Debug)]
pub(super) struct Envelope(Box<[u32]>);

impl Envelope {
    /// The envelope of `members`, in linear time if they are a few runs that are sorted by slope.
    pub(super) fn of(lines: Lines<'_, impl Dual>, members: impl Iterator<Item = u32>) -> Self {
        let mut members: Vec<u32> = members.collect();
        members.sort_by(|&a, &b| lines.cmp_duals(a as usize, b as usize));
        members.dedup_by(|a, b| lines.cmp_slopes(*a as usize, *b as usize).is_eq());
        let mut kept: Vec<u32> = Vec::with_capacity(members.len());
        for next in members {
            while let [.., before, last] = kept[..]
                && !lines.is_above(last as usize, Crossing::new(before as usize, next as usize))
            {
                kept.pop();
            }
            kept.push(next);
        }
        Self(kept.into())
    }

    pub(super) fn lines(&self) -> &[u32] {
        &self.0
    }

    /// The two lines of the vertex that has `place` others to its left, if there is one.
    #[inline]
    pub(super) fn vertex(&self, place: usize) -> Option<[u32; 2]> {
        self.0.get(place..)?.first_chunk().copied()
    }
}
