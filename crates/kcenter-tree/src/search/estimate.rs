//! Where the least radius is, by the [greedy](super::greedy) in floating point at eight radii at once.
//!
//! Each radius is a lane of a vector, and no step branches. The estimate only tells the exact passes where to
//! look: a wrong one costs time, and changes no answer.

use std::array::from_fn;
use std::ops::Range;

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::greedy::Greedy;
use super::sites::Sites;
use crate::problem::Problem;

const LANES: usize = 8;

/// Narrows a range of positive `radii` around the least that `k` centers reach. If that `is_near` the end, as
/// for a cover, the first pass tries around `1/k` below it, which is what one more center gains on a path.
pub(super) fn estimate(
    problem: &Problem<'_>,
    sites: Option<&Sites>,
    k: usize,
    mut radii: Range<f64>,
    mut is_near: bool,
) -> Range<f64> {
    // The greedy changes about once for each node while the radius doubles, so seldom twice within this.
    let narrow = 1.0 + 0.25 / problem.forest.node_count() as f64;
    while radii.end > radii.start * narrow {
        let step = (radii.end / radii.start).powf(1.0 / (LANES + 1) as f64);
        let tried: [f64; LANES] = match std::mem::take(&mut is_near) {
            true => from_fn(|lane| {
                let gain = 4.0 / f64::from(1 << lane) / (k as f64 + 1.0);
                radii.start + (radii.end - radii.start) / (1.0 + gain)
            }),
            false => from_fn(|lane| radii.start * step.powi(lane as i32 + 1)),
        };
        let counts =
            dispatch!(Level::new(), simd => counts(problem, sites, f64x8::load_array(simd, tried)));
        let too_small = counts.iter().take_while(|&&count| count > k as f64).count();
        radii.start = tried[..too_small].last().copied().unwrap_or(radii.start);
        radii.end = tried.get(too_small).copied().unwrap_or(radii.end);
    }
    radii
}

/// About how many new centers each of the `radii` needs.
#[inline(always)]
fn counts<S: Simd>(problem: &Problem<'_>, sites: Option<&Sites>, radii: f64x8<S>) -> [f64; LANES] {
    let levels = &problem.forest.levels[..];
    let mut lanes = Lanes {
        problem,
        sites,
        levels,
        gates: sites.map_or(levels, |sites| &sites.gates),
        radii,
        counts: f64x8::splat(radii.simd, 0.0),
    };
    lanes.run(problem);
    lanes.counts.to_array()
}

struct Lanes<'a, S: Simd> {
    problem: &'a Problem<'a>,
    sites: Option<&'a Sites>,
    levels: &'a [f64],
    gates: &'a [f64],
    radii: f64x8<S>,
    counts: f64x8<S>,
}

/// A mark is its distance, and negative for a demand. So an edge adds its length to either kind.
impl<S: Simd> Greedy for Lanes<'_, S> {
    type Mark = f64x8<S>;

    #[inline(always)]
    fn center(&self, _: usize) -> Self::Mark {
        f64x8::splat(self.radii.simd, 0.0)
    }

    #[inline(always)]
    fn nothing(&self) -> Self::Mark {
        f64x8::splat(self.radii.simd, f64::INFINITY)
    }

    #[inline(always)]
    fn demand(&self, point: usize) -> Self::Mark {
        self.radii * -self.problem.inverse(point)
    }

    #[inline(always)]
    fn nearer(&mut self, a: Self::Mark, b: Self::Mark, _: usize) -> Self::Mark {
        a.abs().simd_gt(b.abs()).select(b, a)
    }

    #[inline(always)]
    fn climb(&mut self, mut mark: Self::Mark, node: usize, parent: usize) -> Self::Mark {
        let level = self.levels[node];
        let opens = mark.simd_lt(0.0) & mark.simd_gt(self.gates[parent] - level);
        self.counts = opens.select(self.counts + 1.0, self.counts);
        if let Some(sites) = self.sites {
            let to_site = self.levels[sites.below[node] as usize] - level;
            mark = opens.select(f64x8::splat(mark.simd, to_site), mark);
        }
        mark + (level - self.levels[parent])
    }
}
