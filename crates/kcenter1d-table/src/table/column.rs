//! A column that has been read.

use anyhow::{Result, anyhow};
use geom::Number;

use super::{Digits, Heading};
use crate::options::DateOrder;
use crate::scale::{Decimal, Notation, Scale, whole_number, whole_value};

/// The values of one column of a table, in the ticks of its scale.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// What it is called.
    pub heading: Heading,
    /// Each value as the nearest `f64`.
    pub values: Vec<f64>,
    /// What that rounding left over, at least up to the last whole number that it changed.
    residues: Vec<i16>,
    /// What its values stand for.
    pub scale: Scale,
    pub(crate) digits: Digits,
    /// The currency or unit of all its cells; empty if they have none.
    pub unit: String,
    pub(crate) date_order: Option<DateOrder>,
}

impl Column {
    pub(crate) fn new(heading: Heading, digits: Digits) -> Self {
        Self {
            heading,
            values: Vec::new(),
            residues: Vec::new(),
            scale: Scale::default(),
            digits,
            unit: String::new(),
            date_order: None,
        }
    }

    /// Whether `values` are exact.
    pub fn fits_f64(&self) -> bool {
        self.residues.is_empty()
    }

    /// A value, exactly.
    #[inline]
    pub fn get(&self, index: usize) -> Number {
        let (rounded, residue) = (self.values[index], self.residues.get(index));
        let exact = residue.and_then(|&residue| Number::from_parts(rounded, residue));
        exact.unwrap_or_else(|| rounded.into())
    }

    /// All values, exactly.
    pub fn numbers(&self) -> Vec<Number> {
        Vec::from_iter((0..self.values.len()).map(|index| self.get(index)))
    }

    /// The values, if all are whole and well within `i64`.
    pub fn integers(&self) -> Option<Vec<i64>> {
        let mut are_exact = true;
        let residues = self.residues.iter().chain(std::iter::repeat(&0));
        let convert = |(&value, &residue): (&f64, &i16)| {
            let rounded = value as i64;
            are_exact &= rounded as f64 == value && value.abs() < i64::MAX as f64;
            rounded.wrapping_add(residue.into())
        };
        let integers = self.values.iter().zip(residues).map(convert).collect();
        are_exact.then_some(integers)
    }

    /// The values of a column that was chosen as [counts](crate::Choice::count).
    pub fn counts(&self) -> Vec<u64> {
        let count = |index| whole_value(self.get(index)) as u64;
        let mut counts: Vec<_> = (0..self.values.len()).map(count).collect();
        // `1.000000000000000001e18` is more than its float.
        for &(index, decimal) in self.digits.long() {
            counts[index] = decimal.digits as u64;
        }
        counts
    }

    /// The cells of a column that was chosen for its [digits](crate::Choice::digits); `None` for a
    /// missing one.
    pub fn decimals(&self) -> impl Iterator<Item = Option<Decimal>> {
        let mut written = self.digits.reader();
        (self.values.iter().enumerate())
            .map(move |(index, &value)| (!value.is_nan()).then(|| written(index, value)))
    }

    /// The index of the first value that is not whole, from 0 and below 2⁶³, as it was written.
    pub(crate) fn first_that_is_no_count(&self) -> Option<usize> {
        let is_count = |index: &usize| match self.values[*index] {
            value @ 0.0..9e18 => value as i64 as f64 == value,
            _ => (0.into()..=i64::MAX.into()).contains(&self.get(*index)),
        };
        let first = (0..self.values.len()).find(|index| !is_count(index));
        first.into_iter().chain(self.digits.first_fraction()).min()
    }

    /// The column as `--exact-decimals` reads it. `None` if it has too many digits for that, or if
    /// it is of floats and was read without `keep_digits`.
    pub fn as_written(&self) -> Option<Self> {
        let is_known = self.digits.are_kept() || matches!(self.digits, Digits::Exact);
        let mut copy = is_known.then(|| self.clone())?;
        copy.make_exact().ok().map(|()| copy)
    }

    /// Turns floats into the decimals that they were written as. If those have too many digits,
    /// returns the index of one to blame.
    pub(crate) fn make_exact(&mut self) -> Result<(), usize> {
        let digits = std::mem::replace(&mut self.digits, Digits::Exact);
        if let Some(index) = digits.too_many() {
            return Err(index);
        } else if !digits.are_kept() {
            return Ok(());
        }
        let (decimals, finest) = digits.finest(&self.values);
        let mut written = digits.reader();
        let ticks = |index, value: Number| written(index, value.to_parts().0).ticks(decimals);
        let outcome = self.rescale(Scale::new(decimals, Notation::Plain), ticks);
        outcome.map_err(|index| if decimals > 0 { finest } else { index })
    }

    /// Moves to a tick with this many decimals, unless its own is as fine.
    pub fn refine(&mut self, decimals: u32) -> Result<()> {
        let own = self.scale.decimals();
        if decimals <= own {
            return Ok(());
        }
        let scale = Scale::new(decimals, self.scale.notation().clone());
        let ticks = |_, value| Decimal::new(whole_value(value), own).ticks(decimals);
        self.rescale(scale, ticks).map_err(|_| {
            anyhow!(
                "{} has too many digits to be exact with the {decimals} decimals that the \
                 points, sites and existing centers need between them",
                self.heading
            )
        })
    }

    /// Replaces each value, given its index, by its `ticks` on a new scale. Stops at the index of
    /// the first that is beyond 64 bits.
    pub(crate) fn rescale(
        &mut self,
        scale: Scale,
        mut ticks: impl FnMut(usize, Number) -> Option<i128>,
    ) -> Result<(), usize> {
        for index in 0..self.values.len() {
            let number = ticks(index, self.get(index)).and_then(whole_number);
            self.set(index, number.ok_or(index)?);
        }
        self.scale = scale;
        Ok(())
    }

    /// The same without its values.
    pub(crate) fn emptied(&self) -> Self {
        let digits = match self.digits {
            _ if self.digits.are_kept() => Digits::Kept(Default::default()),
            Digits::Exact => Digits::Exact,
            _ => Digits::Dropped,
        };
        Self::new(self.heading.clone(), digits)
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.digits.append(later.digits, self.values.len());
        self.extend(&later.values, &later.residues);
    }

    /// Adds `values` with their `residues`, which may be left out.
    pub(crate) fn extend(&mut self, values: &[f64], residues: &[i16]) {
        append_from(&mut self.residues, self.values.len(), residues);
        self.values.extend_from_slice(values);
    }

    #[inline]
    pub(crate) fn push(&mut self, number: Number) {
        self.values.push(0.0);
        self.set(self.values.len() - 1, number);
    }

    #[inline]
    fn set(&mut self, index: usize, number: Number) {
        let (rounded, residue) = number.to_parts();
        self.values[index] = rounded;
        if let Some(slot) = self.residues.get_mut(index) {
            *slot = residue;
        } else if residue != 0 {
            self.residues.resize(self.values.len(), 0);
            self.residues[index] = residue;
        }
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.values.truncate(length);
        self.residues.truncate(length);
        self.digits.truncate(length);
    }
}

/// Puts `later` items from the index `start` on, in a list that may leave out zeros at its end.
pub(crate) fn append_from<T: Copy + Default + PartialEq>(
    list: &mut Vec<T>,
    start: usize,
    later: &[T],
) {
    if later.iter().any(|&item| item != T::default()) {
        list.resize(start, T::default());
        list.extend_from_slice(later);
    }
}
