//! The thresholds of the default solver. None affects an answer; tests force them low.

use fearless_simd::Level;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The widest vector instructions to use.
    pub(crate) simd: Level,
    /// A block of the block tree has `2^fanout_bits` parts, at most a kernel's window.
    pub(crate) fanout_bits: u32,
    /// Newton's method usually takes a handful of rounds. After this many, a method with a
    /// worst-case bound takes over.
    pub(crate) newton_rounds: usize,
    /// A query turns to the double-double filter after this many exact comparisons, which cost about as much.
    pub(crate) doubts: usize,
    /// The bracketed search takes 10 to 30 probes as a rule. After this many, the paper's
    /// pipeline takes over.
    pub(crate) probes: usize,
    /// Up to this many points, reading through them all is quicker than building a block tree.
    pub(crate) few: usize,
    /// The same holds for one probe of any number, if runs are up to this long. Reading takes 2 ns a point, and a new
    /// block tree 4 for runs of 30 and under 1 for long ones.
    pub(crate) read_run: usize,
    /// A summary has at most one cell for this many points.
    pub(crate) points_per_cell: usize,
    /// The coreset needs this many cells for each run.
    pub(crate) cells_per_run: usize,
    /// With unequal weights a cut moves in leaps that no forecast sees, and for more new centers than this the
    /// coreset's rounds take longer than the sort, unless light points are left out first.
    pub(crate) weighted_centers: usize,
    /// That takes three searches, and pays with this many points for each run.
    pub(crate) points_per_run: usize,
    /// Sorting all points is quicker than fetching more than this share of them.
    pub(crate) kept_share: f64,
    /// The sort aims at buckets of this many points, which fit the second-level cache.
    pub(crate) bucket: usize,
    /// Labels come from a table of the boundaries if there are this many points for each.
    pub(crate) points_per_boundary: usize,
    /// The sample for outliers has one in this many rows. With 96 a search takes up to 2.6 times as long.
    pub(crate) sample_stride: usize,
    /// A sample or a boundary subproblem tells something if it has this many rows for each center. With 3 or 24, a
    /// search takes up to 1.8 and 2.6 times as long.
    pub(crate) rows_per_center: usize,
    /// A boundary subproblem has at least this many rows, or setting it up takes longer than the probes.
    pub(crate) boundary_rows: usize,
    /// Dominated points are found in a sample of one in this many, which must have as many itself. With 384 a search
    /// takes up to 1.2 times as long.
    pub(crate) dominated_stride: usize,
    /// A batch of the sweep of this many points fits the second-level cache.
    pub(crate) sweep_batch: usize,
    /// Very many groups that share a budget are probed at a limit that a sample of so many breakpoints suggests.
    pub(crate) breakpoints: usize,
    /// A thread is worth starting for this many points.
    pub(crate) grain: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            simd: Level::new(),
            fanout_bits: 5,
            newton_rounds: 40,
            doubts: 24,
            probes: 200,
            few: 512,
            read_run: 256,
            points_per_cell: 64,
            cells_per_run: 100,
            weighted_centers: 64,
            points_per_run: 4096,
            kept_share: 1.0 / 3.0,
            bucket: 1 << 14,
            points_per_boundary: 128,
            sample_stride: 32,
            rows_per_center: 8,
            boundary_rows: 256,
            dominated_stride: 128,
            sweep_batch: 1 << 14,
            breakpoints: 32,
            grain: 1 << 16,
        }
    }
}
