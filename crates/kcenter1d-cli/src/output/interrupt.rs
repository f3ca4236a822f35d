//! Ctrl-C and other signals to stop, put off until the drafts of output files are removed.

use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use signal_hook::consts::*;
use signal_hook::{flag, low_level};

/// While this lives, a signal to stop is only noted. It takes effect when this is dropped.
pub(super) struct Deferral {
    /// The signal's number, or 0.
    noted: Arc<AtomicUsize>,
    over: Arc<AtomicBool>,
}

impl Deferral {
    pub(super) fn begin() -> io::Result<Self> {
        let deferral = Self {
            noted: Arc::default(),
            over: Arc::default(),
        };
        // With a handler, a file that grows too large is an error like a full disk.
        #[cfg(unix)]
        flag::register(SIGXFSZ, Arc::default())?;
        for signal in stopping() {
            flag::register_conditional_default(signal, deferral.over.clone())?;
            flag::register_usize(signal, deferral.noted.clone(), signal as usize)?;
        }
        Ok(deferral)
    }

    /// Fails once a signal has come.
    pub(super) fn check(&self) -> io::Result<()> {
        match self.noted.load(SeqCst) {
            0 => Ok(()),
            _ => Err(io::Error::other("interrupted")),
        }
    }
}

/// The signals that would stop this process. A handler would revive one that it was started to
/// ignore, as `nohup` does, and only Linux tells which those are without `unsafe`.
fn stopping() -> Vec<i32> {
    #[cfg(unix)]
    if let Ok(status) = std::fs::read_to_string("/proc/self/status")
        && let Some(mask) = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))
        && let Ok(ignored) = u128::from_str_radix(mask.trim(), 16)
    {
        let all = [
            SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU,
        ];
        return (all
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0))
        .collect();
    }
    vec![SIGINT, SIGTERM]
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.over.store(true, SeqCst);
        if let signal @ 1.. = self.noted.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}
