//! The 1-center of a range of sorted points by reading through it, for ranges too short to be worth
//! their hulls.
//!
//! It holds a pair of points, and swaps them for the two that their center serves worst, one on
//! either side. Floating point only proposes pairs. One is returned only if every other point is
//! proved to cost no more at its center.

use std::hint::select_unpredictable;
use std::ops::Range;

use geom::{Cone, Cost, Scalar};

use super::one_center_directly;
use crate::input::{Points, with_cones};
use crate::machine::MARGIN;

/// Two or three pairs are usual. Any constant keeps the time linear.
const ROUNDS: usize = 12;

/// [`Ranges::one_center`](crate::ranges::Ranges::one_center) in linear time.
#[inline(always)]
pub(super) fn one_center(points: &Points<'_>, range: Range<usize>) -> Option<[usize; 2]> {
    with_cones!(points, cone => {
        let (mut first, mut last) = (range.start, range.end - 1);
        while first <= last && cone(first).weight.to_f64() == 0.0 {
            first += 1;
        }
        if first > last {
            return None;
        }
        while cone(last).weight.to_f64() == 0.0 {
            last -= 1;
        }
        // A point between two that are at least as heavy is served with them.
        let (left, right) = (cone(first), cone(last));
        let is_light = |index| (cone(index).weight <= left.weight) & (cone(index).weight <= right.weight);
        if left.position == right.position || (first + 1..last).all(is_light) {
            return Some([first, last]);
        }
        swap_pairs(cone, first..last + 1).or_else(|| by_linear_program(points, first..last + 1))
    })
}

#[cold]
fn by_linear_program(points: &Points<'_>, range: Range<usize>) -> Option<[usize; 2]> {
    let pair = one_center_directly(points.slice(range.clone()))?;
    Some(pair.map(|index| range.start + index))
}

/// The costliest pair of a range whose ends have weight and differ, unless floats do not find it.
#[inline(always)]
fn swap_pairs(cone: impl Fn(usize) -> Cone, range: Range<usize>) -> Option<[usize; 2]> {
    let mut pair = [range.start, range.end - 1];
    for _ in 0..ROUNDS {
        let center = RoughCenter::of(cone(pair[0]), cone(pair[1]))?;
        let (mut worst, mut most, mut in_doubt) = (pair, [0.0; 2], 0);
        for index in range.clone() {
            let point = cone(index);
            let pull = center.pull(point);
            for (side, pull) in [-pull, pull].into_iter().enumerate() {
                worst[side] = select_unpredictable(pull > most[side], index, worst[side]);
                most[side] = if pull > most[side] { pull } else { most[side] };
            }
            in_doubt += usize::from(!center.surely_serves(point));
        }
        // The pair itself is always in doubt.
        if in_doubt == 2 {
            return Some(pair);
        }
        if most[0].max(most[1]) > center.radius * (1.0 + MARGIN) && worst != pair {
            pair = worst;
        } else if let Some(next) = costlier(&cone, range.clone(), pair, &center) {
            pair = next;
        } else {
            return Some(pair);
        }
    }
    None
}

/// A pair of `range` that costs more than the one with this `center`, if there is any, exactly.
#[inline(never)]
fn costlier(
    cone: impl Fn(usize) -> Cone,
    range: Range<usize>,
    [a, b]: [usize; 2],
    center: &RoughCenter,
) -> Option<[usize; 2]> {
    let cost = Cost::between(cone(a), cone(b));
    let is_costlier = |&[left, right]: &[usize; 2]| {
        left < right && [left, right] != [a, b] && Cost::between(cone(left), cone(right)) > cost
    };
    let mut in_doubt = range.filter(|&index| !center.surely_serves(cone(index)));
    in_doubt.find_map(|index| [[a, index], [index, b]].into_iter().find(is_costlier))
}

/// The center of a pair, in floating point.
struct RoughCenter {
    left: Cone,
    /// How far it is right of the left point.
    offset: f64,
    radius: f64,
}

impl RoughCenter {
    /// `None` unless the first point is left of the second, and every step stays a normal number.
    /// Both results then have under 10 roundings, which is far less than a [`MARGIN`].
    #[inline(always)]
    fn of(left: Cone, right: Cone) -> Option<Self> {
        let (v, w) = (left.weight.to_f64(), right.weight.to_f64());
        let share = w / (v + w);
        let offset = right.position.minus(left.position) * share;
        let radius = offset * v;
        let is_sound = (share > 1e-290) & (offset > 1e-290) & (1e-290..1e300).contains(&radius);
        is_sound.then_some(Self {
            left,
            offset,
            radius,
        })
    }

    #[inline(always)]
    fn distance_to(&self, point: Cone) -> f64 {
        point.position.minus(self.left.position) - self.offset
    }

    /// About the weighted distance of `point`, negative on the left.
    #[inline(always)]
    fn pull(&self, point: Cone) -> f64 {
        point.weight.to_f64() * self.distance_to(point)
    }

    /// Whether `point` is proved to cost less than the radius. A distance errs by some roundings
    /// of itself and of the offset, and each has its margin.
    #[inline(always)]
    fn surely_serves(&self, point: Cone) -> bool {
        let distance = self.distance_to(point).abs() + self.offset * MARGIN;
        point.weight.to_f64() * distance < self.radius * (1.0 - MARGIN)
    }
}
