//! Numbers of up to 15 characters, which are nearly all, read eight cells at a time.
//!
//! Without a branch, it does not stall wherever a number is longer or shorter than the last. Even so,
//! one cell at a time takes half as long again.

use fearless_simd::{
    Level, dispatch, f64x8, i16x32, prelude::*, u8x16, u8x64, u16x32, u32x16, u64x8,
};

use crate::options::Mark;
use crate::rows::Extent;

/// With no more digits than this, the number without its mark is exact as an `f64`.
const LONGEST: u64 = f64::DIGITS as u64;

/// Sets each of the `values` to its cell's, if that is digits with at most a minus and the `known`
/// mark, and else to NaN. It looks further back, and so gives NaN near the start of the text too.
#[inline(never)]
pub(crate) fn shorts(text: &[u8], cells: &[Extent], known: Option<Mark>, values: &mut [f64]) {
    // No cell has a `\r`.
    let mark = known.map_or(b'\r', |mark| if mark == Mark::Point { b'.' } else { b',' });
    let ((cells, few_cells), (values, few_values)) = (cells.as_chunks(), values.as_chunks_mut());
    dispatch!(Level::new(), simd => for (cells, values) in cells.iter().zip(values) {
        *values = numbers(simd, text, cells, mark).into();
    });
    if !few_cells.is_empty() {
        let (mut cells, mut values) = ([[0; 2]; 8], [0.0; 8]);
        cells[..few_cells.len()].copy_from_slice(few_cells);
        shorts(text, &cells, known, &mut values);
        few_values.copy_from_slice(&values[..few_cells.len()]);
    }
}

/// The 16 bytes up to the end of a cell.
#[inline(always)]
fn window<S: Simd>(simd: S, text: &[u8], [_, end]: Extent) -> u8x16<S> {
    let bytes = text.get(..end as usize).and_then(<[u8]>::last_chunk);
    u8x16::from_slice(simd, bytes.unwrap_or(&[0; 16]))
}

#[inline(always)]
fn windows<S: Simd>(simd: S, text: &[u8], cells: &[Extent]) -> u64x8<S> {
    let first = window(simd, text, cells[0]).combine(window(simd, text, cells[1]));
    let second = window(simd, text, cells[2]).combine(window(simd, text, cells[3]));
    first.combine(second).bitcast()
}

/// Half of each of eight cells. Each byte of `marks` and `minus` is 1 where the cell has one.
struct Half<S: Simd> {
    digits: u64x8<S>,
    marks: u64x8<S>,
    minus: u64x8<S>,
    others: u64x8<S>,
}

#[inline(always)]
fn numbers<S: Simd>(simd: S, text: &[u8], cells: &[Extent; 8], mark: u8) -> f64x8<S> {
    // The last eight bytes of each cell, and the eight before those.
    let (high, low) =
        windows(simd, text, &cells[..4]).deinterleave(windows(simd, text, &cells[4..]));
    let extents: u64x8<S> = u32x16::from_slice(simd, cells.as_flattened()).bitcast();
    let count = (extents >> 32) - (extents & 0xffff_ffff);
    let lowest = u8x64::from_fn(simd, |place| place as u8 & 8);
    let length = count
        .bitcast::<u8x64<S>>()
        .swizzle_dyn_within_blocks(lowest);
    // Each byte's place from the end of the cell.
    let low = half(simd, low, 0x0102_0304_0506_0708, length, mark);
    let high = half(simd, high, 0x090a_0b0c_0d0e_0f10, length, mark);
    let (zero, marks) = (u64x8::splat(simd, 0), low.marks | high.marks);
    let (is_low, is_whole) = (!low.marks.simd_eq(zero), marks.simd_eq(zero));

    // The digits before the mark move up into its place.
    let low_before = is_low.select(low.marks - 1, zero);
    let high_before = is_whole.select(zero, high.marks - 1);
    let carried = is_low.select(high.digits >> 56, zero);
    let low_digits = (low.digits & !low_before) | (low.digits & low_before) << 8 | carried;
    let high_digits = (high.digits & !high_before) | (high.digits & high_before) << 8;
    let whole = value(simd, high_digits) * 1e8 + value(simd, low_digits);
    // The mark, taken for a 1, is the power of ten to divide by. Both numbers are exact, so their
    // quotient is the nearest float.
    let power = value(simd, is_whole.select(zero + (1 << 56), marks));
    let size = whole / (is_low | is_whole).select(power, power * 1e8);

    // There is one mark at most, and the last byte is a digit.
    let twice = is_low.select(high.marks, zero) | (marks & (marks - 1));
    let flaws = low.others | high.others | twice | (low.marks | low.minus) >> 56;
    let signed = (low.minus | high.minus)
        .simd_eq(zero)
        .select(size, f64x8::splat(simd, 0.0) - size);
    (flaws.simd_eq(zero) & (count - 1).simd_lt(LONGEST))
        .select(signed, f64x8::splat(simd, f64::NAN))
}

#[inline(always)]
fn half<S: Simd>(simd: S, words: u64x8<S>, places: u64, length: u8x64<S>, mark: u8) -> Half<S> {
    let [bytes, places]: [u8x64<S>; 2] = [words.bitcast(), u64x8::splat(simd, places).bitcast()];
    let (zero, one) = (u8x64::splat(simd, 0), u8x64::splat(simd, 1));
    let digits = places.simd_le(length).select(bytes ^ b'0', zero);
    let (is_digit, is_mark) = (digits.simd_le(9), digits.simd_eq(mark ^ b'0'));
    let is_minus = bytes.simd_eq(b'-') & places.simd_eq(length);
    Half {
        digits: is_digit.select(digits, zero).bitcast(),
        marks: is_mark.select(one, zero).bitcast(),
        minus: is_minus.select(one, zero).bitcast(),
        others: (is_digit | is_mark | is_minus).select(zero, one).bitcast(),
    }
}

/// Eight digits as a number: neighbours are joined to pairs, then to fours, then to all.
#[inline(always)]
fn value<S: Simd>(simd: S, digits: u64x8<S>) -> f64x8<S> {
    let digits: u16x32<S> = digits.bitcast();
    let pairs: i16x32<S> = ((digits * (10 << 8 | 1)) >> 8).bitcast();
    let hundreds: i16x32<S> = u32x16::splat(simd, 1 << 16 | 100).bitcast();
    let myriads: i16x32<S> = u32x16::splat(simd, 1 << 16 | 10_000).bitcast();
    let fours: u64x8<S> = pairs.pairwise_dot_product(hundreds).bitcast();
    let fours: i16x32<S> = ((fours | fours >> 16) & 0xffff_ffff).bitcast();
    let all: u64x8<S> = fours.pairwise_dot_product(myriads).bitcast();
    // As the low bits of 2⁵², which is then taken off.
    const LARGE: f64 = (1_u64 << 52) as f64;
    (all | LARGE.to_bits()).bitcast::<f64x8<S>>() - LARGE
}
