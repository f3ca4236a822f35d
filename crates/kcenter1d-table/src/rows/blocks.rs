//! The one way through a file: its text is cut into blocks, which threads read side by side.
//!
//! It goes in rounds: while the blocks of one are read, the next are cut and the last are handed in.
//!
//! A thread has to guess two things: that its block starts with a row, and that the blocks not yet
//! handed in will not change what is *known*, such as the decimal mark. A block whose guess proves
//! wrong is read again in its turn. So the outcome is always that of reading the rows one by one,
//! errors included.

use std::io::{self, Read};
use std::mem;
use std::sync::Arc;

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::{Dialect, LONGEST_ROW, Rows};
use crate::text::{Bytes, whole_letters};
use crate::workbook::Sheet;

/// The bytes in a block. With what is made of them, they fit a core's own cache.
const BLOCK: usize = 1 << 18;

/// The blocks in a round: for each thread, and at most. More threads only wait for the cutting.
const ROUND: usize = 4;
const LONGEST_ROUND: usize = 64;

/// The most lines between two rows. A spreadsheet has a quarter of this.
const LONGEST_GAP: u64 = 1 << 22;

const TOO_MANY_EMPTY: &str = "over four million lines from here on are empty or comments";

struct Block {
    text: Vec<u8>,
    /// Its first line.
    line: u64,
    /// An error of the file itself, which waits for its turn like any other.
    flaw: Option<io::Error>,
}

/// Text that is still to be cut.
pub(crate) struct Blocks<'a> {
    text: Bytes<'a>,
    pub(crate) sheet: Option<Arc<Sheet>>,
    pub(crate) dialect: Dialect,
    pub(crate) size: usize,
    /// What was read past the last cut, and its first line.
    ahead: Vec<u8>,
    line: u64,
    is_over: bool,
}

impl<'a> Blocks<'a> {
    /// For a `text` that starts on `line`.
    pub(crate) fn new(
        text: Bytes<'a>,
        sheet: Option<Arc<Sheet>>,
        dialect: Dialect,
        line: u64,
    ) -> Self {
        Self {
            text,
            sheet,
            dialect,
            size: BLOCK,
            ahead: Vec::new(),
            line,
            is_over: false,
        }
    }

    /// Has `pass` make a part of the rows of each block, given all that is known from earlier rows.
    /// `take` gets the parts in order, and returns what is known from then on, which should seldom change.
    pub(crate) fn run<K: Clone + PartialEq + Send + Sync, T: Send>(
        mut self,
        mut known: K,
        pass: impl Fn(&K, &mut Rows) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<K> + Send,
    ) -> Result<()> {
        let (sheet, dialect) = (self.sheet.clone(), self.dialect);
        let read = |known: &K, text: &[u8], line| {
            let mut rows = Rows::new(whole_letters(text), sheet.as_deref(), dialect, line);
            anyhow::Ok((pass(known, &mut rows)?, rows.at, rows.line, rows.last_row))
        };
        // The start of a row that the last block did not finish, its line, and that of the last row.
        let (mut unfinished, mut line, mut last_row) = (Vec::new(), self.line, self.line - 1);
        let mut hand_in = |known: &mut K, (block, guessed): (Block, Option<(K, _)>)| {
            let mut text = block.flaw.map_or(Ok(block.text), Err)?;
            let outcome = match guessed {
                Some((guess, outcome)) if guess == *known && unfinished.is_empty() => outcome,
                _ => {
                    text.splice(..0, unfinished.drain(..));
                    read(known, &text, line)
                }
            };
            let (part, end, next_line, last) = outcome?;
            unfinished.extend_from_slice(&text[end..]);
            (line, last_row) = (next_line, last.unwrap_or(last_row));
            if line - last_row > LONGEST_GAP {
                bail!("line {}: {TOO_MANY_EMPTY}", last_row + 1);
            }
            *known = take(part)?;
            Ok(text)
        };
        // The first block settles most of what can be known, so nothing is guessed for it.
        let mut due = vec![(self.next(Vec::new()), None)];
        let (mut waiting, mut spare) = (Vec::new(), Vec::new());
        let count = (ROUND * rayon::current_num_threads()).min(LONGEST_ROUND);
        // Within the pool, no thread has to be woken between the rounds.
        rayon::scope(|_| {
            while !(due.is_empty() && waiting.is_empty()) {
                let (guess, mut freed) = (known.clone(), Ok(Vec::new()));
                let read_ahead = |block: Block| {
                    let outcome = read(&guess, &block.text, block.line);
                    (block, Some((guess.clone(), outcome)))
                };
                let last = (mem::take(&mut due).into_iter()).map(|own| hand_in(&mut known, own));
                let current = mem::take(&mut waiting).into_par_iter().with_max_len(1);
                rayon::scope(|scope| {
                    scope.spawn(|_| freed = last.collect());
                    scope.spawn(|_| due = current.map(read_ahead).collect());
                    while waiting.len() < count && !self.is_over {
                        waiting.push(self.next(spare.pop().unwrap_or_default()));
                    }
                });
                spare.extend(freed?);
            }
            anyhow::Ok(())
        })?;
        super::check_end(&unfinished, line)
    }

    /// The next block, in an old buffer.
    fn next(&mut self, mut text: Vec<u8>) -> Block {
        let (line, flaw) = (self.line, self.cut(&mut text).err());
        self.is_over |= flaw.is_some();
        self.line += memchr::memchr_iter(b'\n', &text).count() as u64;
        Block { text, line, flaw }
    }

    fn cut(&mut self, block: &mut Vec<u8>) -> io::Result<()> {
        // The old bytes stay, to be overwritten: zeroing them would cost as much as reading.
        let mut length = self.ahead.len();
        block.resize(length + self.size, 0);
        block[..length].copy_from_slice(&self.ahead);
        let end = loop {
            while length < block.len() && !self.is_over {
                match self.text.read(&mut block[length..]) {
                    Ok(count) => (length, self.is_over) = (length + count, count == 0),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            match likely_end(&block[..length], self.dialect.quoting.quote) {
                Some(end) if !self.is_over => break end + 1,
                None if !self.is_over && length <= LONGEST_ROW => block.resize(2 * length, 0),
                _ => break length,
            }
        };
        self.ahead.clear();
        self.ahead.extend_from_slice(&block[end..length]);
        block.truncate(end);
        Ok(())
    }
}

/// A late line end with an even number of quotes before it, or else the last.
fn likely_end(text: &[u8], quote: u8) -> Option<usize> {
    /// Few cells have more lines. A stray quote makes the count useless.
    const MOST_LINES: usize = 100;
    let quotes = |text| memchr::memchr_iter(quote, text).count();
    let mut ends = memchr::memrchr_iter(b'\n', text).take(MOST_LINES);
    let last = memchr::memrchr(b'\n', text)?;
    let (mut before, mut from) = (quotes(&text[..last]), last);
    let even = ends.find(|&end| {
        before -= quotes(&text[end..mem::replace(&mut from, end)]);
        before.is_multiple_of(2)
    });
    even.or(Some(last))
}
