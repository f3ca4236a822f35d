//! Cut a sequence into at most `k` consecutive parts so that the costliest part is least.

mod oracle;

pub use oracle::Oracle;
