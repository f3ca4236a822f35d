//! The median of some costs.

use std::cmp::Ordering;

/// The lower median. The standard library's selection is deterministic, and linear at worst.
pub(crate) fn median<'a, C: PartialOrd>(costs: &mut [&'a C]) -> Option<&'a C> {
    let middle = costs.len().checked_sub(1)? / 2;
    let order = |a: &&C, b: &&C| a.partial_cmp(b).unwrap_or(Ordering::Equal);
    Some(*costs.select_nth_unstable_by(middle, order).1)
}
