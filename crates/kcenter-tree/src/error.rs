//! Why there is no answer, or why one does not hold.

use std::fmt::Display;

use geom::Exact;

use crate::decimal::MOST_DIGITS;

/// What is wrong with a forest, a question, or a solution that is being verified.
///
/// Its message gives nodes by their numbers; [`Error::naming`] gives them as the caller likes.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.naming(|node| format!("node {node}")))]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant says what its fields mean")]
pub enum Error {
    /// There are 2³² nodes or more.
    TooManyNodes,
    /// The forest has no `node` of this number.
    NoSuchNode { node: usize },
    /// A `node` lacks a length, or a parent from its own number up to the last.
    NoParent { node: usize },
    /// The `edge` of this index, with these `ends`, is the first to close a cycle.
    Cycle { edge: usize, ends: [usize; 2] },
    /// A distance from a root has more than 36 digits, if it is written with as many decimal places
    /// as the finest length has. That is the length of the edge with these `ends`.
    TooManyDigits { ends: [usize; 2] },
    /// No point was given.
    NoPoints,
    /// A `point` was given twice.
    RepeatedPoint { point: usize },
    /// The tree of a `point` has neither a site nor an existing center.
    NoSite { point: usize },
    /// More than `k` trees, as many as are `needed`, have points and no existing center.
    TooFewCenters { k: usize, needed: usize },
    /// No center can serve a `point` within the limit. It costs `least` at its nearest site.
    OutOfReach { point: usize, least: Exact },
    /// A limit or a radius is below zero.
    NegativeRadius,
    /// The `center` of this index is not on an edge of the forest.
    OffTheForest { center: usize },
    /// The new `center` of this index is not on a site.
    NotOnSite { center: usize },
    /// A solution has more new `centers` than its `k`.
    TooManyCenters { centers: usize, k: usize },
    /// A solution's centers do not serve a `point` within its radius.
    Unserved { point: usize },
    /// The radius of a cover is above its limit.
    AboveLimit,
    /// A certificate has a `node` that is no point of positive weight.
    ForeignPoint { node: usize },
    /// A certificate has fewer `points` than are `needed`.
    CertificateTooShort { points: usize, needed: usize },
    /// One center can serve two `points` of a certificate.
    SharedCenter { points: [usize; 2] },
    /// An existing center serves a `point` of a certificate.
    ServedByExisting { point: usize },
}

impl Error {
    /// Its message, with the `name` of each node in it.
    pub fn naming<N: Display>(&self, name: impl Fn(usize) -> N) -> String {
        let pair = |[a, b]: [usize; 2]| format!("{} and {}", name(a), name(b));
        match *self {
            Self::TooManyNodes => format!("a forest may have at most {} nodes", u32::MAX),
            Self::NoSuchNode { node } => format!("there is no node {node}"),
            Self::NoParent { node } => {
                format!("node {node} needs a length, and itself or a later node as its parent")
            }
            Self::Cycle { ends, .. } => format!(
                "the edge between {} closes a cycle, and only trees can be solved",
                pair(ends)
            ),
            Self::TooManyDigits { ends } => format!(
                "with the decimal places of the length between {}, distances need more than \
                 {MOST_DIGITS} digits; round the lengths",
                pair(ends)
            ),
            Self::NoPoints => "there are no points".into(),
            Self::RepeatedPoint { point } => format!("{} is a point twice", name(point)),
            Self::NoSite { point } => format!("the tree with {} has no site", name(point)),
            Self::TooFewCenters { k, needed } => format!(
                "k is {k} and must be at least {needed}, as each separate tree with points needs a center"
            ),
            Self::OutOfReach { point, ref least } => format!(
                "no site serves {} within the limit; the nearest does within {} (exactly {least})",
                name(point),
                least.to_f64()
            ),
            Self::NegativeRadius => "the radius is negative".into(),
            Self::OffTheForest { center } => format!("the center at index {center} is on no edge"),
            Self::NotOnSite { center } => format!("the center at index {center} is on no site"),
            Self::TooManyCenters { centers, k } => {
                format!("there are {centers} new centers, but k is {k}")
            }
            Self::Unserved { point } => {
                format!("no center serves {} within the radius", name(point))
            }
            Self::AboveLimit => "the radius is above the limit".into(),
            Self::ForeignPoint { node } => {
                format!(
                    "the certificate has {}, which is no point with a weight",
                    name(node)
                )
            }
            Self::CertificateTooShort { points, needed } => {
                format!("the certificate needs {needed} points, and has {points}")
            }
            Self::SharedCenter { points } => {
                format!(
                    "the certificate proves nothing, as one center can serve {}",
                    pair(points)
                )
            }
            Self::ServedByExisting { point } => format!(
                "the certificate proves nothing, as an existing center serves {}",
                name(point)
            ),
        }
    }
}
