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

/// The [`Texts`] of all blocks.
#[derive(Debug, Default)]
pub(crate) struct AllTexts {
    /// The ends count from the start of their block.
    texts: Texts,
    /// The first index and the first byte of each block.
    blocks: Vec<(usize, usize)>,
}

impl AllTexts {
    pub(crate) fn append(&mut self, later: &Texts) {
        let Texts { bytes, ends } = &mut self.texts;
        self.blocks
            .extend(later.ends.first().map(|_| (ends.len(), bytes.len())));
        bytes.extend_from_slice(&later.bytes);
        ends.extend_from_slice(&later.ends);
    }

    pub(crate) fn get(&self, index: usize) -> Option<&[u8]> {
        let Texts { bytes, ends } = &self.texts;
        let end = *ends.get(index)?;
        let (first, base) = self.blocks[self.blocks.partition_point(|block| block.0 <= index) - 1];
        let start = if index > first { ends[index - 1] } else { 0 };
        Some(&bytes[base..][start as usize..end as usize])
    }

    /// The bytes that it takes.
    pub(crate) fn size(&self) -> usize {
        self.texts.bytes.len() + size_of_val(&self.texts.ends[..])
    }
}
