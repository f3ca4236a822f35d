//! From the marks of one row to its cells.
//!
//! Cells are quoted as in RFC 4180, but a quote within a cell, as in `5" pipe`, is plain text.

use std::slice::Iter;

use super::row::Extent;

/// A text, and the bytes that have a meaning in it, beside the line end.
#[derive(Clone, Copy)]
pub(super) struct Splitter<'t> {
    pub(super) text: &'t [u8],
    /// The separator, and the tab beside the space.
    pub(super) separators: [u8; 2],
    pub(super) quote: u8,
    pub(super) escape: u8,
}

/// What is out of the ordinary in a row.
#[derive(Default)]
pub(super) struct Oddities {
    /// The contents of the cells that had quotes or escapes within them.
    pub(super) rewritten: Vec<u8>,
    /// The line breaks within its cells.
    pub(super) breaks: u64,
}

impl Oddities {
    pub(super) fn clear(&mut self) {
        self.rewritten.clear();
        self.breaks = 0;
    }
}

/// Where the contents of a cell are, and where it ends.
type Found = (Extent, u32);

impl Splitter<'_> {
    /// Writes the `cells` of the row from `start` on, and returns their number and its end. `None`
    /// if the `marks` or the room for cells end before it does.
    #[inline(always)]
    pub(super) fn split(
        &self,
        mut start: u32,
        marks: &mut Iter<u32>,
        cells: &mut [Extent],
        odd: &mut Oddities,
    ) -> Option<(usize, u32)> {
        let (text, [separator, _], mut count) = (self.text, self.separators, 0);
        loop {
            let mut end = *marks.next()?;
            let (mut cell, mut byte) = ([start, end], text[end as usize]);
            if byte != separator && byte != b'\n' {
                match *marks.as_slice() {
                    // A pair of quotes around the whole cell, with no mark between.
                    [close, after, ..]
                        if (end, after) == (start, close + 1)
                            && (byte, text[close as usize]) == (self.quote, self.quote)
                            && self.ends_cell(text[after as usize]) =>
                    {
                        (cell, end) = ([start + 1, close], after);
                        marks.nth(1);
                    }
                    _ => {
                        let mut rest = marks.clone();
                        (cell, end) =
                            self.marked_cell(start as usize, end as usize, &mut rest, odd)?;
                        *marks = rest;
                    }
                }
                byte = text[end as usize];
            }
            if separator != b' ' || end > start {
                *cells.get_mut(count)? = cell;
                count += 1;
            }
            if byte == b'\n' {
                return Some((count, end));
            }
            start = end + 1;
        }
    }

    #[inline(always)]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.separators[0] || byte == b'\n' || byte == self.separators[1]
    }

    /// Any cell whose first mark, `at`, may be a quote or an escape.
    #[inline(never)]
    fn marked_cell(
        &self,
        start: usize,
        mut at: usize,
        marks: &mut Iter<u32>,
        odd: &mut Oddities,
    ) -> Option<Found> {
        let Self {
            text,
            quote,
            escape,
            ..
        } = *self;
        let mut next_mark = || marks.next().map(|&at| at as usize);
        let mut is_inside = text[at] == quote && (at == start || self.opens_late(start, at));
        // What is left to take, and where the cell would start among the rewritten ones.
        let (mut from, taken) = (start, odd.rewritten.len());
        if is_inside {
            (from, at) = (at + 1, next_mark()?);
        }
        let (last, end) = loop {
            let (byte, &next) = (text[at], text.get(at + 1).unwrap_or(&0));
            let is_closing = is_inside && byte == quote && next != quote;
            if is_closing && self.ends_cell(next) {
                break (at, next_mark()?);
            } else if !is_inside && self.ends_cell(byte) {
                break (at, at);
            } else if byte == b'\n' {
                odd.breaks += 1;
            } else if (is_inside && byte == quote) || (byte == escape && next != b'N') {
                // The mark is dropped, but not from the `\N` by which databases mean no value.
                odd.rewritten.extend_from_slice(&text[from..at]);
                from = at + 1;
                is_inside &= !is_closing;
                if !is_closing && (self.ends_cell(next) || next == quote || next == escape) {
                    odd.breaks += u64::from(next == b'\n');
                    next_mark()?;
                }
            }
            at = next_mark()?;
        };
        let mut cell = [from, last];
        if odd.rewritten.len() > taken {
            odd.rewritten.extend_from_slice(&text[from..last]);
            cell = [taken, odd.rewritten.len()].map(|offset| text.len() + offset);
        }
        Some((cell.map(|offset| offset as u32), end as u32))
    }

    /// Whether the quote `at` has only spaces before it, and is closed at the end of a cell on
    /// the same line. Otherwise it more likely stands for inches, or for "ditto".
    fn opens_late(&self, start: usize, at: usize) -> bool {
        let text = self.text;
        let mut rest = text[at + 1..].iter().copied().peekable();
        if text[start..at].iter().any(|&byte| byte != b' ')
            || rest.peek().is_none_or(|&byte| self.ends_cell(byte))
        {
            return false;
        }
        while let Some(byte) = rest.next().filter(|&byte| byte != b'\n') {
            if byte == self.escape {
                rest.next_if(|&byte| byte != b'\n');
            } else if byte == self.quote && rest.next_if_eq(&byte).is_none() {
                return (rest.find(|&byte| byte != b' ')).is_some_and(|byte| self.ends_cell(byte));
            }
        }
        false
    }
}
