//! Two hulls: whether they meet, and their outer common tangents.

use geom::Planar;

use super::Sides;
use crate::bridge::{Cut, bridge};
use crate::merge::{Outline, outline};
use crate::path::{Plane, Side};
use crate::trie::{Arena, Tree, Vertex};
use crate::view::{Handle, View};

/// Each is a vertex of the first hull and one of the second. Counterclockwise around both, the
/// first tangent leaves the first hull, and the second returns to it.
type Tangents = [[usize; 2]; 2];

/// Which hull is below the other wherever both have the same x, or `None` if they meet.
pub(super) fn lower_of_disjoint<P: Planar>([first, second]: [Sides<P>; 2]) -> Option<usize> {
    let ([a, b], [c, d]) = (first[0].ends(), second[0].ends());
    if b.x() < c.x() || d.x() < a.x() || clears(second[0], first[1]) {
        Some(0)
    } else {
        clears(first[0], second[1]).then_some(1)
    }
}

/// Whether a `lower` chain is strictly above an `upper` chain at every x of both, of which there
/// must be one.
///
/// The least gap is the height at x = 0 of the Minkowski difference, whose edges are those of the
/// two chains merged by slope. This selects the edge there as one selects from two sorted lists:
/// each round rules out one side of one edge.
fn clears<P: Planar>(lower: View<P>, upper: View<P>) -> bool {
    let (mut lower_tree, mut upper_tree) = (lower.handle.tree, upper.handle.tree);
    loop {
        let Some(l) = lower.arena.open(lower_tree) else {
            return upper.height(lower.plane.point(lower_tree.vertex())).is_lt();
        };
        let Some(u) = upper.arena.open(upper_tree) else {
            return lower.height(upper.plane.point(upper_tree.vertex())).is_lt();
        };
        let ([a, b], [c, d]) = (lower.plane.segment(l.edge), upper.plane.segment(u.edge));
        let closing = Side::Lower.cmp_slopes([a, b], [c, d]).is_le();
        match closing {
            true if b.x() <= d.x() => lower_tree = l.right,
            true => upper_tree = u.right,
            false if a.x() <= c.x() => upper_tree = u.left,
            false => lower_tree = l.left,
        }
    }
}

/// The tangents of adjacent subpaths in path order, or `None` if one hull contains the other.
pub(super) fn tangents_of_adjacent<P: Planar>(hulls: [Sides<P>; 2]) -> Option<Tangents> {
    let outlines = [0, 1].map(|side| outline(hulls.map(|hull| hull[side])));
    tangents(hulls, outlines)
}

/// The tangents of any two hulls, or `None` if they meet.
pub(super) fn tangents_of_disjoint<P: Planar>(hulls: [Sides<P>; 2]) -> Option<Tangents> {
    let below = lower_of_disjoint(hulls)?;
    let outlines = [(0, below), (1, 1 - below)]
        .map(|(side, lowest)| stacked_outline(hulls.map(|hull| hull[side]), lowest));
    tangents(hulls, outlines)
}

/// The vertices at which the tangents through `point` touch, or `None` if it is not outside.
pub(super) fn tangents_from<P: Planar>(point: P, hull: Sides<P>) -> Option<[usize; 2]> {
    let (points, vertex) = (&[point], Vertex::default());
    let planes = [Side::Lower, Side::Upper].map(|side| Plane { points, side });
    let arena = &Arena::over(&[]);
    let handle = &Handle {
        tree: Tree::single(vertex),
        ends: [vertex; 2],
        earliest: vertex,
        latest: vertex,
    };
    let alone = planes.each_ref().map(|plane| View {
        plane,
        arena,
        handle,
    });
    Some(tangents_of_disjoint([alone, hull])?.map(|[_, touched]| touched))
}

/// The outline of two chains of which the `lowest` is below the other wherever both exist. The
/// other counts only where it sticks out, so a vertical line separates each bridge's two sides.
fn stacked_outline<P: Planar>(chains: [View<P>; 2], lowest: usize) -> Outline {
    let (low, high) = (chains[lowest], chains[1 - lowest]);
    let [[from, to], [high_from, high_to]] = [low, high].map(|chain| chain.ends().map(P::x));
    let down = (high_from < from).then(|| bridge(high, low, Cut::Before(from)));
    let up = (high_to > to).then(|| bridge(low, high, Cut::After(to)));
    let (start, over, back) = match down {
        Some(_) => (1 - lowest, down, up),
        None => (lowest, up, None),
    };
    Outline { start, over, back }
}

/// Finds the edges between the two hulls among the bridges and the two vertical sides.
fn tangents<P: Planar>(hulls: [Sides<P>; 2], [lower, upper]: [Outline; 2]) -> Option<Tangents> {
    let tip = |hull: usize, side: usize, end: usize| hulls[hull][side].handle.ends[end];
    let reversed = |[left, right]: [Vertex; 2]| [right, left];
    let right_side = [tip(lower.end(), 0, 1), tip(upper.end(), 1, 1)];
    let left_side = [tip(upper.start, 1, 0), tip(lower.start, 0, 0)];
    // Counterclockwise from the lower left, so that they leave the two hulls in turn.
    let mut changes = [
        lower.over,
        lower.back,
        (lower.end() != upper.end()).then_some(right_side),
        upper.back.map(reversed),
        upper.over.map(reversed),
        (upper.start != lower.start).then_some(left_side),
    ]
    .into_iter()
    .flatten();
    let mut leaving = [changes.next()?, changes.next()?];
    leaving.rotate_left(lower.start);
    Some([leaving[0], reversed(leaving[1])].map(|edge| edge.map(Vertex::index)))
}
