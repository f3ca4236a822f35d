//! Lower chains and their queries.

use geom::{Line, Planar};
use proptest::prelude::*;
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use subpath_hull::{Builder, ChainIndex};

use crate::support::{Pt, all_ranges, brute, builders, config, paths, points_at, random_range};

/// `plain` holds the coordinates of the indexed points.
fn assert_every_chain<P: Planar>(index: &ChainIndex<P>, plain: &[Pt]) {
    for range in all_ranges(plain.len()) {
        let chain = index.lower_chain(range.clone()).unwrap();
        let expected = brute::lower_chain(&plain[range.clone()]);
        assert_eq!(points_at(plain, chain.vertices()), expected, "{range:?}");
        assert!(chain.vertices().all(|vertex| range.contains(&vertex)));
        assert_eq!(chain.vertex_count(), expected.len());
        let ends = [expected[0], expected[expected.len() - 1]];
        assert_eq!(points_at(plain, chain.ends()), ends);
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn every_range_of_a_simple_path_has_its_chain(path in paths::simple(48), builder in builders()) {
        assert_every_chain(&builder.build_lower_chains(&path[..]).unwrap(), &path);
    }

    #[test]
    fn a_given_order_may_have_equal_x_in_any_order(
        path in paths::simple(32),
        builder in builders(),
        seed: u64,
    ) {
        let mut order: Vec<_> = (0..path.len()).collect();
        order.shuffle(&mut StdRng::seed_from_u64(seed));
        order.sort_by_key(|&index| path[index].x);
        assert_every_chain(&builder.x_order(&order).build_lower_chains(&path[..]).unwrap(), &path);
    }

    #[test]
    fn a_path_may_stand_still(path in paths::pausing(48), builder in builders()) {
        assert_every_chain(&builder.build_lower_chains(&path[..]).unwrap(), &path);
    }

    #[test]
    fn a_sweeping_path_may_run_back_over_itself(path in paths::sweeping(40), builder in builders()) {
        assert_every_chain(&builder.assume_simple().build_lower_chains(&path[..]).unwrap(), &path);
    }

    #[test]
    fn lines_ordered_by_intercept_have_their_envelopes(
        mut lines in proptest::collection::vec((1..6_i64, -4..5_i64), 1..40),
        sign in prop_oneof![Just(1), Just(-1)],
        builder in builders(),
    ) {
        lines.sort_by_key(|&(_, intercept)| intercept);
        let (duals, plain): (Vec<_>, Vec<_>) = (lines.iter())
            .map(|&(w, p)| (Line::with_x_intercept(sign * w, p).dual(), Pt::new(sign * w, sign * w * p)))
            .unzip();
        let index = builder.assume_simple().build_lower_chains(duals).unwrap();
        assert_every_chain(&index, &plain);
        let chain = index.lower_chain(0..lines.len()).unwrap();
        for x in -9..9 {
            let height = |line: usize| sign * lines[line].0 * (x - lines[line].1);
            let highest = (0..lines.len()).map(height).max().unwrap();
            prop_assert_eq!(height(chain.extreme(x).unwrap()), highest);
        }
    }

    #[test]
    fn a_bridge_joins_chains_of_two_indexes(
        left in paths::simple(30),
        mut right in paths::simple(30),
        gap in 1..4_i64,
        builder in builders(),
        seed: u64,
    ) {
        let shift = left.iter().map(|p| p.x).max().unwrap() - right.iter().map(|p| p.x).min().unwrap();
        right.iter_mut().for_each(|point| point.x += shift + gap);
        let left_index = builder.build_lower_chains(&left[..]).unwrap();
        let right_index = Builder::new().build_lower_chains(&right[..]).unwrap();
        let rng = &mut StdRng::seed_from_u64(seed);
        for _ in 0..20 {
            let (a, b) = (random_range(rng, left.len()), random_range(rng, right.len()));
            let both = brute::lower_chain(&[&left[a.clone()], &right[b.clone()]].concat());
            let (a, b) = (left_index.lower_chain(a).unwrap(), right_index.lower_chain(b).unwrap());
            let [from, to] = a.bridge(&b).unwrap();
            prop_assert!(both.windows(2).any(|edge| edge == [left[from], right[to]]));
            prop_assert_eq!(b.bridge(&a), Err(subpath_hull::Error::NotSeparated));
        }
    }

    #[test]
    fn an_unchecked_tangle_gives_vertices_of_the_range(path in paths::tangled(40), builder in builders()) {
        let index = builder.assume_simple().build_lower_chains(&path[..]).unwrap();
        for range in all_ranges(path.len()) {
            let chain = index.lower_chain(range.clone()).unwrap();
            prop_assert!(chain.vertices().all(|vertex| range.contains(&vertex)));
        }
    }
}
