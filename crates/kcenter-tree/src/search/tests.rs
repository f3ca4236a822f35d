//! How many passes the search takes, and that its estimate decides nothing.

use std::cell::Cell;

use super::*;
use crate::{Decimal, Forest};

thread_local! {
    static PASSES: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn count_pass() {
    PASSES.set(PASSES.get() + 1);
}

/// A number below `bound` that looks random.
fn scatter(seed: usize, bound: usize) -> usize {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 33) as usize % bound
}

/// A tree whose nodes hang on one of the `back` before them, with lengths that begin with `prefix`.
fn tree(nodes: usize, back: usize, prefix: &str) -> Forest {
    let length = |node| {
        format!("{prefix}{:06}", scatter(nodes + node, 1_000_000))
            .parse()
            .unwrap()
    };
    let edge = |node: usize| (node, node - 1 - scatter(node, node.min(back)), length(node));
    Forest::new(nodes, &Vec::from_iter((1..nodes).map(edge))).unwrap()
}

fn weighted(forest: &Forest, most: usize) -> Problem<'_> {
    let point = |node| (node, Decimal::from(1 + scatter(7 * node, most) as u64));
    Problem::weighted(forest, (0..forest.node_count()).map(point)).unwrap()
}

/// The most passes, exact or not, for some shapes, weights and `k`.
fn most_passes(nodes: usize, prefix: &str) -> usize {
    let mut most = 0;
    for forest in [2, usize::MAX].map(|back| tree(nodes, back, prefix)) {
        for (weights, k) in [(1, 10), (1000, 10), (1, nodes / 50), (1000, nodes / 50)] {
            PASSES.set(0);
            weighted(&forest, weights).solve(k).unwrap();
            most = most.max(PASSES.get());
        }
    }
    most
}

#[test]
fn the_passes_hardly_grow_with_the_nodes() {
    for nodes in [100, 3_000, 100_000] {
        let passes = most_passes(nodes, "0.");
        assert!((3..=13).contains(&passes), "{passes} for {nodes} nodes");
    }
}

#[test]
fn lengths_that_floats_cannot_tell_apart_take_few_more() {
    for nodes in [100, 10_000] {
        let passes = most_passes(nodes, "0.10000000000000000000");
        assert!((3..=25).contains(&passes), "{passes} for {nodes} nodes");
    }
}

#[test]
fn a_wrong_estimate_changes_no_answer() {
    let forest = tree(500, 5, "0.");
    let problem = weighted(&forest, 9);
    let (search, expected) = (Search::new(&problem).unwrap(), problem.solve(12).unwrap());
    for guess in [
        0.5..0.5,
        1e3..1e3 + 1.0,
        1.0..1e12,
        1e9..1e9 + 1.0,
        1e30..1e31,
    ] {
        let bracket = search.close_from(guess, 12, search.ceiling.clone());
        assert_eq!(search.solution(bracket), expected);
    }
}
