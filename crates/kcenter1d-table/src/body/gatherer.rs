//! A column while it is read: of numbers, times or chainage.

use std::ops::Range;

use anyhow::{Result, bail};

use super::numbers::Numbers;
use super::refusal::{Context, Found, Refusal};
use super::stations::Stations;
use super::times::Times;
use crate::layout::Role;
use crate::options::{Mark, Options};
use crate::rows::Extent;
use crate::table::{Column, Content, Heading};
use crate::workbook::{Type, as_clock};

const OFF_CALENDAR: &str = "is a date before 1900 or after 9999, on whose number spreadsheets do not \
                            agree; store such dates as text, such as 1850-01-01";

#[derive(Clone, PartialEq)]
pub(super) enum Gatherer {
    Numbers(Numbers),
    Times(Times),
    Stations(Stations),
}

impl Gatherer {
    pub(super) fn new(heading: &Heading, role: Role, options: &Options) -> Result<Self> {
        let like = match role {
            Role::List(like) => Some(like),
            _ => None,
        };
        let is_allowed = role.rank(heading.content).is_some();
        let is_formatted = match role {
            Role::Position | Role::Axis => options.date_format.is_some(),
            _ => like.is_some_and(|like| like.scale.is_time()) && heading.formatted.is_some(),
        };
        Ok(match heading.content {
            _ if is_formatted => Self::Times(Times::new(heading, like, options, true)),
            content @ (Content::Times | Content::Chainage) if !is_allowed => {
                let is_times = content == Content::Times;
                let kind = if is_times { "times" } else { "chainage" };
                match like {
                    Some(_) => bail!("{heading} holds {kind}, and the positions do not"),
                    None => bail!("{heading} holds {kind}, which can only be positions"),
                }
            }
            Content::Chainage => Self::Stations(Stations::new(heading)),
            content
                if content == Content::Times || like.is_some_and(|like| like.scale.is_time()) =>
            {
                Self::Times(Times::new(heading, like, options, false))
            }
            _ => Self::Numbers(Numbers::new(heading, role, options)),
        })
    }

    pub(super) fn column(&self) -> &Column {
        match self {
            Self::Numbers(numbers) => &numbers.column,
            Self::Times(Times { fine, .. }) | Self::Stations(Stations { fine, .. }) => &fine.column,
        }
    }

    /// One without values, for the rows that follow.
    pub(super) fn emptied(&self) -> Self {
        match self {
            Self::Numbers(numbers) => Self::Numbers(numbers.emptied()),
            Self::Times(times) => Self::Times(times.emptied()),
            Self::Stations(stations) => Self::Stations(stations.emptied()),
        }
    }

    /// Adds what has become of the [`emptied`](Self::emptied) one.
    pub(super) fn append(&mut self, later: Self) {
        match (self, later) {
            (Self::Numbers(numbers), Self::Numbers(later)) => numbers.append(later),
            (Self::Times(times), Self::Times(later)) => times.append(later),
            (Self::Stations(stations), Self::Stations(later)) => stations.append(later),
            _ => unreachable!("a gatherer keeps its kind"),
        }
    }

    pub(super) fn drop_digits(&mut self) {
        if let Self::Numbers(numbers) = self {
            numbers.drop_digits();
        }
    }

    /// The decimal mark, if it is known by now.
    #[inline]
    pub(super) fn decimal(&self) -> Option<Mark> {
        match self {
            Self::Numbers(numbers) => numbers.decimal(),
            _ => None,
        }
    }

    pub(super) fn push(&mut self, cell: &str, kind: Type, line: u64) -> Result<(), Refusal> {
        match self {
            _ if kind == Type::OffCalendar => Err(Refusal::Because(OFF_CALENDAR.into())),
            Self::Numbers(numbers) => numbers.push(cell, kind == Type::Number, line),
            Self::Times(times) => times.push(as_clock(cell, kind).as_deref().unwrap_or(cell), line),
            Self::Stations(stations) => stations.push(cell, line),
        }
    }

    /// Sets the values of those `cells` of `text` that it would take without a second thought, now and
    /// after any other cell.
    pub(super) fn glance(&mut self, text: &[u8], cells: &mut [Extent], found: &mut Found) {
        found.waiting.clear();
        found.residues.clear();
        found.billionths.resize(cells.len(), 0);
        found.values.clear();
        found.values.resize(cells.len(), f64::NAN);
        match self {
            Self::Numbers(numbers) => numbers.glance(text, cells, found),
            Self::Times(times) => times.glance(text, cells, found),
            Self::Stations(stations) => stations.glance(text, cells, found),
        }
    }

    /// Takes some `rows` of those.
    pub(super) fn extend(&mut self, found: &Found, rows: Range<usize>) {
        match self {
            Self::Numbers(numbers) => numbers.extend(found, rows),
            Self::Times(Times { fine, .. }) | Self::Stations(Stations { fine, .. }) => {
                fine.extend(&found.values[rows.clone()], &found.billionths[rows]);
            }
        }
    }

    /// Forgets the last cell, if there are more than `length`.
    pub(super) fn truncate(&mut self, length: usize) {
        match self {
            Self::Numbers(numbers) => numbers.truncate(length),
            Self::Times(times) => times.truncate(length),
            Self::Stations(stations) => stations.fine.truncate(length),
        }
    }

    pub(super) fn finish(self, context: &mut Context) -> Result<Column> {
        match self {
            Self::Numbers(numbers) => numbers.finish(context),
            Self::Times(times) => times.finish(context),
            Self::Stations(stations) => stations.finish(context),
        }
    }
}
