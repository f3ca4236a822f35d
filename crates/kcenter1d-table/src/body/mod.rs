//! The pass over a table's rows: which become points, which are left out, and which are errors.
//!
//! Each block of rows becomes a [`part`], with a [`gatherer`] for each chosen column. The parts are
//! joined in order, and what had to wait for the whole column is then settled.

mod fine;
mod gatherer;
mod glance;
mod messages;
mod numbers;
mod part;
mod plan;
mod refusal;
mod room;
mod stations;
mod times;
mod units;

use anyhow::Result;

use crate::blocks::Blocks;
use crate::cell::Codes;
use crate::choice::{self, Choice, Role};
use crate::column::Column;
use crate::groups::Grouper;
use crate::heading::Heading;
use crate::layout::Layout;
use crate::options::{Action, Mark, Options, Separator};
use crate::table::Table;
use crate::totals;
use gatherer::Gatherer;
use part::{Known, Part};
use plan::Plan;
use refusal::Context;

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
        last_chosen: all()
            .map(|heading: &Heading| heading.last)
            .max()
            .unwrap_or(0),
        chosen: &chosen,
        keys: &keys,
    };
    let known = Known {
        gatherers,
        has_points: false,
        footer: None,
    };
    let (mut whole, mut grouper) = (Part::new(known.clone()), Grouper::default());
    let mut checked = 0;
    blocks.run(&plan, known, &mut |part| {
        grouper.append(&part.keys)?;
        whole.append(part, options);
        let columns = whole.known.gatherers.iter().map(Gatherer::column);
        // Each check stalls the other threads.
        if whole.places.len() > checked + checked / 8 {
            checked = whole.places.len();
            room::check(columns, whole.places.size() + grouper.size())?;
        }
        Ok(whole.known.for_later_rows())
    })?;
    let is_list = (choices.iter()).any(|choice| matches!(choice.role, Role::List(_)));
    let mut table = finish(whole, &plan, notes, is_list)?;
    room::check(table.columns.iter(), table.places.size() + grouper.size())?;
    let rows = table.len();
    table.groups =
        ((!keys.is_empty()).then(|| grouper.finish(keys, rows, layout.is_sheet))).transpose()?;
    Ok(table)
}

fn finish(whole: Part, plan: &Plan, notes: Vec<String>, is_list: bool) -> Result<Table> {
    let Plan {
        layout, options, ..
    } = plan;
    let Part {
        known,
        places,
        mut tallies,
        ..
    } = whole;
    let own_marks = known.gatherers.iter().filter_map(Gatherer::decimal);
    let mut marks = own_marks.chain(layout.marks.clone());
    let mut context = Context {
        decimal: (marks.next()).filter(|&first| marks.all(|mark| mark == first)),
        // Semicolons are the separator of places that write 1.234 for a thousand and more.
        is_point_usual: layout.dialect.separator != Separator::Semicolon
            && !layout.marks.contains(&Mark::Comma),
        places: &places,
        notes,
    };
    let columns = (known.gatherers.into_iter()).map(|gatherer| gatherer.finish(&mut context));
    let mut columns = columns.collect::<Result<Vec<Column>>>()?;
    let mut notes = context.notes;

    if options.totals != Some(Action::Keep)
        && let Some(summed) = (columns.iter())
            .find(|column| column.scale.is_plain() && totals::ends_in_sum(&column.values))
    {
        let last = places.len() - 1;
        let line = places.get(last).line;
        if options.totals.is_some() {
            columns.iter_mut().for_each(|column| column.truncate(last));
            tallies.totals.add(line);
        } else {
            notes.push(format!(
                "{} is the sum of the rows above, and is taken as a point; \
                 if it is a total, pass --totals skip",
                summed.heading.at(line)
            ));
        }
    }
    notes.extend(tallies.notes(options, is_list));
    let second_table = (layout
        .second_table()
        .and_then(|line| places.lines_from(line).next()))
    .map(|(index, _)| index)
    .filter(|&index| index > 0);
    notes.extend(second_table.or(whole.second_table).map(|index| {
        let (end, start) = (places.get(index - 1).line + 1, places.get(index).line);
        format!(
            "line {start} seems to start a second table, of other periods, and both are read as \
             one; --footer {end} reads the first alone, and --data {start} the second"
        )
    }));
    notes.extend(
        known
            .footer
            .map(|(line, _)| format!("the table ends above line {line}; what follows is left out")),
    );
    Ok(Table {
        columns,
        notes,
        places,
        widest: whole.widest,
        ..Table::default()
    })
}
