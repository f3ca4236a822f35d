//! Both indexes and the linear-time solver against brute force.

mod brute;
mod check;
mod general;
mod lists;
