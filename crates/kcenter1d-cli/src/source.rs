//! A file or standard input, read with a progress bar, once or twice.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use kcenter1d_table::{Choice, Column, Options, Reader, Table};
use same_file::Handle;

use crate::csv::{self, Added};
use crate::progress::Progress;
use crate::wording::note;

const MEGABYTE: u64 = 1_000_000;

/// Where a table comes from.
pub(crate) struct Source<'a> {
    path: &'a Path,
    again: Option<Again>,
}

/// What it takes to read a source a second time.
enum Again {
    /// The bytes of a pipe.
    Held(Vec<u8>),
    File {
        /// Standard input need not stand at the start of its file.
        start: u64,
        /// Its length and its time of change.
        stamp: (u64, Option<SystemTime>),
        /// The checksum of the first reading. A time of change can be coarse, or be set back.
        checksum: OnceLock<u32>,
    },
}

impl<'a> Source<'a> {
    /// The file at `path`, or standard input for `-`.
    pub(crate) fn new(path: &'a Path) -> Self {
        Self { path, again: None }
    }

    pub(crate) fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Prepares for a [`copy`](Self::copy). Only what cannot be read twice is held in memory.
    pub(crate) fn keep(&mut self) -> Result<()> {
        // A pipe has nothing to give a second time.
        if self.again.is_some() {
            return Ok(());
        }
        let again = || {
            let mut file = self.file()?;
            if !file.metadata()?.is_file() {
                let mut bytes = Vec::new();
                Watched::new(Box::new(file), 0, false).read_to_end(&mut bytes)?;
                return Ok(Again::Held(bytes));
            }
            io::Result::Ok(Again::File {
                start: file.stream_position()?,
                stamp: stamp(&file)?,
                checksum: OnceLock::new(),
            })
        };
        self.again = Some(again().with_context(|| self.to_string())?);
        Ok(())
    }

    fn file(&self) -> io::Result<File> {
        if self.is_stdin() {
            Handle::stdin()?.as_file().try_clone()
        } else {
            File::open(self.path)
        }
    }

    /// The bytes, from the start.
    pub(crate) fn open(&self) -> io::Result<Watched<'_>> {
        match &self.again {
            Some(Again::Held(bytes)) => Ok(Watched::new(
                Box::new(&bytes[..]),
                bytes.len() as u64,
                false,
            )),
            None if self.is_stdin() => Ok(Watched::new(Box::new(io::stdin()), 0, false)),
            again => {
                let mut file = self.file()?;
                if let Some(Again::File { start, .. }) = again {
                    file.seek(SeekFrom::Start(*start))?;
                }
                let (length, _) = stamp(&file)?;
                Ok(Watched::new(Box::new(file), length, again.is_some()))
            }
        }
    }

    /// What `read` makes of the bytes, unless they are not those of an earlier reading.
    pub(crate) fn read<T>(&self, read: impl FnOnce(&mut Watched) -> Result<T>) -> Result<T> {
        let Some(Again::File {
            stamp: first,
            checksum,
            ..
        }) = &self.again
        else {
            return read(&mut self.open()?);
        };
        let changed = "it has changed since it was read; run the command again";
        let check_stamp = || {
            ensure!(stamp(&self.file()?)? == *first, changed);
            Ok(())
        };
        check_stamp()?;
        let mut bytes = self.open()?;
        let outcome = read(&mut bytes);
        check_stamp()?;
        if outcome.is_ok() || checksum.get().is_some() {
            let own = bytes.checksum()?;
            ensure!(*checksum.get_or_init(|| own) == own, changed);
        }
        outcome
    }

    /// Reads the chosen columns, and tells the user how.
    pub(crate) fn table(&self, options: &Options, choices: &[Choice]) -> Result<Table> {
        let table = self.read(|bytes| Reader::new(bytes, options, choices)?.table());
        let table = table.with_context(|| self.to_string())?;
        for text in &table.notes {
            note(format_args!("{self}: {text}"));
        }
        Ok(table)
    }

    /// Reads sites or existing centers, which have to go with the positions `like`, and have
    /// their groups in the columns `by`.
    pub(crate) fn list(&self, options: &Options, like: &Column, by: &[String]) -> Result<Table> {
        let mut choices = vec![Choice::list(like)];
        choices.extend(by.iter().map(|name| Choice::group(name)));
        self.table(&shared(options), &choices)
    }

    /// Writes the rows from which `table` was read, with `added` columns.
    pub(crate) fn copy(
        &self,
        (options, choices): (&Options, &[Choice]),
        table: &Table,
        added: &Added,
        out: &mut (dyn Write + Send),
    ) -> Result<()> {
        let guessed =
            self.read(|bytes| csv::copy(Reader::new(bytes, options, choices)?, table, added, out));
        // An error of the system is most likely the output's.
        let name = |error: anyhow::Error| {
            if error.is::<io::Error>() {
                error
            } else {
                error.context(self.to_string())
            }
        };
        if guessed.map_err(name)? {
            note(format_args!(
                "{self}: the file is not UTF-8, and is read as windows-1252; \
                 if the labelled text looks wrong, pass --encoding"
            ));
        }
        Ok(())
    }
}

fn stamp(file: &File) -> io::Result<(u64, Option<SystemTime>)> {
    file.metadata()
        .map(|about| (about.len(), about.modified().ok()))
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

/// Shows how far a long read has come, and ends for good at the first end of input. A terminal
/// would go on after each Ctrl-D.
pub(crate) struct Watched<'a> {
    inner: Option<Box<dyn Read + Send + 'a>>,
    done: u64,
    /// 0 if it is unknown.
    length: u64,
    progress: Progress,
    hasher: Option<crc32fast::Hasher>,
}

impl<'a> Watched<'a> {
    fn new(inner: Box<dyn Read + Send + 'a>, length: u64, is_summed: bool) -> Self {
        Self {
            inner: Some(inner),
            done: 0,
            length,
            progress: Progress::new(),
            hasher: is_summed.then(crc32fast::Hasher::new),
        }
    }

    /// Of all its bytes, those that were not asked for too.
    fn checksum(mut self) -> io::Result<u32> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(self.hasher.unwrap_or_default().finalize())
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(inner) = self.inner.as_mut().filter(|_| !buffer.is_empty()) else {
            return Ok(0);
        };
        let count = inner.read(buffer)?;
        if count == 0 {
            self.inner = None;
        }
        if let Some(hasher) = &mut self.hasher {
            hasher.update(&buffer[..count]);
        }
        self.done += count as u64;
        // A bar would run through what is being typed.
        if self.done >= MEGABYTE {
            let share = (self.length > 0).then(|| self.done as f64 / self.length as f64);
            (self.progress).show(share, format_args!("read {} MB", self.done / MEGABYTE));
        }
        Ok(count)
    }
}

/// The options that hold for a user's other files too.
pub(crate) fn shared(options: &Options) -> Options {
    Options {
        separator: None,
        header: None,
        data: None,
        footer: None,
        sheet: None,
        ..options.clone()
    }
}
