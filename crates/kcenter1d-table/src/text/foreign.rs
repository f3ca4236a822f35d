//! Files that are mistaken for tables of text.

use anyhow::{Result, bail};

use super::gzip;

const EXPORT: &str = "save or export it as CSV";

/// Their first bytes, what they are, and the function of pandas that reads them.
const SIGNATURES: [(&[u8], &str, &str); 13] = [
    (gzip::SIGNATURE, "gzip within gzip", ""),
    (b"\xff\xff\xff\xff", "a binary Arrow stream", ""),
    (b"PAR1\x15", "a binary Parquet file", "read_parquet"),
    (b"ARROW1\0", "a binary Arrow file", "read_feather"),
    (b"SQLite format 3\0", "a binary SQLite database", ""),
    (b"%PDF-", "a PDF document", ""),
    (b"\xff\xfe\0\0", "UTF-32 text", ""),
    (b"\0\0\xfe\xff", "UTF-32 text", ""),
    (b"<?xml", "an XML document", ""),
    (b"<!DOCTYPE", "an HTML page", ""),
    (b"\x28\xb5\x2f\xfd", "packed by zstd", ""),
    (b"\xfd7zXZ\0", "packed by xz", ""),
    (b"7z\xbc\xaf\x27\x1c", "packed by 7-Zip", ""),
];

/// How to pipe in what this function of pandas reads, with any further `arguments`.
pub(crate) fn through_pandas(function: &str, arguments: &str) -> String {
    format!(
        "pipe it in by python -c \"import pandas; \
         print(pandas.{function}('FILE'{arguments}).to_csv(index=False))\" | kcenter1d solve - …"
    )
}

/// Refuses a file that begins with `probe`, unless it may be text, which may be `wide`.
pub(super) fn check(probe: &[u8], wide: bool) -> Result<()> {
    let signed = (SIGNATURES.iter()).find(|(start, ..)| probe.starts_with(start));
    // Text may hold colour codes, an end-of-file mark, or cells padded with zero bytes.
    let count = |is_odd: fn(&&u8) -> bool| probe.iter().filter(is_odd).count();
    let is_binary = count(|&&byte| byte == 0) * 3 > probe.len()
        || count(|byte| matches!(byte, 1..=8 | 14..=25)) > 1 + probe.len() / 50;
    let text = probe.strip_prefix("\u{feff}".as_bytes()).unwrap_or(probe);
    let (kind, remedy) = match (signed, text.trim_ascii_start()) {
        (Some(&(_, kind, "")), _) => (kind, EXPORT.into()),
        (Some(&(_, kind, function)), _) => (kind, through_pandas(function, "")),
        _ if probe.get(257..262) == Some(b"ustar") && probe.contains(&0) => {
            ("a tar archive", EXPORT.into())
        }
        (_, text) if is_json(text) => {
            // Within one document, a comma would stand between two objects.
            let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
            let is_lines = matches!(lines.next(), Some([b'{', .., b'}'] | [b'[', .., b']']))
                && matches!(lines.find(|line| !line.is_empty()), Some([b'{' | b'[', ..]));
            let lines = if is_lines { ", lines=True" } else { "" };
            let arguments = format!(", precise_float=True{lines}");
            ("JSON", through_pandas("read_json", &arguments))
        }
        (_, text) if is_newick(text) => ("a Newick tree", "see `kcenter1d tree --help`".into()),
        _ if is_binary && !wide => ("a binary file", EXPORT.into()),
        _ => return Ok(()),
    };
    bail!("this is {kind}, not a table that can be read; {remedy}")
}

/// A header may begin with a bracket too, as in `[km]`, and so may the time in a log.
fn is_json(text: &[u8]) -> bool {
    let line = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let closed = line.iter().position(|&byte| byte == b']');
    let is_stamp = closed.is_some_and(|end| {
        !line[1..end].iter().any(|byte| b"\"{[".contains(byte))
            && line[end..].iter().any(u8::is_ascii_alphanumeric)
    });
    matches!(text, [b'{' | b'[', next, ..] if next.is_ascii_digit() || b"\"{[- \r\n".contains(next))
        && !(text[0] == b'[' && is_stamp)
}

/// Its first branches have lengths, and it is cut off within its brackets or ends with a semicolon.
fn is_newick(text: &[u8]) -> bool {
    let count = |sign: u8| memchr::memchr_iter(sign, text).count();
    let first = text.split(|&byte| byte == b')').next().unwrap_or_default();
    let mut branches = first.split(|&byte| byte == b',');
    (text.starts_with(b"(") && first.contains(&b',') && branches.all(|own| own.contains(&b':')))
        && (count(b'(') > count(b')') || (count(b';') == 1 && text.trim_ascii().ends_with(b";")))
}
