//! Where certain bytes stand in a text, found 64 at a time.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

/// So much text is searched at once, and its offsets stay in the fastest cache.
const STRETCH: usize = if cfg!(test) { 128 } else { 1 << 14 };

/// The offsets of the bytes that are wanted, in order.
pub(crate) struct Marks<'t> {
    text: &'t [u8],
    wanted: [u8; 5],
    /// How much of the text has been searched.
    searched: usize,
    buffer: Vec<u32>,
    /// Where in the buffer those are that have not been used.
    start: usize,
    end: usize,
}

impl<'t> Marks<'t> {
    /// The text must be shorter than 4 GiB.
    pub(crate) fn new(text: &'t [u8], wanted: [u8; 5]) -> Self {
        Self {
            text,
            wanted,
            searched: 0,
            buffer: Vec::new(),
            start: 0,
            end: 0,
        }
    }

    /// Those that have been found, and not used.
    #[inline(always)]
    pub(crate) fn ahead(&self) -> &[u32] {
        &self.buffer[self.start..self.end]
    }

    /// Takes all for used but so many.
    pub(crate) fn keep_last(&mut self, unused: usize) {
        self.start = self.end - unused;
    }

    /// Forgets those before the offset `from`, and searches on. Tells whether any text was left.
    #[inline(never)]
    pub(crate) fn search(&mut self, from: usize) -> bool {
        self.start += self.ahead().partition_point(|&at| (at as usize) < from);
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        // A row that needs more is split again, so its part has to grow fast.
        let start = self.searched.max(from);
        self.searched = self.text.len().min(start + STRETCH.max(start - from));
        let stretch = &self.text[start..self.searched];
        let room = self.end + stretch.len() + 64;
        self.buffer.resize(room.max(self.buffer.len()), 0);
        let found = &mut self.buffer[self.end..];
        self.end += dispatch!(Level::new(), simd => find(simd, stretch, start, self.wanted, found));
        !stretch.is_empty()
    }
}

/// Writes the offsets, counted from `start`, and returns their number.
#[inline(always)]
fn find<S: Simd>(simd: S, text: &[u8], start: usize, wanted: [u8; 5], found: &mut [u32]) -> usize {
    let ([a, b, c, d, e], mut count) = (wanted, 0);
    for at in (0..text.len()).step_by(64) {
        let bytes = load(simd, text, at);
        let marks = bytes.simd_eq(a) | bytes.simd_eq(b) | bytes.simd_eq(c);
        let mut bits = (marks | bytes.simd_eq(d) | bytes.simd_eq(e)).to_bitmask();
        let (groups, _) = found[count..count + 64].as_chunks_mut::<4>();
        count += bits.count_ones() as usize;
        // In fours, so that the processor can foresee how often this goes round.
        for group in groups {
            for offset in group {
                *offset = (start + at) as u32 + bits.trailing_zeros();
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }
    count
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
