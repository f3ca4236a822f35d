//! The one place that knows whether there are threads.

/// The length of the pieces that share `len` points among the threads: at least `grain`.
pub(crate) fn piece_length(len: usize, grain: usize) -> usize {
    #[cfg(feature = "parallel")]
    let threads = || rayon::current_num_threads();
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
    let pieces: Vec<T> = pieces.collect();
    #[cfg(feature = "parallel")]
    if pieces.len() > 1 {
        use rayon::prelude::*;
        return pieces.into_par_iter().map(&job).collect();
    }
    pieces.into_iter().map(job).collect()
}
