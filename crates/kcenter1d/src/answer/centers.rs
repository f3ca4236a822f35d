//! Centers, rounded and exact.

use geom::{Cone, Exact, Formula, Number, Ring, Scalar, sign};

use super::cones::Cones;
use crate::input::{gallop, midpoint};
use crate::machine::PLACE_MARGIN;
use crate::machine::memory::{self, OutOfMemory};
use crate::proof::EXACT_BYTES;

/// A center, exactly: it stands where two weighted points cost the same. Both have weight.
#[derive(Clone, Copy)]
pub(crate) struct Center(pub(crate) [Cone; 2]);

impl Center {
    pub(crate) fn exact(self) -> Exact {
        self.0[0].meeting(self.0[1])
    }

    /// `x` minus the center, as a numerator and a positive denominator.
    #[inline]
    pub(crate) fn offset<R: Ring>(self, x: Number) -> (R, R) {
        let [a, b] = self.0;
        if a.position == b.position {
            return (R::difference(x, a.position), R::of(1));
        }
        let moment = |cone: Cone| R::of(cone.weight) * R::difference(x, cone.position);
        (moment(a) + moment(b), R::of(a.weight) + R::of(b.weight))
    }
}

/// How far `x` is past the midpoint of two centers, times a positive factor.
#[derive(Clone, Copy)]
struct PastMidpoint(Number, Center, Center);

impl Formula for PastMidpoint {
    fn eval<R: Ring>(&self) -> R {
        let ((a, b), (c, d)) = (self.1.offset::<R>(self.0), self.2.offset::<R>(self.0));
        a * d + c * b
    }
}

#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(into = "Vec<[Cone; 2]>", try_from = "Vec<[Cone; 2]>")
)]
pub(crate) struct Centers {
    rounded: Vec<f64>,
    /// The two points of each center, or one if they are at the same position.
    support: Cones,
    /// For each 64 centers, where their support begins, and a bit for each that has two points.
    groups: Vec<(usize, u64)>,
}

const GROUP: usize = u64::BITS as usize;

impl Centers {
    /// Room for so many `centers` of so many `points`, all of whose numbers are an `f64` if it
    /// `is_narrow`.
    pub(crate) fn with_capacity(
        centers: usize,
        points: usize,
        is_narrow: bool,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            rounded: memory::with_capacity(centers)?,
            support: Cones::with_capacity((2 * centers).min(points) + 1, is_narrow)?,
            groups: memory::with_capacity(centers.div_ceil(GROUP))?,
        })
    }

    /// Gives back the room if most of it was not needed.
    pub(crate) fn trim(&mut self) {
        if self.rounded.len() < self.rounded.capacity() / 4 {
            self.rounded.shrink_to_fit();
            self.support.shrink_to_fit();
            self.groups.shrink_to_fit();
        }
    }

    /// Adds the center between two points with weight.
    #[inline(always)]
    pub(crate) fn push(&mut self, a: Cone, b: Cone) {
        let (index, is_pair) = (self.rounded.len(), a.position != b.position);
        if index.is_multiple_of(GROUP) {
            self.groups.push((self.support.len(), 0));
        }
        self.groups[index / GROUP].1 |= u64::from(is_pair) << (index % GROUP);
        self.rounded.push(a.meeting_f64(b));
        // Taking the second point back is quicker than a branch that cannot be predicted.
        self.support.push(a);
        self.support.push(b);
        self.support
            .truncate(self.support.len() - usize::from(!is_pair));
    }

    pub(crate) fn push_at(&mut self, position: Number) {
        self.push(Cone::new(position, 1), Cone::new(position, 1));
    }

    pub(crate) fn rounded(&self) -> &[f64] {
        &self.rounded
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Center {
        let ((start, pairs), rank) = (self.groups[index / GROUP], index % GROUP);
        let first = start + rank + (pairs & ((1 << rank) - 1)).count_ones() as usize;
        Center([first, first + (pairs >> rank & 1) as usize].map(|at| self.support.get(at)))
    }

    /// The centers at `indices` before rounding.
    pub(crate) fn exact(
        &self,
        indices: impl Iterator<Item = usize>,
    ) -> Result<Vec<Exact>, OutOfMemory> {
        memory::require(self.rounded.len(), EXACT_BYTES)?;
        let mut exact = memory::with_capacity(self.rounded.len())?;
        exact.extend(indices.map(|index| self.get(index).exact()));
        Ok(exact)
    }

    /// The points halfway between neighbouring centers.
    pub(super) fn midpoints(&self) -> impl ExactSizeIterator<Item = Exact> {
        let exact = |index: usize| self.get(index).exact();
        (1..self.rounded.len()).map(move |index| midpoint(&exact(index - 1), &exact(index)))
    }

    /// The index of the center nearest to `position`, the left one on a tie. The centers must
    /// ascend, and there must be one.
    #[inline]
    pub(crate) fn nearest(&self, position: Number) -> usize {
        let x = position.to_f64();
        self.nearest_to(position, self.rounded.partition_point(|&center| center < x))
    }

    /// The same for a `position` that rounds to above so many centers. Rounding is monotone, so it is
    /// `after` them.
    #[inline]
    pub(super) fn nearest_to(&self, position: Number, after: usize) -> usize {
        let (x, last) = (position.to_f64(), self.rounded.len() - 1);
        let (low, high) = (after.saturating_sub(1), after.min(last));
        let (a, b) = (self.rounded[low], self.rounded[high]);
        // Each of the three numbers is off by half a unit in its last place at most.
        let doubt = (a.abs() + b.abs()) * PLACE_MARGIN + f64::MIN_POSITIVE;
        let excess = (x - a) - (b - x);
        if b != x && excess.abs() > doubt && excess.is_finite() {
            return std::hint::select_unpredictable(excess > 0.0, high, low);
        }
        let is_clear = |index: usize| {
            self.rounded
                .get(index)
                .is_none_or(|other| (other - x).abs() > doubt)
        };
        if b == x && is_clear(after.wrapping_sub(1)) && is_clear(after + 1) {
            return after;
        }
        let through = after + self.rounded[after..].partition_point(|&center| center <= x);
        let past = |left| PastMidpoint(position, self.get(left), self.get(left + 1));
        gallop(low..through.min(last), |left| sign(&past(left)).is_gt())
    }
}

/// Centers are equal if their exact values are, whichever points they stand between.
impl PartialEq for Centers {
    fn eq(&self, other: &Self) -> bool {
        let same = |index: usize| {
            let (a, b) = (self.get(index), other.get(index));
            a.0 == b.0 || a.exact() == b.exact()
        };
        self.rounded == other.rounded && (0..self.rounded.len()).all(same)
    }
}
