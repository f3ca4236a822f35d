//! Round class breaks: the simplest numbers that part some positions as their labels do.
//!
//! An edge may lie anywhere from the last position on its left to just below the first on its
//! right. Rounding that last position up, by one decimal place after another, finds the greatest
//! power of ten that has a multiple there.

use std::ops::Range;

use geom::{Exact, Number, Scalar};

use super::solution::Solution;
use crate::error::Error;
use crate::input::{greater, lesser};
use crate::machine::memory;

impl Solution {
    /// Like the [`boundaries`](Self::boundaries), but the roundest numbers that give these
    /// `positions` the same labels. A position on an edge belongs to the label on its left.
    ///
    /// Each edge is 0 if it can be. Else it is a multiple of as great a power of ten as can be, and
    /// of five times that if it can; among those it is the nearest to its boundary. A decimal such as
    /// 0.1 counts as its nearest float, but a 64-bit integer is exact. Takes the time of
    /// [`labels`](Self::labels).
    ///
    /// ```
    /// let prices = [3, 18, 42, 97, 131, 164];
    /// let solution = kcenter1d::solve_unweighted(&prices, 2)?;
    /// assert_eq!(solution.boundaries(), [76.5]);
    /// assert_eq!(solution.round_edges(&prices)?, [50.into()]);
    /// # Ok::<(), kcenter1d::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a position is NaN or infinite, or there are no centers.
    pub fn round_edges<P: Scalar>(&self, positions: &[P]) -> Result<Vec<Number>, Error> {
        let ranges = self.edge_ranges(positions)?;
        let pairs = ranges.iter().zip(self.centers.midpoints());
        Ok(memory::collect(
            pairs.map(|(range, boundary)| roundest(range, &boundary)),
        )?)
    }

    /// Where each edge between two labels may lie, so that these `positions` keep theirs. A label
    /// that none of them has keeps its center, so that its edges stay apart.
    ///
    /// # Errors
    ///
    /// If a position is NaN or infinite, or there are no centers.
    pub fn edge_ranges<P: Scalar>(&self, positions: &[P]) -> Result<Vec<Range<Number>>, Error> {
        let labels = self.labels(positions)?;
        let (least, greatest) = (Number::from(f64::MIN), Number::from(f64::INFINITY));
        let mut extents = memory::filled(None, self.centers().len())?;
        for (&position, label) in positions.iter().zip(labels) {
            let position: Number = position.into();
            let (first, last) = extents[label].unwrap_or((position, position));
            extents[label] = Some((lesser(first, position), greater(last, position)));
        }
        for (label, (extent, &center)) in extents.iter_mut().zip(self.centers()).enumerate() {
            // Among centers that are closer than floats can be, a rounded one may have another label.
            if extent.is_none() && self.label(center) == Some(label) {
                *extent = Some((center.into(), center.into()));
            }
        }
        let mut ranges = memory::filled(least..greatest, extents.len() - 1)?;
        let (mut start, mut end) = (least, greatest);
        for (range, left) in ranges.iter_mut().zip(&extents) {
            start = left.map_or(start, |(_, last)| last);
            range.start = start;
        }
        for (range, right) in ranges.iter_mut().zip(&extents[1..]).rev() {
            end = right.map_or(end, |(first, _)| first);
            range.end = end;
        }
        Ok(ranges)
    }
}

/// The roundest number in a `range` that is not empty, and of several the nearest to `boundary`.
fn roundest(range: &Range<Number>, boundary: &Exact) -> Number {
    if range.contains(&Number::from(0)) {
        return 0.into();
    }
    let (mut digits, mut power) = decimal(range.start);
    let coarser = |digits: i128| (digits + 9).div_euclid(10);
    while number(coarser(digits), power + 1) < range.end {
        (digits, power) = (coarser(digits), power + 1);
    }
    // Of ten in a row, one would be a multiple of the next power.
    (digits..digits + 9)
        .map(|digits| (digits % 5 != 0, number(digits, power)))
        .filter(|(_, edge)| range.contains(edge))
        .min_by_key(|&(is_odd, edge)| (is_odd, Exact::new(edge).map(|at| (&at - boundary).abs())))
        .map_or(range.start, |(_, edge)| edge)
}

/// The fewest digits, and their power of ten, that [`number`] turns into this `value`.
fn decimal(value: Number) -> (i128, i32) {
    let whole = value.to_string().parse().ok();
    if let Some(whole) = whole.filter(|&whole| integer(whole).is_some()) {
        return (whole, 0);
    }
    let text = format!("{:e}", value.to_f64());
    let (digits, power) = text.split_once('e').expect("it has an exponent");
    let places = digits.split_once('.').map_or(0, |(_, rest)| rest.len());
    (
        digits.replace('.', "").parse().expect("17 digits fit"),
        power.parse::<i32>().expect("an exponent is whole") - places as i32,
    )
}

/// `digits · 10^power`: exactly if that is a 64-bit integer, and else as the nearest float.
fn number(digits: i128, power: i32) -> Number {
    let exact = || integer(digits.checked_mul(10_i128.checked_pow(power.try_into().ok()?)?)?);
    exact().unwrap_or_else(|| {
        let nearest = format!("{digits}e{power}").parse::<f64>();
        nearest.expect("it is a decimal").into()
    })
}

fn integer(whole: i128) -> Option<Number> {
    let signed = i64::try_from(whole).map(Number::from);
    signed.or(u64::try_from(whole).map(Number::from)).ok()
}

#[cfg(test)]
mod tests;
