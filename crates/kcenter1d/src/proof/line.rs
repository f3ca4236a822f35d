//! One line of a problem as the checks need it, and what its input holds.

use geom::{Exact, Number, Scalar};

use super::certificate::Entry;
use super::claim::Claim;
use super::coverage::Coverage;
use super::error::VerifyError;
use crate::input::{Column, Counts, Locator, Points, gallop, point_order};
use crate::instance::Instance;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};

/// One line of the problem, with valid points and each list ascending.
pub(super) struct CheckedLine<'a> {
    pub(super) points: Points<'a>,
    pub(super) counts: Counts<'a>,
    pub(super) sites: Option<&'a [Number]>,
    pub(super) existing: &'a [Number],
    /// Those of a whole line.
    pub(super) ends: Option<[Number; 2]>,
    /// Whether the nearest site will do, and that can make a difference.
    pub(super) or_nearest: bool,
    pub(super) tuning: &'a Tuning,
}

/// Checks the problem, and runs `job` on it.
pub(super) fn with_line<A>(
    instance: &Instance<'_>,
    job: &mut dyn FnMut(&CheckedLine<'_>) -> Result<A, VerifyError>,
) -> Result<A, VerifyError> {
    instance.require_offered()?;
    instance.counted(|instance, counts| {
        let (points, constraints) = (instance.points()?, instance.constraints);
        points.validate()?;
        constraints.validate()?;
        let sites = constraints.site_list(points.positions);
        job(&CheckedLine {
            points,
            counts,
            sites: sites.map(ascending).transpose()?.as_deref(),
            existing: &ascending(constraints.existing)?,
            ends: instance.whole_line.then(|| points.ends()),
            or_nearest: instance.or_nearest && instance.is_road(),
            tuning: &instance.tuning,
        })
    })
}

fn ascending(list: Column<'_>) -> Result<Vec<Number>, OutOfMemory> {
    let mut list = memory::collect(list.iter())?;
    list.sort_unstable_by(|a, b| a.order(*b));
    Ok(list)
}

impl CheckedLine<'_> {
    /// The rows that cost more than `limit` with the centers of `claim`.
    pub(super) fn beyond(&self, claim: &Claim, limit: &Exact) -> Result<Vec<usize>, OutOfMemory> {
        let rows = Coverage::new(self, &claim.centers, limit)?.unserved(usize::MAX)?;
        Ok(rows.unwrap_or_default())
    }

    /// The first entry that is out of order, or that takes its point more often than the input has it.
    pub(super) fn first_foreign(&self, entries: &[Entry]) -> Result<Option<usize>, OutOfMemory> {
        let is_in_order = |&entry: &usize| {
            let Entry { point, count, .. } = entries[entry];
            let follows = entry == 0 || point_order(&entries[entry - 1].point, &point).is_le();
            point.position.is_finite() && point.weight.is_finite() && count > 0 && follows
        };
        let ordered = (0..entries.len()).take_while(is_in_order).count();
        let (supply, mut left) = (self.supply(&entries[..ordered])?, 0);
        let exceeds = |&entry: &usize| {
            if entry == 0 || entries[entry - 1].point != entries[entry].point {
                left = supply.iter().map(|found| found[entry]).sum::<u64>();
            }
            left.checked_sub(entries[entry].count)
                .map(|rest| left = rest)
                .is_none()
        };
        let foreign = (0..ordered).find(exceeds).unwrap_or(ordered);
        Ok((foreign < entries.len()).then_some(foreign))
    }

    /// For each piece of the input, how often it has the point of each of the ordered `entries`, or
    /// of the first of equal ones. A piece stops counting once it has enough for all.
    fn supply(&self, entries: &[Entry]) -> Result<Vec<Vec<u64>>, OutOfMemory> {
        let (points, grain) = (&self.points, self.tuning.grain);
        let positions = entries.iter().map(|entry| entry.point.position);
        let locator = Locator::at(positions, points.positions, self.tuning.simd)?;
        let is_enough = |found: &[u64]| {
            let mut first = 0;
            entries.chunk_by(|a, b| a.point == b.point).all(|equal| {
                let taken: u128 = equal.iter().map(|entry| u128::from(entry.count)).sum();
                first += equal.len();
                taken <= found[first - equal.len()].into()
            })
        };
        let found = threads::map(threads::pieces(points.len(), grain), |piece| {
            let mut found = memory::zeros(entries.len())?;
            for part in threads::split(piece, grain.max(entries.len())) {
                if is_enough(&found) {
                    break;
                }
                locator.each_on_bound(points.positions, part, |index, first| {
                    let point = points.cone(index);
                    let is_before =
                        |entry: usize| point_order(&entries[entry].point, &point).is_lt();
                    let entry = gallop(first..entries.len(), is_before);
                    if entries.get(entry).is_some_and(|entry| entry.point == point) {
                        found[entry] += self.counts.get(index);
                    }
                });
            }
            Ok(found)
        });
        found.into_iter().collect()
    }
}
