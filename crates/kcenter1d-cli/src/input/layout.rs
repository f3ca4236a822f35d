//! The shape of a table, worked out from the head of its file: separator, header and columns.

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::Options;
use super::cell::{Cell, Clue, Mark};
use super::header::{Choice, Heading};
use super::rows::Separator;
use super::sample::{Sample, SampleRow, Start, is_numeric};
use super::{split, totals};

#[derive(Debug)]
pub(super) struct Layout {
    pub(super) separator: Separator,
    pub(super) headings: Vec<Heading>,
    /// The line of the first row of data; `None` if there is no such row.
    pub(super) body_line: Option<u64>,
    /// The line on which the table starts, if something that was not asked to be skipped is above.
    pub(super) below_title: Option<u64>,
    /// The first column of text, which names the rows.
    pub(super) name_column: Option<usize>,
    /// The columns in which a word such as "Total" would stand out.
    pub(super) label_columns: Vec<usize>,
    /// The decimal marks that the first rows show.
    pub(super) marks: Vec<Mark>,
}

impl Layout {
    pub(super) fn detect(head: &[u8], options: &Options, choices: &[Choice]) -> Result<Self> {
        let announced = announced_separator(head);
        let first_line = options
            .header
            .unwrap_or(0)
            .max(1 + u64::from(announced.is_some()));
        let text = &head[line_start(head, first_line)..];
        if text.is_empty() && options.header.is_some_and(|line| line > 1) {
            bail!("--header {first_line} is past the end of the file, or of its first 4 MiB");
        }
        let stated = options.separator.or(announced);
        let (sample, start) = split::best(text, first_line, stated, options, choices)?;
        if options.header.is_none()
            && start.header.is_none()
            && start.body < sample.rows.len()
            && sample.may_be_header(start.body)
        {
            let line = sample.rows[start.body].line;
            bail!(
                "line {line} may be a header of numbers; pass --header {line} if so, or --header 0 if it is data"
            );
        }
        Ok(Self::new(&sample, start))
    }

    fn new(sample: &Sample, start: Start) -> Self {
        let header = start.header.and_then(|index| sample.rows.get(index));
        let body = sample.rows.get(start.body..).unwrap_or_default();
        let mut names = header.map_or(&[][..], |row| &row.texts);
        if sample.separator == Separator::Space
            && names.len() == sample.width + 1
            && names[0] == "#"
        {
            names = &names[1..];
        }
        // Trailing separators make no columns.
        let extent = sample
            .regular()
            .map(SampleRow::extent)
            .max()
            .unwrap_or(sample.width);
        let width = header.map_or(extent, |row| row.extent().max(extent).min(names.len()));
        let headings: Vec<_> = (0..width)
            .map(|index| Heading {
                index,
                name: names.get(index).cloned().unwrap_or_default(),
                numeric: is_numeric(body.iter(), index),
            })
            .collect();
        let cells = |at: usize| {
            body.iter()
                .filter_map(move |row| row.cells.get(at).copied())
        };
        let columns = |numeric: bool| {
            headings
                .iter()
                .filter(move |h| h.numeric == numeric)
                .map(|heading| heading.index)
        };
        let is_category = |at: usize| {
            let texts = body.iter().filter_map(|row| row.texts.get(at));
            let labels = texts
                .filter(|text| totals::is_label(text.as_bytes()))
                .count();
            labels > 1 && labels * 2 > body.len()
        };
        let shown = |&mark: &Mark| {
            columns(true)
                .flat_map(cells)
                .any(|cell| cell.clue() == Some(Clue::Shows(mark)))
        };
        let top = start.header.unwrap_or(start.body);
        Self {
            separator: sample.separator,
            body_line: body.first().map(|row| row.line),
            below_title: sample.rows.get(top).filter(|_| top > 0).map(|row| row.line),
            name_column: columns(false).find(|&at| cells(at).any(|cell| cell == Cell::Text)),
            label_columns: (0..width).filter(|&at| !is_category(at)).collect(),
            marks: [Mark::Point, Mark::Comma]
                .into_iter()
                .filter(shown)
                .collect(),
            headings,
        }
    }
}

/// The separator of Excel's first line `sep=;`.
fn announced_separator(head: &[u8]) -> Option<Separator> {
    let (word, rest) = head
        .strip_prefix(b"\"")
        .unwrap_or(head)
        .split_at_checked(4)?;
    let mut separators = Separator::value_variants().iter().copied();
    separators.find(|s| word.eq_ignore_ascii_case(b"sep=") && rest.first() == Some(&s.byte()))
}

/// The offset at which a line, counted from 1, starts; the length of `text` if it has fewer.
pub(super) fn line_start(text: &[u8], line: u64) -> usize {
    let mut starts = std::iter::once(0).chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
    let index = usize::try_from(line - 1).unwrap_or(usize::MAX);
    starts.nth(index).unwrap_or(text.len())
}
