//! The least reach for the centers of one road, or for those that several share.

use geom::Cost;

use super::road::Road;
use crate::answer::{Curve, Solution};
use crate::error::Error;
use crate::instance::Instance;
use crate::question::Question;
use crate::ranges::Limit;
use crate::search::{Budget, Guess, Tightened, Verdict, least_limit, magnitude};

/// The solution of one road that answers a `question`.
pub(crate) fn place(instance: &Instance<'_>, question: &Question) -> Result<Solution, Error> {
    let road = Road::new(instance)?;
    match question {
        Question::Solve(k) => road.solution(*k, &Cost::INFINITE, None),
        Question::Cover(limit) | Question::MaxCover(_, limit) => {
            let enough = Cost::from(limit.clone());
            // There is always a center.
            let fewest = usize::from(instance.constraints.existing.is_empty());
            road.solution(road.need(&enough)?.max(fewest), &enough, Some(limit))
        }
    }
}

/// The least reach of some `roads` together, for each `k` from the fewest that will do to `max_k`.
pub(crate) fn curve(
    roads: &[Road<'_>],
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    let first = require_enough(roads, max_k, &Cost::INFINITE)?.max(1);
    let mut enough = Cost::INFINITE;
    let mut optimum = |k, _| {
        enough = least_reach(roads, k, &enough)?;
        Ok(enough.clone())
    };
    let curve = Curve::trace(first..=max_k, 0, floor(roads), &mut optimum, progress)?;
    let least_radii = roads.iter().filter(|road| road.is_or_nearest());
    match least_radii.map(|road| &road.least_radius.0).max() {
        Some(least) => curve.never_below(least.clone()),
        None => Ok(curve),
    }
}

/// The least limit that `k` centers keep on all `roads` together. It is at most `enough`, if they keep that.
pub(crate) fn least_reach(roads: &[Road<'_>], k: usize, enough: &Cost) -> Result<Cost, Error> {
    let needed = require_enough(roads, k, enough)?;
    let floor = floor(roads);
    if need(roads, Limit::within(floor), k).is_some() {
        return Ok(floor.clone());
    }
    let high = reach(roads, Limit::within(enough))?;
    // The reach falls about as the centers grow in number.
    let guess = (k > needed).then(|| Guess {
        radius: magnitude(&high) * (needed.max(1) as f64 / k as f64),
        error: 0.5,
    });
    let budget = &mut RoadBudget {
        roads,
        floor,
        k,
        need: None,
    };
    least_limit(budget, high, Some((k - needed) as u64), guess)
}

struct RoadBudget<'a> {
    roads: &'a [Road<'a>],
    floor: &'a Cost,
    k: usize,
    /// At the last probe.
    need: Option<usize>,
}

impl Budget for RoadBudget<'_> {
    fn probe(&mut self, limit: Limit<'_>) -> Result<Verdict, Error> {
        let need = || need(self.roads, limit, usize::MAX);
        self.need = limit.allows(self.floor).then(need).flatten();
        Ok(Verdict::of(self.need, self.k))
    }

    fn tighten(&mut self, limit: Limit<'_>) -> Result<Option<Tightened>, Error> {
        // Placing the centers takes several times as long as counting them.
        let is_due = limit.strict || self.need == Some(self.k);
        is_due
            .then(|| reach(self.roads, limit).map(Tightened::Slowly))
            .transpose()
    }
}

/// What the fewest centers that keep `limit` reach.
fn reach(roads: &[Road<'_>], limit: Limit<'_>) -> Result<Cost, Error> {
    let mut each = roads.iter().map(|road| road.greedy.place(limit, None));
    each.try_fold(Cost::ZERO, |most, own| Ok(most.max(own?.0)))
}

/// What the `roads` need within `limit`, if `k` are enough for that.
fn require_enough(roads: &[Road<'_>], k: usize, limit: &Cost) -> Result<usize, Error> {
    roads.iter().try_for_each(|road| road.require_room(k))?;
    match need(roads, Limit::within(limit), usize::MAX).unwrap_or(usize::MAX) {
        needed if needed > k => Err(Error::TooFewCenters { k, needed }),
        needed => Ok(needed),
    }
}

/// What all `roads` need at `limit`, if that is at `most` so many.
fn need(roads: &[Road<'_>], limit: Limit<'_>, most: usize) -> Option<usize> {
    (roads.iter()).try_fold(0, |sum, road| {
        Some(sum + road.greedy.need(limit, most - sum)?)
    })
}

fn floor<'a>(roads: &'a [Road<'_>]) -> &'a Cost {
    (roads.iter().map(Road::least_reach)).fold(&Cost::ZERO, Ord::max)
}
