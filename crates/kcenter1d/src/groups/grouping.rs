//! Which group each row, site and existing center is in.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use geom::Scalar;

use super::partition::Partition;
use crate::error::Error;
use crate::input::Column;

use crate::instance::Instance;
use crate::machine::memory;

/// The group of each row, for [`Problem::groups`](crate::Problem::groups). Groups are numbered from 0.
///
/// By default there are none, and all rows are one line.
#[derive(Clone)]
#[must_use]
pub struct Grouping<'a> {
    pub(super) rows: &'a [u32],
    pub(super) sites: &'a [u32],
    pub(super) existing: &'a [u32],
    pub(super) axis: Option<Column<'a>>,
    pub(super) is_one_line: bool,
    /// All that matters of the groups' names: how many they are, and their order.
    pub(super) len: usize,
    order: Arc<dyn Fn(usize, usize) -> Ordering + Send + Sync + 'a>,
}

impl Default for Grouping<'_> {
    fn default() -> Self {
        Self {
            is_one_line: true,
            ..Self::new(&[], &[()])
        }
    }
}

impl fmt::Debug for Grouping<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Grouping").field("len", &self.len)).finish_non_exhaustive()
    }
}

impl<'a> Grouping<'a> {
    /// Puts each row in the group with this number. There is one group for each of `names`. Only their
    /// order counts: it settles ties in a [shared](crate::Groups::shared) budget, which the numbers do not.
    pub fn new<K: Ord + Sync>(rows: &'a [u32], names: &'a [K]) -> Self {
        Self {
            rows,
            sites: &[],
            existing: &[],
            axis: None,
            is_one_line: false,
            len: names.len(),
            order: Arc::new(|a, b| names[a].cmp(&names[b])),
        }
    }

    /// The group of each of the problem's [`sites`](crate::Problem::sites). Those with a number past the
    /// last group are passed over.
    pub fn sites(mut self, groups: &'a [u32]) -> Self {
        self.sites = groups;
        self
    }

    /// The same for the [`existing`](crate::Problem::existing) centers.
    pub fn existing(mut self, groups: &'a [u32]) -> Self {
        self.existing = groups;
        self
    }

    /// For step fits, each row's position on the axis; see [`Series::along`](crate::Series::along).
    pub fn along<A: Scalar>(mut self, axis: &'a [A]) -> Self {
        self.axis = Some(Column::of(axis));
        self
    }

    /// The groups in the order of their names.
    pub(super) fn by_name(&self) -> Result<Vec<usize>, Error> {
        let mut groups = memory::collect(0..self.len)?;
        groups.sort_unstable_by(|&a, &b| (self.order)(a, b).then(a.cmp(&b)));
        Ok(groups)
    }

    pub(super) fn members(&self, input: &Instance<'_>) -> Result<Members, Error> {
        let list = |ids: &[u32], column: Option<Column<'_>>| {
            if self.is_one_line {
                let len = column.map_or(0, Column::len);
                return Ok((Partition::whole(len), memory::collect(0..len)?));
            }
            let partition = Partition::new(ids, self.len, &input.tuning)?;
            let indices = partition.scatter(ids, &|index| index)?;
            Ok::<_, Error>((partition, indices))
        };
        Ok(Members([
            list(self.rows, Some(input.positions))?,
            list(self.sites, input.constraints.site_list(Column::EMPTY))?,
            list(self.existing, Some(input.constraints.existing))?,
        ]))
    }
}

/// The input indices of what each group has, ascending. They translate the indices in a group's answer.
///
/// Each method panics if there is no such group.
#[derive(Clone, Debug)]
pub struct Members([(Partition, Vec<usize>); 3]);

impl Members {
    /// Those of its rows.
    pub fn rows(&self, group: usize) -> &[usize] {
        self.get(0, group)
    }

    /// Those of its listed sites.
    pub fn sites(&self, group: usize) -> &[usize] {
        self.get(1, group)
    }

    /// Those of its existing centers.
    pub fn existing(&self, group: usize) -> &[usize] {
        self.get(2, group)
    }

    fn get(&self, list: usize, group: usize) -> &[usize] {
        let (partition, indices) = &self.0[list];
        &indices[partition.range(group)]
    }
}
