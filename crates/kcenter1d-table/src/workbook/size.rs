//! Refuses a workbook that would take far more memory or time than its size suggests. The library
//! that reads it cannot stop once memory runs out.

use std::io::{BufReader, Cursor, Read};

use anyhow::{Result, ensure};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::memory::has_room;

pub(crate) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Any workbook may unpack to so many bytes, and a large one to so many times its own.
const LEAST_ALLOWED: u64 = 1 << 25;
const MOST_PACKING: u64 = 100;

/// The sheets of xls and ods files are held as full rectangles, of at most so many cells in all.
const MOST_CELLS: usize = 1 << 25;

/// A value and a formula, and the copies that are made of them.
const BYTES_A_CELL: u64 = 200;

/// The most cells of full rectangles that the memory at hand will take.
pub(super) fn most_cells() -> usize {
    let mut counts = std::iter::successors(Some(MOST_CELLS), |&cells| Some(cells / 4 * 3));
    counts
        .find(|&cells| has_room(cells as u64 * BYTES_A_CELL))
        .unwrap_or(0)
}

pub(super) fn too_wide(most: usize) -> String {
    format!(
        "its sheets span more than {most} cells; clear any that are far from the table, or save it \
         as CSV"
    )
}

/// Checks a workbook that is a zip archive.
pub(super) fn check(bytes: &[u8], is_ods: bool) -> Result<()> {
    let mut archive = Archive::new(Cursor::new(bytes))?;
    let (mut unpacked, mut held) = (0_u64, 0_u64);
    for index in 0..archive.len() {
        // A part that has more bytes than it says is an error as it is read.
        let part = archive.by_index_raw(index)?;
        let name = part.name_raw().to_ascii_lowercase();
        let has = |word: &str| memchr::memmem::find(&name, word.as_bytes()).is_some();
        // The most memory that a byte of it can take.
        let factor = match () {
            () if has("media/") || has("pictures/") => continue,
            () if has("worksheets/") || has("content.xml") => 3,
            () if has("styles") => 100,
            () => 12,
        };
        unpacked = unpacked.saturating_add(part.size());
        held = held.max(part.size().saturating_mul(factor));
    }
    let megabytes = unpacked / 1_000_000;
    ensure!(
        unpacked <= LEAST_ALLOWED.max(MOST_PACKING * bytes.len() as u64),
        "it unpacks to {megabytes} MB, which is over {MOST_PACKING} times its size; save it as CSV"
    );
    ensure!(
        has_room(held),
        "it unpacks to {megabytes} MB, which is too much for the memory at hand"
    );
    if is_ods {
        let most = most_cells();
        let cells = ods_cells(archive.by_name("content.xml")?, most as u64)?;
        ensure!(cells <= most as u64, too_wide(most));
    }
    Ok(())
}

/// The cells from the corner of each sheet to its last with contents, counted until they are more
/// than `most`. Long contents count as several cells, since any cell can be repeated.
fn ods_cells(content: impl Read, most: u64) -> Result<u64> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let config = reader.config_mut();
    (config.check_end_names, config.expand_empty_elements) = (false, true);
    let repeats = |tag: &BytesStart, key: &str| {
        let value = tag.try_get_attribute(key).ok().flatten();
        value
            .and_then(|value| value.value.parse::<u32>().ok())
            .map_or(1, u64::from)
    };
    // What is counted for good, and the rows and the columns of this sheet's contents.
    let (mut counted, mut extent) = (0_u64, (0, 0));
    // The end of the current row and cell, and how often each is repeated.
    let (mut row, mut column, mut height, mut width) = (0, 0, 1, 1);
    let (mut buffer, mut start, mut is_filled) = (Vec::new(), 0, false);
    loop {
        let total = counted.saturating_add(u64::saturating_mul(extent.0, extent.1));
        let before = reader.buffer_position();
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            _ if total > most => return Ok(total),
            Event::Eof => return Ok(total),
            Event::Start(tag) if tag.name().0 == "table:table" => {
                (counted, extent, row) = (total, (0, 0), 0);
            }
            Event::Start(tag) if tag.name().0 == "table:table-row" => {
                height = repeats(&tag, "table:number-rows-repeated");
                (row, column) = (row + height, 0);
            }
            Event::Start(tag) if tag.name().0.ends_with("table-cell") => {
                width = repeats(&tag, "table:number-columns-repeated");
                (column, start) = (column + width, before);
                is_filled = tag.contains("value") || tag.contains("formula");
            }
            Event::Start(tag) if tag.name().0 == "text:s" => {
                counted = counted
                    .saturating_add((repeats(&tag, "text:c") / 64).saturating_mul(height * width));
            }
            Event::End(tag) if is_filled && tag.name().0.ends_with("table-cell") => {
                extent = (row, extent.1.max(column));
                let length = (reader.buffer_position() - start) / BYTES_A_CELL;
                counted = counted.saturating_add(length.saturating_mul(height * width));
            }
            _ => {}
        }
    }
}
