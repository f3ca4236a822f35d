//! A problem with the rows of each group together. Without groups it is one line, and nothing is copied.

use std::sync::OnceLock;

use super::grouping::Grouping;
use super::partition::{GroupError, Partition};
use crate::algorithm::Algorithm;
use crate::error::{Error, Input};
use crate::input::{Buffer, Column, Constraints, Counts, OwnedPoints, Points, Sites};
use crate::instance::Instance;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;
use crate::proof::{Check, EachLine, VerifyError};
use crate::steps::Series;

/// If there are groups, all numbers are valid, and every group has a row.
pub(super) struct Table<'a> {
    /// The problem as it was given.
    pub(super) input: Instance<'a>,
    pub(super) by: Grouping<'a>,
    pub(super) rows: Partition,
    /// The groups by number.
    pub(super) all: Vec<usize>,
    pub(super) is_shared: bool,
    /// The outliers of each group, where those differ.
    pub(super) outliers: Option<Vec<u64>>,
    sites: Option<List>,
    existing: Option<List>,
    /// Shared centers sort a copy of their own, and fresh memory for a second can take longer than their search.
    columns: OnceLock<Columns>,
}

/// Sites or existing centers, group by group.
struct List(Partition, Buffer);

/// Those of the rows, group by group, and within a group in the order of the input.
struct Columns {
    points: OwnedPoints,
    counts: Option<Buffer>,
    axis: Option<Buffer>,
}

impl<'a> Table<'a> {
    pub(super) fn new(input: Instance<'a>, by: Grouping<'a>) -> Result<Self, Error> {
        let mut table = Self {
            rows: Partition::whole(input.positions.len()),
            all: memory::collect(0..by.len)?,
            is_shared: false,
            outliers: None,
            sites: None,
            existing: None,
            columns: OnceLock::new(),
            input,
            by,
        };
        if !table.by.is_one_line {
            table.divide()?;
        }
        Ok(table)
    }

    fn divide(&mut self) -> Result<(), Error> {
        let (input, by, groups) = (self.input, &self.by, self.by.len);
        let points = input.points()?;
        let pieces = threads::pieces(points.len(), input.tuning.grain);
        if threads::map(pieces, |piece| points.slice(piece).validate().is_err()).contains(&true) {
            return Err(points.flaw());
        }
        input.constraints.validate()?;
        input.total_count()?;
        (by.axis).map_or(Ok(()), |axis| axis.require_axis_for(points.len()))?;

        let partition = |ids: &[u32], column: Column<'_>, kind: Input| {
            column.require_groups(kind, ids)?;
            Ok::<_, Error>(Partition::new(ids, groups, &input.tuning)?)
        };
        let list = |ids: &[u32], column: Column<'_>, kind: Input| {
            let partition = partition(ids, column, kind)?;
            let values = partition.split(ids, column)?;
            Ok::<_, Error>(Some(List(partition, values)))
        };
        self.rows = partition(by.rows, input.positions, Input::Position)?;
        if self.rows.rows() < points.len()
            && let Some(index) = by.rows.iter().position(|&id| id as usize >= groups)
        {
            return Err(Error::UnknownGroup { index, groups });
        }
        if let Some(empty) = (0..groups).find(|&group| self.rows.range(group).is_empty()) {
            return Err(Error::NoPoints.in_group(empty));
        }
        if let Sites::Listed(sites) = input.constraints.sites {
            self.sites = list(by.sites, sites, Input::Site)?;
        }
        self.existing = list(by.existing, input.constraints.existing, Input::Existing)?;
        Ok(())
    }

    /// Checks that something is `given` for each group.
    pub(super) fn require_each(&self, given: usize) -> Result<(), Error> {
        match self.all.len() {
            groups if groups == given => Ok(()),
            groups => Err(Error::GroupCount { given, groups }),
        }
    }

    fn require_outliers(&self) -> Result<(), Error> {
        (self.outliers.as_ref()).map_or(Ok(()), |each| self.require_each(each.len()))
    }

    /// Checks that the algorithm can divide a budget.
    pub(super) fn require_division(&self) -> Result<(), Error> {
        self.require_outliers()?;
        match self.input.algorithm {
            Algorithm::Auto => Ok(()),
            Algorithm::Paper(_) => Err(Error::SharedByPaper),
        }
    }

    /// A copy of `points`, which are in the order of the input, group by group.
    pub(super) fn split(&self, points: Points<'_>) -> Result<OwnedPoints, OutOfMemory> {
        Ok(OwnedPoints {
            positions: self.rows.split(self.by.rows, points.positions)?,
            weights: self.rows.split(self.by.rows, points.weights)?,
        })
    }

    /// All rows, group by group, as if they were one line. The first call copies them.
    pub(super) fn whole(&self) -> Result<Series<'_>, Error> {
        if self.by.is_one_line {
            return Ok(Series::new(self.input, self.by.axis));
        }
        self.require_outliers()?;
        // Under the lock, a thread that waits for the others could take up a job that needs the lock.
        let columns = match self.columns.get() {
            Some(columns) => columns,
            None => self.copy().map(|copy| self.columns.get_or_init(|| copy))?,
        };
        let mut instance = self.input.with(columns.points.points());
        instance.counts = columns.counts.as_ref().map(Buffer::column);
        Ok(Series::new(
            instance,
            columns.axis.as_ref().map(Buffer::column),
        ))
    }

    fn copy(&self) -> Result<Columns, Error> {
        let read = |counts| Counts::read(counts, self.rows.rows());
        let counts = self.input.counts.map(read).transpose()?;
        let split = |column| self.rows.split(self.by.rows, column);
        Ok(Columns {
            points: self.split(self.input.points()?)?,
            counts: counts.as_deref().map(Column::U64).map(split).transpose()?,
            axis: self.by.axis.map(split).transpose()?,
        })
    }

    /// One group's problem, with any axis.
    pub(super) fn line(&self, group: usize) -> Result<Series<'_>, Error> {
        assert!(group < self.all.len(), "there is no group {group}");
        let whole = self.whole()?;
        if self.by.is_one_line {
            return Ok(whole);
        }
        let axis = whole.axis.map(|axis| axis.slice(self.rows.range(group)));
        Ok(Series::new(self.part(&whole.instance, group), axis))
    }

    /// One group of a `whole` that has all rows group by group.
    pub(super) fn part<'b>(&'b self, whole: &Instance<'b>, group: usize) -> Instance<'b> {
        let rows = |column: Column<'b>| column.slice(self.rows.range(group));
        let listed = |List(partition, all): &'b List| all.column().slice(partition.range(group));
        let sites = self.sites.as_ref().map(listed);
        let own = self.outliers.as_ref().filter(|_| !self.is_shared);
        Instance {
            positions: rows(whole.positions),
            weights: rows(whole.weights),
            counts: whole.counts.map(rows),
            constraints: Constraints {
                sites: sites.map_or(whole.constraints.sites, Sites::Listed),
                existing: self.existing.as_ref().map_or(Column::EMPTY, listed),
            },
            outliers: own.map_or(whole.outliers, |outliers| outliers[group]),
            ..*whole
        }
    }

    /// The result of `job` on every group, by its number. An error names its group.
    pub(super) fn each<T: Send, E: GroupError>(
        &self,
        job: &(dyn Fn(usize) -> Result<T, E> + Sync),
    ) -> Result<Vec<T>, E> {
        match self.by.is_one_line {
            true => Ok(vec![job(0)?]),
            false => self.rows.each(&self.all, job),
        }
    }

    /// The same, given its [`line`](Self::line) too.
    pub(super) fn each_line<T: Send, E: GroupError + From<Error>>(
        &self,
        job: &(dyn Fn(usize, Series<'_>) -> Result<T, E> + Sync),
    ) -> Result<Vec<T>, E> {
        let _ = self.whole()?;
        self.each(&|group| job(group, self.line(group)?))
    }
}

impl EachLine for Table<'_> {
    fn len(&self) -> usize {
        self.all.len()
    }

    fn shared_outliers(&self) -> Option<u64> {
        self.is_shared.then_some(self.input.outliers)
    }

    fn check_each<T: Send>(&self, check: Check<'_, T>) -> Result<Vec<T>, VerifyError> {
        self.each_line(&|group, line| check(group, &line.instance, line.axis))
    }
}
