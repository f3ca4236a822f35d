#![doc = include_str!("../README.md")]

mod balance;
mod bracketed;
mod error;
mod frederickson;
mod gallop;
mod greedy;
mod hybrid;
mod median;
mod memo;
mod nicol;
mod oracle;
mod partition;
mod sample;
mod split;

pub use balance::{Load, balance};
pub use bracketed::{Bracket, Interpolate, bracketed};
pub use error::Error;
pub use frederickson::{frederickson, frederickson_with_steps};
pub use greedy::fewest_parts;
pub use hybrid::{least_cost, partition};
pub use nicol::nicol;
pub use oracle::{FromFn, Oracle, from_fn};
pub use partition::Partition;
