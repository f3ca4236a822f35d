//! Memory for what grows with the centers, the outliers, the groups or a curve. Where it runs out,
//! that is an error and not an abort.

use kcenter1d::Error;
use kcenter1d_table::has_room;

/// What must stay free for the small things that are taken without asking.
const SPARE: usize = 4 << 20;

/// So many items fit in what is spare, even if each holds two of the longest fractions.
const STRIDE: usize = 1024;

/// Less is not worth asking for.
const LEAST: usize = 1 << 16;

/// The most that a cell of a table for people takes while it is made.
pub(crate) const CELL: usize = 192;

/// Makes sure that `count` things of so many `bytes` can be had, before a call that cannot fail.
pub(crate) fn require(count: usize, bytes: usize) -> Result<(), Error> {
    let bytes = count.saturating_mul(bytes);
    let fits = bytes < LEAST || has_room(bytes.saturating_add(SPARE) as u64);
    fits.then_some(()).ok_or(Error::OutOfMemory)
}

/// Adds an item, which may hold a little memory of its own.
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), Error> {
    if list.len() == list.capacity() {
        grow(list, 1)?;
    } else if std::mem::needs_drop::<T>() && list.len() % STRIDE == STRIDE - 1 {
        require(1, LEAST)?;
    }
    list.push(item);
    Ok(())
}

fn grow<T>(list: &mut Vec<T>, more: usize) -> Result<(), Error> {
    list.try_reserve(more).map_err(|_| Error::OutOfMemory)?;
    require((list.capacity() * size_of::<T>()).min(LEAST), 1)
}

pub(crate) fn collect<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut list = Vec::new();
    grow(&mut list, items.size_hint().0)?;
    for item in items {
        push(&mut list, item)?;
    }
    Ok(list)
}

/// What `make` gives for each index below `len`.
pub(crate) fn make<T>(
    len: usize,
    make: &dyn Fn(usize) -> anyhow::Result<T>,
) -> anyhow::Result<Vec<T>> {
    let mut list = Vec::new();
    grow(&mut list, len)?;
    for index in 0..len {
        push(&mut list, make(index)?)?;
    }
    Ok(list)
}
