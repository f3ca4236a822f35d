//! The coreset, against the same points in order.

use geom::Scalar;
use proptest::prelude::*;

use super::inputs::{constraints, extreme, ordinary, seeded};
use super::{points, scattered, tuned, tunings, wide};

use crate::coreset::coreset;
use crate::machine::Tuning;
use crate::question::Question;
use crate::search::SortedConstraints;
use crate::{Error, Problem};

/// Asks one of the questions that `seed` chooses, with the coreset and without.
fn check<P: Scalar, W: Scalar>(
    positions: &[P],
    weights: &[W],
    (sites, existing): (Option<Vec<P>>, Vec<P>),
    k: usize,
    seed: u64,
    tuning: Tuning,
) {
    let free = Problem::new(positions).weights(weights);
    let problem = match (seed / 3 % 4, &sites) {
        (0, Some(sites)) => free.sites(sites).existing(&existing),
        (0, None) => free.existing(&existing),
        (1, _) => free.discrete().existing(&existing),
        _ => free,
    };
    let (reduced, plain) = (
        tuned(problem, tuning),
        tuned(
            problem,
            Tuning {
                points_per_cell: usize::MAX,
                ..Tuning::default()
            },
        ),
    );
    let expected = plain.solve(k);
    assert_eq!(reduced.solve(k), expected);
    if let (Ok(solution), 0) = (expected, seed / 12 % 3) {
        assert_eq!(
            reduced.cover_exact(&solution.exact_radius()),
            plain.cover_exact(&solution.exact_radius())
        );
        assert_eq!(
            reduced.cover(solution.radius() * 0.9),
            plain.cover(solution.radius() * 0.9)
        );
    }
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn the_coreset_changes_no_solution(recipe in prop_oneof![4 => ordinary(20..1500), 1 => extreme(20..200)], k in 1..7_usize, seed: u64, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let mut lists = constraints(&positions, 40, seed);
        lists.1.truncate(3);
        check(&positions, &weights, lists, k, seed, tuning);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_coreset_tells_apart_integers_that_round_alike(recipe in ordinary(20..600), k in 1..7_usize, seed: u64, spacing in 1..3000_i64, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let positions = wide(&positions, spacing);
        let lists = (Some(Vec::from_iter(positions.iter().step_by(7).map(|p| p + 1))), vec![positions[0] - 1]);
        if seed.is_multiple_of(2) {
            check(&positions, &weights, lists, k, seed, tuning);
        } else {
            check(&positions, &wide(&weights, 1), lists, k, seed, tuning);
        }
    }

    #[test]
    fn leaving_out_light_points_changes_no_solution(recipe in ordinary(1000..4000), k in 1..12_usize, seed: u64, is_wide in prop::bool::weighted(0.2), tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let scatter = |(row, weight): (usize, &f64)| weight * (0.02 + (row as f64 * 0.414_213_562).fract()).powi(1 + (seed % 5) as i32);
        let weights = Vec::from_iter(weights.iter().enumerate().map(scatter));
        let tuning = Tuning { weighted_centers: 0, points_per_run: 1, kept_share: 1.0, ..tuning };
        let mut lists = constraints(&positions, 40, seed);
        lists.1.truncate(3);
        match is_wide {
            true => check(&wide(&positions, 37), &weights, (None, Vec::new()), k, seed, tuning),
            false => check(&positions, &weights, lists, k, seed, tuning),
        }
    }

    #[test]
    fn dropping_repeats_changes_no_curve(recipe in ordinary(200..1500), tuning in tunings(), discrete: bool) {
        let (positions, weights) = recipe.points();
        let problem = Problem::new(&positions).weights(&weights);
        let problem = if discrete { problem.discrete() } else { problem };
        prop_assert_eq!(tuned(problem, tuning).curve(4), problem.curve(4));
    }

    #[test]
    fn the_coreset_misses_no_bad_number(recipe in ordinary(100..600), at: usize, flaw in 0..6_usize, tuning in tunings()) {
        let ((mut positions, mut weights), at) = (recipe.points(), at % recipe.n);
        let column = if flaw < 3 { &mut positions } else { &mut weights };
        column[at] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, f64::INFINITY, -1e-300][flaw];
        let tuning = if at % 2 == 0 { tuning } else { Tuning { weighted_centers: 0, points_per_run: 1, kept_share: 1.0, ..tuning } };
        let error = tuned(Problem::new(&positions).weights(&weights), tuning).solve(2).unwrap_err();
        let named = matches!(error, Error::NotFinite { index, .. } | Error::NegativeWeight { index, .. } if index == at);
        prop_assert!(named);
    }
}

/// The share of the points that the coreset keeps.
fn kept(positions: &[f64], weights: &[f64], k: usize) -> f64 {
    let tuning = Tuning::default();
    let few = coreset(
        points(positions, weights),
        SortedConstraints::NONE,
        Some(&Question::Solve(k)),
        &tuning,
    );
    few.map_or(1.0, |few| {
        few.points().len() as f64 / positions.len() as f64
    })
}

#[test]
fn the_coreset_keeps_few_points_of_any_shape() {
    let (even, weights) = scattered(600_000);
    let shapes: [fn(f64) -> f64; 4] = [
        |u| u,
        |u| (u * 5.0).floor() * 1e6 + u,
        |u| 1.0 / (u + 1e-7),
        |u| (u - 0.5).max(0.0),
    ];
    for shape in shapes {
        let share = kept(
            &Vec::from_iter(even.iter().copied().map(shape)),
            &weights,
            8,
        );
        assert!(share < 0.07, "{share}");
    }
    let scattered =
        Vec::from_iter((0..600_000).map(|row| (f64::from(row) * 0.414_213_562).fract()));
    assert!(kept(&even, &scattered, 100) < 0.15);
    let bytes = Vec::from_iter(even.iter().map(|u| (u * 256.0).floor()));
    assert!(kept(&bytes, &weights, 200) < 0.001);
}
