//! Which separator a file has: each is tried on its first rows, and the best fit wins.

use std::cmp::Reverse;

use anyhow::Result;
use clap::ValueEnum;

use super::Options;
use super::cell::{Cell, Mark};
use super::header::Choice;
use super::rows::Separator;
use super::sample::{Sample, Start};

/// The first rows of `text` as the `stated` or the best separator splits them, and where their
/// table starts.
pub(super) fn best(
    text: &[u8],
    first_line: u64,
    stated: Option<Separator>,
    options: &Options,
    choices: &[Choice],
) -> Result<(Sample, Start)> {
    let occurs =
        |separator: Separator| separator == Separator::None || text.contains(&separator.byte());
    let is_candidate =
        |&&separator: &&Separator| stated.map_or_else(|| occurs(separator), |s| s == separator);
    let (mut splits, mut failure) = (Vec::new(), None);
    for &separator in Separator::value_variants().iter().filter(is_candidate) {
        match Sample::new(text, separator, first_line) {
            Ok(sample) => {
                let start = match options.header {
                    Some(0) => Start {
                        header: None,
                        named: false,
                        body: 0,
                    },
                    Some(_) => Start::below(0, false),
                    None => sample.start(choices),
                };
                if separator != Separator::None || !is_overruled(&sample, start, &splits, choices) {
                    splits.push((sample, start));
                }
            }
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let most = splits
        .iter()
        .map(|(sample, _)| sample.regular().count())
        .max()
        .unwrap_or(0);
    let best = splits
        .into_iter()
        .max_by_key(|(sample, start)| merit(sample, *start, most, options, choices));
    match (best, failure) {
        (Some(best), failure) if most > 0 || failure.is_none() => Ok(best),
        (_, failure) => Err(failure.expect("each separator gave a sample or an error")),
    }
}

/// `1,5` is both one number and two. The lines stay whole only if no second column is asked for,
/// and their header does not split as they do.
fn is_overruled(
    whole: &Sample,
    start: Start,
    splits: &[(Sample, Start)],
    choices: &[Choice],
) -> bool {
    let header = start
        .header
        .filter(|_| !start.named)
        .and_then(|index| whole.rows.get(index));
    splits
        .iter()
        .filter(|(split, _)| split.width > 1)
        .any(|(split, _)| {
            let mut full_rows = split
                .rows
                .iter()
                .filter(|row| row.cells.len() == split.width);
            !has_columns(whole, choices)
                || header.is_some_and(|header| full_rows.any(|row| row.line == header.line))
        })
}

fn has_columns(sample: &Sample, choices: &[Choice]) -> bool {
    choices
        .iter()
        .all(|choice| choice.number().is_none_or(|number| number <= sample.width))
}

/// How well a separator explains a file. The earlier parts count first.
fn merit(
    sample: &Sample,
    start: Start,
    most_regular: usize,
    options: &Options,
    choices: &[Choice],
) -> impl Ord + use<> {
    let regular = sample.regular().count();
    let data = || sample.rows.iter().filter(|row| row.has_number());
    let rows = data().count();
    let words = data()
        .flat_map(|row| &row.cells)
        .filter(|&&cell| cell == Cell::Text)
        .count();
    let header = start.header.and_then(|index| sample.rows.get(index));
    let splits_numbers = sample.separator == Separator::Comma
        && options.decimal == Some(Mark::Comma)
        && header.is_none();
    let whole = sample.separator == Separator::None;
    let splits = sample.width > 1 && !splits_numbers;
    (
        regular * 2 >= most_regular,
        start.named,
        (sample.width > 1 || whole) && header.is_some_and(|row| !row.has_number()),
        // Words in a row, to the nearest whole: a wrong separator leaves numbers stuck together.
        Reverse((2 * words + rows) / (2 * rows).max(1)),
        splits,
        whole,
        regular,
        has_columns(sample, choices),
        Reverse(sample.separator),
    )
}
