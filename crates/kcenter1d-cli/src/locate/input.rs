//! The table of places: first its numbers, and then its rows as text.

use std::collections::HashSet;
use std::fmt;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use kcenter1d::Scalar;
use kcenter1d_route::Coordinate;
use kcenter1d_table::{Choice, Options, Table};

use super::args::{Args, Format, Unit};
use super::output::{Cell, Writer};
use crate::csv::{Added, push_whole};
use crate::source::Source;
use crate::wording::{note, printable};

/// Writes the row at hand once more: its place on a map, and the cells that it gains.
pub(super) type WriteRow<'a> = dyn FnMut(Option<Coordinate>, Vec<Cell>) -> Result<()> + 'a;

pub(super) struct Input<'a> {
    source: Source<'a>,
    options: Options,
    choices: Vec<Choice<'a>>,
    table: Table,
}

impl<'a> Input<'a> {
    pub(super) fn read(path: &'a Path, args: &Args, choices: Vec<Choice<'a>>) -> Result<Self> {
        let (mut source, options) = (Source::new(path), args.reading.options());
        source.keep()?;
        let table = source.table(&options, &choices)?;
        if table.is_empty() {
            note(format_args!("{source}: it lists no places"));
        }
        Ok(Self {
            source,
            options,
            choices,
            table,
        })
    }

    /// The values of a chosen column.
    fn numbers(&self, choice: usize) -> Result<Vec<f64>> {
        let Some(column) = self.table.columns.get(choice) else {
            return Ok(Vec::new());
        };
        let (scale, heading) = (&column.scale, &column.heading);
        ensure!(
            !scale.is_time(),
            "{self}: {heading} holds dates or times, and not numbers"
        );
        let value = |index| scale.rounded(column.get(index)).to_f64();
        Ok((0..self.table.len()).map(value).collect())
    }

    /// Those of the first two choices.
    pub(super) fn coordinates(&self) -> Result<Vec<Coordinate>> {
        if let [lat, lon] = &self.table.columns[..] {
            let heading = &lat.heading;
            ensure!(
                heading.index != lon.heading.index,
                "{self}: --lat and --lon are both {heading}"
            );
        }
        let pairs = self.numbers(0)?.into_iter().zip(self.numbers(1)?);
        let coordinate = |(index, (lat, lon))| {
            Coordinate::new(lat, lon).with_context(|| format!("{self}: {}", self.row(index)))
        };
        pairs.enumerate().map(coordinate).collect()
    }

    /// Those of the first choice, whose cells must have no other `unit`.
    pub(super) fn positions(&self, unit: Unit) -> Result<Vec<f64>> {
        if let Some(column) = self
            .table
            .columns
            .first()
            .filter(|own| !own.unit.is_empty())
        {
            ensure!(
                unit.is_called(&column.unit),
                "{self}: {} is in `{}`, but --unit is {}",
                column.heading,
                printable(&column.unit),
                unit.name()
            );
        }
        self.numbers(0)
    }

    /// The name of a row's route; empty if no column was chosen for that.
    pub(super) fn route(&self, index: usize) -> &str {
        let groups = self.table.groups.as_ref();
        groups.map_or("", |by| &by.texts[by.numbers[index] as usize][0])
    }

    /// A row, as messages name it.
    pub(super) fn row(&self, index: usize) -> String {
        let line = self.table.places.get(index).line;
        match self.table.places.name(index) {
            Some(name) => format!("line {line} ({name})"),
            None => format!("line {line}"),
        }
    }

    /// Writes the table with `added` columns. `each` gets the index of every row, or `None` for one
    /// with a missing number, and writes it as often as it likes.
    pub(super) fn write(
        &self,
        out: &mut dyn Write,
        format: Format,
        added: &[&str],
        each: &mut dyn FnMut(Option<usize>, &mut WriteRow) -> Result<()>,
    ) -> Result<()> {
        let cells = &|index: usize, cells: &mut Vec<u8>| {
            cells.push(b',');
            push_whole(cells, index as u64);
        };
        let (mut copy, index) = (
            Vec::new(),
            Added {
                names: &["index"],
                cells,
                verbatim: true,
            },
        );
        (self.source).copy(
            (&self.options, &self.choices),
            &self.table,
            &index,
            &mut copy,
        )?;
        let mut rows = csv::Reader::from_reader(&copy[..]);
        let width = rows.headers()?.len() - 1;
        let own = self.renamed(rows.headers()?.iter().take(width), added);
        let names = own.iter().map(String::as_str).chain(added.iter().copied());
        let mut writer = Writer::new(out, format, names.collect())?;
        for row in rows.records() {
            let row = row?;
            each(row[width].parse().ok(), &mut |at, gained| {
                writer.row(at, row.iter().take(width).map(Cell::Text).chain(gained))
            })?;
        }
        writer.finish()
    }

    /// The table's `own` names, changed where one is taken. The `added` columns keep theirs, since
    /// the next command looks for those.
    fn renamed<'n>(&self, own: impl Iterator<Item = &'n str>, added: &[&str]) -> Vec<String> {
        let mut taken: HashSet<_> = added.iter().map(|name| name.to_string()).collect();
        let rename = |(name, number): (&str, usize)| {
            let is_added = added.contains(&&*name.to_lowercase());
            let mut new = if is_added {
                format!("input_{name}")
            } else {
                name.into()
            };
            while !taken.insert(new.to_lowercase()) {
                new = format!("{new}_{number}");
            }
            if is_added {
                note(format_args!(
                    "{self}: its column `{name}` is written as `{new}`"
                ));
            }
            new
        };
        own.zip(1..).map(rename).collect()
    }
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.source.fmt(f)
    }
}
