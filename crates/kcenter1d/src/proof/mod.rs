//! Checks a claim against the points.
//!
//! This folder searches for nothing. Of the solver it imports only the input and the machine, and it
//! derives every interval from the claim alone.

mod certificate;
mod claim;
mod coverage;
mod error;
mod packing;
mod reach;
mod steps;
mod verify;

pub use certificate::{Certificate, Entry, Proof};
pub use claim::Claim;
pub use error::VerifyError;
pub(crate) use packing::{Refutation, Tally};
pub(crate) use reach::SecondLook;
pub use steps::StepClaim;
pub(crate) use steps::{is_unfittable, verify_steps};
pub(crate) use verify::{unserved, verify, verify_line, with_line};
