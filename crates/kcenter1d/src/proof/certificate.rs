//! Certificates as plain numbers. One kind proves every question, with counts and groups too.

use geom::{Cone, Exact};

use crate::machine::memory::{self, OutOfMemory};

/// Input points of which no new center can serve more than `depth`, and no existing one any.
///
/// So `k` centers miss all but `k · depth` of them, and all that no site serves. If that is more than
/// may go unserved, they cannot reach the radius in question.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Certificate {
    /// The most points that one center can serve, each as often as it is taken.
    pub depth: u64,
    /// By group, then by position, then by weight.
    pub entries: Vec<Entry>,
    /// On a [whole line](crate::Problem::whole_line): the exact place of each entry, which has it rounded.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Vec::is_empty")
    )]
    pub places: Vec<Exact>,
}

impl Certificate {
    /// The certificate with this `depth` and these `entries`.
    pub fn new(depth: u64, entries: Vec<Entry>) -> Self {
        Self {
            depth,
            entries,
            places: Vec::new(),
        }
    }
}

/// A point of a [`Certificate`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Entry {
    /// The number of its group; 0 if there are none.
    pub group: usize,
    /// Its position and weight.
    pub point: Cone,
    /// How often it is taken. Equal entries add up, to at most the count that the input has.
    pub count: u64,
}

impl Entry {
    /// The `point` of a `group`, taken `count` times.
    pub fn new(group: usize, point: Cone, count: u64) -> Self {
        Self {
            group,
            point,
            count,
        }
    }
}

/// All certificates of an answer. See [`Claim::proof`](crate::Claim::proof).
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Proof {
    /// It shows that `k` centers reach no smaller radius.
    pub radius: Certificate,
    /// For a cover: the radius asked for, and what shows that `k - 1` centers do not reach it.
    pub cover: Option<(Exact, Certificate)>,
    /// For a maximal covering: the radius asked for, the number of points that go unserved, and what
    /// shows that no `k` centers miss fewer within it. That number replaces the problem's outliers.
    pub max_cover: Option<(Exact, u64, Certificate)>,
}

/// An exact value of ordinary numbers: itself, and the digits of its two big integers.
pub(crate) const EXACT_BYTES: usize = size_of::<Exact>() + 2 * 64;

impl Proof {
    /// The certificates for a limit that was asked for, each with that.
    pub(super) fn at_limits(&self) -> impl Iterator<Item = (&Exact, &Certificate)> {
        let most = self.max_cover.iter().map(|most| (&most.0, &most.2));
        (self.cover.iter().map(|cover| (&cover.0, &cover.1))).chain(most)
    }

    pub(crate) fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let all = self.at_limits().map(|(_, certificate)| certificate);
        let bytes = all.chain([&self.radius]).map(|certificate| {
            size_of_val(&certificate.entries[..]) + certificate.places.len() * EXACT_BYTES
        });
        memory::require(bytes.sum(), 1)?;
        Ok(self.clone())
    }
}
