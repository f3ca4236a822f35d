//! A column of numbers, gathered cell by cell.
//!
//! `1,234` cannot be read alone. Such cells wait until the column, or else the rest of the file,
//! has shown its decimal mark.

use std::ops::Range;

use anyhow::{Result, bail};

use super::refusal::{Context, Found, Refusal, source};
use super::units::Unit;
use crate::cell::{self, Amount, Clue, Figure, is_missing, thousands, trim};
use crate::layout::Role;
use crate::options::{Mark, Options};
use crate::rows::{Extent, bytes, unindented};
use crate::scale::{Notation, Scale};
use crate::table::{Column, Digits, Heading, LongCells, is_short};
use crate::wording::{Tally, printable};

#[derive(Clone, PartialEq)]
pub(super) struct Numbers {
    pub(super) column: Column,
    rules: Rules,
    /// The cells like `1.234` and `1,234` that came before the mark was known.
    waiting: [Waiting; 2],
    marked: Tally,
    /// The index and the text of the first cell whose number had to be converted.
    converted: Option<(usize, String)>,
    /// The line of the first whole number that had to be rounded.
    rounded: Option<u64>,
}

/// How the next cell is read.
#[derive(Clone, PartialEq)]
struct Rules {
    /// The decimal mark, and the line that showed it unless the user stated it.
    decimal: Option<(Mark, Option<u64>)>,
    /// For each mark, whether a cell with it waits.
    has_waiting: [bool; 2],
    unit: Unit,
    /// The notation in which its decimals are to be exact, if they are.
    exact: Option<Notation>,
    ignores_marks: bool,
    is_position: bool,
    is_count: bool,
    /// Whether each cell keeps all its digits, and a missing one is NaN.
    has_gaps: bool,
}

#[derive(Clone, Default, PartialEq)]
struct Waiting {
    indices: Vec<Range<usize>>,
    /// The text of the first.
    first: Option<String>,
}

impl Waiting {
    #[inline]
    fn add(&mut self, index: usize) {
        match self.indices.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => self.indices.push(index..index + 1),
        }
    }
}

impl Numbers {
    pub(super) fn new(heading: &Heading, role: Role, options: &Options) -> Self {
        let (mut unit, is_count) = (Unit::default(), matches!(role, Role::Count));
        if let Role::List(like) = role {
            unit.usual.clone_from(&like.unit);
        }
        let exact = match role {
            // Beside chainage, a number is a distance.
            Role::List(like) if !like.scale.is_plain() => Some(like.scale.notation().clone()),
            Role::Axis | Role::Count | Role::Digits => None,
            _ => options.exact_decimals.then_some(Notation::Plain),
        };
        let may_need = options.keep_digits && !matches!(role, Role::Axis);
        let has_gaps = matches!(role, Role::Digits);
        let digits = if exact.is_some() || may_need || is_count || has_gaps {
            let mut long = LongCells::default();
            long.is_unbounded = has_gaps;
            Digits::Kept(long)
        } else {
            Digits::Dropped
        };
        let rules = Rules {
            decimal: options.decimal.map(|mark| (mark, None)),
            has_waiting: [false; 2],
            unit,
            exact,
            ignores_marks: options.ignore_marks,
            is_position: matches!(role, Role::Position | Role::Axis),
            is_count,
            has_gaps,
        };
        Self::with(Column::new(heading.clone(), digits), rules)
    }

    fn with(column: Column, rules: Rules) -> Self {
        Self {
            column,
            rules,
            waiting: Default::default(),
            marked: Tally::default(),
            converted: None,
            rounded: None,
        }
    }

    pub(super) fn emptied(&self) -> Self {
        Self::with(self.column.emptied(), self.rules.clone())
    }

    pub(super) fn append(&mut self, later: Self) {
        let above = self.column.values.len();
        self.rules = later.rules;
        self.rules.unit.saw(&later.column.values);
        self.column.append(later.column);
        for (waiting, later) in self.waiting.iter_mut().zip(later.waiting) {
            let moved = |run: Range<usize>| above + run.start..above + run.end;
            waiting.indices.extend(later.indices.into_iter().map(moved));
            waiting.first = waiting.first.take().or(later.first);
        }
        self.note_waiting();
        self.marked.add_all(later.marked);
        let converted = later.converted.map(|(index, text)| (above + index, text));
        self.converted = self.converted.take().or(converted);
        self.rounded = self.rounded.or(later.rounded);
    }

    fn note_waiting(&mut self) {
        for (has_waiting, waiting) in self.rules.has_waiting.iter_mut().zip(&self.waiting) {
            *has_waiting |= waiting.first.is_some();
        }
    }

    /// Stops keeping its decimals as written, unless it cannot do without them.
    pub(super) fn drop_digits(&mut self) {
        let are_needed = self.rules.exact.is_some() || self.rules.is_count || self.rules.has_gaps;
        if self.column.digits.are_kept() && !are_needed {
            self.column.digits = Digits::Dropped;
        }
    }

    #[inline]
    pub(super) fn decimal(&self) -> Option<Mark> {
        self.rules.decimal.map(|(mark, _)| mark)
    }

    #[inline(never)]
    pub(super) fn glance(&mut self, text: &[u8], cells: &mut [Extent], found: &mut Found) {
        self.note_waiting();
        self.rules.unit.saw(&self.column.values);
        let (unit, values, mut signs) = (&self.rules.unit, &mut found.values[..], Vec::new());
        if !unit.is_absent() {
            signs.extend(cells.iter_mut().map(|cell| unit.take_off(text, cell)));
        } else if bytes(text, cells[0]).starts_with(b" ") {
            (cells.iter_mut()).for_each(|cell| *cell = unindented(text, *cell));
        }
        let long = (cells.iter()).filter(|[start, end]| end - start > f64::DIGITS);
        if !self.column.digits.are_kept() && long.count() > cells.len() / 16 {
            found.residues.resize(cells.len(), 0);
            cell::shorts::<3>(text, cells, self.decimal(), values, &mut found.residues);
        } else {
            cell::shorts::<2>(text, cells, self.decimal(), values, &mut []);
        }
        if values.iter().fold(false, |any, value| any | value.is_nan()) {
            let all = values.iter_mut().zip(&*cells).enumerate();
            let is_open = |value: f64, [start, end]: Extent| value.is_nan() && start < end;
            for (index, (value, &cell)) in all.filter(|(_, (value, cell))| is_open(**value, **cell))
            {
                let cell = bytes(text, cell);
                *value = match self.decimal().is_none().then(|| cell::unsure(cell)) {
                    Some(Some((mark, value))) if self.rules.has_waiting[mark as usize] => {
                        found.waiting.push((index, mark));
                        value
                    }
                    _ => self.long(cell).unwrap_or(f64::NAN),
                };
            }
        }
        for (residue, &sign) in found.residues.iter_mut().zip(&signs) {
            *residue *= sign as i16;
        }
        for (value, sign) in values.iter_mut().zip(signs) {
            // Without its unit, only zero will do.
            let is_sound = (sign != 0.0) | (*value == 0.0);
            let signed = sign * *value + 0.0;
            *value = if is_sound { signed } else { f64::NAN };
        }
    }

    /// Takes some `rows` of what a glance has `found`.
    pub(super) fn extend(&mut self, found: &Found, rows: Range<usize>) {
        let above = found.waiting.partition_point(|&(row, _)| row < rows.start);
        let below = found.waiting.partition_point(|&(row, _)| row < rows.end);
        for &(row, mark) in &found.waiting[above..below] {
            self.waiting[mark as usize].add(self.column.values.len() + row - rows.start);
        }
        let residues = found.residues.get(rows.clone()).unwrap_or_default();
        self.column.extend(&found.values[rows], residues);
    }

    /// The value of a bare number, if it neither shows the decimal mark nor has digits to be kept.
    #[inline(never)]
    fn long(&self, bytes: &[u8]) -> Option<f64> {
        (!self.column.digits.are_kept() || is_short(bytes)).then_some(())?;
        // Before a unit, `1.e3` is no number.
        (self.rules.unit.found.is_none() || !bytes.iter().any(u8::is_ascii_alphabetic))
            .then_some(())?;
        match self.decimal() {
            Some(Mark::Point)
                if !matches!(bytes, [.., b',', _, _, _])
                    && let Some(value) = cell::plain(bytes) =>
            {
                Some(value)
            }
            Some(mark) => cell::grouped(bytes, mark),
            None if bytes.iter().any(|byte| matches!(byte, b'.' | b',')) => None,
            None => cell::grouped(bytes, Mark::Point),
        }
    }

    /// A cell that `is_typed` is a sheet's number, whose decimal mark is the point.
    pub(super) fn push(&mut self, cell: &str, is_typed: bool, line: u64) -> Result<(), Refusal> {
        let is_bare = !is_typed && !cell.is_empty() && self.rules.unit.found.is_none();
        if let Some(value) = is_bare.then(|| self.long(cell.as_bytes())).flatten() {
            self.column.values.push(value);
            return Ok(());
        }
        let known = is_typed.then_some(Mark::Point).or(self.decimal());
        let bare = (!cell.is_empty()).then(|| Figure::read_with(cell, known));
        let mut figure = if let Some(figure) = bare.flatten() {
            self.rules.unit.check_bare(&figure)?;
            figure
        } else if !is_missing(trim(cell)) {
            self.undress(cell, line)?
        } else if self.rules.has_gaps {
            self.column.values.push(f64::NAN);
            return Ok(());
        } else {
            return Err(Refusal::Missing);
        };
        if is_typed {
            figure.clue = Clue::None;
        }
        self.push_figure(&figure, cell, line)
    }

    /// The number in a cell that has more to it.
    fn undress(&mut self, cell: &str, line: u64) -> Result<Figure, Refusal> {
        let text = trim(cell);
        let because = |reason: &str| Err(Refusal::Because(reason.into()));
        let amount = Amount::read(text, self.column.heading.habits);
        let amount = amount.ok_or(Refusal::Not("a number"))?;
        if amount.is_doubtful {
            return because(
                "has a letter that may be a multiplier or a unit; write the number out",
            );
        }
        if amount.is_marked && !self.rules.ignores_marks {
            return because("has a footnote mark; --ignore-marks reads the number without it");
        }
        if amount.is_marked {
            self.marked.add(line);
        }
        if amount.is_converted {
            (self.converted).get_or_insert_with(|| (self.column.values.len(), printable(text)));
        }
        self.rules.unit.check(&amount, &self.column.values, line)?;
        self.rules.unit.learn(cell, &amount);
        Ok(amount.figure)
    }

    #[inline]
    fn push_figure(&mut self, figure: &Figure, cell: &str, line: u64) -> Result<(), Refusal> {
        let (mut number, index) = (figure.number, self.column.values.len());
        let (value, _) = number.to_parts();
        if value.is_infinite() {
            return Err(Refusal::Because("is infinite, or too large for f64".into()));
        }
        match (figure.clue, self.rules.decimal) {
            (Clue::Shows(mark), None) => self.rules.decimal = Some((mark, Some(line))),
            (Clue::Shows(mark), Some((known, since))) if mark != known => {
                let source = source(since, "--decimal asks for");
                let known = known.name();
                return Err(Refusal::Because(format!(
                    "does not fit the decimal {known} that {source}"
                )));
            }
            (Clue::Unsure(mark), None) => {
                let waiting = &mut self.waiting[mark as usize];
                (waiting.first).get_or_insert_with(|| printable(trim(cell)));
                waiting.add(index);
            }
            (Clue::Unsure(mark), Some((known, _))) if mark != known => {
                number = thousands(value).into();
            }
            _ => {}
        }
        if figure.is_rounded {
            self.rounded.get_or_insert(line);
        }
        // An unsure one has six digits at most, and may yet change.
        if !matches!(figure.clue, Clue::Unsure(_)) {
            self.column.digits.add(index, &figure.digits);
        }
        self.column.push(number);
        Ok(())
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.column.truncate(length);
        self.converted.take_if(|(index, _)| *index >= length);
        for waiting in &mut self.waiting {
            waiting.indices.pop_if(|run| {
                run.end = run.end.min(length);
                run.start >= length
            });
            waiting.first.take_if(|_| waiting.indices.is_empty());
        }
    }

    pub(super) fn finish(mut self, context: &mut Context) -> Result<Column> {
        self.settle_waiting(context)?;
        let Context { places, notes, .. } = context;
        let (mut column, rules) = (self.column, self.rules);
        let heading = column.heading.clone();
        let place = |index| heading.at(places.get(index).line);
        notes.extend(self.converted.map(|(index, text)| {
            let (place, value) = (place(index), column.get(index));
            format!("{place}: `{text}` is read as {value}")
        }));
        if let Some((unit, _)) = rules.unit.found {
            notes.push(format!("{heading} is read in `{}`", printable(&unit)));
            column.unit = unit;
        }
        let of_column = format!("of {heading}");
        notes.extend(self.marked.note("ignored the mark in", &of_column));
        let rounded = ": whole numbers beyond 64 bits are rounded to f64";
        notes.extend(self.rounded.map(|line| heading.at(line) + rounded));
        if rules.is_position
            && let Some(format) = cell::compact_format(&column.values)
        {
            notes.push(format!(
                "{heading} is read as numbers; if it holds dates, pass --date-format {format}"
            ));
        }
        if rules.is_count
            && let Some(index) = column.first_that_is_no_count()
        {
            bail!(place(index) + ": a count must be a whole number, from 0 and below 2^63");
        }
        if let Some(index) = column.digits.too_many().filter(|_| rules.has_gaps) {
            bail!("{}: the number has more than 38 digits", place(index));
        }
        if let Some(notation) = rules.exact {
            if let Err(index) = column.make_exact() {
                bail!(
                    "{}: the column has too many digits for exact decimals, as its \
                     numbers must fit in 64 bits (about 19 digits) with equally many decimals; \
                     round them, or leave out --exact-decimals",
                    place(index)
                );
            }
            column.scale = Scale::new(column.scale.decimals(), notation);
        }
        Ok(column)
    }

    fn settle_waiting(&mut self, context: &mut Context) -> Result<()> {
        let own = self.decimal();
        let (heading, values) = (&self.column.heading, &mut self.column.values);
        for mark in [Mark::Comma, Mark::Point] {
            let Waiting { indices, first } = &self.waiting[mark as usize];
            let Some(text) = first else { continue };
            let line = context.places.get(indices[0].start).line;
            let place = format!("{}: `{text}`", heading.at(line));
            match own.or(context.decimal) {
                Some(decimal) if decimal == mark => {}
                Some(decimal) => {
                    for index in indices.iter().cloned().flatten() {
                        values[index] = thousands(values[index]);
                    }
                    context.notes.extend(own.is_none().then(|| {
                        format!(
                            "{place} is read as {}, since other columns have a decimal {}; \
                             --decimal says otherwise",
                            values[indices[0].start],
                            decimal.name()
                        )
                    }));
                }
                None if mark == Mark::Point && context.is_point_usual => {}
                None => bail!(
                    "{place} is ambiguous: the {} may mark decimals or thousands; \
                     pass --decimal point or --decimal comma to name the decimal mark",
                    mark.name()
                ),
            }
        }
        Ok(())
    }
}
