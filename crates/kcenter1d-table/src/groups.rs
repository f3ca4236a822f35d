//! Rows that have the same texts in some columns.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::ops::Range;

use anyhow::{Context, Result};
use foldhash::fast::RandomState;

use crate::heading::Heading;
use crate::rows::{Extent, Row, push_bytes};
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
pub(crate) fn push_key(keys: &mut Texts, row: &Row, headings: &[Heading]) {
    for heading in headings {
        keys.bytes.extend_from_slice(&row.under(heading));
        keys.bytes.push(BETWEEN);
    }
    keys.bytes.pop();
    keys.end();
}

/// The same for some `rows` of these `columns` of `text`, if there are any.
pub(crate) fn push_keys(
    keys: &mut Texts,
    text: &[u8],
    columns: &[Vec<Extent>],
    rows: Range<usize>,
) {
    for row in rows.take_while(|_| !columns.is_empty()) {
        for (nth, [start, end]) in columns.iter().map(|cells| cells[row]).enumerate() {
            if nth > 0 {
                keys.bytes.push(BETWEEN);
            }
            push_bytes(&mut keys.bytes, text, start, (end - start) as usize);
        }
        keys.end();
    }
}

/// Numbers the keys as they are written.
#[derive(Default)]
pub(crate) struct Grouper {
    hasher: RandomState,
    /// From the hash of each key, or from the next free number after that, to its number.
    by_hash: HashMap<u64, u32, RandomState>,
    /// The keys, end to end, and where each is.
    bytes: Vec<u8>,
    keys: Vec<Range<usize>>,
    numbers: Vec<u32>,
}

impl Grouper {
    pub(crate) fn append(&mut self, keys: &Texts) -> Result<()> {
        // In short loops, the processor waits for the memory of many keys at once.
        let hashes: Vec<_> = keys.iter().map(|key| self.hasher.hash_one(key)).collect();
        let guess = |hash| self.by_hash.get(hash).copied().unwrap_or(u32::MAX);
        let mut numbers: Vec<_> = hashes.iter().map(guess).collect();
        let places: Vec<_> = (numbers.iter())
            .map(|&number| self.keys.get(number as usize).cloned())
            .collect();
        for ((key, number), place) in keys.iter().zip(&mut numbers).zip(places) {
            if place.is_none_or(|place| self.bytes[place] != *key) {
                *number = self.number(key)?;
            }
        }
        self.numbers.extend_from_slice(&numbers);
        Ok(())
    }

    fn number(&mut self, key: &[u8]) -> Result<u32> {
        let next = u32::try_from(self.keys.len())
            .ok()
            .filter(|&next| next < u32::MAX);
        let (next, mut hash) = (
            next.context("there are too many groups")?,
            self.hasher.hash_one(key),
        );
        loop {
            let number = *self.by_hash.entry(hash).or_insert(next);
            if number == next {
                self.keys
                    .push(self.bytes.len()..self.bytes.len() + key.len());
                self.bytes.extend_from_slice(key);
            }
            if self.key(number) == key {
                return Ok(number);
            }
            hash = hash.wrapping_add(1);
        }
    }

    fn key(&self, number: u32) -> &[u8] {
        &self.bytes[self.keys[number as usize].clone()]
    }

    /// About the bytes that the groups will take.
    pub(crate) fn size(&self) -> usize {
        const BYTES_A_GROUP: usize = 128;
        size_of_val(&self.numbers[..]) + self.bytes.len() + self.keys.len() * BYTES_A_GROUP
    }

    /// The groups of the first `rows`. Keys that differ only in their padding become one.
    pub(crate) fn finish(
        mut self,
        headings: Vec<Heading>,
        rows: usize,
        is_sheet: bool,
    ) -> Result<Groups> {
        self.numbers.truncate(rows);
        let used = self.numbers.iter().max().map_or(0, |&last| last + 1);
        let (mut texts, mut merged, mut trimmed) = (Vec::new(), Vec::new(), Self::default());
        for key in (0..used).map(|number| self.key(number)) {
            let text = |cell| trim(&restored(decode(cell), is_sheet)).to_owned();
            let cells: Vec<_> = key.split(|&byte| byte == BETWEEN).map(text).collect();
            let number = trimmed.number(cells.join("\r").as_bytes())?;
            texts.extend((number as usize == texts.len()).then_some(cells));
            merged.push(number);
        }
        if texts.len() < merged.len() {
            (self.numbers.iter_mut()).for_each(|number| *number = merged[*number as usize]);
        }
        Ok(Groups {
            headings,
            numbers: self.numbers,
            texts,
        })
    }
}
