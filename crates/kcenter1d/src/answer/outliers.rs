//! What a solution with outliers has besides.

use geom::Cone;

use crate::input::{Points, in_point_order};
use crate::machine::memory::OutOfMemory;

#[derive(Clone, Debug)]
pub(crate) struct Outliers {
    /// How many points might go unserved.
    pub(crate) allowed: u64,
    pub(crate) binding: Vec<Cone>,
    /// The rows that do, by position and weight, and their indices in the input, ascending.
    pub(crate) points: Vec<Cone>,
    pub(crate) indices: Vec<usize>,
    /// With counts: the sum for those rows.
    pub(super) unserved: Option<u64>,
}

impl Outliers {
    /// None yet.
    pub(crate) fn new(allowed: u64, binding: Vec<Cone>) -> Self {
        Self {
            allowed,
            binding,
            points: Vec::new(),
            indices: Vec::new(),
            unserved: None,
        }
    }

    /// Records the rows of the `input` that go unserved. If it has as many `points`, they are theirs, in order.
    pub(crate) fn name(
        &mut self,
        indices: Vec<usize>,
        mut points: Vec<Cone>,
        input: &Points<'_>,
        unserved: Option<u64>,
    ) -> Result<(), OutOfMemory> {
        if points.len() != indices.len() {
            drop(points);
            points = in_point_order(indices.iter().map(|&index| input.cone(index)))?;
        }
        (self.points, self.indices, self.unserved) = (points, indices, unserved);
        Ok(())
    }

    pub(crate) fn unserved(&self) -> u64 {
        self.unserved.unwrap_or(self.indices.len() as u64)
    }
}

/// The indices only follow from the order of the input.
impl PartialEq for Outliers {
    fn eq(&self, other: &Self) -> bool {
        (self.allowed, self.unserved(), &self.points)
            == (other.allowed, other.unserved(), &other.points)
    }
}
