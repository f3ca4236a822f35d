//! Numbers for the keys in a NumPy array, which itself could only sort them.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::column::{Indices, indices};
use crate::error::no_memory;
use crate::memory::{reserve, try_collect};

/// For `cells` of `width` bytes each: the number of each cell, in order of first appearance, and
/// the first cell of each number.
#[pyfunction]
pub(crate) fn number_rows<'py>(
    py: Python<'py>,
    cells: PyReadonlyArray1<'_, u8>,
    width: std::num::NonZeroUsize,
) -> PyResult<(Indices<'py>, Indices<'py>)> {
    let cells = cells.as_slice()?.chunks_exact(width.get());
    let (mut numbers, mut firsts) = (FxHashMap::default(), Vec::new());
    let number = |(row, cell)| {
        if let Some(&number) = numbers.get(cell) {
            return Ok(number);
        }
        numbers.try_reserve(1).map_err(|_| no_memory())?;
        reserve(&mut firsts, 1)?;
        numbers.insert(cell, firsts.len());
        firsts.push(row);
        Ok(firsts.len() - 1)
    };
    let codes = py.detach(|| try_collect(cells.enumerate().map(number)))?;
    Ok((indices(py, codes), indices(py, firsts)))
}
