//! `verify`, for a result on a tree.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use kcenter_tree::{Center, Exact, Problem};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::listed::{as_set, read_set};
use super::outcome::Outcome;
use super::output::Placed;
use super::question::{Question, Record};
use crate::args::{Verify, WrongCall, limit_in_full, overriding};
use crate::output::{Report, json};
use crate::result::{DAMAGED, FORMAT};
use crate::source::Source;
use crate::wording::{counted, full, printable, readable};

/// Whether `json` is a result on a tree, in a format that is known here.
pub(crate) fn is_result(json: &str) -> bool {
    #[derive(Deserialize)]
    struct Envelope {
        format: u64,
        #[serde(rename = "tree")]
        _tree: IgnoredAny,
    }
    json.contains("\"tree\"")
        && serde_json::from_str(json).is_ok_and(|head: Envelope| head.format == FORMAT)
}

/// Checks all that the result with this `json` says.
pub(crate) fn verify(job: &Verify, json: &str, out: &mut dyn Write) -> Result<()> {
    let (result, given) = (Source::new(&job.result), job.points.names());
    let columns = [given.position, given.count, job.value.as_deref()];
    if columns != [None; 3] || !given.by.is_empty() {
        bail!(WrongCall(format!(
            "--position, --value, --count and --by are for a line, and {result} is of a tree"
        )));
    }
    let stated: Outcome =
        serde_json::from_str(json).with_context(|| format!("{result}: {DAMAGED}"))?;
    let mut record = stated.input.clone();
    record.reading = overriding(job.reading.options(), &record.reading);
    record.flags.name = job.name.clone().or(record.flags.name);
    record.flags.weight = given.weight.map(Into::into).or(record.flags.weight);
    ensure!(
        job.listed.is_some() || !record.points && record.flags.weight.is_none(),
        "{result} is for the points in a file; give that with --points"
    );
    record.points = job.listed.is_some();
    let mut question = Question::open(record, &job.points.file, job.listed.as_deref(), false)?;
    let lists = [job.sites.as_deref(), job.existing.as_deref()];
    let failure = || format!("{result} does not hold");
    constrain(&mut question, lists).with_context(failure)?;
    question.ask(|question, problem| {
        let placed = check(&stated, question, problem).with_context(failure)?;
        let (solution, files) = (
            &placed.solution,
            ["sites", "existing"].into_iter().zip(lists),
        );
        let verdict = Verdict {
            format: FORMAT,
            verified: true,
            k: solution.k,
            radius: stated.radius,
            exact_radius: &solution.radius,
            limit: solution.cover.as_ref().map(|(limit, _)| limit),
            points: question.points().count(),
            input: &question.record,
            lists_checked: Vec::from_iter(files.filter_map(|(list, file)| file.and(Some(list)))),
            placed: &placed,
        };
        verdict.print(job.format, out)
    })
}

/// Puts the recorded sites and existing centers on the `question`, and compares them with any `files`.
fn constrain(question: &mut Question, files: [Option<&Path>; 2]) -> Result<()> {
    let Question { record, names, .. } = question;
    let is_either = !record.flags.discrete || record.sites.is_none();
    ensure!(is_either, "it is `discrete`, and has `sites` too");
    let mut find = |list: &[String]| {
        let nodes = names.find(list.iter().map(String::as_str));
        nodes.map(as_set).map_err(|(_, error)| anyhow!(error))
    };
    question.sites = record.sites.as_deref().map(&mut find).transpose()?;
    question.existing = find(&record.existing)?;
    for (what, file, nodes) in [
        ("sites", files[0], question.sites.as_ref()),
        ("existing centers", files[1], Some(&question.existing)),
    ] {
        if let Some(path) = file
            && Some(&read_set(path, record, names)?) != nodes
        {
            bail!("its {what} are not those in {}", Source::new(path));
        }
    }
    Ok(())
}

/// Proves what is `stated`, and then compares it with the result that follows from its centers.
fn check<'a>(stated: &Outcome, question: &'a Question, problem: &'a Problem) -> Result<Placed<'a>> {
    let (nodes, solution) = (question.names.count(), stated.solution());
    let size = counted(stated.tree, "node");
    ensure!(
        stated.tree == nodes,
        "it is for {size}, and the tree has {nodes}"
    );
    (problem.verify(&solution)).map_err(|error| question.explain(&error))?;
    let existing = (solution.centers.iter()).filter(|center| problem.is_existing(center));
    let mut existing = Vec::from_iter(existing.map(Center::node));
    existing.sort_unstable();
    ensure!(
        existing == question.existing,
        "`centers` does not have each existing center once"
    );

    let placed = Placed::new(question, problem, solution)?;
    let actual = Outcome::new(&placed);
    let (radius, exact) = (stated.radius, actual.radius);
    ensure!(
        radius == exact,
        "`radius` is {radius}, but `exact_radius` gives {exact}"
    );
    same("center", &stated.centers, &actual.centers)?;
    same(
        "the certificate's point",
        &stated.certificate,
        &actual.certificate,
    )?;
    if let (Some(stated), Some(actual)) = (&stated.cover, &actual.cover) {
        same(
            "the cover's point",
            &stated.certificate,
            &actual.certificate,
        )?;
    }
    Ok(placed)
}

fn same<T: PartialEq + Serialize>(what: &str, stated: &[T], actual: &[T]) -> Result<()> {
    for (nth, (stated, actual)) in (1..).zip(stated.iter().zip(actual)) {
        if stated != actual {
            let [stated, actual] = [stated, actual].map(serde_json::to_string);
            bail!(
                "{what} {nth} is {}, but the tree gives {}",
                stated?,
                actual?
            );
        }
    }
    Ok(())
}

/// The question that has been proved.
#[derive(Serialize)]
struct Verdict<'a> {
    format: u64,
    verified: bool,
    k: usize,
    radius: f64,
    exact_radius: &'a Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<&'a Exact>,
    points: usize,
    input: &'a Record,
    lists_checked: Vec<&'a str>,
    #[serde(skip)]
    placed: &'a Placed<'a>,
}

impl Report for Verdict<'_> {
    fn table(&self, out: &mut dyn Write) -> Result<()> {
        let (radius, k, flags) = (readable(self.radius), self.k, &self.input.flags);
        writeln!(out, "verified: {radius} is the least radius for k = {k}")?;
        if let Some(limit) = self.limit.map(|limit| limit_in_full(limit, true)) {
            writeln!(out, "  and no smaller k reaches {limit}")?;
        }
        write!(out, "  {}", self.placed.question.size())?;
        for (what, column) in [("lengths", &flags.length), ("weights", &flags.weight)] {
            if let Some(column) = column {
                write!(out, ", {what} in `{}`", printable(column))?;
            }
        }
        if flags.negative_as_zero {
            write!(out, ", negative lengths as 0")?;
        }
        let sites = self.input.sites.as_ref();
        let place = match sites.map(|sites| counted(sites.len(), "site")) {
            Some(sites) => format!("among the {sites} that the result lists"),
            None if flags.discrete => "on points".into(),
            None => "anywhere".into(),
        };
        Ok(writeln!(
            out,
            "\n  {}, placed {place}",
            self.placed.count()
        )?)
    }

    fn csv(&self, out: &mut dyn Write) -> Result<()> {
        let (k, radius, points) = (self.k, full(self.radius), self.points);
        let limit = (self.limit).map_or(String::new(), |limit| limit_in_full(limit, true));
        writeln!(out, "verified,k,radius,limit,points")?;
        Ok(writeln!(out, "true,{k},{radius},{limit},{points}")?)
    }

    fn json(&self, out: &mut dyn Write) -> Result<()> {
        json::write(out, self)
    }
}
