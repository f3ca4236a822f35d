//! Lets Ctrl-C, or any other signal whose handler raises, stop a job that reports its progress.
//!
//! Python runs handlers on its main thread only, so the thread that called has to ask for them,
//! whether it does the job itself or waits for the pool.

use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// How often to ask. Each time may mean a wait for the GIL, as a rule of 5 ms at most.
pub(crate) const INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Interrupt {
    caller: ThreadId,
    polled: Mutex<Instant>,
    raised: OnceLock<PyErr>,
}

impl Interrupt {
    pub(crate) fn new() -> Self {
        Self {
            caller: thread::current().id(),
            polled: Mutex::new(Instant::now()),
            raised: OnceLock::new(),
        }
    }

    /// Runs the handlers of pending signals, if this is the thread that called and it is time to.
    pub(crate) fn poll(&self) {
        if thread::current().id() == self.caller
            && self.raised.get().is_none()
            && let Ok(mut polled) = self.polled.lock()
            && polled.elapsed() >= INTERVAL
        {
            if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
                let _ = self.raised.set(error);
            }
            *polled = Instant::now();
        }
    }

    /// The job calls this now and then. Once a handler has raised, it unwinds out of the job.
    pub(crate) fn report(&self) {
        self.poll();
        if self.raised.get().is_some() {
            resume_unwind(Box::new(()));
        }
    }

    /// What a handler raised, or else `result`.
    pub(crate) fn or<T>(self, result: PyResult<T>) -> PyResult<T> {
        self.raised.into_inner().map_or(result, Err)
    }
}
