//! A problem as it was given, with its number types hidden.

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::input::{Buffer, Column, Constraints, Counts, Points};
use crate::machine::Tuning;
use crate::machine::memory;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance<'a> {
    pub(crate) positions: Column<'a>,
    pub(crate) weights: Column<'a>,
    /// How many points each row stands for, if not one.
    pub(crate) counts: Option<Column<'a>>,
    pub(crate) constraints: Constraints<'a>,
    /// How many points may go unserved.
    pub(crate) outliers: u64,
    pub(crate) algorithm: Algorithm,
    pub(crate) weight_order: Option<&'a [usize]>,
    pub(crate) tuning: Tuning,
}

impl<'a> Instance<'a> {
    pub(crate) fn new(positions: Column<'a>) -> Self {
        Self {
            positions,
            weights: Column::ones(positions.len()),
            counts: None,
            constraints: Constraints::NONE,
            outliers: 0,
            algorithm: Algorithm::Auto,
            weight_order: None,
            tuning: Tuning::default(),
        }
    }

    pub(crate) fn points(&self) -> Result<Points<'a>, Error> {
        Points::new(self.positions, self.weights)
    }

    /// The same for other `points`, without counts.
    pub(crate) fn with(self, Points { positions, weights }: Points<'a>) -> Self {
        Self {
            positions,
            weights,
            counts: None,
            weight_order: None,
            ..self
        }
    }

    /// The points, for a `question` to which no constraints, outliers or counts apply.
    pub(crate) fn plain_points(&self, question: &'static str) -> Result<Points<'a>, Error> {
        if !self.constraints.is_none() {
            Err(Error::Constrained { question })
        } else if self.outliers > 0 {
            Err(Error::NoOutliers { question })
        } else if self.counts.is_some() {
            Err(Error::NoCounts { question })
        } else {
            self.points()
        }
    }

    /// Whether the count of a `row` is not 0.
    pub(crate) fn counts_for_something(&self, row: usize) -> bool {
        self.counts.is_none_or(|counts| counts.get(row) != 0.into())
    }

    /// Checks the counts, and runs `job` on them and on an instance whose rows of count 0 have no
    /// weight. So those need no service, and can still be sites.
    pub(crate) fn counted<A, E: From<Error>>(
        &self,
        job: impl FnOnce(&Instance<'_>, Counts<'_>) -> Result<A, E>,
    ) -> Result<A, E> {
        let (mut instance, mut kept) = (*self, None);
        if let Some(column) = self.counts {
            let counts = Counts::read(column, self.positions.len())?;
            kept = Some((self.weights_for(&counts)?, counts));
        }
        if let Some((Some(weights), _)) = &kept {
            (instance.weights, instance.weight_order) = (weights.column(), None);
        }
        job(
            &instance,
            Counts(kept.as_ref().map(|(_, counts)| &counts[..])),
        )
    }

    /// The weights with zeros where the `counts` have them, if they have any.
    #[inline(never)]
    fn weights_for(&self, counts: &[u64]) -> Result<Option<Buffer>, Error> {
        let empty = memory::gather((0..counts.len()).filter(|&row| counts[row] == 0))?;
        if empty.is_empty() {
            return Ok(None);
        }
        self.points()?.validate()?;
        Ok(Some(self.weights.with_zeros(&empty)?))
    }
}
