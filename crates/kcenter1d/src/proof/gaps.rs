//! The stretches of a whole line between its centers, in exact arithmetic.

use geom::{Exact, Number};

use crate::input::{exact, midpoint};

/// The part of a line between two neighbouring centers, or between one and an end.
pub(crate) struct Gap {
    ends: [Exact; 2],
    /// The centers on either side. They may lie beyond the ends.
    left: Option<Exact>,
    right: Option<Exact>,
}

impl Gap {
    /// Where it begins and ends.
    pub(crate) fn stretch(&self) -> [Exact; 2] {
        self.narrowed(&Exact::default())
    }

    /// The part that is further than `limit` from both centers, if there is one.
    pub(crate) fn beyond(&self, limit: &Exact) -> Option<[Exact; 2]> {
        let is_beyond = self.worst().1.is_none_or(|distance| distance > *limit);
        is_beyond.then(|| self.narrowed(limit))
    }

    fn narrowed(&self, by: &Exact) -> [Exact; 2] {
        let [start, end] = self.ends.clone();
        [
            (self.left.iter().map(|left| left + by)).fold(start, Ord::max),
            (self.right.iter().map(|right| right - by)).fold(end, Ord::min),
        ]
    }

    /// The place that is furthest from a center, and that distance if there is any center.
    pub(super) fn worst(&self) -> (Exact, Option<Exact>) {
        let [start, end] = self.ends.clone();
        let place = match (&self.left, &self.right) {
            (Some(left), Some(right)) => midpoint(left, right).clamp(start, end),
            (Some(_), None) => end,
            (None, _) => start,
        };
        let centers = self.left.iter().chain(&self.right);
        let distance = centers.map(|center| (center - &place).abs()).min();
        (place, distance)
    }
}

/// The gaps of a line from the left, given its centers in ascending order.
pub(crate) struct Gaps<I> {
    ends: [Exact; 2],
    centers: I,
    left: Option<Exact>,
    is_done: bool,
}

impl<I> Gaps<I> {
    pub(crate) fn new(ends: [Number; 2], centers: I) -> Self {
        Self {
            ends: ends.map(exact),
            centers,
            left: None,
            is_done: false,
        }
    }
}

impl<I: Iterator<Item = Exact>> Iterator for Gaps<I> {
    type Item = Gap;

    fn next(&mut self) -> Option<Gap> {
        let [start, end] = &self.ends;
        while !self.is_done {
            let right = self.centers.next();
            self.is_done = right.as_ref().is_none_or(|right| right >= end);
            let left = std::mem::replace(&mut self.left, right.clone());
            if right.as_ref().is_none_or(|right| right > start) {
                let ends = self.ends.clone();
                return Some(Gap { ends, left, right });
            }
        }
        None
    }
}
