//! The `kcenter1d` command. `docs/command-line.md` is its manual.
//!
//! A command reads its files ([`source`], [`data`]), asks the library ([`answer`]), and prints
//! ([`output`], [`plot`]). [`result`] is the stored form of an answer.

mod answer;
mod args;
mod commands;
mod csv;
mod data;
#[cfg(target_os = "linux")]
mod huge_pages;
mod locate;
mod output;
mod plot;
mod progress;
mod result;
mod room;
mod source;
mod tree;
mod wording;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::thread::available_parallelism;

use clap::Parser;
use rayon::{ThreadPool, ThreadPoolBuilder};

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

/// The address space that is left to each thread. The allocator of glibc takes up to half of it for
/// a heap, and in a thread without one even the smallest thing takes a page.
const SPACE_A_THREAD: usize = 256 << 20;

/// Where no thread can be started, or there is too little address space for them, returns a pool
/// that has only this one. Rayon would panic, or the memory run out where nothing can be said.
fn start_threads() -> Option<ThreadPool> {
    let start = |threads| ThreadPoolBuilder::new().num_threads(threads).build_global();
    if affordable_threads().is_some_and(|threads| start(threads).is_ok()) {
        return None;
    }
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    alone.build().ok()
}

/// How many threads to start: 0 for as many as usual, and `None` for none.
fn affordable_threads() -> Option<usize> {
    if !cfg!(all(target_os = "linux", target_pointer_width = "64")) {
        return Some(0);
    }
    let asked = std::env::var("RAYON_NUM_THREADS").ok();
    let asked = asked.and_then(|number| number.parse().ok());
    let usual = (asked.or(available_parallelism().ok())).map_or(1, usize::from);
    let reserve = |_| {
        let mut space = Vec::<u8>::new();
        space.try_reserve_exact(SPACE_A_THREAD).ok()?;
        // Or the compiler would see that nothing needs allocating.
        Some(std::hint::black_box(space))
    };
    let spaces = Vec::from_iter((0..=usual).map_while(reserve));
    match spaces.len().saturating_sub(1) {
        fit if fit == usual => Some(0),
        fit => (fit > 1).then_some(fit),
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
