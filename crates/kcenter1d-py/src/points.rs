//! The arguments that make a [`Problem`].

use std::mem::discriminant;

use kcenter1d::{Problem, Series};
use pyo3::prelude::*;

use crate::column::{Column, Element, with_slice};
use crate::error::invalid;
use crate::goal::Outliers;
use crate::groups::{Division, GroupColumns};

/// The positions, the sites and the existing centers are columns of one kind.
pub(crate) struct Points<'py> {
    pub(crate) positions: Column<'py>,
    pub(crate) weights: Option<Column<'py>>,
    counts: Option<Column<'py>>,
    /// The positions of a series, whose values are then in `positions`.
    axis: Option<Column<'py>>,
    pub(crate) groups: Option<GroupColumns<'py>>,
    discrete: bool,
    sites: Option<Column<'py>>,
    existing: Option<Column<'py>>,
    /// These are not part of the [`Problem`] yet, since a share takes a pass over the counts.
    pub(crate) outliers: Outliers,
}

/// Evaluates `body` on the [`Problem`] of some [`Points`], whichever number types it has.
macro_rules! with_problem {
    ($points:expr, $problem:ident => $body:expr) => {
        $crate::column::with_slice!(&$points.positions, positions => {
            let $problem = $points.unweighted(positions)?;
            match &$points.weights {
                None => $body,
                Some(weights) => $crate::column::with_slice!(weights, weights => {
                    let $problem = $problem.weights(weights);
                    $body
                }),
            }
        })
    };
}
pub(crate) use with_problem;

impl Points<'_> {
    /// How many positions, sites and existing centers there are.
    pub(crate) fn size(&self) -> PyResult<usize> {
        let constraints = self.sites.iter().chain(&self.existing);
        constraints.chain([&self.positions]).map(Column::len).sum()
    }

    pub(crate) fn series(&self) -> PyResult<Series<'_>> {
        let series = with_problem!(self, problem => problem.series());
        Ok(match &self.axis {
            None => series,
            Some(axis) => with_slice!(axis, axis => series.along(axis)),
        })
    }

    pub(crate) fn division(&self) -> PyResult<Division<'_>> {
        let groups = self
            .groups
            .as_ref()
            .ok_or_else(|| invalid("there are no groups"))?;
        let mut division = groups.division()?;
        if let Some(axis) = &self.axis {
            division.by = with_slice!(axis, axis => division.by.along(axis));
        }
        Ok(division)
    }

    /// The problem without its weights, given the slice of its positions.
    pub(crate) fn unweighted<'a, P: Element>(
        &'a self,
        positions: &'a [P],
    ) -> PyResult<Problem<'a, P>> {
        let mut problem = Problem::new(positions);
        if let Some(counts) = &self.counts {
            problem = with_slice!(counts, counts => problem.counts(counts));
        }
        if self.discrete {
            problem = problem.discrete();
        }
        if let Some(sites) = &self.sites {
            problem = problem.sites(P::slice(sites)?);
        }
        if let Some(existing) = &self.existing {
            problem = problem.existing(P::slice(existing)?);
        }
        Ok(problem)
    }
}

/// From a tuple of the fields.
impl<'py> FromPyObject<'_, 'py> for Points<'py> {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (positions, weights, counts, axis, groups, discrete, sites, existing, outliers) =
            tuple.extract()?;
        let mut points = Self {
            positions,
            weights,
            counts,
            axis,
            groups,
            discrete,
            sites,
            existing,
            outliers,
        };
        let kind = discriminant(&points.positions);
        let mut constraints = points.sites.iter().chain(&points.existing);
        if constraints.any(|column| discriminant(column) != kind) {
            let constraints = points.sites.iter_mut().chain(&mut points.existing);
            for column in constraints.chain([&mut points.positions]) {
                *column = column.mixed()?;
            }
        }
        Ok(points)
    }
}
