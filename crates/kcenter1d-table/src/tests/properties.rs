use std::io::Read;

use geom::Exact;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::{blocks, read, shown};
use crate::{Choice, Options, Reader};

/// One way to save a table.
#[derive(Clone, Debug)]
struct Dialect {
    separator: &'static str,
    line_end: &'static str,
    decimal: &'static str,
    group: &'static str,
    encoding: &'static str,
    above: &'static str,
    header: bool,
    quote_all: bool,
    trailing_separator: bool,
    empty_rows: bool,
    last_line_ended: bool,
}

prop_compose! {
    fn dialect()(
        separator in select(&[",", ";", "\t", " ", "   ", "|"][..]),
        line_end in select(&["\n", "\r\n", "\r"][..]),
        (decimal, group) in select(&[
            (".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u{a0}"), (",", " "),
        ][..]),
        encoding in select(&["utf-8", "marked utf-8", "utf-16le", "utf-16be", "bare utf-16", "1252"][..]),
        above in select(&["", "Towns\n\n", "# Exported: 2019-06-27\n# Source: a survey\n"][..]),
        [header, quote_all, trailing_separator, empty_rows, last_line_ended] in any::<[bool; 5]>(),
    ) -> Dialect {
        Dialect {
            separator, line_end, decimal, group, encoding, above: if header { above } else { "" },
            header, quote_all, trailing_separator, empty_rows, last_line_ended,
        }
    }
}

/// A name, a position in hundredths, and a weight.
type Town = (&'static str, i64, u64);

fn towns() -> impl Strategy<Value = Vec<Town>> {
    let names = &[
        "Arica",
        "Ñuñoa",
        "La Serena",
        "a, b; c",
        "the \"Rock\"",
        "two\nlines",
    ][..];
    let weight = prop_oneof![0..2000_u64, 0..2_000_000_u64, any::<u64>()];
    prop::collection::vec(
        (select(names), -300_000_000..300_000_000_i64, weight),
        1..30,
    )
}

impl Dialect {
    fn whole(&self, value: u64) -> String {
        match value / 1000 {
            0 => value.to_string(),
            high => format!("{}{}{:03}", self.whole(high), self.group, value % 1000),
        }
    }

    fn row(&self, cells: [&str; 3]) -> String {
        let quote = |cell: &str| {
            if self.quote_all || cell.contains(&self.separator[..1]) || cell.contains(['"', '\n']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.to_owned()
            }
        };
        let trailer = if self.trailing_separator {
            self.separator
        } else {
            ""
        };
        cells.map(quote).join(self.separator) + trailer + "\n"
    }

    /// The file, and the line of each town.
    fn save(&self, towns: &[Town]) -> (Vec<u8>, Vec<u64>) {
        let (mut text, mut lines) = (self.above.to_owned(), Vec::new());
        if self.header {
            text += &self.row(["Town", "KM", "Población"]);
        }
        for (index, &(name, hundredths, weight)) in towns.iter().enumerate() {
            if self.empty_rows && index % 3 == 1 {
                text += &format!("\n{0}{0}\n", self.separator);
            }
            lines.push(1 + text.matches('\n').count() as u64);
            let (sign, size) = (
                if hundredths < 0 { "-" } else { "" },
                hundredths.unsigned_abs(),
            );
            let km = format!(
                "{sign}{}{}{:02}",
                self.whole(size / 100),
                self.decimal,
                size % 100
            );
            text += &self.row([name, &km, &self.whole(weight)]);
        }
        if !self.last_line_ended {
            text.pop();
        }
        let text = text.replace('\n', self.line_end);
        let marked = format!("\u{feff}{text}");
        let bytes = match self.encoding {
            "utf-8" => text.into_bytes(),
            "marked utf-8" => marked.into_bytes(),
            "utf-16le" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "bare utf-16" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.chars().map(|c| c as u8).collect(),
        };
        (bytes, lines)
    }
}

/// Hands over a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], u64);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(self.1).read(buffer)
    }
}

/// Pieces that steer the reader into its corners.
const PIECES: [&[u8]; 33] = [
    b"|",
    b"\\",
    b"'",
    b"%",
    b"(",
    b": ",
    b"---",
    b"2024-01-13",
    b" 12:30",
    b",",
    b";",
    b"\t",
    b" ",
    b"\n",
    b"\n",
    b"\r",
    b"\"",
    b"1",
    b"23",
    b"456",
    b".",
    b"-",
    b"e",
    b"x",
    b"n/a",
    b"Total",
    b"#",
    b"sep=",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"\0",
    b"\xe9",
    b"9007199254740993",
];

const CALLS: [&str; 10] = [
    "",
    "x",
    "1 2",
    "1 --skip-missing --totals skip",
    "2 --header 2 --decimal comma",
    "1 --header 0 --separator space",
    "--encoding utf-16be",
    "1 --ragged --escape \\",
    "1 --by 2 --data 2 --quote '",
    "1 --date-format %Y-%m-%d~%H:%M",
];

proptest! {
    #![proptest_config(Config {
        cases: 128,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn every_dialect_gives_the_same_numbers_lines_and_names(
        dialect in dialect(), towns in towns(), by_name: bool, pace in select(&[1, 2, 7, 9000][..]),
    ) {
        let (bytes, lines) = dialect.save(&towns);
        let call = if by_name && dialect.header { "km población" } else { "2 3" };
        blocks::agree(&bytes, call);
        let table = read(Trickle(&bytes, pace), call);
        let table = table.map_err(|error| TestCaseError::fail(error.to_string()))?;
        prop_assert_eq!(table.len(), towns.len());
        for (index, &(name, hundredths, weight)) in towns.iter().enumerate() {
            prop_assert_eq!(table.columns[0].get(index), (hundredths as f64 / 100.0).into());
            prop_assert_eq!(table.columns[1].get(index), weight.into());
            prop_assert_eq!(table.places.get(index).line, lines[index]);
            let is_constant = towns.len() > 1 && towns.iter().all(|town| town.0 == name);
            prop_assert_eq!(table.places.name(index), (!is_constant).then(|| name.replace('\n', " ")));
        }
    }

    #[test]
    fn every_float_reads_back_as_itself(
        rows in prop::collection::vec([finite(), finite()], 1..20),
        separator in select(&[",", ", ", "\t", " "][..]),
    ) {
        let text: String = rows.iter().map(|[x, w]| format!("{x:?}{separator}{w:e}\n")).collect();
        let table = read(text.as_bytes(), "1 2").unwrap();
        for (at, column) in table.columns.iter().enumerate() {
            prop_assert!(column.fits_f64());
            prop_assert_eq!(&column.values, &rows.iter().map(|row| row[at]).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_time_is_its_nanoseconds_since_1970_in_every_spelling(
        (year, month, day) in (1700..2500_i64, 1..=12_usize, 13..=28_i64),
        (hour, minute, rest) in (0..24_i64, 0..60_i64, 0..100_000_000_i64),
        zone in -12..13_i64,
    ) {
        let (nanos, half) = (rest * 10 + 1, if hour < 12 { "AM" } else { "PM" });
        let time = format!("{minute:02}:07.{nanos:09}");
        let seconds = days(year, month, day) * 86_400 + (hour - zone) * 3600 + minute * 60 + 7;
        let expected = i128::from(seconds) * 1_000_000_000 + i128::from(nanos);
        for cell in [
            format!("{year}-{month:02}-{day}T{hour:02}:{time}{zone:+03}:00"),
            format!("{day}.{month}.{year} {hour}:{time} GMT{zone:+}"),
            format!("{month}/{day}/{year} {}:{time} {half} {zone:+03}00", (hour + 11) % 12 + 1),
        ] {
            let column = read(format!("x\n{cell}").as_bytes(), "x").unwrap().columns.remove(0);
            prop_assert_eq!(column.get(0).to_string(), expected.to_string());
            let again = read(format!("x\n{}", shown(&column)).as_bytes(), "x").unwrap();
            prop_assert_eq!(again.columns[0].get(0), column.get(0));
        }
    }

    #[test]
    fn decimals_as_written_are_recovered_from_their_floats(
        cells in prop::collection::vec((any::<i64>(), 1..19_u32, 0..6_usize), 1..40),
    ) {
        let cells = cells.iter().map(|&(digits, length, decimals)| {
            let digits = digits % 10_i64.pow(length.min(13 + decimals as u32));
            let (sign, one) = (if digits < 0 { "-" } else { "" }, 10_i64.pow(decimals as u32));
            let text = format!("{sign}{}.{:0decimals$}", digits.abs() / one, digits.abs() % one);
            (text + "\n", format!("{digits}/{one}").parse().unwrap())
        });
        let (text, expected): (String, Vec<Exact>) = cells.unzip();
        let options = Options { keep_digits: true, ..Options::default() };
        let choices = [Choice::position(None)];
        let table = Reader::new(text.as_bytes(), &options, &choices).unwrap().table().unwrap();
        let column = table.columns[0].as_written().unwrap();
        let units = |ticks| column.scale.to_units(Exact::new(ticks).unwrap());
        prop_assert_eq!(Vec::from_iter(column.numbers().into_iter().map(units)), expected);
    }

    #[test]
    fn any_text_in_a_cell_gives_a_value_or_an_error(cells in [any_cell(), any_cell()]) {
        for (cell, first) in cells.iter().flat_map(|cell| ["5", "2024-01-13", "1+000", cell].map(|first| (cell, first))) {
            let [first, cell] = [first, cell].map(|cell| cell.replace('"', "\"\""));
            let text = format!("n\tx\n1\t\"{first}\"\n2\t\"{cell}\"\n");
            for call in ["x --header 1 --separator tab", "x --header 1 --separator tab --ignore-marks --exact-decimals"] {
                match read(text.as_bytes(), call) {
                    Ok(table) => {
                        let column = &table.columns[0];
                        prop_assert!(table.len() == 2 || !table.notes.is_empty());
                        prop_assert!(column.values.iter().all(|value| value.is_finite()));
                        prop_assert!(!shown(column).is_empty());
                    }
                    Err(error) => prop_assert!(error.to_string().starts_with("line "), "{}", error),
                }
            }
        }
    }

    #[test]
    fn any_bytes_give_finite_numbers_on_rising_lines_or_an_error(
        bytes in prop_oneof![
            1 => prop::collection::vec(any::<u8>(), 0..60),
            5 => prop::collection::vec(select(&PIECES[..]), 0..30).prop_map(|pieces| pieces.concat()),
        ],
    ) {
        for call in CALLS {
            blocks::agree(&bytes, call);
            match read(&bytes[..], call) {
                Ok(table) => {
                    for column in &table.columns {
                        prop_assert_eq!(column.values.len(), table.len());
                        prop_assert!(column.values.iter().all(|value| value.is_finite()));
                    }
                    let lines = (0..table.len()).map(|index| table.places.get(index).line);
                    prop_assert!(lines.is_sorted_by(|a, b| a < b));
                }
                Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
            }
        }
    }
}

/// Pieces of the cells that the reader knows.
const CELL_PIECES: &str = "0|1|2|12|31|60|999|2024|1969|00|000000001|9007199254740993|-|+|.|,|:|/| |T|Z|W|Q|e|K|M|$|%|°|S|(|)|[|]|*|p|km|PM|Feb|UTC|年|²|−|\u{a0}|2024-02-29|T23:59:59|12+345|e-400";

fn any_cell() -> impl Strategy<Value = String> {
    let pieces = select(Vec::from_iter(CELL_PIECES.split('|')));
    prop_oneof![
        1 => any::<String>(),
        9 => prop::collection::vec(pieces, 1..6).prop_map(|pieces| pieces.concat()),
    ]
}

/// Days since 1970, by counting them.
fn days(year: i64, month: usize, day: i64) -> i64 {
    let leap = |year: i64| i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    let before = |year: i64| (0..year).map(|year| 365 + leap(year)).sum::<i64>();
    let months = [31, 28 + leap(year), 31, 30, 31, 30, 31, 31, 30, 31, 30];
    before(year) - before(1970) + months[..month - 1].iter().sum::<i64>() + day - 1
}

fn finite() -> impl Strategy<Value = f64> {
    use prop::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    let thousandths = (0..9999).prop_map(|n| f64::from(n) / 1000.0);
    prop_oneof![
        POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO,
        thousandths,
        -1e17..1e17
    ]
}
