//! Buffers that grow with the input. If memory is short they raise, where a plain `Vec` would abort.

use numpy::{Element, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::no_memory;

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

/// The items as one text, with a space after each. Python splits it, and can fail to.
pub(crate) fn words(
    py: Python<'_>,
    items: impl Iterator<Item = impl ToString>,
) -> PyResult<Bound<'_, PyString>> {
    let mut text = Vec::new();
    for word in items.map(|item| item.to_string()) {
        reserve(&mut text, word.len() + 1)?;
        text.extend(word.bytes().chain([b' ']));
    }
    PyString::from_bytes(py, &text)
}

pub(crate) fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> PyResult<()> {
    buffer.try_reserve(more).map_err(|_| no_memory())
}
