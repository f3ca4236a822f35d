//! The rows of a series in the order of its axis.

use geom::Number;

use crate::error::Error;
use crate::input::Column;
use crate::machine::{Tuning, memory};
use crate::order::sort_rows;

pub(super) struct Axis<'a> {
    positions: Column<'a>,
    /// The rows from left to right, unless that is their order. Those at one position keep theirs.
    pub(super) order: Option<Vec<usize>>,
    /// The rank at which each position begins, and then the number of rows; `None` if all differ.
    pub(super) groups: Option<Vec<usize>>,
}

impl<'a> Axis<'a> {
    pub(super) fn new(positions: Column<'a>, rows: usize, tuning: &Tuning) -> Result<Self, Error> {
        positions.require_axis_for(rows)?;
        let mut axis = Self {
            positions,
            order: None,
            groups: None,
        };
        let mut starts = |ascending: Column<'_>| {
            let begins = |&rank: &usize| {
                rank == 0 || rank == rows || ascending.get(rank - 1) < ascending.get(rank)
            };
            if !(0..rows).all(|rank| begins(&rank)) {
                axis.groups = Some(memory::gather((0..=rows).filter(begins))?);
            }
            Ok::<_, Error>(())
        };
        if positions.first_descent().is_none() {
            starts(positions)?;
            return Ok(axis);
        }
        let (ascending, mut order) = sort_rows(positions, &[0, positions.len()], tuning)?;
        starts(ascending.column())?;
        for group in axis.groups.iter().flat_map(|groups| groups.windows(2)) {
            order[group[0]..group[1]].sort_unstable();
        }
        axis.order = Some(order);
        Ok(axis)
    }

    /// The row with this rank.
    pub(super) fn row(&self, rank: usize) -> usize {
        self.order.as_ref().map_or(rank, |order| order[rank])
    }

    pub(super) fn position(&self, rank: usize) -> Number {
        self.positions.get(self.row(rank))
    }
}
