//! Where in its file each row stood, and what it is called there.

use crate::cell::trim;
use crate::rows::{Extent, Quoting, push_bytes};
use crate::text::whole_letters;
use crate::wording::printable;

/// So many bytes are kept of a name whose column was only guessed, and may hold long remarks.
const LONGEST_GUESS: u16 = 200;

/// Where a row is in its file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    /// Its line, from 1.
    pub line: u64,
    /// Its number among the rows of data, from 1. Rows that were left out count too.
    pub row: u64,
}

/// The places and the names of one block's rows. Those on consecutive lines take no room.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    /// The index of its first row, and the place from which the jumps count.
    first: usize,
    base: Place,
    /// The index, the line and the number of each row that is not on the line after the one before.
    jumps: Vec<[u32; 3]>,
    next_line: u64,
    len: usize,
    /// The names as they were written, end to end, and the length of each.
    names: Vec<u8>,
    lengths: Vec<u16>,
}

impl Page {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether a row on this line would come right after the last.
    pub(crate) fn is_next(&self, line: u64) -> bool {
        line == self.next_line
    }

    /// Adds `count` rows on consecutive lines, of which the first has this place.
    #[inline]
    pub(crate) fn push(&mut self, Place { line, row }: Place, count: usize) {
        if self.len == 0 {
            self.base.line = line;
        }
        if !self.is_next(line) {
            let jump = [self.len as u64, line - self.base.line, row];
            self.jumps.push(jump.map(|number| number as u32));
        }
        (self.next_line, self.len) = (line + count as u64, self.len + count);
    }

    pub(crate) fn push_names(&mut self, text: &[u8], names: &[Extent], were_asked: bool) {
        let longest = if were_asked { u16::MAX } else { LONGEST_GUESS };
        let length = |[start, end]: Extent| (end - start).min(longest.into()) as u16;
        self.lengths.extend(names.iter().map(|&name| length(name)));
        let mut all = std::mem::take(&mut self.names);
        if all.capacity() == 0 {
            // Growing would copy them again and again.
            all.reserve(text.len() / 2);
        }
        for &name in names {
            push_bytes(&mut all, text, name[0], length(name).into());
        }
        self.names = all;
    }

    fn get(&self, index: usize) -> Place {
        let jump = self.jumps.partition_point(|jump| jump[0] as usize <= index) - 1;
        let [first, line, row] = self.jumps[jump].map(u64::from);
        Place {
            line: self.base.line + line + (index as u64 - first),
            row: self.base.row + row + (index as u64 - first),
        }
    }

    /// The index and the line of each row.
    fn lines(&self) -> impl Iterator<Item = (usize, u64)> {
        let ends = self.jumps[1..].iter().map(|jump| jump[0] as usize);
        (self.jumps.iter().zip(ends.chain([self.len]))).flat_map(|(&[start, line, _], end)| {
            (self.first + start as usize..self.first + end).zip(self.base.line + u64::from(line)..)
        })
    }
}

/// The place and the name of each row.
#[derive(Debug, Default)]
pub struct Places {
    pages: Vec<Page>,
    quoting: Quoting,
}

impl Places {
    pub(crate) fn len(&self) -> usize {
        self.pages.last().map_or(0, |page| page.first + page.len)
    }

    /// Whether there are lines between the last row and the first of `later`.
    pub(crate) fn has_gap_before(&self, later: &Page) -> bool {
        (self.pages.last()).is_some_and(|page| !page.is_next(later.base.line))
    }

    /// Adds the rows of a block, which has so many `rows_above` it.
    pub(crate) fn append(&mut self, mut page: Page, rows_above: u64, quoting: Quoting) {
        (page.first, page.base.row, self.quoting) = (self.len(), rows_above, quoting);
        self.pages.extend((page.len > 0).then_some(page));
    }

    /// About the bytes that it takes.
    pub(crate) fn size(&self) -> usize {
        let size = |page: &Page| size_of_val(&page.jumps[..]) + page.names.len() + 2 * page.len;
        self.pages.iter().map(size).sum()
    }

    fn find(&self, index: usize) -> (&Page, usize) {
        let page = &self.pages[self.pages.partition_point(|page| page.first <= index) - 1];
        (page, index - page.first)
    }

    /// The place of the row with this index.
    pub fn get(&self, index: usize) -> Place {
        let (page, index) = self.find(index);
        page.get(index)
    }

    /// The index and the line of each row, from this `line` on.
    pub(crate) fn lines_from(&self, line: u64) -> impl Iterator<Item = (usize, u64)> {
        let first = self.pages.partition_point(|page| page.next_line <= line);
        (self.pages[first..].iter().flat_map(Page::lines)).skip_while(move |row| row.1 < line)
    }

    /// Whether a column names the rows.
    pub fn has_names(&self) -> bool {
        self.pages.iter().any(|page| !page.names.is_empty())
    }

    /// The [`text`](Self::text), fit to print.
    pub fn name(&self, index: usize) -> Option<String> {
        self.text(index).as_deref().map(printable)
    }

    /// The row's cell in the column that names the rows.
    pub fn text(&self, index: usize) -> Option<String> {
        let (page, index) = self.find(index);
        let (&length, above) = page.lengths.get(..=index)?.split_last()?;
        let start: u32 = above.iter().map(|&length| u32::from(length)).sum();
        let written = whole_letters(&page.names[start as usize..][..length.into()]);
        let name = self.quoting.undo(written);
        Some(trim(&name).to_owned()).filter(|name| !name.is_empty())
    }
}
