//! A compact list of weighted points.

use geom::{Cone, Number};

use crate::machine::memory::{self, OutOfMemory};

/// Takes 16 bytes a point, and 4 more only if some number is not an `f64`. With `k` near `n`
/// these lists are most of the solver's memory, and filling them much of its time.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cones {
    rounded: Vec<[f64; 2]>,
    /// As long as it takes to hold the last that is not zero.
    residues: Vec<[i16; 2]>,
}

impl Cones {
    /// Room for so many points, all of whose numbers are an `f64` if it `is_narrow`.
    pub(crate) fn with_capacity(capacity: usize, is_narrow: bool) -> Result<Self, OutOfMemory> {
        Ok(Self {
            rounded: memory::with_capacity(capacity)?,
            residues: memory::with_capacity(if is_narrow { 0 } else { capacity })?,
        })
    }

    /// [`push`](Self::push) where there may be no room.
    #[inline(always)]
    pub(crate) fn try_push(&mut self, cone: Cone) -> Result<(), OutOfMemory> {
        memory::reserve(&mut self.rounded, 1)?;
        if (cone.position.to_parts().1, cone.weight.to_parts().1) != (0, 0) {
            let missing = self.rounded.len() + 1 - self.residues.len();
            memory::reserve(&mut self.residues, missing)?;
        }
        self.push(cone);
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.rounded.len()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, cone: Cone) {
        let (position, weight) = (cone.position.to_parts(), cone.weight.to_parts());
        if (position.1, weight.1) != (0, 0) {
            self.residues.resize(self.rounded.len(), [0; 2]);
            self.residues.push([position.1, weight.1]);
        }
        self.rounded.push([position.0, weight.0]);
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.rounded.shrink_to_fit();
        self.residues.shrink_to_fit();
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.rounded.truncate(len);
        self.residues.truncate(len);
        while self.residues.pop_if(|last| *last == [0; 2]).is_some() {}
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Cone {
        let residues = self.residues.get(index).unwrap_or(&[0; 2]);
        let number = |part: usize| Number::from_parts(self.rounded[index][part], residues[part]);
        Cone {
            position: number(0).unwrap_or_default(),
            weight: number(1).unwrap_or_default(),
        }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Cone> {
        (0..self.len()).map(|index| self.get(index))
    }
}
