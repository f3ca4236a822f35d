//! CSV as it is written out: UTF-8 between commas.

mod copy;
mod float;

use std::borrow::Cow;

use kcenter1d_table::is_number;

pub(crate) use copy::{Added, copy};
pub(crate) use float::push_float;

/// Where a spreadsheet may end a cell, though it is within quotes.
const BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

/// Adds a user's text as one cell, in quotes if it needs them. What a spreadsheet would run as a
/// formula gets an apostrophe in front.
pub(crate) fn push_text(out: &mut Vec<u8>, text: &str) {
    push_verbatim(out, &defused(text));
}

/// The same without the apostrophe.
fn push_verbatim(out: &mut Vec<u8>, text: &str) {
    if text.contains([',', '"', '\n', '\r']) {
        out.push(b'"');
        out.extend_from_slice(text.replace('"', "\"\"").as_bytes());
        out.push(b'"');
    } else {
        out.extend_from_slice(text.as_bytes());
    }
}

/// Whether `text` is tame but for its line ends and the `separator`.
fn is_clean(text: &[u8], separator: u8) -> bool {
    let is_known = |byte: u8| is_tame(byte) | (byte == separator) | (byte == b'\n');
    text.iter().fold(true, |all, &byte| all & is_known(byte))
}

#[inline(always)]
fn is_tame(byte: u8) -> bool {
    (byte >= b' ') & (byte != b',') & (byte != b'"') & (byte != b';')
}

/// Whether [`push_text`] would add the very bytes of a cell, which may be known to be tame. It may
/// say no in doubt.
#[inline(always)]
fn is_harmless(cell: &[u8], is_known: bool) -> bool {
    let is_all_tame = || cell.iter().fold(true, |all, &byte| all & is_tame(byte));
    match cell {
        [b'-', ..] if !fast_float2::parse(cell).is_ok_and(f64::is_finite) => false,
        // These may begin a formula, or a space before one.
        [
            b'=' | b'+' | b'@' | b' ' | 0x7f | 0xc2 | 0xe1..=0xe3 | 0xef,
            ..,
        ] => false,
        _ => is_known || is_all_tame(),
    }
}

/// Adds a whole number.
pub(crate) fn push_whole(out: &mut Vec<u8>, value: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// A spreadsheet that splits at semicolons or tabs does not see the quotes around a cell, so each
/// piece may become a cell.
fn defused(cell: &str) -> Cow<'_, str> {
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
