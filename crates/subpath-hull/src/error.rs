//! What can go wrong.

use crate::path::MAX_VERTICES;

/// Why an index could not be built, or a query not answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The path has more than 2²⁸ vertices, so its nodes might not fit 32-bit links.
    #[error("the path has {len} vertices, and an index holds at most {MAX_VERTICES}")]
    TooLong {
        /// The number of vertices.
        len: usize,
    },
    /// A vertex holds NaN or infinity.
    #[error("vertex {index} has a coordinate that is NaN or infinite")]
    NotFinite {
        /// The first such vertex.
        index: usize,
    },
    /// Two segments cross, touch or overlap. Segment `i` joins vertices `i` and `i + 1`.
    #[error(
        "the path is not simple: the segments that start at vertices {first} and {second} meet"
    )]
    NotSimple {
        /// The earlier segment.
        first: usize,
        /// The later segment.
        second: usize,
    },
    /// The x-order is not as long as the path.
    #[error("the x-order has {order} entries, but the path has {path} vertices")]
    OrderLength {
        /// The length of the x-order.
        order: usize,
        /// The length of the path.
        path: usize,
    },
    /// An entry of the x-order repeats an earlier one, or is no vertex.
    #[error("entry {position} of the x-order is {index}, which is repeated or beyond the path")]
    NotPermutation {
        /// Where in the x-order the entry is.
        position: usize,
        /// The entry.
        index: usize,
    },
    /// An entry of the x-order has a smaller x than the one before it.
    #[error("entry {position} of the x-order is vertex {index}, left of the entry before it")]
    NotSorted {
        /// Where in the x-order the entry is.
        position: usize,
        /// The entry.
        index: usize,
    },
    /// The range holds no vertex.
    #[error("the range {start}..{end} is empty")]
    EmptyRange {
        /// The start of the range.
        start: usize,
        /// The end of the range.
        end: usize,
    },
    /// The range reaches past the path.
    #[error("the range ends at {end}, but the path has {len} vertices")]
    OutOfBounds {
        /// The end of the range.
        end: usize,
        /// The number of vertices.
        len: usize,
    },
    /// A point, slope or direction in a query holds NaN or infinity.
    #[error("the query has a coordinate that is NaN or infinite")]
    QueryNotFinite,
    /// A direction is zero, or the two points that give a line are equal.
    #[error("the query has no direction: it is zero, or its two points are equal")]
    NoDirection,
    /// Two chains have no vertical line strictly between them, with the first on its left.
    #[error("the first chain does not lie strictly left of the second")]
    NotSeparated,
    /// Two hulls meet, and are not of adjacent ranges of one index.
    #[error("the hulls meet, and are not of adjacent ranges of one index")]
    HullsMeet,
}
