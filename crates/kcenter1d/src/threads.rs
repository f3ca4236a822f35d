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
    let mut results: Vec<Option<R>> = pieces.iter().map(|_| None).collect();
    let job = &job;
    let tasks = pieces.into_iter().zip(&mut results);
    run_all(
        tasks
            .map(|(piece, result)| Box::new(move || *result = Some(job(piece))) as Task<'_>)
            .collect(),
    );
    results.into_iter().flatten().collect()
}

type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

/// Not generic, so that rayon is compiled once and not for each number type.
fn run_all(tasks: Vec<Task<'_>>) {
    #[cfg(feature = "parallel")]
    if tasks.len() > 1 {
        use rayon::prelude::*;
        return tasks.into_par_iter().for_each(|task| task());
    }
    tasks.into_iter().for_each(|task| task());
}
