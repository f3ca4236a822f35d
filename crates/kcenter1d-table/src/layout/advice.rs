//! The flag that may help, where a file shows signs of a dialect that was not stated.

use super::sample::Sample;
use crate::options::{Options, Separator};
use crate::text::through_pandas;

const ESCAPE: &str = "if a backslash makes the next character plain text, pass --escape '\\'";
const QUOTE: &str = "if cells are quoted with apostrophes, pass --quote \"'\"";
pub(super) const ENCODING: &str = "the file is not UTF-8, and is read as windows-1252; if its names look \
                        wrong, pass --encoding, such as shift_jis, gbk or windows-1251";
pub(super) const RAGGED: &str = "if rows may have any number of cells, as in a log, pass --ragged";

/// What the first rows show.
pub(super) struct Signs {
    separator: u8,
    may_escape: bool,
    may_quote: bool,
    /// The advice for an error that is not about one row.
    for_head: Option<&'static str>,
    is_uneven: bool,
    /// Whether the rows are as long as each other, though their spaces do not part them alike.
    is_fixed: bool,
}

impl Signs {
    /// `top` is the text from which `sample` was taken.
    pub(super) fn new(sample: &Sample, top: &[u8], options: &Options) -> Self {
        let separator = sample.dialect.separator;
        let odd = sample.rows.iter().filter(|row| row.len() != sample.width);
        let is_uneven = matches!(separator, Separator::Space | Separator::None)
            && !options.ragged
            && odd.count() * 5 > sample.rows.len().max(5);
        let lengths = (sample.rows.iter().skip(1)).map(|row| row.text.as_ref().map(String::len));
        let mut signs = Self {
            separator: separator.byte(),
            may_escape: options.escape.is_none(),
            may_quote: options.quote.is_none(),
            for_head: None,
            is_uneven,
            is_fixed: sample.is_spaced()
                && sample.rows.len() > 2
                && lengths.is_sorted_by(|a, b| a.is_some() && a == b),
        };
        let is_legacy =
            options.encoding.is_none() && top.utf8_chunks().any(|c| !c.invalid().is_empty());
        signs.for_head = signs.in_text(top).or(is_legacy.then_some(ENCODING));
        signs
    }

    fn in_text(&self, text: &[u8]) -> Option<&'static str> {
        let escapes = |&[first, second]: &[u8; 2]| {
            first == b'\\' && [self.separator, b'"', b'\n'].contains(&second)
        };
        let cells = || {
            (text.split(|&byte| byte == self.separator || byte == b'\n')).map(<[u8]>::trim_ascii)
        };
        let is_quoted =
            cells().any(|cell| cell.starts_with(b"'")) && cells().any(|cell| cell.ends_with(b"'"));
        if self.may_escape && (text.array_windows().any(escapes) || text.ends_with(b"\\")) {
            Some(ESCAPE)
        } else {
            (self.may_quote && is_quoted).then_some(QUOTE)
        }
    }

    /// Adds to an error about a `row`, or else about the head.
    pub(super) fn advise(&self, error: anyhow::Error, row: Option<&[u8]>) -> anyhow::Error {
        let message = error.to_string();
        let advice = row.map_or(self.for_head, |row| self.in_text(row));
        let advice = advice.map(String::from).or_else(|| {
            if self.is_fixed && message.contains(RAGGED) {
                let pipe = through_pandas("read_fwf", ", widths=[4, 6]");
                return Some(format!("if cells of fixed widths run together, {pipe}"));
            }
            self.is_uneven.then(|| RAGGED.into())
        });
        match advice.filter(|advice| !message.contains(advice)) {
            Some(advice) => anyhow::anyhow!("{message}; {advice}"),
            None => error,
        }
    }
}

/// Whether most of the bytes that are not UTF-8 stand side by side, as the letters of Western
/// languages do not.
pub(super) fn is_garbled(text: &[u8]) -> bool {
    let runs = text
        .split(u8::is_ascii)
        .filter(|run| str::from_utf8(run).is_err());
    let (long, all) = runs.fold((0, 0), |(long, all), run| {
        (
            long + if run.len() > 2 { run.len() } else { 0 },
            all + run.len(),
        )
    });
    long * 3 > all
}
