//! The system's allocator, with a request for huge pages under each large buffer.
//!
//! Linux often gives those only on request, and the first write to each small page traps into the kernel. That is a
//! twentieth of the time for a large table, and a seventh for a tree. Allocators that ask by themselves, such as mimalloc, take twice
//! the memory for a table, and can run out of it where the checks in [`crate::room`] have found enough.
#![expect(
    unsafe_code,
    reason = "no safe call advises on memory; docs/performance.md has the gain"
)]

use std::alloc::{GlobalAlloc, Layout, System};

use rustix::mm::{Advice, madvise};
use rustix::param::page_size;

const HUGE_PAGE: usize = 2 << 20;

struct HugePages;

#[global_allocator]
static HEAP: HugePages = HugePages;

// SAFETY: each call goes to the system's allocator as it is, and its result comes back as it is.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(start, layout, size) }, size)
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        unsafe { System.dealloc(start, layout) }
    }
}

/// The advice covers every page that the buffer touches. A mapping that it split could no longer grow in place.
#[inline]
fn advised(start: *mut u8, size: usize) -> *mut u8 {
    if size >= HUGE_PAGE && !start.is_null() {
        let before = start.addr() % page_size();
        let first = start.wrapping_sub(before).cast();
        // SAFETY: this advice changes neither what memory holds nor who may access it. If it fails, pages stay small.
        let _ = unsafe { madvise(first, before + size, Advice::LinuxHugepage) };
    }
    start
}
