//! The tree of blocks and the search over it, against the paper's pipeline.

use geom::Cost;
use proptest::prelude::*;

use super::inputs::{centers, constraints, extreme, near_tied, ordinary, seeded, sorted};
use super::{eager, paper, points, scattered, tuned, tunings, wide};
use crate::Problem;
use crate::input::Points;
use crate::machine::Tuning;
use crate::ranges::blocks::{BlockTree, Side};
use crate::ranges::{CenterAt, Limit, Ranges, is_unserved};
use crate::search::{RunKind, Setup, SortedConstraints, bracketed_optimum};

fn gives_up(points: Points<'_>, k: usize, tuning: &Tuning) -> bool {
    let tree = BlockTree::over_sorted(points, tuning).unwrap().unwrap();
    let setup = Setup::new(tree, SortedConstraints::NONE).unwrap();
    bracketed_optimum(&setup.oracle(), k, None, tuning)
        .unwrap()
        .is_none()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_block_tree_changes_no_solution(recipe in prop_oneof![ordinary(1..250), extreme(1..90), near_tied(1..150)], choice: u16, tuning in tunings()) {
        let ((positions, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (positions, weights) = sorted(&positions, &weights);
        let problem = Problem::new(&positions).weights(&weights);
        prop_assert_eq!(tuned(problem, tuning).solve(k), problem.algorithm(paper()).solve(k));
    }

    #[test]
    fn the_block_tree_changes_no_constrained_solution(recipe in prop_oneof![extreme(1..120), near_tied(1..120)], k in 1..12_usize, seed: u64, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let (sites, existing) = constraints(&positions, 30, seed);
        let problem = Problem::new(&positions).weights(&weights).existing(&existing);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        prop_assert_eq!(tuned(problem, tuning).solve(k), problem.algorithm(paper()).solve(k));
    }

    #[test]
    fn the_block_tree_changes_no_step_fit(recipe in prop_oneof![extreme(1..120), ordinary(100..400), near_tied(1..200)], choice: u16, tuning in tunings(), ascending: bool, weighted: bool) {
        let ((values, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (values, weights) = if ascending { sorted(&values, &weights) } else { (values, weights) };
        let problem = tuned(Problem::new(&values), tuning);
        let series = if weighted { problem.weights(&weights).series() } else { problem.series() };
        let Ok(fit) = series.steps(k) else { return Ok(()) };
        prop_assert_eq!(series.verify(&series.claim(&fit).unwrap()), Ok(()));
        // No step could be longer.
        let points = if weighted { points(&values, &weights) } else { Points::unweighted(points(&values, &weights).positions) };
        for rows in fit.steps().map(|step| step.range).filter(|rows| rows.end < recipe.n) {
            prop_assert!(rows.clone().map(|row| points.pair_cost([row, rows.end])).max() > Some(fit.exact_error().into()));
        }
    }

    #[test]
    fn a_chord_bound_changes_no_innermost_end(recipe in prop_oneof![ordinary(40..1200), extreme(40..80)], share in 1..6_u8, relative: bool, tuning in tunings()) {
        let (values, weights) = recipe.points();
        let weights = if relative { values.iter().map(|value| 1.0 / (1.0 + value.abs())).collect() } else { weights };
        let (points, tuning) = (points(&values, &weights), Tuning { fanout_bits: 5, ..tuning });
        let plain = BlockTree::over_any(points, &tuning).unwrap().unwrap();
        let Some(extremes) = plain.innermost_pair(0..recipe.n, &Cost::ZERO) else { return Ok(()) };
        let limit = Cost::new((plain.gap_cost(extremes).to_f64() / 4.0 * f64::from(share)).min(f64::MAX));
        let ends = |tree: BlockTree<'_>| tree.innermost_pair(0..recipe.n, &limit).unwrap().map(|index| points.cone(index));
        let mut lighter = BlockTree::over_any(points, &tuning).unwrap().unwrap();
        lighter.add_chord_bound().unwrap();
        let ([a, b], [c, d]) = (ends(plain), ends(lighter));
        prop_assert!(a.cmp_right_ends(c, &limit).is_eq() && b.mirrored().cmp_right_ends(d.mirrored(), &limit).is_eq());
    }

    #[test]
    fn the_double_double_filter_changes_no_end(recipe in near_tied(2..300), pair: [usize; 2], whole: bool, tuning in tunings()) {
        let (values, weights) = recipe.points();
        // Odd integers of up to 61 bits, most of which are no floats.
        let widest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let large = Vec::from_iter(values.iter().map(|value| (value / widest * 2e18) as i64 | 1));
        let inverses = Vec::from_iter(large.iter().map(|&value| 1.0 / (value as f64).abs()));
        let points = if whole { points(&large, &inverses) } else { points(&values, &weights) };
        let (tree, all) = (BlockTree::over_any(points, &tuning).unwrap().unwrap(), 0..recipe.n);
        let limit = points.pair_cost(pair.map(|index| index % recipe.n));
        for side in [Side::Right, Side::Left] {
            let cones = all.clone().filter(|&index| points.has_weight(index)).map(|index| points.cone(index));
            let best = cones.reduce(|best, cone| if side.is_further_in(cone, best, &limit) { cone } else { best });
            let found = tree.innermost(all.clone(), side, &limit).map(|index| points.cone(index));
            prop_assert!(found == best || limit == Cost::ZERO);
        }
        let Some(anchor) = tree.anchor(all.clone(), &limit).filter(|_| limit > Cost::ZERO) else { return Ok(()) };
        let highest = tree.radius(all.clone());
        for (center, limit) in [CenterAt::EndOf(anchor), CenterAt::At(0.into())].into_iter().zip([&limit, &highest]).flat_map(|(center, cost)| [(center, Limit::within(cost)), (center, Limit::below(&highest))]) {
            let first = all.clone().find(|&index| is_unserved(&points, points.cone(index), center, limit));
            prop_assert_eq!(tree.first_unserved(all.clone(), center, limit), first.unwrap_or(recipe.n));
        }
    }

    #[test]
    fn the_block_tree_changes_no_outliers(recipe in ordinary(1..200), k in 1..6_usize, z in 1..20_usize, tuning in tunings()) {
        let (positions, weights) = recipe.points();
        let problem = Problem::new(&positions).weights(&weights).outliers(z);
        let solution = tuned(problem, tuning).solve(k).unwrap();
        prop_assert_eq!(tuned(problem, tuning).verify(&solution.claim()), Ok(()));
        prop_assert_eq!(solution, problem.solve(k).unwrap());
    }

    #[test]
    fn the_block_tree_reads_integers_that_round_alike(recipe in ordinary(1..150), choice: u16, spacing in 1..3000_i64, tuning in tunings()) {
        let ((positions, weights), k) = (recipe.points(), centers(recipe.n, choice));
        let (positions, weights) = sorted(&positions, &weights);
        let large = wide(&positions, spacing);
        let small = Vec::from_iter(large.iter().map(|position| (position - (1 << 62)) as f64));
        let radius = tuned(Problem::new(&large).weights(&weights), tuning).solve(k).unwrap().exact_radius();
        prop_assert_eq!(radius, crate::solve(&small, &weights, k).unwrap().exact_radius());
    }

    #[test]
    fn the_short_one_center_is_the_costliest_pair(raw in prop::collection::vec((0..12, 1..5), 3..9)) {
        let tenths = |x: i32| f64::from(x) * 0.1;
        let (positions, weights): (Vec<_>, Vec<_>) = raw.iter().map(|&(p, w)| (tenths(p), tenths(w))).unzip();
        let (positions, weights) = sorted(&positions, &weights);
        let (points, tuning) = (points(&positions, &weights), eager());
        let tree = BlockTree::over_sorted(points, &tuning).unwrap().unwrap();
        for end in 1..=raw.len() {
            for start in 0..end {
                let pairs = (start..end).flat_map(|a| (a..end).map(move |b| points.pair_cost([a, b])));
                prop_assert_eq!(Some(tree.radius(start..end)), pairs.max());
            }
        }
    }

    #[test]
    fn short_runs_are_the_exact_runs_even_at_a_tie(recipe in extreme(8..64), pair: [usize; 2], ulps in -2..3_i32) {
        let (positions, weights) = recipe.points();
        let (positions, weights) = sorted(&positions, &weights);
        let (points, tuning) = (points(&positions, &weights), Tuning::default());
        let first = pair[0] % (recipe.n - 2);
        let tie = points.pair_cost([first, first + 1 + pair[1] % 2]);
        let limit = if ulps == 0 { tie } else { Cost::new(tie.to_f64() * (1.0 + f64::from(ulps) * f64::EPSILON)) };
        let tree = BlockTree::over_sorted(points, &tuning).unwrap().unwrap();
        let setup = Setup::new(tree, SortedConstraints::NONE).unwrap();
        let (tree, oracle) = (&setup.tree, setup.oracle());
        let within = Limit::within(&limit);
        for limit in [within, Limit::below(&limit)].into_iter().filter(|_| limit > Cost::ZERO) {
            let Some(short) = tree.short_runs(0, usize::MAX, limit) else { continue };
            let runs = std::iter::successors(Some(oracle.run(0, limit)), |run| (run.end < recipe.n).then(|| oracle.run(run.end, limit)));
            let runs = Vec::from_iter(runs.filter(|run| run.end < recipe.n));
            prop_assert_eq!(short.iter(0).count(), runs.len());
            for (run, (range, anchor)) in runs.into_iter().zip(short.iter(0)) {
                prop_assert_eq!(run.points, range);
                prop_assert!(matches!(run.kind, RunKind::New(exact) if points.cone(exact) == points.cone(anchor)));
            }
        }
    }
}

#[test]
fn past_its_budget_the_search_hands_over_to_the_paper() {
    let (positions, weights) = scattered(2000);
    let (positions, weights) = sorted(&positions, &weights);
    let tuning = Tuning {
        probes: 2,
        ..Tuning::default()
    };
    assert!(gives_up(points(&positions, &weights), 7, &tuning));

    let problem = Problem::new(&positions).weights(&weights);
    assert_eq!(tuned(problem, tuning).solve(7), problem.solve(7));
    assert_eq!(tuned(problem, tuning).steps(7), problem.steps(7));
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
    assert!(gives_up(points(&small, &light), 3, &Tuning::default()));

    let centers = crate::solve(&positions, &weights, 3)
        .unwrap()
        .centers()
        .to_vec();
    assert_eq!(
        crate::solve(&small, &light, 3).unwrap().centers(),
        tiny(&centers)
    );
}
