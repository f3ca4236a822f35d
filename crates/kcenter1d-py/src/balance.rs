//! Even partitions.

use minmax_partition::{Error, Load};
use pyo3::prelude::*;

use crate::column::{Column, Indices, copied_indices};
use crate::error::{invalid, no_memory};

#[pyfunction]
pub(crate) fn balance<'py>(py: Python<'py>, costs: Column<'_>, k: usize) -> PyResult<Indices<'py>> {
    match &costs {
        Column::Floats(costs) => ends(py, costs.as_slice()?, k),
        Column::Signed(costs) => ends(py, costs.as_slice()?, k),
        Column::Unsigned(costs) => ends(py, costs.as_slice()?, k),
        Column::Mixed(costs) => {
            let index = costs.iter().position(|cost| cost.to_parts().1 != 0);
            Err(invalid(format!(
                "the cost at index {} is no float64, and others are negative or no 64-bit integers",
                index.unwrap_or_default()
            )))
        }
    }
}

fn ends<'py, T: Load<Sum: Send> + Sync>(
    py: Python<'py>,
    costs: &[T],
    k: usize,
) -> PyResult<Indices<'py>> {
    match crate::threads::run(py, 0, || minmax_partition::balance(costs, k))? {
        Ok(parts) => copied_indices(py, parts.ends()),
        Err(Error::OutOfMemory { .. }) => Err(no_memory()),
        Err(error) => Err(invalid(error)),
    }
}
