//! From text to rows of cells, each with its line number.

use std::io::{self, Read};

use anyhow::{Result, bail};
use csv::ByteRecord;
use serde::{Deserialize, Serialize};

use super::text::{decode, trim};

/// The most bytes in a row. A spreadsheet's longest cell takes a tenth of this.
pub(super) const LONGEST_ROW: usize = 1 << 20;

const BUFFER: usize = 1 << 16;

/// What stands between the cells of a row. A file that fits several gets the first.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Separator {
    #[value(alias = "\t", alias = "\\t")]
    Tab,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = ",")]
    Comma,
    #[value(alias = "|")]
    Bar,
    #[value(alias = " ")]
    Space,
    None,
}

impl Separator {
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Tab => b'\t',
            Self::Semicolon => b';',
            Self::Comma => b',',
            Self::Bar => b'|',
            Self::Space => b' ',
            // The text has none left.
            Self::None => b'\r',
        }
    }
}

/// A row that is not empty.
#[derive(Default)]
pub(super) struct Row {
    pub(super) cells: ByteRecord,
    /// The line on which it starts, from 1.
    pub(super) line: u64,
    /// Whether a quoted cell holds a line break.
    pub(super) spans_lines: bool,
}

/// The rows of a text that [`text::open`](super::text::open) gave.
pub(super) struct Rows<R> {
    parser: csv::Reader<Feed<R>>,
    /// The lines above the text.
    offset: u64,
    spare: ByteRecord,
}

impl<R: Read> Rows<R> {
    pub(super) fn new(text: R, separator: Separator, first_line: u64) -> Self {
        let feed = Feed {
            text,
            spaced: separator == Separator::Space,
            since_row: 0,
            ended: false,
        };
        let parser = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator.byte())
            .terminator(csv::Terminator::Any(b'\n'))
            .buffer_capacity(BUFFER)
            .from_reader(feed);
        Self {
            parser,
            offset: first_line - 1,
            spare: ByteRecord::new(),
        }
    }

    /// Reads the next row into `row`, and tells whether there was one.
    #[inline]
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool> {
        loop {
            let earliest = self.offset + self.parser.position().line();
            if !self.parser.read_byte_record(&mut row.cells)? {
                return Ok(false);
            }
            let next = self.offset + self.parser.position().line();
            let feed = self.parser.get_mut();
            let bytes = row.cells.as_slice();
            // Every line is ended, so only an open quote takes the parser to the end of the text.
            let closed = !feed.ended;
            let breaks = if next == earliest + 1 && closed {
                0
            } else {
                memchr::memchr_iter(b'\n', bytes).count() as u64
            };
            row.line = next - breaks - u64::from(closed);
            row.spans_lines = breaks > 0;
            if bytes.len() + row.cells.len() > LONGEST_ROW + 1 {
                let hint = if row.spans_lines {
                    "; is a quote left open?"
                } else {
                    ""
                };
                bail!(
                    "line {}: the row is longer than the limit of 1 MiB{hint}",
                    row.line
                );
            }
            if !closed {
                bail!("line {}: a quote is opened and never closed", row.line);
            }
            feed.since_row = 0;
            if feed.spaced {
                self.spare.clear();
                self.spare
                    .extend(row.cells.iter().filter(|cell| !cell.is_empty()));
                std::mem::swap(&mut self.spare, &mut row.cells);
            }
            if !is_empty(&row.cells) {
                return Ok(true);
            }
        }
    }
}

/// Whether a row holds nothing, or only the fence around a table copied from Markdown.
#[inline]
fn is_empty(cells: &ByteRecord) -> bool {
    !cells.as_slice().last().is_some_and(u8::is_ascii_digit)
        && cells
            .iter()
            .all(|cell| matches!(trim(&decode(cell)), "" | "```"))
}

/// Hands text to the parser, and cuts it off once a row is sure to be past the limit.
struct Feed<R> {
    text: R,
    /// Whether tabs count as spaces.
    spaced: bool,
    /// Bytes handed over since the last row, less those of empty lines before the next.
    since_row: usize,
    ended: bool,
}

impl<R: Read> Read for Feed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Doubled quotes and the like take up to three bytes of text for one of the row.
        let cut_off = self.since_row > 3 * LONGEST_ROW + BUFFER;
        let count = if cut_off { 0 } else { self.text.read(buffer)? };
        let text = &mut buffer[..count];
        if self.spaced {
            text.iter_mut()
                .filter(|byte| **byte == b'\t')
                .for_each(|byte| *byte = b' ');
        }
        if text.iter().any(|&byte| byte != b'\n') {
            self.since_row += count;
        }
        self.ended = count == 0;
        Ok(count)
    }
}
