//! The one table in a zip archive.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::CompressionMethod;

use super::{Bytes, Findings};
use crate::wording::{listed, printable};
use crate::workbook::Archive;

pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";

/// Beside one file that ends so, the others are taken for its papers.
const TABLES: [&str; 7] = [".csv", ".tsv", ".tab", ".xlsx", ".xls", ".ods", ".gz"];

/// The contents of the only file, or of the only table.
pub(super) fn table(bytes: Vec<u8>, findings: &Findings) -> Result<Bytes<'static>> {
    let mut archive = Archive::new(Cursor::new(&bytes))?;
    let names = archive.file_names_raw().map(String::from_utf8_lossy);
    // Folders, and what macOS adds.
    let is_hidden = |name: &str| {
        let last = name.rsplit('/').next().unwrap_or_default();
        name.starts_with("__MACOSX") || last.is_empty() || last.starts_with('.')
    };
    let files = Vec::from_iter(names.enumerate().filter(|(_, name)| !is_hidden(name)));
    let is_table = |name: &str| TABLES.iter().any(|end| name.to_lowercase().ends_with(end));
    let tables: Vec<_> = files.iter().filter(|(_, name)| is_table(name)).collect();
    let index = match (&files[..], &tables[..]) {
        ([(index, _)], _) => *index,
        (_, [(index, name)]) => {
            let took = format!("took `{}` from the zip archive", printable(name));
            findings.add(took + ", and left out its other files");
            *index
        }
        ([], _) => bail!("it holds no file"),
        _ => bail!(
            "it holds several files: {}; pipe one in by unzip -p FILE NAME | kcenter1d solve - …",
            listed(files.iter().map(|(_, name)| printable(name)), 10, ", ")
        ),
    };
    let file = archive.by_index_raw(index)?;
    let (method, length, checksum) = (file.compression(), file.compressed_size(), file.crc32());
    ensure!(
        !file.encrypted()
            && [CompressionMethod::Stored, CompressionMethod::Deflated].contains(&method),
        "its file has a password, or is packed in a rare way; unpack it first"
    );
    let start = file.data_start().context("its file has no start")?;
    drop(file);
    // The library's own reader would borrow the archive.
    let mut packed = Cursor::new(bytes);
    packed.set_position(start);
    let contents: Bytes = match method {
        CompressionMethod::Stored => Box::new(packed.take(length)),
        _ => Box::new(DeflateDecoder::new(packed.take(length))),
    };
    Ok(Box::new(Checked(CrcReader::new(contents), checksum)))
}

/// Contents, and the checksum that they must have.
struct Checked(CrcReader<Bytes<'static>>, u32);

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let flaw = match self.0.read(buffer) {
            Ok(0) if !buffer.is_empty() && self.0.crc().sum() != self.1 => "its checksum is wrong",
            Ok(count) => return Ok(count),
            Err(error) => &error.to_string(),
        };
        let message = format!("the zip archive cannot be read: {flaw}");
        Err(io::Error::other(message))
    }
}
