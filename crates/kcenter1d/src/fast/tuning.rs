//! The thresholds of the default solver. None affects an answer; tests force them low.

use fearless_simd::Level;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The widest vector instructions to use.
    pub(super) simd: Level,
    /// A block of the tower has `2^fanout_bits` parts, at most a kernel's window.
    pub(super) fanout_bits: u32,
    /// Newton's method usually takes a handful of rounds. After this many, a method with a
    /// worst-case bound takes over.
    pub(super) newton_rounds: usize,
    /// The bracketed search takes 10 to 30 probes as a rule. After this many, the paper's
    /// pipeline takes over.
    pub(crate) probes: usize,
    /// Up to this many points, the radius is guessed first.
    pub(super) hunch_points: usize,
    /// The sieve makes at most one cell for this many points.
    pub(super) points_per_cell: usize,
    /// The sieve wants this many cells for each `k²`.
    pub(super) cells_per_k_squared: usize,
    /// The sieve gives up rather than keep more than one point in this many.
    pub(super) sieve_share: usize,
    /// The sort aims at buckets of this many points, which fit the second-level cache.
    pub(super) bucket: usize,
    /// A thread is worth starting for this many points.
    pub(super) grain: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            simd: Level::new(),
            fanout_bits: 5,
            newton_rounds: 40,
            probes: 200,
            hunch_points: super::hunch::MOST_POINTS,
            points_per_cell: 64,
            cells_per_k_squared: 128,
            sieve_share: 24,
            bucket: 1 << 14,
            grain: 1 << 16,
        }
    }
}
