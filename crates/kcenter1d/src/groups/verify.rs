//! Checks a claim about groups: each group's own, and then the certificate of the whole. No center serves
//! two groups, so the points of all add up in the usual rule.

use std::ops::Range;

use geom::{Cost, Exact};

use super::partition::GroupError;
use super::table::Table;
use crate::machine::memory;
use crate::proof::{self, Claim, Proof, Refutation, StepClaim, Tally, VerifyError};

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

    /// Checks that it is about the groups of `table`, and returns the budget if they share one.
    fn budget(&self, table: &Table<'_>) -> Result<Option<&(usize, P)>, VerifyError> {
        let (claimed, groups) = (self.groups.len(), table.all.len());
        match (claimed == groups, table.is_shared) {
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

impl GroupError for VerifyError {
    fn in_group(self, group: usize) -> Self {
        match self {
            Self::Input(error) => Self::Input(error.in_group(group)),
            _ => Self::InGroup {
                group,
                source: Box::new(self),
            },
        }
    }
}

pub(super) fn verify(
    table: &Table<'_>,
    claim: &GroupedClaim<Claim, Proof>,
) -> Result<(), VerifyError> {
    let (claims, budget, rows) = (&claim.groups, claim.budget(table)?, table.copied()?);
    let Some((k, whole)) = budget else {
        return table
            .each(&|group| proof::verify(&rows.group(group), &claims[group]))
            .map(drop);
    };
    let centers = claims
        .iter()
        .map(|claim| claim.k)
        .fold(0, usize::saturating_add);
    if centers > *k {
        return Err(VerifyError::TooManyCenters { centers, k: *k });
    }
    let z = whole
        .max_cover
        .as_ref()
        .map_or(table.input.outliers, |most| most.1);
    let radius = claims
        .iter()
        .map(|claim| &claim.radius)
        .max()
        .cloned()
        .unwrap_or_default();
    let refutations = Refutation::all(whole, (*k, &radius, z), 0)?;
    for refutation in &refutations {
        let groups = refutation
            .certificate
            .entries
            .iter()
            .map(|entry| entry.group);
        first_misplaced(groups, claims.len())
            .map_or(Ok(()), |entry| Err(VerifyError::ForeignPoint { entry }))?;
    }
    let counted = table.each(&|group| {
        proof::with_line(&rows.group(group), &mut |line| {
            let unserved = if z > 0 {
                line.counts.sum(line.unserved(&claims[group], z)?)
            } else {
                0
            };
            proof::verify_line(line, unserved, &claims[group])?;
            let tallies = refutations.iter().map(|refutation| {
                refutation.check(
                    line,
                    stretch(&refutation.certificate.entries, |entry| entry.group, group),
                )
            });
            Ok((unserved, tallies.collect::<Result<Vec<Tally>, _>>()?))
        })
    })?;
    if counted.iter().map(|counted| counted.0).sum::<u64>() > z {
        let allowed = z.try_into().unwrap_or(usize::MAX);
        return Err(VerifyError::TooManyOutliers { allowed });
    }
    (refutations.iter().enumerate()).try_for_each(|(rank, refutation)| {
        refutation.conclude(counted.iter().map(|counted| counted.1[rank]))
    })
}

pub(super) fn verify_steps(
    table: &Table<'_>,
    claim: &GroupedClaim<StepClaim, StepProof>,
) -> Result<(), VerifyError> {
    let (claims, budget, rows) = (&claim.groups, claim.budget(table)?, table.copied()?);
    table.each(&|group| rows.series(group).verify(&claims[group]))?;
    let Some((k, whole)) = budget else {
        return Ok(());
    };
    let steps = claims
        .iter()
        .map(|claim| claim.k)
        .fold(0, usize::saturating_add);
    if steps > *k {
        return Err(VerifyError::TooManySteps { steps, k: *k });
    }
    let check =
        |pairs: &[(usize, [usize; 2])], needed: usize, allowed: &(dyn Fn(Cost) -> bool + Sync)| {
            let misplaced = first_misplaced(pairs.iter().map(|pair| pair.0), claims.len());
            misplaced.map_or(Ok(()), |entry| Err(VerifyError::ForeignPair { entry }))?;
            let impossible = table.each(&|group| {
                let own = pairs[stretch(pairs, |pair| pair.0, group)]
                    .iter()
                    .map(|pair| pair.1);
                proof::is_unfittable(
                    rows.group(group).points()?,
                    rows.axis(group),
                    &memory::collect(own)?,
                    allowed,
                )
            })?;
            (pairs.len() >= needed || impossible.contains(&true))
                .then_some(())
                .ok_or(VerifyError::TooFewPairs {
                    pairs: pairs.len(),
                    needed,
                })
        };
    let (error, cuts) = (
        claims
            .iter()
            .map(|claim| &claim.error)
            .max()
            .cloned()
            .unwrap_or_default(),
        k - claims.len(),
    );
    if error.sign().is_gt() {
        let error = Cost::from(error.clone());
        check(&whole.error, cuts + 1, &|cost| cost < error)?;
    }
    match &whole.cover {
        Some((limit, _)) if error > *limit => Err(VerifyError::OverLimit),
        Some((limit, pairs)) => {
            let limit = Cost::from(limit.clone());
            check(pairs, cuts, &|cost| cost <= limit)
        }
        None => Ok(()),
    }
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
