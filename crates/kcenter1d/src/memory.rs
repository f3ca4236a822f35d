//! Large buffers, on huge pages where Linux gives those only on request.
//!
//! The first write to each 4 KiB page of a fresh buffer traps into the kernel. For the sort's
//! output and for a solution with millions of centers, that takes as long as all the arithmetic.

/// An empty vector that will be filled to about `capacity`.
pub(crate) fn with_capacity<T>(capacity: usize) -> Vec<T> {
    advised(Vec::with_capacity(capacity))
}

/// A vector of `len` zeros.
pub(crate) fn zeros<T: Clone + Default>(len: usize) -> Vec<T> {
    advised(vec![T::default(); len])
}

#[cfg(all(target_os = "linux", not(miri)))]
#[expect(
    unsafe_code,
    reason = "no safe call advises on a vector; docs/performance.md has the gain"
)]
fn advised<T>(mut buffer: Vec<T>) -> Vec<T> {
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skip = start.align_offset(HUGE_PAGE);
    let pages = (buffer.capacity() * size_of::<T>()).saturating_sub(skip) / HUGE_PAGE;
    if pages > 0 {
        // SAFETY: the range lies inside the vector's allocation, and this advice changes neither
        // what it holds nor who may access it. If the call fails, the pages just stay small.
        unsafe {
            libc::madvise(
                start.wrapping_add(skip).cast(),
                pages * HUGE_PAGE,
                libc::MADV_HUGEPAGE,
            )
        };
    }
    buffer
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advised<T>(buffer: Vec<T>) -> Vec<T> {
    buffer
}
