//! The points of a certificate, while the search still needs the memory.

use std::ops::Range;

use super::line::Line;
use crate::input::point_order;
use crate::machine::memory::{self, OutOfMemory};
use crate::proof::Entry;

/// Some points of several lines, and the depth at which they are a packing.
pub(crate) struct Picks {
    pub(crate) depth: u64,
    /// How many points there are, and how often they are taken in all.
    pub(crate) len: usize,
    pub(super) size: u64,
    /// A bit for each point. Each line begins with the word that `starts` gives.
    words: Vec<u64>,
    starts: Vec<usize>,
    /// The few that are not taken as often as their count, by their bit.
    partial: Vec<(usize, u64)>,
}

const WORD: usize = u64::BITS as usize;

impl Picks {
    pub(super) fn new(lines: &[Line<'_>], depth: u64) -> Result<Self, OutOfMemory> {
        let mut starts = memory::filled(0, lines.len() + 1)?;
        for (number, line) in lines.iter().enumerate() {
            starts[number + 1] = starts[number] + line.len().div_ceil(WORD);
        }
        Ok(Self {
            depth,
            len: 0,
            size: 0,
            words: memory::zeros(starts[lines.len()])?,
            starts,
            partial: Vec::new(),
        })
    }

    /// Takes a `point` of the line with this `number` so many `times` out of its `count`.
    #[inline]
    pub(super) fn take(
        &mut self,
        number: usize,
        point: usize,
        times: u64,
        count: u64,
    ) -> Result<(), OutOfMemory> {
        let bit = self.starts[number] * WORD + point;
        self.words[bit / WORD] |= u64::from(times > 0) << (bit % WORD);
        self.len += usize::from(times > 0);
        self.size += times;
        if 0 < times && times < count {
            memory::push(&mut self.partial, (bit, times))?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Self {
        self.partial.sort_unstable();
        self
    }

    /// Calls `visit` on each distinct point of the `line` with this `number`, by position and then weight,
    /// as an entry of `group`.
    pub(crate) fn each(
        &self,
        line: &Line<'_>,
        number: usize,
        group: usize,
        visit: &mut dyn FnMut(Entry) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let first = self.starts[number] * WORD;
        let mut partial = &self.partial[self.partial.partition_point(|some| some.0 < first)..];
        let mut there: Vec<Entry> = Vec::new();
        let mut flush = |there: &mut Vec<Entry>| {
            there.sort_unstable_by(|a, b| point_order(&a.point, &b.point));
            for equal in there.chunk_by(|a, b| a.point == b.point) {
                visit(Entry::new(
                    group,
                    equal[0].point,
                    equal.iter().map(|entry| entry.count).sum(),
                ))?;
            }
            there.clear();
            Ok(())
        };
        for bit in self.bits(self.starts[number]..self.starts[number + 1]) {
            let (point, mut count) = (line.cone(bit - first), line.counts.get(bit - first));
            if let [(next, times), rest @ ..] = partial
                && *next == bit
            {
                (count, partial) = (*times, rest);
            }
            if there
                .first()
                .is_some_and(|other| other.point.position != point.position)
            {
                flush(&mut there)?;
            }
            memory::push(&mut there, Entry::new(group, point, count))?;
        }
        flush(&mut there)
    }

    fn bits(&self, words: Range<usize>) -> impl Iterator<Item = usize> {
        words.flat_map(|index| {
            let rest = |word: u64| (word != 0).then_some(word);
            let words =
                std::iter::successors(rest(self.words[index]), move |word| rest(word & (word - 1)));
            words.map(move |word| index * WORD + word.trailing_zeros() as usize)
        })
    }
}
