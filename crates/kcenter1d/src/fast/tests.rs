//! Every stage that passes over points, with its thresholds forced low, against the paper's
//! pipeline.

#[path = "../../tests/api/inputs.rs"]
mod inputs;

use fearless_simd::Level;
use geom::Cost;
use minmax_partition::Bracket;
use proptest::prelude::*;

use super::{Tower, Tuning, hunch, sieve, sort};
use crate::constraints::Constraints;
use crate::finder::{Finder, Limit};
use crate::layout::{Layout, RunKind};
use crate::points::Points;
use crate::solver::Goal;
use crate::{Algorithm, Paper, Problem};
use inputs::{centers, constraints, extreme, ordinary, seeded, sorted};

fn paper() -> Algorithm {
    Algorithm::Paper(Paper::new())
}

fn eager() -> Tuning {
    Tuning {
        hunch_points: 0,
        points_per_cell: 4,
        cells_per_k_squared: 1,
        sieve_share: 1,
        bucket: 8,
        grain: 50,
        ..Tuning::default()
    }
}

fn tunings() -> impl Strategy<Value = Tuning> {
    let levels = prop::sample::select(vec![Level::fallback(), Level::baseline(), Level::new()]);
    (
        levels,
        1..=5_u32,
        prop::sample::select(vec![0, 1, 40]),
        1..20_usize,
    )
        .prop_map(
            |(simd, fanout_bits, newton_rounds, points_per_cell)| Tuning {
                simd,
                fanout_bits,
                newton_rounds,
                points_per_cell,
                ..eager()
            },
        )
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_tower_changes_no_solution(recipe in extreme(1..250), choice: u16, tuning in tunings()) {
        let ((positions, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (positions, weights) = sorted(&positions, &weights);
        let problem = Problem::new(&positions).weights(&weights);
        prop_assert_eq!(problem.place(&Goal::Count(k), &tuning), problem.algorithm(paper()).solve(k));
    }

    #[test]
    fn the_tower_changes_no_constrained_solution(recipe in extreme(1..120), k in 1..12_usize, seed: u64, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let (sites, existing) = constraints(&positions, 30, seed);
        let problem = Problem::new(&positions).weights(&weights).existing(&existing);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        prop_assert_eq!(problem.place(&Goal::Count(k), &tuning), problem.algorithm(paper()).solve(k));
    }

    #[test]
    fn the_tower_changes_no_step_fit(recipe in extreme(1..120), choice: u16, tuning in tunings(), ascending: bool) {
        let ((values, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (values, weights) = if ascending { sorted(&values, &weights) } else { (values, weights) };
        let problem = Problem::new(&values).weights(&weights);
        prop_assert_eq!(problem.fit(&Goal::Count(k), &tuning), problem.algorithm(paper()).steps(k));
    }

    #[test]
    fn the_sieve_changes_no_solution(recipe in prop_oneof![ordinary(20..3000), extreme(20..300)], k in 1..6_usize, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let problem = Problem::new(&positions).weights(&weights);
        prop_assert_eq!(problem.place(&Goal::Count(k), &tuning), problem.algorithm(paper()).solve(k));
    }

    #[test]
    fn a_cell_that_the_sieve_leaves_closed_cannot_matter(recipe in ordinary(4..40), k in 1..6_usize) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        // No two cells share a position.
        let mut distinct: Vec<_> = positions.into_iter().zip(weights).collect();
        distinct.dedup_by_key(|point| point.0);
        let (n, (positions, weights)): (_, (Vec<_>, Vec<_>)) = (distinct.len(), distinct.into_iter().unzip());
        let (few, tuning) = (Points { positions: &positions, weights: &weights }, eager());
        let stand_ins: Vec<_> = (0..n).map(|index| (index, index)).collect();
        let Some(doubts) = super::sieve::doubtful(few, &stand_ins, k, &tuning) else { return Ok(()) };
        // Fill each closed cell with the worst points that it may hold.
        let mut all = (positions.clone(), weights.clone());
        for index in (0..n).filter(|&index| !doubts.certain[index]) {
            let own = positions[index];
            let ends = [positions[index - 1].next_up().min(own), positions[index + 1].next_down().max(own)];
            all.extend(ends.map(|end| (end, weights[index])));
        }
        prop_assert_eq!(crate::solve(&all.0, &all.1, k), crate::solve(&positions, &weights, k));
    }

    #[test]
    fn the_sort_orders_the_points_and_loses_none(recipe in extreme(1..2000), tuning in tunings(), bucket in 1..3000_usize) {
        let (positions, weights) = recipe.points();
        let points = Points { positions: &positions, weights: &weights };
        let output = sort(points, &Tuning { bucket, ..tuning });
        prop_assert!(output.positions.is_sorted());
        let bag = |points: Points<'_, f64, f64>| {
            let mut bits: Vec<_> = points.iter().map(|(p, w)| (p.to_bits(), w.to_bits())).collect();
            bits.sort_unstable();
            bits
        };
        prop_assert_eq!(bag(output.points()), bag(points));
    }

    #[test]
    fn the_short_one_center_is_the_costliest_pair(raw in prop::collection::vec((0..12, 1..5), 3..9)) {
        let tenths = |x: i32| f64::from(x) * 0.1;
        let (positions, weights): (Vec<_>, Vec<_>) = raw.iter().map(|&(p, w)| (tenths(p), tenths(w))).unzip();
        let (positions, weights) = sorted(&positions, &weights);
        let (points, tuning) = (Points { positions: &positions, weights: &weights }, eager());
        let tower = Tower::over_sorted(points, &tuning).unwrap();
        for end in 1..=raw.len() {
            for start in 0..end {
                let pairs = (start..end).flat_map(|a| (a..end).map(move |b| points.pair_cost([a, b])));
                prop_assert_eq!(Some(tower.radius(start..end)), pairs.max());
            }
        }
    }

    #[test]
    fn short_runs_are_the_exact_runs_even_at_a_tie(recipe in extreme(8..64), pair: [usize; 2], ulps in -2..3_i32) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        let (points, tuning) = (Points { positions: &positions, weights: &weights }, Tuning::default());
        let first = pair[0] % (recipe.n - 2);
        let tie = points.pair_cost([first, first + 1 + pair[1] % 2]);
        let limit = if ulps == 0 { tie } else { Cost::new(tie.to_f64() * (1.0 + f64::from(ulps) * f64::EPSILON)) };
        let tower = Tower::over_sorted(points, &tuning).unwrap();
        let layout = Layout { finder: &tower, constraints: &Constraints::NONE.arrange(points, &tuning) };
        let within = Limit::within(&limit);
        for limit in [within, Limit::below(&limit)].into_iter().filter(|_| limit > Cost::ZERO) {
            let Some(short) = tower.short_runs(0, usize::MAX, limit) else { continue };
            let runs: Vec<_> = layout.runs(limit).filter(|run| run.end < recipe.n).collect();
            prop_assert_eq!(short.iter(0).count(), runs.len());
            for (run, (range, anchor)) in runs.into_iter().zip(short.iter(0)) {
                prop_assert_eq!(run.points, range);
                prop_assert!(matches!(run.kind, RunKind::New(exact) if points.cone(exact) == points.cone(anchor)));
            }
            prop_assert!(short.tied || tower.short_runs(0, usize::MAX, within).unwrap().cuts == short.cuts);
        }
    }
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

#[test]
fn the_hunch_is_usually_right() {
    let right = (20..120).filter(|&n| {
        let (positions, weights) = scattered(n);
        let (positions, weights) = sorted(&positions, &weights);
        let guess = hunch(
            Points {
                positions: &positions,
                weights: &weights,
            },
            6,
            &Tuning::default(),
        );
        guess.and_then(|cost| cost.exact())
            == Some(
                crate::solve(&positions, &weights, 6)
                    .unwrap()
                    .exact_radius(),
            )
    });
    assert!(right.count() > 90);
}

#[test]
fn the_sieve_keeps_few_points() {
    let (positions, weights) = scattered(400_000);
    let few = sieve(
        Points {
            positions: &positions,
            weights: &weights,
        },
        5,
        &Tuning::default(),
    )
    .unwrap();
    assert!(few.positions.len() < 20_000, "{}", few.positions.len());
}

#[test]
fn past_its_budget_the_search_hands_over_to_the_paper() {
    let (positions, weights) = scattered(2000);
    let (positions, weights) = sorted(&positions, &weights);
    let (points, tuning) = (
        Points {
            positions: &positions,
            weights: &weights,
        },
        Tuning {
            probes: 2,
            ..Tuning::default()
        },
    );
    let tower = Tower::over_sorted(points, &tuning).unwrap();
    let layout = Layout {
        finder: &tower,
        constraints: &Constraints::NONE.arrange(points, &tuning),
    };
    assert_eq!(
        Bracket::new().budget(tuning.probes).optimum(&layout, 7),
        Ok(None)
    );

    let problem = Problem::new(&positions).weights(&weights);
    assert_eq!(problem.place(&Goal::Count(7), &tuning), problem.solve(7));
    assert_eq!(problem.fit(&Goal::Count(7), &tuning), problem.steps(7));
}

/// Costs that all round to zero give the bracketed search nothing to steer by.
#[test]
fn costs_below_all_floats_use_up_the_real_budget() {
    let (positions, weights) = scattered(1500);
    let tiny = |values: &[f64]| {
        values
            .iter()
            .map(|value| value * 2_f64.powi(-600))
            .collect::<Vec<_>>()
    };
    let (small, light) = sorted(&tiny(&positions), &tiny(&weights));
    let (points, tuning) = (
        Points {
            positions: &small,
            weights: &light,
        },
        Tuning::default(),
    );
    let tower = Tower::over_sorted(points, &tuning).unwrap();
    let layout = Layout {
        finder: &tower,
        constraints: &Constraints::NONE.arrange(points, &tuning),
    };
    assert_eq!(
        Bracket::new().budget(tuning.probes).optimum(&layout, 3),
        Ok(None)
    );

    let centers = crate::solve(&positions, &weights, 3)
        .unwrap()
        .centers()
        .to_vec();
    assert_eq!(
        crate::solve(&small, &light, 3).unwrap().centers(),
        tiny(&centers)
    );
}
