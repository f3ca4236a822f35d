//! The columns of a table, and how a user names one.

use std::fmt;

use anyhow::{Result, bail};
use unicode_normalization::UnicodeNormalization;

use super::text::printable;

/// What is known of a column before its cells are read.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    /// Its place, from 0.
    pub(crate) index: usize,
    /// Its name in the header; empty if it has none.
    pub(crate) name: String,
    /// Whether it holds numbers, judging by the first rows.
    pub(super) numeric: bool,
}

impl Heading {
    /// A short title for tables and plots.
    pub(crate) fn title(&self) -> String {
        match self.name.as_str() {
            "" => self.to_string(),
            name => printable(name),
        }
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}", self.index + 1)?;
        match self.name.as_str() {
            "" => Ok(()),
            name => write!(f, " ({})", printable(name)),
        }
    }
}

/// The column of centers in this program's own CSV output.
const CENTERS: &str = "position";

/// Which column to read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Choice<'a> {
    /// By name, or by number from 1.
    Given(&'a str),
    /// The only numeric one. This flag would choose among several.
    OnlyNumeric { flag: &'static str },
    /// The one of this name, else that of [`CENTERS`], else the only numeric one.
    Like(&'a str),
}

impl<'a> Choice<'a> {
    /// The column that `flag` gave, if it did.
    pub(crate) fn new(given: Option<&'a str>, flag: &'static str) -> Self {
        given.map_or(Self::OnlyNumeric { flag }, Self::Given)
    }

    /// The column's number, if one was given.
    pub(super) fn number(self) -> Option<usize> {
        match self {
            Self::Given(text) => text.parse().ok(),
            _ => None,
        }
    }

    /// The name to look for in a table of `width` columns. A year can be a name.
    pub(super) fn name(self, width: usize) -> Option<&'a str> {
        match self {
            Self::Given(name) if self.number().is_none_or(|n| n > width.max(999)) => Some(name),
            Self::Like(name) if !name.is_empty() && name.parse::<f64>().is_err() => Some(name),
            _ => None,
        }
    }

    /// The heading chosen.
    pub(super) fn find(self, headings: &[Heading]) -> Result<&Heading> {
        let all = || list(headings.iter());
        match self {
            Self::Given(text) => {
                let number = self.number();
                if let Some(heading) = number.and_then(|n| headings.get(n.checked_sub(1)?)) {
                    Ok(heading)
                } else if let Some(heading) = named(text, headings)? {
                    Ok(heading)
                } else if number.is_none() && headings.iter().all(|h| h.name.is_empty()) {
                    bail!(
                        "there is no column `{text}`, as no header was found; \
                         give the column's number, or the header's line with --header"
                    )
                } else {
                    bail!("there is no column `{text}`; the table has {}", all())
                }
            }
            Self::OnlyNumeric { flag } => {
                only_numeric(headings, &format!("choose one with {flag}"))
            }
            Self::Like(name) => match named(name, headings)?.or(named(CENTERS, headings)?) {
                Some(heading) => Ok(heading),
                None => only_numeric(headings, &format!("keep one, or name it `{CENTERS}`")),
            },
        }
    }
}

/// A name without what varies from one export to the next: case, spacing, the way accents are
/// stored, and a comment sign.
pub(super) fn key(name: &str) -> String {
    let name = name
        .trim_start_matches('#')
        .nfkc()
        .collect::<String>()
        .to_lowercase();
    name.replace('_', " ")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn named<'h>(name: &str, headings: &'h [Heading]) -> Result<Option<&'h Heading>> {
    let with_name = || headings.iter().filter(|heading| !heading.name.is_empty());
    let mut found: Vec<_> = with_name().filter(|heading| heading.name == name).collect();
    if found.is_empty() {
        let wanted = key(name);
        found.extend(with_name().filter(|heading| key(&heading.name) == wanted));
    }
    if found.len() > 1 {
        bail!(
            "`{name}` could be {}; give the column's number",
            list(found.into_iter())
        );
    }
    Ok(found.pop())
}

fn only_numeric<'h>(headings: &'h [Heading], remedy: &str) -> Result<&'h Heading> {
    let numeric: Vec<_> = headings.iter().filter(|heading| heading.numeric).collect();
    match (&numeric[..], headings) {
        (&[heading], _) | ([], [heading]) => Ok(heading),
        ([], _) => bail!(
            "no column holds numbers; the table has {}",
            list(headings.iter())
        ),
        (_, [a, b]) if a.name.is_empty() && b.name.is_empty() => bail!(
            "several columns hold numbers: {a}, {b}; {remedy}, \
             or, if each line is one number, pass --decimal comma, or --separator none for FILE"
        ),
        _ => bail!(
            "several columns hold numbers: {}; {remedy}",
            list(numeric.into_iter())
        ),
    }
}

fn list<'h>(headings: impl ExactSizeIterator<Item = &'h Heading>) -> String {
    const MOST: usize = 30;
    let more = headings.len().saturating_sub(MOST);
    let mut items: Vec<_> = headings.take(MOST).map(Heading::to_string).collect();
    items.extend((more > 0).then(|| format!("and {more} more")));
    items.join(", ")
}
