//! Which columns to read: those that the user names, or else the obvious ones.

use anyhow::{Context, Result, bail};

use crate::cell::key;
use crate::scale::Notation;
use crate::table::{Column, Content, Heading};
use crate::wording::listed;

/// The column of positions in the command's own CSV output.
const POSITIONS: &str = "position";

/// The column of names, if none is given.
const NAMES: &str = "name";

const WHOLE_LINES: &str =
    ", or, if each line is one number, pass --decimal comma, or --separator none for FILE";

/// A column to read, and what for.
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a> {
    /// Its name, or its number from 1.
    given: Option<&'a str>,
    pub(crate) role: Role<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Role<'a> {
    Position,
    /// Positions of which only the order matters.
    Axis,
    Value,
    Weight,
    Count,
    Digits,
    Group,
    Text,
    /// Sites or existing centers, to go with these positions.
    List(&'a Column),
}

impl<'a> Choice<'a> {
    /// Numbers, dates or chainage.
    pub fn position(given: Option<&'a str>) -> Self {
        Self::new(given, Role::Position)
    }

    /// As [`position`](Self::position), but numbers are always floats.
    pub fn axis(given: &'a str) -> Self {
        Self::new(Some(given), Role::Axis)
    }

    /// The numbers of a series. By default they are not its axis.
    pub fn value(given: Option<&'a str>) -> Self {
        Self::new(given, Role::Value)
    }

    /// Numbers.
    pub fn weight(given: &'a str) -> Self {
        Self::new(Some(given), Role::Weight)
    }

    /// Whole numbers from 0, which [`Column::counts`] gives.
    pub fn count(given: &'a str) -> Self {
        Self::new(Some(given), Role::Count)
    }

    /// Numbers with up to 38 digits each, which [`Column::decimals`] gives. Any may be missing.
    pub fn digits(given: &'a str) -> Self {
        Self::new(Some(given), Role::Digits)
    }

    /// Any cells, for a [`TextColumn`](crate::TextColumn). By default they are those under `name`,
    /// or else all lines of a bare list.
    pub fn text(given: Option<&'a str>) -> Self {
        Self::new(given, Role::Text)
    }

    /// Texts, which with those of other such choices make the [`Groups`](crate::Groups).
    pub fn group(given: &'a str) -> Self {
        Self::new(Some(given), Role::Group)
    }

    /// The column with the name of `like`, else `position`, else the obvious one.
    pub fn list(like: &'a Column) -> Self {
        Self::new(None, Role::List(like))
    }

    fn new(given: Option<&'a str>, role: Role<'a>) -> Self {
        Self { given, role }
    }

    pub(super) fn is_bare_text(self) -> bool {
        matches!((self.role, self.given), (Role::Text, None))
    }

    /// The column's number, if one was given.
    pub(crate) fn number(self) -> Option<usize> {
        self.given?.parse().ok()
    }

    /// The name to look for in a table of `width` columns. A year can be a name.
    pub(crate) fn name(self, width: usize) -> Option<&'a str> {
        match self.role {
            Role::List(like) => Some(like.heading.name.as_str())
                .filter(|name| !name.is_empty() && name.parse::<f64>().is_err()),
            Role::Text if self.given.is_none() => Some(NAMES),
            _ => (self.given).filter(|_| self.number().is_none_or(|n| n > width.max(999))),
        }
    }

    /// The heading that is asked for by name or number, if one is.
    pub(crate) fn find(self, headings: &[Heading]) -> Result<Option<&Heading>> {
        if let Role::List(like) = self.role {
            return Ok(named(&like.heading.name, headings)?.or(named(POSITIONS, headings)?));
        }
        if self.is_bare_text() {
            let only = headings.first().filter(|_| headings.len() == 1);
            let all = list(headings.iter());
            let found = named(NAMES, headings)?.or(only);
            let advice = format!("choose the column of names with --name; the table has {all}");
            return found.context(advice).map(Some);
        }
        let Some(text) = self.given else {
            return Ok(None);
        };
        let number = self.number();
        // The command's own CSV has the groups in front, under the titles that they had.
        if let (Role::Group, Some(number)) = (self.role, number)
            && let Some(heading) = named(&format!("column {number}"), headings)?
        {
            return Ok(Some(heading));
        }
        if let Some(heading) = number.and_then(|n| headings.get(n.checked_sub(1)?)) {
            Ok(Some(heading))
        } else if let Some(heading) = named(text, headings)? {
            Ok(Some(heading))
        } else if number.is_none() && headings.iter().all(|h| h.name.is_empty()) {
            bail!(
                "there is no column `{text}`, as no header was found that has a name for each \
                 column; give the column's number, or the header's line with --header"
            )
        } else {
            let all = list(headings.iter());
            bail!("there is no column `{text}`; the table has {all}")
        }
    }

    /// The only column of the likeliest kind. A note names the others that would have done.
    fn obvious<'h>(
        self,
        headings: &'h [Heading],
        taken: &[usize],
        notes: &mut Vec<String>,
    ) -> Result<&'h Heading> {
        let remedy = match self.role {
            Role::List(_) => &format!("keep one, or name it `{POSITIONS}`"),
            Role::Value => "choose one with --value",
            _ => "choose one with --position",
        };
        let rank = |heading: &Heading| {
            let is_taken = taken.contains(&heading.index);
            Some((
                is_taken,
                heading.is_auxiliary,
                match self.role {
                    Role::Position | Role::List(_) if heading.formatted.is_some() => 0,
                    role => role.rank(heading.content)?,
                },
            ))
        };
        let best = headings.iter().filter_map(rank).min();
        let usable = headings.iter().filter(|heading| rank(heading).is_some());
        let (likely, mut others): (Vec<_>, Vec<_>) = usable.partition(|h| rank(h) == best);
        match (&likely[..], headings) {
            (&[heading], _) | ([], [heading]) => {
                others.retain(|other| matches!(rank(other), Some((false, false, _))));
                if !others.is_empty() {
                    let others = list(others.into_iter());
                    let note = format!("took {heading}, though {others} could be meant; {remedy}");
                    notes.push(note);
                }
                Ok(heading)
            }
            ([], _) => {
                let hinted = |own: &Heading| Some(own.hint?.replacen("it", &own.to_string(), 1));
                let hint = headings.iter().find_map(hinted);
                let hint = hint.filter(|_| matches!(self.role, Role::Position));
                let (all, hint) = (list(headings.iter()), hint.unwrap_or_default());
                bail!("no column holds numbers; the table has {all}{hint}")
            }
            ([first, ..], _) => {
                let is_times = first.content == Content::Times;
                let kind = if is_times { "times" } else { "numbers" };
                let whole = match headings {
                    [a, b] if a.name.is_empty() && b.name.is_empty() && !is_times => WHOLE_LINES,
                    _ => "",
                };
                let all = list(likely.into_iter());
                bail!("several columns hold {kind}: {all}; {remedy}{whole}")
            }
        }
    }
}

impl Role<'_> {
    /// How unlikely it is that a column with this content is meant; `None` if it cannot be.
    pub(crate) fn rank(self, content: Content) -> Option<u8> {
        let like = match self {
            Self::List(like) => Some(like.scale.notation()),
            _ => None,
        };
        let is_position = matches!(self, Self::Position | Self::Axis);
        match (content, like) {
            (Content::Times, Some(Notation::Dates(_) | Notation::Clock))
            | (Content::Chainage, Some(Notation::Chainage(_))) => Some(0),
            (Content::Numbers, _) => Some(1),
            (Content::Amounts, _) => Some(2),
            (Content::Chainage, _) if is_position => Some(2),
            (Content::Times, _) if is_position => Some(3),
            _ => None,
        }
    }
}

/// The heading for each of `choices`.
pub(crate) fn resolve(
    choices: &[Choice],
    headings: &[Heading],
    notes: &mut Vec<String>,
) -> Result<Vec<Heading>> {
    let mut taken = Vec::new();
    for choice in choices {
        use Role::{Axis, Count, Group, Position, Text};
        if matches!(choice.role, Position | Axis | Count | Group | Text) {
            taken.extend(choice.find(headings)?.map(|heading| heading.index));
        }
    }
    let resolve = |choice: &Choice| {
        let mut heading = match choice.find(headings)? {
            Some(heading) => heading.clone(),
            None => choice.obvious(headings, &taken, notes)?.clone(),
        };
        if let (Role::Position | Role::Axis | Role::List(_), Some(last)) =
            (choice.role, heading.formatted)
        {
            heading.last = last;
        }
        Ok(heading)
    };
    let chosen: Vec<Heading> = choices.iter().map(resolve).collect::<Result<_>>()?;
    let all = || choices.iter().zip(&chosen);
    for (_, group) in all().filter(|(choice, _)| matches!(choice.role, Role::Group)) {
        if all().any(|(choice, other)| choice.given.is_none() && other.index == group.index) {
            bail!("{group} holds the groups, and no other column holds the positions or values");
        }
    }
    Ok(chosen)
}

fn named<'h>(name: &str, headings: &'h [Heading]) -> Result<Option<&'h Heading>> {
    let with_name = || headings.iter().filter(|heading| !heading.name.is_empty());
    let mut found: Vec<_> = with_name().filter(|heading| heading.name == name).collect();
    if found.is_empty() {
        let wanted = key(name);
        found.extend(with_name().filter(|heading| key(&heading.name) == wanted));
    }
    if found.len() > 1 {
        let all = list(found.into_iter());
        bail!("`{name}` could be {all}; give the column's number");
    }
    Ok(found.pop())
}

fn list<'h>(headings: impl ExactSizeIterator<Item = &'h Heading>) -> String {
    const MOST: usize = 30;
    listed(headings.map(Heading::to_string), MOST, ", ")
}
