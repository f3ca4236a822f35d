//! The reader on files as people save them, and on any bytes at all.

mod examples;
mod properties;

use anyhow::Result;
use clap::Parser;

use super::{Choice, Options, Reader, Table};

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    options: Options,
    columns: Vec<String>,
}

/// Reads the columns that `call` names, with its flags; without any, the only numeric one.
fn read(bytes: impl std::io::Read, call: &str) -> Result<Table> {
    let flags = Flags::parse_from(["test"].into_iter().chain(call.split_whitespace()));
    let mut choices: Vec<_> = flags
        .columns
        .iter()
        .map(|name| Choice::Given(name))
        .collect();
    if choices.is_empty() {
        choices.push(Choice::new(None, "--position"));
    }
    Reader::new(bytes, &flags.options, &choices)?.table()
}
