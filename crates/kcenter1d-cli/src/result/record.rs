//! The question that a result answers.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use kcenter1d::{Exact, Number, Scalar};
use kcenter1d_table::Options;
use kcenter1d_table::scale::{Scale, exact};
use serde::{Deserialize, Serialize};

use super::values::ticks;
use crate::args::Names;
use crate::data::{Data, List};
use crate::source::Source;

/// A list may be this many decimals finer than the table, and still fit 64 bits.
const MOST_REFINEMENT: u32 = 19;

/// The most bytes in the recorded names and flags. They were typed, and meet every cell.
const LONGEST_CALL: usize = 1 << 14;

/// What it takes to ask the same question of the same file again.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) position: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) value: Option<String>,
    pub(crate) weight: Option<String>,
    pub(crate) reading: Options,
    discrete: bool,
    sites: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_sites: Option<Vec<Exact>>,
    existing: Vec<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_existing: Option<Vec<Exact>>,
    #[serde(default, skip_serializing_if = "is_zero")]
    outliers: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Record {
    /// The question of `data`, whose columns were named thus.
    pub(crate) fn new(data: &Data, names: Names) -> Self {
        let scale = data.scale();
        let rounded = |list: &List| list.positions.iter().map(|&at| scale.rounded(at)).collect();
        let unrounded = |list: &List| {
            let units = list.positions.iter().map(|&at| scale.unrounded(at));
            units
                .collect::<Option<Vec<_>>>()
                .filter(|units| !units.is_empty())
        };
        Self {
            position: names.position.map(Into::into),
            value: names.value.map(Into::into),
            weight: names.weight.map(Into::into),
            reading: data.reading.clone(),
            discrete: data.discrete,
            sites: data.sites.as_ref().map(rounded),
            exact_sites: data.sites.as_ref().and_then(unrounded),
            existing: rounded(&data.existing),
            exact_existing: unrounded(&data.existing),
            outliers: data.outliers,
        }
    }

    /// Refuses names and flags that nobody can have typed.
    pub(super) fn check_length(&self) -> Result<()> {
        let call = (&self.position, &self.value, &self.weight, &self.reading);
        let text = serde_json::to_vec(&call)?;
        ensure!(
            text.len() <= LONGEST_CALL,
            "the recorded columns and flags are longer than 16 KiB"
        );
        Ok(())
    }

    /// Puts the recorded constraints on `data`.
    pub(crate) fn constrain(&self, data: &mut Data) -> Result<()> {
        let positions = &mut data.table.columns[0];
        let is_float = positions.scale.is_plain() && !data.reading.exact_decimals;
        let most = positions.scale.decimals() + if is_float { 0 } else { MOST_REFINEMENT };
        for units in self
            .exact_sites
            .iter()
            .chain(&self.exact_existing)
            .flatten()
        {
            let fits = |&decimals: &u32| {
                Scale::new(decimals, Default::default())
                    .whole_ticks(units)
                    .is_some()
            };
            let decimals = (positions.scale.decimals()..=most).find(fits);
            positions.refine(decimals.context("a recorded site or center has too many digits")?)?;
        }
        let scale = positions.scale.clone();
        let list = |key: &str, rounded: &[Number], unrounded: &Option<Vec<Exact>>| {
            let unrounded = unrounded.as_deref();
            ensure!(
                unrounded.is_none_or(|list| list.len() == rounded.len()),
                "`{key}` and `exact_{key}` differ in length"
            );
            let tick = |(index, &rounded): (usize, _)| {
                ticks(&scale, rounded, unrounded.map(|list| &list[index]))
            };
            let positions = rounded
                .iter()
                .enumerate()
                .map(tick)
                .collect::<Result<Vec<_>>>();
            positions
                .map(List::from)
                .with_context(|| format!("`{key}`"))
        };
        data.discrete = self.discrete;
        data.outliers = self.outliers;
        data.sites = (self
            .sites
            .as_ref()
            .map(|sites| list("sites", sites, &self.exact_sites)))
        .transpose()?;
        data.existing = list("existing", &self.existing, &self.exact_existing)?;
        Ok(())
    }

    /// Checks that the file at `path` lists the same positions as were recorded for `what`.
    pub(crate) fn compare(
        what: &str,
        recorded: Option<&List>,
        path: &Path,
        data: &Data,
    ) -> Result<()> {
        let file = data.read_list(path)?;
        let path = Source::new(path);
        let recorded =
            recorded.with_context(|| format!("it records no {what}, but {path} is given"))?;
        let recorded = recorded.distinct();
        let mut listed = vec![false; recorded.len()];
        for (index, &position) in file.positions.iter().enumerate() {
            let scale = &file.table.columns[0].scale;
            let ticks = if scale.decimals() == data.scale().decimals() {
                Some(position)
            } else {
                data.scale().whole_ticks(&scale.to_units(exact(position)))
            };
            let found =
                ticks.and_then(|ticks| recorded.binary_search_by(|at| at.order(ticks)).ok());
            let line = || file.table.places.get(index).line;
            let missing = || {
                format!(
                    "its {what} lack {}, from line {} of {path}",
                    scale.spoken(position),
                    line()
                )
            };
            listed[found.with_context(missing)?] = true;
        }
        match listed.iter().position(|&listed| !listed) {
            Some(extra) => bail!(
                "its {what} have {}, which is not in {path}",
                data.scale().spoken(recorded[extra])
            ),
            None => Ok(()),
        }
    }
}
