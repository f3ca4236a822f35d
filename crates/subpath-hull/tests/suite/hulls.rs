//! Hulls and their queries.

use std::ops::Range;

use geom::{Line, Planar, Point};
use proptest::prelude::*;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use subpath_hull::{Builder, Contact, Error, Hull, Location};

use crate::support::brute::{self, cross};
use crate::support::paths::{self, Shape};
use crate::support::{Pt, SETTINGS, all_ranges, builders, config, points_at, random_range};

/// A hull beside its corners by brute force. `lift` turns a plain point into the indexed kind.
struct Case<'a, P> {
    path: &'a [Pt],
    hull: Hull<'a, P>,
    corners: Vec<Pt>,
    lift: fn(Pt) -> P,
}

impl<P: Planar> Case<'_, P> {
    fn edges(&self) -> impl Iterator<Item = [Pt; 2]> {
        brute::edges(&self.corners)
    }

    fn assert_vertices(&self) {
        assert_eq!(points_at(self.path, self.hull.vertices()), self.corners);
        assert_eq!(self.hull.vertex_count(), self.corners.len());
    }

    fn assert_extreme(&self, direction: Pt) {
        let key = |p: &&Pt| (-(p.x * direction.x + p.y * direction.y), p.x, p.y);
        let found = self.hull.extreme(direction).unwrap();
        assert_eq!(Some(&self.path[found]), self.corners.iter().min_by_key(key));
    }

    fn assert_location_and_tangents(&self, point: Pt) {
        let location = brute::locate(&self.corners, point);
        assert_eq!(self.hull.locate((self.lift)(point)), Ok(location));
        let expected = (location == Location::Outside).then(|| {
            let tangents = brute::tangents(&[point], &self.corners).unwrap();
            tangents.map(|[_, touched]| touched)
        });
        let found = self.hull.tangents_from((self.lift)(point)).unwrap();
        assert_eq!(found.map(|pair| pair.map(|i| self.path[i])), expected);
    }

    fn assert_line(&self, from: Pt, to: Pt) {
        let side = |point| cross(from, to, point).signum();
        let mut touched: Vec<_> = self.corners.iter().filter(|&&p| side(p) == 0).collect();
        touched.sort_by_key(|p| p.x * (to.x - from.x) + p.y * (to.y - from.y));
        // A counterclockwise boundary goes from the line's left to its right where the line enters.
        let crossed = |sides| self.edges().find(|edge| edge.map(side) == sides);
        let entry = crossed([1, -1]).or(touched.first().map(|&&point| [point; 2]));
        let exit = crossed([-1, 1]).or(touched.last().map(|&&point| [point; 2]));

        let ends = |contact| match contact {
            Contact::Vertex(vertex) => [self.path[vertex]; 2],
            Contact::Edge(a, b) => [self.path[a], self.path[b]],
        };
        let found = self.hull.meet_line((self.lift)(from), (self.lift)(to));
        let found = found.unwrap().map(|contacts| contacts.map(ends));
        assert_eq!(found, entry.zip(exit).map(<[_; 2]>::from));
    }

    fn assert_pair(&self, other: &Self, adjacent: bool) {
        let meet = brute::hulls_meet(&self.corners, &other.corners);
        assert_eq!(self.hull.intersects(&other.hull), meet);
        let found = self.hull.common_tangents(&other.hull);
        if meet && !adjacent {
            assert_eq!(found, Err(Error::HullsMeet));
        } else if self.corners.iter().all(|p| !other.corners.contains(p)) {
            let points = |[own, theirs]: [usize; 2]| [self.path[own], other.path[theirs]];
            let expected = brute::tangents(&self.corners, &other.corners);
            assert_eq!(found.unwrap().map(|pair| pair.map(points)), expected);
        } else {
            // With a corner in common there may be many tangents; any will do.
            for (tangent, side) in found.unwrap().into_iter().flatten().zip([1, -1]) {
                let (a, b) = (self.path[tangent[0]], other.path[tangent[1]]);
                let mut corners = self.corners.iter().chain(&other.corners);
                assert!(corners.all(|&corner| cross(a, b, corner).signum() != -side));
            }
        }
    }
}

/// A point at or next to a vertex, so that ties are common.
fn probe(path: &[Pt], rng: &mut StdRng) -> Pt {
    let near = path[rng.random_range(0..path.len())];
    let reach = rng.random_range(0..3);
    let mut nudge = || rng.random_range(-reach..=reach);
    Pt::new(near.x + nudge(), near.y + nudge())
}

fn assert_queries<P: Planar>(path: &[Pt], builder: Builder, lift: fn(Pt) -> P, seed: u64) {
    let rng = &mut StdRng::seed_from_u64(seed);
    let shift = Pt::new(rng.random_range(-4..5), rng.random_range(-4..5));
    let moved: Vec<_> = (path.iter().map(|p| Pt::new(p.x + shift.x, p.y + shift.y))).collect();
    let paths = [path, &moved];
    let lifted = |path: &[Pt]| path.iter().copied().map(lift).collect::<Vec<_>>();
    let indexes = paths.map(|path| builder.build(lifted(path)).unwrap());
    let case = |of: usize, range: Range<usize>| Case {
        path: paths[of],
        corners: brute::hull(&paths[of][range.clone()]),
        hull: indexes[of].hull(range).unwrap(),
        lift,
    };

    for _ in 0..12 {
        let range = random_range(rng, path.len());
        let one = case(0, range.clone());
        one.assert_vertices();
        for _ in 0..8 {
            let (from, to) = (probe(path, rng), probe(path, rng));
            one.assert_location_and_tangents(from);
            if from != to {
                one.assert_extreme(Pt::new(to.y - from.y, from.x - to.x));
                one.assert_line(from, to);
            }
        }
        one.assert_pair(&case(1, random_range(rng, path.len())), false);
        let any = random_range(rng, path.len());
        let adjacent = any.end == range.start || any.start == range.end;
        one.assert_pair(&case(0, any), adjacent);
        if range.end < path.len() {
            let next = case(0, range.end..rng.random_range(range.end..path.len()) + 1);
            one.assert_pair(&next, true);
            next.assert_pair(&one, true);
        }
    }
}

/// The dual point with these coordinates, of a line that is not given by its y-intercept.
fn dual(point: Pt) -> geom::DualPoint<i64> {
    let x = point.y.rem_euclid(5) - 2;
    Line::through(Point::new(x, point.x * x - point.y), point.x).dual()
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn every_range_has_its_hull(path in paths::simple(24), builder in builders()) {
        let index = builder.build(&path[..]).unwrap();
        for range in all_ranges(path.len()) {
            let hull = index.hull(range.clone()).unwrap();
            prop_assert_eq!(points_at(&path, hull.vertices()), brute::hull(&path[range]));
        }
    }

    #[test]
    fn queries_agree_on_simple_paths(path in paths::simple(90), builder in builders(), seed: u64) {
        assert_queries(&path, builder, |point| point, seed);
    }

    #[test]
    fn queries_agree_on_dual_points(path in paths::simple(40), builder in builders(), seed: u64) {
        assert_queries(&path, builder, dual, seed);
    }

    #[test]
    fn queries_agree_on_degenerate_paths(
        path in prop_oneof![paths::pausing(40), paths::sweeping(40), paths::simple(2)],
        builder in builders(),
        seed: u64,
    ) {
        assert_queries(&path, builder.assume_simple(), |point| point, seed);
    }

    #[test]
    fn queries_on_an_unchecked_tangle_stay_in_range(
        path in paths::tangled(60),
        builder in builders(),
        seed: u64,
    ) {
        let rng = &mut StdRng::seed_from_u64(seed);
        let index = builder.assume_simple().build(&path[..]).unwrap();
        for split in 1..path.len() {
            let (head, tail) = (index.hull(0..split).unwrap(), index.hull(split..path.len()).unwrap());
            let (from, to) = (probe(&path, rng), probe(&path, rng));
            prop_assert!(head.locate(from).is_ok());
            prop_assert_eq!(head.meet_line(from, to).is_ok(), from != to);
            prop_assert!(head.intersects(&head));
            prop_assert!(head.tangents_from(to).unwrap().iter().flatten().all(|&i| i < split));
            for [own, theirs] in head.common_tangents(&tail).unwrap().into_iter().flatten() {
                prop_assert!(own < split && split <= theirs);
            }
        }
    }
}

#[test]
fn queries_agree_at_real_sizes_with_the_real_layout() {
    let rng = &mut StdRng::seed_from_u64(1);
    for (shape, len) in [
        (Shape::Untangled, 600),
        (Shape::GridWalk, 2_000),
        (Shape::Spiral, 20_000),
        (Shape::Arc, 20_000),
        (Shape::Zigzag, 20_000),
    ] {
        for setting in SETTINGS {
            let path = shape.path(len, rng);
            assert_queries(&path, Builder::new().setting(setting), |p| p, rng.random());
        }
    }
}

#[test]
fn scaling_to_the_limits_of_f64_changes_no_answer() {
    let rng = &mut StdRng::seed_from_u64(3);
    let subnormal: fn(Pt) -> _ = |p| Point::new(p.x as f64 * 5e-324, p.y as f64 * 5e-324);
    let huge = |p: Pt| Point::new(p.x as f64 * 2_f64.powi(990), p.y as f64 * 2_f64.powi(990));
    for shape in paths::SHAPES {
        for lift in [subnormal, huge] {
            let builder = Builder::new().layout(2, 2);
            assert_queries(&shape.path(60, rng), builder, lift, rng.random());
        }
    }
}

#[test]
fn ranges_across_up_to_four_full_leaves_have_their_hulls() {
    let rng = &mut StdRng::seed_from_u64(2);
    for shape in paths::SHAPES {
        let path = shape.path(200, rng);
        let index = Builder::new().layout(64, 1).build(&path[..]).unwrap();
        for range in all_ranges(path.len()).step_by(7) {
            let hull = index.hull(range.clone()).unwrap();
            assert_eq!(points_at(&path, hull.vertices()), brute::hull(&path[range]));
        }
    }
}
