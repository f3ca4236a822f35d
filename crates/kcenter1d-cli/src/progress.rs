//! A line on the terminal that tells how far long work has come.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

/// The steps of a full bar.
const STEPS: u64 = 1000;

/// Draws on standard error, if that is a terminal. Dropping it clears the line.
pub(crate) struct Progress {
    start: Instant,
    line: Option<ProgressBar>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self {
            start: Instant::now(),
            line: None,
        }
    }

    /// Shows `words`, after a bar if the `share` of the work that is done is known.
    pub(crate) fn show(&mut self, share: Option<f64>, words: std::fmt::Arguments) {
        if self.start.elapsed() < PATIENCE {
            return;
        }
        let line = self.line.get_or_insert_with(|| {
            let template = share.map_or("{msg}", |_| "[{bar:24}] {msg}");
            let style = ProgressStyle::with_template(template).expect("the template is sound");
            let line = ProgressBar::new(STEPS).with_style(style.progress_chars("#-"));
            line.with_finish(ProgressFinish::AndClear)
        });
        if !line.is_hidden() {
            line.set_position((share.unwrap_or(0.0) * STEPS as f64) as u64);
            line.set_message(words.to_string());
        }
    }
}
