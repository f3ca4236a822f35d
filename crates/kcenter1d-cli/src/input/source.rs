//! A file or standard input, read with a progress bar.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::{Choice, Options, Reader, Table};

/// A read that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// Where a table comes from.
pub(crate) struct Source<'a> {
    path: &'a Path,
    /// Its bytes, if it is to be read more than once.
    held: Option<Vec<u8>>,
}

impl<'a> Source<'a> {
    /// The file at `path`, or standard input for `-`.
    pub(crate) fn new(path: &'a Path) -> Self {
        Self { path, held: None }
    }

    pub(crate) fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Takes the bytes into memory, so that each later read sees the same, even of a pipe.
    pub(crate) fn hold(&mut self) -> Result<()> {
        let mut bytes = Vec::new();
        let read = self
            .open()
            .and_then(|mut source| source.read_to_end(&mut bytes));
        read.with_context(|| self.to_string())?;
        self.held = Some(bytes);
        Ok(())
    }

    /// The bytes, from the start.
    pub(crate) fn open(&self) -> io::Result<impl Read> {
        let (inner, length): (Box<dyn Read>, _) = match &self.held {
            Some(bytes) => (Box::new(&bytes[..]), bytes.len() as u64),
            None if self.is_stdin() => (Box::new(io::stdin()), 0),
            None => {
                let file = File::open(self.path)?;
                let length = file.metadata()?.len();
                (Box::new(file), length)
            }
        };
        Ok(Progress::new(inner, length))
    }

    /// Reads the chosen columns, and tells the user how.
    pub(crate) fn table(&self, options: &Options, choices: &[Choice]) -> Result<Table> {
        let read = || Reader::new(self.open()?, options, choices)?.table();
        let table = read().with_context(|| self.to_string())?;
        for note in &table.notes {
            crate::wording::note(format_args!("{self}: {note}"));
        }
        Ok(table)
    }
}

impl fmt::Display for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() {
            f.write_str("standard input")
        } else {
            self.path.display().fmt(f)
        }
    }
}

/// Shows how far a long read has come, if standard error is a terminal.
struct Progress<R> {
    inner: R,
    bar: ProgressBar,
    hidden_until: Option<Instant>,
}

impl<R> Progress<R> {
    /// A length of 0 is unknown.
    fn new(inner: R, length: u64) -> Self {
        let template = match length {
            0 => "reading {bytes}",
            _ => "reading {wide_bar} {bytes} of {total_bytes}",
        };
        let bar = ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
            .with_finish(ProgressFinish::AndClear);
        Self {
            inner,
            bar,
            hidden_until: Some(Instant::now() + PATIENCE),
        }
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if self
            .hidden_until
            .take_if(|time| Instant::now() >= *time)
            .is_some()
        {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(count as u64);
        Ok(count)
    }
}
