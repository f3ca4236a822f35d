//! Text as vectors of 64 bytes.

use fearless_simd::{prelude::*, u8x64};

/// The 64 bytes from `at` on, with zeros past the end.
#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, text: &[u8], at: usize) -> u8x64<S> {
    match text.get(at..at + 64) {
        Some(bytes) => u8x64::from_slice(simd, bytes),
        None => u8x64::from_slice(simd, &padded(text, at)),
    }
}

#[cold]
fn padded(text: &[u8], at: usize) -> [u8; 64] {
    std::array::from_fn(|further| text.get(at + further).copied().unwrap_or(0))
}

/// How many bytes of `text` from `start` to `end` are `wanted`. A loop over so few would stall at its end.
#[inline]
pub(crate) fn count(text: &[u8], [mut start, end]: [u32; 2], wanted: [u8; 2]) -> usize {
    let mut count = 0;
    while start < end {
        let (spare, length) = (&mut [0; 64], (end - start).min(32) as i8);
        let bytes = text[start as usize..].first_chunk::<32>().map_or_else(
            || {
                *spare = padded(text, start as usize);
                &spare[..32]
            },
            |bytes| bytes,
        );
        let mut found = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            found += u8::from(((byte == wanted[0]) | (byte == wanted[1])) & ((at as i8) < length));
        }
        (count, start) = (count + usize::from(found), start + 32);
    }
    count
}
