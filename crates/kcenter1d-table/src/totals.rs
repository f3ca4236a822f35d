//! Rows that sum up a table, and so are no points of it.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use crate::chunk::load;
use crate::text::{decode, trim};

const LABELS: [&str; 20] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "average",
    "mean",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "insgesamt",
    "totale",
    "totaal",
    "totalt",
    "suma",
    "итого",
    "всего",
    "合计",
    "总计",
    "合計",
    "합계",
];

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

/// Whether a cell is a word such as "Total", "Grand total:" or "Summe".
pub(crate) fn is_label(cell: &[u8]) -> bool {
    // Most cells neither begin nor end as a label does.
    if let [first, .., last] = cell
        && first.is_ascii_alphanumeric()
        && last.is_ascii_alphanumeric()
        && !b"tsamgi".contains(&(first | 0x20))
        && last | 0x20 != b'l'
    {
        return false;
    }
    let text = decode(cell);
    let text = trim(&text).trim_end_matches([':', '.', ' ']);
    let is_at = |at: Option<usize>, word: &str| {
        let part = at.and_then(|at| text.get(at..at + word.len()));
        part.is_some_and(|part| part.eq_ignore_ascii_case(word))
    };
    let is_lower = |label: &&str| {
        if label.is_ascii() {
            return label.eq_ignore_ascii_case(text);
        }
        !text.is_ascii()
            && label.len() == text.len()
            && text.chars().flat_map(char::to_lowercase).eq(label.chars())
    };
    LABELS.iter().any(is_lower)
        || is_at(Some(0), "total ")
        || is_at(text.len().checked_sub(6), " total")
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
    let sums = (eights.iter()).fold([0.0; 8], |sums, eight| {
        std::array::from_fn(|at| sums[at] + eight[at])
    });
    rest.len() >= 4 && is_last(sums.iter().chain(few).sum()) && !rest.iter().copied().any(is_last)
}

#[cfg(test)]
#[test]
fn every_label_is_a_suspect_in_either_case() {
    for label in LABELS
        .iter()
        .flat_map(|label| [label.to_string(), label.to_uppercase()])
    {
        assert!(
            is_label(label.as_bytes()) && !suspects(label.as_bytes()).is_empty(),
            "{label}"
        );
    }
}
