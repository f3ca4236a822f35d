//! The [greedy](super::greedy) at one radius, exactly.
//!
//! Each decision compares two distances that are linear in the radius. Floats make it where they are far
//! apart. Otherwise the radius at which they are equal does, and the nearest of those on either side bound the
//! radii at which the greedy does the same. That is how the search comes to exact radii.

use std::collections::HashMap;
use std::ops::Range;

use geom::Exact;

use super::greedy::Greedy;
use super::sites::Sites;
use crate::decimal::{Decimal, ROUNDING};
use crate::problem::Problem;

/// Ties come from a few weights as a rule. This bounds the memory where they do not.
const MOST_SLOPES: usize = 1 << 12;

/// A new center, by the ranks of its witness and of the node at which it was opened.
#[derive(Clone, Copy)]
pub(super) struct Opened {
    pub(super) witness: usize,
    pub(super) at: usize,
}

/// A place at the depth of the node of this `rank`, less that one's reach unless it is a `Node`.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// That depth as a float.
    level: f64,
    rank: u32,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
// It leaves no padding in a mark, which would be copied byte by byte.
#[repr(u32)]
enum Kind {
    /// Where the reach of an unserved point ends.
    Demand,
    /// A center that was opened there.
    Free,
    /// A center on a node.
    Node,
}

/// So many `ticks`, plus `sign` times the reach of a `point`.
struct Distance {
    ticks: i128,
    sign: i8,
    point: usize,
}

/// The signs and the weights of two distances. They tell how fast one gains on the other as the radius grows.
type Slope = [(i8, Decimal); 2];

pub(super) struct Probe<'a> {
    problem: &'a Problem<'a>,
    sites: Option<&'a Sites>,
    levels: &'a [f64],
    gates: &'a [f64],
    radius: &'a Exact,
    rounded: f64,
    pub(super) opened: Vec<Opened>,
    /// The part of the window in which the greedy does the same.
    pub(super) radii: Range<Exact>,
    /// Within the window, a difference of distances is off from its float by less than `error`, plus `drift`
    /// times the inverse weights of its points. That is at most the `margin`.
    error: f64,
    drift: f64,
    margin: f64,
    /// The greatest lead in ticks that was too short, and the least that was enough. Others need no fractions.
    leads: HashMap<Slope, (i128, i128)>,
}

impl<'a> Probe<'a> {
    /// Runs the greedy just above a `radius` that is no less than the sites' floor. It looks for changes within
    /// the `window` around that, and is the quicker the narrower that is.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        sites: Option<&'a Sites>,
        radius: &'a Exact,
        window: Range<Exact>,
    ) -> Self {
        // A difference has at most four depths in it.
        let error = 4.0 * (problem.forest.height + 1.0) * ROUNDING;
        let drift = window.end.to_f64() * (1.0 + ROUNDING) - window.start.to_f64();
        let mut probe = Self {
            problem,
            sites,
            levels: &problem.forest.levels,
            gates: sites.map_or(&problem.forest.levels, |sites| &sites.gates),
            radius,
            rounded: radius.to_f64(),
            opened: Vec::new(),
            radii: window,
            error,
            drift,
            margin: error + 2.0 * drift * problem.lightest,
            leads: HashMap::new(),
        };
        probe.run(problem);
        probe
    }

    fn distance(&self, Mark { rank, kind, .. }: Mark, node: usize) -> Distance {
        let (forest, point) = (self.problem.forest, rank as usize);
        let below = forest.depth(point) - forest.depth(node);
        let (ticks, sign) = match kind {
            Kind::Demand => (-below, 1),
            Kind::Free => (below, -1),
            Kind::Node => (below, 0),
        };
        Distance { ticks, sign, point }
    }

    /// Whether the first of two `distances` is the greater. As floats, it is by this `excess`. One that is
    /// infinite or NaN is never in doubt.
    #[inline(always)]
    fn exceeds(&mut self, excess: f64, distances: impl Fn(&Self) -> [Distance; 2]) -> bool {
        if excess.abs() < self.margin {
            return self.decide(excess, distances(self));
        }
        excess > 0.0
    }

    #[cold]
    fn decide(&mut self, excess: f64, distances: [Distance; 2]) -> bool {
        let (problem, lead) = (self.problem, distances[0].ticks - distances[1].ticks);
        let (mut slope, mut inverses) = ([(0, Decimal::from(1)); 2], 0.0);
        for (term, Distance { sign, point, .. }) in slope.iter_mut().zip(distances) {
            if sign != 0 {
                *term = (sign, problem.weight_at(point));
                inverses += problem.inverse(point);
            }
        }
        if slope[0] == slope[1] {
            return lead > 0;
        }
        if excess.abs() >= self.error + self.drift * inverses {
            return excess > 0.0;
        }
        if self.leads.len() > MOST_SLOPES {
            self.leads.clear();
        }
        let (too_short, enough) = self.leads.entry(slope).or_insert((i128::MIN, i128::MAX));
        if *too_short < lead && lead < *enough {
            let [a, b] = slope.map(|(sign, weight)| Exact::from(sign) / Exact::from(weight));
            let (is_gaining, tie) = (a > b, Exact::from(lead) / (b - a));
            let is_past = tie <= *self.radius;
            if is_past && tie > self.radii.start {
                self.radii.start = tie;
            } else if !is_past && tie < self.radii.end {
                self.radii.end = tie;
            }
            *(if is_past == is_gaining {
                &mut *enough
            } else {
                too_short
            }) = lead;
        }
        lead >= *enough
    }
}

impl Greedy for Probe<'_> {
    type Mark = Mark;

    fn nothing(&self) -> Mark {
        Mark {
            level: f64::INFINITY,
            rank: 0,
            kind: Kind::Node,
        }
    }

    fn center(&self, node: usize) -> Mark {
        Mark {
            level: self.levels[node],
            rank: node as u32,
            kind: Kind::Node,
        }
    }

    fn demand(&self, point: usize) -> Mark {
        let level = self.levels[point] - self.rounded * self.problem.inverse(point);
        Mark {
            level,
            rank: point as u32,
            kind: Kind::Demand,
        }
    }

    #[inline(always)]
    fn nearer(&mut self, a: Mark, b: Mark, node: usize) -> Mark {
        let level = self.levels[node];
        let excess = (a.level - level).abs() - (b.level - level).abs();
        let distances = move |probe: &Self| [probe.distance(a, node), probe.distance(b, node)];
        if self.exceeds(excess, distances) {
            b
        } else {
            a
        }
    }

    #[inline(always)]
    fn climb(&mut self, mark: Mark, node: usize, parent: usize) -> Mark {
        let distances = move |probe: &Self| {
            let ticks = probe.sites.map_or(0, |sites| sites.distances[parent]);
            let to_site = Distance {
                ticks,
                sign: 0,
                point: parent,
            };
            [to_site, probe.distance(mark, parent)]
        };
        if mark.kind != Kind::Demand || !self.exceeds(mark.level - self.gates[parent], distances) {
            return mark;
        }
        self.opened.push(Opened {
            witness: mark.rank as usize,
            at: node,
        });
        match self.sites {
            Some(sites) => self.center(sites.below[node] as usize),
            None => Mark {
                kind: Kind::Free,
                ..mark
            },
        }
    }
}
