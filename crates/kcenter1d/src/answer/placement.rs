//! From the optimal radius to the solution. The centers come from the greedy runs within the radius, and the
//! certificate is the first `k + 1` anchors of the runs just below it.

use std::ops::Range;

use geom::{Cone, Cost, Scalar};
use minmax_partition::Oracle;

use super::centers::Centers;
use super::cones::Cones;
use super::radius::Radius;
use super::solution::{Solution, Within};
use crate::error::Error;
use crate::input::{Points, with_cones};
use crate::machine::memory::OutOfMemory;
use crate::question::Question;
use crate::ranges::{Limit, ShortRuns};
use crate::search::{CenterOracle, Optimum, RunKind};

/// The solution that answers a `question` for all points.
pub(crate) fn place(
    oracle: &CenterOracle<'_>,
    question: &Question,
    optimum: Optimum<'_>,
) -> Result<Solution, Error> {
    let (k, cover) = match question {
        Question::Solve(k) => (*k, None),
        Question::Cover(limit) | Question::MaxCover(_, limit) => {
            let (cost, mut apart) = (Cost::from(limit.clone()), Cones::default());
            if let Some((point, needs)) = &oracle.constraints.worst
                && *needs > cost
            {
                return Err(Error::unservable(*point, needs));
            }
            oracle.each_witness(Limit::within(&cost), usize::MAX, |point| {
                apart.try_push(point)
            })?;
            let k = apart.len().max(usize::from(oracle.parts(0) == 0));
            (k, Some(Within::cover(limit, apart.into())))
        }
    };
    let radius = Radius::new(optimum(k, None)?)?;
    let centers = centers(oracle, &radius.cost, k)?;
    let needed = match radius.cost == oracle.floor() {
        true => 1,
        false => k.min(oracle.items()) + 1,
    };
    let mut apart = Cones::with_capacity(needed, oracle.ranges.points().is_narrow())?;
    oracle.each_witness(Limit::below(&radius.cost), needed, |point| {
        apart.try_push(point)
    })?;
    Ok(Solution::new(k, radius, centers, apart.into(), cover))
}

/// The centers for the optimal `radius` of `k` new ones.
fn centers(oracle: &CenterOracle<'_>, radius: &Cost, k: usize) -> Result<Centers, OutOfMemory> {
    let (items, points) = (oracle.items(), *oracle.ranges.points());
    let is_narrow = points.is_narrow() && oracle.is_free();
    let centers = Centers::with_capacity(oracle.parts(k).min(items), items, is_narrow)?;
    let mut placer = Placer {
        oracle,
        points,
        radius,
        centers,
    };
    let mut start = 0;
    while start < items {
        start = placer.place_from(start);
    }
    placer.centers.trim();
    Ok(placer.centers)
}

struct Placer<'a> {
    oracle: &'a CenterOracle<'a>,
    points: Points<'a>,
    radius: &'a Cost,
    centers: Centers,
}

impl Placer<'_> {
    /// Places the centers of one or more runs from `start`, and returns their end.
    fn place_from(&mut self, start: usize) -> usize {
        let (oracle, limit) = (self.oracle, Limit::within(self.radius));
        if let Some(short) = oracle.short_runs(start, usize::MAX, limit) {
            with_cones!(self.points, cone => self.place_short(cone, start, &short));
            return start + short.points();
        }
        let run = oracle.run(start, limit);
        match run.kind {
            RunKind::Existing(center) => self.centers.push_at(center),
            RunKind::Weightless => {
                let leftmost = self.points.position(0);
                let sites = oracle.constraints.sites_around(&|site| site <= leftmost);
                let distance = |&site: &_| Cost::over(Cone::new(leftmost, 1), site);
                let nearest = sites.into_iter().flatten().min_by_key(distance);
                self.centers.push_at(nearest.unwrap_or(leftmost));
            }
            RunKind::New(_) => {
                let (range, pair) = self.one_center(run.points);
                let [a, b] = pair.map(|index| self.points.cone(index));
                match oracle.best_site(range, pair) {
                    Some((site, _)) => self.centers.push_at(site),
                    None => self.centers.push(a, b),
                }
            }
        }
        run.end
    }

    /// Places the centers of short runs. Most are their own pair, and the others are set aside
    /// first, so that no loop has a branch that cannot be predicted.
    fn place_short(&mut self, cone: impl Fn(usize) -> Cone, start: usize, short: &ShortRuns) {
        let (mut pairs, mut count, mut others) = ([[0; 2]; u64::BITS as usize], 0, 0_u64);
        for (run, _) in short.iter(start) {
            let last = run.end - 1;
            let is_pair = (run.len() <= 2)
                & (cone(last).weight.to_f64() > 0.0)
                & (cone(last).position < cone(run.end).position);
            others |= u64::from(!is_pair) << count;
            (pairs[count], count) = ([run.start, last], count + 1);
        }
        while others != 0 {
            let pair = &mut pairs[others.trailing_zeros() as usize];
            *pair = self.one_center(pair[0]..pair[1] + 1).1;
            others &= others - 1;
        }
        for &[a, b] in &pairs[..count] {
            self.centers.push(cone(a), cone(b));
        }
    }

    /// The points that count in a `run` that has an anchor, and the pair that sets their 1-center.
    #[inline]
    fn one_center(&self, mut run: Range<usize>) -> (Range<usize>, [usize; 2]) {
        // Only the heaviest point at a position counts, and here that one is in the next run.
        while run.end < self.points.len()
            && self.points.position(run.end) == self.points.position(run.end - 1)
        {
            run.end -= 1;
        }
        let pair = self.oracle.ranges.one_center(run.clone(), self.radius);
        let pair = pair.expect("the anchor has weight, and is left of the next run");
        (run, pair)
    }
}
