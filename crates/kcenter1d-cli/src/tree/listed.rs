//! The files that list nodes by name: points, sites and existing centers.

use std::path::Path;

use anyhow::{Result, anyhow, bail};
use kcenter_newick::{NameError, Names};
use kcenter_tree::Decimal;
use kcenter1d_table::{Choice, Options, Reader, Separator, Table};

use super::question::Record;
use crate::source::{Source, shared};
use crate::wording::{counted, note, printable};

/// The points of `--points`.
pub(super) struct Listed<'a> {
    pub(super) source: Source<'a>,
    pub(super) reading: Options,
    pub(super) table: Table,
    /// That of each row, unless it was left out.
    pub(super) nodes: Vec<Option<u32>>,
    pub(super) weights: Option<Vec<Decimal>>,
}

impl<'a> Listed<'a> {
    /// Its file can be read again if it `is_labelled`.
    pub(super) fn read(
        path: &'a Path,
        record: &Record,
        names: &mut Names,
        is_labelled: bool,
    ) -> Result<Self> {
        let mut source = Source::new(path);
        if is_labelled {
            source.keep()?;
        }
        let reading = reading(&mut source, record, &record.choices(), names)?;
        let mut table = source.table(&reading, &record.choices())?;
        let nodes = find(names, &source, &table)?.into_iter();
        let mut nodes = Vec::from_iter(nodes.map(|node| Some(node as u32)));
        // Without this column, the labels copy each weight as it is written, with every digit.
        let weights = table.columns.pop().map(|column| {
            let mut weights = Vec::with_capacity(nodes.len());
            for (row, weight) in column.decimals().enumerate() {
                let place = || format!("{source}: {}", table.locate(row, &column.heading));
                match weight.map(|weight| weight.to_string()) {
                    Some(text) => weights.push(text.parse().map_err(|cause| {
                        anyhow!("{}: the weight {} {cause}", place(), printable(&text))
                    })?),
                    None if record.reading.skip_missing => nodes[row] = None,
                    None => bail!("{}: {MISSING}", place()),
                }
            }
            if weights.len() < nodes.len() {
                let rows = counted(nodes.len() - weights.len(), "row");
                note(format_args!("{source}: left out {rows} without a weight"));
            }
            Ok(weights)
        });
        let weights = weights.transpose()?;
        if !is_labelled {
            table.texts.clear();
        }
        Ok(Self {
            source,
            reading,
            table,
            nodes,
            weights,
        })
    }

    /// "2 and 4": the first two lines that name a `point`.
    pub(super) fn lines(&self, point: usize) -> String {
        let rows = (0..self.nodes.len()).filter(|&row| self.nodes[row] == Some(point as u32));
        let line = |row| self.table.places.get(row).line.to_string();
        Vec::from_iter(rows.take(2).map(line)).join(" and ")
    }
}

const MISSING: &str = "the weight is missing; --skip-missing leaves out such rows";

/// The nodes in a file of sites or existing centers, ascending and each once.
pub(super) fn read_set(path: &Path, record: &Record, names: &mut Names) -> Result<Vec<usize>> {
    let (mut source, choices) = (
        Source::new(path),
        [Choice::text(record.flags.name.as_deref())],
    );
    let reading = reading(&mut source, record, &choices, names)?;
    let table = source.table(&reading, &choices)?;
    if table.is_empty() {
        note(format_args!("{source} lists no node"));
    }
    find(names, &source, &table).map(as_set)
}

/// How to read a list. Names may hold a separator, as `sp|P69905` does. So if only names are wanted, and the first
/// line below any header is that of a node, no line is split.
fn reading(
    source: &mut Source,
    record: &Record,
    choices: &[Choice],
    names: &mut Names,
) -> Result<Options> {
    let usual = shared(&record.reading);
    if choices.len() > 1 {
        return Ok(usual);
    }
    source.keep()?;
    let whole = Options {
        separator: Some(Separator::None),
        ..usual.clone()
    };
    let lines = source.read(|bytes| Reader::new(bytes, &whole, choices)?.table());
    let is_list = lines.is_ok_and(|lines| {
        !lines.is_empty() && names.find([lines.texts[0].get(0)].into_iter()).is_ok()
    });
    Ok(if is_list { whole } else { usual })
}

pub(super) fn as_set(mut nodes: Vec<usize>) -> Vec<usize> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// The node that each row of a list names.
fn find(names: &mut Names, source: &Source, table: &Table) -> Result<Vec<usize>> {
    let nodes = names.find((0..table.len()).map(|row| table.texts[0].get(row)));
    nodes.map_err(|(row, error)| {
        let heading = &table.texts[0].heading;
        let advice = match row {
            _ if table.texts[0].get(row).is_empty() => "; a center within an edge cannot be listed",
            0 if heading.name.is_empty() && matches!(error, NameError::Unknown { .. }) => {
                "; if that is a header, give it to --name"
            }
            _ => "",
        };
        anyhow!("{source}: {}: {error}{advice}", table.locate(row, heading))
    })
}
