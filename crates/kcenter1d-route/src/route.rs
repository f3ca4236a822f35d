//! One route: its vertices with their positions, and an index of the chords between them.
//!
//! The index finds the nearest chord in space. Chords are short, so the same share of the geodesic
//! above that one is the nearest place on the route. Every length is then that of a geodesic.

use std::ops::Range;

use anyhow::{Result, ensure};
use rstar::{AABB, PointDistance};

use crate::chords::{Chord, Chords};
use crate::earth::{Coordinate, Point};
use crate::join::{MEETING, Part, branch};

/// Longer segments get more vertices. A chord of so many metres runs 8 cm below the ground.
const LONGEST_CHORD: f64 = 2000.0;

/// So many metres of long segments are a million chords, and fifty times round the earth.
const MOST_CUT_UP: f64 = 2e9;

/// A piece may start so many metres before the end of another, and be no branch.
const OVERLAP: f64 = 50.0;

/// A line on the earth, with a position for each place on it.
pub struct Route {
    name: String,
    vertices: Vec<Coordinate>,
    positions: Vec<f64>,
    /// The vertices of each piece. No chord spans the gap between two.
    pieces: Vec<Range<usize>>,
    chords: Chords,
}

/// Where the file has no line. It counts as its straight length.
pub struct Gap {
    /// Where it starts.
    pub position: f64,
    /// How long it is.
    pub length: f64,
    /// Whether other ends of its two pieces are far nearer, as if one were the wrong way round.
    pub is_doubtful: bool,
}

impl Route {
    /// `cut_up` adds up the metres of long segments, for all routes of a file.
    pub(crate) fn new(name: String, parts: &[Part], cut_up: &mut f64) -> Result<Self> {
        let (mut vertices, mut positions) = (Vec::<Coordinate>::new(), Vec::new());
        let (mut pieces, mut position) = (Vec::new(), 0.0);
        for part in parts {
            let first = vertices.len();
            position += vertices
                .last()
                .map_or(0.0, |last| last.distance(part.vertices[0]));
            for pair in part.vertices.windows(2) {
                let length = pair[0].distance(pair[1]);
                let chords = (length / LONGEST_CHORD).ceil() as usize;
                *cut_up += if chords > 1 { length } else { 0.0 };
                ensure!(
                    *cut_up <= MOST_CUT_UP,
                    "its long segments add up to over 2 million km; are the vertices in order?"
                );
                for chord in 0..chords {
                    let along = length * chord as f64 / chords as f64;
                    vertices.push(if chord == 0 {
                        pair[0]
                    } else {
                        pair[0].toward(pair[1], along)
                    });
                    positions.push(position + along);
                }
                position += length;
            }
            vertices.push(part.ends()[1]);
            positions.push(position);
            pieces.push(first..vertices.len());
        }
        ensure!(vertices.len() > pieces.len(), "it has no length");
        let chords = Chords::new(vertices.iter().map(|at| at.point()).collect(), &pieces);
        let route = Self {
            name,
            vertices,
            positions,
            pieces,
            chords,
        };
        route.refuse_spurs(parts)?;
        Ok(route)
    }

    /// Finds the branches at which a line was not split: one piece ends in the middle of another.
    /// A recording may well pause on its way back, so the segments of one track are none.
    fn refuse_spurs(&self, parts: &[Part]) -> Result<()> {
        for (own, part) in parts.iter().enumerate() {
            for end in part.ends() {
                for chord in self.chords.within(end.point(), MEETING) {
                    let other = self.pieces.partition_point(|piece| piece.end <= chord.data);
                    let Range { start, end: after } = self.pieces[other];
                    let middle =
                        self.positions[start] + OVERLAP..self.positions[after - 1] - OVERLAP;
                    let is_same =
                        other == own || (part.track.is_some() && part.track == parts[other].track);
                    if !is_same && middle.contains(&self.position_on(&chord, end.point())) {
                        return Err(branch(end));
                    }
                }
            }
        }
        Ok(())
    }

    /// Empty if no property tells the routes apart.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The position of its end. That of its start is 0.
    pub fn length(&self) -> f64 {
        self.positions[self.positions.len() - 1]
    }

    /// Its start and its end.
    pub fn ends(&self) -> [Coordinate; 2] {
        [self.vertices[0], self.vertices[self.vertices.len() - 1]]
    }

    /// Whether it ends where it starts.
    pub fn is_loop(&self) -> bool {
        let [start, end] = self.ends();
        start.distance(end) <= MEETING
    }

    /// Its gaps, in order.
    pub fn gaps(&self) -> impl ExactSizeIterator<Item = Gap> {
        self.pieces.windows(2).map(|pair| {
            let [left, right] = [&pair[0], &pair[1]].map(|piece| [piece.start, piece.end - 1]);
            let position = self.positions[left[1]];
            let length = self.positions[right[0]] - position;
            let is_near =
                |a: usize, b: usize| self.vertices[a].distance(self.vertices[b]) < length / 2.0;
            let is_doubtful = left.iter().any(|&a| right.iter().any(|&b| is_near(a, b)));
            Gap {
                position,
                length,
                is_doubtful,
            }
        })
    }

    /// The place at a position, or the end that the position is beyond.
    pub fn at(&self, position: f64) -> Coordinate {
        let after = self.positions.partition_point(|&own| own <= position);
        let before = after.saturating_sub(1);
        match (self.vertices.get(after), position - self.positions[before]) {
            (Some(&next), rest) if rest > 0.0 => self.vertices[before].toward(next, rest),
            _ => self.vertices[before],
        }
    }

    /// The position of the nearest place. Of several passes over one road, it is the first.
    pub(crate) fn position_of(&self, point: Point) -> f64 {
        self.position_on(&self.chords.nearest(point), point)
    }

    fn position_on(&self, chord: &Chord, point: Point) -> f64 {
        let (line, start) = (chord.geom(), self.positions[chord.data]);
        let along = line.nearest_point(&point).distance_2(&line.from).sqrt();
        // Within 2 km, a chord and its geodesic differ by a hundredth of a millimetre.
        (start + along).min(self.positions[chord.data + 1])
    }

    pub(crate) fn envelope(&self) -> AABB<Point> {
        self.chords.envelope()
    }
}
