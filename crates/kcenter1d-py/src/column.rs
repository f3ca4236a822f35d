//! Columns of numbers, from Python and back.

use kcenter1d::{Number, Scalar};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::memory::{array, collect, try_collect};

/// A NumPy array, read in place, or a copy of Python numbers that no one dtype holds.
pub(crate) enum Column<'py> {
    Floats(PyReadonlyArray1<'py, f64>),
    Signed(PyReadonlyArray1<'py, i64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
    Mixed(Vec<Number>),
}

/// Evaluates `body` on the slice of a column. An array that is strided or unaligned is an error.
macro_rules! with_slice {
    ($column:expr, $slice:ident => $body:expr) => {
        $crate::column::with_slice!(@ $column, $slice, $body, Floats Signed Unsigned)
    };
    (@ $column:expr, $slice:ident, $body:expr, $($variant:ident)*) => {
        match $column {
            $($crate::column::Column::$variant(array) => {
                let $slice = array.as_slice()?;
                $body
            })*
            $crate::column::Column::Mixed(numbers) => {
                let $slice = numbers.as_slice();
                $body
            }
        }
    };
}
pub(crate) use with_slice;

impl Column<'_> {
    pub(crate) fn len(&self) -> PyResult<usize> {
        Ok(with_slice!(self, slice => slice.len()))
    }

    /// The same numbers in the type that holds those of any column.
    pub(crate) fn mixed(&self) -> PyResult<Self> {
        fn copy<T: Scalar>(slice: &[T]) -> PyResult<Vec<Number>> {
            collect(slice.iter().map(|&value| value.into()))
        }
        Ok(Self::Mixed(with_slice!(self, slice => copy(slice))?))
    }
}

impl<'py> FromPyObject<'_, 'py> for Column<'py> {
    type Error = PyErr;

    fn extract(column: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(if let Ok(array) = column.cast::<PyArray1<f64>>() {
            Self::Floats(array.try_readonly()?)
        } else if let Ok(array) = column.cast::<PyArray1<i64>>() {
            Self::Signed(array.try_readonly()?)
        } else if let Ok(array) = column.cast::<PyArray1<u64>>() {
            Self::Unsigned(array.try_readonly()?)
        } else {
            let numbers = column.try_iter()?.map(|item| number(&item?));
            Self::Mixed(try_collect(numbers)?)
        })
    }
}

fn number(item: &Bound<'_, PyAny>) -> PyResult<Number> {
    if let Ok(float) = item.cast::<pyo3::types::PyFloat>() {
        return Ok(float.value().into());
    }
    let signed = item.extract::<i64>().map(Number::from);
    signed.or_else(|_| item.extract::<u64>().map(Number::from))
}

/// The number type of one kind of [`Column`].
pub(crate) trait Element: Scalar {
    /// The numbers of a column, which must be of this kind.
    fn slice<'a>(column: &'a Column<'_>) -> PyResult<&'a [Self]>;
}

macro_rules! elements {
    ($($type:ty: $variant:ident($inner:ident) => $slice:expr),*) => {$(
        impl Element for $type {
            fn slice<'a>(column: &'a Column<'_>) -> PyResult<&'a [Self]> {
                match column {
                    Column::$variant($inner) => Ok($slice),
                    _ => Err(crate::error::invalid("the columns differ in type")),
                }
            }
        }
    )*};
}

elements!(
    f64: Floats(array) => array.as_slice()?,
    i64: Signed(array) => array.as_slice()?,
    u64: Unsigned(array) => array.as_slice()?,
    Number: Mixed(numbers) => numbers
);

/// Indices as the signed integers that NumPy indexes with.
pub(crate) type Indices<'py> = Bound<'py, PyArray1<isize>>;

/// Takes over the memory of `values`.
pub(crate) fn indices(py: Python<'_>, values: Vec<usize>) -> Indices<'_> {
    PyArray1::from_vec(py, values.into_iter().map(usize::cast_signed).collect())
}

pub(crate) fn copied_indices<'py>(py: Python<'py>, values: &[usize]) -> PyResult<Indices<'py>> {
    array(py, values.iter().map(|value| value.cast_signed()))
}
