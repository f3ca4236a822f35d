//! Time and memory of one call.

use std::hint::black_box;
use std::time::Instant;

use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The least time of `repeats` calls of `job`, in seconds, and the last call's result.
pub(super) fn best_of<T>(repeats: usize, mut job: impl FnMut() -> T) -> (f64, T) {
    let mut once = || {
        let start = Instant::now();
        let result = black_box(job());
        (start.elapsed().as_secs_f64(), result)
    };
    let earlier = (1..repeats).map(|_| once().0).fold(f64::INFINITY, f64::min);
    let (last, result) = once();
    (last.min(earlier), result)
}

/// Heap bytes beyond those in use before a call.
pub(super) struct Memory {
    /// The most at any time during the call.
    pub(super) peak: usize,
    /// What its result holds.
    pub(super) held: usize,
}

/// The memory that `job` takes, and its result.
pub(super) fn memory<T>(job: impl FnOnce() -> T) -> (Memory, T) {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let result = job();
    let peak = HEAP.peak_usage().saturating_sub(before);
    let held = HEAP.current_usage().saturating_sub(before);
    (Memory { peak, held }, result)
}
