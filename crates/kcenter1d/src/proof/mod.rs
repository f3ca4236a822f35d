//! Checks a claim against the points.
//!
//! This folder searches for nothing. Of the solver it imports only the input and the machine, and it
//! derives every interval from the claim alone.

mod certificate;
mod claim;
mod coverage;
mod error;
mod figures;
mod gaps;
mod groups;
mod line;
mod packing;
mod reach;
mod roads;
mod steps;
mod verify;

pub(crate) use certificate::EXACT_BYTES;
pub use certificate::{Certificate, Entry, Proof};
pub use claim::Claim;
pub use error::VerifyError;
pub use figures::Figures;
pub(crate) use gaps::Gaps;
pub(crate) use groups::{Check, EachLine, verify_grouped_steps, verify_groups};
pub use groups::{GroupedClaim, StepProof};
pub(crate) use reach::SecondLook;
pub use steps::StepClaim;
pub(crate) use steps::verify_steps;
pub(crate) use verify::{unserved, verify};
