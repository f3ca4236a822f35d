//! Buffers that grow with the input, and hints to the memory system.
//!
//! Every such buffer is reserved here, so that lack of memory is an error and not an abort.
//!
//! Large ones go on huge pages, where Linux gives those only on request. The first write to
//! each 4 KiB page of a fresh buffer traps into the kernel. For the sort's output and for a solution
//! with millions of centers, that takes as long as all the arithmetic.

use std::ops::Range;

use crate::error::Error;

const PAGE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;

/// The allocator refused a buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfMemory;

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// An empty vector that will be filled to about `capacity`.
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    // Spare room lets a huge page cover the end too.
    let page = HUGE_PAGE / size_of::<T>().max(1);
    let (mut buffer, spare) = (Vec::new(), if capacity > page { page } else { 0 });
    reserve_exact(&mut buffer, capacity.saturating_add(spare))?;
    Ok(advised(buffer))
}

/// Makes room for `additional` values. Room grows by doubling, as for [`Vec::reserve`].
#[inline]
pub(crate) fn reserve<T>(buffer: &mut Vec<T>, additional: usize) -> Result<(), OutOfMemory> {
    buffer.try_reserve(additional).map_err(|_| OutOfMemory)
}

/// Makes room for `additional` values, and no more.
pub(crate) fn reserve_exact<T>(buffer: &mut Vec<T>, additional: usize) -> Result<(), OutOfMemory> {
    buffer
        .try_reserve_exact(additional)
        .map_err(|_| OutOfMemory)
}

#[inline]
pub(crate) fn push<T>(buffer: &mut Vec<T>, value: T) -> Result<(), OutOfMemory> {
    reserve(buffer, 1)?;
    buffer.push(value);
    Ok(())
}

/// [`Vec::extend`].
#[inline]
pub(crate) fn extend<T>(
    buffer: &mut Vec<T>,
    values: impl ExactSizeIterator<Item = T>,
) -> Result<(), OutOfMemory> {
    reserve(buffer, values.len())?;
    buffer.extend(values);
    Ok(())
}

/// [`Vec::resize`].
pub(crate) fn resize<T: Clone>(
    buffer: &mut Vec<T>,
    len: usize,
    value: T,
) -> Result<(), OutOfMemory> {
    reserve(buffer, len.saturating_sub(buffer.len()))?;
    buffer.resize(len, value);
    Ok(())
}

/// A vector of `len` copies of `value`.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut buffer = Vec::new();
    resize(&mut buffer, len, value).map(|()| buffer)
}

/// A vector of `values` whose number is known.
#[inline]
pub(crate) fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut buffer = Vec::new();
    reserve(&mut buffer, values.len())?;
    let mut buffer = advised(buffer);
    buffer.extend(values);
    Ok(buffer)
}

/// A vector of `values` whose number is not known.
#[inline]
pub(crate) fn gather<T>(mut values: impl Iterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut buffer = Vec::new();
    values.try_for_each(|value| push(&mut buffer, value))?;
    Ok(buffer)
}

/// A vector of `results`, or the first error.
#[inline]
pub(crate) fn try_collect<T, E: From<OutOfMemory>>(
    results: impl Iterator<Item = Result<T, E>>,
) -> Result<Vec<T>, E> {
    let mut buffer = with_capacity(results.size_hint().0)?;
    for result in results {
        push(&mut buffer, result?)?;
    }
    Ok(buffer)
}

/// What each thread has found, one after the other.
pub(crate) fn concat<T>(pieces: Vec<Result<Vec<T>, OutOfMemory>>) -> Result<Vec<T>, OutOfMemory> {
    let mut pieces = pieces.into_iter();
    let mut all = pieces.next().unwrap_or(Ok(Vec::new()))?;
    for piece in pieces {
        let mut piece = piece?;
        reserve(&mut all, piece.len())?;
        all.append(&mut piece);
    }
    Ok(all)
}

/// Makes sure that `count` things of so many `bytes` can be had, before calling on code that takes
/// them in many pieces and cannot fail.
pub(crate) fn require(count: usize, bytes: usize) -> Result<(), OutOfMemory> {
    let fits = geom::has_room(count.saturating_mul(bytes));
    fits.then_some(()).ok_or(OutOfMemory)
}

/// Makes sure, before the `nth` of `all` groups on one of so many `threads`, that the small pieces which a group takes
/// by calls that cannot fail are not the last of the memory.
pub(crate) fn require_for_group(nth: usize, all: usize, threads: usize) -> Result<(), OutOfMemory> {
    // A trial takes about as long as a few small groups, so it is made for this many at a time.
    const GROUPS: usize = 128;
    // If the address space has no room for a thread's own heap, glibc gives each piece a page.
    const PIECES: usize = 16;
    if all > GROUPS && nth.is_multiple_of(GROUPS) {
        require(GROUPS * threads, PIECES * PAGE)?;
    }
    Ok(())
}

/// A vector of `len` zeros, on pages that nothing has touched yet, so that threads can share that work.
pub(crate) fn zeros<T: Clone + Default>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    if len.saturating_mul(size_of::<T>()) < PAGE {
        return filled(T::default(), len);
    }
    // No safe call both asks for zeroed memory and may fail.
    require(len, size_of::<T>())?;
    Ok(advised(vec![T::default(); len]))
}

fn advised<T>(mut buffer: Vec<T>) -> Vec<T> {
    let bytes = buffer.capacity() * size_of::<T>();
    if bytes >= HUGE_PAGE {
        advise(buffer.as_mut_ptr().cast(), bytes);
    }
    buffer
}

/// Asks for huge pages within an allocation.
#[cfg(all(target_os = "linux", not(miri)))]
#[expect(
    unsafe_code,
    reason = "no safe call advises on a vector; docs/performance.md has the gain"
)]
#[inline(never)]
fn advise(start: *mut u8, bytes: usize) {
    let skip = start.align_offset(HUGE_PAGE);
    let (start, len) = (
        start.wrapping_add(skip),
        bytes.saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE,
    );
    // SAFETY: this advice changes neither what memory holds nor who may access it. If the call
    // fails, the pages just stay small.
    unsafe { libc::madvise(start.cast(), len, libc::MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advise(_: *mut u8, _: usize) {}

/// Asks for a `range` of `values` to be brought into the cache, where the processor has a way to.
/// The range may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T], range: Range<usize>) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        const CACHE_LINE: usize = 64;
        fearless_simd::kernel!(
            #[inline]
            fn lines(_sse2: Sse2, start: *const i8, bytes: usize) {
                for line in 0..bytes.div_ceil(CACHE_LINE) {
                    _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(line * CACHE_LINE));
                }
            }
        );
        if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
            let start = values.as_ptr().wrapping_add(range.start);
            let bytes = range.end.wrapping_sub(range.start) * size_of::<T>();
            lines(sse2, start.cast(), bytes);
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (values, range);
}
