//! Which separator a file has: each is tried on its first rows, and the best fit wins.

use std::cmp::Reverse;

use anyhow::Result;
use rayon::prelude::*;

use super::head::Head;
use super::names::Header;
use super::sample::{Sample, SampleRow, Top};
use super::{Choice, Role};
use crate::cell::{Kind, hint};
use crate::options::{Mark, Options, Separator};
use crate::rows::{Comments, Dialect};
use crate::text::line_start;

/// One way to read the first rows.
pub(super) struct Split {
    pub(super) sample: Sample,
    pub(super) head: Head,
}

/// The rows of `top` from `first_line` on, as the `stated` or the best separator splits them.
pub(super) fn best(
    top: Top,
    first_line: u64,
    (stated, comments): (Option<Separator>, Comments),
    options: &Options,
    choices: &[Choice],
) -> Result<Split> {
    let rows = &top.text.as_bytes()[line_start(top.text, first_line)..];
    let occurs = |separator: Separator| {
        separator == Separator::None || memchr::memchr(separator.byte(), rows).is_some()
    };
    let is_candidate =
        |&separator: &Separator| stated.map_or_else(|| occurs(separator), |s| s == separator);
    let split = |separator| {
        let mut dialect = Dialect::new(separator, comments, options);
        dialect.is_guessed = top.is_guessed;
        let sample = Sample::new(top, dialect, first_line, options)?;
        let is_first = options.header.map(|line| line > 0);
        let head = Head::find(&sample, top.text, is_first, choices);
        anyhow::Ok(Split { sample, head })
    };
    let candidates = Separator::ALL.into_par_iter().filter(is_candidate);
    let (mut splits, mut failure) = (Vec::new(), None);
    for trial in candidates.map(split).collect::<Vec<_>>() {
        match trial {
            Ok(split)
                if split.sample.dialect.separator == Separator::None
                    && split.is_overruled(&splits, choices) => {}
            Ok(split) => splits.push(split),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let best =
        (0..splits.len()).max_by_key(|&index| splits[index].merit(&splits, options, choices));
    let has_table = splits.iter().any(|split| split.regular() > 0);
    match (best, failure) {
        (Some(best), failure) if has_table || failure.is_none() => Ok(splits.swap_remove(best)),
        (_, failure) => Err(failure.expect("each separator gave a sample or an error")),
    }
}

/// How well a split explains a file. The earlier fields count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// Its cells hold the dates of the user's format, if there is one.
    has_format: bool,
    /// It does not take the comma of `08:00:00,123 INFO` for a separator.
    keeps_times: bool,
    /// It has half as many regular rows as any other split.
    is_regular: bool,
    has_wanted_names: bool,
    /// It has half as many rows with a number as any other split.
    has_numbers: bool,
    swallows_none: bool,
    has_header: bool,
    /// Words in a row, to the nearest whole: a wrong separator leaves numbers stuck together.
    words: Reverse<usize>,
    /// It makes columns, and not by cutting a number or a time in two.
    splits: bool,
    is_whole: bool,
    regular_rows: usize,
    has_wanted_columns: bool,
    rarity: Reverse<Separator>,
}

impl Split {
    fn merit(&self, all: &[Self], options: &Options, choices: &[Choice]) -> Merit {
        let Self { sample, head } = self;
        // A list of names needs no values.
        let is_list = head.is_named && choices.iter().all(|own| matches!(own.role, Role::Text));
        let needs_no_values = is_list || self.is_unread();
        let is_near_best = |count: fn(&Self) -> usize| {
            needs_no_values || all.iter().all(|other| count(self) * 2 >= count(other))
        };
        let data = || sample.rows.iter().filter(|row| row.has_value());
        let rows = data().count();
        let words = (data().flat_map(|row| &row.kinds)).filter(|&&kind| kind == Kind::Text);
        let cuts_numbers = sample.dialect.separator == Separator::Comma
            && options.decimal == Some(Mark::Comma)
            && head.header.is_none();
        let cuts_times = head.timestamp == Some(0..sample.width)
            && (head.header.as_ref()).is_none_or(|header| header.names[1].is_empty());
        let is_whole = sample.dialect.separator == Separator::None;
        let has_header = (self.full_header()).is_some_and(|header| !header.has_number());
        let cuts_fraction = |row: &SampleRow| {
            matches!((&row.kinds[..], &row.texts[..]), ([Kind::Date, ..], [time, next, ..])
                if time.matches(':').count() == 2
                    && matches!(next.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b' ', ..]))
        };
        // Spaces would find a number in `site 1`, where tabs find only dates.
        let is_tabbed = sample.dialect.separator == Separator::Tab && has_header && head.is_named;
        let is_log = sample.dialect.separator == Separator::Comma && head.header.is_none();
        Merit {
            has_format: (sample.regular()).any(|row| sample.first_formatted(row).is_some()),
            keeps_times: !(is_log
                && sample.regular().filter(|row| cuts_fraction(row)).count() * 10
                    > self.regular() * 9),
            is_regular: is_near_best(Self::regular),
            has_wanted_names: head.is_named,
            has_numbers: is_tabbed || is_near_best(Self::numeric),
            swallows_none: !all.iter().any(|other| self.swallows(other)),
            has_header: has_header && (sample.width > 1 || is_whole),
            words: Reverse((2 * words.count() + rows) / (2 * rows).max(1)),
            splits: sample.width > 1 && !cuts_numbers && !cuts_times,
            is_whole,
            regular_rows: self.regular(),
            has_wanted_columns: self.has_columns(choices),
            rarity: Reverse(sample.dialect.separator),
        }
    }

    /// Whether it has a header and columns, but only such values as `10,2 + 40`, which cannot be read.
    /// Another separator would find numbers within those.
    fn is_unread(&self) -> bool {
        let Sample { rows, width, .. } = &self.sample;
        let mut full = rows.iter().filter(|row| row.len() == *width && *width > 1);
        let has_hint = |row: &&SampleRow| row.texts.iter().any(|text| hint(text).is_some());
        (self.regular() == 0 && !self.sample.is_spaced())
            && full.next().is_some_and(|header| !has_hint(&header))
            && full.filter(has_hint).count() * 2 >= rows.len()
    }

    fn regular(&self) -> usize {
        self.sample.regular().count()
    }

    /// The rows that have a number, or are one value as a whole.
    fn numeric(&self) -> usize {
        let has_number =
            |row: &&SampleRow| row.len() == 1 || row.kinds.iter().any(|kind| kind.clue().is_some());
        self.sample.regular().filter(has_number).count()
    }

    /// A header that is one name short may be any title, so it speaks for no separator.
    fn full_header(&self) -> Option<&Header> {
        (self.head.header.as_ref()).filter(|header| !header.has_row_names)
    }

    /// The first line of the table.
    fn top(&self) -> Option<u64> {
        let first = self.sample.rows.get(self.head.body()).map(|row| row.line);
        self.full_header().map(|header| header.line).or(first)
    }

    fn has_columns(&self, choices: &[Choice]) -> bool {
        let has = |choice: &Choice| choice.number().is_none_or(|n| n <= self.sample.width);
        choices.iter().all(has)
    }

    /// Whether this line falls into as many cells as the rows do.
    fn fills(&self, line: u64) -> bool {
        let is_full =
            |header: &Header| header.line == line && !header.names.contains(&String::new());
        let mut rows = self.sample.rows.iter();
        rows.any(|row| row.line == line && row.len() == self.sample.width)
            || (self.full_header()).is_some_and(|header| is_full(header) && header.names.len() > 1)
    }

    /// `1,5` and `1 a` are both one value and two cells. The lines stay whole only if no second
    /// column is asked for, their header does not split as they do, and their words are units.
    fn is_overruled(&self, splits: &[Self], choices: &[Choice]) -> bool {
        let header = self.head.header.as_ref().filter(|_| !self.head.is_named);
        let is_unclear =
            |row: &SampleRow| matches!(row.kinds[..], [Kind::Marked(_) | Kind::Worded(_)]);
        let has_words = !self.head.is_named && self.sample.rows.iter().any(is_unclear);
        let mut splits = splits.iter().filter(|split| split.sample.width > 1);
        splits.any(|split| {
            !self.has_columns(choices)
                || header.is_some_and(|header| split.fills(header.line))
                || (has_words && split.regular() >= self.regular())
        })
    }

    /// Whether `other` splits the same table from its top, and has the better claim to it.
    fn swallows(&self, other: &Self) -> bool {
        let is_rival = other.sample.width > 1
            && other.top() <= self.top()
            && other.regular() >= self.regular();
        // Ragged rows have no width to show that spaces cut their cells.
        let cuts_cells = self.sample.is_ragged
            && self.sample.is_spaced()
            && other.sample.dialect.separator == Separator::Tab
            && other.regular() * 2 >= self.regular()
            && other.sample.regular().all(|row| row.filled() > 1);
        let holds = || {
            self.holds_rows_of(other) || (self.holds_cells_of(other) && !other.holds_rows_of(self))
        };
        cuts_cells || (is_rival && holds())
    }

    /// Whether its words hold a rarer separator, as `15,AT<tab>3.5` split at the comma.
    fn holds_cells_of(&self, other: &Self) -> bool {
        let sign = char::from(other.sample.dialect.separator.byte());
        other.sample.dialect.separator < self.sample.dialect.separator
            && self.mostly_holds(|text| text.contains(sign))
    }

    /// Whether its words are most of a row between spaces, as `chr1 5 9 7 255,0` split at the comma.
    fn holds_rows_of(&self, other: &Self) -> bool {
        let is_row = |text: &str| {
            let numbers = (text.split_whitespace()).filter(|word| word.parse::<f64>().is_ok());
            numbers.count() >= self.sample.width.max(3) && text.contains(char::is_alphabetic)
        };
        other.sample.is_spaced()
            && self.sample.dialect.separator == Separator::Comma
            && self.mostly_holds(is_row)
    }

    /// Whether most rows have no quotes, and text of some kind.
    fn mostly_holds(&self, is_of_kind: impl Fn(&str) -> bool) -> bool {
        let holds = |row: &&SampleRow| {
            let mut cells = row.texts.iter().zip(&row.kinds);
            row.text.is_some() && cells.any(|(text, &kind)| kind == Kind::Text && is_of_kind(text))
        };
        self.sample.regular().filter(holds).count() * 2 > self.regular()
    }
}
