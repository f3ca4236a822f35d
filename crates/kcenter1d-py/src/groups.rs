//! How the rows are divided into groups.

use kcenter1d::{Error, Grouping, Groups, Problem, Scalar, Weight};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::goal::Outliers;

type Ids<'py> = PyReadonlyArray1<'py, u32>;

#[derive(FromPyObject)]
pub(crate) struct GroupColumns<'py> {
    ids: Ids<'py>,
    /// The place of each group's key among the sorted keys.
    ranks: Ids<'py>,
    shared: bool,
    sites: Option<Ids<'py>>,
    existing: Option<Ids<'py>>,
}

impl GroupColumns<'_> {
    pub(crate) fn division(&self) -> PyResult<Division<'_>> {
        let mut by = Grouping::new(self.ids.as_slice()?, self.ranks.as_slice()?);
        if let Some(sites) = &self.sites {
            by = by.sites(sites.as_slice()?);
        }
        if let Some(existing) = &self.existing {
            by = by.existing(existing.as_slice()?);
        }
        Ok(Division {
            by,
            shared: self.shared,
        })
    }
}

/// The columns, in a form that needs no GIL.
pub(crate) struct Division<'a> {
    pub(crate) by: Grouping<'a>,
    shared: bool,
}

impl<'a> Division<'a> {
    /// The groups of `problem`, with `outliers` for each or, if they share, for all.
    pub(crate) fn of<P: Scalar, W: Weight>(
        self,
        problem: Problem<'a, P, W>,
        outliers: Outliers,
    ) -> Result<Groups<'a, P, W>, Error> {
        let groups = outliers
            .allow(problem)?
            .groups(self.by)?
            .shared(self.shared);
        if self.shared || matches!(outliers, Outliers::Count(_)) {
            return Ok(groups);
        }
        let each = (0..groups.len()).map(|group| outliers.among(&groups.problem(group)?));
        let each = each.collect::<Result<_, _>>()?;
        Ok(groups.max_unserved_each(each))
    }
}
