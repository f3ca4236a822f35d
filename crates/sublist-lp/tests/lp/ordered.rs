//! The index for lists ordered by x-intercept, and the lemma that it rests on.

use geom::{HalfPlane, Number, Scalar};
use proptest::collection::vec;
use proptest::prelude::*;
use sublist_lp::{OrderedIndex, Setting, steps};

use crate::check;
use crate::lists::{above, by_intercept, config, extreme, with_ranges};

const SETTINGS: [Setting; 3] = [Setting::Linear, Setting::LogStar, Setting::LogLog];

/// Builds an index with and one without the slope order, in which equal slopes are scrambled.
fn both_ways<T: Scalar>(list: &[HalfPlane<T>], setting: Setting) -> [OrderedIndex<T>; 2] {
    let mut order: Vec<usize> = (0..list.len()).collect();
    order.sort_by_key(|index| index * 37 % 101);
    order.sort_by(|&a, &b| (list[a].boundary().slope()).order(list[b].boundary().slope()));
    let given = OrderedIndex::with_slope_order(list, setting, &order);
    [OrderedIndex::new(list, setting), given].map(Result::unwrap)
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn the_bridge_matches_brute_force((list, ranges) in with_ranges(by_intercept(120), 4)) {
        let lowest = steps::ordered(&list, Setting::Linear).unwrap();
        let boundaries = check::boundaries(&list);
        for range in ranges {
            check::lowest(&boundaries, range.clone(), lowest(range).1);
        }
    }
}

proptest! {
    #![proptest_config(config(50))]

    #[test]
    fn every_setting_matches_brute_force(
        (list, ranges) in with_ranges(by_intercept(3000), 4),
        setting in proptest::sample::select(&SETTINGS[..]),
    ) {
        for index in both_ways(&list, setting) {
            check::index(&index, &check::boundaries(&list), &ranges);
        }
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn long_lists_match_brute_force((list, ranges) in with_ranges(by_intercept(40_000), 3)) {
        let boundaries = check::boundaries(&list);
        for setting in SETTINGS {
            check::index(&OrderedIndex::new(&list[..], setting).unwrap(), &boundaries, &ranges);
        }
    }

    #[test]
    fn extreme_floats_stay_exact(
        (mut lines, ranges) in with_ranges(vec([extreme(), extreme()], 520..540), 1),
    ) {
        lines.sort_by(|a, b| a[1].order(b[1]));
        let list: Vec<_> = lines.iter().map(|&[slope, x]| above(slope, x, 0.0)).collect();
        for index in both_ways(&list, Setting::Linear) {
            check::index(&index, &check::boundaries(&list), &ranges);
        }
    }

    #[test]
    fn cones_over_integers_that_no_float_holds_stay_exact(
        (weights, ranges) in with_ranges(vec(1..5_i32, 600..700), 8),
    ) {
        let list: Vec<_> = (weights.iter().enumerate())
            .flat_map(|(index, &weight)| {
                let position = Number::from((1_u64 << 62) + index as u64 / 3);
                [-weight, weight].map(|slope| above(slope.into(), position, Number::default()))
            })
            .collect();
        for index in both_ways(&list, Setting::LogLog) {
            check::index(&index, &check::boundaries(&list), &ranges);
        }
    }
}
