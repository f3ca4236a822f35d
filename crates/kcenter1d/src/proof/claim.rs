//! A solution as plain numbers, from any source.

use geom::{Cone, Exact};

use super::certificate::{Certificate, Proof};
use crate::error::Error;
use crate::machine::memory::{self, OutOfMemory};

/// What [`Problem::verify`](crate::Problem::verify) checks. It comes from
/// [`Solution::claim`](crate::Solution::claim), or is put together from a file or another solver.
///
/// The fields show its certificates without counts. [`proof`](Self::proof) has them whole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Claim {
    /// The number of new centers allowed.
    pub k: usize,
    /// The radius that is said to be least.
    pub radius: Exact,
    /// The new centers, ascending. Existing ones belong to the problem.
    pub centers: Vec<Exact>,
    /// See [`Solution::certificate`](crate::Solution::certificate).
    pub certificate: Vec<Cone>,
    /// For a cover: the radius that was asked for, and the proof that `k - 1` centers cannot reach
    /// it. That is `k` input points, left to right, of which no two neighbours can share a new
    /// center, and none can use an existing one, within that radius.
    pub cover: Option<(Exact, Vec<Cone>)>,
    /// With outliers: the most points of the certificate that one center can serve at a smaller
    /// radius. Without, it is 1.
    pub depth: usize,
    /// The same for the certificate of a cover, within the radius asked for.
    pub cover_depth: usize,
    /// What the fields above cannot hold of those two certificates.
    counted: [Counted; 2],
    max_cover: Option<(Exact, u64, Certificate)>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Counted {
    /// How often each point is taken. Those past its end are taken once.
    counts: Vec<u64>,
    /// The part of the depth that is beyond `usize`.
    deeper: u64,
}

impl Counted {
    fn join(&self, points: &[Cone], depth: usize) -> Result<Certificate, OutOfMemory> {
        let depth = self.deeper.saturating_add(depth as u64);
        Certificate::of_line(depth, points.iter().copied(), &self.counts)
    }

    fn split(
        Certificate { depth, entries }: Certificate,
    ) -> Result<(Vec<Cone>, usize, Self), OutOfMemory> {
        let counted = entries
            .iter()
            .rposition(|entry| entry.count != 1)
            .map_or(0, |last| last + 1);
        let narrow = depth.try_into().unwrap_or(usize::MAX);
        let rest = Self {
            counts: memory::collect(entries[..counted].iter().map(|entry| entry.count))?,
            deeper: depth - narrow as u64,
        };
        Ok((
            memory::collect(entries.iter().map(|entry| entry.point))?,
            narrow,
            rest,
        ))
    }
}

impl Claim {
    /// The claim that `centers` reach `radius`, and that no `k` centers do better.
    pub fn new(k: usize, radius: Exact, centers: Vec<Exact>, certificate: Vec<Cone>) -> Self {
        Self {
            k,
            radius,
            centers,
            certificate,
            cover: None,
            depth: 1,
            cover_depth: 1,
            counted: Default::default(),
            max_cover: None,
        }
    }

    /// All its certificates, with their counts.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn proof(&self) -> Result<Proof, Error> {
        let [counted, cover_counted] = &self.counted;
        let mut proof = Proof {
            radius: counted.join(&self.certificate, self.depth)?,
            ..Proof::default()
        };
        if let Some((limit, points)) = &self.cover {
            proof.cover = Some((limit.clone(), cover_counted.join(points, self.cover_depth)?));
        }
        if let Some((limit, unserved, Certificate { depth, entries })) = &self.max_cover {
            let certificate = Certificate::new(*depth, memory::collect(entries.iter().copied())?);
            proof.max_cover = Some((limit.clone(), *unserved, certificate));
        }
        Ok(proof)
    }

    /// Replaces all its certificates.
    ///
    /// # Errors
    ///
    /// If memory runs out.
    pub fn with_proof(mut self, proof: Proof) -> Result<Self, Error> {
        (self.certificate, self.depth, self.counted[0]) = Counted::split(proof.radius)?;
        let (limit, cover) = proof.cover.unzip();
        let points;
        (points, self.cover_depth, self.counted[1]) =
            Counted::split(cover.unwrap_or(Certificate::new(1, Vec::new())))?;
        self.cover = limit.map(|limit| (limit, points));
        self.max_cover = proof.max_cover;
        Ok(self)
    }

    /// How many points may go unserved, if the problem has so many `outliers`.
    pub(super) fn allowed(&self, outliers: u64) -> u64 {
        (self.max_cover.as_ref()).map_or(outliers, |(_, unserved, _)| *unserved)
    }

    /// Sets the [`depth`](Self::depth) and the [`cover_depth`](Self::cover_depth).
    #[must_use]
    pub fn with_depths(self, depth: usize, cover_depth: usize) -> Self {
        Self {
            depth,
            cover_depth,
            ..self
        }
    }

    /// Adds the claim that `k` centers are the fewest that reach `limit`.
    #[must_use]
    pub fn covering(self, limit: Exact, certificate: Vec<Cone>) -> Self {
        Self {
            cover: Some((limit, certificate)),
            ..self
        }
    }
}
