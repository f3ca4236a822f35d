//! Rows that sum up a table, and so are no points of it.

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::trim;
use crate::simd::load;

pub(crate) const LABELS: &str = "total totals subtotal subtotals sub_total grandtotal grand_total sum average mean \
                      summe zwischensumme gesamtsumme gesamt gesamtergebnis insgesamt totale totaal \
                      subtotaal totalt suma summa итого всего 合计 总计 小计 合計 小計 합계";

static WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| LABELS.split(' ').collect());

/// These make a label of any cell that begins or ends with one.
const PARTS: [&str; 6] = ["total", "totals", "subtotal", "sub-total", "summe", "итого"];

/// Three bytes of each label, with the bit set that makes a letter small. No two have the same
/// [`key`].
const STEMS: [&[u8; 3]; 9] = [
    b"tot",
    b"sum",
    b"rag",
    b"mea",
    b"amt",
    b"\xb3\xf0\xbe",
    b"\xe8\xae\xa1",
    b"\xe8\xa8\xa8",
    b"\xea\xb3\xa4",
];

fn key([_, second, third]: &[u8; 3]) -> usize {
    usize::from(second.wrapping_add(*third) % 16)
}

/// Whether a cell is a word such as "Total", "Grand total:", "SUB-TOTAL" or "Summe", which may have
/// a footnote mark.
pub(crate) fn is_label(cell: &str) -> bool {
    // Most cells neither begin as a label does, nor have the last letter of "total".
    let (text, initials) = (trim(cell), "tsamgizTSAMGIZиИвВ合总小합*-=([");
    if !text.starts_with(|c| initials.contains(c)) && !text.bytes().any(|b| b | 0x20 == b'l') {
        return false;
    }
    // `SUM21` and `mean1` are names.
    let (is_numbered, text) = (text.ends_with(|c: char| c.is_ascii_digit()), unmarked(text));
    let is_among = |list: &[&str], word: &str| {
        let lower = || word.chars().flat_map(char::to_lowercase);
        let is_same = |own: &str| {
            own.eq_ignore_ascii_case(word) || (!own.is_ascii() && lower().eq(own.chars()))
        };
        (list.iter()).any(|own| own.len() == word.len() && is_same(own))
    };
    let first = text.split([' ', ':', ',', '/', '(', '[']).next();
    let last = text.rsplit([' ', '\u{a0}', '-', '‐', '‑', '–']).next();
    (first.into_iter().chain(last)).any(|word| is_among(&PARTS, word))
        || (!is_numbered && is_among(&WORDS, text))
}

/// Without the signs around it, and a last `1`, `²`, `*`, `(a)` or `[3]`. Longer numbers are names.
fn unmarked(text: &str) -> &str {
    let inside = (text.strip_suffix([')', ']'])).and_then(|rest| rest.rsplit_once(['(', '[']));
    let text = (inside.filter(|(_, mark)| mark.len() <= 2)).map_or(text, |(rest, _)| rest);
    let bare = text.trim_end_matches(|c: char| !c.is_alphabetic() || ('ᵃ'..='ᵛ').contains(&c));
    let mut numbers = text.as_bytes()[bare.len()..].split(|byte| !byte.is_ascii_digit());
    let is_name = numbers.any(|number| number.len() > 2);
    if is_name { text } else { bare }.trim_start_matches(['*', '-', '=', ' ', '(', '['])
}

/// Offsets in `text`, in order, among which is one within each label. Looking at every cell would
/// take longer than all the rest of the reading.
#[inline(never)]
pub(crate) fn suspects(text: &[u8]) -> Vec<usize> {
    let (mut found, mut tables) = (Vec::new(), [[0; 64]; 3]);
    for stem in STEMS {
        for at in (key(stem)..64).step_by(16) {
            [tables[0][at], tables[1][at], tables[2][at]] = *stem;
        }
    }
    dispatch!(Level::new(), simd => for at in (0..text.len()).step_by(64) {
        let first = load(simd, text, at) | 0x20;
        let second = load(simd, text, at + 1) | 0x20;
        let third = load(simd, text, at + 2) | 0x20;
        let keys = (second + third) & 15;
        let a = u8x64::from_slice(simd, &tables[0]).swizzle_dyn_within_blocks(keys);
        let b = u8x64::from_slice(simd, &tables[1]).swizzle_dyn_within_blocks(keys);
        let c = u8x64::from_slice(simd, &tables[2]).swizzle_dyn_within_blocks(keys);
        let mut bits = ((first ^ a) | (second ^ b) | (third ^ c)).simd_eq(0).to_bitmask();
        while bits != 0 {
            found.push(at + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    });
    found
}

/// Whether the last value is the sum of the others, as far as a spreadsheet would show it. Among
/// very few values that is chance.
pub(crate) fn ends_in_sum(values: &[f64]) -> bool {
    let [rest @ .., last] = values else {
        return false;
    };
    let is_last = |value: f64| (value - last).abs() < last.abs() * 1e-6;
    // Eight sums at a time are four times as quick as one.
    let (eights, few) = rest.as_chunks::<8>();
    let add = |sums: [f64; 8], eight: &[f64; 8]| std::array::from_fn(|at| sums[at] + eight[at]);
    let sums = eights.iter().fold([0.0; 8], add);
    rest.len() >= 4 && is_last(sums.iter().chain(few).sum()) && !rest.iter().copied().any(is_last)
}
