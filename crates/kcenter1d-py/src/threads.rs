//! Where a call runs: without the GIL, and for large input on this process's threads.
//!
//! A forked child inherits rayon's global pool but none of its threads, and would wait for them
//! forever. So that pool is never started, and each process starts one of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::interrupt::{INTERVAL, Interrupt};

/// The library asks for no thread up to this many numbers, so such a call is spared the trip to
/// the pool. `test_threads.py` holds it to that.
const SMALL: usize = 1 << 16;

/// The result of `job`, which reads `size` numbers.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    size: usize,
    job: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    run_with(py, size, None, job)
}

/// [`run`] for a job that reports its progress, and that a signal can stop there.
pub(crate) fn run_stoppable<T: Send>(
    py: Python<'_>,
    size: usize,
    job: impl FnOnce(&(dyn Fn() + Sync)) -> T + Send,
) -> PyResult<T> {
    let interrupt = Interrupt::new();
    let result = run_with(py, size, Some(&interrupt), || job(&|| interrupt.report()));
    interrupt.or(result)
}

fn run_with<T: Send>(
    py: Python<'_>,
    size: usize,
    interrupt: Option<&Interrupt>,
    job: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    let (mut job, mut result) = (Some(job), None);
    run_once(py, size, interrupt, &mut || {
        result = job.take().map(|job| job());
    });
    result.ok_or_else(|| {
        PyRuntimeError::new_err("the solver failed: did another thread change the input meanwhile?")
    })
}

/// Not generic, so that rayon is compiled once. A panic ends the job and nothing else.
fn run_once(
    py: Python<'_>,
    size: usize,
    interrupt: Option<&Interrupt>,
    job: &mut (dyn FnMut() + Send),
) {
    let pool = (size > SMALL).then(|| pool(py));
    py.detach(|| {
        let _ = catch_unwind(AssertUnwindSafe(|| match (pool, interrupt) {
            (None, _) => job(),
            (Some(None), _) => alone(job),
            (Some(Some(pool)), None) => pool.install(job),
            (Some(Some(pool)), Some(interrupt)) => pool.in_place_scope(|scope| {
                let (running, end) = mpsc::channel::<()>();
                scope.spawn(move |_| {
                    let _running = running;
                    job();
                });
                while end.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    interrupt.poll();
                }
            }),
        }));
    });
}

/// This process's pool; `None` if its threads cannot start.
///
/// Forking takes the GIL too, so no child inherits the lock while it is held.
fn pool(_gil: Python<'_>) -> Option<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if known.is_none_or(|(owner, _)| owner != process) {
        // A pool is never dropped: in a child, that would signal threads that are not there.
        let pool = ThreadPoolBuilder::new().build().ok()?;
        *known = Some((process, Box::leak(Box::new(pool))));
    }
    known.map(|(_, pool)| pool)
}

/// Runs `job` with the calling thread as a pool of one, which it stays for later calls.
fn alone(job: &mut dyn FnMut()) {
    if rayon::current_thread_index().is_none() {
        let builder = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
        std::mem::forget(builder.build());
    }
    job();
}
