//! A cache of recent points, which spares repeated positions the work that their first had.

use geom::{Cone, Scalar};

/// At most 256 kB, so that it stays in the second-level cache.
const MOST_BITS: u32 = 12;

#[derive(Clone)]
pub(crate) struct Repeats {
    /// Two points to a slot, so that two common positions do not keep evicting each other.
    seen: Vec<[Cone; 2]>,
    shift: u32,
}

impl Repeats {
    /// A cache for a pass over `len` points.
    pub(crate) fn new(len: usize) -> Self {
        let bits = (len / 32).max(2).ilog2().min(MOST_BITS);
        Self {
            seen: vec![[Cone::new(f64::NAN, 0); 2]; 1 << bits],
            shift: u64::BITS - bits,
        }
    }

    /// True only if a point was inserted that has the position of `point` and at least its weight.
    #[inline]
    pub(crate) fn covers(&self, point: Cone) -> bool {
        let covers =
            |seen: &Cone| (seen.position == point.position) & (seen.weight >= point.weight);
        let [newer, older] = &self.seen[self.slot(point)];
        covers(newer) | covers(older)
    }

    #[inline]
    pub(crate) fn insert(&mut self, point: Cone) {
        let slot = self.slot(point);
        self.seen[slot] = [point, self.seen[slot][0]];
    }

    /// Inserts `point` unless it is covered, and says whether it did.
    #[inline]
    pub(crate) fn is_new(&mut self, point: Cone) -> bool {
        (!self.covers(point)).then(|| self.insert(point)).is_some()
    }

    #[inline]
    fn slot(&self, point: Cone) -> usize {
        let bits = point.position.to_f64().to_bits();
        (scramble(bits ^ bits >> 32) >> self.shift) as usize
    }
}

/// A hash whose high bits depend on all of these `bits`.
#[inline(always)]
pub(crate) fn scramble(bits: u64) -> u64 {
    bits.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
