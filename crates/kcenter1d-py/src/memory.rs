//! Buffers that grow with the input. If memory is short they raise, where a plain `Vec` would abort.

use numpy::{Element, PyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

pub(crate) fn try_collect<T>(items: impl Iterator<Item = PyResult<T>>) -> PyResult<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, items.size_hint().0)?;
    for item in items {
        reserve(&mut all, 1)?;
        all.push(item?);
    }
    Ok(all)
}

pub(crate) fn collect<T>(items: impl Iterator<Item = T>) -> PyResult<Vec<T>> {
    try_collect(items.map(Ok))
}

pub(crate) fn array<T: Element>(
    py: Python<'_>,
    items: impl Iterator<Item = T>,
) -> PyResult<Bound<'_, PyArray1<T>>> {
    Ok(PyArray1::from_vec(py, collect(items)?))
}

fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> PyResult<()> {
    buffer
        .try_reserve(more)
        .map_err(|error| PyMemoryError::new_err(error.to_string()))
}
