//! Buffers with an entry for each row of a file.

/// Adds `items`. On Linux a large buffer goes on huge pages, since a trap into the kernel for each
/// 4 KiB would take a fifth of the time of reading.
pub(crate) fn extend<T: Copy>(buffer: &mut Vec<T>, items: &[T]) {
    if buffer.capacity() - buffer.len() < items.len() {
        buffer.reserve(items.len());
        #[cfg(all(target_os = "linux", not(miri)))]
        advise(buffer);
    }
    buffer.extend_from_slice(items);
}

/// The advice is for every page that the buffer touches. If it left one out, the allocator could no
/// longer grow the buffer without copying.
#[cfg(all(target_os = "linux", not(miri)))]
#[expect(unsafe_code, reason = "no safe call advises on a vector")]
fn advise<T>(buffer: &mut Vec<T>) {
    const PAGE: usize = 4096;
    const HUGE_PAGE: usize = 2 << 20;
    let (start, length) = (buffer.as_mut_ptr(), buffer.capacity() * size_of::<T>());
    let before = start.addr() % PAGE;
    if length >= HUGE_PAGE {
        // SAFETY: this advice changes neither what memory holds nor who may access it. If the call
        // fails, the pages just stay small.
        unsafe {
            libc::madvise(
                start.wrapping_byte_sub(before).cast(),
                before + length,
                libc::MADV_HUGEPAGE,
            )
        };
    }
}
