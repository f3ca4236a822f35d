//! Exactly `k` parts of a slice of numbers, with sums as even as they can be.
//!
//! All costs are whole multiples of one unit, floats too, so all sums are exact integers. One
//! bisection finds the least largest sum ([`min_max`]), and another the greatest smallest sum that
//! goes with it ([`max_min`]). After each test the bracket shrinks to sums that occur, so there are
//! some tens of tests, and never many more than the sums have bits.

mod float_kernels;
mod load;
mod max_min;
mod min_max;
mod prefix_sums;
mod whole;

use crate::error::check_exact;
use crate::{Error, Partition};
pub use load::Load;
use prefix_sums::{PrefixSums, Scale};
use whole::{Whole, Wide};

/// Cuts `costs` into exactly `k` non-empty parts. The largest sum is the least possible, and for
/// that, the smallest sum is the greatest possible. Where this leaves a choice, every cut is as
/// early as it can be.
///
/// Integer sums are exact and cannot overflow. Floats are summed exactly too, whatever their
/// sizes, so no rounding decides a cut. Only the [`cost`](Partition::cost) that is reported, the
/// largest sum, is rounded to the nearest `f64`, which may be infinity.
///
/// It reads the costs twice, and then makes some tens of tests. Each takes `O(n)` time at worst,
/// and about `k log(n/k)` on most costs. Floats that differ by a factor of more than about 10¹⁵
/// need wider sums, and beyond about 10⁵³ those are many times slower.
///
/// # Errors
///
/// [`Error::NoItems`], [`Error::NoParts`], [`Error::TooManyParts`] if `k` is above the number of
/// costs, [`Error::InvalidCost`] for the first that is negative, NaN or infinite, or
/// [`Error::OutOfMemory`].
pub fn balance<T: Load>(costs: &[T], k: usize) -> Result<Partition<T::Sum>, Error> {
    check_exact(costs.len(), k)?;
    let scale = Scale::of(costs)?;
    if !T::IS_FLOAT || scale.bits <= u128::BITS {
        balance_in::<T, u128>(costs, scale, k)
    } else if scale.bits <= Wide::<4>::BITS {
        balance_in::<T, Wide<4>>(costs, scale, k)
    } else {
        // Enough for the range of `f64` and the length of any slice.
        balance_in::<T, Wide<34>>(costs, scale, k)
    }
}

fn balance_in<T: Load, S: Whole>(
    costs: &[T],
    scale: Scale,
    k: usize,
) -> Result<Partition<T::Sum>, Error> {
    let sums = PrefixSums::<T, S>::new(costs, scale)?;
    let largest = min_max::least_largest(&sums, k);
    let ends = max_min::greatest_smallest(&sums, k, largest)?;
    let (digits, shift) = largest.leading();
    Ok(Partition::new(T::sum(digits, scale.unit + shift), ends))
}
