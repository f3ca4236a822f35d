//! From the bytes of a file to UTF-8 with `\n` line ends: unpacked, and then decoded or taken from a
//! workbook.

mod archive;
mod decode;
mod foreign;
mod gzip;
mod lines;

use std::io::{Cursor, Read};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::Encoding;

use crate::options::Options;
use crate::workbook::{self, Archive, Format, OFFICE_SIGNATURE, Sheet};
use decode::MIXED;
pub(crate) use decode::whole_letters;
pub(crate) use foreign::through_pandas;
use gzip::Gzip;
pub(crate) use lines::line_start;
use lines::{FirstLines, LineEnds};

/// How many bytes are looked at to tell what kind of file this is.
const PROBE: u64 = 4096;

/// The most bytes of an archive or a workbook that is itself packed.
const MOST_NESTED: u64 = 1 << 28;

const NESTED: &str = "within another; unpack it first";
const DAMAGED: &str = "this spreadsheet or zip archive is damaged, or cut short";

pub(crate) type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// A file's text above any footer, without a byte-order mark, and with every line ended by `\n`.
pub(crate) struct Text<'a> {
    pub(crate) bytes: Bytes<'a>,
    /// The sheet whose outline it is.
    pub(crate) sheet: Option<Arc<Sheet>>,
    pub(crate) findings: Findings,
}

/// What unpacking and decoding have found so far. Some of it is only known at the end of the file.
#[derive(Clone, Default)]
pub(crate) struct Findings(Arc<Mutex<Found>>);

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) notes: Vec<String>,
    /// Whether it is read as windows-1252 for want of a stated encoding, and whether it is or yet may be.
    pub(crate) is_legacy: bool,
    pub(crate) is_guessed: bool,
    /// The note on the first bytes that the encoding does not have.
    pub(crate) loss: Option<String>,
}

impl Findings {
    pub(crate) fn with<T>(&self, look: impl FnOnce(&mut Found) -> T) -> T {
        look(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// An `error` with any doubt about the encoding, which may be its cause.
    pub(crate) fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        let mixed = |found: &Found| found.notes.iter().find(|&note| note == MIXED).cloned();
        match self.with(|found| found.loss.clone().or(mixed(found))) {
            Some(doubt) => anyhow!("{error:#}; {doubt}"),
            None => error,
        }
    }

    fn add(&self, note: impl Into<String>) {
        self.with(|found| found.notes.push(note.into()));
    }
}

/// What is within any gzip and zip.
enum Contents<'a> {
    /// The first bytes, and all of them.
    Plain(Vec<u8>, Bytes<'a>),
    Workbook(Vec<u8>, Format),
}

impl<'a> Text<'a> {
    /// The `names` of columns help to choose a sheet.
    pub(crate) fn open(source: Bytes<'a>, options: &Options, names: &[&str]) -> Result<Self> {
        let findings = Findings::default();
        let (contents, is_packed) = unpack(source, &findings)?;
        let (mut bytes, sheet): (Bytes, _) = match contents {
            Contents::Workbook(bytes, format) => {
                let (sheet, notes) =
                    workbook::read(&bytes, format, options.sheet.as_deref(), names)?;
                notes.into_iter().for_each(|note| findings.add(note));
                let outline = sheet.outline().context("the sheet cannot be read")?;
                (Box::new(Cursor::new(outline)), Some(Arc::new(sheet)))
            }
            Contents::Plain(probe, source) => {
                if options.sheet.is_some() {
                    findings.add("this is no workbook, so --sheet means nothing");
                }
                let known = decode::known(&probe, options.encoding);
                let is_wide = known.is_some_and(|known| !known.is_ascii_compatible());
                foreign::check(&probe, is_wide)?;
                (plain(&probe, source, options, &findings)?, None)
            }
        };
        if let Some(line) = options.footer {
            bytes = Box::new(FirstLines {
                inner: bytes,
                left: line.saturating_sub(1),
                is_checked: is_packed,
            });
        }
        Ok(Self {
            bytes,
            sheet,
            findings,
        })
    }
}

/// All the text of a file that is no table: unpacked, in UTF-8, and with `\n` line ends. Bytes that
/// are not in its encoding are an error.
pub fn decoded(bytes: impl Read + Send, options: &Options) -> Result<String> {
    let findings = Findings::default();
    let (Contents::Plain(probe, source), _) = unpack(Box::new(bytes), &findings)? else {
        bail!("this is a workbook, and not text");
    };
    let text = std::io::read_to_string(plain(&probe, source, options, &findings)?)?;
    let Some(loss) = findings.with(|found| found.loss.take()) else {
        return Ok(text);
    };
    let above = text.lines().position(|line| line.contains('\u{fffd}'));
    bail!("line {}: {loss}", above.unwrap_or(0) + 1)
}

fn plain<'a>(
    probe: &[u8],
    mut source: Bytes<'a>,
    options: &Options,
    findings: &Findings,
) -> Result<Bytes<'a>> {
    let mark = Encoding::for_bom(probe).map_or(0, |(_, length)| length);
    source.read_exact(&mut [0; 3][..mark])?;
    let known = decode::known(probe, options.encoding);
    let text = decode::decoded(source, known, findings.clone());
    Ok(Box::new(LineEnds::new(text)))
}

/// The contents of `source`, and whether they were packed.
fn unpack<'a>(mut source: Bytes<'a>, findings: &Findings) -> Result<(Contents<'a>, bool)> {
    let (mut is_gzip, mut is_zip) = (false, false);
    loop {
        let (mut probe, is_packed) = (Vec::new(), is_gzip || is_zip);
        source.by_ref().take(PROBE).read_to_end(&mut probe)?;
        source = Box::new(Cursor::new(probe.clone()).chain(source));
        let is_office = probe.starts_with(OFFICE_SIGNATURE);
        if probe.starts_with(gzip::SIGNATURE) && !is_gzip {
            (source, is_gzip) = (Box::new(Gzip::new(source, findings.clone())), true);
            continue;
        } else if !is_office && !probe.starts_with(archive::SIGNATURE) {
            return Ok((Contents::Plain(probe, source), is_packed));
        }
        let (mut bytes, most) = (Vec::new(), if is_packed { MOST_NESTED } else { u64::MAX });
        let length = source.take(most).read_to_end(&mut bytes)? as u64;
        ensure!(length < most, "this is a large archive {NESTED}");
        let format = match is_office {
            true => Some(Format::Xls),
            false => Format::of(&Archive::new(Cursor::new(&bytes)).context(DAMAGED)?)?,
        };
        if let Some(format) = format {
            return Ok((Contents::Workbook(bytes, format), is_packed));
        }
        ensure!(!is_zip, "this is a zip archive {NESTED}");
        let table = archive::table(bytes, findings);
        (source, is_zip) = (table.context("the zip archive cannot be read")?, true);
    }
}
