//! Questions about centers, and their answer.

use kcenter1d::{Cone, Scalar};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::column::{Column, Indices, copied_indices, indices, with_slice};
use crate::error::{failed, invalid, refuted};
use crate::exact::{Reals, limit, reals};
use crate::memory::{array, collect, words};
use crate::points::{Points, with_problem};
use crate::stored;
use crate::threads::run;

#[pyfunction]
pub(crate) fn solve(py: Python<'_>, points: Points<'_>, k: usize) -> PyResult<Solution> {
    let size = points.size()?;
    let answer = with_problem!(points, problem => run(py, size, || problem.solve(k)))?;
    answer.map(Solution).map_err(failed)
}

#[pyfunction]
pub(crate) fn cover(py: Python<'_>, points: Points<'_>, radius: &str) -> PyResult<Solution> {
    let (size, radius) = (points.size()?, limit(radius)?);
    let answer = with_problem!(points, problem => run(py, size, || problem.cover_exact(&radius)))?;
    answer.map(Solution).map_err(failed)
}

#[pyclass(frozen, eq, module = "kcenter1d._native")]
#[derive(PartialEq)]
pub(crate) struct Solution(kcenter1d::Solution);

#[pymethods]
impl Solution {
    fn k(&self) -> usize {
        self.0.k()
    }

    fn max_outliers(&self) -> usize {
        self.0.max_outliers()
    }

    fn radius(&self) -> f64 {
        self.0.radius()
    }

    fn exact_radius(&self) -> String {
        self.0.exact_radius().to_string()
    }

    fn centers<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        array(py, self.0.centers().iter().copied())
    }

    fn exact_centers<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        words(py, self.0.exact_centers())
    }

    fn boundaries<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let boundaries = py.detach(|| self.0.try_boundaries()).map_err(failed)?;
        Ok(PyArray1::from_vec(py, boundaries))
    }

    fn outliers<'py>(&self, py: Python<'py>) -> PyResult<Indices<'py>> {
        copied_indices(py, self.0.outliers())
    }

    /// The position and the weight of each outlier, rounded.
    fn outlier_points(&self) -> PyResult<Vec<(f64, f64)>> {
        let mut stored = serde_json::to_value(&self.0).map_err(invalid)?;
        let points: Vec<Cone> =
            serde_json::from_value(stored["outliers"]["points"].take()).map_err(invalid)?;
        collect(
            points
                .iter()
                .map(|cone| (cone.position.to_f64(), cone.weight.to_f64())),
        )
    }

    /// The position and the weight of each point.
    fn certificate<'py>(&self, py: Python<'py>) -> PyResult<Reals<'py>> {
        reals(py, || {
            self.0
                .certificate()
                .map(|cone| (cone.position, cone.weight))
        })
    }

    fn labels<'py>(&self, py: Python<'py>, positions: Column<'_>) -> PyResult<Indices<'py>> {
        let labels = with_slice!(&positions, at => run(py, at.len(), || self.0.labels(at)))?;
        Ok(indices(py, labels.map_err(failed)?))
    }

    fn verify(&self, py: Python<'_>, points: Points<'_>) -> PyResult<()> {
        let claim = py.detach(|| self.0.try_claim()).map_err(failed)?;
        let size = points.size()?.max(claim.certificate.len());
        with_problem!(points, problem => run(py, size, || problem.verify(&claim)))?
            .map_err(|error| refuted(error, failed))
    }

    fn to_json<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        let entries = self.0.centers().len() + self.0.certificate().len() + self.0.outliers().len();
        stored::to_json(py, &self.0, entries)
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        stored::from_json(text).map(Self)
    }
}
