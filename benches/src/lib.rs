//! The seeded workloads and the baselines that `cargo xtask bench` and the criterion benchmarks
//! share.

pub mod baseline;
mod workload;

pub use workload::{Points, Workload, random_walk};
