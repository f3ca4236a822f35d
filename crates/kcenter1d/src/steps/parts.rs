//! What it takes to divide steps among several series.

use geom::Cost;
use minmax_partition::Oracle;

use super::series::Series;
use crate::error::Error;
use crate::ranges::Limit;

impl Series<'_> {
    /// The fewest steps that keep to `limit`; `None` if the rows at one position do not.
    pub(crate) fn need(&self, limit: Limit<'_>) -> Result<Option<usize>, Error> {
        self.ask(&mut |oracle, _, _, _| {
            let mut steps = 0;
            let end = oracle.cut(0, oracle.items(), limit, &mut |_, _| steps += 1);
            Ok(end.map(|_| steps))
        })
    }

    /// The least error of `k` steps.
    pub(crate) fn optimum(&self, k: usize) -> Result<Cost, Error> {
        self.ask(&mut |_, _, _, optimum| optimum(k, None))
    }

    /// The pairs of rows that force the first `count` cuts at `limit`, or one pair that no cut can part.
    pub(crate) fn conflicts(
        &self,
        limit: Limit<'_>,
        count: usize,
    ) -> Result<Vec<[usize; 2]>, Error> {
        self.ask(&mut |oracle, axis, _, _| {
            let mut pairs = oracle.conflicts(limit, count)?;
            for rank in pairs.as_flattened_mut() {
                *rank = axis.map_or(*rank, |axis| axis.row(*rank));
            }
            Ok(pairs)
        })
    }
}
