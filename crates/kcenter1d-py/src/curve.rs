//! The least radius, or error, for each `k`.

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::{failed, failed_rows};
use crate::memory::{array, collect, words};
use crate::points::{Points, with_problem};
use crate::threads::run_stoppable;

/// One curve, or one for each group unless they share.
#[pyfunction]
pub(crate) fn curves(py: Python<'_>, points: Points<'_>, max_k: usize) -> PyResult<Vec<Curve>> {
    let (size, outliers) = (points.size()?, points.outliers);
    let max_k = max_k.min(size.max(1));
    let division = points
        .groups
        .as_ref()
        .map(|_| points.division())
        .transpose()?;
    let curves = with_problem!(points, problem => run_stoppable(py, size, |report| match division {
        None => Ok(vec![outliers.allow(problem)?.curve_with(max_k, &mut |_| report())?]),
        Some(division) => division.of(problem, outliers)?.curves(max_k, &|_| report()),
    }))?;
    collect(curves.map_err(failed)?.into_iter().map(Curve))
}

/// The same for steps.
#[pyfunction]
pub(crate) fn step_curves(py: Python<'_>, rows: Points<'_>, max_k: usize) -> PyResult<Vec<Curve>> {
    let (size, outliers, series) = (rows.size()?, rows.outliers, rows.series()?);
    let max_k = max_k.min(size.max(1));
    let division = rows.groups.as_ref().map(|_| rows.division()).transpose()?;
    let curves = with_problem!(rows, problem => run_stoppable(py, size, |report| match division {
        None => Ok(vec![series.curve_with(max_k, &mut |_| report())?]),
        Some(division) => division.of(problem, outliers)?.step_curves(max_k, &|_| report()),
    }))?;
    collect(curves.map_err(failed_rows)?.into_iter().map(Curve))
}

/// It ends at a center for each point at most. Python repeats the last radius from there.
#[pyclass(frozen, module = "kcenter1d._native")]
pub(crate) struct Curve(kcenter1d::Curve);

#[pymethods]
impl Curve {
    fn first_k(&self) -> usize {
        *self.0.ks().start()
    }

    fn radii<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        array(py, self.0.iter().map(|(_, radius)| radius))
    }

    fn exact_radii<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        words(py, self.0.ks().filter_map(|k| self.0.exact_radius(k)))
    }
}
