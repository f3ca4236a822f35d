//! The sort.

use geom::Number;
use proptest::prelude::*;

use super::inputs::{extreme, seeded};
use super::{points, tunings, wide};
use crate::input::Points;
use crate::machine::Tuning;
use crate::order::{sort, sort_own_parts};

fn check(input: Points<'_>, tuning: &Tuning) {
    let bag = |points: Points<'_>| {
        let mut pairs: Vec<_> = points.positions.iter().zip(points.weights.iter()).collect();
        pairs.sort_by(|a, b| a.partial_cmp(b).unwrap());
        pairs
    };
    let output = sort(input, tuning).unwrap();
    assert!(output.points().positions.iter().is_sorted());
    assert_eq!(bag(output.points()), bag(input));

    let bounds = [0, 1, 3, 20, 90, 100].map(|percent| input.len() * percent / 100);
    let copy = input.gather(&Vec::from_iter(0..input.len())).unwrap();
    let output = sort_own_parts(copy, &bounds, tuning).unwrap();
    for part in bounds.windows(2).map(|ends| ends[0]..ends[1]) {
        let sorted = output.points().slice(part.clone());
        assert!(sorted.positions.iter().is_sorted());
        assert_eq!(bag(sorted), bag(input.slice(part)));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_sort_orders_the_points_and_loses_none(recipe in extreme(1..2000), tuning in tunings(), bucket in 1..3000_usize, kind in 0..12) {
        let ((positions, weights), tuning) = (recipe.points(), Tuning { bucket, ..tuning });
        let large = wide(&positions, 37);
        let numbers = |first: Number| Vec::from_iter(std::iter::once(first).chain(large[1..].iter().map(|&x| x.into())));
        match kind {
            0 => check(Points::unweighted(points(&positions, &weights).positions), &tuning),
            1 => check(points(&large, &weights), &tuning),
            2 => check(points(&Vec::from_iter(large.iter().map(|&x| x as u64 * 3)), &weights), &tuning),
            3 => check(points(&positions, &large), &tuning),
            4 => check(points(&numbers(i64::MIN.into()), &weights), &tuning),
            5 => check(points(&numbers(0.5.into()), &weights), &tuning),
            6 => check(points(&numbers(i64::MAX.into()), &weights), &tuning),
            _ => check(points(&positions, &weights), &tuning),
        }
    }
}

#[test]
fn clumps_within_clumps_are_sorted_at_any_depth() {
    let nested = |i: u32| {
        (0..7)
            .map(|level| {
                f64::from((i * 2467) >> (2 * level) & 3)
                    * 1e-40_f64.powi(level)
                    * f64::from((i * 2467).trailing_zeros() >= 2 * level as u32)
            })
            .sum()
    };
    let positions: Vec<f64> = (0..20_000).map(nested).collect();
    check(
        points(&positions, &Vec::from_iter(0..20_000)),
        &Tuning::default(),
    );
}

#[test]
fn a_clump_is_sorted_wherever_it_lies_among_the_slots() {
    for (len, slots) in [
        (40, 1023.0),
        (100, 1023.0),
        (100, 16_777_215.0),
        (200, 4095.0),
    ] {
        let clump = (0..len).map(|i| 100.5 / slots + 1e-14 * f64::from(i * 37 % len - len / 2));
        let positions = Vec::from_iter(clump.chain([1.0, 0.0]));
        check(points(&positions, &positions), &Tuning::default());
    }
}
