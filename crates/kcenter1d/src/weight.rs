//! Weights, or their absence.

use std::fmt::Debug;

use geom::{Number, Scalar};

/// The type of a problem's weights: any [`Scalar`], or [`Unweighted`].
#[expect(
    private_bounds,
    reason = "the error bounds are proved for these types alone"
)]
pub trait Weight: Sealed {}

pub(crate) trait Sealed:
    Copy + Default + PartialOrd + Debug + Send + Sync + 'static
{
    /// Whether all values of the type are equal.
    const UNIFORM: bool = false;
    /// Whether [`rounded`](Self::rounded) is exact for every value of the type.
    const FITS_F64: bool = true;

    fn number(self) -> Number;

    /// The nearest `f64`.
    fn rounded(self) -> f64;
}

impl<T: Scalar> Weight for T {}

impl<T: Scalar> Sealed for T {
    const FITS_F64: bool = <T as Scalar>::FITS_F64;

    #[inline]
    fn number(self) -> Number {
        self.into()
    }

    #[inline]
    fn rounded(self) -> f64 {
        self.to_f64()
    }
}

/// The weight 1. It takes no memory, so points without weights share all code with the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Unweighted;

impl Unweighted {
    pub(crate) fn slice(len: usize) -> &'static [Self] {
        const ALL: &[Unweighted] = &[Unweighted; usize::MAX];
        &ALL[..len]
    }
}

impl Weight for Unweighted {}

impl Sealed for Unweighted {
    const UNIFORM: bool = true;

    #[inline]
    fn number(self) -> Number {
        1.into()
    }

    #[inline]
    fn rounded(self) -> f64 {
        1.0
    }
}
