//! The index for any order, and the linear-time solver.

use proptest::collection::vec;
use proptest::prelude::*;
use sublist_lp::{GeneralIndex, lowest_point};

use crate::check;
use crate::lists::{above, any_order, config, extreme, with_ranges};

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn the_linear_solver_matches_brute_force(list in any_order(24)) {
        check::lowest(&check::boundaries(&list), 0..list.len(), lowest_point(&list));
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_index_matches_brute_force((list, ranges) in with_ranges(any_order(700), 8)) {
        let index = GeneralIndex::new(&list[..]).unwrap();
        check::index(&index, &check::boundaries(&list), &ranges);
    }
}

proptest! {
    #![proptest_config(config(6))]

    #[test]
    fn extreme_floats_stay_exact(
        (lines, ranges) in with_ranges(vec([extreme(), extreme(), extreme()], 80..100), 1),
    ) {
        let list: Vec<_> = lines.iter().map(|&[slope, x, y]| above(slope, x, y)).collect();
        let index = GeneralIndex::new(&list[..]).unwrap();
        check::index(&index, &check::boundaries(&list), &ranges);
    }
}
