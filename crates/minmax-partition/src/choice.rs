//! The choice between the two searches that only compare costs.

use crate::error::check;
use crate::{Error, Oracle, Partition, frederickson, nicol};

/// The best partition into at most `k` parts, by [`nicol`] or [`frederickson`], whichever has the
/// smaller bound: `O(min(n, k² log²(n/k)))` oracle calls.
///
/// # Errors
///
/// [`Error::NoItems`] or [`Error::NoParts`].
pub fn partition<O: Oracle>(oracle: &O, k: usize) -> Result<Partition<O::Cost>, Error> {
    let items = check(oracle, k)?;
    let log = (items / k).max(2).ilog2() as usize;
    if k.saturating_mul(log) <= items.isqrt() {
        nicol(oracle, k)
    } else {
        frederickson(oracle, k)
    }
}
