//! A file from its first byte to the first row of its data.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, anyhow, bail};

use crate::body;
use crate::body::records::{self, Batch};
use crate::layout::{Choice, Layout, Top};
use crate::options::Options;
use crate::rows::{Blocks, LONGEST_ROW, Rows};
use crate::table::{Heading, Table, in_sheet};
use crate::text::{Bytes, Findings, Text, line_start, whole_letters};

/// How much text is looked at for the layout: a few of the longest rows.
const HEAD: usize = 4 * LONGEST_ROW;

/// The most text above a stated first line of data.
const MOST_ABOVE: usize = 1 << 30;

/// A table whose layout is known, and whose rows are still to be read.
pub struct Reader<'a> {
    layout: Layout,
    /// The text below the header.
    pub(crate) blocks: Blocks<'a>,
    sheet: Option<String>,
    findings: Findings,
    options: &'a Options,
    choices: &'a [Choice<'a>],
}

impl<'a> Reader<'a> {
    /// Reads the head of `bytes`. The names among `choices` help to find the header.
    pub fn new(
        bytes: impl Read + Send + 'a,
        options: &'a Options,
        choices: &'a [Choice<'a>],
    ) -> Result<Self> {
        let names = Vec::from_iter(choices.iter().filter_map(|choice| choice.name(0)));
        let mut text = Text::open(Box::new(bytes), options, &names)?;
        let head = head(&mut text.bytes, options.data.unwrap_or(1))?;
        let top = Top {
            text: whole_letters(&head),
            sheet: text.sheet.as_deref(),
            is_guessed: text.findings.with(|found| found.is_guessed),
        };
        let sheet = top.sheet.map(|sheet| sheet.name.clone());
        let layout = Layout::detect(top, options, choices);
        let layout =
            layout.map_err(|error| placed(text.findings.explain(error), sheet.as_deref()))?;
        let last_line = || 1 + memchr::memchr_iter(b'\n', &head).count() as u64;
        let line = layout.body_line.unwrap_or_else(last_line);
        let start = line_start(top.text, line) as u64;
        let mut head = Cursor::new(head);
        head.set_position(start);
        let rest = Box::new(head.chain(text.bytes));
        Ok(Self {
            blocks: Blocks::new(rest, text.sheet, layout.dialect, line),
            layout,
            sheet,
            findings: text.findings,
            options,
            choices,
        })
    }

    /// The chosen columns. A file without rows of data gives none.
    pub fn table(self) -> Result<Table> {
        let has_no_rows = |(): &(), rows: &mut Rows| match rows.next()? {
            Some(_) => bail!("there is no table in the first 4 MiB"),
            None => Ok(()),
        };
        let table = match self.layout.body_line {
            Some(_) => body::read(self.blocks, &self.layout, self.choices, self.options),
            None => (self.blocks.run((), has_no_rows, Ok)).map(|()| Table::default()),
        };
        let table = table.map_err(|error| self.findings.explain(error));
        let mut table = table.map_err(|error| placed(error, self.sheet.as_deref()))?;
        table.sheet.clone_from(&self.sheet);
        self.findings.with(|found| {
            table.notes.append(&mut found.notes);
            table.notes.extend(found.loss.clone());
            body::check_names(&table, found)
        })?;
        for note in &mut table.notes {
            note.insert_str(0, &in_sheet(self.sheet.as_deref()));
        }
        Ok(table)
    }

    /// The columns that the head shows.
    pub fn headings(&self) -> &[Heading] {
        &self.layout.headings
    }

    /// Reads the rows of data again. `table` is what an earlier reader made of the same bytes.
    /// `begin` gets the text of a block, and its separator if that alone tells the cells; `take`
    /// gets the batches in order. Returns whether the bytes were taken for windows-1252.
    pub fn records<B: Batch>(
        self,
        table: &Table,
        begin: impl Fn(&[u8], Option<u8>) -> B + Sync,
        take: impl FnMut(B) -> Result<()> + Send,
    ) -> Result<bool> {
        records::read(self.blocks, table, begin, take)?;
        Ok(self.findings.with(|found| found.is_legacy))
    }
}

/// The start of `text`: all that is above the line `data`, and [`HEAD`] bytes from there.
fn head(text: &mut Bytes, data: u64) -> Result<Vec<u8>> {
    let (mut head, mut line) = (Vec::new(), 1);
    loop {
        head.try_reserve(HEAD)
            .ok()
            .context("there is not enough memory")?;
        let (start, is_last) = (head.len(), line >= data);
        let count = text.take(HEAD as u64).read_to_end(&mut head)?;
        if is_last || count < HEAD || head.len() > MOST_ABOVE {
            head.shrink_to_fit();
            return Ok(head);
        }
        line += memchr::memchr_iter(b'\n', &head[start..]).count() as u64;
    }
}

fn placed(error: anyhow::Error, sheet: Option<&str>) -> anyhow::Error {
    match sheet {
        Some(_) => anyhow!("{}{error:#}", in_sheet(sheet)),
        None => error,
    }
}
