//! The seeded workloads and the baselines that `cargo xtask bench` and the criterion benchmarks
//! share.

pub mod baseline;
mod near_ties;
mod signal;
mod workload;

pub use near_ties::{NearTies, nanosecond_stamps};
pub use signal::{Signal, random_walk};
pub use workload::{Points, Workload};
