//! Whether a row is of other periods than the first, as months are below a table of years.

use super::sample::SampleRow;
use crate::cell::{Kind, trim};
use crate::rows::Row;

#[derive(Default)]
pub(crate) struct Periods {
    /// The columns that hold one kind of period down to the first gap between rows, and that kind.
    pub(crate) columns: Vec<(usize, Period)>,
    /// The line above that gap on which a column turns from one kind to another.
    pub(crate) change: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Period {
    Year,
    Quarter,
    Month,
    Day,
    /// Words, such as `2021 JAN`, or `202101`.
    Other,
}

impl Period {
    /// `None` for what tells nothing.
    fn of(kind: Kind, text: &str) -> Option<Self> {
        let words = text.split(|c: char| !c.is_alphanumeric());
        let parts = || words.clone().filter(|part| !part.is_empty());
        let is_year = |text: &str| text.parse().is_ok_and(|year| (1800..2100).contains(&year));
        match kind {
            Kind::Number(_) if is_year(text) => Some(Self::Year),
            Kind::Date if text.contains('Q') => Some(Self::Quarter),
            Kind::Date if parts().count() < 3 && !text.starts_with('-') => Some(Self::Month),
            Kind::Date => Some(Self::Day),
            Kind::Number(_) => {
                (text.len() == 6 && text.get(..4).is_some_and(is_year)).then_some(Self::Other)
            }
            _ => (parts().any(|part| part.get(..4).is_some_and(is_year))).then_some(Self::Other),
        }
    }
}

impl Periods {
    pub(super) fn new(body: &[SampleRow]) -> Self {
        let mut stretches = body.chunk_by(|upper, lower| upper.last_line + 1 == lower.line);
        let first = stretches.next().unwrap_or_default();
        let mut found = Self::default();
        // The period is among the first things that a row says.
        for at in 0..4 {
            let period = |row: &SampleRow| Period::of(*row.kinds.get(at)?, &row.texts[at]);
            let periods: Option<Vec<_>> = first.iter().map(period).collect();
            match Vec::from_iter(periods.iter().flat_map(|all| all.chunk_by(Period::eq)))[..] {
                [[period, ..]] => found.columns.push((at, *period)),
                [upper @ [_, _, ..], [_, _, ..], ..] => {
                    found.change = found.change.or(Some(first[upper.len()].line));
                }
                _ => {}
            }
        }
        found
    }

    /// Whether a row is of other periods than the first rows.
    pub(crate) fn differ_in(&self, row: &Row) -> bool {
        self.columns.iter().any(|&(at, first)| {
            let cell = &row.cell(at);
            let kind = Kind::of(cell);
            let period = Period::of(kind, trim(cell));
            period.map_or(kind == Kind::Text, |period| period != first)
        })
    }
}
