//! Groups that share a budget, with a few rows for each thread and a few breakpoints for a sample.

use proptest::prelude::*;

use super::inputs::seeded;
use super::tuned;
use crate::machine::Tuning;
use crate::{Exact, Grouping, Problem};

const GROUPS: u32 = 6;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn threads_change_neither_answer_nor_proof(
        rows in prop::collection::vec((0..GROUPS, 0..30_i32, 0..4_i32, 0..5_u32), 6..80),
        sites in prop::option::of(prop::collection::vec(0..30_i32, GROUPS as usize)),
        (k, z, limit) in (6..12_usize, 1..40_u64, 0..12),
    ) {
        let row = |(nth, &(id, position, weight, count))| (if nth < GROUPS { nth } else { id }, position, weight, count);
        let (ids, positions, weights, counts): (Vec<_>, Vec<_>, Vec<_>, Vec<_>) = (0..).zip(&rows).map(row).collect();
        let problem = Problem::new(&positions).weights(&weights).counts(&counts);
        let problem = sites.as_ref().map_or(problem, |sites| problem.sites(sites));
        let all = Vec::from_iter(0..GROUPS);
        let answers = |grain: usize| {
            let groups = |z: u64| {
                let problem = tuned(problem.max_unserved(z), Tuning { grain, ..Tuning::default() });
                problem.groups(Grouping::new(&ids, &all).sites(&all)).unwrap().shared(true)
            };
            let limit = Exact::new(limit).unwrap();
            [groups(z).solve(k), groups(z).cover(&limit), groups(0).max_cover(k, &limit)]
                .map(|best| best.map(|best| (best.claim().unwrap().shared, best)))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        prop_assert_eq!(pool.install(|| answers(1)), answers(usize::MAX));
    }

    #[test]
    fn sampled_breakpoints_change_no_division(
        rows in prop::collection::vec((0..50_i32, 0..4_i32), 400..600),
        (more, breakpoints) in (0..300_usize, 1..6_usize),
    ) {
        let (positions, weights): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let (all, k) = (Vec::from_iter(0..100), 100 + more);
        let ids = Vec::from_iter(all.iter().copied().cycle().take(positions.len()));
        let answers = |breakpoints: usize| {
            let problem = Problem::new(&positions).weights(&weights);
            let problem = tuned(problem, Tuning { breakpoints, ..Tuning::default() });
            let groups = problem.groups(Grouping::new(&ids, &all)).unwrap().shared(true);
            let (solution, fit) = (groups.solve(k).unwrap(), groups.steps(k).unwrap());
            groups.verify(&solution.claim().unwrap()).unwrap();
            groups.verify_steps(&groups.step_claim(&fit).unwrap()).unwrap();
            (solution, fit)
        };
        prop_assert_eq!(answers(breakpoints), answers(usize::MAX));
    }
}
