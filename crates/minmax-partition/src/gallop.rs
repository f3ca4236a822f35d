//! Galloping search: steps that double, then bisection.

/// The last index in `first..=last` at which `holds` does, given that it holds at `first` and
/// never again once it has failed. Takes `O(log(result - first))` calls.
#[inline]
pub(crate) fn gallop(first: usize, last: usize, holds: impl FnMut(usize) -> bool) -> usize {
    gallop_from(first, last, first, 2, holds)
}

/// [`gallop`] in either direction from a `guess`, with a first `step` that is positive. Takes
/// `O(log(step + |result - guess|))` calls.
#[inline]
pub(crate) fn gallop_from(
    mut first: usize,
    mut last: usize,
    guess: usize,
    mut step: usize,
    mut holds: impl FnMut(usize) -> bool,
) -> usize {
    let mut next = guess.max(first.saturating_add(1)).min(last);
    while first < last {
        // A step that turns back is too long for what is left, and so are all after it.
        if next <= first || last < next {
            next = first + (last - first).div_ceil(2);
        }
        if holds(next) {
            (first, next) = (next, next.saturating_add(step));
        } else {
            (last, next) = (next - 1, next.saturating_sub(step));
        }
        step = step.saturating_mul(2);
    }
    first
}

/// Gallops to the end of one part after another, each time from the length of the last.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    items: usize,
    length: usize,
    /// By how much the last guess was off.
    miss: usize,
}

impl Pace {
    pub(crate) fn new(items: usize, parts: usize) -> Self {
        let length = items / parts;
        let miss = length.isqrt();
        Self {
            items,
            length,
            miss,
        }
    }

    /// [`gallop`] for the end of the part from `start`. Its calls are logarithmic in the lengths of
    /// this part and the two before it.
    #[inline]
    pub(crate) fn end(
        &mut self,
        start: usize,
        least: usize,
        most: usize,
        holds: impl FnMut(usize) -> bool,
    ) -> usize {
        let guess = start.saturating_add(self.length).min(most).max(least);
        let end = gallop_from(least, most, guess, self.miss.max(1), holds);
        // The last part is only what was left.
        if end < self.items {
            (self.length, self.miss) = (end - start, end.abs_diff(guess));
        }
        end
    }
}
