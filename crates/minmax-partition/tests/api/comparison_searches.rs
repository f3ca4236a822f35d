//! The searches that only compare costs, against dynamic programming and bisection.

use std::cell::Cell;
use std::ops::Range;

use minmax_partition::{
    Error, Oracle, Partition, fewest_parts, frederickson, frederickson_with_steps, from_fn,
    least_cost, nicol, partition,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::seeded;

/// A cost function that counts its calls and checks their ranges.
struct Costs<F> {
    items: usize,
    cost: F,
    calls: Cell<usize>,
}

fn costs<C, F: Fn(Range<usize>) -> C>(items: usize, cost: F) -> Costs<F> {
    let calls = Cell::new(0);
    Costs { items, cost, calls }
}

impl<C: Clone + PartialOrd, F: Fn(Range<usize>) -> C> Oracle for Costs<F> {
    type Cost = C;

    fn items(&self) -> usize {
        self.items
    }

    fn cost(&self, range: Range<usize>) -> C {
        assert!(range.start < range.end && range.end <= self.items);
        self.calls.set(self.calls.get() + 1);
        (self.cost)(range)
    }
}

/// The sum of the sizes in a range, without its first `free` items (0 or 1).
fn sums(sizes: &[u64], free: usize) -> Costs<impl Fn(Range<usize>) -> u64 + use<>> {
    let mut before = vec![0];
    for size in sizes {
        before.push(before[before.len() - 1] + size);
    }
    costs(sizes.len(), move |range| {
        before[range.end] - before[range.start + free]
    })
}

fn all_searches<C: Clone + PartialOrd>(
    oracle: &dyn Oracle<Cost = C>,
    k: usize,
) -> [Result<Partition<C>, Error>; 3] {
    [nicol, frederickson, partition].map(|search| search(oracle, k))
}

/// The ends of the greedy parts, an item at a time.
fn greedy(oracle: &impl Oracle<Cost = u64>, limit: u64) -> Option<Vec<usize>> {
    let (mut ends, mut start) = (Vec::new(), 0);
    for item in 0..oracle.items() {
        if oracle.cost(item..item + 1) > limit {
            return None;
        } else if oracle.cost(start..item + 1) > limit {
            ends.push(item);
            start = item;
        }
    }
    ends.push(oracle.items());
    Some(ends)
}

fn by_dynamic_programming(oracle: &impl Oracle<Cost = u64>, k: usize) -> u64 {
    let mut best: Vec<u64> = (1..=oracle.items()).map(|n| oracle.cost(0..n)).collect();
    for _ in 1..k {
        let with_cut = |end: usize, cut: usize| best[cut - 1].max(oracle.cost(cut..end));
        best = (1..=oracle.items())
            .map(|end| (1..end).fold(best[end - 1], |least, cut| least.min(with_cut(end, cut))))
            .collect();
    }
    best[oracle.items() - 1]
}

fn assert_all_find(oracle: &impl Oracle<Cost = u64>, k: usize, optimum: u64) {
    let ends = greedy(oracle, optimum).unwrap();
    for found in all_searches(oracle, k) {
        let found = found.unwrap();
        assert_eq!((*found.cost(), found.ends()), (optimum, &ends[..]));
    }
}

/// Stretches of items of very different sizes, so that parts of all lengths occur together.
fn stretches(most: usize) -> impl Strategy<Value = Vec<u64>> {
    let stretch = (0..24_u32, 0..20_u32).prop_flat_map(move |(base, spread)| {
        vec(
            (0..=1_u64 << spread).prop_map(move |x| x + (1 << base) - 1),
            1..most,
        )
    });
    vec(stretch, 1..8).prop_map(|stretches| stretches.concat())
}

fn scramble(value: usize) -> u64 {
    let value = (value as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_search_finds_the_optimum_among_ties(
        sizes in vec(0..5_u64, 1..40),
        free in 0..2_usize,
        k in 1..45_usize,
    ) {
        let oracle = sums(&sizes, free);
        assert_all_find(&oracle, k, by_dynamic_programming(&oracle, k));
    }

    #[test]
    fn costs_need_not_be_sums(values in vec(0..60_u64, 1..50), k in 1..20_usize) {
        let spread = costs(values.len(), |range: Range<usize>| {
            let part = &values[range];
            part.iter().max().unwrap() - part.iter().min().unwrap()
        });
        assert_all_find(&spread, k, by_dynamic_programming(&spread, k));
    }

    #[test]
    fn long_uneven_sequences_get_the_least_feasible_limit(
        sizes in stretches(400),
        free in 0..2_usize,
        shift in 0..9_usize,
    ) {
        let (oracle, k) = (sums(&sizes, free), ((sizes.len() * 2 / 3) >> shift) + 1);
        let optimum = *frederickson(&oracle, k).unwrap().cost();
        let feasible = |limit| greedy(&oracle, limit).is_some_and(|ends| ends.len() <= k);
        assert!(feasible(optimum) && (optimum == 0 || !feasible(optimum - 1)));
        assert_all_find(&oracle, k, optimum);
    }

    #[test]
    fn the_fewest_parts_are_the_greedy_ones(sizes in vec(0..9_u64, 1..40), limit in 6..30_u64) {
        let oracle = sums(&sizes, 0);
        match fewest_parts(&oracle, &limit) {
            Ok(found) => {
                assert_eq!(Some(found.ends()), greedy(&oracle, limit).as_deref());
                let costliest = found.ranges().map(|part| oracle.cost(part)).max();
                assert_eq!(Some(*found.cost()), costliest);
            }
            Err(error) => {
                let index = sizes.iter().position(|&size| size > limit).unwrap();
                assert_eq!(error, Error::ItemOverLimit { index });
            }
        }
    }

    #[test]
    fn a_partition_splits_into_any_greater_number_of_parts(
        sizes in vec(0..5_u64, 1..40),
        limit in 4..30_u64,
        more in 0..40_usize,
    ) {
        let oracle = sums(&sizes, 0);
        let coarse = fewest_parts(&oracle, &limit).unwrap();
        let k = (coarse.ends().len() + more).min(sizes.len());
        let fine = coarse.split_into(&oracle, k).unwrap();
        assert_eq!(fine.ends().len(), k);
        assert!(coarse.ends().iter().all(|end| fine.ends().contains(end)));
        assert_eq!(Some(*fine.cost()), fine.ranges().map(|part| oracle.cost(part)).max());
    }

    #[test]
    fn a_broken_oracle_still_gets_some_partition(
        items in 1..300_usize,
        k in 1..100_usize,
        noise in 1..2000_u64,
        nan in any::<bool>(),
    ) {
        let oracle = costs(items, |range: Range<usize>| {
            match scramble(range.start * 1000 + range.end) % noise {
                1 if nan => f64::NAN,
                extra => (range.len() as u64 * 20 + extra) as f64,
            }
        });
        for found in all_searches(&oracle, k) {
            let found = found.unwrap();
            assert!(found.ranges().all(|part| !part.is_empty()));
            assert_eq!(found.ends().last(), Some(&items));
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn thousands_of_short_parts_get_the_least_feasible_limit(
        pattern in prop_oneof![stretches(2000), vec(0..3_u64, 1..3000)],
        slope in 0..2_u64,
        free in 0..2_usize,
        k in 2048..6000_usize,
        length in prop_oneof![1.001..2.0, 2.0..12.0],
    ) {
        let size = |item: usize| pattern[item % pattern.len()] + slope * item as u64;
        let oracle = sums(&Vec::from_iter((0..(k as f64 * length) as usize).map(size)), free);
        let found = partition(&oracle, k).unwrap();
        let optimum = *found.cost();
        assert_eq!(Some(found.ends()), greedy(&oracle, optimum).as_deref());
        let feasible = |limit| greedy(&oracle, limit).is_some_and(|ends| ends.len() <= k);
        assert!(feasible(optimum) && (optimum == 0 || !feasible(optimum - 1)));
    }

    #[test]
    fn a_broken_oracle_still_gets_thousands_of_parts(k in 2048..4000_usize, noise in 1..2000_u64) {
        let oracle = costs(5000, |range: Range<usize>| {
            match scramble(range.start * 5000 + range.end) % noise {
                1 => f64::NAN,
                extra => (range.len() as u64 * 20 + extra) as f64,
            }
        });
        assert_eq!(partition(&oracle, k).unwrap().ends().last(), Some(&5000));
    }
}

#[test]
fn thousands_of_short_parts_take_under_four_calls_an_item() {
    let shapes: [fn(usize) -> u64; 3] = [
        scramble,
        |item| scramble(item) % 3,
        |item| (1 << 40) + item as u64,
    ];
    for shape in shapes {
        for items in [1 << 14, 1 << 18] {
            let oracle = sums(&Vec::from_iter((0..items).map(shape)), 1);
            for k in [items / 8, items / 2, items - 1] {
                least_cost(&oracle, k).unwrap();
                let calls = oracle.calls.take();
                assert!(calls < 4 * items, "{calls} calls for n = {items}, k = {k}");
            }
        }
    }
}

#[test]
fn no_items_and_no_parts_are_errors() {
    let (empty, one) = (sums(&[], 0), sums(&[1], 0));
    assert_eq!(all_searches(&empty, 1), [const { Err(Error::NoItems) }; 3]);
    assert_eq!(all_searches(&one, 0), [const { Err(Error::NoParts) }; 3]);
    assert_eq!(fewest_parts(&empty, &1), Err(Error::NoItems));
}

#[test]
fn any_number_of_spare_parts_is_fine() {
    assert_all_find(&sums(&[3, 1, 1, 4], 0), usize::MAX, 4);
}

#[test]
fn frederickson_takes_a_few_steps_an_item_for_every_k() {
    let shapes: [fn(usize) -> u64; 3] = [
        scramble,
        |item| scramble(item) >> (item / 256 % 20),
        |item| (1 << 40) - item as u64,
    ];
    for (shape, items) in shapes
        .into_iter()
        .flat_map(|s| [(s, 1 << 10), (s, 1 << 15)])
    {
        let oracle = sums(&(0..items).map(shape).collect::<Vec<_>>(), 1);
        for k in (1..items.ilog2()).map(|shift| items >> shift) {
            let (_, steps) = frederickson_with_steps(&oracle, k).unwrap();
            assert!(
                steps <= 16 * items,
                "{steps} steps for n = {items}, k = {k}"
            );
            let calls = oracle.calls.take();
            assert!(calls <= 9 * items, "{calls} calls for n = {items}, k = {k}");
        }
    }
}

#[test]
fn few_parts_of_a_huge_sequence_take_few_calls() {
    let oracle = costs(1 << 30, |range: Range<usize>| range.len());
    assert_eq!(*partition(&oracle, 3).unwrap().cost(), (1 << 30) / 3 + 1);
    assert!(oracle.calls.get() <= 3 * 3 * 30 * 30);
}

#[test]
fn a_sequence_beyond_memory_is_no_obstacle() {
    let items = usize::MAX / 2 + 1;
    let oracle = from_fn(items, |range| range.len());
    assert_eq!(*partition(&oracle, 4096).unwrap().cost(), items / 4096);
    assert_eq!(frederickson(&oracle, 4), Err(Error::OutOfMemory { items }));
}

#[test]
fn two_parts_take_one_bisection() {
    let oracle = sums(&(0..1 << 16).map(scramble).collect::<Vec<_>>(), 0);
    nicol(&oracle, 2).unwrap();
    assert!(oracle.calls.get() <= 2 * 16 + 6, "{}", oracle.calls.get());
}

#[test]
fn partition_stays_near_the_better_search() {
    let shapes: [fn(usize) -> u64; 2] = [scramble, |item| (1 << 40) + item as u64];
    for shape in shapes {
        let oracle = sums(&(0..5000).map(shape).collect::<Vec<_>>(), 1);
        for k in [3, 40, 300, 1000, 2000] {
            let calls = [nicol, frederickson, partition].map(|search| {
                search(&oracle, k).unwrap();
                oracle.calls.take()
            });
            assert!(calls[2] <= 3 * calls[0].min(calls[1]), "{calls:?}, k = {k}");
        }
    }
}

#[test]
fn slowly_rising_costs_do_not_take_a_test_for_each_part() {
    let (items, k) = (1 << 24, 1000);
    let before = |end: usize| ((end as u128) << 40) + (end as u128).pow(2);
    let oracle = costs(items, |range: Range<usize>| {
        before(range.end) - before(range.start)
    });
    partition(&oracle, k).unwrap();
    assert!(oracle.calls.get() < 200 * k, "{}", oracle.calls.get());
}

#[test]
fn splitting_halves_the_costliest_part_and_names_what_it_cannot_do() {
    let oracle = sums(&[1, 1, 1, 3, 1, 2], 0);
    let parts = fewest_parts(&oracle, &6).unwrap();
    assert_eq!(parts.split_into(&oracle, 3).unwrap().ends(), [3, 4, 6]);
    let error = |oracle, k| parts.split_into(oracle, k).unwrap_err();
    assert_eq!(error(&oracle, 1), Error::TooFewParts { k: 1, parts: 2 });
    assert_eq!(error(&oracle, 7), Error::TooManyParts { k: 7, items: 6 });
    let other = sums(&[1], 0);
    assert_eq!(error(&other, 2), Error::OtherSequence { items: 1 });
}
