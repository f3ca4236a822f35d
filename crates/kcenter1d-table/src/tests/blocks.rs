//! Blocks and threads change nothing, and rows are split as by a loop over their bytes.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{parse, records};
use crate::cell::{Clue, Figure, grouped, shorts, unsure};
use crate::rows::{Comments, Dialect, Rows};
use crate::{Action, Mark, Options, Reader, Separator};

static POOLS: LazyLock<[ThreadPool; 2]> = LazyLock::new(|| {
    [1, 4].map(|count| ThreadPoolBuilder::new().num_threads(count).build().unwrap())
});

/// All that can be seen of a table and of its copy, with blocks of this `size`.
fn outcome(bytes: &[u8], call: &str, size: usize, keep_digits: bool) -> anyhow::Result<String> {
    let (mut options, choices) = parse(call);
    options.keep_digits = keep_digits;
    let reader = || {
        let mut reader = Reader::new(bytes, &options, &choices)?;
        reader.blocks.size = size;
        anyhow::Ok(reader)
    };
    let table = reader()?.table()?;
    let rows =
        Vec::from_iter((0..table.len()).map(|at| (table.places.get(at), table.places.name(at))));
    let columns = Vec::from_iter(
        table
            .columns
            .iter()
            .map(|c| (c.numbers(), &c.scale, &c.unit, c.date_order)),
    );
    let written: Option<Vec<_>> = table
        .columns
        .iter()
        .map(|c| Some(c.as_written()?.numbers()))
        .collect();
    let (copy, notes, groups) = (records(reader()?, &table)?, &table.notes, &table.groups);
    Ok(format!(
        "{columns:?} {written:?} {rows:?} {groups:?} {notes:?} {copy}"
    ))
}

/// Asserts that small blocks, on one thread and on several, give what a single block gives.
#[track_caller]
pub(super) fn agree(bytes: &[u8], call: &str) {
    let outcome = |size| outcome(bytes, call, size, true).map_err(|error| error.to_string());
    let (whole, least) = (outcome(bytes.len() * 4 + 9), bytes.len() / 300 + 1);
    for (pool, size) in [
        (&POOLS[0], least + 16),
        (&POOLS[1], least),
        (&POOLS[1], least + 150),
    ] {
        assert_eq!(pool.install(|| outcome(size)), whole, "in blocks of {size}");
    }
}

/// Cells of one kind, with now and then one that changes how later ones are read, or is refused.
fn column() -> impl Strategy<Value = Vec<&'static str>> {
    const KINDS: [(&str, &str); 15] = [
        ("7|-12|450", "1,234|-2.500"),
        (" 7| -12.5|  450|+3", " 1,5| |9007199254740993"),
        (
            "1700000000000000001|-9007199254740993|1700000000000000000",
            "5|0.5|18446744073709551615",
        ),
        (
            "1 234|12|1\u{202f}234\u{202f}567|1'000",
            "1 234,5|1 23|1.234",
        ),
        (
            "7|-12|3e2|-0|450",
            "0.5|2,5|1.234|9007199254740993|inf|5 km",
        ),
        ("1.234|2.500|12", "0.5|1.000.000|2,5|1,234"),
        ("1,234|999|12,000|-100,500", "1,234,567|0,5|-99"),
        ("0|0|0.0", "5 km|3|$4"),
        ("$1.50|-$2|($3)|0|$1,200", "4|5 €|$2M|$3*|1e30"),
        (
            "0.25|1.0000000000000001|17",
            "1234567.1234567891|0.30000000000000004",
        ),
        (
            "2024-02-10T08:30:59Z|2024-02-11T09:00:00.5+02:00",
            "2024-01-01|2024-02-30T00:00Z",
        ),
        (
            "05/03/2020|01/02/2021|04/04/2020",
            "13/03/2020|03/14/2020|05/03/20",
        ),
        ("21.04.08|21.04.09|22.05.01", "21.04.31|31.04.21|01.02.2020"),
        (
            "012+300|007+050.5|100+000",
            "1+200|12+30|-0+050.25|K 7 + 100",
        ),
        ("2019|2020|2021", "Jan 2022|202201"),
    ];
    select(&KINDS[..]).prop_flat_map(|(usual, rare)| {
        let any_of = |cells: &'static str| select(Vec::from_iter(cells.split('|')));
        let cell = prop_oneof![60 => any_of(usual), 2 => any_of(rare), 2 => any_of("|n/a|-99")];
        prop::collection::vec(cell, 40)
    })
}

/// The cells of the first row and its length, or `None` if it has no end. A quote opens at the start
/// of a cell, or after spaces if it is closed at the end of a cell on its line.
fn split(text: &[u8], separators: &[u8], escape: u8) -> Option<(Vec<Vec<u8>>, usize)> {
    let is_end = |byte: &u8| *byte == b'\n' || separators.contains(byte);
    let is_closed = |mut rest: &[u8]| loop {
        rest = match rest {
            [b'"', b'"', rest @ ..] => rest,
            [b'"', rest @ ..] => break rest.iter().find(|&&byte| byte != b' ').is_some_and(is_end),
            [] | [b'\n', ..] => break false,
            [first, next, rest @ ..] if *first == escape && *next != b'\n' => rest,
            [_, rest @ ..] => rest,
        };
    };
    let (mut cells, mut cell, mut start, mut at, mut is_inside) = (vec![], vec![], 0, 0, false);
    loop {
        let (byte, before, rest) = (*text.get(at)?, &text[start..at], &text[at + 1..]);
        let is_late = before.iter().all(|&byte| byte == b' ')
            && !rest.first().is_none_or(is_end)
            && is_closed(rest);
        at += 1;
        match byte {
            b'"' if before.is_empty() || is_late => (cell, is_inside) = (vec![], true),
            b'"' if is_inside && rest.first() != Some(&b'"') => is_inside = false,
            _ if byte == escape || (byte == b'"' && is_inside) => {
                cell.push(*rest.first()?);
                at += 1;
            }
            _ if is_end(&byte) && !is_inside => {
                if separators == b"," || !before.is_empty() {
                    cells.push(std::mem::take(&mut cell));
                }
                if byte == b'\n' {
                    return Some((cells, at));
                }
                start = at;
            }
            _ => cell.push(byte),
        }
    }
}

proptest! {
    #![proptest_config(super::config(256))]

    #[test]
    fn blocks_change_no_value_note_or_error(
        [first, second] in [column(), column()],
        rows in prop::collection::vec((
            prop_oneof![
                30 => select(&["Ash", " Ash", "5\" pipe", "\"a;\nb;1;2\n\"\"c\"", "\"\n\n\"", "Ñu"][..]),
                1 => select(&["Total", "\"Grand \"total", "\"open", "", "=1"][..]),
            ],
            prop_oneof![
                30 => Just(""),
                3 => select(&["\n", ";;\n", "# it's \"so\n", "name;x;w\n"][..]),
                1 => select(&["These are the notes of the survey.\n", "a;1;2;3\n", "b;4\n"][..]),
            ],
        ), 1..40),
        line_end in select(&["\n", "\r\n", "\r"][..]),
        call in select(&[
            "x --skip-missing --totals skip",
            "x w --skip-missing --totals keep --missing -99 --ignore-marks",
            "x w --skip-missing --totals skip --exact-decimals",
            "x --by name --by w --skip-missing --totals skip --date-order dmy",
            "w --count x --ragged --skip-missing --footer 30",
            "x",
        ][..]),
    ) {
        let row = |((&(name, before), x), w)| format!("{before}{name};{x};{w}\n");
        let rows: String = rows.iter().zip(first).zip(second).map(row).collect();
        agree(format!("name;x;w\n{rows}").replace('\n', line_end).as_bytes(), call);
    }

    #[test]
    fn a_column_at_a_time_gives_what_a_row_at_a_time_gives(cells in column(), flag in select(&["", "--decimal comma", "--missing -99 --missing 1234"][..])) {
        let rows: String = cells.iter().map(|cell| format!("A name of some length\t{cell}\n")).collect();
        // The length of a block says which way it is taken.
        let [first, second] = ["", "\n"].map(|end| {
            let (text, call) = (format!("name\tx\n{rows}{end}"), format!("x --skip-missing {flag}"));
            outcome(text.as_bytes(), &call, 9999, false).map_err(|error| error.to_string())
        });
        prop_assert_eq!(first, second);
    }

    #[test]
    fn rows_are_those_of_a_loop_over_the_bytes(
        pieces in prop::collection::vec(select(&["\"", "\"", ",", ",", "\n", "\n# ", "\\", " ", "\t", "a", "a_long_run_of_text"][..]), 0..300),
        escape in select(&["none", "\\"][..]),
        (separator, separators) in select(&[(Separator::Comma, ","), (Separator::Space, " \t")][..]),
    ) {
        let options = Options { escape: escape.to_owned().try_into().ok(), comments: Some(Action::Skip), ..Options::default() };
        let text = pieces.concat() + "\n";
        let dialect = Dialect::new(separator, Comments::detect(&text, &options), &options);
        let (mut rows, mut found) = (Rows::new(&text, None, dialect, 1), vec![]);
        while let Some(run) = rows.next().unwrap() {
            found.extend(run.rows().map(|row| (row.line, Vec::from_iter(row.cells().map(|cell| cell.as_bytes().to_vec())))));
        }
        let (mut at, mut expected) = (0, vec![]);
        loop {
            if text[at..].starts_with('#') {
                at += text[at..].find('\n').unwrap() + 1;
                continue;
            }
            let Some((cells, length)) = split(&text.as_bytes()[at..], separators.as_bytes(), dialect.quoting.escape) else { break };
            if !cells.iter().all(|cell| crate::cell::is_blank(str::from_utf8(cell).unwrap())) {
                expected.push((1 + text[..at].matches('\n').count() as u64, cells));
            }
            at += length;
        }
        prop_assert_eq!((found, rows.at), (expected, at));
    }

    #[test]
    fn a_short_number_is_what_the_standard_parser_reads(
        cells in prop::collection::vec("[-+]?[0-9]{0,12}[.,]?[0-9]{0,9}|-?[0-9]{0,2}[.,][0-9]{14,22}|-?[0-9]{15,24}|[0-9]{0,4}[.,][0-9]{6,8}[.,][0-9]{1,3}|[0-9.,+:/eÿ -]{0,16}", 0..150),
        mark in select(&[None, Some(Mark::Point), Some(Mark::Comma)][..]),
        // Eight cells that each fit in a word take a way of their own.
        longest in select(&[8, 9, 99, 99][..]),
    ) {
        let cells = Vec::from_iter(cells.iter().map(|cell| String::from_iter(cell.chars().take(longest))));
        let mut text = String::new();
        let extents = Vec::from_iter(cells.iter().map(|cell| {
            text += &format!("0123456789.9,-1.0123456789.9,-1.{cell}");
            [text.len() - cell.len(), text.len()].map(|offset| offset as u32)
        }));
        let [mut values, mut longer] = [(); 2].map(|()| vec![0.0; cells.len()]);
        let mut residues = vec![0; cells.len()];
        shorts::<2>(text.as_bytes(), &extents, mark, &mut values, &mut []);
        shorts::<3>(text.as_bytes(), &extents, mark, &mut longer, &mut residues);
        for ((cell, value), (longer, residue)) in cells.iter().zip(values).zip(longer.into_iter().zip(residues)) {
            match cell.parse::<i64>() {
                Ok(whole) if cell.len() < 24 && whole.unsigned_abs() < 9 * 10_u64.pow(18) => {
                    prop_assert_eq!(longer as i64 + i64::from(residue), whole);
                }
                Ok(_) => {}
                Err(_) => prop_assert_eq!(residue, 0, "{}", cell),
            }
            let value = Some(value).filter(|value| !value.is_nan());
            let own = mark.map_or('?', |mark| if mark == Mark::Point { '.' } else { ',' });
            let unsigned = cell.strip_prefix(['-', '+']).unwrap_or(cell);
            let is_bare = !cell.ends_with(own) && unsigned.chars().all(|c| c.is_ascii_digit() || c == own);
            let expected = cell.replace(own, ".").parse::<f64>().ok().filter(|_| is_bare);
            prop_assert_eq!(value, expected.filter(|_| cell.len() <= 15), "{}", cell);
            let may_decline = expected.is_none_or(|value| cell.len() > 23 || value.abs() >= 2e12);
            prop_assert!(Some(longer) == expected || (longer.is_nan() && may_decline), "{}", cell);
        }
    }

    #[test]
    fn a_long_number_at_or_beside_the_middle_of_two_floats_is_never_misread(
        odd in (1_u128 << 52..1 << 53).prop_map(|half| 2 * half + 1),
        decimals in 1..=8_u32,
    ) {
        for further in 0..3 {
            let digits = (odd * 5_u128.pow(decimals) + further - 1).to_string();
            let (whole, fraction) = digits.split_at(digits.len() - decimals as usize);
            let (text, mut value) = (format!("{whole:>40}.{fraction}"), [0.0]);
            let cell = [40 - whole.len() as u32, text.len() as u32];
            shorts::<3>(text.as_bytes(), &[cell], Some(Mark::Point), &mut value, &mut [0]);
            prop_assert!(value[0].is_nan() || Ok(value[0]) == text.trim().parse(), "{}", text);
        }
    }

    #[test]
    fn a_number_with_thousands_is_what_the_careful_parser_reads(
        cells in prop::collection::vec("-?[0-9]{0,4}([., '][0-9]{3}){0,4}([.,][0-9]{0,5})?|[0-9.,' /-]{0,9}", 40),
        mark in select(&[Mark::Point, Mark::Comma][..]),
    ) {
        for cell in &cells {
            let parts = |figure: Figure| (figure.clue, figure.number.to_parts().0);
            if let Some(value) = grouped(cell.as_bytes(), mark) {
                prop_assert_eq!(Figure::read_with(cell, Some(mark)).map(parts), Some((Clue::None, value)));
            }
            if let Some((mark, value)) = unsure(cell.as_bytes()) {
                prop_assert_eq!(Figure::read(cell).map(parts), Some((Clue::Unsure(mark), value)));
            }
        }
    }
}
