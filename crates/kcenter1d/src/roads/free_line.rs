//! A whole line with centers anywhere.
//!
//! The existing centers cut the line into stretches, and new ones are spaced evenly in each. From an end of the line
//! to the first center is one radius, and from there to the next are two. So each radius is the distance between two
//! ends or existing centers, over a whole number.

use geom::{Cone, Cost, Number, Scalar};

use super::{Greedy, Worst, surely_allows};
use crate::answer::Centers;
use crate::error::Error;
use crate::input::{exact, gallop, total};
use crate::machine::memory::OutOfMemory;
use crate::ranges::Limit;

/// Every further center lowers the radius, so a slip such as a radius of 0 would fill the memory.
pub(super) const MOST_CENTERS: usize = 10_000_000;

pub(super) struct FreeLine {
    pub(super) ends: [Number; 2],
    /// Distinct, and ascending.
    pub(super) existing: Vec<Number>,
}

/// The way `from` one position `to` another in so many `radii`.
#[derive(Clone, Copy)]
struct Spacing {
    from: Number,
    to: Number,
    radii: usize,
    /// How many of them the existing center at `from` serves: 1, or 0 if the line begins there.
    served: usize,
}

impl Spacing {
    fn radius(self) -> Cost {
        let length = &exact(self.to) - &exact(self.from);
        let radius = length.checked_div(&exact(self.radii));
        radius.unwrap_or_default().into()
    }

    fn is_within(self, limit: Limit<'_>) -> bool {
        let estimate = self.to.minus(self.from) / self.radii as f64;
        surely_allows(limit, estimate).unwrap_or_else(|| limit.allows(&self.radius()))
    }

    /// Two points that meet so many `radii` into what needs new centers.
    fn place(self, radii: usize) -> [Cone; 2] {
        match self.served + radii {
            0 => [Cone::new(self.from, 1); 2],
            all if all == self.radii => [Cone::new(self.to, 1); 2],
            some => [
                Cone::new(self.from, (self.radii - some) as u64),
                Cone::new(self.to, some as u64),
            ],
        }
    }
}

/// The existing centers on either side of a stretch, if it has them.
type Stretch = [Option<Number>; 2];

impl FreeLine {
    /// From the left, those beyond the ends too.
    fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let get = |index: usize| self.existing.get(index).copied();
        (0..=self.existing.len()).map(move |right| [get(right.wrapping_sub(1)), get(right)])
    }

    /// The ways to space so many `centers`: on each side from the end of the line, or from the existing center.
    fn spacings(&self, [left, right]: Stretch, centers: usize) -> impl Iterator<Item = Spacing> {
        let starts = |end, existing: Option<Number>| {
            [(end, 0)].into_iter().chain(existing.map(|at| (at, 1)))
        };
        let [start, end] = self.ends;
        let all = starts(start, left).flat_map(move |(from, served)| {
            starts(end, right).map(move |(to, more)| Spacing {
                from,
                to,
                radii: 2 * centers + served + more,
                served,
            })
        });
        all.filter(|spacing| spacing.radii > 0)
    }

    fn keeps(&self, stretch: Stretch, centers: usize, limit: Limit<'_>) -> bool {
        (self.spacings(stretch, centers)).any(|way| way.is_within(limit))
    }

    fn best(&self, stretch: Stretch, centers: usize) -> Option<Spacing> {
        self.spacings(stretch, centers)
            .min_by_key(|spacing| spacing.radius())
    }

    /// The fewest centers for a stretch, or one more than [`MOST_CENTERS`]; `None` if it is off the line.
    fn need_of(&self, stretch: Stretch, limit: Limit<'_>) -> Option<usize> {
        let ([left, right], [start, end]) = (stretch, self.ends);
        let is_on_line =
            left.is_none_or(|left| left < end) && right.is_none_or(|right| start < right);
        let too_few = |centers| !self.keeps(stretch, centers, limit);
        is_on_line.then(|| gallop(0..MOST_CENTERS + 1, too_few))
    }
}

impl Greedy for FreeLine {
    fn need(&self, limit: Limit<'_>, most: usize) -> Option<usize> {
        let needs = self
            .stretches()
            .filter_map(|stretch| self.need_of(stretch, limit));
        Some(total(needs)).filter(|&need| need <= most.min(MOST_CENTERS))
    }

    fn place(
        &self,
        limit: Limit<'_>,
        mut centers: Option<&mut Centers>,
    ) -> Result<Worst, OutOfMemory> {
        let mut reach = Cost::ZERO;
        for stretch in self.stretches() {
            let need = self.need_of(stretch, limit);
            let is_worse = |need| !self.keeps(stretch, need, Limit::within(&reach));
            // Exact arithmetic is only for the stretches that count.
            let counts = |&need: &usize| (need > 0 && centers.is_some()) || is_worse(need);
            if let Some(need) = need.filter(counts)
                && let Some(best) = self.best(stretch, need)
            {
                reach = reach.max(best.radius());
                if let Some(centers) = &mut centers {
                    let places = (0..need).map(|nth| best.place(2 * nth + 1));
                    places.for_each(|[a, b]| centers.push(a, b));
                }
            }
            if let (Some(centers), [_, Some(existing)]) = (&mut centers, stretch) {
                centers.push_at(existing);
            }
        }
        Ok((reach, None))
    }

    /// With one center too few, they are the worst served places of the best spacing.
    fn witnesses(&self, limit: Limit<'_>, report: &mut dyn FnMut(&[Cone]) -> Option<()>) {
        self.stretches().try_for_each(|stretch| {
            let Some(fewer) = self.need_of(stretch, limit).unwrap_or(0).checked_sub(1) else {
                return Some(());
            };
            match self.best(stretch, fewer) {
                Some(best) => (0..=fewer).try_for_each(|nth| report(&best.place(2 * nth))),
                None => report(&[Cone::new(self.ends[0], 1); 2]),
            }
        });
    }

    fn least_radius(&self) -> Worst {
        (Cost::ZERO, None)
    }

    fn obstacle(&self) -> Error {
        Error::TooManyCenters { most: MOST_CENTERS }
    }
}
