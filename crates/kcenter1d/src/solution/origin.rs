//! Which site or existing center each center is.

use geom::Scalar;

use super::Solution;

/// Where a center comes from. Of equal entries in a list, the first is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Origin {
    /// It is new, and was free to stand anywhere.
    Free,
    /// It is new, on the site with this index; in a discrete problem, on that input point.
    Site(usize),
    /// It is the existing center with this index.
    Existing(usize),
}

impl Solution {
    /// Where the center with this index comes from.
    ///
    /// # Panics
    ///
    /// If there is no such center.
    pub fn origin(&self, index: usize) -> Origin {
        assert!(index < self.centers().len(), "there is no center {index}");
        self.origins.get(index).copied().unwrap_or(Origin::Free)
    }

    /// Gives each center without an origin that stands on an entry of `list` that entry's.
    pub(crate) fn name_origins<P: Scalar>(&mut self, list: &[P], origin: fn(usize) -> Origin) {
        if list.is_empty() {
            return;
        }
        self.origins.resize(self.centers().len(), Origin::Free);
        // The list may be the whole input. A table of hashes spares most entries the search.
        let bits = (self.origins.len().ilog2() + 6).min(28);
        let slot = |x: f64| {
            ((x + 0.0).to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize
        };
        let mut taken = vec![false; 1 << bits];
        for &center in self.centers() {
            taken[slot(center)] = true;
        }
        for (entry, &position) in list
            .iter()
            .enumerate()
            .filter(|(_, p)| taken[slot(p.to_f64())])
        {
            let index = self.centers.nearest(position);
            let stands_there = self
                .centers
                .get(index)
                .0
                .iter()
                .all(|cone| cone.position == position.into());
            if stands_there && self.origins[index] == Origin::Free {
                self.origins[index] = origin(entry);
            }
        }
    }
}
