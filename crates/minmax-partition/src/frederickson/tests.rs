//! What the bound rests on. Results cannot show it, as the tests alone often find the optimum.

use std::ops::Range;

use super::GROWTH;
use super::bracket::{Bracket, Verdict};
use super::staircase::Staircase;
use super::survey::Survey;
use crate::Oracle;

/// Positions of points. A range costs its extent.
struct Extents(Vec<usize>);

impl Oracle for Extents {
    type Cost = usize;

    fn items(&self) -> usize {
        self.0.len()
    }

    fn cost(&self, range: Range<usize>) -> usize {
        self.0[range.end - 1] - self.0[range.start]
    }
}

const OPTIMUM: usize = 1 << 12;

/// Stretches in which parts have from one item to thousands.
fn uneven(items: usize) -> Extents {
    let mut position = 0;
    let next = |item: usize| {
        position += (item * item % 13) << (item / 300 * 7 % 11);
        position
    };
    Extents((0..items).map(next).collect())
}

/// The staircase, traced to its end under a bracket that holds the optimum alone.
fn traced(oracle: &Extents) -> Staircase<'_, Extents> {
    let mut bracket = Bracket::below(OPTIMUM);
    bracket.narrow(Verdict::AtLeast(OPTIMUM));
    let (mut staircase, mut survey) = (Staircase::new(oracle), Survey::new(oracle.items()));
    let mut width = 2;
    while !survey.is_complete() {
        survey.widen(width);
        while survey.blocks() > 0 {
            survey.resume(&mut staircase, &bracket);
        }
        width *= GROWTH;
    }
    staircase
}

fn reach(oracle: &Extents, row: usize) -> usize {
    (oracle.0).partition_point(|&position| position < oracle.0[row] + OPTIMUM)
}

#[test]
fn the_phases_settle_every_row_in_a_few_calls_an_item() {
    for items in [1 << 12, 1 << 18] {
        let oracle = uneven(items);
        let staircase = traced(&oracle);
        for row in 0..items {
            let window = staircase.window(row);
            assert_eq!([window.least, window.most], [reach(&oracle, row); 2]);
        }
        assert!(staircase.calls() < 5 * items, "{}", staircase.calls());
    }
}

#[test]
fn a_test_leaves_a_single_jump_over_settled_rows() {
    let oracle = uneven(5000);
    let mut staircase = traced(&oracle);
    let (calls, limit) = (staircase.calls(), OPTIMUM - 1);
    staircase.test(&limit, oracle.items(), &Bracket::below(OPTIMUM));
    assert_eq!(staircase.calls(), calls);

    let jump = staircase.jump(0).unwrap();
    let greedy = crate::fewest_parts(&oracle, &limit).unwrap();
    assert_eq!((jump.end, jump.parts), (5000, greedy.ends().len()));
}
