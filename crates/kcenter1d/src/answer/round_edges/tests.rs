//! Round edges, against a trial of every whole number.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::solve_unweighted;

/// Tries every whole number between two labels' positions. The centers are halves at most.
fn brute_force(solution: &Solution, positions: &[i64]) -> Vec<i64> {
    let roundness = |edge: i64| {
        let steps = [10_000, 5000, 1000, 500, 100, 50, 10, 5, 1];
        steps.iter().position(|step| edge % step == 0)
    };
    let edge = |(label, boundary): (usize, f64)| {
        let keeps_labels = |edge: &i64| {
            (positions.iter()).all(|x| (x <= edge) == (solution.label(*x) <= Some(label)))
        };
        let distance = |edge: i64| (4.0 * (edge as f64 - boundary)).abs() as i64;
        let edges = (-1200..1200).filter(keeps_labels);
        edges.min_by_key(|&edge| (roundness(edge), distance(edge)))
    };
    let edges = solution.boundaries().into_iter().enumerate().map(edge);
    edges.map(Option::unwrap).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn edges_are_the_roundest_that_keep_the_labels(
        steps in prop::collection::vec(-24_i64..24, 1..12),
        stride in prop::sample::select(vec![1, 3, 5, 10, 37, 50]),
        k in 1_usize..7,
        power in -320..300,
    ) {
        let positions = Vec::from_iter(steps.iter().map(|step| step * stride));
        let solution = solve_unweighted(&positions, k).unwrap();
        let expected = brute_force(&solution, &positions);
        let exact = Vec::from_iter(expected.iter().map(|&edge| Number::from(edge)));
        prop_assert_eq!(solution.round_edges(&positions).unwrap(), exact);

        // The same digits at any scale are as round. Rounding may break a tie the other way.
        let scaled = |whole: i64| format!("{whole}e{}", power / 40 * 40).parse::<f64>().unwrap();
        let ranges = solution.edge_ranges(&positions).unwrap();
        for (range, edge) in ranges.iter().zip(expected) {
            let [start, end] = [range.start, range.end].map(|x| scaled(x.to_f64() as i64).into());
            let near = Exact::new(scaled(edge)).unwrap();
            prop_assert_eq!(roundest(&(start..end), &near), scaled(edge).into());
        }
    }
}

#[test]
fn a_decimal_is_its_nearest_float_and_an_integer_is_exact() {
    fn edge<P: Scalar>(positions: [P; 2]) -> Number {
        let solution = solve_unweighted(&positions, 2).unwrap();
        solution.round_edges(&positions).unwrap()[0]
    }
    assert_eq!(edge([0.1, 0.2]), 0.1.into());
    assert_eq!(edge([0.09, 0.1]), 0.09.into());
    assert_eq!(edge([0.3, 0.1 + 0.2]), 0.3.into());
    assert_eq!(edge([0.1 + 0.2, 0.4]), 0.35.into());
    assert_eq!(edge([5e-324, 1e-323]), 5e-324.into());
    assert_eq!(edge([1.75e308, f64::MAX]), 1.75e308.into());
    assert_eq!(edge([f64::MIN, -1.7e308]), (-1.75e308).into());
    assert_eq!(edge([u64::MAX - 9, u64::MAX]), (u64::MAX - 5).into());
    assert_eq!(edge([i64::MIN, i64::MIN + 2]), (i64::MIN + 1).into());
}

#[test]
fn a_label_without_positions_keeps_its_center() {
    let solution = solve_unweighted(&[12, 47, 93], 3).unwrap();
    let expected = [30, 50].map(Number::from);
    assert_eq!(solution.round_edges(&[12, 93]).unwrap(), expected);
    assert_eq!(solution.round_edges::<f64>(&[]).unwrap(), expected);
}
