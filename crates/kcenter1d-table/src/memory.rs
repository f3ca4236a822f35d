//! Asks for memory before a step that would abort without it.

use std::hint::black_box;

/// Less is not worth a system call.
const LEAST: u64 = 1 << 22;

/// Whether so many bytes can be had. They are given back untouched, which takes no time.
pub fn has_room(bytes: u64) -> bool {
    let reserve = |bytes| {
        let mut trial = black_box(Vec::<u8>::new());
        let fits = trial.try_reserve_exact(bytes).is_ok();
        // If it were freed whole, glibc would stop mapping buffers of its size, and clear and copy them.
        black_box(&mut trial).shrink_to(1);
        fits
    };
    bytes < LEAST || bytes.try_into().is_ok_and(reserve)
}
