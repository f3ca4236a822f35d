//! The optimum, exact and rounded.

use geom::{Cost, Exact};

use crate::error::Error;

/// A cost that fits `f64`, with its rounded value.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "Exact", try_from = "Exact"))]
pub(crate) struct Radius {
    pub(crate) cost: Cost,
    pub(crate) rounded: f64,
}

impl Radius {
    pub(crate) fn new(cost: Cost) -> Result<Self, Error> {
        let rounded = cost.to_f64();
        if rounded.is_finite() {
            Ok(Self { cost, rounded })
        } else {
            Err(Error::RadiusOverflow)
        }
    }

    pub(crate) fn exact(&self) -> Exact {
        self.cost.exact().unwrap_or_default()
    }
}
