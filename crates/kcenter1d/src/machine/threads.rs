//! The one place that knows whether there are threads.

use std::ops::Range;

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
    len.div_ceil(count_for(len.div_ceil(grain))).max(grain)
}

/// How many threads there are for so many `jobs`. For one job, no pool is started to tell.
pub(crate) fn count_for(jobs: usize) -> usize {
    #[cfg(feature = "parallel")]
    let all = rayon_core::current_num_threads;
    #[cfg(not(feature = "parallel"))]
    let all = || 1;
    if jobs > 1 { all().min(jobs) } else { 1 }
}

/// Consecutive items of these `sizes` in batches, each of at least `grain` but for the last.
pub(crate) fn batches(
    mut sizes: impl Iterator<Item = usize>,
    grain: usize,
) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, mut total) = (end, 0);
        while total < grain
            && let Some(size) = sizes.next()
        {
            (end, total) = (end + 1, total + size);
        }
        (start < end).then_some(start..end)
    })
}

/// The result of `job` on each of `pieces`, in order. It runs in the caller's rayon pool.
pub(crate) fn map<T: Send, R: Send>(
    pieces: impl Iterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let pieces = Vec::from_iter(pieces);
    #[cfg(feature = "parallel")]
    if pieces.len() > 1 {
        let (mut results, job) = (Vec::from_iter(pieces.iter().map(|_| None)), &job);
        rayon_core::scope(|scope| {
            for (piece, result) in pieces.into_iter().zip(&mut results) {
                scope.spawn(move |_| *result = Some(job(piece)));
            }
        });
        return results.into_iter().flatten().collect();
    }
    pieces.into_iter().map(job).collect()
}
