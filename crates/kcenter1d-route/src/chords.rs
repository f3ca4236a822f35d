//! The chords between a route's vertices, and which of them are near a point.
//!
//! Seen from within a bend, about √n of n short chords have boxes that are nearer than the nearest
//! chord. So the index holds stretches of chords, each bounded by how far it strays from a straight
//! line. That bound is far closer than a box, and few stretches have to be looked into.

use std::ops::Range;

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

use crate::earth::Point;

/// The chords in a stretch.
const STRETCH: usize = 32;

/// Distances that differ by fewer metres differ by rounding alone.
const ROUNDING: f64 = 1e-7;

/// It holds the index of its first vertex.
pub(crate) type Chord = GeomWithData<Line<Point>, usize>;

pub(crate) struct Chords {
    vertices: Vec<Point>,
    stretches: RTree<Stretch>,
}

struct Stretch {
    /// The first vertex of each chord.
    starts: Range<usize>,
    envelope: AABB<Point>,
    /// The line between its ends, and the most that it strays from that.
    axis: Line<Point>,
    width: f64,
}

impl RTreeObject for Stretch {
    type Envelope = AABB<Point>;

    fn envelope(&self) -> AABB<Point> {
        self.envelope
    }
}

impl PointDistance for Stretch {
    /// No chord of it is nearer, but for rounding.
    fn distance_2(&self, point: &Point) -> f64 {
        let beyond = (self.axis.distance_2(point).sqrt() - self.width).max(0.0);
        beyond.powi(2).max(self.envelope.distance_2(point))
    }
}

impl Chords {
    /// No chord spans the gap between two `pieces`.
    pub(crate) fn new(vertices: Vec<Point>, pieces: &[Range<usize>]) -> Self {
        let stretch = |starts: Range<usize>| {
            let own = &vertices[starts.start..=starts.end];
            let axis = Line::new(own[0], own[starts.len()]);
            let strays = own.iter().map(|vertex| axis.distance_2(vertex));
            Stretch {
                starts,
                envelope: AABB::from_points(own),
                axis,
                width: strays.fold(0.0, f64::max).sqrt(),
            }
        };
        let all = pieces.iter().flat_map(|piece| {
            let firsts = (piece.start..piece.end - 1).step_by(STRETCH);
            firsts.map(|first| stretch(first..(first + STRETCH).min(piece.end - 1)))
        });
        let stretches = RTree::bulk_load(all.collect());
        Self {
            vertices,
            stretches,
        }
    }

    fn get(&self, start: usize) -> Chord {
        Chord::new(
            Line::new(self.vertices[start], self.vertices[start + 1]),
            start,
        )
    }

    /// The first of those that are nearest. There must be one.
    pub(crate) fn nearest(&self, point: Point) -> Chord {
        let (mut least, mut near) = (f64::INFINITY, Vec::new());
        for (stretch, bound) in self.stretches.nearest_neighbor_iter_with_distance_2(point) {
            if bound.sqrt() > least + 2.0 * ROUNDING {
                break;
            }
            for start in stretch.starts.clone() {
                let distance = self.get(start).distance_2(&point).sqrt();
                least = least.min(distance);
                near.extend((distance <= least + ROUNDING).then_some((start, distance)));
            }
        }
        let ties = near.into_iter().filter(|own| own.1 <= least + ROUNDING);
        self.get(ties.map(|own| own.0).min().expect("a route has a length"))
    }

    /// Those within so many `metres`.
    pub(crate) fn within(&self, point: Point, metres: f64) -> impl Iterator<Item = Chord> {
        let near = self
            .stretches
            .locate_within_distance(point, metres * metres);
        let all = near.flat_map(|own| own.starts.clone().map(|start| self.get(start)));
        all.filter(move |chord| chord.distance_2(&point) <= metres * metres)
    }

    pub(crate) fn envelope(&self) -> AABB<Point> {
        self.stretches.root().envelope()
    }
}
