//! Which site or existing center each center is.

use super::centers::Centers;
use crate::input::{Column, Locator};
use crate::instance::Instance;
use crate::machine::memory::{self, OutOfMemory};
use crate::machine::threads;

/// Where a center comes from. Of equal entries in a list, the first is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Origin {
    /// It is new, and was free to stand anywhere.
    Free,
    /// It is new, on the site with this index; in a discrete problem, on that input point.
    Site(usize),
    /// It is the existing center with this index.
    Existing(usize),
}

/// The origin of each center, or nothing if there are no constraints.
pub(super) fn origins(
    centers: &Centers,
    instance: &Instance<'_>,
) -> Result<Vec<Origin>, OutOfMemory> {
    let (constraints, tuning) = (instance.constraints, &instance.tuning);
    if constraints.is_none() {
        return Ok(Vec::new());
    }
    let mut origins = memory::filled(Origin::Free, centers.rounded().len())?;
    // The sites may be the whole input, so each entry is looked up among the centers.
    let rounded = memory::collect(centers.rounded().iter().copied())?;
    let locator = Locator::new(rounded, tuning.simd)?;
    let mut unnamed = origins.len();
    let mut name = |list: Column<'_>, origin: fn(usize) -> Origin| {
        for part in threads::split(0..list.len(), tuning.grain) {
            if unnamed == 0 {
                break;
            }
            locator.each_on_bound(list, part, |entry, first| {
                let position = list.get(entry);
                // Two centers may round alike.
                let index = if locator.end(first + 1) > locator.end(first) {
                    first
                } else {
                    centers.nearest(position)
                };
                let is_there = || centers.get(index).0.map(|own| own.position) == [position; 2];
                if origins[index] == Origin::Free && is_there() {
                    (origins[index], unnamed) = (origin(entry), unnamed - 1);
                }
            });
        }
    };
    name(constraints.existing, Origin::Existing);
    if let Some(sites) = constraints.site_list(instance.positions) {
        name(sites, Origin::Site);
    }
    Ok(origins)
}
