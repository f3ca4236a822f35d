//! Where certain bytes stand in a text, found 64 at a time.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

/// So much text is searched at once, and its offsets stay in the fastest cache.
const STRETCH: usize = if cfg!(test) { 128 } else { 1 << 13 };

/// The offsets of the bytes that may end a cell or change its meaning, in order.
pub(super) struct Marks<'t> {
    text: &'t [u8],
    wanted: [u8; 5],
    /// How much of the text has been searched.
    searched: usize,
    found: Vec<u32>,
    /// How many of those have been handed out.
    taken: usize,
}

impl<'t> Marks<'t> {
    /// The text must be shorter than 4 GiB.
    pub(super) fn new(text: &'t [u8], wanted: [u8; 5]) -> Self {
        Self {
            text,
            wanted,
            searched: 0,
            found: Vec::new(),
            taken: 0,
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<usize> {
        let at = match self.found.get(self.taken) {
            Some(&at) => at,
            None => self.search()?,
        };
        self.taken += 1;
        Some(at as usize)
    }

    /// Passes over the marks up to the one at the offset `last`, which must be one.
    #[inline]
    pub(super) fn skip_to(&mut self, last: usize) {
        while self.next().is_some_and(|at| at < last) {}
    }

    /// Searches on until there is a mark, and returns it.
    #[inline(never)]
    fn search(&mut self) -> Option<u32> {
        self.found.clear();
        self.taken = 0;
        while self.found.is_empty() && self.searched < self.text.len() {
            let start = self.searched;
            self.searched = self.text.len().min(start + STRETCH);
            let stretch = &self.text[start..self.searched];
            dispatch!(Level::new(), simd => find(simd, stretch, start, self.wanted, &mut self.found));
        }
        self.found.first().copied()
    }
}

#[inline(always)]
fn find<S: Simd>(simd: S, text: &[u8], start: usize, wanted: [u8; 5], found: &mut Vec<u32>) {
    let [a, b, c, d, e] = wanted;
    for at in (0..text.len()).step_by(64) {
        let bytes = load(simd, text, at);
        let marks = bytes.simd_eq(a) | bytes.simd_eq(b) | bytes.simd_eq(c);
        let mut bits = (marks | bytes.simd_eq(d) | bytes.simd_eq(e)).to_bitmask();
        let length = found.len() + bits.count_ones() as usize;
        // In eights, so that the processor can foresee how often this goes round.
        while bits != 0 {
            let mut offsets = [(start + at) as u32; 8];
            for offset in &mut offsets {
                *offset += bits.trailing_zeros();
                bits &= bits.wrapping_sub(1);
            }
            found.extend_from_slice(&offsets);
        }
        found.truncate(length);
    }
}

/// The 64 bytes from `at` on, with zeros past the end.
#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, text: &[u8], at: usize) -> u8x64<S> {
    if let Some(bytes) = text.get(at..at + 64) {
        return u8x64::from_slice(simd, bytes);
    }
    let (mut padded, rest) = ([0; 64], text.get(at..).unwrap_or_default());
    padded[..rest.len()].copy_from_slice(rest);
    u8x64::from_slice(simd, &padded)
}
