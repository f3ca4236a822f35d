//! A few points without an index, against the block tree.

use geom::{Cost, Scalar};
use proptest::prelude::*;

use super::inputs::{centers, extreme, near_tied, ordinary, seeded, sorted};
use super::{eager, levels, points, scattered, tuned, wide};
use crate::Problem;
use crate::machine::Tuning;
use crate::ranges::blocks::BlockTree;
use crate::ranges::{Limit, Unindexed, count_runs};
use crate::search::{Setup, SortedConstraints, few_points_optimum};

fn check<P: Scalar, W: Scalar>(positions: &[P], weights: &[W], k: usize, tuning: Tuning) {
    let problem = Problem::new(positions).weights(weights);
    let [read, indexed] = [tuning, eager()].map(|tuning| tuned(problem, tuning));
    let solution = read.solve(k);
    assert_eq!(solution, indexed.solve(k));
    if let Ok(radius) = solution.map(|solution| solution.exact_radius()) {
        assert_eq!(read.cover_exact(&radius), indexed.cover_exact(&radius));
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn reading_a_few_points_changes_no_solution(recipe in prop_oneof![ordinary(1..40), ordinary(1..300), extreme(1..60), near_tied(1..150)], choice: u16, simd in prop::sample::select(levels()), is_wide in prop::bool::weighted(0.2)) {
        let ((positions, weights), tuning) = (recipe.points(), Tuning { simd, ..Tuning::default() });
        for k in [1, 3, centers(recipe.n, choice)] {
            match is_wide {
                true => check(&wide(&positions, 37), &wide(&weights, 1), k, tuning),
                false => check(&positions, &weights, k, tuning),
            }
        }
    }

    #[test]
    fn a_count_in_floats_is_right_or_in_doubt(recipe in prop_oneof![ordinary(2..200), extreme(2..60), near_tied(2..150)], choice: u16) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        let (all, range, tuning) = (points(&positions, &weights), 1..recipe.n - recipe.n / 4, eager());
        let tree = BlockTree::over_sorted(all.slice(range.clone()), &tuning).unwrap().unwrap();
        let setup = Setup::new(tree, SortedConstraints::NONE).unwrap();
        let radius = setup.optimum(centers(range.len(), choice), None).unwrap().to_f64().min(1e300);
        let limits = [0.0, radius / 3.0, radius * 0.99, radius.next_down().abs(), radius, radius.next_up(), radius * 1.01, radius * 7.0];
        for limit in limits.map(Cost::new) {
            let (runs, exact) = (count_runs(all.slice(range.clone()), &limit, tuning.simd), setup.oracle().count_runs(Limit::within(&limit)).unwrap());
            prop_assert_eq!(runs.unwrap_or(exact), exact);
        }
    }
}

#[test]
fn ordinary_points_need_no_fallback() {
    for n in 2..300 {
        let (positions, weights) = scattered(n);
        let (positions, weights) = sorted(&positions, &weights);
        let (points, level) = (points(&positions, &weights), eager().simd);
        assert!(few_points_optimum(&Unindexed::new(points).unwrap(), 1 + n % 9, level).is_some());
        assert!(count_runs(points, &Cost::new(0.0123), level).is_some());
    }
}
