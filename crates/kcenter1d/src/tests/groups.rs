//! Groups that share outliers, with a few rows for each thread.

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
}
