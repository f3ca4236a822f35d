//! The least radius, or error, for each `k`.

use kcenter1d::Error;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::{failed, failed_rows};
use crate::memory::{array, words};
use crate::points::{Points, with_problem};
use crate::threads::run_stoppable;

#[pyfunction]
pub(crate) fn curve(py: Python<'_>, points: Points<'_>, max_k: usize) -> PyResult<Curve> {
    with_problem!(points, problem => {
        Curve::trace(py, &points, max_k, &|max_k, progress| problem.curve_with(max_k, progress))
    })?
    .map_err(failed)
}

#[pyfunction]
pub(crate) fn step_curve(py: Python<'_>, points: Points<'_>, max_k: usize) -> PyResult<Curve> {
    let series = points.series()?;
    Curve::trace(py, &points, max_k, &|max_k, progress| {
        series.curve_with(max_k, progress)
    })?
    .map_err(failed_rows)
}

/// It ends at a center for each point at most. Python repeats the last radius from there.
#[pyclass(frozen, module = "kcenter1d._native")]
pub(crate) struct Curve(kcenter1d::Curve);

type Trace<'a> =
    &'a (dyn Fn(usize, &mut dyn FnMut(usize)) -> Result<kcenter1d::Curve, Error> + Sync);

impl Curve {
    fn trace(
        py: Python<'_>,
        points: &Points<'_>,
        max_k: usize,
        trace: Trace<'_>,
    ) -> PyResult<Result<Self, Error>> {
        let size = points.size()?;
        run_stoppable(py, size, |progress| {
            trace(max_k.min(size.max(1)), progress).map(Self)
        })
    }
}

#[pymethods]
impl Curve {
    fn radii<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        array(py, self.0.iter().map(|(_, radius)| radius))
    }

    fn exact_radii<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        words(py, self.0.ks().filter_map(|k| self.0.exact_radius(k)))
    }
}
