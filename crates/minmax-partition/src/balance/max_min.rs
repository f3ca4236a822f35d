//! The greatest smallest sum for a given largest, by bisection.
//!
//! The test asks for exactly `k` parts with sums in `least..=most`. The greedy cannot answer it: an
//! item that costs more than `most - least` leaves holes among the positions that parts can reach.
//! So the test first finds the reachable positions, as *runs* with no such item inside. From a run,
//! one more part reaches a whole interval, so a run costs a few searches however long it is.
//!
//! Among reachable positions no way is a dead end, and two ways that cross can swap their tails.
//! So `k` parts exist if the way with the fewest parts has at most `k` and the way with the most
//! has at least `k`: follow the second from the left until it meets the first from the right.

use std::ops::Range;

use super::load::Load;
use super::prefix_sums::{Cursor, PrefixSums};
use super::whole::Whole;
use crate::Error;
use crate::error::reserve;

/// So many items take longer to look through than a search takes to skip those of small sum.
const LONG: usize = 4096;

/// The earliest ends of `k` parts with the greatest smallest sum, given the least largest, `most`.
pub(super) fn greatest_smallest<T: Load, S: Whole>(
    sums: &PrefixSums<'_, T, S>,
    k: usize,
    most: S,
) -> Result<Vec<usize>, Error> {
    let earliest = earliest_ends(sums, k, most)?;
    if k == 1 {
        return Ok(earliest);
    }
    // A bound that is a whole item below the mean leaves no holes, and always works. So the search
    // may start just under it, sure of a test that succeeds. And one part sums to `most`.
    let (mean, margin) = (sums.total.divided_by(k), sums.costliest + S::one());
    let (mut low, mut high) = (
        mean - margin.min(mean),
        (sums.total - most).divided_by(k - 1),
    );
    let mut least = low.halfway_to(high) + S::one();
    if most == sums.costliest {
        // One item set the largest sum, so it may not hold the other parts back at all.
        high = greatest_without_limit(sums, k, low, high);
        least = high;
    }
    let mut best = None;
    while low < high {
        let mut test = Test::new(sums, least, most);
        let (reachable, mut ends) = (test.reachable(&earliest)?, Vec::new());
        reserve(&mut ends, k, sums.items())?;
        match test.cut(reachable, k, ends) {
            Some((ends, smallest)) => (best, low) = (Some(ends), smallest),
            None => high = test.greatest_refused,
        }
        least = low.halfway_to(high) + S::one();
    }
    Ok(best.unwrap_or(earliest))
}

/// The greatest smallest sum of `k` parts of any size, which is in `low..=high`. For this the
/// greedy is test enough, and it is several times quicker.
fn greatest_without_limit<T: Load, S: Whole>(
    sums: &PrefixSums<'_, T, S>,
    k: usize,
    mut low: S,
    mut high: S,
) -> S {
    while low < high {
        let mut test = Test::new(sums, low.halfway_to(high) + S::one(), sums.total);
        let smallest = (0..k)
            .rev()
            .try_fold((0, high), |(start, smallest), later| {
                let end = Some(test.shortest(start)).filter(|end| end + later <= sums.items())?;
                Some((end, smallest.min(test.ends.go_to(end) - test.starts.sum)))
            });
        match smallest {
            Some((_, smallest)) => low = smallest,
            None => high = test.greatest_refused,
        }
    }
    high
}

/// The earliest ends of `k` non-empty parts that sum to at most `most`.
fn earliest_ends<T: Load, S: Whole>(
    sums: &PrefixSums<'_, T, S>,
    k: usize,
    most: S,
) -> Result<Vec<usize>, Error> {
    let (mut ends, mut cursor) = (Vec::new(), sums.cursor());
    reserve(&mut ends, k, sums.items())?;
    ends.resize(k, 0);
    cursor.go_to(sums.items());
    for (part, end) in ends.iter_mut().enumerate().rev() {
        *end = cursor.position.max(part + 1);
        cursor.reach_back(most);
    }
    Ok(ends)
}

/// One test, with a `least` that is positive, so that no part is empty.
struct Test<'a, T, S> {
    sums: &'a PrefixSums<'a, T, S>,
    least: S,
    most: S,
    starts: Cursor<'a, T, S>,
    ends: Cursor<'a, T, S>,
    /// The greatest sum that was too small. Any bound above it would fare the same.
    greatest_refused: S,
}

impl<'a, T: Load, S: Whole> Test<'a, T, S> {
    fn new(sums: &'a PrefixSums<'a, T, S>, least: S, most: S) -> Self {
        Self {
            sums,
            least,
            most,
            starts: sums.cursor(),
            ends: sums.cursor(),
            greatest_refused: S::ZERO,
        }
    }

    /// The earliest `ends` of `k` parts, in a vector with room for them, and their smallest sum.
    fn cut(
        &mut self,
        mut reachable: Reachable,
        k: usize,
        mut ends: Vec<usize>,
    ) -> Option<(Vec<usize>, S)> {
        let (items, mut end) = (self.sums.items(), 0);
        reachable.first_from(items)?;
        for _ in 0..k {
            end = reachable.first_from(self.shortest(end))?;
            ends.push(end);
        }
        // From the right, each part is as long as `most` and those ends allow.
        let (cursor, mut smallest) = (&mut self.ends, self.most);
        cursor.go_to(items);
        for part in (1..ends.len()).rev() {
            let end = cursor.sum;
            ends[part] = cursor.position;
            cursor.reach_back(self.most);
            let start = reachable.first_from(cursor.position.max(ends[part - 1]))?;
            smallest = smallest.min(end - cursor.go_to(start));
        }
        ends[0] = cursor.position;
        Some((ends, smallest.min(cursor.sum)))
    }

    /// The positions that parts can reach in time, by breadth-first search. It meets them in
    /// ascending order, and each once. One that comes before its part's `earliest` end is too late.
    fn reachable(&mut self, earliest: &[usize]) -> Result<Reachable, Error> {
        let items = self.sums.items();
        let mut runs: Vec<_> = std::iter::once(0..1).collect();
        let (mut intervals, mut expanded) = (Vec::<Range<usize>>::new(), 0);
        for &earliest in earliest {
            let Some(last) = runs[expanded..].last() else {
                break;
            };
            let mut unseen = earliest.max(last.end);
            reserve(&mut intervals, runs.len() - expanded, items)?;
            for run in &runs[expanded..] {
                let ends = self.shortest(run.start).max(unseen)..self.longest(run.end - 1) + 1;
                if !ends.is_empty() {
                    unseen = ends.end;
                    match intervals.last_mut() {
                        Some(last) if last.end == ends.start => last.end = ends.end,
                        _ => intervals.push(ends),
                    }
                }
            }
            expanded = runs.len();
            for mut interval in intervals.drain(..) {
                while !interval.is_empty() {
                    let end = self.end_of_run(&interval);
                    reserve(&mut runs, 1, items)?;
                    runs.push(interval.start..end);
                    interval.start = end;
                }
            }
        }
        Ok(Reachable { runs, near: 0 })
    }

    /// The end of the shortest part from `start`, or one more than the last position.
    fn shortest(&mut self, start: usize) -> usize {
        let before = self.starts.go_to(start);
        let refused = self.ends.last_within(before + self.least - S::one());
        self.greatest_refused = self.greatest_refused.max(self.ends.sum - before);
        refused + 1
    }

    /// The end of the longest part from `start`.
    fn longest(&mut self, start: usize) -> usize {
        self.ends.last_within(self.starts.go_to(start) + self.most)
    }

    /// Where the first run among some `positions` ends.
    fn end_of_run(&mut self, positions: &Range<usize>) -> usize {
        let (slack, mut items) = (self.most - self.least, positions.start..positions.end - 1);
        if items.len() > LONG {
            let bound = self.ends.go_to(items.start) + slack;
            items.start = self.ends.last_within(bound);
        }
        (self.sums.first_above(items, slack)).map_or(positions.end, |item| item + 1)
    }
}

/// Ascending runs of positions, for look-ups that are each near the last.
struct Reachable {
    runs: Vec<Range<usize>>,
    near: usize,
}

impl Reachable {
    /// The first reachable position from `position` on.
    #[inline]
    fn first_from(&mut self, position: usize) -> Option<usize> {
        while self.near > 0 && self.runs[self.near - 1].end > position {
            self.near -= 1;
        }
        while self.runs.get(self.near)?.end <= position {
            self.near += 1;
        }
        Some(self.runs[self.near].start.max(position))
    }
}
