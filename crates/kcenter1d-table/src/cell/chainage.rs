//! A distance along a road, as surveyors write it: `299+465`, `K12+300` or `STA 12+25.5`.

use std::ops::RangeInclusive;

use crate::scale::FINEST;

/// One point of chainage.
pub(crate) struct Station<'a> {
    /// Its digits without the plus: the whole number at or below them, and the rest.
    pub(crate) whole: i64,
    pub(crate) billionths: u32,
    pub(crate) prefix: &'a str,
    /// The number of digits before the plus, and of those after it but for decimals.
    pub(crate) before: usize,
    pub(crate) after: usize,
}

impl<'a> Station<'a> {
    /// Reads a trimmed cell.
    pub(crate) fn read(text: &'a str) -> Option<Self> {
        /// As long as `Chainage `.
        const LONGEST_PREFIX: usize = 9;
        /// With three more digits, this is still exact as an `f64`.
        const MOST_POSTS: usize = 12;
        let signed =
            text.trim_start_matches(|c: char| c.is_alphabetic() || matches!(c, '.' | ' ' | ':'));
        let prefix = &text[..text.len() - signed.len()];
        let is_word = prefix.is_empty() || prefix.starts_with(char::is_alphabetic);
        (is_word && prefix.len() <= LONGEST_PREFIX).then_some(())?;
        let (mut rest, mut whole, mut fraction) =
            (signed.strip_prefix('-').unwrap_or(signed), 0, 0);
        let before = take_digits(&mut rest, 1..=MOST_POSTS, &mut whole)?;
        rest = rest.trim_start().strip_prefix('+')?.trim_start();
        let after = take_digits(&mut rest, 2..=3, &mut whole)?;
        if let Some(decimals) = rest.strip_prefix(['.', ',']) {
            rest = decimals;
            let count = take_digits(&mut rest, 1..=FINEST as usize, &mut fraction)?;
            fraction *= 10_i64.pow(FINEST - count as u32);
        }
        if signed.starts_with('-') {
            let one = 10_i64.pow(FINEST);
            (whole, fraction) = (-whole - fraction.signum(), (one - fraction) % one);
        }
        rest.is_empty().then_some(Self {
            whole,
            billionths: fraction as u32,
            prefix,
            before,
            after,
        })
    }
}

/// Appends the digits at the start of `text` to `value`, and returns their number if it is among `counts`.
#[inline(always)]
fn take_digits(text: &mut &str, counts: RangeInclusive<usize>, value: &mut i64) -> Option<usize> {
    let mut count = 0;
    for digit in text
        .bytes()
        .take(*counts.end())
        .take_while(u8::is_ascii_digit)
    {
        (*value, count) = (*value * 10 + i64::from(digit - b'0'), count + 1);
    }
    *text = &text[count..];
    counts.contains(&count).then_some(count)
}
