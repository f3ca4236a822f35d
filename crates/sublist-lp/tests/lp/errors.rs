//! What bad input gets, and the form of an answer.

use geom::HalfPlane;
use proptest::collection::vec;
use proptest::prelude::*;
use sublist_lp::{Error, GeneralIndex, OrderedIndex, Setting, SublistLp, lowest_point};

use crate::lists::{above, config};

fn three() -> [HalfPlane<f64>; 3] {
    [(2.0, 0.0), (0.0, 9.0), (-1.0, 1.0)].map(|(slope, x)| above(slope, x, 0.0))
}

#[test]
fn bad_queries_are_errors_in_both_indexes() {
    let ordered = OrderedIndex::new(three(), Setting::Linear).unwrap();
    let general = GeneralIndex::new(three()).unwrap();
    for index in [&ordered as &dyn SublistLp<f64>, &general] {
        for (start, end) in [(1, 1), (2, 1), (9, 9), (0, 4), (3, usize::MAX)] {
            let range = start..end;
            let expected = match start < end {
                true => Error::OutOfBounds { range, len: 3 },
                false => Error::EmptyRange { range },
            };
            assert_eq!(index.lowest(start..end).unwrap_err(), expected);
            assert_eq!(index.highest_at(start..end, 0.0), Err(expected));
        }
        assert_eq!(index.highest_at(0..3, f64::NAN), Err(Error::NotFiniteX));
    }
}

#[test]
fn an_empty_list_has_an_index_but_no_lowest_point() {
    let none: [HalfPlane<f64>; 0] = [];
    let ordered = OrderedIndex::with_slope_order(none, Setting::LogLog, &[]).unwrap();
    let (range, len) = (0..1, 0);
    let expected = Error::OutOfBounds { range, len };
    assert_eq!(ordered.lowest(0..1).unwrap_err(), expected);
    assert_eq!(
        GeneralIndex::new(none).unwrap().lowest(0..1).unwrap_err(),
        expected
    );
    assert_eq!(lowest_point(&none).unwrap_err(), Error::Unbounded);
}

#[test]
fn the_first_half_plane_that_is_not_finite_is_named() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    for (slope, x, y) in [(nan, 0.0, 0.0), (1.0, infinity, 0.0), (0.0, 0.0, -infinity)] {
        let list = [above(1.0, 0.0, 0.0), above(slope, x, y), above(nan, x, y)];
        let expected = Error::NotFinite { index: 1 };
        assert_eq!(lowest_point(&list).unwrap_err(), expected);
        assert_eq!(GeneralIndex::new(list).unwrap_err(), expected);
        assert_eq!(
            OrderedIndex::new(list, Setting::Linear).unwrap_err(),
            expected
        );
    }
}

#[test]
fn the_first_bad_entry_of_a_slope_order_is_named() {
    let error =
        |order: &[usize]| OrderedIndex::with_slope_order(three(), Setting::Linear, order).err();
    let repeated = |position, index| Some(Error::NotPermutation { position, index });
    let unsorted = |position, index| Some(Error::SlopeOutOfOrder { position, index });
    let (entries, len) = (2, 3);
    assert_eq!(error(&[2, 1, 0]), None);
    assert_eq!(
        error(&[2, 1]),
        Some(Error::SlopeOrderLength { entries, len })
    );
    assert_eq!(error(&[2, 2, 0]), repeated(1, 2));
    assert_eq!(error(&[2, 1, 3]), repeated(2, 3));
    assert_eq!(error(&[2, 0, 1]), unsorted(2, 1));
}

#[test]
fn coordinates_round_to_the_nearest_float_or_overflow() {
    let lowest = lowest_point(&three()).unwrap();
    assert_eq!((lowest.x(), lowest.y()), (1.0 / 3.0, 2.0 / 3.0));
    let far = lowest_point(&[above(1e300, -1e300, 0.0), above(-1e300, 1e300, 0.0)]).unwrap();
    assert_eq!((far.x(), far.y()), (0.0, f64::INFINITY));
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn the_first_intercept_out_of_order_is_named(lines in vec([-3..=3_i64, -1..=1, -3..=3], 1..5)) {
        // Six times an intercept is whole.
        let sloped = lines.iter().enumerate().filter(|(_, [slope, ..])| *slope != 0);
        let intercepts: Vec<_> = sloped.map(|(i, [slope, x, y])| (i, 6 * x - 6 * y / slope)).collect();
        let descent = intercepts.array_windows().find(|[a, b]| b.1 < a.1);
        let expected = descent.map(|&[_, (index, _)]| Error::InterceptOutOfOrder { index });

        let list: Vec<_> = lines.iter().map(|&[slope, x, y]| above(slope, x, y)).collect();
        assert_eq!(OrderedIndex::new(list, Setting::Linear).err(), expected);
    }
}
