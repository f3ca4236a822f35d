//! The flags for reading a table.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use kcenter1d_table::{Action, DateOrder, Mark, Options, Separator, Sign};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Reading {
    /// Leave out rows with an empty, n/a or NaN cell, and report how many
    #[arg(long)]
    skip_missing: bool,
    /// Leave out rows that hold this code for "no data", such as -99; may be repeated
    #[arg(long, value_name = "CODE", allow_hyphen_values = true)]
    missing: Vec<String>,
    /// Read numbers that have a footnote mark, such as 7.5 p or 3.1*
    #[arg(long)]
    ignore_marks: bool,
    /// Take decimals as written, and not as the nearest floats
    #[arg(long)]
    exact_decimals: bool,
    /// Whether the day, the month or the year comes first in 05/03/20 [default: detected]
    #[arg(long, value_name = "ORDER", value_parser = one_of(ORDERS))]
    date_order: Option<DateOrder>,
    /// The positions are dates in this strftime format, such as %Y%m%d
    #[arg(long, value_name = "FORMAT", allow_hyphen_values = true, value_parser = date_format)]
    date_format: Option<String>,
    /// What to do with lines that begin with # [default: skip, unless most rows do]
    #[arg(long, value_name = "ACTION", value_parser = one_of(ACTIONS))]
    comments: Option<Action>,
    /// What to do with rows of totals [default: stop and ask]
    #[arg(long, value_name = "ACTION", value_parser = one_of(ACTIONS))]
    totals: Option<Action>,
    /// The decimal mark, which settles whether 1,234 is over a thousand [default: detected]
    #[arg(long, value_name = "MARK", value_parser = one_of(MARKS))]
    decimal: Option<Mark>,
    /// What stands between the cells of FILE [default: detected]
    #[arg(long, value_name = "NAME", value_parser = one_of(SEPARATORS))]
    separator: Option<Separator>,
    /// The quote around cells, or `none` [default: "]
    #[arg(long, value_name = "CHAR", value_parser = sign)]
    quote: Option<Sign>,
    /// The character that makes the next one plain text, such as \
    #[arg(long, value_name = "CHAR", value_parser = sign)]
    escape: Option<Sign>,
    /// Let rows have any number of cells; columns count from the left
    #[arg(long)]
    ragged: bool,
    /// The line of FILE that names the columns, or 0 for none [default: detected]
    #[arg(long, value_name = "LINE")]
    header: Option<u64>,
    /// The first line of data in FILE [default: detected]
    #[arg(long, value_name = "LINE", value_parser = clap::value_parser!(u64).range(1..))]
    data: Option<u64>,
    /// The first line of FILE that is no longer part of the table
    #[arg(long, value_name = "LINE")]
    footer: Option<u64>,
    /// The sheet of FILE, by name or by number from 1 [default: the only visible one with the columns]
    #[arg(long, value_name = "NAME|NUMBER")]
    sheet: Option<String>,
    /// The encoding, such as windows-1251 [default: UTF-8, UTF-16 or windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

impl Reading {
    pub(crate) fn options(&self) -> Options {
        Options {
            skip_missing: self.skip_missing,
            missing: self.missing.clone(),
            ignore_marks: self.ignore_marks,
            exact_decimals: self.exact_decimals,
            keep_digits: false,
            name: None,
            date_order: self.date_order,
            date_format: self.date_format.clone(),
            comments: self.comments,
            totals: self.totals,
            decimal: self.decimal,
            separator: self.separator,
            quote: self.quote,
            escape: self.escape,
            ragged: self.ragged,
            header: self.header,
            data: self.data,
            footer: self.footer,
            sheet: self.sheet.clone(),
            encoding: self.encoding,
        }
    }
}

/// Values, each with its name and then any other spellings.
type Names<T> = &'static [(T, &'static [&'static str])];

const ACTIONS: Names<Action> = &[(Action::Skip, &["skip"]), (Action::Keep, &["keep"])];
const MARKS: Names<Mark> = &[
    (Mark::Point, &["point", "."]),
    (Mark::Comma, &["comma", ","]),
];
const ORDERS: Names<DateOrder> = &[
    (DateOrder::Dmy, &["dmy"]),
    (DateOrder::Mdy, &["mdy"]),
    (DateOrder::Ymd, &["ymd"]),
];
const SEPARATORS: Names<Separator> = &[
    (Separator::Tab, &["tab", "\t", "\\t"]),
    (Separator::Semicolon, &["semicolon", ";"]),
    (Separator::Comma, &["comma", ","]),
    (Separator::Bar, &["bar", "|"]),
    (Separator::Space, &["space", " "]),
    (Separator::None, &["none"]),
];

fn one_of<T: Copy + Send + Sync>(all: Names<T>) -> impl TypedValueParser<Value = T> {
    let names = (all.iter()).map(|(_, names)| PossibleValue::new(names[0]).aliases(&names[1..]));
    PossibleValuesParser::new(names).map(|name| {
        let found = all.iter().find(|(_, names)| names.contains(&&*name));
        found.expect("the parser takes no other name").0
    })
}

fn sign(text: &str) -> Result<Sign, &'static str> {
    text.to_owned().try_into()
}

fn date_format(format: &str) -> anyhow::Result<String> {
    kcenter1d_table::check_format(format).map(|()| format.into())
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    // Python writes `latin-1` and `euc_jp`.
    let spellings = [
        label.into(),
        label.replace('-', ""),
        label.replace('_', "-"),
    ];
    (spellings
        .iter()
        .find_map(|own| Encoding::for_label_no_replacement(own.as_bytes())))
    .ok_or("expected a name such as utf-8, utf-16le, windows-1250, shift_jis or gbk")
}

/// The `given` options, with `earlier` ones where none is given.
pub(crate) fn overriding(given: Options, earlier: &Options) -> Options {
    let earlier = earlier.clone();
    Options {
        name: given.name.or(earlier.name),
        skip_missing: given.skip_missing || earlier.skip_missing,
        missing: (Some(given.missing).filter(|codes| !codes.is_empty())).unwrap_or(earlier.missing),
        ignore_marks: given.ignore_marks || earlier.ignore_marks,
        exact_decimals: given.exact_decimals || earlier.exact_decimals,
        keep_digits: given.keep_digits,
        date_order: given.date_order.or(earlier.date_order),
        date_format: given.date_format.or(earlier.date_format),
        comments: given.comments.or(earlier.comments),
        totals: given.totals.or(earlier.totals),
        decimal: given.decimal.or(earlier.decimal),
        separator: given.separator.or(earlier.separator),
        quote: given.quote.or(earlier.quote),
        escape: given.escape.or(earlier.escape),
        ragged: given.ragged || earlier.ragged,
        header: given.header.or(earlier.header),
        data: given.data.or(earlier.data),
        footer: given.footer.or(earlier.footer),
        sheet: given.sheet.or(earlier.sheet),
        encoding: given.encoding.or(earlier.encoding),
    }
}
