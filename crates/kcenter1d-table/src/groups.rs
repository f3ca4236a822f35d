//! Rows that have the same texts in some columns.

use anyhow::{Context, Result};
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::heading::Heading;
use crate::rows::Row;
use crate::text::{decode, restored, trim};
use crate::texts::Texts;

/// Stands between the cells of a key. No text has one left.
const BETWEEN: u8 = b'\r';

/// The group of each row. Groups are numbered from 0 in the order of their first rows.
#[derive(Debug)]
pub struct Groups {
    /// The columns that tell them apart.
    pub headings: Vec<Heading>,
    /// For each row that was kept, its group.
    pub numbers: Vec<u32>,
    /// For each group, its trimmed text in each of the columns.
    pub texts: Vec<Vec<String>>,
}

/// Adds the cells of `row` under these `headings` as one key.
#[inline]
pub(crate) fn push_key(keys: &mut Texts, row: &Row, headings: &[Heading]) {
    for (nth, heading) in headings.iter().enumerate() {
        if nth > 0 {
            keys.extend(&[BETWEEN], 1);
        }
        let cell = row.span(heading.index, heading.last);
        keys.extend(cell, cell.len());
    }
    keys.end();
}

/// Numbers the keys as they are written.
#[derive(Default)]
pub(crate) struct Grouper {
    keys: IndexSet<Box<[u8]>, RandomState>,
    numbers: Vec<u32>,
    key_bytes: usize,
}

impl Grouper {
    pub(crate) fn append(&mut self, keys: &Texts) -> Result<()> {
        for key in keys.iter() {
            let number = self.keys.get_index_of(key).unwrap_or_else(|| {
                self.key_bytes += key.len();
                self.keys.insert_full(key.into()).0
            });
            (self.numbers).push(
                number
                    .try_into()
                    .ok()
                    .context("there are too many groups")?,
            );
        }
        Ok(())
    }

    /// About the bytes that the groups will take.
    pub(crate) fn size(&self) -> usize {
        const BYTES_A_GROUP: usize = 128;
        size_of_val(&self.numbers[..]) + self.key_bytes + self.keys.len() * BYTES_A_GROUP
    }

    /// The groups of the first `rows`. Keys that differ only in their padding become one.
    pub(crate) fn finish(mut self, headings: Vec<Heading>, rows: usize, is_sheet: bool) -> Groups {
        self.numbers.truncate(rows);
        let used = self
            .numbers
            .iter()
            .max()
            .map_or(0, |&last| last as usize + 1);
        let mut texts = IndexSet::<Vec<String>, RandomState>::default();
        let number = |key: Box<[u8]>| {
            let text = |cell| trim(&restored(decode(cell), is_sheet)).to_owned();
            let cells = key.split(|&byte| byte == BETWEEN);
            texts.insert_full(cells.map(text).collect()).0 as u32
        };
        let merged: Vec<_> = self.keys.into_iter().take(used).map(number).collect();
        if texts.len() < merged.len() {
            (self.numbers.iter_mut()).for_each(|number| *number = merged[*number as usize]);
        }
        Groups {
            headings,
            numbers: self.numbers,
            texts: texts.into_iter().collect(),
        }
    }
}
