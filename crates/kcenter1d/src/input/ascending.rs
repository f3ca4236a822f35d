//! Finding places in ascending lists.

use std::ops::Range;

/// The first index of `range` that is not `left`, or its end, if those that are all come first. It
/// takes time in the logarithm of the distance from the start.
#[inline]
pub(crate) fn gallop(range: Range<usize>, left: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high, mut step) = (range.start, range.end, 0);
    while low < high {
        let probe = (low + step).min(low.midpoint(high));
        if left(probe) {
            (low, step) = (probe + 1, probe - range.start);
        } else {
            high = probe;
        }
    }
    low
}

/// The entries of `list` on either side of the place `after` so many of them.
#[inline]
pub(crate) fn beside<T>(list: &[T], after: usize) -> &[T] {
    &list[after.saturating_sub(1)..list.len().min(after + 1)]
}
