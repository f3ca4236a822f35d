//! Why a sequence has no partition.

/// Why a sequence has no partition.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The sequence is empty.
    #[error("there are no items to partition")]
    NoItems,
    /// `k` is zero.
    #[error("a partition needs at least one part, but k is 0")]
    NoParts,
    /// An item alone costs more than the limit.
    #[error("item {index} alone costs more than the limit")]
    ItemOverLimit {
        /// The first such item.
        index: usize,
    },
    /// Exactly `k` parts are wanted, but there are fewer items.
    #[error("{k} non-empty parts need as many items, but there are only {items}")]
    TooManyParts {
        /// The number of parts wanted.
        k: usize,
        /// The number of items.
        items: usize,
    },
    /// A partition is to be cut further, but already has more than `k` parts.
    #[error("cutting {parts} parts further cannot give {k}")]
    TooFewParts {
        /// The number of parts wanted.
        k: usize,
        /// The number that it has.
        parts: usize,
    },
    /// A partition is to be cut further with the oracle of another sequence.
    #[error("the partition is not one of this oracle's {items} items")]
    OtherSequence {
        /// The oracle's number of items.
        items: usize,
    },
    /// The allocator refused a buffer that grows with the items or the parts. The searches that need
    /// least are [`partition`](crate::partition()) and [`nicol`](crate::nicol()).
    #[error("there is not enough memory to partition {items} items")]
    OutOfMemory {
        /// The number of items.
        items: usize,
    },
    /// A cost is negative, NaN or infinite.
    #[error("the cost of item {index} is negative, NaN or infinite")]
    InvalidCost {
        /// The first such item.
        index: usize,
    },
}

/// The number of items, if they can be cut into at most `k` parts at all.
pub(crate) fn check(items: usize, k: usize) -> Result<usize, Error> {
    match (items, k) {
        (0, _) => Err(Error::NoItems),
        (_, 0) => Err(Error::NoParts),
        _ => Ok(items),
    }
}

/// Whether so many items can be cut into exactly `k` parts.
pub(crate) fn check_exact(items: usize, k: usize) -> Result<(), Error> {
    if k > check(items, k)? {
        return Err(Error::TooManyParts { k, items });
    }
    Ok(())
}

/// Makes room for `additional` values, in a search over so many `items`.
#[inline]
pub(crate) fn reserve<T>(
    buffer: &mut Vec<T>,
    additional: usize,
    items: usize,
) -> Result<(), Error> {
    buffer
        .try_reserve(additional)
        .map_err(|_| Error::OutOfMemory { items })
}

/// Makes sure that `count` things of so many `bytes` can be had, before taking them piece by piece.
pub(crate) fn require(count: usize, bytes: usize, items: usize) -> Result<(), Error> {
    let mut trial = Vec::<u8>::new();
    reserve(&mut trial, count.saturating_mul(bytes), items)?;
    std::hint::black_box(&trial);
    Ok(())
}
