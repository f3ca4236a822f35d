//! The three settings of `subpath-hull` against their bounds, and against Melkman's algorithm.

use std::ops::Range;

use anyhow::{Result, ensure};
use geom::{Counted, Planar, Point, cmp_along, count_steps};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use subpath_hull::{Builder, HullIndex, Setting};

use super::hull_paths::{Melkman, Shape};
use super::measure::{best_of, memory};
use super::table::{figure, header, row, verdict};

const SETTINGS: [(Setting, &str); 3] = [
    (Setting::Linear, "linear"),
    (Setting::LogStar, "log-star"),
    (Setting::LogLog, "log-log"),
];

/// Enough queries that their nodes do not stay in the core's own cache between repeats.
const QUERIES: usize = 10_000;

/// How many of the queries Melkman's algorithm answers too.
const CHECKED: usize = 200;

/// Both contestants get the best of this many passes over their queries.
const REPEATS: usize = 5;

pub(super) fn run(quick: bool) -> Result<()> {
    let (largest, target) = if quick { (14, 14) } else { (22, 20) };
    let mut targets = Vec::new();
    for shape in Shape::ALL {
        let columns = [
            "n",
            "setting",
            "build, ns a vertex",
            "bytes a vertex",
            "query, µs",
            "build steps / bound",
            "worst query steps",
            "worst query steps / bound",
        ];
        header(&format!("Subpath hulls: {}", shape.name()), &columns);
        for log in (10..=largest).step_by(2) {
            let workload = Workload::new(shape, 1 << log);
            let (melkman, expected) = workload.melkman(if log == target { REPEATS } else { 1 });
            for (setting, name) in SETTINGS {
                let timed = workload.time(setting, &expected)?;
                let (build_steps, query_steps) = workload.count(setting)?;
                let (build_bound, query_bound) = bounds(setting, workload.path.len() as f64);
                let figures = [
                    timed.build * 1e9,
                    timed.bytes,
                    timed.query * 1e6,
                    build_steps / build_bound,
                    query_steps,
                    query_steps / query_bound,
                ];
                let labels = [format!("2^{log}"), name.to_owned()];
                row(&[&labels[..], &figures.map(figure)].concat());
                if log == target {
                    let speedup = melkman / timed.query;
                    let met =
                        speedup >= 200.0 && (setting != Setting::Linear || timed.bytes <= 100.0);
                    targets.push([
                        shape.name().to_owned(),
                        name.to_owned(),
                        figure(melkman * 1e6),
                        figure(speedup),
                        figure(timed.bytes),
                        if quick {
                            "–".to_owned()
                        } else {
                            verdict(met)
                        },
                    ]);
                }
            }
        }
    }
    header(
        &format!("Subpath hulls: a random range's hull and extreme vertex at n = 2^{target}"),
        &[
            "path",
            "setting",
            "Melkman, µs",
            "times faster (target 200)",
            "bytes a vertex (target 100 for linear)",
            "targets",
        ],
    );
    targets.iter().for_each(|cells| row(cells));
    println!(
        "\nBuilds are of both chains, given the x-order and without the simplicity check. Bytes \
         include the 16 of the point. A step is a predicate, a node read or made, or a vertex \
         scanned."
    );
    Ok(())
}

/// The claimed bounds for a build and for a query.
fn bounds(setting: Setting, n: f64) -> (f64, f64) {
    let log = n.log2();
    let logs = std::iter::successors(Some(n), |value| Some(value.log2()));
    let log_star = logs.take_while(|&value| value > 1.0).count() as f64;
    match setting {
        Setting::Linear => (n, log * log.log2()),
        Setting::LogStar => (n * log_star, log * log_star),
        _ => (n * log.log2(), log),
    }
}

struct Query {
    range: Range<usize>,
    direction: Point<f64>,
}

impl Query {
    /// The hull's vertex count and its extreme vertex.
    fn ask<P: Planar>(&self, index: &HullIndex<P>) -> Result<(usize, usize)> {
        let hull = index.hull(self.range.clone())?;
        Ok((hull.vertex_count(), hull.extreme(self.direction)?))
    }
}

/// The vertex count of a hull, and its extreme point.
type Answer = (usize, Option<Point<f64>>);

struct Workload {
    path: Vec<Point<f64>>,
    x_order: Vec<usize>,
    queries: Vec<Query>,
}

/// Seconds and bytes for each vertex, and seconds for each query.
struct Timed {
    build: f64,
    bytes: f64,
    query: f64,
}

impl Workload {
    fn new(shape: Shape, n: usize) -> Self {
        let rng = &mut StdRng::seed_from_u64(n as u64);
        let path = shape.path(n, rng);
        let mut x_order: Vec<_> = (0..n).collect();
        x_order.sort_unstable_by(|&a, &b| path[a].x.total_cmp(&path[b].x));
        let query = |_| {
            let (a, b) = (rng.random_range(0..n), rng.random_range(0..n));
            let (sin, cos) = rng.random_range(0.0..std::f64::consts::TAU).sin_cos();
            Query {
                range: a.min(b)..a.max(b) + 1,
                direction: Point::new(cos, sin),
            }
        };
        let queries = (0..QUERIES).map(query).collect();
        Self {
            path,
            x_order,
            queries,
        }
    }

    fn builder(&self, setting: Setting) -> Builder<'_> {
        (Builder::new().setting(setting))
            .x_order(&self.x_order)
            .assume_simple()
    }

    /// The seconds that Melkman's algorithm takes for a query, and its answers to the first few.
    fn melkman(&self, repeats: usize) -> (f64, Vec<Answer>) {
        let mut melkman = Melkman::with_capacity(self.path.len());
        let mut ask = |query: &Query| {
            let hull = melkman.hull(&self.path[query.range.clone()]);
            let extreme = (hull.iter().copied()).max_by(|&a, &b| cmp_along(query.direction, a, b));
            (hull.len(), extreme)
        };
        let (seconds, answers) = best_of(repeats, || {
            self.queries[..CHECKED].iter().map(&mut ask).collect()
        });
        (seconds / CHECKED as f64, answers)
    }

    fn time(&self, setting: Setting, expected: &[Answer]) -> Result<Timed> {
        let n = self.path.len();
        let repeats = ((1 << 21) / n).clamp(1, 5);
        let build = || self.builder(setting).build(&self.path[..]);
        let (memory, (build, index)) = memory(|| best_of(repeats, build));
        let index = index?;
        let ask_all = || self.queries.iter().map(|query| query.ask(&index)).collect();
        let (query, answers): (_, Result<Vec<_>>) = best_of(REPEATS, ask_all);
        let found = (answers?.into_iter()).map(|(count, vertex)| (count, Some(self.path[vertex])));
        ensure!(
            found.take(CHECKED).eq(expected.iter().copied()),
            "{setting:?} and Melkman's algorithm disagree at n = {n}"
        );
        Ok(Timed {
            build: build / n as f64,
            bytes: memory.held as f64 / n as f64,
            query: query / QUERIES as f64,
        })
    }

    /// The steps of a build, and of the worst of the queries.
    fn count(&self, setting: Setting) -> Result<(f64, f64)> {
        let path: Vec<_> = self.path.iter().copied().map(Counted).collect();
        let (build, index) = count_steps(|| self.builder(setting).build(path));
        let index = index?;
        let steps = |query: &Query| count_steps(|| query.ask(&index)).0;
        let worst = self.queries.iter().map(steps).fold(0, u64::max);
        Ok((build as f64, worst as f64))
    }
}
