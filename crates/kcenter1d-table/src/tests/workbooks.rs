//! Workbooks, and tables that are packed.

use std::io::{Cursor, Write};

use flate2::GzBuilder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{parse, read, reads, records, refuses};
use crate::Reader;

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for (name, bytes) in files {
        archive.start_file(*name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzip(builder: GzBuilder, text: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), Default::default());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

/// A workbook whose sheets have a line for each row and `|` between cells. A cell is a text, or
/// begins with `#` for a number, `@` for a date, `=` for a formula without a value, or `<` for XML.
fn xlsx(is_1904: bool, sheets: &[(&str, &str)]) -> Vec<u8> {
    edited(is_1904, sheets, &[])
}

/// The same, with some texts replaced in all parts.
fn edited(is_1904: bool, sheets: &[(&str, &str)], changes: &[(&str, &str)]) -> Vec<u8> {
    let cell = |cell: &str| match cell.split_at_checked(1) {
        None => "<c/>".into(),
        Some(("#", number)) => format!("<c><v>{number}</v></c>"),
        Some(("@", days)) => format!("<c s='1'><v>{days}</v></c>"),
        Some(("=", formula)) => format!("<c><f>{formula}</f></c>"),
        Some(("<", _)) => cell.into(),
        _ => format!("<c t='inlineStr'><is><t>{cell}</t></is></c>"),
    };
    let (mut files, mut list, mut links) = (Vec::new(), String::new(), String::new());
    for (at, (name, rows)) in sheets.iter().enumerate() {
        let row = |row: &str| format!("<row>{}</row>", String::from_iter(row.split('|').map(cell)));
        let rows = String::from_iter(rows.lines().map(row));
        files.push((
            format!("xl/worksheets/{at}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
        list += &format!("<sheet name='{name}' r:id='r{at}'/>");
        links += &format!(
            "<Relationship Id='r{at}' Type='{TYPES}/worksheet' Target='worksheets/{at}.xml'/>"
        );
    }
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let others = [
        (
            "_rels/.rels",
            format!(
                "<Relationships><Relationship Id='r' Type='{TYPES}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
            ),
        ),
        (
            "xl/workbook.xml",
            format!(
                "<workbook xmlns:r='{TYPES}'><workbookPr date1904='{is_1904}'/><sheets>{list}</sheets><calcPr fullCalcOnLoad=\"1\"/></workbook>"
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!(
                "<Relationships>{links}<Relationship Id='s' Target='styles.xml'/></Relationships>"
            ),
        ),
        (
            "xl/styles.xml",
            "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>"
                .into(),
        ),
    ];
    files.extend(others.map(|(name, xml)| (name.to_owned(), xml)));
    for (_, xml) in &mut files {
        changes
            .iter()
            .for_each(|(old, new)| *xml = xml.replace(old, new));
    }
    zip(&Vec::from_iter(
        files.iter().map(|(name, xml)| (&**name, xml.as_bytes())),
    ))
}

fn sheet(rows: &str) -> Vec<u8> {
    xlsx(false, &[("plan", rows)])
}

#[test]
fn a_sheet_is_read_as_text_is_and_messages_name_its_cells() {
    let towns = sheet(
        "|Towns\n\n|name|km\n|Ash|#1.234\n|Elm|\n|Total|#9\n|Oak|2,5\n\n|Source: a survey of the road",
    );
    refuses(
        &towns,
        "km",
        "sheet `plan`: cell C5 (km): an empty cell is a missing value",
    );
    refuses(
        &towns,
        "km --skip-missing",
        "sheet `plan`: cell B6: `Total` looks like",
    );
    let notes = reads(
        &towns,
        "km --skip-missing --totals skip --decimal comma",
        "1.234 2.5",
    );
    assert!(notes.starts_with("sheet `plan`: the table starts on line 3"));
    refuses(
        sheet("km\n#1.5\n1,234"),
        "km",
        "cell A3 (km): `1,234` is ambiguous",
    );
    refuses(
        sheet("km\n#1\n=A2+1\n#3"),
        "km",
        "cell A3 (km): the formula has no stored value",
    );
    refuses(
        sheet("n|km\na|#1\nb|=A2+1"),
        "km",
        "cell B3 (km): the formula",
    );
}

#[test]
fn a_zero_in_place_of_a_formula_s_value_is_missing() {
    let book = sheet("km\n#0\n<c><f>1+1</f><v>0</v></c>\n<c><f>1+2</f><v>3</v></c>");
    reads(book, "km --skip-missing", "0 3");
}

#[test]
fn a_format_spans_the_cells_of_a_sheet() {
    reads(
        sheet("y|m|d\n#2024|#1|#31"),
        "y --date-format %Y~%m~%d",
        "2024-01-31",
    );
    reads(
        sheet("day|time\n@45352|@0.25"),
        "day --date-format %F~%T",
        "2024-03-01T06:00:00",
    );
}

#[test]
fn dates_count_from_1900_or_from_1904() {
    let rows = "at\n@45352\n@45352.354172453704";
    reads(
        sheet(rows),
        "at",
        "2024-03-01T00:00:00 2024-03-01T08:30:00.5",
    );
    reads(
        xlsx(true, &[("mac", rows)]),
        "at",
        "2028-03-02T00:00:00 2028-03-02T08:30:00.5",
    );
    reads(
        sheet("at\n@0.25\n@0.999999999999"),
        "at",
        "06:00:00 24:00:00",
    );
    refuses(sheet("at\n@45352\n@-3"), "at", "cell A3");
    refuses(sheet("at\n@45352\n@60"), "at", "impossible");
}

#[test]
fn a_sheet_is_chosen_by_name_or_number_or_is_the_only_one_with_cells() {
    reads(xlsx(false, &[("empty", ""), ("full", "#1")]), "", "1");
    let book = xlsx(false, &[("North", "#1"), ("2020", "#2"), ("1", "#3")]);
    refuses(
        &book,
        "",
        "1 (North), 2 (2020), 3 (1); choose one with --sheet",
    );
    for (name, value) in [("north", "1"), ("2020", "2"), ("3", "3")] {
        assert_eq!(reads(&book, &format!("--sheet {name}"), value), "");
    }
    assert!(reads(&book, "--sheet 1", "1").contains("not for the name of sheet 3"));
    refuses(&book, "--sheet west", "there is no sheet `west`");
}

#[test]
fn a_copy_of_a_sheet_has_all_of_its_text() {
    let book = sheet("name|km&#10;north\na&#10;\"b\"&#9;c|#1.5||far\nd|#2");
    let (options, choices) = parse("2");
    let reader = || Reader::new(&book[..], &options, &choices).unwrap();
    let table = reader().table().unwrap();
    assert_eq!(table.columns[0].heading.name, "km\nnorth");
    assert_eq!(
        records(reader(), &table).unwrap(),
        "Some(0) a\n\"b\"\tc|1.5||far;Some(1) d|2;"
    );
}

#[test]
fn files_of_other_programs_are_read() {
    for book in [
        &include_bytes!("towns.xls")[..],
        include_bytes!("towns.ods"),
    ] {
        reads(
            book,
            "km at",
            "1.234 20 | 2024-03-01T08:30:00 2024-03-02T00:00:00",
        );
        refuses(
            book,
            "twice",
            "cell D3 (twice): the formula has no stored value",
        );
    }
}

#[test]
fn a_far_cell_or_a_vast_sheet_gets_a_clear_error() {
    let far = sheet("km\n#1\n#2\n<c r='XFD1048576'><v>7</v></c>");
    assert!(
        read(&far[..], "km")
            .unwrap_err()
            .to_string()
            .contains("cell A1048576 (km)")
    );
    let row = "<table:table-row table:number-rows-repeated='1000000'><table:table-cell table:number-columns-repeated='99' office:value='1'/></table:table-row>";
    let content = format!("<table:table table:name='a'>{row}</table:table>");
    let ods = zip(&[("mimetype", b""), ("content.xml", content.as_bytes())]);
    assert!(
        format!("{:#}", read(&ods[..], "1").unwrap_err()).contains("its sheets span more than")
    );

    // The directory says that the first part has 4 GB.
    let mut bomb = sheet("#1");
    let entry = memchr::memmem::find(&bomb, b"PK\x01\x02").unwrap();
    bomb[entry + 27] = 0xf0;
    assert!(format!("{:#}", read(&bomb[..], "1").unwrap_err()).contains("it unpacks to 4026 MB"));
}

#[test]
fn a_damaged_workbook_is_an_error_or_reads_as_before() {
    let values = |book: &[u8]| read(book, "km at").map(|table| table.columns).ok();
    for (book, step) in [
        (sheet("km|at\n#1|@45000\n#2|@45001"), 1),
        (include_bytes!("towns.ods").into(), 7),
    ] {
        let whole = values(&book).unwrap();
        assert!(values(&book[..book.len() / 3]).is_none());
        for at in (0..book.len()).step_by(step) {
            let mut damaged = book.clone();
            damaged[at] ^= 1 << (at % 8);
            assert!(values(&damaged).is_none_or(|own| own == whole), "byte {at}");
        }
    }
    // This format has no checksums.
    let book = include_bytes!("towns.xls");
    for at in (0..book.len()).step_by(37) {
        let mut damaged = *book;
        damaged[at] ^= 0xff;
        assert!(read(&damaged[..], "km").map_or(true, |table| table.len() <= 2));
    }
}

#[test]
fn the_settings_for_calculation_say_whether_a_zero_is_a_value() {
    let zeros = "n|km\n#1|<c s='1'><f t='array' ref='B2:B3'>1</f><v>0</v></c>\n#2|#0\n#3|#0";
    let mixed = "n|km\n#1|<c><f>1</f><v>0</v></c>\n#2|<c><f>1</f><v>7</v></c>";
    for (settings, of_zeros, of_mixed) in [
        ("fullCalcOnLoad='true'", 1, 1),
        ("calcMode='manual' calcOnSave='0'", 1, 1),
        ("calcMode='manual'", 1, 2),
        ("fullCalcOnLoad='0'", 3, 2),
    ] {
        let rows = |rows: &str| {
            let book = edited(false, &[("a", rows)], &[("fullCalcOnLoad=\"1\"", settings)]);
            read(&book[..], "km --skip-missing").unwrap().len()
        };
        assert_eq!(
            (rows(&zeros.replace(" s='1'", "")), rows(mixed)),
            (of_zeros, of_mixed),
            "{settings}"
        );
    }
    refuses(
        sheet(zeros),
        "km",
        "cell B2 (km): the formula has no stored value",
    );
}

#[test]
fn a_date_before_1900_is_refused_and_is_no_header() {
    refuses(
        sheet("at\n@-18260\n@18264"),
        "at --skip-missing",
        "cell A2 (at): `-18260` is a date before 1900",
    );
}

/// The group of each row under `road`, and the notes.
fn roads(book: &[u8]) -> (Vec<u32>, String) {
    let table = read(book, "km --by road").unwrap();
    (table.groups.unwrap().numbers, table.notes.join("\n"))
}

#[test]
fn merged_cells_name_all_their_rows_and_hidden_rows_get_a_note() {
    let merged =
        "</sheetData><mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='C2:C3'/></mergeCells>";
    let hidden = ("<row><c/>", "<row hidden='true'><c/>");
    let book = edited(
        false,
        &[("a", "road|km|w\nA|#1|#5\n|#2\nB|#3|#5")],
        &[("</sheetData>", merged), hidden],
    );
    refuses(&book, "w", "cell C3 (w): an empty cell is merged");
    for book in [
        &book[..],
        include_bytes!("roads.xls"),
        include_bytes!("roads.ods"),
    ] {
        let (groups, notes) = roads(book);
        assert_eq!(groups, [0, 0, 1]);
        assert!(
            notes.contains("read 1 row that the sheet hides, on line 3"),
            "{notes}"
        );
    }
}

#[test]
fn a_name_that_is_merged_over_both_rows_of_a_header_goes_with_the_lower() {
    let merged = |ranges: [&str; 2], rows| {
        let ranges = ranges
            .map(|range| format!("<mergeCell ref='{range}'/>"))
            .concat();
        let end = format!("</sheetData><mergeCells>{ranges}</mergeCells>");
        edited(false, &[("a", rows)], &[("</sheetData>", &end)])
    };
    let first = merged(
        ["A1:A2", "B1:C1"],
        "w|place\n|km|height\n#5|#1|#7\n#6|#2|#8",
    );
    let last = merged(
        ["C1:C2", "A1:B1"],
        "place||w\nkm|height\n#1|#7|#5\n#2|#8|#6",
    );
    for book in [first, last] {
        reads(book, "km w", "1 2 | 5 6");
    }
}

#[test]
fn a_merged_total_is_skipped_in_all_its_rows() {
    let end = "</sheetData><mergeCells><mergeCell ref='A4:A5'/></mergeCells>";
    let rows = "g|x\na|#1\nb|#2\nTotal|#8\n|#9";
    let book = edited(false, &[("a", rows)], &[("</sheetData>", end)]);
    reads(book, "x --totals skip", "1 2");
}

#[test]
fn elapsed_time_among_times_of_day_is_past_midnight() {
    let rows = "leaves\n@0.5\n@0.75\n<c s='2'><v>1.0625</v></c>";
    let style = ("</cellXfs>", "<xf numFmtId='46'/></cellXfs>");
    let book = edited(false, &[("a", rows)], &[style]);
    reads(book, "", "12:00:00 18:00:00 25:30:00");
}

#[test]
fn a_sheet_with_the_columns_goes_first_and_then_a_visible_one() {
    let sheets = [
        ("about", "name|means\nkm|distance"),
        ("old", "km|w\n#1|#2"),
        ("new", "km\n#3"),
    ];
    let book = edited(
        false,
        &sheets,
        &[("name='old'", "name='old' state='hidden'")],
    );
    assert!(reads(&book, "km", "3").contains("--sheet chooses another"));
    assert!(reads(&book, "w", "2").contains("this sheet is hidden"));
    refuses(xlsx(false, &sheets), "km", "2 (old), 3 (new); choose");
}

#[test]
fn an_ods_file_needs_no_mimetype_and_has_durations_of_any_length() {
    let ods = |times: [&str; 2]| {
        let cell = |time| {
            format!(
                "<table:table-row><table:table-cell office:time-value='{time}'/></table:table-row>"
            )
        };
        let content = format!(
            "<table:table table:name='a'>{}</table:table>",
            times.map(cell).concat()
        );
        zip(&[
            ("META-INF/manifest.xml", b""),
            ("content.xml", content.as_bytes()),
        ])
    };
    reads(
        ods(["PT08H30M00S", "PT1.234S"]),
        "",
        "08:30:00 00:00:01.234",
    );
    reads(
        ods(["PT1.234S", "P1DT6H"]),
        "--decimal comma",
        "1.234 108000",
    );
}

#[test]
fn a_small_workbook_cannot_ask_for_much() {
    let refusal = |book: Vec<u8>| format!("{:#}", read(&book[..], "1").unwrap_err());
    let format = format!(
        "<numFmts><numFmt numFmtId='164' formatCode='{}'/></numFmts>",
        "0".repeat(30_000)
    );
    let styles = format!("{format}<cellXfs>{}", "<xf numFmtId='164'/>".repeat(10_000));
    assert!(
        refusal(edited(false, &[("a", "#1")], &[("<cellXfs>", &styles)])).contains("10002 styles")
    );
    let twice = edited(
        false,
        &[("a", "#1"), ("b", "#1")],
        &[("worksheets/1.xml", "/xl/Worksheets/0.xml")],
    );
    assert!(refusal(twice).contains("one and the same"));
    let merged = (
        "</sheetData>",
        "</sheetData><mergeCell ref='A1:XFD1048576'/>",
    );
    let vast = edited(
        false,
        &[("a", "#1|<c r='XFD1048576'><v>7</v></c>")],
        &[merged],
    );
    assert!(refusal(vast).contains("too large"));
}

#[test]
fn a_zip_archive_gives_its_one_table() {
    let table = ("data/a.csv", &b"km\n1\n2\n"[..]);
    assert_eq!(
        reads(
            zip(&[("data/", b""), table, ("__MACOSX/._a.csv", b"x")]),
            "km",
            "1 2"
        ),
        ""
    );
    assert!(reads(zip(&[("README.txt", b"9"), table]), "km", "1 2").contains("took `data/a.csv`"));
    reads(zip(&[("a.xlsx", &sheet("#5"))]), "", "5");
    let several = read(&zip(&[table, ("b.csv", b"3")])[..], "km").unwrap_err();
    assert!(format!("{several:#}").contains("several files: data/a.csv, b.csv"));
    let mut damaged = zip(&[table]);
    let entry = memchr::memmem::find(&damaged, b"PK\x01\x02").unwrap();
    damaged[entry + 16] ^= 1;
    refuses(damaged, "km --footer 3", "checksum");
}

#[test]
fn gzip_is_checked_to_its_end_and_may_be_padded() {
    let packed = gzip(GzBuilder::new(), "1\n2\n".repeat(9000).as_bytes());
    assert_eq!(
        reads([&packed[..], &[0; 700]].concat(), "--footer 3", "1 2"),
        ""
    );
    refuses(
        [&packed[..], b"\0\0and more of it"].concat(),
        "--footer 3",
        "gzip",
    );
    let mut damaged = packed.clone();
    damaged[packed.len() - 6] ^= 1;
    refuses(damaged, "--footer 3", "checksum");

    let block = |text: &[u8]| gzip(GzBuilder::new().extra(*b"BC\x02\0\0\0"), text);
    assert_eq!(
        reads(
            [block(b"1\n"), block(b"2\n"), block(b"")].concat(),
            "",
            "1 2"
        ),
        ""
    );
    assert!(reads([block(b"1\n"), block(b"2\n")].concat(), "", "1 2").contains("bgzip"));
}
