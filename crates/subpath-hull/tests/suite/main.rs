//! The crate against brute force. One binary, so that the tests share their paths and references.

mod bounds;
mod chains;
mod errors;
mod hulls;
mod simplicity;
mod support;
