//! The `kcenter1d` command. `docs/command-line.md` is its manual.
//!
//! A command reads its files ([`input`], [`data`]), asks the library, and prints ([`output`],
//! [`plot`]). [`result`] is the stored form of an answer.

mod args;
mod commands;
mod data;
mod input;
mod output;
mod plot;
mod result;
mod wording;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

use args::{Command, WrongCall};

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout());
    let outcome = commands::run(Command::parse(), &mut out).and_then(|()| Ok(out.flush()?));
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
        }
        _ => ExitCode::SUCCESS,
    }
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
