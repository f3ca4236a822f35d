//! The `kcenter1d` command. `docs/command-line.md` is its manual.
//!
//! A command reads its files ([`source`], [`data`]), asks the library ([`answer`]), and prints
//! ([`output`], [`plot`]). [`result`] is the stored form of an answer.

mod answer;
mod args;
mod commands;
mod data;
mod output;
mod plot;
mod progress;
mod result;
mod source;
mod wording;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use args::{Command, WrongCall};

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout());
    let command = Command::parse();
    let _pool = start_threads();
    let outcome = commands::run(command, &mut out).and_then(|()| Ok(out.flush()?));
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            wording::tell("error", format_args!("{error:#}"));
            ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Where no thread can be started, returns a pool that has only this one. Rayon would panic.
fn start_threads() -> Option<ThreadPool> {
    ThreadPoolBuilder::new().build_global().err()?;
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    alone.build().ok()
}

/// Whether standard output went to a program that has read enough, such as `head`. Errors of other
/// files come with their name as context.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = error
        .chain()
        .next()
        .and_then(|cause| cause.downcast_ref::<io::Error>());
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
