//! The pass over a table's rows: which become points, which are left out, and which are errors.

use std::io::Read;

use anyhow::{Result, bail};

use super::Options;
use super::cell::{Cell, Mark};
use super::column::Gathering;
use super::header::Heading;
use super::layout::Layout;
use super::plain::{self, PlainColumn, Stretch};
use super::rows::{Row, Rows, Separator};
use super::table::{Place, Places, Table};
use super::text::{decode, printable, trim};
use super::totals::{self, Totals};
use crate::wording::counted;

/// Reads the `chosen` columns of all rows of `text`, which starts on `first_line`.
pub(super) fn read(
    text: impl Read,
    first_line: u64,
    layout: &Layout,
    chosen: Vec<Heading>,
    options: &Options,
) -> Result<Table> {
    let gather = |heading| Gathering::new(heading, options.decimal);
    let mut body = Body {
        layout,
        options,
        columns: chosen.into_iter().map(gather).collect(),
        places: Places::default(),
        seen: 0,
        kept: 0,
        missing: Tally::default(),
        totals: Tally::default(),
        short: Tally::default(),
    };
    let shape = (layout.separator.byte(), layout.headings.len());
    plain::for_each_stretch(text, first_line, shape, |line, stretch| match stretch {
        Stretch::Plain(columns, _) if body.accepts(&columns) => {
            body.take_plain(&columns, line);
            Ok(())
        }
        Stretch::Plain(_, mut text) => body.take_rows(&mut text, line),
        Stretch::Other(text) => body.take_rows(text, line),
    })?;
    body.finish()
}

struct Body<'a> {
    layout: &'a Layout,
    options: &'a Options,
    columns: Vec<Gathering>,
    places: Places,
    seen: u64,
    kept: usize,
    missing: Tally,
    totals: Tally,
    short: Tally,
}

impl Body<'_> {
    /// Whether plain numbers mean what they seem to, and are all there is to keep.
    fn accepts(&self, plain: &[PlainColumn]) -> bool {
        let is_clear = |column: &Gathering| {
            !plain[column.column.heading.index].has_point || column.decimal() == Some(Mark::Point)
        };
        self.layout.name_column.is_none() && self.columns.iter().all(is_clear)
    }

    fn take_plain(&mut self, plain: &[PlainColumn], line: u64) {
        for Gathering { column, .. } in &mut self.columns {
            column.values.extend(&plain[column.heading.index].values);
        }
        let (count, row) = (plain[0].values.len(), self.seen + 1);
        self.places.push(self.kept, Place { line, row }, count);
        self.seen += count as u64;
        self.kept += count;
    }

    fn take_rows(&mut self, text: &mut dyn Read, line: u64) -> Result<()> {
        let (mut rows, mut row) = (Rows::new(text, self.layout.separator, line), Row::default());
        while rows.read(&mut row)? {
            self.take(&row)?;
        }
        Ok(())
    }

    #[inline]
    fn take(&mut self, row: &Row) -> Result<()> {
        let (line, cell) = (row.line, |at: usize| row.cells.get(at).unwrap_or_default());
        self.seen += 1;
        if self.options.totals != Some(Totals::Keep)
            && let Some(&at) = self
                .layout
                .label_columns
                .iter()
                .find(|&&at| totals::is_label(cell(at)))
        {
            if self.options.totals.is_none() {
                bail!(
                    "line {line}: `{}` looks like a row of totals; \
                     pass --totals skip to leave it out, or --totals keep if it is a point",
                    printable(trim(&decode(cell(at))))
                );
            }
            self.totals.add(line);
            return Ok(());
        }
        let width = self.layout.headings.len();
        if row.cells.len() != width || row.spans_lines {
            self.check_shape(row)?;
        }
        let mut complete = true;
        for column in &mut self.columns {
            let bytes = cell(column.column.heading.index);
            let problem = match column.push(bytes, line)? {
                None => continue,
                Some(Cell::Missing) if self.options.skip_missing => {
                    complete = false;
                    continue;
                }
                Some(Cell::Missing) => {
                    "is a missing value; --skip-missing leaves out such rows".into()
                }
                Some(Cell::Infinite) => "is infinite, or too large for f64".into(),
                Some(_)
                    if self.kept == 0 && !decode(bytes).contains(|c: char| c.is_ascii_digit()) =>
                {
                    format!("is not a number; if this line is the header, pass --header {line}")
                }
                Some(_) => "is not a number".into(),
            };
            return Err(column.error(bytes, line, &problem));
        }
        if complete {
            if row.cells.len() < width {
                self.short.add(line);
            }
            let place = Place {
                line,
                row: self.seen,
            };
            self.places.push(self.kept, place, 1);
            if let Some(at) = self.layout.name_column {
                self.places.push_name(cell(at));
            }
            self.kept += 1;
        } else {
            self.columns
                .iter_mut()
                .for_each(|column| column.truncate(self.kept));
            self.missing.add(line);
        }
        Ok(())
    }

    /// Refuses a row whose cells may have slipped into other columns or rows.
    fn check_shape(&self, row: &Row) -> Result<()> {
        let (line, count, width) = (row.line, row.cells.len(), self.layout.headings.len());
        let separator = self.layout.separator;
        let overflows = row
            .cells
            .iter()
            .skip(width)
            .any(|cell| !trim(&decode(cell)).is_empty());
        if overflows || (separator == Separator::Space && count < width) {
            let cells: Vec<_> = row.cells.iter().map(decode).collect();
            bail!(
                "line {line}: `{}` has {} where the table has {width}; put quotes around cells \
                 that hold the separator, or name another with --separator",
                printable(&cells.join(&char::from(separator.byte()).to_string())),
                counted(count, "cell"),
            );
        }
        if row.spans_lines {
            let text = row.cells.iter().collect::<Vec<_>>().join(&separator.byte());
            let is_row = |line: &[u8]| {
                let cells: Vec<_> = line.split(|&byte| byte == separator.byte()).collect();
                let has_number =
                    |c: &Gathering| Cell::read(cells[c.column.heading.index]).is_number();
                cells.len() >= width && self.columns.iter().all(has_number)
            };
            if text
                .split(|&byte| byte == b'\n')
                .filter(|line| is_row(line))
                .count()
                > 1
            {
                bail!("line {line}: a stray quote joins several rows into one");
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Table> {
        let mut notes = Vec::new();
        notes.extend(
            self.layout.below_title.map(|line| {
                format!("the table starts on line {line}; what is above it is left out")
            }),
        );
        let mut marks = self
            .columns
            .iter()
            .filter_map(Gathering::decimal)
            .chain(self.layout.marks.clone());
        let shared = marks
            .next()
            .filter(|&first| marks.all(|mark| mark == first));
        // Semicolons are the separator of places that write 1.234 for a thousand and more.
        let point_is_usual = self.layout.separator != Separator::Semicolon
            && !self.layout.marks.contains(&Mark::Comma);
        let finish = |column: Gathering| column.finish(shared, point_is_usual, &mut notes);
        let mut columns = self
            .columns
            .into_iter()
            .map(finish)
            .collect::<Result<Vec<_>>>()?;

        if self.options.totals != Some(Totals::Keep)
            && let Some(summed) = columns
                .iter()
                .find(|column| totals::ends_in_sum(&column.values))
        {
            let line = self.places.get(self.kept - 1).line;
            if self.options.totals.is_some() {
                columns
                    .iter_mut()
                    .for_each(|column| column.truncate(self.kept - 1));
                self.totals.add(line);
            } else {
                notes.push(format!(
                    "line {line}, {} is the sum of the rows above, and is taken as a point; \
                     if it is a total, pass --totals skip",
                    summed.heading
                ));
            }
        }
        notes.extend(self.missing.note("left out", "with a missing value"));
        notes.extend(self.totals.note("left out", "of totals"));
        notes.extend(
            self.short
                .note("read", "with fewer cells than the table has columns"),
        );
        Ok(Table {
            columns,
            notes,
            places: self.places,
        })
    }
}

/// Counts the rows of one kind.
#[derive(Default)]
struct Tally {
    count: usize,
    first_line: Option<u64>,
}

impl Tally {
    fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line.get_or_insert(line);
    }

    fn note(&self, verb: &str, kind: &str) -> Option<String> {
        let (line, rows) = (self.first_line?, counted(self.count, "row"));
        let first = if self.count > 1 { "the first " } else { "" };
        Some(format!("{verb} {rows} {kind}, {first}on line {line}"))
    }
}
