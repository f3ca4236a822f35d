//! A problem with the rows of each group together.

use super::grouping::{Grouping, Names};
use super::partition::{GroupError, Partition};
use crate::algorithm::Algorithm;
use crate::error::{Error, Input};
use crate::input::{Buffer, Column, Constraints, Counts, Sites};
use crate::instance::Instance;
use crate::machine::{memory, threads};
use crate::steps::Series;

/// One column, group by group.
struct List(Partition, Buffer);

impl List {
    fn get(&self, group: usize) -> Column<'_> {
        self.1.column().slice(self.0.range(group))
    }
}

/// All its numbers are valid, and every group has a row.
pub(super) struct Table<'a> {
    /// The problem as it was given.
    pub(super) input: Instance<'a>,
    pub(super) rows: Partition,
    /// The groups by number.
    pub(super) all: Vec<usize>,
    pub(super) names: Names<'a>,
    pub(super) is_shared: bool,
    /// The outliers of each group, where those differ.
    pub(super) outliers: Option<Vec<u64>>,
    positions: Buffer,
    weights: Buffer,
    counts: Option<Buffer>,
    axis: Option<Buffer>,
    sites: Option<List>,
    existing: List,
}

impl<'a> Table<'a> {
    pub(super) fn new(input: Instance<'a>, by: &Grouping<'a>) -> Result<Self, Error> {
        let points = input.points()?;
        let pieces = threads::pieces(points.len(), input.tuning.grain);
        if threads::map(pieces, |piece| points.slice(piece).validate().is_err()).contains(&true) {
            return Err(points.flaw());
        }
        input.constraints.validate()?;
        let counts = input
            .counts
            .map(|counts| Counts::read(counts, points.len()))
            .transpose()?;
        by.axis
            .map_or(Ok(()), |axis| axis.require_axis_for(points.len()))?;

        let groups = by.names.len;
        let partition = |ids: &[u32], column: Column<'_>, kind: Input| {
            if ids.len() != column.len() {
                return Err(Error::GroupLength {
                    input: kind,
                    len: column.len(),
                    groups: ids.len(),
                });
            }
            Ok(Partition::new(ids, groups, &input.tuning)?)
        };
        let list = |ids: &[u32], column: Column<'_>, kind: Input| {
            let partition = partition(ids, column, kind)?;
            let values = partition.split(ids, column)?;
            Ok::<_, Error>(List(partition, values))
        };
        let rows = partition(by.rows, input.positions, Input::Position)?;
        if rows.rows() < points.len() {
            let index = by
                .rows
                .iter()
                .position(|&id| id as usize >= groups)
                .unwrap_or_default();
            return Err(Error::UnknownGroup { index, groups });
        }
        if let Some(empty) = (0..groups).find(|&group| rows.range(group).is_empty()) {
            return Err(Error::NoPoints.in_group(empty));
        }
        let split = |column| rows.split(by.rows, column);
        Ok(Self {
            sites: match input.constraints.sites {
                Sites::Listed(sites) => Some(list(by.sites, sites, Input::Site)?),
                Sites::Anywhere | Sites::OnPoints => None,
            },
            existing: list(by.existing, input.constraints.existing, Input::Existing)?,
            positions: split(input.positions)?,
            weights: split(input.weights)?,
            counts: counts.as_deref().map(Column::U64).map(split).transpose()?,
            axis: by.axis.map(split).transpose()?,
            all: memory::collect(0..groups)?,
            is_shared: false,
            outliers: None,
            input,
            rows,
            names: by.names.clone(),
        })
    }

    /// All rows, group by group, as if they were one line.
    pub(super) fn whole(&self) -> Instance<'_> {
        Instance {
            positions: self.positions.column(),
            weights: self.weights.column(),
            counts: self.counts.as_ref().map(Buffer::column),
            weight_order: None,
            ..self.input
        }
    }

    /// One group of the [`whole`](Self::whole), or of that with other weights.
    pub(super) fn part<'b>(&'b self, whole: &Instance<'b>, group: usize) -> Instance<'b> {
        let rows = |column: Column<'b>| column.slice(self.rows.range(group));
        let own = self.outliers.as_ref().filter(|_| !self.is_shared);
        Instance {
            positions: rows(whole.positions),
            weights: rows(whole.weights),
            counts: whole.counts.map(rows),
            constraints: Constraints {
                sites: (self.sites.as_ref()).map_or(whole.constraints.sites, |sites| {
                    Sites::Listed(sites.get(group))
                }),
                existing: self.existing(group),
            },
            outliers: own.map_or(whole.outliers, |outliers| outliers[group]),
            ..*whole
        }
    }

    pub(super) fn group(&self, group: usize) -> Instance<'_> {
        self.part(&self.whole(), group)
    }

    pub(super) fn existing(&self, group: usize) -> Column<'_> {
        self.existing.get(group)
    }

    pub(super) fn axis(&self, group: usize) -> Option<Column<'_>> {
        Some(self.axis.as_ref()?.column().slice(self.rows.range(group)))
    }

    pub(super) fn series(&self, group: usize) -> Series<'_> {
        Series::new(self.group(group), self.axis(group))
    }

    /// The result of `job` on every group.
    pub(super) fn each<T: Send, E: GroupError>(
        &self,
        job: &(dyn Fn(usize) -> Result<T, E> + Sync),
    ) -> Result<Vec<T>, E> {
        self.rows.each(&self.all, job)
    }

    /// Checks that the algorithm can divide a budget.
    pub(super) fn require_division(&self) -> Result<(), Error> {
        (self.input.algorithm == Algorithm::Auto)
            .then_some(())
            .ok_or(Error::SharedByPaper)
    }
}
