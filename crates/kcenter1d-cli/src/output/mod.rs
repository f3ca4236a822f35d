//! What the commands print and write.

mod centers;
mod cost;
mod curve;
pub(crate) mod files;
mod grid;
mod interrupt;
pub(crate) mod labels;
mod steps;
mod verdict;

use std::io::{self, BufWriter, Write};

use kcenter1d_table::{Column, Table};
use serde::Serialize;

use crate::args::Format;
use crate::data::Data;
use crate::wording::counted;
use grid::Grid;
pub(crate) use verdict::Verdict;

/// An answer, in each of the three formats.
pub(crate) trait Report {
    /// For people: rounded, with a few words.
    fn table(&self, out: &mut dyn Write) -> io::Result<()>;

    /// A header and rows.
    fn csv(&self, out: &mut dyn Write) -> io::Result<()>;

    fn json(&self, out: &mut dyn Write) -> io::Result<()>;

    fn print(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Table => self.table(out),
            Format::Csv => self.csv(out),
            Format::Json => self.json(out),
        }
    }
}

fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // The serializer writes a few bytes at a time, too few for a call through a pointer.
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}

/// "5 values", or "5 points, of which 1 may go unserved".
fn size(data: &Data) -> String {
    let count = counted(
        data.table.len(),
        if data.is_series { "value" } else { "point" },
    );
    match data.outliers {
        0 => count,
        outliers => format!("{count}, of which {outliers} may go unserved"),
    }
}

/// "positions in column 2 (km), weights in column 3 (people)".
fn columns(data: &Data) -> String {
    let first = if data.is_series {
        "values"
    } else {
        "positions"
    };
    let named = |what: &str, column: &Column| format!("{what} in {}", column.heading);
    let names = [
        Some(named(first, data.positions())),
        data.weights().map(|weights| named("weights", weights)),
        data.axis().map(|axis| named("positions", axis)),
    ];
    Vec::from_iter(names.into_iter().flatten()).join(", ")
}

/// "line 4 (Arica)".
fn describe(table: &Table, index: usize) -> String {
    let name = table.places.name(index).map(|name| format!(" ({name})"));
    format!(
        "line {}{}",
        table.places.get(index).line,
        name.unwrap_or_default()
    )
}
