//! The paths of the hull benchmark, and the linear algorithm that it compares with.

use std::f64::consts::TAU;

use geom::{Orientation, Point, orientation};
use rand::RngExt;
use rand::rngs::StdRng;

/// Simple paths that are neither monotone nor star-shaped.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// A Hilbert curve with each vertex moved a little: small hulls.
    Hilbert,
    /// Four turns outward: a range's hull is its last turn.
    Spiral,
    /// Up a circle from side to side at random: every vertex of a range is on its hull.
    Zigzag,
}

impl Shape {
    pub(super) const ALL: [Self; 3] = [Self::Hilbert, Self::Spiral, Self::Zigzag];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Hilbert => "Hilbert curve (small hulls)",
            Self::Spiral => "spiral (hulls of Θ(n) vertices)",
            Self::Zigzag => "zigzag in a circle (hulls of Θ(n) vertices)",
        }
    }

    pub(super) fn path(self, n: usize, rng: &mut StdRng) -> Vec<Point<f64>> {
        let polar = |radius: f64, turns: f64| {
            let (sin, cos) = (turns * TAU).sin_cos();
            Point::new(radius * sin, -radius * cos)
        };
        let vertex = |step: usize| {
            let progress = (step as f64 + 0.5) / n as f64;
            match self {
                Self::Hilbert => {
                    let [x, y] = hilbert(step, n).map(|c| c as f64 + rng.random_range(-0.2..0.2));
                    Point::new(x, y)
                }
                Self::Spiral => polar(1.0 + progress, 4.0 * progress),
                Self::Zigzag => polar(1.0, progress * if rng.random() { 0.5 } else { -0.5 }),
            }
        };
        (0..n).map(vertex).collect()
    }
}

/// The cell at `step` of a Hilbert curve through at least `n` cells.
fn hilbert(mut step: usize, n: usize) -> [usize; 2] {
    let ([mut x, mut y], mut side) = ([0, 0], 1);
    while side * side < n {
        [x, y] = match step % 4 {
            0 => [y, x],
            1 => [x, y + side],
            2 => [x + side, y + side],
            _ => [2 * side - 1 - y, side - 1 - x],
        };
        step /= 4;
        side *= 2;
    }
    [x, y]
}

/// Melkman's algorithm, with the same exact predicate as the index and a deque that is allocated
/// once.
pub(super) struct Melkman(Vec<Point<f64>>);

impl Melkman {
    pub(super) fn with_capacity(n: usize) -> Self {
        Self(vec![Point::default(); 2 * n + 2])
    }

    /// The hull of a simple path whose first three vertices are not collinear.
    pub(super) fn hull<'a>(&'a mut self, path: &'a [Point<f64>]) -> &'a [Point<f64>] {
        let [a, b, c, ref rest @ ..] = *path else {
            return path;
        };
        let left = |a, b, c| orientation(a, b, c) == Orientation::Counterclockwise;
        let deque = &mut self.0[..];
        let (mut bottom, mut top) = (path.len() - 2, path.len() + 1);
        let start = if left(a, b, c) {
            [c, a, b, c]
        } else {
            [c, b, a, c]
        };
        deque[bottom..=top].copy_from_slice(&start);
        for &point in rest {
            let (old_bottom, old_top) = (bottom, top);
            while !left(deque[top - 1], deque[top], point) {
                top -= 1;
            }
            while !left(deque[bottom], deque[bottom + 1], point) {
                bottom += 1;
            }
            if (bottom, top) != (old_bottom, old_top) {
                (bottom, top) = (bottom - 1, top + 1);
                (deque[bottom], deque[top]) = (point, point);
            }
        }
        &deque[bottom..top]
    }
}
