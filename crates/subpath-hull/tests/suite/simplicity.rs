//! The check that a path is simple.

use proptest::prelude::*;
use proptest::sample::Index;
use subpath_hull::{ChainIndex, Error};

use crate::support::{Pt, brute, config, paths};

fn assert_verdict(path: &[Pt]) {
    match ChainIndex::new(path) {
        Ok(_) => assert_eq!(brute::first_conflict(path), None),
        Err(Error::NotSimple { first, second }) => {
            assert!(first < second && brute::conflict(path, first, second));
        }
        Err(other) => panic!("{other}"),
    }
}

proptest! {
    #![proptest_config(config(5000))]

    #[test]
    fn a_path_is_refused_only_with_two_segments_that_meet(path in paths::tangled(8)) {
        assert_verdict(&path);
    }

    #[test]
    fn one_vertex_out_of_place_is_noticed(
        mut path in paths::pausing(80),
        moved: Index,
        (dx, dy) in (-2..=2_i64, -2..=2_i64),
    ) {
        let point = moved.get_mut(&mut path);
        *point = Pt::new(point.x + dx, point.y + dy);
        assert_verdict(&path);
    }
}
