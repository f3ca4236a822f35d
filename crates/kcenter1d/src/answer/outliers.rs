//! What a solution with outliers has besides.

use geom::Cone;

use crate::input::{Points, point_order, sorted_copy};
use crate::machine::memory::{self, OutOfMemory};

/// The fields with defaults are not in every stored solution.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Outliers {
    /// How many points might go unserved.
    pub(crate) allowed: u64,
    /// The depths of the two certificates.
    pub(crate) depth: u64,
    pub(crate) cover_depth: u64,
    pub(crate) binding: Vec<Cone>,
    /// The rows that do, by position and weight, and their indices in the input, ascending.
    pub(crate) points: Vec<Cone>,
    pub(crate) indices: Vec<usize>,
    /// With counts: the sum for those rows, and how often the two certificates take each point.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Option::is_none")
    )]
    unserved: Option<u64>,
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Vec::is_empty")
    )]
    pub(crate) counts: Vec<u64>,
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Vec::is_empty")
    )]
    pub(crate) cover_counts: Vec<u64>,
    /// Whether the second certificate rules out fewer outliers, and not fewer centers.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "std::ops::Not::not")
    )]
    pub(crate) is_max_cover: bool,
}

impl Outliers {
    /// None yet, and no second certificate.
    pub(crate) fn new(allowed: u64, depth: u64, binding: Vec<Cone>) -> Self {
        Self {
            allowed,
            depth,
            cover_depth: 1,
            binding,
            points: Vec::new(),
            indices: Vec::new(),
            unserved: None,
            counts: Vec::new(),
            cover_counts: Vec::new(),
            is_max_cover: false,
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
            let all = memory::collect(indices.iter().map(|&index| input.cone(index)))?;
            points = sorted_copy(&all, point_order)?;
        }
        (self.points, self.indices, self.unserved) = (points, indices, unserved);
        Ok(())
    }

    pub(crate) fn unserved(&self) -> u64 {
        self.unserved.unwrap_or(self.indices.len() as u64)
    }
}

/// The indices only follow from the order of the input, and the certificates are some of many.
impl PartialEq for Outliers {
    fn eq(&self, other: &Self) -> bool {
        let key = |this: &Self| (this.allowed, this.unserved(), this.is_max_cover);
        key(self) == key(other) && self.points == other.points
    }
}
