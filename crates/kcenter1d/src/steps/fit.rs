//! What a step fit returns.

use std::ops::Range;

use geom::{Cost, Exact, Number};
use minmax_partition::Oracle;

use super::oracle::StepOracle;
use crate::answer::{Centers, Format, Radius};
use crate::error::Error;
use crate::machine::memory::{self, OutOfMemory};
use crate::proof::StepClaim;
use crate::question::Question;
use crate::ranges::Limit;

/// A step function with the least largest weighted error. See [`Series`](crate::Series).
///
/// From the left, each step is as long as the error allows, and has the value that fits it best.
/// Two fits are equal if they are the same function with the same error, however they were asked
/// for and in whatever order the rows came.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Steps"))]
pub struct StepFit(Steps);

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Steps {
    #[cfg_attr(
        not(feature = "serde"),
        expect(dead_code, reason = "it is only stored")
    )]
    format: Format,
    k: usize,
    /// The error to stay within, if that was asked for.
    limit: Option<Exact>,
    error: Radius,
    ends: Vec<usize>,
    values: Centers,
    /// Empty without an axis.
    extents: Vec<(Number, Number)>,
    /// The rank of each row on the axis. Empty if that is its index.
    ranks: Vec<usize>,
}

/// One step of a [`StepFit`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// The indices of the values that it stands for or, with an axis, their ranks along it.
    pub range: Range<usize>,
    /// Its height, rounded to nearest.
    pub value: f64,
    /// The first and the last position of its rows, if there is an axis.
    pub extent: Option<(Number, Number)>,
}

impl StepFit {
    /// The fit of `k` steps, for `question`, whose optimal `error` is known.
    pub(super) fn new(
        oracle: &StepOracle<'_>,
        question: &Question,
        k: usize,
        error: Cost,
    ) -> Result<Self, Error> {
        let (points, error) = (oracle.ranges.points(), Radius::new(error)?);
        let (axis, most) = (oracle.axis, k.min(points.len()));
        let mut ends = memory::with_capacity(most)?;
        let mut values = Centers::with_capacity(most, points.len(), points.is_narrow())?;
        let mut extents = memory::with_capacity(axis.map_or(0, |_| most))?;
        let mut add = |rows: Range<usize>, _| {
            ends.push(rows.end);
            extents
                .extend(axis.map(|axis| (axis.position(rows.start), axis.position(rows.end - 1))));
            let lowest = || points.position(points.positions.extremes(0..points.len())[0]);
            match oracle.ranges.one_center(rows, &error.cost) {
                Some([a, b]) => values.push(points.cone(a), points.cone(b)),
                // Nothing has weight, so this is the only step.
                None => values.push_at(lowest()),
            }
        };
        oracle.cut(0, oracle.items(), Limit::within(&error.cost), &mut add);
        if ends.len() < most / 4 {
            ends.shrink_to_fit();
            extents.shrink_to_fit();
        }
        values.trim();
        let order = axis
            .and_then(|axis| axis.order.as_deref())
            .unwrap_or_default();
        let mut ranks = memory::zeros(order.len())?;
        (order.iter().enumerate()).for_each(|(rank, &row)| ranks[row] = rank);
        Ok(Self(Steps {
            format: Format,
            k,
            limit: question.limit().cloned(),
            error,
            ends,
            values,
            extents,
            ranks,
        }))
    }

    /// The number of steps allowed: as asked for, or the fewest that stay within the error asked for.
    pub fn k(&self) -> usize {
        self.0.k
    }

    /// The largest weighted distance from a value to its step.
    pub fn error(&self) -> f64 {
        self.0.error.rounded
    }

    /// The [`error`](Self::error) before rounding.
    pub fn exact_error(&self) -> Exact {
        self.0.error.exact()
    }

    /// The steps, in order. Together they cover every row.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step> {
        (0..self.0.ends.len()).map(|step| Step {
            range: step.checked_sub(1).map_or(0, |before| self.0.ends[before])..self.0.ends[step],
            value: self.0.values.rounded()[step],
            extent: self.0.extents.get(step).copied(),
        })
    }

    /// The value of the step with this index before rounding.
    ///
    /// # Panics
    ///
    /// If there is no such step.
    pub fn exact_value(&self, step: usize) -> Exact {
        self.0.values.get(step).exact()
    }

    /// The function's value at an index of the input; `None` past its end.
    pub fn value_at(&self, index: usize) -> Option<f64> {
        let rank = self.0.ranks.get(index).copied().unwrap_or(index);
        let step = self.0.ends.partition_point(|&end| end <= rank);
        self.0.values.rounded().get(step).copied()
    }

    /// The index of the step of each row, in the order of the input.
    ///
    /// # Panics
    ///
    /// If memory runs out; see [`try_labels`](Self::try_labels).
    pub fn labels(&self) -> Vec<usize> {
        self.try_labels().expect("the labels")
    }

    /// [`labels`](Self::labels) for callers that must outlive a lack of memory.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn try_labels(&self) -> Result<Vec<usize>, Error> {
        let mut by_rank = memory::with_capacity(self.0.ends.last().copied().unwrap_or(0))?;
        for (step, &end) in self.0.ends.iter().enumerate() {
            by_rank.resize(end, step);
        }
        if self.0.ranks.is_empty() {
            return Ok(by_rank);
        }
        let labels = self.0.ranks.iter().map(|&rank| by_rank[rank]);
        Ok(memory::collect(labels)?)
    }

    /// The fit as plain exact numbers, with the certificates that `oracle` gives for it.
    pub(super) fn claim(&self, oracle: &StepOracle<'_>) -> Result<StepClaim, OutOfMemory> {
        let Steps { k, ends, .. } = &self.0;
        let certificate = oracle.conflicts(Limit::below(&self.0.error.cost), *k)?;
        let values = self.0.values.exact(0..ends.len())?;
        let ends = memory::collect(ends.iter().copied())?;
        let mut claim = StepClaim::new(*k, self.exact_error(), ends, values, certificate);
        if let Some(limit) = &self.0.limit {
            let pairs = oracle.conflicts(Limit::within(&limit.clone().into()), k - 1)?;
            claim.cover = Some((limit.clone(), pairs));
        }
        Ok(claim)
    }
}

impl PartialEq for StepFit {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] =
            [&self.0, &other.0].map(|fit| (&fit.error, &fit.ends, &fit.values, &fit.extents));
        a == b
    }
}

impl TryFrom<Steps> for StepFit {
    type Error = &'static str;

    fn try_from(stored: Steps) -> Result<Self, Self::Error> {
        let Steps { k, ends, ranks, .. } = &stored;
        let (steps, rows) = (ends.len(), ends.last().copied().unwrap_or(0));
        if !(1..=*k).contains(&steps) || ![0].iter().chain(ends).is_sorted_by(|a, b| a < b) {
            Err("the fit must have from 1 to k steps, each with a row")
        } else if stored.values.rounded().len() != steps
            || ![0, steps].contains(&stored.extents.len())
        {
            Err("each step must have a value, and all or none an extent")
        } else if ![0, rows].contains(&ranks.len()) || ranks.iter().any(|&rank| rank >= rows) {
            Err("all rows or none must have a rank among the rows")
        } else {
            Ok(Self(stored))
        }
    }
}
