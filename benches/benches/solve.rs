//! `cargo bench`: the solver and its baselines under criterion, to compare two versions of the code.

use criterion::{Criterion, Throughput};
use kcenter1d_benches::{Workload, baseline};

const N: usize = 1_000_000;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for workload in Workload::MAIN {
        let shuffled = workload.points(N);
        let sorted = shuffled.sorted();
        let mut group = criterion.benchmark_group(workload.name());
        group.throughput(Throughput::Elements(N as u64));
        group.bench_function("read", |bencher| bencher.iter(|| baseline::read(&sorted)));
        for k in [10, 1000, N / 2] {
            group.bench_function(format!("bisection/{k}"), |bencher| {
                bencher.iter(|| baseline::bisection(&sorted, k));
            });
            for (order, points) in [("sorted", &sorted), ("shuffled", &shuffled)] {
                group.bench_function(format!("{order}/{k}"), |bencher| {
                    bencher.iter(|| kcenter1d::solve(&points.positions, &points.weights, k));
                });
            }
        }
        group.finish();
    }
    criterion.final_summary();
}
