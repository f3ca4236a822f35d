//! Cells as they are written out: UTF-8 between commas.

use std::borrow::Cow;

use crate::cell::{Figure, plain};
use crate::wording::full;

/// Where a spreadsheet may end a cell, though it is within quotes.
const BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

/// Adds a user's text as one cell, in quotes if it needs them. What a spreadsheet would run as a
/// formula gets an apostrophe in front.
pub fn push_text(out: &mut Vec<u8>, text: &str) {
    let text = defused(text);
    if text.contains([',', '"', '\n', '\r']) {
        out.push(b'"');
        out.extend_from_slice(text.replace('"', "\"\"").as_bytes());
        out.push(b'"');
    } else {
        out.extend_from_slice(text.as_bytes());
    }
}

/// Whether `text` is UTF-8 in which only line ends and the `separator` are not tame.
pub(crate) fn is_clean(text: &[u8], separator: u8) -> bool {
    let is_known = |byte: u8| is_tame(byte) | (byte == separator) | (byte == b'\n');
    text.iter().fold(true, |all, &byte| all & is_known(byte)) && str::from_utf8(text).is_ok()
}

#[inline(always)]
fn is_tame(byte: u8) -> bool {
    (byte >= b' ') & (byte != b',') & (byte != b'"') & (byte != b';')
}

/// Whether [`push_text`] would add the very bytes of a cell, which may be known to be tame. It may
/// say no in doubt.
#[inline(always)]
pub(crate) fn is_harmless(cell: &[u8], is_known: bool) -> bool {
    let is_all_tame = || cell.iter().fold(true, |all, &byte| all & is_tame(byte));
    match cell {
        [b'-', ..] if plain(cell).is_none() => false,
        // These may begin a formula, or a space before one.
        [
            b'=' | b'+' | b'@' | b' ' | 0x7f | 0xc2 | 0xe1..=0xe3 | 0xef,
            ..,
        ] => false,
        _ => is_known || (is_all_tame() && (cell.is_ascii() || str::from_utf8(cell).is_ok())),
    }
}

/// Adds a whole number.
pub fn push_whole(out: &mut Vec<u8>, value: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// Adds a float as [`full`] writes it.
pub fn push_float(out: &mut Vec<u8>, value: f64) {
    if (1e-4..1e15).contains(&value.abs()) {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value).as_bytes();
        let text = text.strip_suffix(b".0").unwrap_or(text);
        // With just one more binary place than decimals, it lies midway between two such texts.
        let decimals = text.iter().rev().position(|&byte| byte == b'.');
        let (exponent, zeros) = (
            value.to_bits() >> 52 & 0x7ff,
            value.to_bits().trailing_zeros(),
        );
        let places = (1075 - exponent as usize).saturating_sub(zeros.min(52) as usize);
        if decimals.is_none_or(|decimals| places != decimals + 1) {
            return out.extend_from_slice(text);
        }
    }
    out.extend_from_slice(full(value).as_bytes());
}

/// A spreadsheet that splits at semicolons or tabs does not see the quotes around a cell, so each
/// piece may become a cell.
fn defused(cell: &str) -> Cow<'_, str> {
    let is_number = |text: &str| {
        Figure::read(text.as_bytes()).is_some_and(|figure| figure.number.to_parts().0.is_finite())
    };
    let is_formula = |piece: &str| {
        let start =
            piece.trim_start_matches(|c: char| c.is_whitespace() || c.is_control() || c == '"');
        start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !is_number(piece.trim_end_matches(BREAKS))
    };
    let pieces = || cell.split_inclusive(BREAKS);
    // The whole may be a formula where no piece is, as in `-1;2`.
    let whole = is_formula(cell);
    if !whole && !pieces().any(is_formula) {
        return cell.into();
    }
    let marked = pieces().enumerate().flat_map(|(nth, piece)| {
        let mark = (nth == 0 && whole) || is_formula(piece);
        [if mark { "'" } else { "" }, piece]
    });
    marked.collect::<String>().into()
}
