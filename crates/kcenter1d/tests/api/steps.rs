//! Step fits against rational arithmetic.

use kcenter1d::{Problem, StepFit};
use proptest::prelude::*;

use crate::algorithms;
use crate::brute::{self, Point, from_exact};
use crate::inputs::{centers, extreme, ordinary, seeded, sorted};

pub(crate) fn assert_canonical(points: &[Point], k: usize, fit: &StepFit) {
    let error = from_exact(fit.exact_error());
    assert!(error.is_zero() || brute::runs(points, &error, true).len() > k);
    let runs = brute::runs(points, &error, false);
    assert!(runs.len() <= k && runs.len() == fit.steps().len());
    for (index, (run, step)) in runs.into_iter().zip(fit.steps()).enumerate() {
        assert!(std::ptr::eq(run, &points[step.range.clone()]));
        let value = from_exact(fit.exact_value(index));
        assert!(brute::is_one_center(run, &value) && brute::is_nearest(step.value, &value));
        assert_eq!(fit.value_at(step.range.end - 1), Some(step.value));
    }
    assert_eq!(fit.value_at(points.len()), None);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn matches_the_best_partition(recipe in extreme(1..12), choice: u16) {
        let ((values, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (points, problem) = (brute::points(&values, &weights), Problem::new(&values).weights(&weights));
        let fit = problem.steps(k).unwrap();
        prop_assert_eq!(from_exact(fit.exact_error()), brute::best_partition(&points, k));
        assert_canonical(&points, k, &fit);
        for algorithm in algorithms() {
            prop_assert_eq!(&problem.algorithm(algorithm).steps(k).unwrap(), &fit);
            prop_assert_eq!(&problem.algorithm(algorithm).steps_within_exact(&fit.exact_error()).unwrap(), &fit);
        }
        if fit.error().is_normal() {
            prop_assert!(problem.steps_within(fit.error().next_down()).unwrap().steps().len() > k);
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn long_walks_are_exact(recipe in ordinary(1000..5000), choice: u16) {
        let ((mut values, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let mean = values.iter().sum::<f64>() / recipe.n as f64;
        let mut sum = 0.0;
        for value in &mut values {
            sum += *value - mean.round();
            *value = sum;
        }
        let fit = Problem::new(&values).weights(&weights).steps(k).unwrap();
        assert_canonical(&brute::points(&values, &weights), k, &fit);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_step_fit_of_sorted_points_is_their_k_center(recipe in ordinary(1..300), choice: u16) {
        let ((values, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (values, weights) = sorted(&values, &weights);
        let problem = Problem::new(&values).weights(&weights);
        prop_assert_eq!(problem.steps(k).unwrap().exact_error(), problem.solve(k).unwrap().exact_radius());
    }
}
