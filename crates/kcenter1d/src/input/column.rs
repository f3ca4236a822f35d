//! A slice of numbers of any type.
//!
//! `f64` is read in place. Other types are converted a few numbers at a time, as they are read.

use std::any::Any;
use std::hint::select_unpredictable;
use std::ops::Range;
#[cfg(target_pointer_width = "32")]
use std::primitive::{i32 as SignedWord, u32 as Word};
#[cfg(target_pointer_width = "64")]
use std::primitive::{i64 as SignedWord, u64 as Word};

use bytemuck::cast_slice;
use geom::{Number, Scalar};
use ordered_float::{NotNan, OrderedFloat};

use super::arithmetic::{greater, lesser};
use super::value::Value;
use super::weight::Unweighted;
use crate::error::{Error, Input};
use crate::machine::memory::{self, OutOfMemory};

/// A pass over a column takes this many numbers at a time.
pub(crate) const BATCH: usize = 128;
/// Batches are fetched this many numbers ahead, since a pass reads in bursts.
const AHEAD: usize = 2 * BATCH;

static ONES: [f64; BATCH] = [1.0; BATCH];

/// Takes the types that have a variant, and then those that are read as another with the same bits.
macro_rules! columns {
    ($($name:ident($type:ty)),*; $($alias:ty as $same:ty),*) => {
        /// Borrowed numbers.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Column<'a> {
            $($name(&'a [$type])),*
        }

        /// Owned numbers.
        pub(crate) enum Buffer {
            $($name(Vec<$type>)),*
        }

        $(impl From<Vec<$type>> for Buffer {
            fn from(values: Vec<$type>) -> Self {
                Self::$name(values)
            }
        })*

        impl Buffer {
            #[inline]
            pub(crate) fn column(&self) -> Column<'_> {
                match self {
                    $(Self::$name(values) => Column::$name(values)),*
                }
            }
        }

        impl<'a> Column<'a> {
            /// `T` is a [`Scalar`] or [`Unweighted`].
            pub(crate) fn of<T: 'static>(values: &'a [T]) -> Self {
                // A slice cannot be downcast, but the function that wraps it can.
                type Wrap<T> = for<'a> fn(&'a [T]) -> Column<'a>;
                const WRAPS: &[&dyn Any] = &[
                    $(&((|values| Column::$name(values)) as Wrap<$type>),)*
                    $(&((|values| Column::of::<$same>(cast_slice(values))) as Wrap<$alias>),)*
                ];
                let wrap = WRAPS.iter().find_map(|wrap| wrap.downcast_ref::<Wrap<T>>());
                wrap.expect("the number types are sealed")(values)
            }

            pub(crate) fn slice(self, range: Range<usize>) -> Self {
                match self {
                    $(Self::$name(values) => Self::$name(&values[range])),*
                }
            }
        }
    };
}

columns!(
    F64(f64),
    F32(f32),
    I8(i8),
    U8(u8),
    I16(i16),
    U16(u16),
    I32(i32),
    U32(u32),
    I64(i64),
    U64(u64),
    Numbers(Number),
    Ones(Unweighted);
    isize as SignedWord,
    usize as Word,
    OrderedFloat<f64> as f64,
    OrderedFloat<f32> as f32,
    NotNan<f64> as f64,
    NotNan<f32> as f32
);

/// Evaluates `body` on the slice inside a column, whichever type of [`Value`] it has.
macro_rules! with_values {
    ($column:expr, $values:ident => $body:expr) => {
        match $column {
            Column::F64($values) => $body,
            Column::F32($values) => $body,
            Column::I8($values) => $body,
            Column::U8($values) => $body,
            Column::I16($values) => $body,
            Column::U16($values) => $body,
            Column::I32($values) => $body,
            Column::U32($values) => $body,
            Column::I64($values) => $body,
            Column::U64($values) => $body,
            Column::Numbers($values) => $body,
            Column::Ones($values) => $body,
        }
    };
}
pub(crate) use with_values;

impl Buffer {
    /// Adds a number, and changes to a type that can hold it if need be. To [`Ones`](Self::Ones) it
    /// adds 1.
    #[inline(always)]
    pub(super) fn push(&mut self, number: Number) -> Result<(), OutOfMemory> {
        match self {
            Self::F64(values) if number == number.to_f64().into() => {
                memory::push(values, number.to_f64())
            }
            Self::Ones(values) => memory::push(values, Unweighted),
            Self::Numbers(values) => memory::push(values, number),
            _ => {
                *self = Self::Numbers(memory::gather(self.column().iter().chain([number]))?);
                Ok(())
            }
        }
    }
}

impl<'a> Column<'a> {
    pub(crate) const EMPTY: Self = Self::F64(&[]);

    pub(crate) fn ones(len: usize) -> Self {
        const ALL: &[Unweighted] = &[Unweighted; usize::MAX];
        Self::Ones(&ALL[..len])
    }

    pub(crate) fn is_ones(self) -> bool {
        matches!(self, Self::Ones(_))
    }

    /// Whether the type has only values that are an `f64`.
    #[inline]
    pub(crate) fn is_narrow(self) -> bool {
        !matches!(self, Self::I64(_) | Self::U64(_) | Self::Numbers(_))
    }

    /// Whether all numbers of this type that round to `rounded` are equal to it.
    #[inline]
    pub(crate) fn is_exact_at(self, rounded: f64) -> bool {
        self.is_narrow() || rounded.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// Whether every number is an `f64`.
    pub(crate) fn fits_f64(self) -> bool {
        self.is_narrow()
            || with_values!(self, values => values.iter().all(|value| value.number().to_parts().1 == 0))
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        with_values!(self, values => values.len())
    }

    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Number {
        match self {
            Self::F64(values) => values[index].into(),
            Self::Ones(_) => 1.into(),
            _ => self.convert(index),
        }
    }

    #[inline(never)]
    fn convert(&self, index: usize) -> Number {
        with_values!(self, values => values[index].number())
    }

    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = Number> + ExactSizeIterator {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// The numbers at `indices`.
    pub(crate) fn gather(self, indices: &[usize]) -> Result<Buffer, OutOfMemory> {
        with_values!(self, values => memory::collect(indices.iter().map(|&index| values[index])).map(Buffer::from))
    }

    /// A copy in which the numbers at `indices` are zero.
    pub(crate) fn with_zeros(self, indices: &[usize]) -> Result<Buffer, OutOfMemory> {
        fn zeroed<T: Default>(
            values: impl ExactSizeIterator<Item = T>,
            indices: &[usize],
        ) -> Result<Vec<T>, OutOfMemory> {
            let mut copy = memory::with_capacity(values.len())?;
            copy.extend(values);
            indices.iter().for_each(|&index| copy[index] = T::default());
            Ok(copy)
        }
        if self.is_ones() {
            return Ok(zeroed(std::iter::repeat_n(1.0, self.len()), indices)?.into());
        }
        Ok(with_values!(self, values => zeroed(values.iter().copied(), indices)?.into()))
    }

    /// How many numbers at the front are `left`, if those all come first.
    #[inline]
    pub(crate) fn partition_point(self, left: impl Fn(Number) -> bool) -> usize {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if left(self.get(middle)) {
                (middle + 1, high)
            } else {
                (low, middle)
            };
        }
        low
    }

    /// The indices of the least and of the greatest number in `range`, which is not empty.
    pub(crate) fn extremes(self, range: Range<usize>) -> [usize; 2] {
        with_values!(self, values => {
            let (mut best, mut low, mut high) = ([range.start; 2], values[range.start], values[range.start]);
            for (index, &value) in range.clone().zip(&values[range]) {
                best = [select_unpredictable(value < low, index, best[0]), select_unpredictable(value > high, index, best[1])];
                (low, high) = (lesser(low, value), greater(high, value));
            }
            best
        })
    }

    /// The first index in `range`, which is not empty, whose number differs from the first, or its end.
    pub(crate) fn end_of_repeats(self, range: Range<usize>) -> usize {
        with_values!(self, values => {
            let values = &values[range.clone()];
            values.iter().position(|value| *value != values[0]).map_or(range.end, |offset| range.start + offset)
        })
    }

    /// The stretches of equal numbers in `range`. A NaN is one by itself.
    pub(crate) fn repeats(self, mut range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        std::iter::from_fn(move || {
            let start = range.next()?;
            range.start = self.end_of_repeats(start..range.end).max(start + 1);
            Some(start..range.start)
        })
    }

    /// The index of the first number that is below the one before it.
    pub(crate) fn first_descent(self) -> Option<usize> {
        with_values!(self, values => values.windows(2).position(|pair| pair[0] > pair[1]))
            .map(|before| before + 1)
    }

    /// Names the first number that is NaN or infinite, if there is one.
    pub(crate) fn require_finite(self, input: Input) -> Result<(), Error> {
        (0..self.len()).try_for_each(|index| self.require_finite_at(input, index))
    }

    /// Checks that it can be the axis of so many `values`.
    pub(crate) fn require_axis_for(self, values: usize) -> Result<(), Error> {
        match self.len() {
            axis if axis == values => self.require_finite(Input::Axis),
            axis => Err(Error::AxisLength { values, axis }),
        }
    }

    /// Checks that there is one of the `ids` of groups for each number.
    pub(crate) fn require_groups(self, input: Input, ids: &[u32]) -> Result<(), Error> {
        match (self.len(), ids.len()) {
            (len, groups) if len == groups => Ok(()),
            (len, groups) => Err(Error::GroupLength { input, len, groups }),
        }
    }

    pub(super) fn require_finite_at(self, input: Input, index: usize) -> Result<(), Error> {
        let value = self.get(index).to_f64();
        if value.is_finite() {
            Ok(())
        } else {
            Err(Error::NotFinite {
                input,
                index,
                value,
            })
        }
    }

    /// The numbers of `range`, at most a [`BATCH`], each rounded to nearest. They are put in `spare`
    /// unless they can be read in place.
    #[inline]
    pub(crate) fn rounded<'b>(self, range: Range<usize>, spare: &'b mut [f64; BATCH]) -> &'b [f64]
    where
        'a: 'b,
    {
        match self {
            Self::F64(values) => {
                self.prefetch(range.start + AHEAD..range.start + AHEAD + BATCH);
                &values[range]
            }
            Self::Ones(_) => &ONES[..range.len()],
            _ => self.round_into(range, spare),
        }
    }

    fn round_into(self, range: Range<usize>, spare: &mut [f64; BATCH]) -> &[f64] {
        let rounded = &mut spare[..range.len()];
        with_values!(self, values => for (slot, value) in rounded.iter_mut().zip(&values[range]) {
            *slot = value.rounded();
        });
        rounded
    }

    /// `N` numbers from `first` on, if there are so many and they can be read in place.
    #[inline(always)]
    pub(crate) fn window<const N: usize>(&self, first: usize) -> Option<&'a [f64; N]> {
        match self {
            Self::F64(values) => values[first..].first_chunk(),
            Self::Ones(_) => ONES.first_chunk(),
            _ => None,
        }
    }

    /// Writes what rounding takes from each number from `first` on, unless the type is narrow.
    #[inline]
    pub(crate) fn residues(&self, first: usize, residues: &mut [f64]) {
        #[inline(never)]
        fn write<T: Value>(values: &[T], residues: &mut [f64]) {
            for (residue, value) in residues.iter_mut().zip(values) {
                let (high, low) = value.parts();
                *residue = (high - (high + low)) + low;
            }
        }
        match self {
            Self::I64(values) => write(&values[first..], residues),
            Self::U64(values) => write(&values[first..], residues),
            Self::Numbers(values) => write(&values[first..], residues),
            _ => {}
        }
    }

    /// `N` numbers from `first` on, less `origin`, as by [`Scalar::minus`]. If they are too few, the
    /// first fills them up. `origin` must be whole if the column's type is.
    #[inline(never)]
    pub(crate) fn offsets<const N: usize>(&self, first: usize, origin: Number) -> [f64; N] {
        let (base, rest) = origin.parts();
        // The first difference is exact, or else it dwarfs the second.
        let offset = |(high, low): (f64, f64)| (high - base) + (low - rest);
        with_values!(self, values => {
            let mut offsets = [offset(values[first].parts()); N];
            for (slot, value) in offsets.iter_mut().zip(&values[first..]) {
                *slot = offset(value.parts());
            }
            offsets
        })
    }

    /// Asks for `range`, which may be out of bounds, to be brought into the cache.
    #[inline(always)]
    pub(crate) fn prefetch(&self, range: Range<usize>) {
        match self {
            Self::F64(values) => memory::prefetch(values, range),
            Self::I64(values) => memory::prefetch(values, range),
            _ => {}
        }
    }
}
