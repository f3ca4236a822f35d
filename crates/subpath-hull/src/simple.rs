//! Whether a path is simple, in O(n log n), by the sweep of Shamos and Hoey.
//!
//! The sweep takes vertices by x and then by y, as if the plane were sheared a little, so vertical
//! segments are no special case. Up to the first place where two segments meet, those under the
//! sweep keep their order, and two that meet there are neighbours in it beforehand.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use geom::Planar;

use crate::Error;
use crate::path::Side;

/// Finds two segments that meet anywhere but at the vertex between them. A point repeated at
/// consecutive indices counts once.
pub(crate) fn check<P: Planar>(points: &[P]) -> Result<(), Error> {
    // The last index of each stay at one point. Segment `s` joins stays `s` and `s + 1`.
    let moves_on = |&i: &usize| (points.get(i + 1)).is_none_or(|&p| p.cmp_xy(points[i]).is_ne());
    let stays: Vec<usize> = (0..points.len()).filter(moves_on).collect();
    let stops: Vec<P> = stays.iter().map(|&index| points[index]).collect();
    sweep(&stops).map_err(|[a, b]| Error::NotSimple {
        first: stays[a.min(b)],
        second: stays[a.max(b)],
    })
}

/// Fails with two segments that meet. Consecutive `points` differ.
fn sweep<P: Planar>(points: &[P]) -> Result<(), [usize; 2]> {
    let mut events: Vec<(P, usize)> = points.iter().copied().zip(0..).collect();
    events.sort_unstable_by(|a, b| a.0.cmp_xy(b.0));
    if let Some(pair) = (events.windows(2)).find(|pair| pair[0].0.cmp_xy(pair[1].0).is_eq()) {
        let (a, b) = (pair[0].1, pair[1].1);
        return Err([a.min(b), a.max(b) - 1]);
    }

    let mut active = BTreeSet::new();
    for (point, vertex) in events {
        let segments = [vertex.checked_sub(1), Some(vertex)]
            .map(|id| id.and_then(|id| Segment::new(points, id)));
        let segments = segments.iter().flatten();
        let starts_here = |segment: &&Segment<P>| segment.ends[0].cmp_xy(point).is_eq();
        for segment in segments.clone().filter(|segment| !starts_here(segment)) {
            active.remove(segment);
            if let [Some(below), Some(above)] = neighbours(&active, segment) {
                below.avoids(above)?;
            }
        }
        for segment in segments.filter(starts_here) {
            if let Some(touched) = active.replace(*segment) {
                return Err([touched.id, segment.id]);
            }
            for other in neighbours(&active, segment).into_iter().flatten() {
                segment.avoids(other)?;
            }
        }
    }
    Ok(())
}

fn neighbours<'a, T: Ord>(set: &'a BTreeSet<T>, of: &T) -> [Option<&'a T>; 2] {
    let above = (Excluded(of), Unbounded);
    [set.range(..of).next_back(), set.range::<T, _>(above).next()]
}

#[derive(Clone, Copy)]
struct Segment<P> {
    /// In the order of the sweep.
    ends: [P; 2],
    id: usize,
}

impl<P: Planar> Segment<P> {
    fn new(points: &[P], id: usize) -> Option<Self> {
        let (a, b) = (points[id], *points.get(id + 1)?);
        let ends = if a.cmp_xy(b).is_lt() { [a, b] } else { [b, a] };
        Some(Self { ends, id })
    }

    /// Whether `point` is below, on or above this segment's line.
    fn height(&self, point: P) -> Ordering {
        Side::Lower.height(point, self.ends)
    }

    /// Fails if two segments under the sweep meet. Consecutive ones can only overlap, and then they
    /// already compare as equal.
    fn avoids(&self, other: &Self) -> Result<(), [usize; 2]> {
        let reaches = |line: &Self, [a, b]: [P; 2]| {
            let height = line.height(a);
            height.is_eq() || height != line.height(b)
        };
        let consecutive = self.id.abs_diff(other.id) == 1;
        if !consecutive && reaches(self, other.ends) && reaches(other, self.ends) {
            return Err([self.id, other.id]);
        }
        Ok(())
    }
}

/// From bottom to top, at the later of the two starts. Different segments are equal if they overlap
/// from one start, or if one starts on the other.
impl<P: Planar> Ord for Segment<P> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.id == other.id {
            return Ordering::Equal;
        }
        match self.ends[0].cmp_xy(other.ends[0]) {
            Ordering::Less => self.height(other.ends[0]).reverse(),
            Ordering::Equal => other.height(self.ends[1]),
            Ordering::Greater => other.height(self.ends[0]),
        }
    }
}

impl<P: Planar> PartialOrd for Segment<P> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<P: Planar> PartialEq for Segment<P> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<P: Planar> Eq for Segment<P> {}
