//! The command line on a large clean file, against a loop that only parses it.
//!
//! Linux counts a parent's peak memory toward its child's. So the files are written as a stream,
//! and none is held here until the last run of the binary is over.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use wait4::Wait4;

use super::measure::best_of;
use super::table::{figure, header, row, verdict};
use crate::cargo::{cargo, output, workspace};

const MOST_TIME: f64 = 1.5;
const MOST_BYTES: f64 = 48.0;

pub(super) fn run(quick: bool) -> Result<()> {
    let (rows, repeats) = if quick { (200_000, 1) } else { (10_000_000, 3) };
    let (binary, folder) = (build()?, tempfile::tempdir()?);
    let target = format!("at most {MOST_TIME} × and {MOST_BYTES} bytes");
    header(
        &format!("`kcenter1d solve` on a CSV file of {rows} rows"),
        &[
            "numbers",
            "order",
            "k",
            "csv loop, s",
            "solve, s",
            "solve / loop",
            "peak bytes a row",
            &target,
        ],
    );
    let mut answers = Vec::new();
    for (long, numbers) in [(true, "17 digits"), (false, "short")] {
        for (sorted, order) in [(false, "shuffled"), (true, "sorted")] {
            let path = folder.path().join(format!("{numbers} {order}.csv"));
            write_table(&path, rows, long, sorted)?;
            for k in [10, 1000] {
                let (mut baseline, mut seconds, mut peak) = (f64::INFINITY, f64::INFINITY, 0);
                // In turns, so that a busy moment slows both.
                for _ in 0..repeats {
                    let mut sum = 0.0;
                    let (time, parsed) =
                        best_of(1, || parse(&path, |x, w| sum += x + w).map(|()| sum));
                    parsed?;
                    let run = solve(&binary, &path, k)?;
                    (baseline, seconds, peak) = (
                        baseline.min(time),
                        seconds.min(run.seconds),
                        peak.max(run.peak),
                    );
                    answers.push((path.clone(), k, run.radius));
                }
                let (ratio, bytes) = (seconds / baseline, peak as f64 / rows as f64);
                let mut cells = vec![numbers.into(), order.into(), k.to_string()];
                cells.extend([baseline, seconds, ratio, bytes].map(figure));
                cells.push(verdict(ratio <= MOST_TIME && bytes <= MOST_BYTES));
                row(&cells);
            }
        }
    }
    answers.dedup();
    for runs in answers.chunk_by(|a, b| a.0 == b.0) {
        let mut columns = (Vec::new(), Vec::new());
        parse(&runs[0].0, |x, w| columns.extend([(x, w)]))?;
        for &(_, k, radius) in runs {
            let expected = kcenter1d::solve(&columns.0, &columns.1, k)?.radius();
            ensure!(
                radius == expected,
                "the binary gives the radius {radius}, and the library {expected}"
            );
        }
    }
    Ok(())
}

/// Builds the binary as a user would, and returns its path.
fn build() -> Result<PathBuf> {
    let call =
        "build --quiet --release --package kcenter1d-cli --message-format json-render-diagnostics";
    let messages = output(&mut cargo(workspace(), call))?;
    let executable = |line| {
        Some(
            serde_json::from_str::<Value>(line).ok()?["executable"]
                .as_str()?
                .into(),
        )
    };
    messages
        .lines()
        .rev()
        .find_map(executable)
        .context("cargo built no binary")
}

/// Uniform positions and weights: with every digit, or as two decimals and a whole number.
fn write_table(path: &Path, rows: usize, long: bool, sorted: bool) -> Result<()> {
    let (mut file, mut random) = (
        BufWriter::new(File::create(path)?),
        StdRng::seed_from_u64(1),
    );
    writeln!(file, "x,w")?;
    for index in 0..rows {
        let (x, w): (f64, f64) = (random.random(), 0.01 + random.random::<f64>());
        let x = if sorted {
            (index as f64 + x) / rows as f64
        } else {
            x
        };
        if long {
            writeln!(file, "{x},{w}")?;
        } else {
            writeln!(file, "{:.2},{:.0}", x * 1e5, w * 1e4)?;
        }
    }
    Ok(file.flush()?)
}

/// The baseline: one reused record, no Unicode check of the whole row, and nothing kept.
fn parse(path: &Path, mut take: impl FnMut(f64, f64)) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new()
        .buffer_capacity(1 << 16)
        .from_path(path)?;
    let mut record = csv::ByteRecord::new();
    while reader.read_byte_record(&mut record)? {
        take(
            str::from_utf8(&record[0])?.parse()?,
            str::from_utf8(&record[1])?.parse()?,
        );
    }
    Ok(())
}

struct Run {
    seconds: f64,
    /// Resident bytes of the whole process.
    peak: u64,
    radius: f64,
}

fn solve(binary: &Path, table: &Path, k: usize) -> Result<Run> {
    let mut command = Command::new(binary);
    command
        .arg("solve")
        .arg(table)
        .args(format!("-k {k} --position x --weight w --format json").split(' '));
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let printed = std::io::read_to_string(child.stdout.take().context("no output")?)?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(usage.status.success(), "{command:?} failed");
    let radius = serde_json::from_str::<Value>(&printed)?["radius"]
        .as_f64()
        .context("no radius")?;
    Ok(Run {
        seconds,
        peak: usage.rusage.maxrss,
        radius,
    })
}
