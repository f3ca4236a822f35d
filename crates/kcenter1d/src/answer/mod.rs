//! What the questions return, and how it is read off once the radius is known.

mod centers;
mod clusters;
mod cones;
mod curve;
mod format;
mod labels;
mod origin;
mod outliers;
mod placement;
mod radius;
mod round_edges;
mod service;
mod solution;
#[cfg(feature = "serde")]
mod stored;
mod witnesses;

pub(crate) use centers::Centers;
pub use clusters::Cluster;
pub(crate) use clusters::clusters;
pub(crate) use cones::Cones;
pub use curve::Curve;
pub(crate) use format::Format;

pub(crate) use labels::labels;
pub use origin::Origin;
pub(crate) use outliers::Outliers;
pub(crate) use placement::place;
pub(crate) use radius::Radius;
pub(crate) use service::Service;
pub use solution::Solution;
pub(crate) use solution::Within;
pub(crate) use witnesses::Witnesses;
