//! What the outputs for groups have in common.

use std::io::Write;

use anyhow::Result;
use kcenter1d::Exact;
use kcenter1d_table::scale::Scale;
use rayon::prelude::*;

use super::Grid;
use crate::csv::push_text;
use crate::data::Data;
use crate::room;
use crate::wording::{detail, nearest_number, positions, printable};

/// With more groups than this, the table has only their figures.
pub(super) const MOST_DETAILED: usize = 100;

/// So many of a group's centers or steps are in the table.
const MOST_LISTED: usize = 6;

/// So many rows of output for each thread are prepared at a time.
const BATCH: usize = 8192;

/// The most that one of them takes, if its fractions are of the usual length.
const BYTES_A_ROW: usize = 2048;

type Size<'a> = &'a dyn Fn(usize) -> usize;
type Writer<'a> = &'a (dyn Fn(usize, &mut dyn Write) -> Result<()> + Sync);

/// Has `write` print each line in turn. Small ones, by their `size` in rows of output, are prepared
/// on all cores; a large one goes straight out.
pub(super) fn each(data: &Data, out: &mut dyn Write, size: Size, write: Writer) -> Result<()> {
    let (mut next, threads) = (0, rayon::current_num_threads());
    let most = if threads > 1 { BATCH * threads } else { 0 };
    while next < data.lines() {
        let totals = (next..data.lines()).scan(0, |rows, line| {
            *rows += size(line).min(most) + 1;
            (*rows <= most).then_some((line, *rows))
        });
        let Some((last, rows)) = totals.last() else {
            write(next, out)?;
            next += 1;
            continue;
        };
        room::require(rows, BYTES_A_ROW)?;
        let add = |mut text: Vec<u8>, line| write(line, &mut text).map(|()| text);
        let texts = (next..last + 1).into_par_iter().try_fold(Vec::new, add);
        for text in texts.collect::<Vec<_>>() {
            out.write_all(&text?)?;
        }
        next = last + 1;
    }
    Ok(())
}

/// Writes CSV with any groups' columns in front of its own `names`. `rows` gets a line, and the
/// cells that each of its rows is to begin with.
pub(super) fn csv(
    data: &Data,
    out: &mut dyn Write,
    (names, size): (&[&str], Size),
    rows: &(dyn Fn(usize, &str, &mut dyn Write) -> Result<()> + Sync),
) -> Result<()> {
    let headings = data.groups().into_iter().flat_map(|by| &by.headings);
    let mut all = Vec::from_iter(headings.map(|heading| match &heading.name[..] {
        "" => heading.title(),
        name => name.to_owned(),
    }));
    for &wanted in names {
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut free = std::iter::once(wanted.to_owned()).chain(numbered);
        let name = free.find(|name| !all.iter().any(|taken| taken.eq_ignore_ascii_case(name)));
        all.extend(name);
    }
    let header = cells(&all);
    writeln!(out, "{}", &header[..header.len() - 1])?;
    each(data, out, size, &|line, out| {
        rows(line, &cells(data.texts(line).unwrap_or_default()), out)
    })
}

/// Users' texts as cells, with a comma after each.
pub(super) fn cells(texts: &[String]) -> String {
    let mut bytes = Vec::new();
    for text in texts {
        push_text(&mut bytes, text);
        bytes.push(b',');
    }
    String::from_utf8(bytes).expect("it is made of texts")
}

/// A table of so many `rows`, which begin with the names of their `line`.
pub(super) fn named(data: &Data, rows: usize, line: &dyn Fn(usize) -> usize) -> Result<Grid> {
    let mut grid = Grid::new(rows);
    let headings = data.groups().into_iter().flat_map(|by| &by.headings);
    for (nth, heading) in headings.enumerate() {
        let text = |row| printable(&data.texts(line(row)).unwrap_or_default()[nth]);
        grid = grid.names(&heading.title(), &text)?;
    }
    Ok(grid)
}

/// A table with a row for each group: its names, and its number of points.
pub(super) fn grid(data: &Data) -> Result<Grid> {
    let grid = named(data, data.lines(), &|line| line)?;
    let title = if data.is_series { "values" } else { "points" };
    grid.numbers(title, &|line| data.totals[line])
}

/// Writes such a table. For a few groups, it has the `parts` of each under a `title`.
pub(super) fn write(
    data: &Data,
    out: &mut dyn Write,
    grid: &Grid,
    title: &str,
    parts: &dyn Fn(usize) -> String,
) -> Result<()> {
    match data.lines() {
        ..=MOST_DETAILED => grid.write_with(out, title, parts),
        _ => grid.write(out),
    }
}

/// The first of some positions in `ticks`, with the digits that tell them apart.
pub(super) fn few(scale: &Scale, ticks: &mut dyn ExactSizeIterator<Item = Exact>) -> String {
    let units = Vec::from_iter(ticks.take(MOST_LISTED).map(|ticks| scale.to_units(ticks)));
    let gaps = (units.windows(2)).map(|pair| (nearest_number(&pair[0]), nearest_number(&pair[1])));
    let detail = match &units[..] {
        [only] => only.to_f64().abs() / 100.0,
        _ => detail(gaps),
    };
    let mut texts = positions(scale, &units, detail);
    texts.extend((ticks.len() > 0).then(|| format!("and {} more", ticks.len())));
    texts.join(", ")
}

/// ", in Cuba", if that `line` is a group and sets the `largest` radius or error.
pub(super) fn blamed(data: &Data, line: usize, largest: f64) -> String {
    let group = data.groups().filter(|_| largest > 0.0);
    group.map_or(String::new(), |_| format!(", in {}", data.name(line)))
}
