//! Every stage that passes over points, with its thresholds forced low and at each vector level.

#[path = "../../tests/api/inputs.rs"]
mod inputs;

mod blocks;
mod budget;
mod coreset;
mod few;
mod groups;
mod order;
mod outliers;
mod passes;

use fearless_simd::Level;
use proptest::prelude::*;

use crate::input::{Column, Points};
use crate::machine::Tuning;
use crate::{Algorithm, Paper, Problem};

fn paper() -> Algorithm {
    Algorithm::Paper(Paper::new())
}

fn points<'a, P: 'static, W: 'static>(positions: &'a [P], weights: &'a [W]) -> Points<'a> {
    Points::new(Column::of(positions), Column::of(weights)).unwrap()
}

fn tuned<P, W>(mut problem: Problem<'_, P, W>, tuning: Tuning) -> Problem<'_, P, W> {
    problem.instance.tuning = tuning;
    problem
}

/// Every level that this machine has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::fallback(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
        ]
        .into_iter()
        .flatten(),
    );
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}

fn eager() -> Tuning {
    Tuning {
        few: 0,
        points_per_cell: 4,
        cells_per_run: 1,
        kept_share: 100.0,
        bucket: 8,
        points_per_boundary: 0,
        sample_stride: 3,
        rows_per_center: 1,
        boundary_rows: 1,
        dominated_stride: 2,
        sweep_batch: 32,
        breakpoints: 3,
        read_run: 2,
        grain: 50,
        ..Tuning::default()
    }
}

fn tunings() -> impl Strategy<Value = Tuning> {
    (
        prop::sample::select(levels()),
        1..=5_u32,
        prop::sample::select(vec![0, 1, 40]),
        1..20_usize,
        prop::sample::select(vec![0, 2, 24]),
    )
        .prop_map(
            |(simd, fanout_bits, newton_rounds, points_per_cell, doubts)| Tuning {
                simd,
                fanout_bits,
                newton_rounds,
                points_per_cell,
                doubts,
                ..eager()
            },
        )
}

fn scattered(n: usize) -> (Vec<f64>, Vec<f64>) {
    (0..n)
        .map(|i| {
            (
                (i as f64 * 0.618_033_988_749_895).fract(),
                1.0 + (i as f64).sin().abs(),
            )
        })
        .unzip()
}

/// Whole numbers in the order of `values`, so close together near 2⁶² that many round alike.
fn wide(values: &[f64], spacing: i64) -> Vec<i64> {
    let mut distinct = values.to_vec();
    distinct.sort_by(f64::total_cmp);
    distinct.dedup();
    values
        .iter()
        .map(|&value| (1 << 62) + spacing * distinct.partition_point(|&other| other < value) as i64)
        .collect()
}
