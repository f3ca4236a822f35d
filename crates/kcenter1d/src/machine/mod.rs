//! What changes the speed and never the answer: memory hints, threads and thresholds.

pub(crate) mod memory;
pub(crate) mod threads;
mod tuning;

pub(crate) use tuning::Tuning;

/// The margin of a floating-point bound, as a share of the costs and distances that it is made of: 128
/// roundings. A limit's estimate takes up 16 of them, and no bound has more than 10 of its own.
pub(crate) const MARGIN: f64 = 64.0 * f64::EPSILON;

/// The margin of a bound on rounded positions or centers, as a share of their distances from zero: 8
/// roundings, of which no bound needs more than 5. Far from zero, a wider one would leave many
/// neighbours in doubt. The crate has no third margin.
pub(crate) const PLACE_MARGIN: f64 = 4.0 * f64::EPSILON;
