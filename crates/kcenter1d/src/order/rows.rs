//! The order of the rows, for those who have more to carry along than a weight.

use geom::Scalar;

use super::sort::sort_parts;
use crate::input::{Buffer, Column, OwnedPoints, Points};
use crate::machine::Tuning;
use crate::machine::memory::{self, OutOfMemory};

/// The `positions` in ascending order from each of the `bounds` to the next, and the row of each.
pub(crate) fn sort_rows(
    positions: Column<'_>,
    bounds: &[usize],
    tuning: &Tuning,
) -> Result<(Buffer, Vec<usize>), OutOfMemory> {
    // The sort carries each row's number along as its weight.
    let numbers = memory::collect((0..positions.len()).map(|row| row as f64))?;
    let weights = Column::F64(&numbers);
    let OwnedPoints { positions, weights } =
        sort_parts(Points { positions, weights }, bounds, tuning)?;
    drop(numbers);
    let rows = memory::collect(weights.column().iter().map(|row| row.to_f64() as usize))?;
    Ok((positions, rows))
}
