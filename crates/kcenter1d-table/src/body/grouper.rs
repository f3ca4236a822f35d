//! Rows that have the same texts in some columns.

use std::hash::BuildHasher;
use std::hint::select_unpredictable;
use std::ops::Range;

use anyhow::{Result, ensure};
use foldhash::quality::RandomState;

use crate::cell::trim;
use crate::rows::{Extent, Row, push_bytes};
use crate::table::{Groups, Heading};
use crate::text::whole_letters;

/// Stands between the cells of a key. No text has one left.
const BETWEEN: u8 = b'\r';

/// The keys of one block, end to end.
#[derive(Debug, Default)]
pub(super) struct Keys {
    /// What is added here belongs to the next entry.
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Keys {
    #[inline(always)]
    fn end(&mut self) {
        self.ends.push(self.bytes.len() as u32);
    }

    /// Where each entry is among the bytes.
    fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        (self.ends.iter())
            .map(move |&end| std::mem::replace(&mut start, end as usize)..end as usize)
    }
}

/// Adds the cells of `row` under these `headings` as one key.
pub(super) fn push_key(keys: &mut Keys, row: &Row, headings: &[Heading]) {
    for heading in headings {
        keys.bytes.extend(row.name(heading.span()).as_bytes());
        keys.bytes.push(BETWEEN);
    }
    keys.bytes.pop();
    keys.end();
}

/// The same for some `rows` of these `columns` of `text`, if there are any.
pub(super) fn push_keys(keys: &mut Keys, text: &[u8], columns: &[Vec<Extent>], rows: Range<usize>) {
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

/// A key of up to 15 bytes and then its length, or the hash of a longer one and then [`LONG`].
type Tag = u128;
const LONG: Tag = 16 << 120;

/// No group has this number.
const FREE: u32 = u32::MAX;

/// Numbers the keys as they are written. It has a hash table of its own, since the standard one
/// would wait for the memory of one key after another, while the other threads wait for it.
#[derive(Default)]
pub(super) struct Grouper {
    hasher: RandomState,
    /// The number of each key, in the first slot from that of its tag on that was [`FREE`].
    slots: Vec<u32>,
    /// The tag of each key; the keys end to end; and where each is.
    tags: Vec<Tag>,
    bytes: Vec<u8>,
    keys: Vec<Range<usize>>,
    numbers: Vec<u32>,
}

impl Grouper {
    pub(super) fn append(&mut self, keys: &Keys) -> Result<()> {
        // In short loops with no branch to guess, the processor fetches for many keys at once.
        let tag = |key: Range<usize>| self.tag(&keys.bytes[key.start..], key.len());
        let tags: Vec<_> = keys.spans().map(tag).collect();
        let first = |&tag: &Tag| self.slots.get(self.slot(tag)).copied().unwrap_or(FREE);
        let mut numbers: Vec<_> = tags.iter().map(first).collect();
        for (number, tag) in numbers.iter_mut().zip(&tags) {
            let is_same = self.tags.get(*number as usize) == Some(tag);
            *number = select_unpredictable(is_same, *number, FREE);
        }
        for ((key, number), tag) in keys.spans().zip(&mut numbers).zip(tags) {
            if *number == FREE || (tag >= LONG && *self.key(*number) != keys.bytes[key.clone()]) {
                *number = self.number(&keys.bytes[key], tag)?;
            }
        }
        self.numbers.extend_from_slice(&numbers);
        Ok(())
    }

    /// That of the first `len` bytes of `text`.
    #[inline(always)]
    fn tag(&self, text: &[u8], len: usize) -> Tag {
        if len >= size_of::<Tag>() {
            return Tag::from(self.hasher.hash_one(&text[..len])) | LONG;
        }
        let bytes = match text.first_chunk() {
            Some(&bytes) => Tag::from_le_bytes(bytes),
            None => (text.iter().rev()).fold(0, |later, &byte| later << 8 | Tag::from(byte)),
        };
        bytes & ((1 << (8 * len)) - 1) | (len as Tag) << 120
    }

    /// The slots are a power of two, or none.
    #[inline(always)]
    fn slot(&self, tag: Tag) -> usize {
        self.hasher.hash_one(tag) as usize & self.slots.len().wrapping_sub(1)
    }

    /// The first slot for `tag` that is free or has a number that `fits`.
    fn find(&self, tag: Tag, fits: impl Fn(u32) -> bool) -> usize {
        let mut slot = self.slot(tag);
        while self.slots[slot] != FREE && !fits(self.slots[slot]) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn number(&mut self, key: &[u8], tag: Tag) -> Result<u32> {
        if self.slots.len() <= 3 * self.tags.len() {
            self.slots = vec![FREE; (2 * self.slots.len()).max(1 << 10)];
            for (number, &tag) in (0..).zip(&self.tags) {
                let slot = self.find(tag, |_| false);
                self.slots[slot] = number;
            }
        }
        let fits =
            |number| self.tags[number as usize] == tag && (tag < LONG || self.key(number) == key);
        let slot = self.find(tag, fits);
        if self.slots[slot] == FREE {
            ensure!(self.tags.len() < FREE as usize, "there are too many groups");
            self.slots[slot] = self.tags.len() as u32;
            self.tags.push(tag);
            self.keys
                .push(self.bytes.len()..self.bytes.len() + key.len());
            self.bytes.extend_from_slice(key);
        }
        Ok(self.slots[slot])
    }

    fn key(&self, number: u32) -> &[u8] {
        &self.bytes[self.keys[number as usize].clone()]
    }

    /// About the bytes that the groups will take.
    pub(super) fn size(&self) -> usize {
        const BYTES_A_GROUP: usize = 128;
        size_of_val(&self.numbers[..]) + self.bytes.len() + self.keys.len() * BYTES_A_GROUP
    }

    /// The groups of the first `rows`. Keys that differ only in their padding become one.
    pub(super) fn finish(mut self, headings: Vec<Heading>, rows: usize) -> Result<Groups> {
        let mut used = self.keys.len() as u32;
        if rows < self.numbers.len() {
            self.numbers.truncate(rows);
            used = self.numbers.iter().max().map_or(0, |&last| last + 1);
        }
        let mut are_as_written = true;
        let mut text = |cell: &[u8]| {
            let text = trim(whole_letters(cell)).to_owned();
            are_as_written &= text.as_bytes() == cell;
            text
        };
        let cells = |number| self.key(number).split(|&byte| byte == BETWEEN);
        let texts_of = |number| cells(number).map(&mut text).collect();
        let mut texts: Vec<Vec<_>> = (0..used).map(texts_of).collect();
        if !are_as_written {
            let (mut merged, mut trimmed) = (Vec::new(), Self::default());
            for cells in std::mem::take(&mut texts) {
                let key = cells.join("\r").into_bytes();
                let number = trimmed.number(&key, trimmed.tag(&key, key.len()))?;
                texts.extend((number as usize == texts.len()).then_some(cells));
                merged.push(number);
            }
            (self.numbers.iter_mut()).for_each(|number| *number = merged[*number as usize]);
        }
        Ok(Groups {
            headings,
            numbers: self.numbers,
            texts,
        })
    }
}
