//! The points of one line in the form that the search needs: sorted, with their counts.

use std::ops::Range;

use geom::{Cone, Cost};

use crate::answer::{self, Solution};
use crate::error::Error;
use crate::input::{Column, Constraints, Counts, OwnedPoints, Points, Sites};
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::{Tuning, threads};
use crate::question::Question;
use crate::ranges::Limit;
use crate::ranges::blocks::BlockTree;
use crate::search::{
    Arranged, CenterOracle, Setup, SortedConstraints, bracketed_optimum, largest_radius,
};

/// What a [`SortedLine`] borrows.
pub(crate) struct LineBuffers<'a> {
    pub(super) input: Points<'a>,
    /// The sorted points, unless the input is.
    pub(super) copy: Option<OwnedPoints>,
    pub(super) counts: Option<Vec<u64>>,
    pub(super) constraints: SortedConstraints<'a>,
    pub(super) tuning: &'a Tuning,
}

impl LineBuffers<'_> {
    pub(super) fn points(&self) -> Points<'_> {
        self.copy.as_ref().map_or(self.input, OwnedPoints::points)
    }

    pub(crate) fn lines(all: &[Self]) -> Result<Vec<SortedLine<'_>>, Error> {
        memory::try_collect(all.iter().map(Self::line))
    }

    pub(super) fn line(&self) -> Result<SortedLine<'_>, Error> {
        let tree = BlockTree::over_sorted(self.points(), self.tuning)?;
        let tree = tree.ok_or_else(|| self.input.flaw())?;
        let counts = Counts(self.counts.as_deref());
        Ok(SortedLine {
            constraints: self.constraints.arrange(&tree.points)?,
            lists: &self.constraints,
            total: counts.total(tree.points.len()),
            tree,
            counts,
        })
    }
}

/// Valid, sorted points with their counts and constraints.
pub(crate) struct SortedLine<'a> {
    pub(crate) tree: BlockTree<'a>,
    pub(crate) constraints: Arranged<'a>,
    pub(crate) counts: Counts<'a>,
    /// The sum of the counts.
    pub(crate) total: u64,
    lists: &'a SortedConstraints<'a>,
}

/// What one line gets of the centers and of the outliers.
pub(crate) struct Allotment {
    pub(crate) k: usize,
    pub(crate) omitted: Vec<usize>,
}

impl SortedLine<'_> {
    pub(crate) fn len(&self) -> usize {
        self.tree.points.len()
    }

    #[inline]
    pub(crate) fn cone(&self, index: usize) -> Cone {
        self.tree.points.cone(index)
    }

    /// The sum of the counts of the points in `range` that have weight.
    pub(crate) fn demand(&self, range: Range<usize>) -> u64 {
        (self.counts).sum(range.filter(|&index| self.tree.points.has_weight(index)))
    }

    pub(crate) fn oracle(&self) -> CenterOracle<'_> {
        CenterOracle {
            ranges: &self.tree,
            constraints: &self.constraints,
        }
    }

    /// Runs `job` on the ordinary problem of the points that are not `omitted`.
    pub(super) fn without<A>(
        &self,
        omitted: &[usize],
        job: &dyn Fn(&Setup<'_>) -> Result<A, Error>,
    ) -> Result<A, Error> {
        // Without their weight, the outliers need no center and can still be sites.
        let weights = self.tree.points.weights.with_zeros(omitted)?;
        let points = Points {
            weights: weights.column(),
            ..self.tree.points
        };
        let tree = BlockTree::over_sorted(points, self.tree.tuning)?;
        job(&Setup::new(tree.ok_or_else(|| points.flaw())?, self.lists)?)
    }

    /// The least radius of `k` new centers for the points that are not `omitted`, unless it is within `most`.
    fn radius_above(
        &self,
        most: &Cost,
        Allotment { k, omitted }: &Allotment,
        near: Option<f64>,
    ) -> Result<Option<Cost>, Error> {
        let (oracle, parts) = (self.oracle(), self.oracle().parts(*k));
        let is_within = |oracle: CenterOracle<'_>| {
            let runs = || oracle.count_runs(Limit::within(most));
            *most > Cost::ZERO && runs().is_some_and(|runs| runs <= parts)
        };
        if parts == 0 || is_within(oracle) {
            return Ok(None);
        } else if omitted.is_empty()
            && let Some(radius) = bracketed_optimum(&oracle, *k, near, self.tree.tuning)?
        {
            return Ok(Some(radius));
        }
        self.without(omitted, &|setup| {
            let radius = || setup.optimum(*k, near);
            (!is_within(setup.oracle())).then(radius).transpose()
        })
    }

    /// Other sorted `points` with their `counts`, under the same constraints.
    pub(super) fn with(
        &self,
        points: OwnedPoints,
        counts: Vec<u64>,
    ) -> Result<LineBuffers<'_>, OutOfMemory> {
        let Arranged {
            sites, existing, ..
        } = self.constraints;
        let constraints = Constraints {
            sites: sites.map_or(Sites::Anywhere, Sites::Listed),
            existing: Column::Numbers(existing),
        };
        Ok(LineBuffers {
            input: self.tree.points,
            copy: Some(points),
            counts: Some(counts),
            constraints: SortedConstraints::new(constraints, self.tree.tuning)?,
            tuning: self.tree.tuning,
        })
    }
}

pub(super) fn rows_of(lines: &[SortedLine<'_>]) -> usize {
    lines.iter().map(SortedLine::len).sum()
}

/// The average count of a row, or 1.
pub(super) fn average_count(lines: &[SortedLine<'_>]) -> u64 {
    (lines.iter().map(|line| line.total).sum::<u64>() / rows_of(lines) as u64).max(1)
}

/// Some of the `lines` for each thread.
pub(super) fn batches(lines: &[SortedLine<'_>]) -> impl Iterator<Item = Range<usize>> {
    let size = threads::piece_length(rows_of(lines), lines[0].tree.tuning.grain);
    threads::batches(lines.iter().map(SortedLine::len), size)
}

/// The largest of the least radii of `lines` with their `parts`. It is probably `near` some value.
pub(super) fn radius_of(
    lines: &[SortedLine<'_>],
    parts: &[Allotment],
    near: Option<f64>,
) -> Result<Cost, Error> {
    largest_radius(batches(lines), &|nth, most| {
        lines[nth].radius_above(most, &parts[nth], near)
    })
}

/// A radius that is enough for `k` centers or more, if any is.
pub(super) fn upper_bound(lines: &[SortedLine<'_>], k: usize) -> Result<Cost, Error> {
    let part = |line: &SortedLine<'_>| Allotment {
        k: (k / lines.len()).max(usize::from(line.constraints.existing.is_empty())),
        omitted: Vec::new(),
    };
    radius_of(lines, &memory::collect(lines.iter().map(part))?, None)
}

/// The solution of `k` centers for all points, whose least `radius` is known.
pub(super) fn usual_solution(
    setup: &Setup<'_>,
    k: usize,
    radius: &Cost,
) -> Result<Solution, Error> {
    answer::place(&setup.oracle(), &Question::Solve(k), &|_, _| {
        Ok(radius.clone())
    })
}
