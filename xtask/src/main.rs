//! `cargo xtask`: benchmarks and release checks.

mod bench;
mod cargo;
mod package;

use clap::Parser;

/// Benchmarks and release checks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Print Markdown tables of ratios measured in this run.
    Bench(bench::Options),
    /// Package the last commit, install it, and depend on each library, outside the checkout.
    Package,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Package => package::run(),
    }
}
