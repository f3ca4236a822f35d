//! The pass over a table's rows: which become points, which are left out, and which are errors.
//!
//! Each block of rows becomes a [`part`], with a [`gatherer`] for each chosen column. The parts are
//! joined in order to a [`whole`], and what had to wait for the whole column is then settled.

mod fine;
mod gatherer;
mod glance;
mod grouper;
mod messages;
mod names;
mod numbers;
mod part;
pub(crate) mod records;
mod refusal;
mod stations;
mod times;
mod units;
mod whole;

use anyhow::Result;

use crate::cell::{Codes, totals};
use crate::layout::{Choice, Layout, Role, resolve};
use crate::options::{Action, Options};
use crate::rows::{Blocks, Row, Rows};
use crate::table::{Heading, Table};
use gatherer::Gatherer;
pub(crate) use names::check_names;
use part::{Known, Part};
use whole::Whole;

/// Reads the chosen columns of all rows.
pub(crate) fn read(
    blocks: Blocks,
    layout: &Layout,
    choices: &[Choice],
    options: &Options,
) -> Result<Table> {
    let mut notes = layout.notes.clone();
    let headings = resolve(choices, &layout.headings, &mut notes);
    let headings = headings.map_err(|error| layout.advise(error, None))?;
    let ([mut chosen, mut keys, mut texts], mut gatherers) = ([vec![], vec![], vec![]], Vec::new());
    for (heading, choice) in headings.into_iter().zip(choices) {
        match choice.role {
            Role::Group => keys.push(heading),
            Role::Text => texts.push(heading),
            _ => {
                gatherers.push(Gatherer::new(&heading, choice.role, options)?);
                chosen.push(heading);
            }
        }
    }
    let all = || chosen.iter().chain(&keys).chain(&texts);
    let is_free = |at: &usize| all().all(|heading| !(heading.index..=heading.last).contains(at));
    let asked = (options.name.as_deref())
        .and_then(|name| Choice::text(Some(name)).find(&layout.headings).ok()?);
    let guessed = layout.name_columns.iter().copied().find(is_free);
    let plan = Plan {
        layout,
        options,
        codes: Codes::new(&options.missing),
        name_column: asked.or(guessed.map(|at| &layout.headings[at])),
        is_named_as_asked: asked.is_some(),
        last_chosen: all().map(|heading| heading.last).max().unwrap_or(0),
        chosen: &chosen,
        keys: &keys,
        texts: &texts,
    };
    let known = Known {
        gatherers,
        ..Known::default()
    };
    let mut whole = Whole::new(known.clone(), &plan);
    let pass = |known: &Known, rows: &mut Rows| Part::read(&plan, known, rows);
    blocks.run(known, pass, |part| whole.append(part, &plan))?;
    let is_list = (choices.iter()).any(|choice| matches!(choice.role, Role::List(_)));
    whole.finish(&plan, notes, is_list)
}

/// What holds for all rows of a table.
struct Plan<'a> {
    layout: &'a Layout,
    options: &'a Options,
    codes: Codes<'a>,
    /// The columns of the gatherers, of groups and of texts, and the last cell of any.
    chosen: &'a [Heading],
    keys: &'a [Heading],
    texts: &'a [Heading],
    last_chosen: usize,
    name_column: Option<&'a Heading>,
    is_named_as_asked: bool,
}

impl Plan<'_> {
    /// Whether a row is a sentence, as may stand below a table.
    fn is_prose(&self, row: &Row) -> bool {
        let is_dated = |heading: &Heading| {
            (self.layout.shape).is_formatted(heading, &row.under(heading.span()))
        };
        self.layout.is_prose(row) && !self.chosen.iter().any(is_dated)
    }

    /// Whether a line without a value counts as missing one, as those of a log's stack traces do.
    fn has_free_lines(&self) -> bool {
        self.options.ragged && self.layout.dialect.is_spaced()
    }

    /// The column in which a row has a label of totals. It is at one of the `suspects`, or merged.
    fn label(&self, row: &Row, suspects: &[usize]) -> Option<usize> {
        // Past the chosen cells of a ragged row there is free text, and any word can be a name.
        let is_free = |at: usize| {
            let is_name = self.texts.iter().any(|heading| heading.index == at);
            is_name || (self.options.ragged && at > self.last_chosen)
        };
        let is_label = |&at: &usize| {
            self.layout.is_labelling.get(at) == Some(&true)
                && !is_free(at)
                && totals::is_label(&row.name([at, at]))
        };
        let may_merge = row.run.sheet.is_some() && self.options.totals == Some(Action::Skip);
        let merged = 0..if may_merge { row.len() } else { 0 };
        (suspects.iter().map(|&at| row.column_at(at)).chain(merged)).find(is_label)
    }
}
