//! Numbers of up to 15 characters, which are nearly all, read eight bytes at a time.
//!
//! A general parser stalls wherever a number is longer or shorter than the last, and takes three
//! times as long.

use crate::options::Mark;

/// With no more digits than this, the number without its mark is exact as an `f64`.
const LONGEST: usize = f64::DIGITS as usize;

const POWERS: [f64; 16] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/// One in each byte.
const EACH: u64 = u64::MAX / 255;

/// The number in the last `length` bytes of `text`, if it is digits with at most a minus and the
/// `known` mark. It looks further back, and so gives `None` near the start of the text as well.
#[inline(always)]
pub(crate) fn short(text: &[u8], length: usize, known: Option<Mark>) -> Option<f64> {
    let bytes: &[u8; 16] = text
        .last_chunk()
        .filter(|_| (1..=LONGEST).contains(&length))?;
    let (&[high, low], _) = bytes.as_chunks() else {
        return None;
    };
    let is_negative = bytes[16 - length] == b'-';
    let length = length - usize::from(is_negative);
    let mark = known.map(|mark| if mark == Mark::Point { b'.' } else { b',' });
    let (mut whole, mut decimals) = word(low, length.min(8), mark)?;
    if length > 8 {
        let (more, more_decimals) = word(high, length - 8, mark.filter(|_| decimals == 0))?;
        whole += more
            * if decimals == 0 {
                100_000_000
            } else {
                10_000_000
            };
        decimals += if more_decimals == 0 {
            0
        } else {
            more_decimals + 8
        };
    }
    // A digit has to follow the mark.
    (length > 0 && decimals != 1).then_some(())?;
    let whole = if is_negative { -whole } else { whole } as f64;
    // Both are exact, so their quotient is the nearest float.
    Some(if decimals == 0 {
        whole
    } else {
        whole / POWERS[(decimals - 1) % 16]
    })
}

/// The digits in the last `length` of `bytes`, and which from the end is the `mark`, or 0 for none.
#[inline(always)]
fn word(bytes: [u8; 8], length: usize, mark: Option<u8>) -> Option<(i64, usize)> {
    let inside = !(u64::MAX >> 1 >> (8 * length).saturating_sub(1));
    let mut digits = (u64::from_le_bytes(bytes) ^ (EACH * 0x30)) & inside;
    // The lowest bit of each byte over 9. A carry can only add more after the first.
    let others = ((digits.wrapping_add(EACH * 0x76) | digits) >> 7) & EACH;
    let mut place = 0;
    if others != 0 {
        let (before, own) = (others - 1, others.wrapping_mul(0xff));
        let is_mark = digits & own == others.wrapping_mul((mark? ^ 0x30).into());
        (is_mark && others & before == 0).then_some(())?;
        digits = (digits & !(before | own)) | (digits & before) << 8;
        place = 8 - others.trailing_zeros() as usize / 8;
    }
    // Neighbours are joined to numbers of two digits, then four, then eight.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, place))
}
