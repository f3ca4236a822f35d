//! What a result says of its groups together, checked against what it says of each.

use anyhow::{Result, ensure};
use kcenter1d::Exact;

use super::Record;
use super::values::same;
use crate::args::Goal;
use crate::data::Data;

/// What every kind of result says, of one line or of all.
#[derive(Clone, Copy)]
pub(crate) struct Summary<'a> {
    pub(crate) group: Option<&'a [String]>,
    pub(super) format: u64,
    /// The radius or error: rounded, and exact.
    pub(super) rounded: f64,
    pub(crate) least: &'a Exact,
    pub(crate) k: usize,
    pub(crate) goal: Goal<&'a Exact>,
    pub(crate) unserved: Option<u64>,
    pub(crate) input: &'a Record,
}

impl Summary<'_> {
    /// Checks that the rounded radius or error is the exact one.
    pub(super) fn check_rounding(&self, data: &Data) -> Result<()> {
        let [rounded, exact] = if data.is_series {
            ["`error`", "`exact_error`"]
        } else {
            ["`radius`", "`exact_radius`"]
        };
        same(rounded, self.rounded, self.least.to_f64(), exact)
    }

    /// Checks that the `groups` all answer its question, and add up to its figures.
    pub(super) fn check_groups(&self, groups: &[Self], data: &Data) -> Result<()> {
        self.check_rounding(data)?;
        for (line, group) in groups.iter().enumerate() {
            let verdict = self.check_question(group, line, data);
            verdict.map_err(|error| data.blame(line, error))?;
        }
        ensure!(
            groups.iter().map(|group| group.least).max() == Some(self.least),
            "the {} of the whole is not the largest of its groups",
            if data.is_series { "error" } else { "radius" }
        );
        let sum = |of: fn(&Self) -> u64| groups.iter().map(of).fold(0, u64::saturating_add);
        let unserved = sum(|group| group.unserved.unwrap_or(0));
        let source = "the sum over the groups";
        same("`unserved`", self.unserved.unwrap_or(0), unserved, source)?;
        if self.goal.k().is_none() {
            same("`k`", self.k as u64, sum(|group| group.k as u64), source)?;
        }
        Ok(())
    }

    fn check_question(&self, group: &Self, line: usize, data: &Data) -> Result<()> {
        same("`format`", group.format, self.format, "the whole")?;
        // A part of a shared budget is just what the group uses.
        let (goal, outliers) = if data.names.shared {
            (Goal::Count(group.k), group.unserved.unwrap_or(0))
        } else {
            (self.goal, data.allowed(line))
        };
        ensure!(
            group.goal == goal && self.input.is_asked_of(group.input, outliers),
            "its `k`, its limit or its `input` is not that of the whole"
        );
        Ok(())
    }
}
