//! The result of `solve` and `cover`, as it is printed in JSON and read back by `verify`.
//!
//! This is a stored format. Keys may be added, but a change to what one means needs a new
//! [`FORMAT`]. The files in `tests/fixtures` must always verify.

mod figures;

use anyhow::{Context, Result, bail};
use kcenter1d::{Claim, Cluster, Cone, Exact, Number, Origin, Solution};
use serde::{Deserialize, Serialize};

use crate::args::Points;
use crate::data::Data;
use crate::input;
use crate::wording::counted;

/// The version of all JSON output.
pub(crate) const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome {
    format: u64,
    pub(crate) radius: f64,
    pub(crate) exact_radius: Exact,
    pub(crate) k: usize,
    pub(crate) centers: Vec<Center>,
    pub(crate) binding: Vec<Binding>,
    certificate: Vec<Cone>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cover: Option<Cover>,
    pub(crate) input: Record,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Center {
    pub(crate) position: f64,
    pub(crate) count: usize,
    pub(crate) from: Option<Number>,
    pub(crate) to: Option<Number>,
    pub(crate) radius: f64,
    pub(crate) exact_position: Exact,
    pub(crate) existing: bool,
    /// The index of the site, or for discrete centers of the point, on which it stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) site: Option<usize>,
}

/// A point that sets the radius.
#[derive(Serialize, Deserialize)]
pub(crate) struct Binding {
    row: u64,
    position: Number,
    weight: Number,
}

/// The radius that a cover was asked for, and the proof that fewer centers miss it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Cover {
    pub(crate) limit: Exact,
    certificate: Vec<Cone>,
}

/// What it takes to ask the same question of the same file again.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) position: Option<String>,
    pub(crate) weight: Option<String>,
    pub(crate) reading: input::Options,
    pub(crate) discrete: bool,
    pub(crate) sites: Option<Vec<Number>>,
    pub(crate) existing: Vec<Number>,
}

impl Outcome {
    pub(crate) fn new(
        solution: &Solution,
        clusters: &[Cluster],
        data: &Data,
        points: &Points,
    ) -> Self {
        let center = |(index, cluster): (usize, &Cluster)| Center {
            position: solution.centers()[index],
            count: cluster.count,
            from: cluster.extent.map(|(from, _)| from),
            to: cluster.extent.map(|(_, to)| to),
            radius: cluster.radius,
            exact_position: solution.exact_center(index),
            existing: matches!(solution.origin(index), Origin::Existing(_)),
            site: match solution.origin(index) {
                Origin::Site(site) => Some(site),
                _ => None,
            },
        };
        let binding = |point: Cone| {
            let row = data.table.places.get(data.find(point)?).row;
            Some(Binding {
                row,
                position: point.position,
                weight: point.weight,
            })
        };
        let claim = solution.claim();
        Self {
            format: FORMAT,
            k: claim.k,
            radius: solution.radius(),
            exact_radius: claim.radius,
            centers: clusters.iter().enumerate().map(center).collect(),
            binding: solution.binding().into_iter().filter_map(binding).collect(),
            certificate: claim.certificate,
            cover: claim
                .cover
                .map(|(limit, certificate)| Cover { limit, certificate }),
            input: Record {
                position: points.position.clone(),
                weight: points.weight.clone(),
                reading: data.reading.clone(),
                discrete: data.discrete,
                sites: data.sites.as_ref().map(|sites| sites.positions.clone()),
                existing: data.existing.positions.clone(),
            },
        }
    }

    /// Reads a result file, also as a Windows shell saves it.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        /// What every format has.
        #[derive(Deserialize)]
        #[serde(expecting = "a JSON object")]
        struct Envelope {
            format: u64,
            centers: Option<serde::de::IgnoredAny>,
        }
        const EXPECTED: &str =
            "expected what solve or cover prints with --format json, named after the table";
        let (text, ..) = encoding_rs::UTF_8.decode(bytes);
        let Envelope { format, centers } = serde_json::from_str(&text).context(EXPECTED)?;
        if format > FORMAT {
            bail!(
                "the result has format {format}, and this kcenter1d reads format {FORMAT}; use a newer one"
            );
        }
        if format != FORMAT || centers.is_none() {
            bail!(EXPECTED);
        }
        serde_json::from_str(&text).context("the result is incomplete or damaged")
    }

    pub(crate) fn new_centers(&self) -> impl Iterator<Item = &Center> {
        self.centers.iter().filter(|center| !center.existing)
    }

    /// "8 centers", or "3 new centers beside 2 existing".
    pub(crate) fn headline(&self) -> String {
        let new = self.new_centers().count();
        match self.centers.len() - new {
            0 => counted(new, "center"),
            old => format!("{} beside {old} existing", counted(new, "new center")),
        }
    }

    /// The exact values, for the library to check.
    pub(crate) fn claim(&self) -> Claim {
        let centers = self
            .new_centers()
            .map(|center| center.exact_position.clone())
            .collect();
        let claim = Claim::new(
            self.k,
            self.exact_radius.clone(),
            centers,
            self.certificate.clone(),
        );
        match &self.cover {
            Some(cover) => claim.covering(cover.limit.clone(), cover.certificate.clone()),
            None => claim,
        }
    }
}

impl Center {
    /// The position for people to read.
    pub(crate) fn shown(&self) -> Number {
        nearest_number(&self.exact_position, self.position)
    }
}

impl Binding {
    pub(crate) fn point(&self) -> Cone {
        Cone::new(self.position, self.weight)
    }
}

/// `rounded`, or the whole number nearest to `exact` where that is nearer. An `f64` could put a
/// center outside its own cluster of timestamps.
pub(crate) fn nearest_number(exact: &Exact, rounded: f64) -> Number {
    if rounded.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64 {
        return rounded.into();
    }
    let residue = (exact - &self::exact(rounded)).to_f64().round();
    Number::from_parts(rounded, residue as i16).unwrap_or(rounded.into())
}

/// The value of a finite number.
pub(crate) fn exact(value: impl kcenter1d::Scalar) -> Exact {
    Exact::new(value).unwrap_or_default()
}

/// The weighted distance from a point to a center.
pub(crate) fn cost(point: Cone, center: &Exact) -> Exact {
    &exact(point.weight) * &(&exact(point.position) - center).abs()
}
