//! A tree and the lists of its nodes, as they were read.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use kcenter_newick::{Flaw, Names, Negative};
use kcenter_tree::{DecimalError, Error, Forest, Problem};
use kcenter1d_table::{Choice, Options, decoded};
use serde::{Deserialize, Serialize};

use super::args::{Flags, Input};
use super::listed::{Listed, read_set};
use super::{BYTES_A_NODE, edges};
use crate::room;
use crate::source::Source;
use crate::wording::counted;

/// What a result records of its question, so that `verify` can put it again.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Record {
    #[serde(flatten)]
    pub(super) flags: Flags,
    pub(super) reading: Options,
    /// Whether a file listed the points.
    pub(super) points: bool,
    pub(super) sites: Option<Vec<String>>,
    pub(super) existing: Vec<String>,
}

pub(super) struct Question<'a> {
    pub(super) record: Record,
    forest: Forest,
    pub(super) names: Names,
    pub(super) listed: Option<Listed<'a>>,
    pub(super) sites: Option<Vec<usize>>,
    pub(super) existing: Vec<usize>,
}

impl Record {
    /// The columns of the file of points.
    pub(super) fn choices(&self) -> Vec<Choice<'_>> {
        let mut choices = vec![Choice::text(self.flags.name.as_deref())];
        choices.extend(self.flags.weight.as_deref().map(Choice::digits));
        choices
    }
}

impl<'a> Question<'a> {
    /// Reads all files. That of the points can be read again if it `is_labelled`.
    pub(super) fn read(input: &'a Input, is_labelled: bool) -> Result<Self> {
        let record = Record {
            flags: input.flags.clone(),
            reading: input.reading.options(),
            points: input.points.is_some(),
            sites: None,
            existing: Vec::new(),
        };
        let mut question = Self::open(record, &input.file, input.points.as_deref(), is_labelled)?;
        let (record, names) = (&mut question.record, &mut question.names);
        let mut read = |path| read_set(path, record, names);
        question.sites = input.sites.as_deref().map(&mut read).transpose()?;
        question.existing = input.existing.as_deref().map_or(Ok(Vec::new()), read)?;
        let named = |nodes: &[usize]| nodes.iter().map(|&node| names.describe(node)).collect();
        record.sites = question.sites.as_deref().map(named);
        record.existing = named(&question.existing);
        Ok(question)
    }

    /// The tree in `file` and any `points`, read as the `record` says, with no sites or existing centers yet.
    pub(super) fn open(
        record: Record,
        file: &Path,
        points: Option<&'a Path>,
        is_labelled: bool,
    ) -> Result<Self> {
        let (source, flags) = (Source::new(file), &record.flags);
        let negative = Negative::as_zero_if(flags.negative_as_zero);
        let (forest, mut names) = match (&flags.from, &flags.to, &flags.length) {
            (Some(from), Some(to), Some(length)) => {
                edges::read(&source, &record.reading, [from, to, length], negative)?
            }
            _ => newick(&source, &record.reading, negative).with_context(|| source.to_string())?,
        };
        let read = |path| Listed::read(path, &record, &mut names, is_labelled);
        Ok(Self {
            listed: points.map(read).transpose()?,
            record,
            forest,
            names,
            sites: None,
            existing: Vec::new(),
        })
    }

    /// The points, in the order of their file.
    pub(super) fn points(&self) -> impl Iterator<Item = usize> {
        let usual = self.listed.is_none().then(|| self.names.points());
        let rows = self.listed.iter().flat_map(|listed| &listed.nodes);
        let listed = rows.flatten().map(|&node| node as usize);
        listed.chain(usual.into_iter().flatten())
    }

    /// What `job` makes of this and of the library's form of it, which takes over the weights.
    pub(super) fn ask<T>(mut self, job: impl FnOnce(&Self, &Problem) -> Result<T>) -> Result<T> {
        let weights = (self.listed.as_mut()).and_then(|listed| listed.weights.take());
        let (forest, by_name) = (&self.forest, |a, b| self.names.order(a, b));
        let problem = || {
            let problem = match weights {
                Some(all) => Problem::weighted(forest, self.points().zip(all))?,
                None => Problem::new(forest, self.points())?,
            };
            let problem = problem.existing(self.existing.clone())?.ties_by(&by_name);
            match &self.sites {
                Some(sites) => problem.sites(sites.iter().copied()),
                None if self.record.flags.discrete => problem.sites(self.points()),
                None => Ok(problem),
            }
        };
        job(&self, &problem().map_err(|error| self.explain(&error))?)
    }

    /// An `error` with the names of its nodes, and with its place if that is in the file of points.
    pub(super) fn explain(&self, error: &Error) -> anyhow::Error {
        let message = self.names.explain(error);
        match (error, &self.listed) {
            (Error::NoPoints, Some(listed)) => anyhow!("{}: {message}", listed.source),
            (&Error::RepeatedPoint { point }, Some(list)) => {
                anyhow!("{}: lines {}: {message}", list.source, list.lines(point))
            }
            _ => anyhow!(message),
        }
    }

    /// "9 points on a tree of 17 nodes".
    pub(super) fn size(&self) -> String {
        let points = counted(self.points().count(), "point");
        let weights = (self.record.flags.weight.as_ref()).map_or("", |_| " with weights");
        let nodes = counted(self.names.count(), "node");
        match self.forest.tree_count() {
            1 => format!("{points}{weights} on a tree of {nodes}"),
            trees => format!("{points}{weights} on {trees} separate trees of {nodes}"),
        }
    }
}

fn newick(source: &Source, options: &Options, negative: Negative) -> Result<(Forest, Names)> {
    let text = decoded(source.open()?, options)?;
    let leaves = memchr::memchr_iter(b',', text.as_bytes()).count();
    room::require(2 * leaves, BYTES_A_NODE)?;
    let tree = kcenter_newick::parse(&text, negative).map_err(|error| match error.flaw {
        Flaw::NotNewick => anyhow!("{error}; for a table of edges, give --from, --to and --length"),
        Flaw::Length { cause, .. } => anyhow!("{error}{}", advice(cause)),
        _ => error.into(),
    })?;
    drop(text);
    match Forest::from_parents(tree.parents, tree.lengths) {
        Ok(forest) => Ok((forest, tree.names)),
        Err(error) => bail!(tree.names.explain(&error)),
    }
}

/// What to add to the message about a length.
pub(super) fn advice(cause: DecimalError) -> &'static str {
    match cause {
        DecimalError::Negative => "; --negative-as-zero counts it as 0",
        _ => "",
    }
}
