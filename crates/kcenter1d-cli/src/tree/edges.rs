//! A forest from a table of edges.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use anyhow::{Context, Result, anyhow, bail, ensure};
use kcenter_newick::{Names, Negative};
use kcenter_tree::{Decimal, Edge, Error, Forest};
use kcenter1d_table::{Choice, Options, Table, folded};

use super::BYTES_A_NODE;
use super::question::advice;
use crate::room;
use crate::source::Source;
use crate::wording::{note, printable};

/// What programs write for an empty cell.
const NO_NODE: [&str; 7] = ["NA", "N/A", "#N/A", "NaN", "NULL", "None", "\\N"];

/// The number of an end that is empty.
const NONE: u32 = u32::MAX;

/// The nodes are numbered in the order of their names, so that the order of the rows is of no account.
pub(super) fn read(
    source: &Source,
    options: &Options,
    [from, to, length]: [&str; 3],
    negative: Negative,
) -> Result<(Forest, Names)> {
    let [from, to] = [from, to].map(|end| Choice::text(Some(end)));
    // A code for "no data" stands for an empty end here, and must not cost its row.
    let plain = Options {
        missing: Vec::new(),
        ..options.clone()
    };
    let mut table = source.table(&plain, &[from, to, Choice::digits(length)])?;
    let mut read = || {
        ensure!(!table.is_empty(), "there are no edges");
        let cells = (0..2).flat_map(|side| cells(&table, side));
        let bytes: u64 = cells.map(|cell| cell.len() as u64 + 1).sum();
        ensure!(bytes < 1 << 32, "the nodes' names may take at most 4 GiB");
        room::require(table.len(), BYTES_A_NODE)?;
        let [from, to] = [0, 1].map(|nth| &table.texts[nth].heading);
        ensure!(from != to, "--from and --to are both {from}");
        let (names, ends) = number(&Ends::new(&table, options, source));
        table.texts.clear();
        let edges = join(&table, &ends, negative, options, source)?;
        table.columns.clear();
        let forest = Forest::new(names.count(), &edges).map_err(|error| {
            let mut rows = (0..ends.len()).filter(|&row| !ends[row].contains(&NONE));
            let row = match error {
                Error::Cycle { edge, .. } => rows.nth(edge),
                Error::TooManyDigits { ends: pair } => {
                    rows.find(|&row| pair.iter().all(|&end| ends[row].contains(&(end as u32))))
                }
                _ => None,
            };
            let line = table.places.get(row.unwrap_or(0)).line;
            anyhow!("line {line}: {}", names.explain(&error))
        })?;
        if let Some(pair) = (forest.tree_count() > 1)
            .then(|| look_alike(&names))
            .flatten()
        {
            let [a, b] = pair.map(|node| printable(&names.describe(node)));
            note(format!(
                "{source}: `{a}` and `{b}` are taken for two nodes; if they are one, write them alike"
            ));
        }
        Ok((forest, names))
    };
    read().with_context(|| source.to_string())
}

/// Two nodes whose names differ only in their spelling, as `7` and `007` do, which may be why a tree has come apart.
fn look_alike(names: &Names) -> Option<[usize; 2]> {
    let plain = |node| {
        let name = folded(names.get(node).unwrap_or_default());
        let number = name.parse::<Decimal>();
        number.map_or(name, |number| number.to_string())
    };
    let hasher = RandomState::new();
    let mut hashes =
        Vec::from_iter((0..names.count()).map(|node| (hasher.hash_one(plain(node)), node)));
    hashes.sort_unstable();
    let pairs = hashes
        .array_windows()
        .filter(|[a, b]| a.0 == b.0 && plain(a.1) == plain(b.1));
    pairs.map(|[a, b]| [a.1, b.1]).min()
}

/// Those of one of the two columns of nodes.
fn cells(table: &Table, side: usize) -> impl Iterator<Item = &str> {
    (0..table.len()).map(move |row| table.texts[side].get(row))
}

/// The two columns of nodes, as they are meant.
struct Ends<'a> {
    table: &'a Table,
    /// For each, the texts that stand for no node, and what is to be cut from the others.
    blanks: [Vec<&'a str>; 2],
    suffixes: [&'a str; 2],
}

impl<'a> Ends<'a> {
    fn new(table: &'a Table, options: &'a Options, source: &Source) -> Self {
        let has = [0, 1].map(|side| {
            BTreeSet::from_iter(cells(table, side).filter(|cell| NO_NODE.contains(cell)))
        });
        let blanks = [0, 1].map(|side| {
            let mut blanks = Vec::from_iter(has[side].difference(&has[1 - side]).copied());
            for word in &blanks {
                let column = &table.texts[side].heading;
                note(format!(
                    "{source}: `{word}` in {column} is taken for an empty cell"
                ));
            }
            blanks.extend(options.missing.iter().map(String::as_str).chain([""]));
            blanks
        });
        // pandas writes whole numbers so where a column has an empty cell.
        let is_whole = |text: &str| text.parse::<i64>().is_ok();
        let is_float = |cell: &str| cell.strip_suffix(".0").is_some_and(is_whole);
        let suffixes = [0, 1].map(|side| {
            let are_floats = cells(table, side)
                .all(|cell| is_float(cell) || blanks[side].contains(&cell))
                && !cells(table, 1 - side).any(is_float);
            if are_floats { ".0" } else { "" }
        });
        Self {
            table,
            blanks,
            suffixes,
        }
    }

    /// The name at the `end` of this number, of which each row has two.
    fn get(&self, end: u32) -> Option<&'a str> {
        let (row, side) = (end as usize / 2, end as usize % 2);
        let cell = self.table.texts[side].get(row);
        (!self.blanks[side].contains(&cell))
            .then(|| cell.strip_suffix(self.suffixes[side]).unwrap_or(cell))
    }
}

/// The names in their order, and for each row the numbers of its two.
fn number(ends: &Ends) -> (Names, Vec<[u32; 2]>) {
    let named = |end| Some((ends.get(end)?, end));
    let all = || (0..2 * ends.table.len() as u32).filter_map(named);
    // Sorting by the first bytes in which they differ spares most trips to the names.
    let alike = |a: &[u8], b: &[u8]| a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let common = all().map(|(name, _)| name.as_bytes());
    let common = common.reduce(|a, b| &a[..alike(a, b)]).unwrap_or_default();
    let key = |(name, end): (&str, u32)| {
        let byte = |nth| *name.as_bytes().get(common.len() + nth).unwrap_or(&0);
        (u64::from_be_bytes(std::array::from_fn(byte)), end)
    };
    let mut keys = Vec::from_iter(all().map(key));
    keys.sort_unstable_by_key(|key| key.0);
    let (mut names, mut numbers) = (Names::default(), vec![[NONE; 2]; ends.table.len()]);
    for keys in keys.chunk_by(|a, b| a.0 == b.0) {
        let mut ends = Vec::from_iter(keys.iter().filter_map(|key| named(key.1)));
        ends.sort_unstable();
        for same in ends.chunk_by(|a, b| a.0 == b.0) {
            for &(_, end) in same {
                numbers.as_flattened_mut()[end as usize] = names.count() as u32;
            }
            names.push(same[0].0);
        }
    }
    (names, numbers)
}

/// The rows that have both `ends`, with their lengths.
fn join(
    table: &Table,
    ends: &[[u32; 2]],
    negative: Negative,
    options: &Options,
    source: &Source,
) -> Result<Vec<Edge>> {
    let column = &table.columns[0];
    let (mut edges, mut outlet) = (Vec::with_capacity(ends.len()), None);
    for (row, (&ends, length)) in ends.iter().zip(column.decimals()).enumerate() {
        let place = || table.locate(row, &column.heading);
        match (ends, length.map(|length| length.to_string())) {
            ([NONE, NONE], _) => {
                bail!("line {}: the edge has no nodes", table.places.get(row).line)
            }
            ([NONE, _] | [_, NONE], length) => {
                outlet = outlet.or(length.filter(|length| length != "0").and(Some(row)));
            }
            ([from, to], Some(length)) if !options.missing.contains(&length) => {
                let length = negative.length(&length).map_err(|cause| {
                    let (text, advice) = (printable(&length), advice(cause));
                    anyhow!("{}: the length {text} {cause}{advice}", place())
                })?;
                edges.push((from as usize, to as usize, length));
            }
            _ => bail!("{}: the length is missing", place()),
        }
    }
    if let Some(row) = outlet {
        let line = table.places.get(row).line;
        note(format_args!(
            "{source}: line {line} has only one node, so its length does not count"
        ));
    }
    Ok(edges)
}
