//! Short names for steps of arithmetic on numbers that are known to be finite.

use geom::{Exact, Scalar};

pub(crate) fn exact(number: impl Scalar) -> Exact {
    Exact::new(number).unwrap_or_default()
}

pub(crate) fn midpoint(a: &Exact, b: &Exact) -> Exact {
    &(a + b) * &exact(0.5)
}

/// `a`, unless `b` is less. Unlike [`f64::min`], it is one instruction.
#[inline(always)]
pub(crate) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// `a`, unless `b` is greater.
#[inline(always)]
pub(crate) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

/// A sum of numbers of centers, any of which may be the largest there is.
pub(crate) fn total(numbers: impl IntoIterator<Item = usize>) -> usize {
    numbers.into_iter().fold(0, usize::saturating_add)
}
