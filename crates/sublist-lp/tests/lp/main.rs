//! Both indexes and the linear-time solver against brute force.

mod bounds;
mod brute;
mod check;
mod errors;
mod general;
mod lists;
mod ordered;
mod simple_path;
