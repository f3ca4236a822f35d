//! What a question fixes.

/// Of the number of parts, the limit on their cost and the outliers, two are fixed. The third is to
/// be least.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal<L> {
    /// The number of centers, or of steps.
    Count(usize),
    /// The radius, or the error.
    Within(L),
    /// Both, for a maximal covering.
    Most(usize, L),
}

impl<L> Goal<L> {
    pub(crate) fn limit(self) -> Option<L> {
        match self {
            Self::Count(_) => None,
            Self::Within(limit) | Self::Most(_, limit) => Some(limit),
        }
    }

    pub(crate) fn k(&self) -> Option<usize> {
        match *self {
            Self::Count(k) | Self::Most(k, _) => Some(k),
            Self::Within(_) => None,
        }
    }

    pub(crate) fn is_max_cover(&self) -> bool {
        matches!(self, Self::Most(..))
    }

    /// The same with another form of its limit.
    pub(crate) fn with<M>(&self, limit: M) -> Goal<M> {
        match *self {
            Self::Count(k) => Goal::Count(k),
            Self::Within(_) => Goal::Within(limit),
            Self::Most(k, _) => Goal::Most(k, limit),
        }
    }
}
