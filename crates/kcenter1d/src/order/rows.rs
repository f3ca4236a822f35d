//! The order of the rows, for those who have more to carry along than a weight.

use geom::Scalar;

use super::sort::sort;
use crate::input::{Buffer, Column, OwnedPoints, Points};
use crate::machine::Tuning;
use crate::machine::memory::{self, OutOfMemory};

/// The `positions` in ascending order, and the row of each.
pub(crate) fn sort_rows(
    positions: Column<'_>,
    tuning: &Tuning,
) -> Result<(Buffer, Vec<usize>), OutOfMemory> {
    // The sort carries each row's number along as its weight.
    let numbers = memory::collect((0..positions.len()).map(|row| row as f64))?;
    let weights = Column::F64(&numbers);
    let OwnedPoints { positions, weights } = sort(Points { positions, weights }, tuning)?;
    drop(numbers);
    let rows = memory::collect(weights.column().iter().map(|row| row.to_f64() as usize))?;
    Ok((positions, rows))
}
