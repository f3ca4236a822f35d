//! The one place that knows whether there are threads.

use super::Tuning;

/// The length of the pieces that share `len` points among the threads.
pub(super) fn piece_length(len: usize, tuning: &Tuning) -> usize {
    #[cfg(feature = "parallel")]
    let threads = || rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    let threads = || 1;
    if len <= tuning.grain {
        tuning.grain
    } else {
        len.div_ceil(threads()).max(tuning.grain)
    }
}

/// The result of `job` on each of `pieces`, in order.
pub(super) fn map<T: Send, R: Send>(
    pieces: impl Iterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let pieces: Vec<T> = pieces.collect();
    #[cfg(feature = "parallel")]
    if pieces.len() > 1 {
        use rayon::prelude::*;
        return pieces.into_par_iter().map(&job).collect();
    }
    pieces.into_iter().map(job).collect()
}
