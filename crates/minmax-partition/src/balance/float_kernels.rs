//! The two passes over floats, in forms that the compiler vectorises.

use super::load::Binary;

/// The most floats that [`two_sum`] takes, for which [`SPREAD`] is derived.
pub(super) const BLOCK: usize = 32;

/// A remainder is at most `2⁻⁵²` of the pivot, and so any sum of a block's at most `2⁻⁴⁷`. If no
/// positive cost is less than that, these sums need no more digits than the least cost has.
const SPREAD: f64 = (1_u64 << 47) as f64;

const LANES: usize = 4;

/// The least positive cost (infinite if there is none) and the greatest, unless one is negative
/// or NaN.
pub(super) fn extremes<T: Binary>(costs: &[T]) -> Option<(f64, f64)> {
    let [least, most, invalid] = fold(
        costs,
        [f64::INFINITY, 0.0, 0.0],
        |[least, most, invalid], cost| {
            let positive = if cost > 0.0 { cost } else { f64::INFINITY };
            [
                if least < positive { least } else { positive },
                if most > cost { most } else { cost },
                invalid + if cost >= 0.0 { 0.0 } else { 1.0 },
            ]
        },
    );
    let least = least.into_iter().fold(f64::INFINITY, f64::min);
    (sum(invalid) == 0.0).then(|| (least, most.into_iter().fold(0.0, f64::max)))
}

/// `(high, low)` whose exact sum is that of a block of valid costs, by Dekker's error-free
/// addition. `None` if their sizes are too far apart, or near overflow. `low` may be negative.
///
/// Without it, `balance` of 4·10⁶ floats takes 1.4 times as long for 10 parts, and 1.2 for 1000.
#[inline]
pub(super) fn two_sum<T: Binary>(costs: &[T]) -> Option<(f64, f64)> {
    let [rough] = fold(costs, [0.0], |[sum], cost| [sum + cost]);
    let pivot = 2.0 * sum(rough);
    let sums = fold(costs, [0.0; 3], |[high, low, too_small], cost| {
        // These are multiples of the pivot's last digit, and less than it in all: an exact sum.
        let rounded = (pivot + cost) - pivot;
        let small = if cost * SPREAD < pivot { cost } else { 0.0 };
        [high + rounded, low + (cost - rounded), too_small + small]
    });
    let [high, low, too_small] = sums.map(sum);
    (too_small == 0.0 && high.is_finite()).then_some((high, low))
}

/// Folds `costs`, padded with zeros, in independent lanes. Inlined, it would lose its vectors.
#[inline(never)]
fn fold<T: Binary, const N: usize>(
    costs: &[T],
    first: [f64; N],
    next: impl Fn([f64; N], f64) -> [f64; N],
) -> [[f64; LANES]; N] {
    let mut states = first.map(|first| [first; LANES]);
    let mut take = |costs: [f64; LANES]| {
        for (lane, cost) in costs.into_iter().enumerate() {
            let state = next(std::array::from_fn(|i| states[i][lane]), cost);
            for (lanes, value) in states.iter_mut().zip(state) {
                lanes[lane] = value;
            }
        }
    };
    let (chunks, rest) = costs.as_chunks::<LANES>();
    for chunk in chunks {
        take(chunk.map(T::to_f64));
    }
    if !rest.is_empty() {
        take(std::array::from_fn(|lane| {
            rest.get(lane).map_or(0.0, |cost| cost.to_f64())
        }));
    }
    states
}

#[inline]
fn sum(lanes: [f64; LANES]) -> f64 {
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}
