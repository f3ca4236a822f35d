//! Exact geometry.
