//! The result of `solve`, `cover` and `max-cover`.

use anyhow::{Context, Result, ensure};
use kcenter1d::{Certificate, Claim, Exact, GroupedClaim, Number, Proof, Question};
use serde::{Deserialize, Serialize};

use super::beyond::Beyond;
use super::values::{Each, Point, fraction, some_fraction};
use super::{FORMAT, Record, Summary};
use crate::answer::{Placed, PlacedLine};
use crate::data::{Data, Line, Lines};
use crate::room;
use crate::wording::{Units, nearest_number};

/// The keys with which the result for a line, and that for groups, begin.
#[derive(Serialize, Deserialize)]
struct Head {
    format: u64,
    radius: f64,
    #[serde(deserialize_with = "fraction")]
    exact_radius: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    reach: Option<f64>,
    #[serde(
        skip_serializing_if = "Option::is_none",
        default,
        deserialize_with = "some_fraction"
    )]
    exact_reach: Option<Exact>,
    k: usize,
}

impl Head {
    fn new(k: usize, radius: Exact, reach: Option<Exact>) -> Self {
        Self {
            format: FORMAT,
            radius: radius.to_f64(),
            exact_radius: radius,
            reach: reach.as_ref().map(Exact::to_f64),
            exact_reach: reach,
            k,
        }
    }

    /// That of a result without a group.
    fn summary<'a>(
        &'a self,
        within: [Stated<'a>; 2],
        unserved: Option<u64>,
        input: &'a Record,
    ) -> Summary<'a> {
        Summary {
            group: None,
            format: self.format,
            rounded: self.radius,
            least: &self.exact_radius,
            reach: self.reach,
            exact_reach: self.exact_reach.as_ref(),
            k: self.k,
            question: match within {
                [_, Some(most)] => Question::MaxCover(self.k, &most.limit),
                [Some(cover), None] => Question::Cover(&cover.limit),
                [None, None] => Question::Solve(self.k),
            },
            unserved,
            input,
        }
    }
}

/// The result for one line. Its lists are vectors when it is read, and [`Each`] when it is written.
#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome<C = Vec<Center>, P = Vec<Point>, B = Vec<Beyond>> {
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<Vec<String>>,
    #[serde(flatten)]
    head: Head,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) unserved: Option<u64>,
    pub(super) centers: C,
    pub(super) binding: P,
    #[serde(default)]
    pub(super) outliers: P,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) beyond: Option<B>,
    certificate: P,
    /// The most points of the certificate that one center can serve, if that is not 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover: Option<Within<P>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_cover: Option<Within<P>>,
    input: Record,
}

/// The result for groups. It has certificates if they share a budget.
#[derive(Serialize, Deserialize)]
pub(crate) struct Outcomes<P = Vec<Point>> {
    #[serde(flatten)]
    head: Head,
    unserved: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<P>,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cover: Option<Within<P>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_cover: Option<Within<P>>,
    input: Record,
    /// They are written one by one.
    #[serde(skip_serializing)]
    pub(super) groups: Vec<Outcome>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Center {
    pub(super) position: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) position_text: Option<String>,
    pub(super) count: u64,
    pub(super) from: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) from_text: Option<String>,
    pub(super) to: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) to_text: Option<String>,
    pub(super) radius: f64,
    #[serde(deserialize_with = "fraction")]
    pub(super) exact_position: Exact,
    pub(super) existing: bool,
    /// The index of the site, or for discrete centers of the point, on which it stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) site: Option<usize>,
    /// That of the row on which it stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) name: Option<String>,
}

/// The radius that was asked for, and the proof that no fewer centers, or outliers, do within it.
#[derive(Serialize, Deserialize)]
struct Within<P> {
    limit: Exact,
    certificate: P,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<u64>,
}

type Points<'a> = Each<'a, Point>;

/// A certificate and its depth, `cover` and `max_cover`.
type Proved<'a> = (
    (Points<'a>, Option<u64>),
    Option<Within<Points<'a>>>,
    Option<Within<Points<'a>>>,
);

/// A proof as it is written. That of a shared budget names the group of each point.
fn written<'a>(proof: Proof, data: &'a Data, is_shared: bool) -> Proved<'a> {
    let points = |Certificate {
                      depth,
                      entries,
                      places,
                      ..
                  }| {
        let len = entries.len();
        let point = move |nth: usize| match places.get(nth) {
            Some(ticks) => Point::place(entries[nth], ticks, data, is_shared),
            None => Point::entry(entries[nth], data, is_shared),
        };
        (Each::new(len, point), (depth != 1).then_some(depth))
    };
    let within = |limit, certificate| {
        let (certificate, depth) = points(certificate);
        Within {
            limit: data.cost_scale().to_units(limit),
            certificate,
            depth,
        }
    };
    (
        points(proof.radius),
        (proof.cover).map(|(limit, certificate)| within(limit, certificate)),
        (proof.max_cover).map(|(limit, _, certificate)| within(limit, certificate)),
    )
}

type Stated<'a> = &'a Option<Within<Vec<Point>>>;

/// A stored proof in ticks, for the library to check.
fn read(
    (certificate, depth): (&[Point], Option<u64>),
    [cover, max_cover]: [Stated; 2],
    unserved: Option<u64>,
    data: &Data,
) -> Result<Proof> {
    let points = |key: &str, points: &[Point], depth: Option<u64>| {
        let mut certificate = Certificate::new(depth.unwrap_or(1), Vec::new());
        let added = points
            .iter()
            .try_for_each(|point| point.add_to(&mut certificate, data));
        added
            .map(|()| certificate)
            .with_context(|| format!("a point in `{key}`"))
    };
    let ticks = |within: &Within<_>| data.cost_scale().to_ticks(&within.limit);
    let mut proof = Proof::default();
    proof.radius = points("certificate", certificate, depth)?;
    if let Some(cover) = cover {
        let certificate = points("cover", &cover.certificate, cover.depth)?;
        proof.cover = Some((ticks(cover), certificate));
    }
    if let Some(most) = max_cover {
        ensure!(
            cover.is_none() && data.outliers == 0.into(),
            "`max_cover` goes with neither `cover` nor outliers that were asked for"
        );
        let certificate = points("max_cover", &most.certificate, most.depth)?;
        let unserved = unserved.context("`unserved` is missing")?;
        proof.max_cover = Some((ticks(most), unserved, certificate));
    }
    Ok(proof)
}

impl<'a> Outcome<Each<'a, Center>, Points<'a>, Each<'a, Beyond>> {
    pub(crate) fn new(placed: &'a PlacedLine) -> Result<Self> {
        let PlacedLine {
            data,
            line,
            solution,
            ..
        } = *placed;
        let scale = data.scale();
        let center = move |label: usize| {
            let (center, position) = (&placed.centers[label], placed.position(label));
            let [(from, from_text), (to, to_text)] = match (placed.stretch(label), center.extent) {
                (Some(stretch), _) => (stretch.ends.map(|end| scale.to_units(end)))
                    .map(|end| (Some(nearest_number(&end)), scale.text(&end))),
                (None, Some((from, to))) => {
                    [from, to].map(|end| (Some(scale.rounded(end)), scale.notated(end)))
                }
                (None, None) => Default::default(),
            };
            Center {
                position: position.to_f64().into(),
                position_text: scale.text(&position),
                count: center.count,
                from,
                from_text,
                to,
                to_text,
                radius: center.radius,
                exact_position: position,
                existing: center.is_existing(),
                site: center.site(),
                name: placed.name(label),
            }
        };
        let proof = solution.try_claim().and_then(|claim| claim.proof());
        let proof = proof.map_err(|error| data.explain(error))?;
        let ((certificate, depth), cover, max_cover) = written(proof, data, false);
        let says_unserved = data.counts.is_some() || data.groups().is_some() || max_cover.is_some();
        let (radius, binding, outliers) = (placed.radius(), placed.binding(), solution.outliers());
        let allowed = max_cover.as_ref().map_or(solution.max_unserved(), |_| 0);
        let reach = data
            .or_nearest
            .then(|| data.cost_scale().to_units(solution.exact_reach()));
        let beyond = (data.or_nearest && cover.is_some()).then(|| Beyond::of_line(placed));
        Ok(Self {
            group: data.texts(line.number).map(Vec::from),
            head: Head::new(solution.k(), radius, reach),
            beyond: beyond.transpose()?,
            unserved: says_unserved.then(|| solution.unserved()),
            centers: Each::new(placed.centers.len(), center),
            binding: Each::new(binding.len(), move |nth| Point::at(binding[nth], data)),
            outliers: Each::new(outliers.len(), move |nth| {
                Point::at(line.rows.get(outliers[nth]), data)
            }),
            certificate,
            depth,
            cover,
            max_cover,
            input: Record::of_line(line, data.names, allowed)?,
        })
    }
}

impl<'a> Outcomes<Points<'a>> {
    pub(crate) fn new(placed: &'a Placed) -> Result<Self> {
        let data = placed.data;
        let proved = (placed.shared_proof()?).map(|proof| written(proof, data, true));
        let ((certificate, depth), cover, max_cover) = match proved {
            Some(((points, depth), cover, most)) => ((Some(points), depth), cover, most),
            None => Default::default(),
        };
        Ok(Self {
            head: Head::new(placed.k(), placed.radius.clone(), placed.reach.clone()),
            unserved: placed.unserved(),
            certificate,
            depth,
            cover,
            max_cover,
            input: Record::new(data, data.names)?,
            groups: Vec::new(),
        })
    }
}

impl Outcomes {
    /// Groups that are each alone have the limit in their own results, such as the `first`.
    pub(super) fn summary<'a>(&'a self, first: &'a Outcome) -> Summary<'a> {
        let within = match self.input.shared {
            true => [&self.cover, &self.max_cover],
            false => [&first.cover, &first.max_cover],
        };
        self.head.summary(within, Some(self.unserved), &self.input)
    }

    /// The budget that the groups share, and its proof.
    fn shared(&self, data: &Data) -> Result<Option<(usize, Proof)>> {
        let within = [&self.cover, &self.max_cover];
        let Some(certificate) = self.certificate.as_ref().filter(|_| self.input.shared) else {
            ensure!(
                self.input.shared
                    || self.certificate.is_none() && within.iter().all(|own| own.is_none()),
                "it has a certificate for the whole, but its groups share no budget"
            );
            return Ok(None);
        };
        let proof = read((certificate, self.depth), within, Some(self.unserved), data)?;
        Ok(Some((self.head.k, proof)))
    }
}

impl Outcome {
    pub(super) fn summary(&self) -> Summary<'_> {
        let within = [&self.cover, &self.max_cover];
        Summary {
            group: self.group.as_deref(),
            ..self.head.summary(within, self.unserved, &self.input)
        }
    }

    /// The number of its new centers, and of its existing ones.
    pub(super) fn counts(&self) -> (usize, usize) {
        let existing = self.centers.iter().filter(|center| center.existing).count();
        (self.centers.len() - existing, existing)
    }

    /// Checks all that the result of `each` line, and that of any `whole`, says.
    pub(super) fn check(each: &[Self], whole: Option<&Outcomes>, lines: &Lines) -> Result<()> {
        let data = lines.data;
        let claims = room::make(each.len(), &|line| {
            (each[line].claim(lines.get(line)?)).map_err(|error| data.blame(line, error))
        })?;
        let shared = whole.map(|whole| whole.shared(data)).transpose()?;
        let claim = GroupedClaim::new(claims, shared.flatten());
        let figures = room::make(each.len(), &|line| {
            (each[line].figures(data)).map_err(|error| data.blame(line, error))
        })?;
        let unserved = lines.library.verify_figures(&claim, &figures);
        let unserved = unserved.map_err(|flaw| data.explain_flaw(flaw))?;
        for (line, (outcome, unserved)) in each.iter().zip(unserved).enumerate() {
            let verdict = outcome.check_clusters(lines.get(line)?, &unserved);
            verdict.map_err(|error| data.blame(line, error))?;
        }
        Ok(())
    }

    /// Where all its centers stand, in ticks.
    pub(super) fn ticks(&self, data: &Data) -> Result<Vec<Exact>> {
        let ticks = |center: &Center| data.scale().to_ticks(&center.exact_position);
        Ok(room::collect(self.centers.iter().map(ticks))?)
    }

    /// The exact values in ticks, for the library to check.
    fn claim(&self, line: Line) -> Result<Claim> {
        let (data, mut centers) = (line.data, self.ticks(line.data)?);
        self.check_consistency(line, &centers)?;
        let mut stated = self.centers.iter();
        centers.retain(|_| stated.next().is_some_and(|center| !center.existing));
        let radius = data.cost_scale().to_ticks(&self.head.exact_radius);
        let within = [&self.cover, &self.max_cover];
        let proof = read((&self.certificate, self.depth), within, self.unserved, data)?;
        let mut claim = Claim::new(self.head.k, radius, centers, Vec::new());
        claim.reach =
            (self.head.exact_reach.as_ref()).map(|reach| data.cost_scale().to_ticks(reach));
        Ok(claim.with_proof(proof)?)
    }
}
