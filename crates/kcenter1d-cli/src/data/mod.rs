//! The numbers of a question, and the way from them to the library and back.
//!
//! The library sees *ticks* (see [`kcenter1d_table::scale`]), and the user sees *units*.

mod decimals;
mod errors;
mod problem;

use std::cmp::Ordering;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use kcenter1d::{Cone, Error, Exact, Number, Scalar};
use kcenter1d_table::scale::{Scale, exact};
use kcenter1d_table::{Choice, Column, Options, Table};

use crate::args::{Constraints, Names};
use crate::source::Source;
use crate::wording::note;
pub(crate) use decimals::{Counted, reading_for};
pub(crate) use problem::with_problem;

/// A table of points, with the constraints on their centers, or a series of values.
pub(crate) struct Data<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) reading: Options,
    /// The positions, or the values of a series; then any weights; then any axis.
    pub(crate) choices: Vec<Choice<'a>>,
    /// A column for each choice. It has at least one row.
    pub(crate) table: Table,
    pub(crate) names: Names<'a>,
    pub(crate) is_series: bool,
    pub(crate) discrete: bool,
    pub(crate) sites: Option<List>,
    pub(crate) existing: List,
    /// How many points may go unserved.
    pub(crate) outliers: usize,
}

/// Sites, or existing centers.
#[derive(Default)]
pub(crate) struct List {
    /// In the ticks of the points.
    pub(crate) positions: Vec<Number>,
    /// The table they were read from; empty if they come from a result.
    pub(crate) table: Table,
}

impl From<Vec<Number>> for List {
    fn from(positions: Vec<Number>) -> Self {
        Self {
            positions,
            table: Table::default(),
        }
    }
}

impl From<Table> for List {
    fn from(table: Table) -> Self {
        let positions = table
            .columns
            .first()
            .map(Column::numbers)
            .unwrap_or_default();
        Self { positions, table }
    }
}

impl List {
    /// The positions in ascending order, each once.
    pub(crate) fn distinct(&self) -> Vec<Number> {
        let mut positions = self.positions.clone();
        positions.sort_unstable_by(|a, b| a.order(*b));
        positions.dedup();
        positions
    }
}

impl<'a> Data<'a> {
    /// Reads points, without constraints. If `hold`, their rows can be read again.
    pub(crate) fn points(
        path: &'a Path,
        names: Names<'a>,
        reading: Options,
        hold: bool,
    ) -> Result<Self> {
        Self::read(path, names, false, reading, hold)
    }

    /// The same for a series.
    pub(crate) fn series(
        path: &'a Path,
        names: Names<'a>,
        reading: Options,
        hold: bool,
    ) -> Result<Self> {
        Self::read(path, names, true, reading, hold)
    }

    fn read(
        path: &'a Path,
        names: Names<'a>,
        is_series: bool,
        reading: Options,
        hold: bool,
    ) -> Result<Self> {
        let mut source = Source::new(path);
        if hold {
            source.keep()?;
        }
        let (first, axis) = if is_series {
            (Choice::value(names.value), names.position)
        } else {
            (Choice::position(names.position), None)
        };
        let choices = [
            Some(first),
            names.weight.map(Choice::weight),
            axis.map(Choice::axis),
        ];
        let choices: Vec<_> = choices.into_iter().flatten().collect();
        let table = source.table(&reading, &choices)?;
        if table.is_empty() {
            bail!("{source}: there are no points: the file is empty, or has no rows of data");
        }
        Ok(Self {
            source,
            reading,
            choices,
            table,
            names,
            is_series,
            discrete: false,
            sites: None,
            existing: List::default(),
            outliers: 0,
        })
    }

    /// Reads the constraints on the centers.
    pub(crate) fn constrained(mut self, constraints: &Constraints) -> Result<Self> {
        self.discrete = constraints.discrete;
        self.outliers = constraints
            .outliers
            .map_or(0, |z| z.among(self.table.len()));
        if let Some(path) = &constraints.sites {
            let sites = self.read_list(path)?;
            ensure!(
                !sites.positions.is_empty(),
                "{}: {}",
                Source::new(path),
                Error::NoSites
            );
            self.sites = Some(sites);
        }
        if let Some(path) = &constraints.existing {
            self.existing = self.read_list(path)?;
            if self.existing.positions.is_empty() {
                note(format_args!("{}: it lists no centers", Source::new(path)));
            }
        }
        self.align()?;
        Ok(self)
    }

    /// Reads sites or existing centers, in ticks of their own.
    pub(crate) fn read_list(&self, path: &Path) -> Result<List> {
        Ok(Source::new(path)
            .list(&self.reading, self.positions())?
            .into())
    }

    /// Brings the points and the lists that were read to one tick.
    fn align(&mut self) -> Result<()> {
        let lists = self.sites.iter_mut().chain([&mut self.existing]);
        let mut lists: Vec<_> = lists.filter(|list| !list.table.is_empty()).collect();
        let mut columns = vec![&mut self.table.columns[0]];
        columns.extend(lists.iter_mut().map(|list| &mut list.table.columns[0]));
        kcenter1d_table::align(&mut columns)?;
        for list in lists {
            list.positions = list.table.columns[0].numbers();
        }
        Ok(())
    }

    /// The positions, or the values of a series.
    pub(crate) fn positions(&self) -> &Column {
        &self.table.columns[0]
    }

    /// The scale of the [`positions`](Self::positions).
    pub(crate) fn scale(&self) -> &Scale {
        &self.positions().scale
    }

    pub(crate) fn weights(&self) -> Option<&Column> {
        self.names.weight.map(|_| &self.table.columns[1])
    }

    /// The scale of the weights, which may all be 1.
    pub(crate) fn weight_scale(&self) -> Scale {
        self.weights()
            .map(|weights| weights.scale.clone())
            .unwrap_or_default()
    }

    /// Where the values of a series stand, if not in the order of their rows.
    pub(crate) fn axis(&self) -> Option<&Column> {
        self.table
            .columns
            .last()
            .filter(|_| self.is_series && self.names.position.is_some())
    }

    pub(crate) fn point(&self, index: usize) -> Cone {
        let weight = self
            .weights()
            .map_or(1.into(), |weights| weights.get(index));
        Cone::new(self.positions().get(index), weight)
    }

    /// The index of the first row that holds `point`.
    pub(crate) fn find(&self, point: Cone) -> Option<usize> {
        let (rounded, _) = point.position.to_parts();
        let mut values = self.positions().values.iter().enumerate();
        values.position(|(index, &value)| value == rounded && self.point(index) == point)
    }

    /// The index of the point in a row, unless that was left out.
    pub(crate) fn index_of(&self, row: u64) -> Option<usize> {
        let (mut low, mut high) = (0, self.table.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.table.places.get(middle).row.cmp(&row) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => high = middle,
            }
        }
        None
    }

    /// The scale of a weighted distance.
    pub(crate) fn cost_scale(&self) -> Scale {
        let decimals = self.scale().decimals() + self.weight_scale().decimals();
        Scale::new(decimals, Default::default())
    }

    /// The weighted distance, in units, from a point to a center in ticks.
    pub(crate) fn cost(&self, point: Cone, center: &Exact) -> Exact {
        let ticks = &exact(point.weight) * &(&exact(point.position) - center).abs();
        self.cost_scale().to_units(ticks)
    }
}
