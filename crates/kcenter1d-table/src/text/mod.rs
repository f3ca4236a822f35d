//! From the bytes of a file to text with `\n` line ends.
//!
//! Gzip and zip are undone, and UTF-16 and a stated encoding are turned into UTF-8 here. Other bytes pass as they are, since
//! digits and separators are the same in UTF-8 and in the Windows code pages; [`decode`] deals
//! with the few cells whose text is needed.

mod archive;
mod foreign;
mod gzip;
mod lines;

use std::borrow::Cow;
use std::io::{Cursor, Read};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::options::Options;
use crate::workbook::{self, Archive, Format, OFFICE_SIGNATURE};
pub(crate) use foreign::through_pandas;
use gzip::Gzip;
pub(crate) use lines::line_start;
use lines::{FirstLines, LineEnds};

/// How many bytes are looked at to tell what kind of file this is.
const PROBE: u64 = 4096;

/// The most bytes of an archive or a workbook that is itself packed.
const MOST_NESTED: u64 = 1 << 28;

/// Stands before the digits of a workbook's number cell, which leave no doubt of their mark.
pub(crate) const NUMBER_CELL: u8 = 0x1d;

/// A line break within a workbook's cell, so that each of its rows is one line.
pub(crate) const CELL_BREAK: u8 = 0x0b;

pub(crate) type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// A file's text above any footer, without a byte-order mark, and with every line ended by `\n`.
pub(crate) struct Text<'a> {
    pub(crate) bytes: Bytes<'a>,
    /// The name of the sheet that it was made from.
    pub(crate) sheet: Option<String>,
    pub(crate) notes: Notes,
}

/// What unpacking has to say. Some of it is only known at the end of the file.
#[derive(Clone, Default)]
pub(crate) struct Notes(Arc<Mutex<Vec<String>>>);

impl Notes {
    fn add(&self, note: impl Into<String>) {
        if let Ok(mut notes) = self.0.lock() {
            notes.push(note.into());
        }
    }

    pub(crate) fn all(&self) -> Vec<String> {
        self.0.lock().map(|notes| notes.clone()).unwrap_or_default()
    }
}

const DAMAGED: &str = "this spreadsheet or zip archive is damaged, or cut short";

impl<'a> Text<'a> {
    pub(crate) fn open(source: Bytes<'a>, options: &Options) -> Result<Self> {
        let notes = Notes::default();
        let (mut probe, mut source) = probed(source)?;
        let (mut is_gzip, mut is_zip) = (false, false);
        let (text, sheet) = loop {
            let is_office = probe.starts_with(OFFICE_SIGNATURE);
            if probe.starts_with(gzip::SIGNATURE) && !is_gzip {
                (source, is_gzip) = (Box::new(Gzip::new(source, notes.clone())), true);
            } else if is_office || probe.starts_with(archive::SIGNATURE) {
                let (mut bytes, most) = (
                    Vec::new(),
                    if is_gzip || is_zip {
                        MOST_NESTED
                    } else {
                        u64::MAX
                    },
                );
                let length = source.take(most).read_to_end(&mut bytes)? as u64;
                ensure!(
                    length < most,
                    "this is a large archive within another; unpack it first"
                );
                let format = match is_office {
                    true => Some(Format::Xls),
                    false => Format::of(&Archive::new(Cursor::new(&bytes)).context(DAMAGED)?)?,
                };
                if let Some(format) = format {
                    let sheet = workbook::sheet(&bytes, format, options.sheet.as_deref())?;
                    sheet.note.into_iter().for_each(|note| notes.add(note));
                    break (Box::new(Cursor::new(sheet.text)) as Bytes, Some(sheet.name));
                }
                ensure!(
                    !is_zip,
                    "this is a zip archive within another; unpack it first"
                );
                let table = archive::table(bytes, &notes);
                (source, is_zip) = (table.context("the zip archive cannot be read")?, true);
            } else {
                if options.sheet.is_some() {
                    notes.add("this is no workbook, so --sheet means nothing");
                }
                break (decoded(&probe, source, options.encoding)?, None);
            }
            (probe, source) = probed(source)?;
        };
        let bytes = match options.footer {
            Some(line) => Box::new(FirstLines {
                inner: text,
                left: line.saturating_sub(1),
                is_checked: is_gzip || is_zip,
            }),
            None => text,
        };
        Ok(Self {
            bytes,
            sheet,
            notes,
        })
    }
}

/// The first bytes, and all of them.
fn probed(mut source: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let mut probe = Vec::new();
    source.by_ref().take(PROBE).read_to_end(&mut probe)?;
    Ok((probe.clone(), Box::new(Cursor::new(probe).chain(source))))
}

fn decoded<'a>(
    probe: &[u8],
    source: Bytes<'a>,
    stated: Option<&'static Encoding>,
) -> Result<Bytes<'a>> {
    let marked = Encoding::for_bom(probe).map(|(encoding, _)| encoding);
    let encoding = marked.or(stated).or_else(|| unmarked_utf16(probe));
    let wide = encoding.is_some_and(|encoding| !encoding.is_ascii_compatible());
    foreign::check(probe, wide)?;
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(encoding.filter(|_| marked.is_none()))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(source);
    Ok(Box::new(LineEnds::new(decoder)))
}

/// A table is mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_utf16(probe: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = probe.as_chunks::<2>();
    let mostly = |unit: fn([u8; 2]) -> u16| {
        let ascii = pairs.iter().filter(|&&pair| matches!(unit(pair), 9..127));
        ascii.count() * 2 > pairs.len()
    };
    let little = mostly(u16::from_le_bytes).then_some(UTF_16LE);
    little.or_else(|| mostly(u16::from_be_bytes).then_some(UTF_16BE))
}

/// A cell as text. Bytes that are not UTF-8 are read as Windows-1252.
pub(crate) fn decode(cell: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(cell) {
        return text.into();
    }
    let pieces = cell.utf8_chunks().flat_map(|chunk| {
        let (legacy, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        [chunk.valid().into(), legacy]
    });
    pieces.collect::<String>().into()
}

/// A cell without the spaces, padding and leftover quotes around it.
pub(crate) fn trim(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}');
    let unquoted = cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    unquoted.unwrap_or(cell)
}

/// Whether nothing is left of a cell once it is trimmed.
#[inline]
pub(crate) fn is_blank(cell: &[u8]) -> bool {
    cell.is_empty()
        || (!cell.iter().any(u8::is_ascii_alphanumeric) && trim(&decode(cell)).is_empty())
}

/// The text of a cell with its line breaks, if it is from a sheet.
pub(crate) fn restored(text: Cow<str>, is_sheet: bool) -> Cow<str> {
    if is_sheet && text.contains(char::from(CELL_BREAK)) {
        text.replace(char::from(CELL_BREAK), "\n").into()
    } else {
        text
    }
}
