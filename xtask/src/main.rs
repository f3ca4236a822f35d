//! `cargo xtask`: benchmarks and release checks.

mod bench;

use clap::Parser;

/// Benchmarks and release checks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Print Markdown tables of ratios measured in this run.
    Bench(bench::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
    }
}
