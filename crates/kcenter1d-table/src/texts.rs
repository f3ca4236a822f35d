//! Many short texts in one buffer.

use std::ops::Range;

/// Some cells of one block, end to end.
#[derive(Debug, Default)]
pub(crate) struct Texts {
    /// What is added here belongs to the next entry.
    pub(crate) bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Texts {
    #[inline(always)]
    pub(crate) fn end(&mut self) {
        self.ends.push(self.bytes.len() as u32);
    }

    /// Where each entry is among the bytes.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        (self.ends.iter())
            .map(move |&end| std::mem::replace(&mut start, end as usize)..end as usize)
    }
}
