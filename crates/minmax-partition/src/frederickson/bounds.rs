//! What is known of the optimum.

/// What a feasibility test shows.
pub(super) enum Verdict<C> {
    /// The optimum is at most this cost.
    AtMost(C),
    /// The optimum is at least this cost.
    AtLeast(C),
}

/// The optimum is between `bottom` and `top`, both included. So a cost is below the optimum if it
/// is below `bottom`, is not if it reaches `top`, and is *inside* the bounds otherwise.
pub(crate) struct Bounds<C> {
    bottom: Option<C>,
    top: C,
}

impl<C: PartialOrd> Bounds<C> {
    pub(crate) fn new(bottom: Option<C>, top: C) -> Self {
        Self { bottom, top }
    }

    pub(super) fn bottom(&self) -> Option<&C> {
        self.bottom.as_ref()
    }

    pub(super) fn top(&self) -> &C {
        &self.top
    }

    pub(super) fn into_top(self) -> C {
        self.top
    }

    /// Whether `cost` is below the optimum, or `None` if it is inside.
    #[inline]
    pub(super) fn is_below_optimum(&self, cost: &C) -> Option<bool> {
        if *cost < self.top {
            let inside = self.bottom().is_none_or(|bottom| bottom <= cost);
            (!inside).then_some(true)
        } else {
            Some(false)
        }
    }

    #[inline]
    pub(super) fn contains(&self, cost: &C) -> bool {
        self.is_below_optimum(cost).is_none()
    }

    /// Whether the top is known to be the optimum.
    pub(super) fn is_closed(&self) -> bool {
        self.bottom().is_some_and(|bottom| !self.contains(bottom))
    }

    pub(super) fn narrow(&mut self, verdict: Verdict<C>) {
        match verdict {
            Verdict::AtMost(top) => self.top = top,
            Verdict::AtLeast(bottom) => self.bottom = Some(bottom),
        }
    }
}
