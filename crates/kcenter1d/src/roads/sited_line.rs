//! A whole line with centers on sites.
//!
//! Two neighbouring centers leave a *gap*, whose cost is that of its worst served place: halfway between them, or at an
//! end of the line. A wider gap costs no less, so the greedy goes from each center to the furthest site that it can.

use geom::{Cone, Cost, Number, Scalar};

use super::stops::Stops;
use super::{Greedy, Worst, best_stop, surely_allows};
use crate::answer::Centers;
use crate::error::Error;
use crate::input::gallop;
use crate::machine::memory::{self, OutOfMemory};
use crate::ranges::Limit;

/// The stops are numbered from 1. Number 0, and the one after the last, stand for no center on that side.
pub(super) struct SitedLine {
    ends: [Number; 2],
    stops: Stops,
    or_nearest: bool,
    /// The first stop whose gap to the next is the costliest.
    widest: usize,
}

/// The worst served place of a gap.
struct WorstPlace {
    cost: Cost,
    /// The place is halfway between these.
    between: [Number; 2],
}

impl SitedLine {
    pub(super) fn new(ends: [Number; 2], stops: Stops, or_nearest: bool) -> Self {
        let mut line = Self {
            ends,
            stops,
            or_nearest,
            widest: 0,
        };
        let all = (0..line.last()).rev();
        line.widest = all
            .max_by_key(|&stop| line.worst(stop, stop + 1).cost)
            .unwrap_or(0);
        line
    }

    fn last(&self) -> usize {
        self.stops.all.len() + 1
    }

    #[inline]
    fn stop(&self, number: usize) -> Option<Number> {
        self.stops.all.get(number.wrapping_sub(1)).copied()
    }

    #[inline]
    fn worst(&self, left: usize, right: usize) -> WorstPlace {
        let ([start, end], left, right) = (self.ends, self.stop(left), self.stop(right));
        let halfway = |a, b| WorstPlace {
            cost: Cost::between(Cone::new(a, 1), Cone::new(b, 1)),
            between: [a, b],
        };
        let at = |end, center| WorstPlace {
            cost: Cost::over(Cone::new(end, 1), center),
            between: [end; 2],
        };
        let with = |cost| WorstPlace {
            cost,
            between: [start; 2],
        };
        match (left, right) {
            (Some(a), Some(b)) if start <= a && b <= end => halfway(a, b),
            _ if left.is_some_and(|a| end <= a) || right.is_some_and(|b| b <= start) => {
                with(Cost::ZERO)
            }
            (None, None) => with(Cost::INFINITE),
            (None, Some(b)) => at(start, b),
            (Some(a), None) => at(end, a),
            // If the middle is off the line, the end beside it costs less than the middle would.
            (Some(a), Some(b)) => [at(start, b), at(end, a)]
                .into_iter()
                .fold(halfway(a, b), |a, b| if b.cost < a.cost { b } else { a }),
        }
    }

    /// The largest cost in a gap, of the places that their nearest site does not do for.
    #[inline]
    fn cost(&self, left: usize, right: usize) -> Cost {
        if self.or_nearest && !self.has_nearer_stop(left, right) {
            return Cost::ZERO;
        }
        self.worst(left, right).cost
    }

    /// Whether `limit` allows that [`cost`](Self::cost).
    #[inline]
    fn keeps(&self, left: usize, right: usize, limit: Limit<'_>) -> bool {
        if let (Some(a), Some(b)) = (self.stop(left), self.stop(right))
            && self.ends[0] <= a
            && b <= self.ends[1]
            && let Some(is_short) = surely_allows(limit, b.minus(a) / 2.0)
        {
            return is_short || self.or_nearest && right == left + 1;
        }
        (left, right) != (0, self.last()) && limit.allows(&self.cost(left, right))
    }

    /// Whether some place of the line is nearer to a stop between two others than to them.
    #[inline]
    fn has_nearer_stop(&self, left: usize, right: usize) -> bool {
        // Seen from a center, an end is beyond the middle of the way to the `next` stop.
        let passes_middle = |center: usize, next: usize, end: Number| {
            let (Some(center), Some(next)) = (self.stop(center), self.stop(next)) else {
                return true;
            };
            let (is_before_end, end) = ((center < next) == (next < end), Cone::new(end, 1));
            is_before_end || Cost::over(end, next) < Cost::over(end, center)
        };
        right > left + 1
            && passes_middle(left, left + 1, self.ends[1])
            && passes_middle(right, right - 1, self.ends[0])
    }

    /// Calls `step` on each center with the one before it, and says whether it is new. The last is [`last`](Self::last).
    fn walk(
        &self,
        limit: Limit<'_>,
        mut step: impl FnMut(usize, usize, bool) -> Option<()>,
    ) -> Option<()> {
        let existing = self.stops.existing.iter().map(|index| index + 1);
        let mut left = 0;
        for end in existing.chain([self.last()]) {
            while left < end {
                let right = gallop(left + 1..end + 1, |right| self.keeps(left, right, limit)) - 1;
                (right > left).then_some(())?;
                step(left, right, right < end)?;
                left = right;
            }
        }
        Some(())
    }
}

impl Greedy for SitedLine {
    fn need(&self, limit: Limit<'_>, most: usize) -> Option<usize> {
        let mut need = 0;
        self.walk(limit, |_, _, is_new| {
            need += usize::from(is_new);
            (need <= most).then_some(())
        })?;
        Some(need)
    }

    /// The greedy leaves all its slack before an existing center or the end. So from the right, each new center
    /// then moves to the best site between its neighbours.
    fn place(&self, limit: Limit<'_>, centers: Option<&mut Centers>) -> Result<Worst, OutOfMemory> {
        let mut open = vec![(0, false)];
        self.walk(limit, |_, stop, is_new| {
            memory::push(&mut open, (stop, is_new)).ok()
        })
        .ok_or(OutOfMemory)?;
        let mut reach = Cost::ZERO;
        for nth in (0..open.len() - 1).rev() {
            if open[nth].1 {
                let (left, right) = (open[nth - 1].0, open[nth + 1].0);
                let (before, after) = (|at| self.cost(left, at), |at| self.cost(at, right));
                open[nth].0 = best_stop(left + 1..open[nth].0 + 1, before, after);
            }
            reach = reach.max(self.cost(open[nth].0, open[nth + 1].0));
        }
        if let Some(centers) = centers {
            let positions = open.iter().filter_map(|&(stop, _)| self.stop(stop));
            positions.for_each(|position| centers.push_at(position));
        }
        Ok((reach, None))
    }

    /// Each is the worst place of the gap that is one stop too wide, so only the sites within that serve it.
    fn witnesses(&self, limit: Limit<'_>, report: &mut dyn FnMut(&[Cone]) -> Option<()>) {
        let mut report =
            |left, right| report(&self.worst(left, right).between.map(|at| Cone::new(at, 1)));
        if limit.allows(&self.cost(self.widest, self.widest + 1)) {
            self.walk(limit, |left, stop, is_new| {
                if is_new {
                    report(left, stop + 1)
                } else {
                    Some(())
                }
            });
        } else {
            report(self.widest, self.widest + 1);
        }
    }

    fn least_radius(&self) -> Worst {
        (self.worst(self.widest, self.widest + 1).cost, None)
    }

    fn obstacle(&self) -> Error {
        let [start, end] = self.ends;
        let [left, right] = [self.widest, self.widest + 1].map(|stop| self.stop(stop));
        Error::UnservableStretch {
            from: left.filter(|&left| start < left).unwrap_or(start),
            to: right.filter(|&right| right < end).unwrap_or(end),
            needs: self.least_radius().0.to_f64().into(),
        }
    }
}
