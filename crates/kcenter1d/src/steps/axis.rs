//! The rows of a series in the order of its axis.

use geom::{Number, Scalar};

use crate::error::Error;
use crate::input::{Column, Points};
use crate::machine::{Tuning, memory};
use crate::order::sort;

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
        // The sort carries each row's number along as its weight.
        let numbers = memory::collect((0..rows).map(|row| row as f64))?;
        let weights = Column::F64(&numbers);
        let sorted = sort(Points { positions, weights }, tuning)?;
        starts(sorted.positions.column())?;
        let mut order = memory::collect(
            sorted
                .weights
                .column()
                .iter()
                .map(|row| row.to_f64() as usize),
        )?;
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
