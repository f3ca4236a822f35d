//! The one way through a file: its text is cut into blocks, which threads read side by side.
//!
//! A thread has to guess two things: that its block starts with a row, and that the blocks still
//! being read will not change what is *known*, such as the decimal mark. Blocks are handed in in
//! order, and one whose guess proves wrong is read again then. So the outcome is always that of
//! reading the rows one by one, errors included.

use std::io::{self, Read};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, ensure};

use crate::rows::{self, Dialect, LONGEST_ROW, Rows};
use crate::text::Bytes;

/// The bytes in a block. With what is made of them, they fit a core's own cache.
const BLOCK: usize = 1 << 18;

/// The most lines between two rows. A spreadsheet has a quarter of this.
const LONGEST_GAP: u64 = 1 << 22;

/// What is done with the rows of a table.
pub(crate) trait Pass: Sync {
    /// All that earlier rows can tell of how to read later ones. It should seldom change.
    type Known: PartialEq + Send + Sync;
    /// What is made of one block.
    type Part: Send;

    /// Reads all `rows`.
    fn read(&self, known: &Self::Known, rows: &mut Rows) -> Result<Self::Part>;
}

/// Takes the next part, and returns what is known from then on.
type Take<'t, P> = &'t mut (dyn FnMut(<P as Pass>::Part) -> Result<<P as Pass>::Known> + Send);

/// Text that is still to be cut.
pub(crate) struct Blocks<'a> {
    text: Bytes<'a>,
    pub(crate) dialect: Dialect,
    pub(crate) size: usize,
    /// What was read past the last cut, and its first line.
    ahead: Vec<u8>,
    line: u64,
    /// How many blocks were given out.
    count: usize,
    is_over: bool,
}

impl<'a> Blocks<'a> {
    /// For a `text` that starts on `line`.
    pub(crate) fn new(text: Bytes<'a>, dialect: Dialect, line: u64) -> Self {
        Self {
            text,
            dialect,
            size: BLOCK,
            ahead: Vec::new(),
            line,
            count: 0,
            is_over: false,
        }
    }

    /// Hands the part of each block to `take`, in order.
    pub(crate) fn run<P: Pass>(self, pass: &P, known: P::Known, take: Take<P>) -> Result<()> {
        let known = Arc::new(known);
        let crew = Crew {
            #[cfg(test)]
            first_known: known.clone(),
            pass,
            dialect: self.dialect,
            known: Mutex::new(known),
            desk: Mutex::new(Desk {
                take,
                unfinished: Vec::new(),
                line: self.line,
                last_row: self.line - 1,
            }),
            queue: Mutex::new(Queue {
                turn: 0,
                ready: Vec::new(),
                spare: Vec::new(),
                failure: None,
            }),
            blocks: Mutex::new(self),
            turned: Condvar::new(),
        };
        // The first block settles most of what can be known, and is often the only one.
        if crew.step() && !lock(&crew.blocks).is_over {
            rayon_core::in_place_scope(|scope| {
                for _ in 1..rayon_core::current_num_threads() {
                    scope.spawn(|_| crew.work());
                }
                crew.work();
            });
        }
        lock(&crew.queue).failure.take().map_or(Ok(()), Err)?;
        let desk = lock(&crew.desk);
        rows::check_end(&desk.unfinished, desk.line)
    }

    /// Puts the next block in `block`, and returns its turn and its first line.
    fn next(&mut self, block: &mut Vec<u8>) -> Option<(usize, io::Result<u64>)> {
        if self.is_over {
            return None;
        }
        let (line, cut) = (self.line, self.cut(block));
        self.is_over |= cut.is_err();
        self.line += memchr::memchr_iter(b'\n', block).count() as u64;
        self.count += 1;
        Some((self.count - 1, cut.map(|()| line)))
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
    let mut ends = memchr::memrchr_iter(b'\n', text)
        .take(MOST_LINES)
        .peekable();
    let last = *ends.peek()?;
    let (mut before, mut from) = (quotes(&text[..last]), last);
    let even = ends.find(|&end| {
        before -= quotes(&text[end..std::mem::replace(&mut from, end)]);
        before.is_multiple_of(2)
    });
    even.or(Some(last))
}

/// What the threads have in common.
struct Crew<'a, 't, P: Pass> {
    pass: &'t P,
    dialect: Dialect,
    blocks: Mutex<Blocks<'a>>,
    known: Mutex<Arc<P::Known>>,
    #[cfg(test)]
    first_known: Arc<P::Known>,
    queue: Mutex<Queue<P>>,
    desk: Mutex<Desk<'t, P>>,
    turned: Condvar,
}

/// Blocks that were read before their turn. To wait for it would idle the threads for a tenth of the time.
struct Queue<P: Pass> {
    /// The block that is due.
    turn: usize,
    ready: Vec<Ready<P>>,
    /// Buffers for more.
    spare: Vec<Vec<u8>>,
    failure: Option<anyhow::Error>,
}

struct Ready<P: Pass> {
    turn: usize,
    text: Vec<u8>,
    guess: Arc<P::Known>,
    /// The outer error is that of the file itself.
    outcome: io::Result<Result<Outcome<P::Part>>>,
}

/// Where blocks are handed in.
struct Desk<'t, P: Pass> {
    take: Take<'t, P>,
    /// The start of a row that the last block did not finish, and its line.
    unfinished: Vec<u8>,
    line: u64,
    /// The line on which the last row ended.
    last_row: u64,
}

/// What was made of a block.
struct Outcome<T> {
    part: T,
    /// Where its whole rows end, and the line that follows.
    end: usize,
    line: u64,
    /// The line on which its last row ends, if it has one.
    last_row: Option<u64>,
}

impl<P: Pass> Crew<'_, '_, P> {
    fn work(&self) {
        /// Keeps the other threads from waiting for one that has panicked.
        struct Alarm<'r, P: Pass>(&'r Mutex<Queue<P>>, &'r Condvar);
        impl<P: Pass> Drop for Alarm<'_, P> {
            fn drop(&mut self) {
                if std::thread::panicking() {
                    lock(self.0).failure = Some(anyhow::anyhow!("a thread has failed"));
                    self.1.notify_all();
                }
            }
        }
        let _alarm = Alarm(&self.queue, &self.turned);
        while self.step() {}
    }

    /// Takes a block, reads it, and hands in those that are due. Returns whether to go on.
    fn step(&self) -> bool {
        let mut text = lock(&self.queue).spare.pop().unwrap_or_default();
        let Some((turn, line)) = lock(&self.blocks).next(&mut text) else {
            return false;
        };
        let guess = lock(&self.known).clone();
        // With small blocks, no thread would get far enough ahead to guess wrong.
        #[cfg(test)]
        let guess = [guess, self.first_known.clone()][turn % 2].clone();
        let outcome = line.map(|line| self.read(&guess, &text, line));
        let mut queue = lock(&self.queue);
        queue.ready.push(Ready {
            turn,
            text,
            guess,
            outcome,
        });
        while let Some(at) = queue
            .ready
            .iter()
            .position(|block| block.turn == queue.turn)
            && queue.failure.is_none()
        {
            let block = queue.ready.swap_remove(at);
            drop(queue);
            let text = self.hand_in(block);
            queue = lock(&self.queue);
            match text {
                Ok(text) => queue.spare.push(text),
                Err(error) => queue.failure = Some(error),
            }
            queue.turn += 1;
            self.turned.notify_all();
        }
        let most = rayon_core::current_num_threads();
        let is_full = |queue: &mut Queue<P>| queue.ready.len() > most && queue.failure.is_none();
        let queue = self.turned.wait_while(queue, is_full);
        (queue.unwrap_or_else(PoisonError::into_inner).failure).is_none()
    }

    fn read(&self, known: &P::Known, text: &[u8], line: u64) -> Result<Outcome<P::Part>> {
        let mut rows = Rows::new(text, self.dialect, line);
        Ok(Outcome {
            part: self.pass.read(known, &mut rows)?,
            end: rows.at,
            line: rows.line,
            last_row: rows.last_row,
        })
    }

    /// Returns the block's buffer.
    fn hand_in(&self, block: Ready<P>) -> Result<Vec<u8>> {
        let (mut text, mut outcome) = (block.text, block.outcome?);
        let (desk, known) = (&mut *lock(&self.desk), lock(&self.known).clone());
        if !desk.unfinished.is_empty() || known != block.guess {
            text.splice(..0, desk.unfinished.drain(..));
            outcome = self.read(&known, &text, desk.line);
        }
        let outcome = outcome?;
        desk.unfinished.extend_from_slice(&text[outcome.end..]);
        desk.line = outcome.line;
        desk.last_row = outcome.last_row.unwrap_or(desk.last_row);
        ensure!(
            desk.line - desk.last_row <= LONGEST_GAP,
            "line {}: over four million lines from here on are empty or comments",
            desk.last_row + 1
        );
        *lock(&self.known) = Arc::new((desk.take)(outcome.part)?);
        Ok(text)
    }
}

/// A panic reaches the caller by another way.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
