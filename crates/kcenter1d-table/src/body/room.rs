//! Stops a read while there is still memory to say so.

use std::hint::black_box;

use anyhow::{Result, ensure};

use crate::column::Column;

/// What the caller needs for each row, beside the table. Whole numbers beyond an `f64` take twice
/// as much.
const BYTES_A_ROW: usize = 48;

/// Less is not worth a system call.
const LEAST: usize = 1 << 22;

/// Checks that the table could grow to twice its size, and could then be worked on. It asks for that
/// much memory and gives it back untouched, which takes no time.
pub(super) fn check<'c>(
    columns: impl Iterator<Item = &'c Column> + Clone,
    other_bytes: usize,
) -> Result<()> {
    let rows = columns
        .clone()
        .next()
        .map_or(0, |column| column.values.len());
    let factor = if columns.clone().all(Column::fits_f64) {
        1
    } else {
        2
    };
    let digits: usize = columns.map(|column| column.digits.size()).sum();
    let bytes = rows.saturating_mul(BYTES_A_ROW * factor) + 2 * (other_bytes + digits);
    let mut spare = Vec::<u8>::new();
    ensure!(
        bytes < LEAST || spare.try_reserve_exact(bytes).is_ok(),
        "the table has more rows than fit in memory, which ran out after {rows} of them"
    );
    black_box(spare);
    Ok(())
}
