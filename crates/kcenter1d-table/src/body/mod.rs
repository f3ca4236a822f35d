//! The pass over a table's rows: which become points, which are left out, and which are errors.
//!
//! Each block of rows becomes a [`part`], with a [`gatherer`] for each chosen column. The parts are
//! joined in order to a [`whole`], and what had to wait for the whole column is then settled.

mod fine;
mod gatherer;
mod glance;
mod messages;
mod numbers;
mod part;
mod plan;
mod refusal;
mod stations;
mod times;
mod units;
mod whole;

use anyhow::Result;

use crate::blocks::Blocks;
use crate::cell::Codes;
use crate::choice::{self, Choice, Role};
use crate::layout::Layout;
use crate::options::Options;
use crate::table::Table;
use gatherer::Gatherer;
use part::Known;
use plan::Plan;
use whole::Whole;

/// Reads the chosen columns of all rows.
pub(crate) fn read(
    blocks: Blocks,
    layout: &Layout,
    choices: &[Choice],
    options: &Options,
) -> Result<Table> {
    let mut notes = layout.notes.clone();
    let headings = choice::resolve(choices, &layout.headings, &mut notes);
    let headings = headings.map_err(|error| layout.advise(error, None))?;
    let (mut chosen, mut keys, mut gatherers) = (Vec::new(), Vec::new(), Vec::new());
    for (heading, choice) in headings.into_iter().zip(choices) {
        if matches!(choice.role, Role::Group) {
            keys.push(heading);
        } else {
            gatherers.push(Gatherer::new(&heading, choice.role, options)?);
            chosen.push(heading);
        }
    }
    let all = || chosen.iter().chain(&keys);
    let is_free = |at: &usize| all().all(|heading| !(heading.index..=heading.last).contains(at));
    let plan = Plan {
        layout,
        options,
        codes: Codes::new(&options.missing),
        name_column: (layout.name_columns.iter().copied().find(is_free))
            .map(|at| &layout.headings[at]),
        last_chosen: all().map(|heading| heading.last).max().unwrap_or(0),
        chosen: &chosen,
        keys: &keys,
    };
    let known = Known {
        gatherers,
        ..Known::default()
    };
    let mut whole = Whole::new(known.clone());
    blocks.run(&plan, known, &mut |part| whole.append(part, &plan))?;
    let is_list = (choices.iter()).any(|choice| matches!(choice.role, Role::List(_)));
    whole.finish(&plan, notes, is_list)
}
