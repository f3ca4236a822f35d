//! Answers by rational arithmetic and exhaustive search.

use geom::{HalfPlane, Number, Scalar};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

pub(crate) fn rational(value: impl Scalar) -> BigRational {
    let (rounded, residue) = Into::<Number>::into(value).to_parts();
    BigRational::from_float(rounded).unwrap() + BigRational::from_integer(residue.into())
}

/// The line `y = slope·x + offset`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Boundary {
    slope: BigRational,
    offset: BigRational,
}

impl Boundary {
    pub(crate) fn of<T: Scalar>(half_plane: &HalfPlane<T>) -> Self {
        let line = half_plane.boundary();
        let slope = rational(line.slope());
        let offset = rational(line.anchor().y) - &slope * rational(line.anchor().x);
        Self { slope, offset }
    }

    pub(crate) fn at(&self, x: &BigRational) -> BigRational {
        &self.slope * x + &self.offset
    }

    fn crossing(&self, other: &Self) -> BigRational {
        (&other.offset - &self.offset) / (&self.slope - &other.slope)
    }
}

pub(crate) fn height(lines: &[Boundary], x: &BigRational) -> BigRational {
    lines.iter().map(|line| line.at(x)).max().unwrap()
}

/// The x and y of the lowest point above `lines`, from all pairs. The least height is the greatest
/// at which a falling line crosses a rising one, or of a horizontal line.
pub(crate) fn lowest(lines: &[Boundary]) -> Option<(BigRational, BigRational)> {
    let falling = || lines.iter().filter(|line| line.slope.is_negative());
    let rising = || lines.iter().filter(|line| line.slope.is_positive());
    let level = lines.iter().filter(|line| line.slope.is_zero());
    let crossings = falling().flat_map(|a| rising().map(move |b| a.at(&a.crossing(b))));
    let y = crossings
        .chain(level.map(|line| line.offset.clone()))
        .max()?;
    let reaches = |line: &Boundary| (&y - &line.offset) / &line.slope;
    let x = (falling().map(reaches).max()).or_else(|| rising().map(reaches).min());
    Some((x.unwrap_or_default(), y))
}

/// Whether `lines` all fall or all rise.
pub(crate) fn unbounded(lines: &[Boundary]) -> bool {
    lines.iter().all(|line| line.slope.is_negative())
        || lines.iter().all(|line| line.slope.is_positive())
}

/// Whether any of `lines` falls, and whether any is not horizontal. Where the first or the second
/// holds, it must hold for the defining lines too, or another point of a tie is due.
pub(crate) fn tie_rule(lines: &[Boundary]) -> (bool, bool) {
    (
        lines.iter().any(|line| line.slope.is_negative()),
        lines.iter().any(|line| !line.slope.is_zero()),
    )
}
