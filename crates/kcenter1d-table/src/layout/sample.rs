//! The first rows of a file, as one separator splits them, and what their columns hold.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use anyhow::Result;

use crate::cell::{Clue, Grammar, Kind, is_filler, trim};
use crate::options::{Options, Separator};
use crate::rows::{self, Dialect, Row, Rows};
use crate::table::Content;
use crate::text::line_start;
use crate::workbook::{Sheet, Type};

const MOST_ROWS: usize = 1000;
const MOST_CELLS: usize = 100_000;

/// Ragged rows are filled up to the longest, as far as so many cells go.
const MOST_FILLED: usize = 10 * MOST_CELLS;

/// The start of a file.
#[derive(Clone, Copy)]
pub(crate) struct Top<'t> {
    pub(crate) text: &'t str,
    /// The sheet whose outline it is.
    pub(crate) sheet: Option<&'t Sheet>,
    /// Whether its encoding is a guess.
    pub(crate) is_guessed: bool,
}

pub(super) struct SampleRow {
    pub(super) line: u64,
    pub(super) last_line: u64,
    /// The whole row, unless it has quotes.
    pub(super) text: Option<String>,
    pub(super) texts: Vec<String>,
    pub(super) kinds: Vec<Kind>,
    pub(super) starts_with_quote: bool,
    /// How many of its separators may be part of a cell.
    pub(super) loose: usize,
    /// Whether it numbers the columns, or gives their formats.
    pub(super) is_key: bool,
}

impl SampleRow {
    fn new(row: &Row, dialect: Dialect, grammar: &Grammar, codes: &[String]) -> Self {
        let mut texts = row.texts();
        // In a header of two rows, a name that is merged over both belongs to the lower too.
        if row.run.sheet.is_some() && !texts.iter().any(|text| Kind::of(text).is_value()) {
            let name = |at: usize| row.name([at, at]);
            let firsts = (0..row.len()).filter(|&at| at == 0 || name(at) != name(at - 1));
            firsts.for_each(|at| texts[at] = trim(&name(at)).into());
        }
        let is_date = |text: &str| *grammar != Grammar::Usual && grammar.fits(text.as_bytes());
        let is_code = |text: &str| codes.iter().any(|code| code.eq_ignore_ascii_case(text));
        let kind = |(at, text): (usize, &String)| match Kind::of(&row.cell(at)) {
            _ if row.type_of(at) == Type::OffCalendar => Kind::Date,
            // A sheet's number shows nothing of how texts write theirs.
            Kind::Number(_) if row.type_of(at) == Type::Number => Kind::Number(Clue::None),
            Kind::Amount(_) if row.type_of(at) == Type::Number => Kind::Amount(Clue::None),
            Kind::Text if is_code(text) => Kind::Missing,
            kind if !kind.is_number() && is_date(text) => Kind::Date,
            kind => kind,
        };
        Self {
            line: row.line,
            last_line: row.last_line,
            text: (!row.has_quotes()).then(|| row.source().into()),
            kinds: texts.iter().enumerate().map(kind).collect(),
            texts,
            starts_with_quote: row.source().starts_with(char::from(dialect.quoting.quote)),
            loose: row.loose_separators().count(),
            is_key: false,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.texts.len()
    }

    pub(super) fn has_value(&self) -> bool {
        self.kinds.iter().any(|kind| kind.is_value())
    }

    /// How many of its cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.texts.iter().filter(|text| !text.is_empty()).count()
    }

    /// Whether it is `(1) (2) (3)`, as in printed tables, or the `5s 20d 14n` of the USGS.
    fn looks_like_key(&self) -> bool {
        let is_format = |text: &String| {
            let width = text.strip_suffix(['s', 'd', 'n']);
            width.is_some_and(|width| width.parse::<u16>().is_ok())
        };
        let values = || (self.texts.iter().zip(&self.kinds)).filter(|(_, kind)| kind.is_value());
        let number = |text: &str| text.strip_prefix('(')?.strip_suffix(')')?.parse().ok();
        let numbers: Option<Vec<_>> = values().map(|(text, _)| number(text)).collect();
        let counts = |all: Vec<u16>| {
            all.len() > 1 && all[0] <= 2 && all.is_sorted_by(|a, b| a.checked_add(1) == Some(*b))
        };
        (self.len() > 1 && self.texts.iter().all(is_format)) || numbers.is_some_and(counts)
    }
}

/// The number of cells up to the last that is not empty.
pub(super) fn extent(texts: &[String]) -> usize {
    let last = texts.iter().rposition(|text| !text.is_empty());
    last.map_or(0, |last| last + 1)
}

pub(super) struct Sample {
    pub(super) dialect: Dialect,
    /// The one that the user asks for.
    pub(super) grammar: Grammar,
    pub(super) is_ragged: bool,
    pub(super) rows: Vec<SampleRow>,
    /// The index of the first row of data, if the user has stated its line.
    pub(super) data: Option<usize>,
    /// The usual number of cells in a row that has a value.
    pub(super) width: usize,
    /// What each column holds in the regular rows.
    pub(super) contents: Vec<Content>,
}

impl Sample {
    /// Splits the first rows of `text`, from `first_line` on. It fails only if not even one with a
    /// value can be read.
    pub(super) fn new(
        Top { text, sheet, .. }: Top,
        dialect: Dialect,
        first_line: u64,
        options: &Options,
    ) -> Result<Self> {
        let mut sample = Self {
            dialect,
            grammar: Grammar::new(options, true),
            is_ragged: options.ragged,
            rows: Vec::new(),
            data: None,
            width: 0,
            contents: Vec::new(),
        };
        let line = options.data.unwrap_or(0).max(first_line);
        let (above, rest) = text.split_at(line_start(text, line));
        if options.data.is_some() {
            // What stands there need not be rows at all.
            let above = &above[line_start(text, first_line)..];
            let _ = sample.take(above, sheet, first_line, options);
            sample.data = Some(sample.rows.len());
        }
        let top = sample.rows.len();
        if let Err(error) = sample.take(rest, sheet, line, options)
            && !sample.rows[top..].iter().any(SampleRow::has_value)
        {
            return Err(error);
        }
        sample.mark_dates();
        find_key(&mut sample.rows);
        settle_words(&mut sample.rows[top..]);
        // Rows without a value only break ties.
        let mut votes = HashMap::<usize, (usize, usize)>::new();
        for row in &sample.rows[top..] {
            let (with_value, all) = votes.entry(row.len()).or_default();
            *with_value += usize::from(row.has_value());
            *all += 1;
        }
        let usual = (votes.into_iter()).max_by_key(|&(width, votes)| (votes, Reverse(width)));
        sample.width = usual.map_or(0, |(width, _)| width);
        if options.ragged {
            let widest = sample.rows.iter().map(SampleRow::len).max().unwrap_or(0);
            let most = MOST_FILLED / sample.rows.len().max(1);
            sample.width = sample.width.max(widest.min(most));
            for row in &mut sample.rows {
                row.texts.resize(sample.width, String::new());
                row.kinds.resize(sample.width, Kind::Missing);
            }
        }
        sample.contents = contents(sample.regular(), sample.width);
        Ok(sample)
    }

    /// Adds the first rows of `text`, which starts on `line`.
    fn take(
        &mut self,
        text: &str,
        sheet: Option<&Sheet>,
        line: u64,
        options: &Options,
    ) -> Result<()> {
        let (mut reader, mut count, mut cells) = (Rows::new(text, sheet, self.dialect, line), 0, 0);
        while let Some(run) = reader.next()? {
            for row in run.rows() {
                let sampled = SampleRow::new(&row, self.dialect, &self.grammar, &options.missing);
                self.rows.push(sampled);
                (count, cells) = (count + 1, cells + row.len());
                if count == MOST_ROWS || (cells >= MOST_CELLS && count >= 3) {
                    return Ok(());
                }
            }
        }
        rows::check_end(&text.as_bytes()[reader.at..], reader.line)
    }

    /// The cells from `start` on that are one date in the user's format, if there are such.
    pub(super) fn formatted(&self, row: &SampleRow, start: usize) -> Option<Range<usize>> {
        let Grammar::Format(format) = &self.grammar else {
            return None;
        };
        let between = char::from(self.dialect.separator.byte());
        let is_between = |c: char| c == between || (c == ' ' && between == '\t');
        let parts = format.text.split(is_between);
        let most = parts.filter(|part| !part.is_empty()).count().max(1);
        let fits = |cells: &Range<usize>| {
            let joined = |texts: &[String]| texts.join(&between.to_string());
            let date = row.texts.get(cells.clone()).map(joined);
            date.is_some_and(|date| self.grammar.fits(date.as_bytes()))
        };
        (1..=most).map(|count| start..start + count).find(fits)
    }

    /// The first date in the user's format that a row has.
    pub(super) fn first_formatted(&self, row: &SampleRow) -> Option<Range<usize>> {
        (0..row.len()).find_map(|start| self.formatted(row, start))
    }

    /// The first line of the longest stretch of rows with the usual width and no word among their
    /// values, if few rows above it are like that too, or at most half and it is longer than they.
    pub(super) fn first_steady_line(&self) -> Option<u64> {
        let is_steady = |row: &SampleRow| row.len() == self.width && self.is_like_data(row);
        let stretches = self.rows.chunk_by(|a, b| is_steady(a) == is_steady(b));
        let steady = stretches.filter(|rows| is_steady(&rows[0]));
        let longest = steady.min_by_key(|rows| Reverse(rows.len()))?;
        let line = longest[0].line;
        let above = self.rows.iter().take_while(|row| row.line < line);
        let all = above.clone().count();
        let like = above.filter(|row| is_steady(row)).count();
        let may_describe = like * 2 <= all && (like <= 2 || like + 2 < all);
        (like * 3 < all || (may_describe && like < longest.len())).then_some(line)
    }

    /// Whether a fifth of the rows have their words in another number than most, as in a log.
    pub(super) fn is_uneven(&self) -> bool {
        let odd = self.rows.iter().filter(|row| row.len() != self.width);
        matches!(self.dialect.separator, Separator::Space | Separator::None)
            && odd.count() * 5 > self.rows.len().max(5)
    }

    /// Takes the words within a date of several cells for values.
    fn mark_dates(&mut self) {
        for index in 0..self.rows.len() {
            let cells = self.first_formatted(&self.rows[index]);
            for kind in &mut self.rows[index].kinds[cells.unwrap_or_default()] {
                if !kind.is_number() {
                    *kind = Kind::Date;
                }
            }
        }
    }

    pub(super) fn is_spaced(&self) -> bool {
        self.dialect.is_spaced()
    }

    /// The rows of the usual width that have a value.
    pub(super) fn regular(&self) -> impl Iterator<Item = &SampleRow> + Clone {
        (self.rows[self.data.unwrap_or(0)..].iter())
            .filter(|row| row.len() == self.width && row.has_value())
    }

    /// The cells of `row` that stand in columns of values, and what those hold.
    pub(super) fn values_of<'r>(
        &self,
        row: &'r SampleRow,
    ) -> impl Iterator<Item = (Content, Kind, &'r str)> {
        let cells = self.contents.iter().zip(&row.kinds).zip(&row.texts);
        let cells = cells.map(|((&content, &kind), text)| (content, kind, text.as_str()));
        cells.filter(|(content, ..)| content.is_values())
    }
}

/// A key stands alone of its kind, between a header and data.
fn find_key(rows: &mut [SampleRow]) {
    let count = rows.len();
    let mut keys = (rows.iter_mut().enumerate()).filter(|(_, row)| row.looks_like_key());
    if let (Some((index, key)), None) = (keys.next(), keys.next())
        && index + 1 < count
    {
        key.is_key = true;
        key.kinds.fill(Kind::Text);
    }
}

/// A number with a word is text, unless half of its column has that word.
fn settle_words(rows: &mut [SampleRow]) {
    let word = |text: &str| String::from(text.trim_start_matches(|c: char| !c.is_alphabetic()));
    let mut counts = HashMap::<(usize, String), usize>::new();
    let is_worded = |kind: &Kind| matches!(kind, Kind::Worded(_));
    for row in &*rows {
        for at in (0..row.len()).filter(|&at| is_worded(&row.kinds[at])) {
            *counts.entry((at, word(&row.texts[at]))).or_default() += 1;
        }
    }
    let all = rows.len();
    for row in rows {
        for (at, kind) in row.kinds.iter_mut().enumerate() {
            if is_worded(kind) && counts[&(at, word(&row.texts[at]))] * 2 < all {
                *kind = Kind::Text;
            }
        }
    }
}

/// What each of the first `width` columns of `rows` holds: the likeliest kind of value that makes
/// up half of it.
pub(super) fn contents<'r>(
    rows: impl Iterator<Item = &'r SampleRow>,
    width: usize,
) -> Vec<Content> {
    #[derive(Clone, Copy, Default)]
    struct Census {
        numbers: usize,
        amounts: usize,
        chainage: usize,
        times: usize,
        fillers: usize,
        /// All but those that are missing.
        cells: usize,
    }
    let mut columns = vec![Census::default(); width];
    for row in rows {
        for ((census, kind), text) in columns.iter_mut().zip(&row.kinds).zip(&row.texts) {
            census.cells += usize::from(*kind != Kind::Missing);
            match kind {
                Kind::Number(_) => census.numbers += 1,
                Kind::Amount(_) | Kind::Marked(_) | Kind::Worded(_) => census.amounts += 1,
                Kind::Chainage => census.chainage += 1,
                Kind::Date | Kind::Clock => census.times += 1,
                Kind::Missing => census.fillers += usize::from(is_filler(text)),
                Kind::Text => {}
            }
        }
    }
    let content = |census: Census| {
        let is_half = |count: usize| count * 2 >= census.cells;
        match census.cells {
            0 => Content::Empty,
            cells if census.numbers * 2 >= cells + census.fillers => Content::Numbers,
            _ if is_half(census.chainage) => Content::Chainage,
            _ if is_half(census.times) => Content::Times,
            _ if is_half(census.numbers + census.amounts) => Content::Amounts,
            _ => Content::Text,
        }
    };
    columns.into_iter().map(content).collect()
}
