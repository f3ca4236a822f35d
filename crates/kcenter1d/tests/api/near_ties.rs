//! Costs that floating point cannot tell apart: the answers, and how few big integers they take.

use geom::count_big_integers;
use kcenter1d::{Exact, Problem, VerifyError};
use proptest::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::brute::{self, from_exact};
use crate::inputs::{centers, near_tied, seeded, sorted};
use crate::steps::assert_canonical;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn steps_match_rational_arithmetic(recipe in near_tied(2..500), choice: u16) {
        let ((values, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let fit = Problem::new(&values).weights(&weights).steps(k).unwrap();
        assert_canonical(&brute::points(&values, &weights), k, &fit);
    }

    #[test]
    fn steps_without_weights_match_rational_arithmetic(recipe in near_tied(2..500), choice: u16, tenths: bool) {
        let ((mut values, _), k) = (recipe.points(), centers(recipe.n, choice));
        if tenths {
            values = (0..recipe.n).map(|row| ((row as f64 * 0.3).sin() * 20.0 + values[row].abs().ln().max(0.0).fract() * 3.0).round() / 10.0).collect();
        }
        let (problem, points) = (Problem::new(&values), brute::points(&values, &vec![1.0; recipe.n]));
        let fit = problem.steps(k).unwrap();
        assert_canonical(&points, k, &fit);
        let runs = brute::runs(&points, &from_exact(Exact::new(fit.error()).unwrap()), false);
        prop_assert_eq!(problem.steps_within(fit.error()).unwrap().k(), runs.len());
    }

    #[test]
    fn radii_match_rational_arithmetic(recipe in near_tied(2..300), k in 1..4_usize) {
        let (positions, weights) = recipe.points();
        let radius = from_exact(kcenter1d::solve(&positions, &weights, k).unwrap().exact_radius());
        let (positions, weights) = sorted(&positions, &weights);
        let points = brute::points(&positions, &weights);
        prop_assert!(brute::runs(&points, &radius, false).len() <= k);
        prop_assert!(radius.is_zero() || brute::runs(&points, &radius, true).len() > k);
    }

    #[test]
    fn verify_names_the_first_misfit_however_slight(recipe in near_tied(20..300), row: usize) {
        let (values, weights) = recipe.points();
        let series = Problem::new(&values).weights(&weights).series();
        let mut claim = series.claim(&series.steps(1).unwrap()).unwrap();
        prop_assert_eq!(series.verify(&claim), Ok(()));
        // The error becomes the cost of one of the costliest rows, and they come last.
        let exact = |value: f64| Exact::new(value).unwrap();
        let mut rows = Vec::from_iter(values.iter().zip(&weights).map(|(&value, &weight)| (&(&exact(value) - &claim.values[0]).abs() * &exact(weight), value, weight)));
        let mut costs = Vec::from_iter(rows.iter().map(|row| row.0.clone()));
        costs.sort();
        claim.error = costs[recipe.n - 2 - row % 8].clone();
        rows.sort_by_key(|row| row.0 > claim.error);
        let (values, weights): (Vec<_>, Vec<_>) = rows.iter().map(|row| (row.1, row.2)).unzip();
        if let Some(index) = rows.iter().position(|row| row.0 > claim.error) {
            let verdict = Problem::new(&values).weights(&weights).series().verify(&claim);
            prop_assert_eq!(verdict, Err(VerifyError::Misfit { index, step: 0 }));
        }
    }
}

/// Checks that the big integers of `job` are fewer than the points, and grow far more slowly. One exact
/// comparison makes some twenty. The sizes are too small for threads, which the count would miss.
fn assert_few_big_integers(name: &str, job: impl Fn(usize)) {
    let [few, more] = [4_000, 64_000].map(|n| count_big_integers(|| job(n)).0);
    assert!(
        more < 64_000 && more < 4 * few + 1000,
        "{name}: {few}, then {more}"
    );
}

fn uniform(n: usize) -> impl Iterator<Item = f64> {
    let mut rng = SmallRng::seed_from_u64(1);
    (0..n).map(move |_| rng.random())
}

fn ask_everything(values: &[f64], weights: &[f64]) {
    let problem = Problem::new(values).weights(weights);
    let series = problem.series();
    series
        .verify(&series.claim(&series.steps(10).unwrap()).unwrap())
        .unwrap();
    let solution = problem.solve(1).unwrap();
    problem.verify(&solution.claim()).unwrap();
    problem.clusters(&solution).unwrap();
    problem.cover_exact(&solution.exact_radius()).unwrap();
    problem.curve(4).unwrap();
}

#[test]
fn relative_errors_take_few_big_integers() {
    let both_signs: fn(f64) -> f64 = |u| u - 0.5;
    for (name, shape) in [
        ("both signs", both_signs),
        ("16 decades", |u| 1e16_f64.powf(u)),
        ("40 decades", |u| 1e40_f64.powf(u)),
    ] {
        assert_few_big_integers(name, |n| {
            let values = Vec::from_iter(uniform(n).map(shape));
            ask_everything(
                &values,
                &Vec::from_iter(values.iter().map(|value| 1.0 / value.abs())),
            );
        });
    }
}

#[test]
fn fill_values_take_few_big_integers() {
    for (fill, classes) in [(9.97e36, 1.0), (9.97e36, 5.0), (-3.4e38, 5.0)] {
        assert_few_big_integers("a fill value", |n| {
            let values = Vec::from_iter(uniform(n).map(|u| if u < 0.01 { fill } else { 15.0 + u }));
            let weights =
                Vec::from_iter(uniform(n).map(|u| 0.3 * ((u * 1e6).fract() * classes).ceil()));
            ask_everything(&values, &weights);
        });
    }
}

#[test]
fn nanosecond_stamps_take_few_big_integers() {
    assert_few_big_integers("stamps", |n| {
        let stamps =
            Vec::from_iter(uniform(n).map(|u| 1_700_000_000_000_000_000 + (u * 3e4) as i64));
        let problem = Problem::new(&stamps);
        let solution = problem.solve(30).unwrap();
        problem.verify(&solution.claim()).unwrap();
        solution.labels(&stamps).unwrap();
    });
}
