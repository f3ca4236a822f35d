//! The flag that may help, where a file shows signs of a dialect that was not stated.

use super::sample::Sample;
use crate::options::Options;
use crate::rows::Row;
use crate::text::through_pandas;

const ESCAPE: &str = "if a backslash makes the next character plain text, pass --escape '\\'";
const QUOTE: &str = "if cells are quoted with apostrophes, pass --quote \"'\"";
pub(super) const ENCODING: &str = "the file is not UTF-8, and is read as windows-1252; if its names look \
                        wrong, pass --encoding, such as shift_jis, gbk or windows-1251";
const FIXED: &str = "if cells of fixed widths run together";
const RAGGED: &str = "if rows may have any number of cells, as in a log, pass --ragged";

/// What the first rows show.
pub(crate) struct Signs {
    separator: u8,
    may_escape: bool,
    may_quote: bool,
    may_decode: bool,
    /// Whether the format of dates has letters beyond ASCII.
    has_foreign_format: bool,
    /// The advice for an error that is not about one row.
    for_head: Option<&'static str>,
    is_uneven: bool,
    /// The line from which the rows are all alike.
    first_regular: Option<u64>,
    /// Whether the rows are as long as each other, though their spaces do not part them alike.
    is_fixed: bool,
}

impl Signs {
    /// `top` is the text from which `sample` was taken.
    pub(super) fn new(sample: &Sample, top: &str, options: &Options) -> Self {
        let separator = sample.dialect.separator;
        let lengths = (sample.rows.iter().skip(1)).map(|row| row.text.as_ref().map(String::len));
        let mut signs = Self {
            separator: separator.byte(),
            may_escape: options.escape.is_none(),
            may_quote: options.quote.is_none(),
            may_decode: sample.dialect.is_guessed,
            has_foreign_format: (options.date_format.iter()).any(|format| !format.is_ascii()),
            for_head: None,
            is_uneven: sample.is_uneven(),
            first_regular: sample.first_steady_line(),
            is_fixed: sample.is_spaced()
                && sample.rows.len() > 2
                && lengths.is_sorted_by(|a, b| a.is_some() && a == b),
        };
        signs.for_head = signs.in_text(top, true);
        signs
    }

    /// The encoding is suspected only if `text` is garbled, or must match the user's words.
    fn in_text(&self, text: &str, must_match: bool) -> Option<&'static str> {
        let escapes = |&[first, second]: &[u8; 2]| {
            first == b'\\' && [self.separator, b'"', b'\n'].contains(&second)
        };
        let ends = [self.separator.into(), '\n'];
        let cells = || text.split(ends).map(str::trim_ascii);
        let is_quoted =
            cells().any(|cell| cell.starts_with('\'')) && cells().any(|cell| cell.ends_with('\''));
        if self.may_escape && (text.as_bytes().array_windows().any(escapes) || text.ends_with('\\'))
        {
            Some(ESCAPE)
        } else if self.may_quote && is_quoted {
            Some(QUOTE)
        } else {
            (self.may_decode && (is_garbled(text) || (must_match && !text.is_ascii())))
                .then_some(ENCODING)
        }
    }

    /// What may help with an error about the head.
    pub(super) fn for_head(&self) -> Option<String> {
        (self.for_head.or(self.is_uneven.then_some(RAGGED))).map(String::from)
    }

    /// The same for a `row`, which may have an odd number of cells.
    pub(super) fn for_row(&self, row: &Row, is_misshapen: bool) -> Option<String> {
        let advice = match self.in_text(row.source(), self.has_foreign_format) {
            None if is_misshapen && self.is_fixed => {
                let pipe = through_pandas("read_fwf", ", widths=[4, 6]");
                return Some(format!("{RAGGED}; {FIXED}, {pipe}"));
            }
            advice => advice.or((is_misshapen || self.is_uneven).then_some(RAGGED)),
        };
        advice.map(String::from)
    }

    /// What may help if a row stands above the data.
    pub(crate) fn for_preamble(&self, row: &Row) -> Option<String> {
        let line = self.first_regular.filter(|&line| line > row.line)?;
        let advice = format!("if the data start on line {line}, pass --data {line}");
        Some(advice)
    }
}

/// Whether most of the letters beyond ASCII stand side by side, as those of Western
/// languages do not.
pub(super) fn is_garbled(text: &str) -> bool {
    let runs = (text.split(|c: char| c.is_ascii())).map(|run| run.chars().count());
    runs.clone().filter(|&run| run > 2).sum::<usize>() * 3 > runs.sum()
}
