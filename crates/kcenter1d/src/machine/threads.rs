//! The one place that knows whether there are threads.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// Consecutive parts of `range`, of `size` indices each but for the last.
#[inline]
pub(crate) fn split(range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    let end = range.end;
    range
        .step_by(size)
        .map(move |start| start..end.min(start + size))
}

/// The pieces that share `len` points among the threads. All but the last have at least `grain`.
pub(crate) fn pieces(len: usize, grain: usize) -> impl Iterator<Item = Range<usize>> {
    split(0..len, piece_length(len, grain))
}

/// The length of the [`pieces`].
pub(crate) fn piece_length(len: usize, grain: usize) -> usize {
    #[cfg(feature = "parallel")]
    let threads = || rayon_core::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    let threads = || 1;
    if len <= grain {
        grain
    } else {
        len.div_ceil(threads()).max(grain)
    }
}

/// The result of `job` on each of `pieces`, in order.
pub(crate) fn map<T: Send, R: Send>(
    pieces: impl Iterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let slots = Vec::from_iter(pieces.map(|piece| Mutex::new((Some(piece), None))));
    run_all(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(&job);
    });
    let result = |slot: Mutex<(_, Option<R>)>| slot.into_inner().ok()?.1;
    slots.into_iter().filter_map(result).collect()
}

/// Runs `task` on each number below `count`, in the caller's rayon pool.
fn run_all(count: usize, task: &(dyn Fn(usize) + Sync)) {
    #[cfg(feature = "parallel")]
    if count > 1 {
        return rayon_core::scope(|scope| {
            (0..count).for_each(|index| scope.spawn(move |_| task(index)));
        });
    }
    (0..count).for_each(task);
}
