//! Copies the rows of each group together, in their order, and shares the groups among the threads.

use std::ops::Range;

use geom::Scalar;

use crate::error::Error;
use crate::input::{Buffer, Column};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};
use crate::proof::VerifyError;

/// A thread keeps a place in every group, so it must have this many rows for each.
const ROWS_PER_PLACE: usize = 16;
/// The copy prefetches this many rows ahead.
const AHEAD: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Partition {
    /// Where each group begins, and then the number of rows.
    pub(super) starts: Vec<usize>,
    /// Each thread's piece of the input, with how many rows of each group it has.
    pieces: Vec<(Range<usize>, Vec<usize>)>,
    grain: usize,
}

impl Partition {
    /// For rows with these `ids`. Those past the last of so many `groups` are left out.
    pub(super) fn new(ids: &[u32], groups: usize, tuning: &Tuning) -> Result<Self, OutOfMemory> {
        let grain = tuning.grain.max(groups.saturating_mul(ROWS_PER_PLACE));
        let pieces = threads::map(threads::pieces(ids.len(), grain), |piece| {
            let mut sizes = memory::filled(0, groups)?;
            for &id in &ids[piece.clone()] {
                if let Some(size) = sizes.get_mut(id as usize) {
                    *size += 1;
                }
            }
            Ok((piece, sizes))
        });
        let pieces = pieces.into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut starts = memory::filled(0, groups + 1)?;
        for group in 0..groups {
            starts[group + 1] =
                starts[group] + pieces.iter().map(|piece| piece.1[group]).sum::<usize>();
        }
        Ok(Self {
            starts,
            pieces,
            grain: tuning.grain,
        })
    }

    /// One group of so many `rows`, which there is no need to copy.
    pub(super) fn whole(rows: usize) -> Self {
        Self {
            starts: vec![0, rows],
            pieces: Vec::new(),
            grain: 1,
        }
    }

    pub(super) fn groups(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn rows(&self) -> usize {
        self.starts[self.groups()]
    }

    pub(super) fn range(&self, group: usize) -> Range<usize> {
        self.starts[group]..self.starts[group + 1]
    }

    /// A copy of `column`, group by group.
    pub(super) fn split(&self, ids: &[u32], column: Column<'_>) -> Result<Buffer, OutOfMemory> {
        Ok(match column {
            Column::Ones(ones) => Buffer::Ones(ones[..self.rows()].to_vec()),
            Column::F64(values) => self.scatter(ids, &|row| values[row])?.into(),
            Column::I64(values) => self.scatter(ids, &|row| values[row])?.into(),
            Column::U64(values) => self.scatter(ids, &|row| values[row])?.into(),
            Column::Numbers(values) => self.scatter(ids, &|row| values[row])?.into(),
            // Each value of a narrow type is an `f64`, which is the quickest type to read.
            _ => self.scatter(ids, &|row| column.get(row).to_f64())?.into(),
        })
    }

    /// The `value` of each row, group by group.
    pub(super) fn scatter<T: Clone + Default + Send>(
        &self,
        ids: &[u32],
        value: &(impl Fn(usize) -> T + Sync),
    ) -> Result<Vec<T>, OutOfMemory> {
        let mut output = memory::zeros(self.rows())?;
        let shares = (self.pieces.iter()).map(|_| memory::with_capacity(self.groups()));
        let (mut shares, mut rest) = (memory::try_collect(shares)?, &mut output[..]);
        for group in 0..self.groups() {
            for (shares, (_, sizes)) in shares.iter_mut().zip(&self.pieces) {
                let share = rest.split_off_mut(..sizes[group]).unwrap_or_default();
                shares.push(share.iter_mut());
            }
        }
        let pieces = self.pieces.iter().map(|piece| piece.0.clone());
        threads::map(pieces.zip(shares), |(piece, mut shares)| {
            let group_at = |row: usize| ids.get(row).map(|&id| id as usize);
            for (row, &id) in piece.clone().zip(&ids[piece]) {
                // With many groups, nearly every write would wait for its line of the cache, and so
                // would the look at where that is.
                if let Some(group) = group_at(row + 2 * AHEAD) {
                    memory::prefetch(&shares, group..group.wrapping_add(1));
                }
                if let Some(share) = group_at(row + AHEAD).and_then(|group| shares.get(group)) {
                    memory::prefetch(share.as_slice(), 0..1);
                }
                if let Some(place) = shares.get_mut(id as usize).and_then(Iterator::next) {
                    *place = value(row);
                }
            }
        });
        Ok(output)
    }

    /// The batches in which the threads take `groups`.
    pub(super) fn batches(&self, groups: &[usize]) -> impl Iterator<Item = Range<usize>> {
        threads::batches(
            groups.iter().map(|&group| self.range(group).len()),
            self.grain,
        )
    }

    /// The result of `job` on each of `groups`, in order, or else the first error with its group.
    pub(super) fn each<T: Send, E: GroupError>(
        &self,
        groups: &[usize],
        job: &(dyn Fn(usize) -> Result<T, E> + Sync),
    ) -> Result<Vec<T>, E> {
        let mut results = memory::with_capacity(groups.len())?;
        results.resize_with(groups.len(), || None);
        let (mut rest, threads) = (
            &mut results[..],
            threads::count_for(self.batches(groups).count()),
        );
        let batches = self
            .batches(groups)
            .map(|batch| (rest.split_off_mut(..batch.len()).unwrap_or_default(), batch));
        let verdicts = threads::map(batches, |(results, batch)| {
            for (nth, &group) in groups[batch].iter().enumerate() {
                memory::require_for_group(nth, groups.len(), threads)?;
                results[nth] = Some(job(group).map_err(|error| error.in_group(group))?);
            }
            Ok(())
        });
        verdicts.into_iter().collect::<Result<(), E>>()?;
        // This reuses the buffer.
        Ok(results.into_iter().map_while(|result| result).collect())
    }
}

/// An error that can say which group it is about.
pub(super) trait GroupError: From<OutOfMemory> + Send {
    fn in_group(self, group: usize) -> Self;
}

impl GroupError for Error {
    fn in_group(self, group: usize) -> Self {
        match self {
            // These are about the question, and the same for all.
            Self::OutOfMemory
            | Self::NoOutliers { .. }
            | Self::NoCounts { .. }
            | Self::NotOffered { .. }
            | Self::TooManyCenters { .. }
            | Self::Constrained { .. } => self,
            _ => Self::InGroup {
                group,
                source: Box::new(self),
            },
        }
    }
}

impl GroupError for VerifyError {
    fn in_group(self, group: usize) -> Self {
        match self {
            Self::Input(error) => Self::Input(error.in_group(group)),
            _ => Self::InGroup {
                group,
                source: Box::new(self),
            },
        }
    }
}
