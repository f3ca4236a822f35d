//! Line ends, and the end of a table within its file.

use std::io::{self, Read};

use crate::marks::Marks;

/// The offset at which a line, counted from 1, starts; the length of `text` if it has fewer.
pub(crate) fn line_start(text: &[u8], line: u64) -> usize {
    let mut starts = std::iter::once(0).chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
    let index = usize::try_from(line.saturating_sub(1)).unwrap_or(usize::MAX);
    starts.nth(index).unwrap_or(text.len())
}

/// Ends a text after a number of lines.
pub(super) struct FirstLines<R> {
    pub(super) inner: R,
    pub(super) left: u64,
    /// Whether the rest has to be read all the same, for the checksum at its end.
    pub(super) is_checked: bool,
}

impl<R: Read> Read for FirstLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 {
            if std::mem::take(&mut self.is_checked) {
                io::copy(&mut self.inner, &mut io::sink())?;
            }
            return Ok(0);
        }
        let count = self.inner.read(buffer)?;
        let last = memchr::memchr_iter(b'\n', &buffer[..count]).find(|_| {
            self.left -= 1;
            self.left == 0
        });
        Ok(last.map_or(count, |end| end + 1))
    }
}

/// Turns `\r\n` and `\r` into `\n`, and ends the last line.
pub(super) struct LineEnds<R> {
    inner: R,
    /// The last byte taken from `inner`.
    last: u8,
    copy: Vec<u8>,
}

impl<R> LineEnds<R> {
    pub(super) fn new(inner: R) -> Self {
        let (last, copy) = (b'\n', Vec::new());
        Self { inner, last, copy }
    }
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            let count = self.inner.read(buffer)?;
            let text = &mut buffer[..count];
            let before = std::mem::replace(&mut self.last, *text.last().unwrap_or(&b'\n'));
            if count == 0 {
                buffer[0] = b'\n';
                return Ok(usize::from(!matches!(before, b'\n' | b'\r')));
            }
            let skipped = usize::from((before, text[0]) == (b'\r', b'\n'));
            if skipped == 0 && memchr::memchr(b'\r', text).is_none() {
                return Ok(count);
            }
            self.copy.clear();
            self.copy.extend_from_slice(&text[skipped..]);
            if let kept @ 1.. = without_returns(&self.copy, text) {
                return Ok(kept);
            }
        }
        Ok(0)
    }
}

/// Writes `text` with `\n` for each line end, and returns the new length.
fn without_returns(text: &[u8], out: &mut [u8]) -> usize {
    let (mut returns, mut from, mut kept) = (Marks::new(text, [b'\r'; 5]), 0, 0);
    while returns.search(from) {
        for end in returns.ahead().iter().map(|&at| at as usize) {
            let (line, place, length) = (&text[from..], &mut out[kept..], end - from);
            // A copy of a fixed size takes a fraction of the time.
            match (line.first_chunk::<64>(), place.first_chunk_mut()) {
                (Some(line), Some(place)) if length <= 64 => *place = *line,
                _ => place[..length].copy_from_slice(&line[..length]),
            }
            place[length] = b'\n';
            kept += length + 1;
            from = end + 1 + usize::from(text.get(end + 1) == Some(&b'\n'));
        }
    }
    out[kept..][..text.len() - from].copy_from_slice(&text[from..]);
    kept + text.len() - from
}
