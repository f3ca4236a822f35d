//! From the optimal radius to the solution: its centers and its certificate.
//!
//! The centers come from the greedy runs within the radius. The certificate is the first `k + 1`
//! anchors of the runs just below it. The two cuttings agree nearly everywhere, so one walk along
//! the points makes both.

use std::ops::Range;

use geom::{Cone, Cost};
use minmax_partition::Oracle;

use crate::finder::{Finder, Limit, ShortRuns};
use crate::layout::{Layout, RunKind};
use crate::solution::{Centers, Cones};

/// The centers for the optimal `radius` of `k` new ones, and the certificate that it is optimal.
pub(crate) fn centers_and_certificate<F: Finder>(
    layout: &Layout<'_, F>,
    radius: &Cost,
    k: usize,
) -> (Centers, Cones) {
    let items = layout.items();
    // At the floor the greedy below the radius does not exist, and one point is proof enough.
    let at_floor = *radius == layout.floor();
    let needed = if at_floor { 0 } else { k + 1 };
    let mut walk = Walk {
        layout,
        radius,
        centers: Centers::with_capacity(layout.parts(k).min(items), items),
        // Short runs come in batches, which may pass the number needed.
        certificate: Cones::with_capacity(needed + u64::BITS as usize),
    };
    let (mut within, mut below) = (0, 0);
    loop {
        let proving = walk.certificate.len() < needed && below < items;
        if proving && below < within {
            below = walk.prove_from(below);
        } else if within < items {
            let in_step = proving && below == within;
            let (end, shared) = walk.place_from(within, in_step);
            within = end;
            below = if shared { end } else { below };
        } else {
            break;
        }
    }
    walk.centers.trim();
    walk.certificate.truncate(needed);
    if let (true, Some((cone, _))) = (at_floor, &layout.constraints.worst) {
        walk.certificate.push(*cone);
    }
    (walk.centers, walk.certificate)
}

/// The anchors of the runs that need a new center at `limit`: no two can share one.
pub(crate) fn anchors<F: Finder>(layout: &Layout<'_, F>, limit: &Cost) -> Cones {
    let mut anchors = Cones::default();
    for run in layout.runs(Limit::within(limit)) {
        if let RunKind::New(anchor) = run.kind {
            anchors.push(layout.finder.points().cone(anchor));
        }
    }
    anchors
}

struct Walk<'a, F: Finder> {
    layout: &'a Layout<'a, F>,
    radius: &'a Cost,
    centers: Centers,
    certificate: Cones,
}

impl<F: Finder> Walk<'_, F> {
    #[inline]
    fn prove(&mut self, anchor: usize) {
        self.certificate
            .push(self.layout.finder.points().cone(anchor));
    }

    /// Adds the anchors of one or more runs below the radius from `start`, and returns their end.
    fn prove_from(&mut self, start: usize) -> usize {
        let below = Limit::below(self.radius);
        if let Some(short) = self.layout.short_runs(start, usize::MAX, below) {
            short.iter(start).for_each(|(_, anchor)| self.prove(anchor));
            return start + short.points();
        }
        let run = self.layout.run(start, below);
        if let RunKind::New(anchor) = run.kind {
            self.prove(anchor);
        }
        run.end
    }

    /// Places the centers of one or more runs from `start`, and returns their end. If the cutting
    /// below the radius is `in_step` and has the same runs, adds their anchors to the certificate
    /// and says so.
    fn place_from(&mut self, start: usize, in_step: bool) -> (usize, bool) {
        let layout = self.layout;
        if let Some(short) = layout.short_runs(start, usize::MAX, Limit::within(self.radius)) {
            let shared = in_step && !short.tied;
            self.place_short(start, &short);
            if shared {
                short.iter(start).for_each(|(_, anchor)| self.prove(anchor));
            }
            return (start + short.points(), shared);
        }
        let run = layout.run(start, Limit::within(self.radius));
        let points = layout.finder.points();
        match run.kind {
            RunKind::Existing(center) => self.centers.push_at(center.into()),
            RunKind::Weightless => {
                let leftmost = Cone::new(points.positions[0], 1);
                let nearest = |sites: &[F::Position]| {
                    let cost = |&site: &F::Position| Cost::over(leftmost, site.into());
                    sites.iter().copied().min_by_key(cost)
                };
                let site = layout.constraints.sites.as_deref().and_then(nearest);
                self.centers
                    .push_at(site.map_or(leftmost.position, Into::into));
            }
            RunKind::New(anchor) => {
                let cost = self.place(run.points.clone());
                // A cheaper run is also one below the radius, unless sites come and go with it.
                if in_step && cost.is_some_and(|pair| points.pair_cost(pair) < *self.radius) {
                    self.prove(anchor);
                    return (run.end, true);
                }
            }
        }
        (run.end, false)
    }

    /// Places the centers of short runs. Most are their own pair, and the others are set aside
    /// first, so that no loop has a branch that cannot be predicted.
    fn place_short(&mut self, start: usize, short: &ShortRuns) {
        let points = self.layout.finder.points();
        let (mut pairs, mut count, mut others) = ([[0; 2]; u64::BITS as usize], 0, 0_u64);
        for (run, _) in short.iter(start) {
            let last = run.end - 1;
            let is_pair = (run.len() <= 2)
                & points.has_weight(last)
                & (points.positions[last] < points.positions[run.end]);
            others |= u64::from(!is_pair) << count;
            (pairs[count], count) = ([run.start, last], count + 1);
        }
        while others != 0 {
            let pair = &mut pairs[others.trailing_zeros() as usize];
            *pair = self.one_center(pair[0]..pair[1] + 1).1;
            others &= others - 1;
        }
        for &[a, b] in &pairs[..count] {
            self.centers.push(points.cone(a), points.cone(b));
        }
    }

    /// Places a new center for the points of `run`. If it is free to stand anywhere, returns the
    /// pair that it stands between.
    fn place(&mut self, run: Range<usize>) -> Option<[usize; 2]> {
        let (layout, points) = (self.layout, self.layout.finder.points());
        let (run, pair) = self.one_center(run);
        if let Some(sites) = &layout.constraints.sites {
            self.centers
                .push_at(layout.best_site(sites, run, pair).0.into());
            return None;
        }
        self.centers
            .push(points.cone(pair[0]), points.cone(pair[1]));
        Some(pair)
    }

    /// The points that count in a `run` that has an anchor, and the pair that sets their 1-center.
    #[inline]
    fn one_center(&self, mut run: Range<usize>) -> (Range<usize>, [usize; 2]) {
        let positions = self.layout.finder.points().positions;
        // Only the heaviest point at a position counts, and here that one is in the next run.
        while positions.get(run.end) == Some(&positions[run.end - 1]) {
            run.end -= 1;
        }
        let pair = self.layout.finder.one_center(run.clone(), self.radius);
        (
            run,
            pair.expect("the anchor has weight, and is left of the next run"),
        )
    }
}
