//! Asks for memory before a step that would abort without it.

use std::hint::black_box;

/// Less is not worth a system call.
const LEAST: u64 = 1 << 22;

/// Whether so many bytes can be had. They are given back untouched, which takes no time.
pub(crate) fn has_room(bytes: u64) -> bool {
    let reserve = |bytes| {
        black_box(&mut Vec::<u8>::new())
            .try_reserve_exact(bytes)
            .is_ok()
    };
    bytes < LEAST || bytes.try_into().is_ok_and(reserve)
}
