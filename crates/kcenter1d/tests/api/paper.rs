//! The paper's pipeline, its special cases and its index.

use geom::{Cone, Cost};
use kcenter1d::{Algorithm, Paper, Problem};
use minmax_partition::{Oracle, bracketed, nicol};
use proptest::prelude::*;

use crate::algorithms;
use crate::brute::{self, from_exact, q};
use crate::inputs::{centers, extreme, near_tied, ordinary, seeded, sorted};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn all_algorithms_agree(recipe in prop_oneof![ordinary(1..4000), extreme(1..150)], choice: u16) {
        let ((positions, weights), k) = (recipe.points(), centers(recipe.n.min(150), choice));
        let problem = Problem::new(&positions).weights(&weights);
        let solution = problem.solve(k).unwrap();
        for algorithm in algorithms() {
            prop_assert_eq!(&problem.algorithm(algorithm).solve(k).unwrap(), &solution);
        }
    }

    #[test]
    fn a_weight_order_changes_nothing(recipe in ordinary(1..1500), k in 1..9_usize) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        let mut order: Vec<usize> = (0..recipe.n).rev().collect();
        order.sort_by(|&a, &b| weights[a].partial_cmp(&weights[b]).unwrap());
        let problem = Problem::new(&positions).weights(&weights);
        for algorithm in algorithms() {
            prop_assert_eq!(problem.algorithm(algorithm).weight_order(&order).solve(k), problem.solve(k));
        }
    }

    #[test]
    fn one_center_short_finds_the_smallest_gap(positions in prop::collection::btree_set(-9999..9999_i32, 2..300)) {
        let positions: Vec<f64> = positions.into_iter().map(f64::from).collect();
        let gap = positions.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
        for algorithm in algorithms() {
            let (problem, k) = (Problem::new(&positions).algorithm(algorithm), positions.len() - 1);
            prop_assert_eq!(problem.solve(k).unwrap().radius(), gap / 2.0);
            prop_assert_eq!(problem.discrete().solve(k).unwrap().radius(), gap);
        }
    }

    #[test]
    fn the_index_gives_the_one_center_of_any_range(recipe in ordinary(1..600), ends: [[usize; 2]; 6], setting in 0..8_usize) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        let points = brute::points(&positions, &weights);
        let index = Problem::new(&positions).weights(&weights).algorithm(algorithms()[setting]).index().unwrap();
        for [a, b] in ends.map(|ends| ends.map(|end| end % recipe.n)) {
            let range = a.min(b)..a.max(b) + 1;
            let found = index.one_center(range.clone()).unwrap();
            let (center, radius) = (from_exact(found.exact_center()), from_exact(found.exact_radius()));
            prop_assert!(brute::is_one_center(&points[range.clone()], &center));
            prop_assert_eq!(brute::score(&points[range.clone()], std::slice::from_ref(&center)), Some(radius.clone()));
            prop_assert!(brute::is_nearest(found.center(), &center) && brute::is_nearest(found.radius(), &radius));
            prop_assert!(found.binding().iter().all(|i| range.contains(i) && brute::cost(&points[*i], &center) == radius));
        }
    }

    #[test]
    fn every_short_range_costs_what_its_costliest_pair_does(recipe in prop_oneof![ordinary(3..40), extreme(3..25), near_tied(3..40)]) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        let index = Problem::new(&positions).weights(&weights).index().unwrap();
        let pair = |a: usize, b: usize| Cost::between(Cone::new(positions[a], weights[a]), Cone::new(positions[b], weights[b]));
        for end in 1..=recipe.n {
            let mut expected = Cost::ZERO;
            for start in (0..end).rev() {
                expected = (start..end).map(|other| pair(start, other)).fold(expected, Cost::max);
                prop_assert_eq!(&index.cost(start..end), &expected, "{}..{}", start, end);
            }
        }
    }

    #[test]
    fn the_bracketed_search_runs_on_a_clone_of_the_index(recipe in prop_oneof![ordinary(1..1500), extreme(1..100), near_tied(1..200)], choice: u16) {
        let (positions, weights) = recipe.points();
        let ((positions, weights), k) = (sorted(&positions, &weights), centers(recipe.n, choice));
        let index = Problem::new(&positions).weights(&weights).index().unwrap();
        prop_assert_eq!(bracketed(&index.clone(), k), nicol(&index, k));
    }

    #[test]
    fn sorted_points_without_weights_need_no_index(recipe in ordinary(1..3000), k in 1..20_usize) {
        let (positions, weights) = recipe.points();
        let (positions, _) = sorted(&positions, &weights);
        let (problem, solution) = (Problem::new(&positions), kcenter1d::solve_unweighted(&positions, k).unwrap());
        let cost = nicol(&problem.index().unwrap(), k).unwrap().cost().exact().unwrap();
        prop_assert_eq!(&cost, &solution.exact_radius());
        prop_assert!(from_exact(cost) <= (q(positions[recipe.n - 1]) - q(positions[0])) / q(2.0 * k as f64));
        prop_assert_eq!(problem.algorithm(Algorithm::Paper(Paper::new())).solve(k).unwrap(), solution);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn thousands_of_centers_agree(recipe in ordinary(5000..9000), k in 2048..5000_usize) {
        let (positions, weights) = recipe.points();
        let free = Problem::new(&positions).weights(&weights);
        for problem in [free, free.sites(&positions[..4000]).existing(&positions[..50])] {
            prop_assert_eq!(problem.algorithm(Algorithm::Paper(Paper::new())).solve(k), problem.solve(k));
        }
    }

    #[test]
    fn steps_long_enough_for_the_earlier_index_agree(recipe in ordinary(600..2000), k in 1..6_usize) {
        let (values, weights) = recipe.points();
        let problem = Problem::new(&values).weights(&weights);
        prop_assert_eq!(problem.algorithm(Algorithm::Paper(Paper::new())).steps(k), problem.steps(k));
    }
}

#[test]
fn one_centers_are_equal_if_center_and_radius_are() {
    let problem = Problem::new(&[-4, -2, -1, 1, 2, 4]).weights(&[1, 2, 1, 1, 2, 1]);
    let index = problem.index().unwrap();
    let of = |range| index.one_center(range).unwrap();
    assert_eq!(of(0..6), of(1..5));
    assert_ne!(of(1..5), of(2..4));
    assert_ne!(of(0..2), of(4..6));
}
