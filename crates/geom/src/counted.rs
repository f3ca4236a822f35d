//! Counting the steps of a structure over points, and big integers, for benchmarks and tests.

use std::cell::Cell;
use std::cmp::Ordering;

use crate::{Planar, Ring};

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static BIG_INTEGERS: Cell<u64> = const { Cell::new(0) };
}

/// How many big integers the formulas of `job` make in this thread, and its result.
pub fn count_big_integers<T>(job: impl FnOnce() -> T) -> (u64, T) {
    let before = BIG_INTEGERS.get();
    let result = job();
    (BIG_INTEGERS.get() - before, result)
}

pub(crate) fn count_big_integer() {
    BIG_INTEGERS.set(BIG_INTEGERS.get() + 1);
}

/// The steps that `job` takes in this thread on [`Counted`] points, and its result.
pub fn count_steps<T>(job: impl FnOnce() -> T) -> (u64, T) {
    let before = STEPS.get();
    let result = job();
    (STEPS.get() - before, result)
}

/// A point that acts like the one inside, and reports to [`count_steps`].
#[derive(Clone, Copy, Debug)]
pub struct Counted<P>(pub P);

impl<P: Planar> Planar for Counted<P> {
    type Scalar = P::Scalar;

    fn x(self) -> P::Scalar {
        self.0.x()
    }

    fn y<R: Ring>(self) -> R {
        self.0.y()
    }

    fn rise<R: Ring>(self, origin: Self) -> R {
        self.0.rise(origin.0)
    }

    fn is_finite(self) -> bool {
        self.0.is_finite()
    }

    fn cmp_xy(self, other: Self) -> Ordering {
        self.0.cmp_xy(other.0)
    }

    fn step() {
        STEPS.set(STEPS.get() + 1);
    }
}
