//! Why a question has no answer.

use std::fmt;
use std::ops::Range;

use geom::{Cone, Cost, Number};

/// The slice that holds a bad number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The positions, or the values of a step fit.
    Position,
    /// The weights.
    Weight,
    /// The candidate sites.
    Site,
    /// The existing centers.
    Existing,
    /// The axis of a series.
    Axis,
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Position => "position",
            Self::Weight => "weight",
            Self::Site => "site",
            Self::Existing => "existing center",
            Self::Axis => "position on the axis",
        })
    }
}

/// Why a question has no answer. Indices count from 0, in input order.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message shows what its fields mean")]
pub enum Error {
    /// The input is empty.
    #[error("there are no points")]
    NoPoints,
    /// `k` is zero, and no centers exist already.
    #[error("k must be at least 1")]
    ZeroK,
    /// The slices differ in length.
    #[error("there are {positions} positions but {weights} weights")]
    LengthMismatch { positions: usize, weights: usize },
    /// A number is NaN or infinite.
    #[error("the {input} at index {index} is {value}, not a finite number")]
    NotFinite {
        input: Input,
        index: usize,
        value: f64,
    },
    /// A weight is below zero.
    #[error("the weight at index {index} is {value}, which is negative")]
    NegativeWeight { index: usize, value: Number },
    /// The least radius, or error, is finite but beyond `f64::MAX`.
    #[error("the radius is too large for f64; scale the positions or the weights down")]
    RadiusOverflow,
    /// The list of sites is empty.
    #[error("the list of sites is empty")]
    NoSites,
    /// A radius or error to stay within is negative, NaN or infinite.
    #[error("the limit is {value}, but must be finite and not negative")]
    InvalidLimit { value: f64 },
    /// No site or existing center serves a point within the radius. It is the worst served,
    /// after any outliers.
    #[error(
        "no site serves the point at index {index} (position {position}) within the radius: the nearest costs {needs}"
    )]
    Unservable {
        index: usize,
        position: Number,
        needs: Number,
    },
    /// Sites or existing centers were given to a step fit or a range index.
    #[error("sites and existing centers do not apply to {question}")]
    Constrained { question: &'static str },
    /// A weight order or a range index needs the positions in ascending order.
    #[error("the positions must ascend, but the one at index {index} is below the one before")]
    Unsorted { index: usize },
    /// The weight order does not list every point once, lightest first.
    #[error(
        "the weight order must list every index once, lightest first, but fails at entry {entry}"
    )]
    WeightOrder { entry: usize },
    /// A range is empty or out of bounds.
    #[error("the range {range:?} is empty or not within the {len} points")]
    Range { range: Range<usize>, len: usize },
    /// The paper's index, or the search for outliers, cannot number this many points.
    #[error("{len} points are more than this algorithm can number")]
    TooManyPoints { len: usize },
    /// Outliers were allowed for a step fit, a range index, a maximal covering or the paper's pipeline.
    #[error("outliers do not apply to {question}")]
    NoOutliers { question: &'static str },
    /// The positions and the counts differ in length.
    #[error("there are {positions} positions but {counts} counts")]
    CountLength { positions: usize, counts: usize },
    /// A count is negative, or not a whole number.
    #[error("the count at index {index} is {value}, but must be whole and not negative")]
    InvalidCount { index: usize, value: Number },
    /// The counts add up to 2⁶³ or more.
    #[error("the counts must add up to less than 2^63")]
    CountOverflow,
    /// Counts were given to a step fit or a range index.
    #[error("counts do not apply to {question}")]
    NoCounts { question: &'static str },
    /// One group's question has no answer. Indices in `source` count within the group.
    #[error("in the group at index {group}: {source}")]
    InGroup { group: usize, source: Box<Error> },
    /// A shared budget is too small to reach any radius.
    #[error("k is {k}, but the groups need at least {needed}")]
    TooFewCenters { k: usize, needed: usize },
    /// A list and the numbers of its groups differ in length.
    #[error("there are {len} {input}s, but the groups of {groups}")]
    GroupLength {
        input: Input,
        len: usize,
        groups: usize,
    },
    /// A row's group has no name.
    #[error("the row at index {index} is in none of the {groups} groups")]
    UnknownGroup { index: usize, groups: usize },
    /// A fit, or a list with an entry for each group, is of other groups.
    #[error("this is for {given} groups, but the problem has {groups}")]
    GroupCount { given: usize, groups: usize },
    /// The paper's pipeline was asked to divide a budget among groups.
    #[error("a shared budget does not apply to the paper's pipeline")]
    SharedByPaper,
    /// Labels were asked of a group that has no center.
    #[error("the solution has no centers")]
    NoCenters,
    /// A series and its axis differ in length.
    #[error("there are {values} values but {axis} positions on the axis")]
    AxisLength { values: usize, axis: usize },
    /// The rows at one position of the axis cannot share a step within the error. They are the worst.
    #[error(
        "the values at position {position}, from index {index}, share a step, and need an error of {needs}"
    )]
    Unfittable {
        index: usize,
        position: Number,
        needs: Number,
    },
    /// A whole line, or the nearest site as enough, was combined with what it does not take.
    #[error("{what} cannot be combined with {with}")]
    NotOffered {
        what: &'static str,
        with: &'static str,
    },
    /// No sites serve a stretch of a whole line within the radius. It is the worst served.
    #[error(
        "no site serves the stretch from position {from} to position {to} within the radius: its worst place costs {needs}"
    )]
    UnservableStretch {
        from: Number,
        to: Number,
        needs: Number,
    },
    /// Free centers on a whole line never run out, so their number has a limit.
    #[error("whole lines take at most {most} centers that stand anywhere, and this calls for more")]
    TooManyCenters { most: usize },
    /// The allocator refused a buffer that grows with the points or the centers.
    #[error("there is not enough memory")]
    OutOfMemory,
}

impl Error {
    /// For a sorted `point` that `needs` more than the limit. Whoever knows the input order fills in the index.
    pub(crate) fn unservable(point: Cone, needs: &Cost) -> Self {
        Self::Unservable {
            index: 0,
            position: point.position,
            needs: needs.to_f64().into(),
        }
    }
}
