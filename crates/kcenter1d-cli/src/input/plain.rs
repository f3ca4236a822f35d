//! A short cut for large files: stretches of lines that hold plain numbers and nothing else.
//!
//! Text without quotes can be cut at any line end, so its pieces are parsed side by side, straight
//! from the bytes. A piece with anything unusual in it goes to the general reader, which alone
//! makes errors and notes.

use std::io::{Cursor, Read};

use anyhow::Result;
use rayon::prelude::*;

use super::cell::WHOLE_LIMIT;
use super::rows::LONGEST_ROW;

/// How much is read at a time, and how much of it is one thread's task. Both are tiny in tests, so
/// that small files cross their edges.
const BLOCK: usize = if cfg!(test) { 256 } else { LONGEST_ROW };
const PIECE: usize = BLOCK / 16;

/// Whole lines of a text.
pub(super) enum Stretch<'a> {
    /// Each line is a row of plain numbers.
    Plain(Vec<PlainColumn>, &'a [u8]),
    Other(&'a mut dyn Read),
}

/// One column of a plain stretch.
pub(super) struct PlainColumn {
    pub(super) values: Vec<f64>,
    /// Whether any has a point, and so depends on the decimal mark.
    pub(super) has_point: bool,
}

/// Hands all of `text` to `take`, in order, with the line on which each stretch starts.
pub(super) fn for_each_stretch(
    mut text: impl Read,
    mut line: u64,
    (separator, width): (u8, usize),
    mut take: impl FnMut(u64, Stretch) -> Result<()>,
) -> Result<()> {
    let mut block = Vec::with_capacity(BLOCK);
    loop {
        let room = (BLOCK - block.len()) as u64;
        text.by_ref().take(room).read_to_end(&mut block)?;
        let end = memchr::memrchr(b'\n', &block).filter(|_| memchr::memchr(b'"', &block).is_none());
        let Some(end) = end else {
            return take(line, Stretch::Other(&mut Cursor::new(block).chain(text)));
        };
        let pieces = pieces(&block[..=end]);
        let parsed: Vec<_> = pieces
            .par_iter()
            .map(|piece| parse(piece, separator, width))
            .collect();
        for (mut piece, numbers) in pieces.into_iter().zip(parsed) {
            let lines = memchr::memchr_iter(b'\n', piece).count() as u64;
            match numbers {
                Some(numbers) => take(line, Stretch::Plain(numbers, piece))?,
                None => take(line, Stretch::Other(&mut piece))?,
            }
            line += lines;
        }
        block.drain(..=end);
    }
}

fn pieces(mut lines: &[u8]) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    while !lines.is_empty() {
        let least = PIECE.min(lines.len() - 1);
        let end = memchr::memchr(b'\n', &lines[least..]).map_or(lines.len(), |at| least + at + 1);
        let (piece, rest) = lines.split_at(end);
        pieces.push(piece);
        lines = rest;
    }
    pieces
}

fn parse(mut lines: &[u8], separator: u8, width: usize) -> Option<Vec<PlainColumn>> {
    let rows = memchr::memchr_iter(b'\n', lines).count();
    // Each cell takes two bytes at least. This also bounds the memory.
    if width == 0 || rows * width > lines.len() / 2 {
        return None;
    }
    let empty = |_| PlainColumn {
        values: Vec::with_capacity(rows),
        has_point: false,
    };
    let mut columns: Vec<_> = (0..width).map(empty).collect();
    for _ in 0..rows {
        for (at, column) in columns.iter_mut().enumerate() {
            let (value, length): (f64, _) = fast_float2::parse_partial(lines).ok()?;
            let ending = if at + 1 == width { b'\n' } else { separator };
            let (cell, rest) = lines.split_at(length);
            lines = rest
                .strip_prefix(&[ending])
                .filter(|_| value.abs() < WHOLE_LIMIT)?;
            column.has_point = column.has_point || cell.contains(&b'.');
            column.values.push(value + 0.0);
        }
    }
    Some(columns)
}
