//! A problem as it was given, with its number types hidden.

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::input::{Column, Constraints, Counts, Points, Sites};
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
    /// Whether every place between the ends needs service.
    pub(crate) whole_line: bool,
    /// Whether a point's nearest site serves it, however far that is.
    pub(crate) or_nearest: bool,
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
            whole_line: false,
            or_nearest: false,
            algorithm: Algorithm::Auto,
            weight_order: None,
            tuning: Tuning::default(),
        }
    }

    pub(crate) fn points(&self) -> Result<Points<'a>, Error> {
        Points::new(self.positions, self.weights)
    }

    /// The sum of the counts, or else the number of rows.
    pub(crate) fn total_count(&self) -> Result<u64, Error> {
        let rows = self.positions.len();
        let counts = self.counts.map(|counts| Counts::read(counts, rows));
        Ok(Counts(counts.transpose()?.as_deref()).total(rows))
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
        self.refuse_rules_with(question)?;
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

    /// Whether it is one for `roads/`. Every point is its own nearest site unless the sites are listed.
    pub(crate) fn is_road(&self) -> bool {
        self.whole_line || self.or_nearest && matches!(self.constraints.sites, Sites::Listed(_))
    }

    /// Fails if a whole line or the nearest site is asked for, as those do not go `with` something.
    pub(crate) fn refuse_rules_with(&self, with: &'static str) -> Result<(), Error> {
        let what = match (self.whole_line, self.or_nearest) {
            (true, _) => "`whole_line`",
            (_, true) => "`or_nearest`",
            _ => return Ok(()),
        };
        Err(Error::NotOffered { what, with })
    }

    /// Checks that a whole line or the nearest site goes with all else that is asked for.
    pub(crate) fn require_offered(&self) -> Result<(), Error> {
        let others = [
            (self.outliers > 0, "outliers"),
            (self.whole_line && !self.weights.is_ones(), "weights"),
            (self.whole_line && self.counts.is_some(), "counts"),
            (
                self.is_road() && self.algorithm != Algorithm::Auto,
                "the paper's pipeline",
            ),
        ];
        let first = others.into_iter().find(|other| other.0);
        first.map_or(Ok(()), |(_, with)| self.refuse_rules_with(with))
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
        let Some(column) = self.counts else {
            return job(self, Counts(None));
        };
        let counts = Counts::read(column, self.positions.len())?;
        let empty = memory::gather((0..counts.len()).filter(|&row| counts[row] == 0));
        let (empty, mut instance, weights) = (empty.map_err(Error::from)?, *self, &mut None);
        if !empty.is_empty() {
            self.points()?.validate()?;
            let zeroed = self.weights.with_zeros(&empty).map_err(Error::from)?;
            (instance.weights, instance.weight_order) = (weights.insert(zeroed).column(), None);
        }
        drop(empty);
        job(&instance, Counts(Some(&counts)))
    }
}
