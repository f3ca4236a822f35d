//! What the user is told of the rows that did not become points.

use super::plan::Plan;
use super::refusal::Refusal;
use super::times::A_DATE;
use crate::cell::Kind;
use crate::choice::DATE_FORMAT;
use crate::heading::Heading;
use crate::options::Options;
use crate::rows::Row;
use crate::tally::Tally;
use crate::text::{decode, trim};
use crate::wording::printable;

/// The rows that get a note.
#[derive(Default)]
pub(super) struct Tallies {
    pub(super) comments: Tally,
    pub(super) captions: Tally,
    pub(super) missing: Tally,
    pub(super) coded: Tally,
    pub(super) totals: Tally,
    pub(super) short: Tally,
}

impl Tallies {
    pub(super) fn add_all(&mut self, later: Self) {
        self.comments.add_all(later.comments);
        self.captions.add_all(later.captions);
        self.missing.add_all(later.missing);
        self.coded.add_all(later.coded);
        self.totals.add_all(later.totals);
        self.short.add_all(later.short);
    }

    pub(super) fn notes(
        &self,
        options: &Options,
        is_list: bool,
    ) -> impl Iterator<Item = String> + use<> {
        let codes = options.missing.join(" or ");
        let unused = (!codes.is_empty() && !is_list)
            .then(|| format!("left out 0 rows with the code {codes}"));
        let comments = self.comments.note("left out", "of comments");
        let hint = if options.comments.is_none() {
            "; --comments keep reads such lines"
        } else {
            ""
        };
        [
            comments.map(|note| note + hint),
            self.captions
                .note("left out", "with a rule or the header again"),
            self.missing.note("left out", "with a missing value"),
            self.coded
                .note("left out", &format!("with the code {codes}"))
                .or(unused),
            self.totals.note("left out", "of totals"),
            self.short
                .note("read", "with fewer cells than the table has columns"),
        ]
        .into_iter()
        .flatten()
    }
}

/// What is wrong with one cell. In the first row, a word may be a header that was not recognized.
#[cold]
pub(super) fn explain(
    plan: &Plan,
    row: &Row,
    heading: &Heading,
    refusal: Refusal,
    is_first: bool,
) -> anyhow::Error {
    let Plan {
        layout, options, ..
    } = plan;
    let (line, cell) = (row.line, row.under(heading));
    let cell = decode(&cell);
    let digits = cell.bytes().filter(u8::is_ascii_digit).count();
    let or_footer = format!("if the table ends above it, pass --footer {line}");
    let is_short = row.filled() == 1 && layout.headings.len() > 1;
    let date_format = if options.date_format.is_none() {
        DATE_FORMAT
    } else {
        ""
    };
    let has_number = || row.cells().any(|cell| Kind::of(&cell).is_number());
    let problem = match refusal {
        Refusal::Missing if is_short && !is_first => {
            format!("is a missing value; --skip-missing leaves out such rows, and {or_footer}")
        }
        Refusal::Missing => "is a missing value; --skip-missing leaves out such rows".into(),
        Refusal::Not(kind)
            if plan.has_free_lines() && !is_first && !cell.starts_with(char::is_numeric) =>
        {
            format!("is not {kind}; --skip-missing leaves out such lines")
        }
        Refusal::Not(kind)
            if is_first
                && !heading.content.is_values()
                && (digits > 0 || line < layout.last_sampled) =>
        {
            let below = if digits > 0 {
                ""
            } else {
                ", and nor are most cells below it; choose another column"
            };
            format!("is not {kind}{below}{date_format}")
        }
        Refusal::Not(A_DATE) if digits > 0 => format!("is not {A_DATE}{date_format}"),
        Refusal::Not(kind)
            if digits > 0 && (is_short || line == layout.last_sampled) && !is_first =>
        {
            format!("is not {kind}; {or_footer}")
        }
        Refusal::Not(kind) if digits > 0 => format!("is not {kind}"),
        Refusal::Not(kind)
            if is_first
                && options.header.or(options.data).is_none_or(|line| line == 0)
                && !has_number() =>
        {
            format!(
                "is not {kind}; if this line is the header, pass --header {line}, \
                 and if it stands for no data, pass it to --missing"
            )
        }
        Refusal::Not(kind) if is_first => {
            format!("is not {kind}; if it stands for no data, pass it to --missing")
        }
        Refusal::Not(kind) => {
            format!(
                "is not {kind}; if it stands for no data, pass it to --missing, and {or_footer}"
            )
        }
        Refusal::Because(reason) => reason,
    };
    let cell = match trim(&cell) {
        "" => "an empty cell".to_owned(),
        text => format!("`{}`", printable(text)),
    };
    anyhow::anyhow!("{}: {cell} {problem}", heading.at(line))
}
