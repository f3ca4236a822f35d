//! Rows that sum up a table, and so are no points of it.

use fearless_simd::{Level, dispatch, prelude::*};

use crate::rows::load;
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

/// Three bytes of each label, with the bit set that makes a letter small. The first five are ASCII.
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

/// Whether a cell is a word such as "Total", "Grand total:" or "Summe".
pub(crate) fn is_label(cell: &[u8]) -> bool {
    let text = decode(cell);
    let text = trim(&text).trim_end_matches([':', '.', ' ']);
    let is_at = |at: Option<usize>, word: &str| {
        let part = at.and_then(|at| text.get(at..at + word.len()));
        part.is_some_and(|part| part.eq_ignore_ascii_case(word))
    };
    let is_lower = |label: &&str| {
        label.len() == text.len() && text.chars().flat_map(char::to_lowercase).eq(label.chars())
    };
    LABELS.iter().any(is_lower)
        || is_at(Some(0), "total ")
        || is_at(text.len().checked_sub(6), " total")
}

/// Offsets in `text`, in order, among which is one within each label. Looking at every cell would
/// take longer than all the rest of the reading.
pub(crate) fn suspects(text: &[u8]) -> Vec<usize> {
    let stems = &STEMS[..if text.is_ascii() { 5 } else { STEMS.len() }];
    let mut found = Vec::new();
    dispatch!(Level::new(), simd => for at in (0..text.len()).step_by(64) {
        let first = load(simd, text, at) | 0x20;
        let second = load(simd, text, at + 1) | 0x20;
        let third = load(simd, text, at + 2) | 0x20;
        let mut hits = first.simd_eq(0);
        for &&[a, b, c] in stems {
            hits |= first.simd_eq(a) & second.simd_eq(b) & third.simd_eq(c);
        }
        let mut bits = hits.to_bitmask();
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
    rest.len() >= 4 && is_last(rest.iter().sum()) && !rest.iter().copied().any(is_last)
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
