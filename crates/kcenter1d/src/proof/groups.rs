//! Checks a claim about groups: each group's own, and then the certificate of the whole. No center serves
//! two groups, so the points of all add up in the usual rule.

use std::ops::Range;

use geom::Exact;

use super::certificate::Proof;
use super::claim::Claim;
use super::error::VerifyError;
use super::figures::Figures;
use super::line::with_line;
use super::packing::{Refutation, Tally};
use super::steps::{Allowed, Rows, StepClaim, check_cuts, verify_steps};
use super::verify::verify;
use crate::input::{Column, total};
use crate::instance::Instance;
use crate::machine::memory;

/// A check on one line, given its number, its problem and any axis.
pub(crate) type Check<'a, T> =
    &'a (dyn Fn(usize, &Instance<'_>, Option<Column<'_>>) -> Result<T, VerifyError> + Sync);

/// The lines of a table.
pub(crate) trait EachLine {
    fn len(&self) -> usize;

    /// If they share a budget: how many of all their points may go unserved.
    fn shared_outliers(&self) -> Option<u64>;

    /// The result of `check` on every line. A flaw names its group.
    fn check_each<T: Send>(&self, check: Check<'_, T>) -> Result<Vec<T>, VerifyError>;
}

/// What [`Groups::verify`](crate::Groups::verify) and [`Groups::verify_steps`](crate::Groups::verify_steps)
/// check. The radius or error of the whole is the largest of the groups'.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupedClaim<C, P> {
    /// The claim of each group, by its number.
    pub groups: Vec<C>,
    /// For a shared budget: its centers or steps, and the proof that no division of it does better.
    pub shared: Option<(usize, P)>,
}

impl<C, P> GroupedClaim<C, P> {
    /// The claim with these parts.
    pub fn new(groups: Vec<C>, shared: Option<(usize, P)>) -> Self {
        Self { groups, shared }
    }

    /// Checks that it is about these `lines`, and returns the budget if they share one.
    fn budget(&self, lines: &impl EachLine) -> Result<Option<&(usize, P)>, VerifyError> {
        let (claimed, groups) = (self.groups.len(), lines.len());
        match (claimed == groups, lines.shared_outliers().is_some()) {
            (false, _) => Err(VerifyError::GroupCount { claimed, groups }),
            (true, true) => self.shared.as_ref().map(Some).ok_or(VerifyError::NotShared),
            (true, false) => Ok(None),
        }
    }
}

type Pairs = Vec<(usize, [usize; 2])>;

/// The proof that shared steps are divided best: pairs of rows as in a [`StepClaim`], each with its group,
/// and by group. Every group needs a step, and every pair one more.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StepProof {
    /// Pairs that cannot share a step at a smaller error, and so need more than the budget.
    pub error: Pairs,
    /// For the fewest steps: the error asked for, and pairs that need the whole budget within it.
    pub cover: Option<(Exact, Pairs)>,
}

/// Checks `claim` and any `figures` of each line, and returns the rows of each that go unserved.
pub(crate) fn verify_groups(
    lines: &impl EachLine,
    claim: &GroupedClaim<Claim, Proof>,
    figures: Option<&[Figures]>,
) -> Result<Vec<Vec<usize>>, VerifyError> {
    let (claims, budget) = (&claim.groups, claim.budget(lines)?);
    if let Some(claimed) = figures.map(<[_]>::len).filter(|&len| len != claims.len()) {
        return Err(VerifyError::GroupCount {
            claimed,
            groups: claims.len(),
        });
    }
    let figures = |group: usize| figures.map(|figures| &figures[group]);
    let Some((k, whole)) = budget else {
        return lines
            .check_each(&|group, instance, _| verify(instance, &claims[group], figures(group)));
    };
    let centers = total(claims.iter().map(|claim| claim.k));
    if centers > *k {
        return Err(VerifyError::TooManyCenters { centers, k: *k });
    }
    let z = (whole.max_cover.as_ref()).map_or(lines.shared_outliers().unwrap_or(0), |most| most.1);
    let least = claims.iter().map(Claim::least).max();
    let least = least.cloned().unwrap_or_default();
    let refutations = Refutation::all(whole, (*k, &least, z), 0)?;
    for refutation in &refutations {
        let entries = &refutation.certificate.entries;
        if let Some(entry) = first_misplaced(entries.iter().map(|entry| entry.group), claims.len())
        {
            return Err(VerifyError::ForeignPoint { entry });
        }
    }
    let checked = lines.check_each(&|group, instance, _| {
        with_line(instance, &mut |line| {
            let claim = &claims[group];
            figures(group).map_or(Ok(()), |figures| line.check_existing(figures))?;
            let rows = line.check_service(claim, claim.allowed(z).min(z))?;
            // A group's part of the outliers is what it uses.
            let missed = line.counts.sum(rows.iter().copied());
            line.check_least(claim, claim.allowed(missed))?;
            if let Some(figures) = figures(group) {
                line.check_figures(claim, figures, &rows, missed > 0)?;
            }
            let tallies = refutations.iter().map(|refutation| {
                let entries = stretch(&refutation.certificate.entries, |entry| entry.group, group);
                refutation.check(line, entries)
            });
            Ok((rows, missed, tallies.collect::<Result<Vec<Tally>, _>>()?))
        })
    })?;
    if checked.iter().map(|(_, missed, _)| missed).sum::<u64>() > z {
        let allowed = z.try_into().unwrap_or(usize::MAX);
        return Err(VerifyError::TooManyOutliers { allowed });
    }
    for (rank, refutation) in refutations.iter().enumerate() {
        refutation.conclude(checked.iter().map(|(.., tallies)| tallies[rank]))?;
    }
    Ok(memory::collect(checked.into_iter().map(|(rows, ..)| rows))?)
}

pub(crate) fn verify_grouped_steps(
    lines: &impl EachLine,
    claim: &GroupedClaim<StepClaim, StepProof>,
) -> Result<(), VerifyError> {
    let (claims, budget) = (&claim.groups, claim.budget(lines)?);
    lines.check_each(&|group, instance, axis| {
        verify_steps(instance.plain_points("a step fit")?, axis, &claims[group])
    })?;
    let Some((k, whole)) = budget else {
        return Ok(());
    };
    let steps = total(claims.iter().map(|claim| claim.k));
    if steps > *k {
        return Err(VerifyError::TooManySteps { steps, k: *k });
    }
    let check = |pairs: &[(usize, [usize; 2])], allowed: Allowed<'_>| {
        let misplaced = first_misplaced(pairs.iter().map(|pair| pair.0), claims.len());
        misplaced.map_or(Ok(()), |entry| Err(VerifyError::ForeignPair { entry }))?;
        let unfittable = lines.check_each(&|group, instance, axis| {
            let (points, own) = (instance.points()?, stretch(pairs, |pair| pair.0, group));
            let own = memory::collect(pairs[own].iter().map(|pair| pair.1))?;
            Rows { points, axis }.check_pairs(&own, allowed)
        })?;
        Ok(unfittable.contains(&true))
    };
    let errors = claims.iter().map(|claim| &claim.error);
    let (error, cuts) = (errors.max().cloned().unwrap_or_default(), k - claims.len());
    check_cuts(&error, cuts, &whole.error, whole.cover.as_ref(), &check)
}

/// The first of some `numbers` that is below the one before, or is not that of one of so many `groups`.
fn first_misplaced(mut numbers: impl Iterator<Item = usize>, groups: usize) -> Option<usize> {
    let mut before = 0;
    numbers.position(|number| number >= groups || number < std::mem::replace(&mut before, number))
}

/// Where the `entries` of one group are.
fn stretch<T>(entries: &[T], number: impl Fn(&T) -> usize, group: usize) -> Range<usize> {
    entries.partition_point(|entry| number(entry) < group)
        ..entries.partition_point(|entry| number(entry) <= group)
}
