//! What the questions about groups return.

use geom::{Exact, Scalar};

use crate::answer::Solution;
use crate::error::{Error, Input};
use crate::input::{Column, total};
use crate::machine::memory;
use crate::proof::{Claim, GroupedClaim, Proof};
use crate::steps::StepFit;

/// A [`Solution`] for each group and, if they share their budget, the proof that it is divided best.
///
/// Two are equal if their solutions and budgets are.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct GroupedSolution {
    /// Each is stored with its format number, which so stands for the whole too.
    pub(super) solutions: Vec<Solution>,
    pub(super) shared: Option<(usize, Proof)>,
}

impl GroupedSolution {
    /// The solution of each group, by its number. Its indices count within the group; see
    /// [`Groups::members`](crate::Groups::members).
    ///
    /// With a shared budget it is the usual one for the group's part, its [`k`](Solution::k) and
    /// [`max_unserved`](Solution::max_unserved). A group may get no center and have none. Its radius is then
    /// 0, and all its rows that need service are outliers.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// The [`solutions`](Self::solutions) themselves.
    pub fn into_solutions(self) -> Vec<Solution> {
        self.solutions
    }

    /// Whether the groups share their budget.
    pub fn is_shared(&self) -> bool {
        self.shared.is_some()
    }

    /// The new centers allowed in all: the shared budget, or else the sum over the groups.
    pub fn k(&self) -> usize {
        let sum = || total(self.solutions.iter().map(Solution::k));
        self.shared.as_ref().map_or_else(sum, |shared| shared.0)
    }

    /// The largest radius of any group.
    pub fn radius(&self) -> f64 {
        let radii = self.solutions.iter().map(Solution::radius);
        radii.fold(0.0, f64::max)
    }

    /// The [`radius`](Self::radius) before rounding.
    pub fn exact_radius(&self) -> Exact {
        largest(&self.solutions, Solution::radius, Solution::exact_radius)
    }

    /// The largest [`reach`](Solution::reach) of any group, before rounding.
    pub fn exact_reach(&self) -> Exact {
        largest(&self.solutions, Solution::reach, Solution::exact_reach)
    }

    /// The points of all groups that are not served.
    pub fn unserved(&self) -> u64 {
        let each = self.solutions.iter().map(Solution::unserved);
        each.fold(0, u64::saturating_add)
    }

    /// For each position, the [`label`](Solution::label) of the nearest center of its group. It is
    /// `usize::MAX` if there is no such group, or that has no center.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or a position is NaN or infinite.
    pub fn labels<P: Scalar>(&self, positions: &[P], groups: &[u32]) -> Result<Vec<usize>, Error> {
        let positions = Column::of(positions);
        positions.require_groups(Input::Position, groups)?;
        positions.require_finite(Input::Position)?;
        let label =
            |(position, &group): (_, &u32)| self.solutions.get(group as usize)?.label(position);
        let labels = positions.iter().zip(groups).map(label);
        Ok(memory::collect(
            labels.map(|label| label.unwrap_or(usize::MAX)),
        )?)
    }

    /// All solutions as plain exact numbers, for [`Groups::verify`](crate::Groups::verify).
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn try_claim(&self) -> Result<GroupedClaim<Claim, Proof>, Error> {
        let mut claims = memory::with_capacity(self.solutions.len())?;
        for (nth, solution) in self.solutions.iter().enumerate() {
            memory::require_for_group(nth, self.solutions.len(), 1)?;
            claims.push(solution.try_claim()?);
        }
        let shared = match &self.shared {
            Some((k, proof)) => Some((*k, proof.try_clone()?)),
            None => None,
        };
        Ok(GroupedClaim::new(claims, shared))
    }

    /// Another name for [`try_claim`](Self::try_claim), which one line has too.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn claim(&self) -> Result<GroupedClaim<Claim, Proof>, Error> {
        self.try_claim()
    }
}

impl PartialEq for GroupedSolution {
    fn eq(&self, other: &Self) -> bool {
        (&self.solutions, self.k(), self.is_shared())
            == (&other.solutions, other.k(), other.is_shared())
    }
}

/// A [`StepFit`] for each group.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct GroupedFit {
    pub(super) fits: Vec<StepFit>,
    /// The budget, and the error to stay within if that was asked for.
    pub(super) shared: Option<(usize, Option<Exact>)>,
}

impl GroupedFit {
    /// The fit of each group, by its number. Its indices count within the group.
    pub fn fits(&self) -> &[StepFit] {
        &self.fits
    }

    /// Whether the groups share their steps.
    pub fn is_shared(&self) -> bool {
        self.shared.is_some()
    }

    /// The steps allowed in all: the shared budget, or else the sum over the groups.
    pub fn k(&self) -> usize {
        let sum = || total(self.fits.iter().map(StepFit::k));
        self.shared.as_ref().map_or_else(sum, |shared| shared.0)
    }

    /// The largest error of any group.
    pub fn error(&self) -> f64 {
        self.fits.iter().map(StepFit::error).fold(0.0, f64::max)
    }

    /// The [`error`](Self::error) before rounding.
    pub fn exact_error(&self) -> Exact {
        largest(&self.fits, StepFit::error, StepFit::exact_error)
    }
}

/// The largest `exact` figure of some `answers`. Only those that are `rounded` to the largest are worked out.
fn largest<A>(answers: &[A], rounded: fn(&A) -> f64, exact: fn(&A) -> Exact) -> Exact {
    let most = answers.iter().map(rounded).fold(0.0, f64::max);
    let tied = answers.iter().filter(|answer| rounded(answer) == most);
    tied.map(exact).max().unwrap_or_default()
}
