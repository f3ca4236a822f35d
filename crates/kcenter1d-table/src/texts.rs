//! Many short texts in one buffer.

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

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        (self.ends.iter())
            .map(move |&end| &self.bytes[std::mem::replace(&mut start, end as usize)..end as usize])
    }
}
