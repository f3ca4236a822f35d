//! The speed and memory targets, on the five main workloads.

use anyhow::{Result, ensure};
use kcenter1d_benches::{Workload, baseline};

use super::{center_counts, check_near, problem, solved};
use crate::bench::measure::{best_of, sort_time, with_threads};
use crate::bench::table::{at_least, figure, header, millis, row, verdict};

/// One workload at one `k`. Times are in seconds, and memory in bytes a point.
struct Line {
    workload: Workload,
    k: usize,
    read: f64,
    sort: f64,
    bisection: f64,
    sorted: f64,
    shuffled: f64,
    sorted_bytes: f64,
    shuffled_bytes: f64,
}

pub(super) fn run(n: usize) -> Result<()> {
    header(
        &format!("The main workloads: n = {n}, one thread, times in ms"),
        &[
            "workload",
            "k",
            "read",
            "sort",
            "bisection",
            "sorted input",
            "shuffled input",
            "sorted ÷ read",
            "bisection ÷ sorted",
            "shuffled ÷ sort",
        ],
    );
    let mut lines = Vec::new();
    for workload in Workload::MAIN {
        let shuffled = workload.points(n);
        let (sort, sorted) = (sort_time(3, &shuffled), shuffled.sorted());
        for k in center_counts(n) {
            let (bisection, estimate) = best_of(2, || baseline::bisection(&sorted, k));
            let read = best_of(30, || baseline::read(&sorted)).0;
            let (a, b) = (solved(problem(&sorted), k)?, solved(problem(&shuffled), k)?);
            ensure!(
                a.solution == b.solution,
                "the order of the input changed the solution"
            );
            check_near(estimate, a.solution.radius())?;
            let times = [read, sort, bisection, a.seconds, b.seconds].map(millis);
            let ratios = [a.seconds / read, bisection / a.seconds, b.seconds / sort].map(figure);
            row(&[&[workload.name(), k.to_string()], &times[..], &ratios].concat());
            let [sorted_bytes, shuffled_bytes] =
                [a.bytes, b.bytes].map(|bytes| bytes as f64 / n as f64);
            let (sorted, shuffled) = (a.seconds, b.seconds);
            lines.push(Line {
                workload,
                k,
                read,
                sort,
                bisection,
                sorted,
                shuffled,
                sorted_bytes,
                shuffled_bytes,
            });
        }
    }
    summarize(&lines, center_counts(n));
    Ok(())
}

enum Target {
    AtMost(f64),
    AtLeast(f64),
}

fn summarize(lines: &[Line], [few, some, many, half]: [usize; 4]) {
    use Target::{AtLeast, AtMost};
    header(
        "The targets, on the worst workload",
        &["measure", "k", "target", "worst", "on", ""],
    );
    let report = |name: &str, ks: &[usize], target: Target, measure: fn(&Line) -> f64| {
        let (words, bound, sign) = match target {
            AtMost(bound) => ("at most", bound, 1.0),
            AtLeast(bound) => ("at least", bound, -1.0),
        };
        for &k in ks {
            let worse = |a: &&Line, b: &&Line| (sign * measure(a)).total_cmp(&(sign * measure(b)));
            if let Some(worst) = lines.iter().filter(|line| line.k == k).max_by(worse) {
                let (value, target) = (measure(worst), format!("{words} {bound}"));
                row(&[
                    name.into(),
                    k.to_string(),
                    target,
                    figure(value),
                    worst.workload.name(),
                    verdict(sign * value <= sign * bound),
                ]);
            }
        }
    };
    report("sorted ÷ read", &[few, some], AtMost(3.0), |line| {
        line.sorted / line.read
    });
    report("bisection ÷ sorted", &[few, some], AtLeast(20.0), |line| {
        line.bisection / line.sorted
    });
    report("bisection ÷ sorted", &[many, half], AtLeast(5.0), |line| {
        line.bisection / line.sorted
    });
    report("shuffled ÷ sort", &[few], AtMost(0.25), |line| {
        line.shuffled / line.sort
    });
    report("shuffled ÷ sort", &[some], AtMost(0.6), |line| {
        line.shuffled / line.sort
    });
    report("shuffled ÷ sort", &[many, half], AtMost(2.0), |line| {
        line.shuffled / line.sort
    });
    report("sorted, bytes a point", &[few, some], AtMost(2.0), |line| {
        line.sorted_bytes
    });
    report("shuffled, bytes a point", &[few], AtMost(4.0), |line| {
        line.shuffled_bytes
    });
    report(
        "shuffled, bytes a point",
        &[some, many, half],
        AtMost(64.0),
        |line| line.shuffled_bytes,
    );
}

pub(super) fn threads(n: usize) -> Result<()> {
    let ks = center_counts(n);
    let columns = ks.map(|k| format!("k = {k}"));
    header(
        &format!("Two threads against one, shuffled input: n = {n}, target at least 1.5"),
        &[&["workload"], &columns.each_ref().map(String::as_str)[..]].concat(),
    );
    for workload in Workload::MAIN {
        let (points, mut cells) = (workload.points(n), vec![workload.name()]);
        for k in ks {
            let two = with_threads(2, || solved(problem(&points), k))?;
            let (one, solution) = with_threads(1, || {
                Ok(best_of(if k > 1000 { 3 } else { 10 }, || {
                    problem(&points).solve(k)
                }))
            })?;
            ensure!(
                solution? == two.solution,
                "the number of threads changed the solution"
            );
            cells.push(at_least(one / two.seconds, 1.5));
        }
        row(&cells);
    }
    Ok(())
}
