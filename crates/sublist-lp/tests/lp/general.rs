//! The index for any order, and the linear-time solver.

use proptest::collection::vec;
use proptest::prelude::*;
use sublist_lp::{GeneralIndex, lowest_point, steps};

use crate::check;
use crate::lists::{above, any_order, config, extreme, with_ranges};

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn the_linear_solver_matches_brute_force(list in any_order(24)) {
        check::lowest(&check::boundaries(&list), 0..list.len(), lowest_point(&list));
    }

    #[test]
    fn megiddo_matches_brute_force_wherever_pivoting_gives_up(
        list in any_order(60),
        rounds in 0..2_usize,
    ) {
        check::lowest(&check::boundaries(&list), 0..list.len(), steps::megiddo(&list, rounds).1);
    }

    #[test]
    fn the_tree_matches_brute_force((list, ranges) in with_ranges(any_order(200), 3)) {
        let (lowest, boundaries) = (steps::general(&list).unwrap(), check::boundaries(&list));
        for range in ranges {
            check::lowest(&boundaries, range.clone(), lowest(range).1);
        }
    }
}

proptest! {
    #![proptest_config(config(50))]

    #[test]
    fn the_index_matches_brute_force((list, ranges) in with_ranges(any_order(2000), 5)) {
        let index = GeneralIndex::new(&list[..]).unwrap();
        check::index(&index, &check::boundaries(&list), &ranges);
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn extreme_floats_stay_exact(
        (lines, ranges) in with_ranges(vec([extreme(), extreme(), extreme()], 300..320), 1),
    ) {
        let list: Vec<_> = lines.iter().map(|&[slope, x, y]| above(slope, x, y)).collect();
        let index = GeneralIndex::new(&list[..]).unwrap();
        check::index(&index, &check::boundaries(&list), &ranges);
    }
}
