//! The default search, and where it starts.

use geom::Cost;
use minmax_partition::Bracket;

use super::oracle::CenterOracle;
use crate::machine::Tuning;
use crate::machine::memory::OutOfMemory;

/// The least radius of `k` new centers, which is probably `near` some value; `None` if that takes
/// too many probes.
pub(crate) fn bracketed_optimum(
    oracle: &CenterOracle<'_>,
    k: usize,
    near: Option<f64>,
    tuning: &Tuning,
) -> Result<Option<Cost>, OutOfMemory> {
    let search = Bracket::new()
        .at_least(oracle.floor())
        .budget(tuning.probes);
    // With two existing centers the whole costs infinity, which the search cannot aim from.
    let search = match near.or_else(|| (oracle.parts(0) > 1).then(|| oracle.even_radius(k))) {
        Some(near) => search.near(near),
        None => search,
    };
    // There are items and parts, which leaves one way to fail.
    search
        .optimum(oracle, oracle.parts(k))
        .map_err(|_| OutOfMemory)
}
