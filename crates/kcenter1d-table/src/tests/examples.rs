use std::io::{Read, repeat};

use super::{read, reads, refuses};

#[test]
fn the_only_numeric_column_is_taken_and_several_are_listed() {
    reads("1\n2.5\n", "", "1 2.5");
    reads("7", "", "7");
    reads("−1\n１２．５\n", "", "-1 12.5");
    reads("date,max\n31.01.2012,12.8\n1 Feb 2012,-1\n", "", "12.8 -1");
    refuses(
        "town,km,people\na,1,2\n",
        "",
        "column 2 (km), column 3 (people); choose one with --position",
    );
    refuses("town,region\na,b\n", "", "no column holds numbers");
}

#[test]
fn a_column_is_found_by_number_or_by_its_name_in_any_spelling() {
    reads("a,b\n1,2\n", "2 1", "2 | 1");
    reads("date, Max Celsius \nx,3\n", "max_celsius", "3");
    reads("poblacio\u{301}n,x\n1,2\n", "POBLACIÓN", "1");
    reads(b"poblaci\xf3n,x\n1,2\n", "población", "1");
    reads(b"\xea\xec,x\n1,2\n", "км --encoding windows-1251", "1");
    reads("town,2019,2020\na,5,6\n", "2020", "6");
    reads("# x w\n1 2\n3 4\n", "w", "2 4");
    reads("x,X\n1,2\n", "X", "2");
    refuses("x,x\n1,2\n", "x", "could be column 1 (x), column 2 (x)");
    refuses(
        "x,w\n1,2\n",
        "y",
        "no column `y`; the table has column 1 (x), column 2 (w)",
    );
    refuses("3,4\n5,6\n", "3", "no column `3`");
}

#[test]
fn a_bad_cell_is_named_with_its_line_and_column() {
    refuses(
        "x,w\r\n\r\n1,2\r\n3,oops\r\n",
        "x w",
        "line 4, column 2 (w): `oops` is not a number",
    );
    refuses(
        "n,x\r\"a\rb\",1\rc,1e999\r",
        "x",
        "line 4, column 2 (x): `1e999` is infinite",
    );
    refuses(
        "x\n1\n-inf\n",
        "",
        "line 3, column 1 (x): `-inf` is infinite",
    );
    refuses("x\n1\n10²\n", "", "line 3");
    for missing in ["", "n/a", "NaN", "#DIV/0!"] {
        refuses(
            format!("n,x\na,{missing}\nb,1\n"),
            "",
            "line 2, column 2 (x)",
        );
    }
}

#[test]
fn a_bad_first_row_is_not_taken_for_a_header() {
    refuses(
        "x\noops\n1\n2\n",
        "",
        "line 2, column 1 (x): `oops` is not a number",
    );
    refuses("date,max\n2012-01-01,about 3\n2012-01-02,4\n", "", "line 2");
    refuses("x,w\nabc,1\n2,3\n", "1", "line 2, column 1 (x): `abc`");
    refuses("abc,1\n2,3\n4,5\n", "1", "line 1, column 1: `abc`");
    refuses("5kg\n1\n2\n", "", "line 1");
    refuses("NaN\n1\n2\n", "", "line 1");
    refuses("Title\nx\n1\n", "", "--header 2");
    reads("Title\nx\n1\n", "--header 2", "1");
    reads("name,2019\na,1\n", "--header 1", "1");
}

#[test]
fn what_stands_above_the_header_is_left_out_with_a_note() {
    for above in ["Report,\n,\n", "Rows:,2\n", "Rows,2\n\n# by me\n"] {
        let notes = reads(format!("{above}name,x\na,1\nb,2\n"), "x", "1 2");
        assert!(notes.contains("the table starts on line"), "{notes}");
    }
    reads("My points\n1,5\n2,7\n", "1 2", "1 2 | 5 7");
    reads("Rows:,2\nname,x\na,1\n", "", "1");
    assert_eq!(reads("sep=;\nname;x\na;1\n", "", "1"), "");
}

#[test]
fn skipping_missing_values_drops_whole_rows_and_counts_them() {
    let text = "x,w\n1,n/a\n\"1,234\",\n2,3\n,4\n5,6\n";
    let notes = reads(text, "x w --skip-missing", "2 5 | 3 6");
    assert_eq!(
        notes,
        "left out 3 rows with a missing value, the first on line 2"
    );
    let place = read(text.as_bytes(), "x w --skip-missing")
        .unwrap()
        .places
        .get(1);
    assert_eq!((place.line, place.row), (6, 5));
    refuses(
        "x,w\n1,2\n,oops\n",
        "x w --skip-missing",
        "`oops` is not a number",
    );
}

#[test]
fn an_ambiguous_mark_is_settled_by_the_file_or_by_a_flag_and_never_guessed() {
    for text in [
        "x\n1,234\n5,678\n",
        "x\n\"1,234\"\n\"5,678\"\n",
        "n;x\na;1,234\nb;5,678\n",
    ] {
        refuses(text, "", "line 2, column");
        refuses(text, "", "--decimal");
        reads(text, "--decimal point", "1234 5678");
        reads(text, "--decimal comma", "1.234 5.678");
    }
    refuses("1,234\n5,678\n", "", "--separator none");
    reads("1,234\n5,678\n", "--decimal comma", "1.234 5.678");
    reads("1,234\n5,678\n", "2", "234 678");
    reads("x\n1.234\n", "", "1.234");
    refuses("n;x\na;1.234\n", "", "--decimal");
    reads("x\n1,234\n0,5\n", "", "1.234 0.5");
    reads("x;w\n1.234;0,5\n", "x", "1234");
    refuses(
        "n;x\na;1.5\nb;2,5\n",
        "",
        "`2,5` does not fit the decimal point that line 2 has",
    );
}

#[test]
fn a_mark_that_shows_late_settles_the_cells_before_it() {
    let text = format!("n\tx\n{}b\t1.000.000\n", "a\t1.001\n".repeat(2000));
    reads(text, "", &format!("{}1000000", "1001 ".repeat(2000)));
}

#[test]
fn whole_numbers_stay_exact_up_to_64_bits() {
    let exact = "1.5 9007199254740993 18446744073709551615 -9223372036854775807 2";
    reads(exact.replace(' ', "\n"), "", exact);
    reads(
        "x\n\"9,007,199,254,740,993\"\n9007199254740995.0\n",
        "",
        "9007199254740993 9007199254740995",
    );
    assert!(reads("100000000000000000000001", "", "1.0000000000000001e23").contains("rounded"));
}

#[test]
fn a_row_of_totals_is_never_silently_a_point() {
    for text in ["n,x\na,1\nb,2\nGrand Total:,3\n", "x,n\n1,a\n2,b\nSumme,\n"] {
        refuses(text, "x", "line 4");
        assert!(reads(text, "x --totals skip", "1 2").contains("1 row of totals"));
    }
    reads("n,x\nShell,1\nTotal,2\n", "--totals keep", "1 2");
    reads("kind,x\nmean,1\nmean,2\n", "", "1 2");
    let bare = "x\n1\n2\n3\n5\n11\n";
    assert!(reads(bare, "", "1 2 3 5 11").contains("line 6, column 1 (x) is the sum"));
    reads(bare, "--totals skip", "1 2 3 5");
}

#[test]
fn cells_never_slip_silently_into_other_columns_or_rows() {
    refuses(
        "x,w\n1,2\n1,5,2\n3,4\n",
        "x w",
        "line 3: `1,5,2` has 3 cells where the table has 2",
    );
    refuses("x,w\n1,5,2\n2,5,3\n", "x w", "line 2");
    refuses("x,w\n1,2\n3,4,5\n", "1", "line 3");
    refuses("n x w\na 1 2\nb 3\nc 4 5\n", "x", "line 3");
    refuses(
        "x,n\n1,a\n2,\"b\n3,c\n",
        "x",
        "line 3: a quote is opened and never closed",
    );
    refuses(
        "n,x\na,0\n\"b,1\nc,2\n\"d,3\n",
        "x",
        "line 3: a stray quote",
    );
    assert!(reads("x,w\n1,2\n3\n", "x", "1 3").contains("fewer cells"));
}

#[test]
fn other_kinds_of_file_are_named() {
    refuses(b"PK\x03\x04\x14\0", "", "spreadsheet");
    refuses(b"\xd0\xcf\x11\xe0\xa1\xb1", "", "spreadsheet");
    refuses((0..=255).collect::<Vec<u8>>(), "", "binary");
    refuses([0; 100], "", "binary");
    refuses("[1,2,3]", "", "JSON");
    reads("[km]\n1\n", "", "1");
}

#[test]
fn an_endless_row_is_refused_and_a_long_one_is_read() {
    for (start, filler, line) in [("", b'7', 1), ("x\n1\n", b',', 3), ("x\n1\n\"", b'a', 3)] {
        let call = if filler == b',' {
            "--separator comma"
        } else {
            ""
        };
        let message = read(start.as_bytes().chain(repeat(filler)), call)
            .unwrap_err()
            .to_string();
        assert!(
            message.contains(&format!("line {line}: the row is longer than")),
            "{message}"
        );
    }
    let long = format!("n,x\nb,2\n{},1\n", "a".repeat(1_000_000));
    assert_eq!(
        read(long.as_bytes(), "").unwrap().columns[0].values,
        [2.0, 1.0]
    );
}

#[test]
fn a_header_of_numbers_is_not_silently_a_point() {
    for text in ["name,2020\na,1\nb,3\n", ",0\n0,1\n1,3\n"] {
        refuses(text, "2", "line 1 may be a header of numbers");
        reads(text, "2 --header 1", "1 3");
    }
    reads("name,2020\na,1\n", "2 --header 0", "2020 1");
    reads("a,2020\nb,1999\n", "", "2020 1999");
    reads("2020\n1\n", "", "2020 1");
}

#[test]
fn groups_with_names_of_any_length_are_numbered_by_their_first_rows() {
    let (mut text, mut known, mut expected) = (
        "g,x\n".to_owned(),
        std::collections::HashMap::new(),
        Vec::new(),
    );
    for row in 0..20_000_usize {
        // Many differ only in their last bytes.
        let id = row * 7919 % 6000;
        let name = format!(
            "{}{}{}",
            "x".repeat(1 + id % 20),
            id / 60,
            "y".repeat(id % 3)
        );
        text += &format!("{name},1\n");
        let next = known.len() as u32;
        expected.push(*known.entry(name).or_insert(next));
    }
    let table = super::read(text.as_bytes(), "x --by g").unwrap();
    assert_eq!(table.groups.unwrap().numbers, expected);
}

#[test]
fn a_file_has_one_encoding() {
    let names = |bytes: &[u8], flags: &str| {
        let call = format!("x --by g {flags}");
        super::blocks::agree(bytes, &call);
        let table = super::read(bytes, &call).map_err(|error| error.to_string())?;
        Ok::<_, String>((
            table.groups.unwrap().texts.concat().join(" "),
            table.notes.join("\n"),
        ))
    };
    let (found, notes) = names(b"g,x\nCAF\xc9\x92S,1\nD\xe9j\xe0,2\n", "").unwrap();
    assert_eq!((&*found, &*notes), ("CAFÉ’S Déjà", ""));
    assert_eq!(
        names(b"\xef\xbb\xbfg,x\nM\xfcller,1\n", "").unwrap().0,
        "Müller"
    );
    // One stray byte does not turn a file.
    let (found, notes) = names(b"g,x,note\nM\xc3\xbcller,1,5\xb0\n", "").unwrap();
    assert!(found == "Müller" && notes.contains("`5\u{fffd}` has bytes that are not UTF-8"));
    assert_eq!(
        names("g,x\nM\u{fffd}ller,1\n".as_bytes(), "").unwrap().1,
        ""
    );
    let lost = names(b"g,x\nA,1\nM\xfcller,1\nM\xf6ller,2\n", "--encoding utf-8").unwrap_err();
    assert!(lost.starts_with("line 3, column 1 (g)") && lost.contains("--encoding"));
    let twice = names(b"g,x\nM\xfcller,1\nM\xf6ller,2\nM\xc3\xbcller,3\n", "").unwrap_err();
    assert!(twice.contains("save the file in one encoding"));

    let late = [b"g,x\n", "a,1\n".repeat(1_100_000).as_bytes(), b"\xe9,2\n"].concat();
    let table = super::read(&late[..], "x --by g").unwrap();
    assert_eq!(table.groups.unwrap().texts, [["a"], ["é"]]);
    let marked = b"\xff\xfe(\0\xe9\0)\0\r\0";
    assert_eq!(
        crate::decoded(&marked[..], &Default::default()).unwrap(),
        "(é)\n"
    );
}

#[test]
fn totals_are_known_with_hyphens_and_footnote_marks() {
    for label in [
        "SUB-TOTAL",
        "Sub total",
        "Total1",
        "Total¹",
        "All lines total (a)",
        "**Total**",
        "Subtotal North",
        "Summe[2]",
        "Summe Nord",
        "Sub‑total",
        "GrandTotal",
        "(Total)",
        "Total/Average",
        "Total(all)",
        "小計",
    ] {
        reads(
            format!("stop,x\na,1\n{label},9\nb,2\n"),
            "x --totals skip",
            "1 2",
        );
    }
    for name in [
        "Totalisator",
        "Sum 2024",
        "requests_total",
        "Summit 1",
        "Teetotal",
    ] {
        reads(
            format!("stop,x\na,1\n{name},9\nb,2\n"),
            "x --totals skip",
            "1 9 2",
        );
    }
}

#[test]
fn times_are_read_as_the_manual_says() {
    let notes = reads(
        "t\n23:50\n25:30\n100:00:01\n",
        "t",
        "23:50:00 25:30:00 100:00:01",
    );
    assert!(notes.contains("line 3, column 1 (t): the time is read as hours"));
    refuses("t\n12:10\n45:10\n", "t", "impossible");
    refuses("t\n2024-03-01 25:30:00\n", "t", "impossible");
    reads(
        "t\n2017-01-01T05:29:60+05:30\n",
        "t",
        "2016-12-31T23:59:59Z",
    );
    for zone in ["UT", "GMT", "GMT (London)"] {
        let notes = reads(
            format!("n;t\na;10 Jun 60 04:00 {zone}\n"),
            "t",
            "2060-06-10T04:00:00Z",
        );
        assert!(notes.contains("1969 to 2068"));
    }
    let quoted = "d,h\n\"14/03/2024\",\"08:00\"\n15/03/2024,\"02:00\"\n";
    reads(
        quoted,
        "d --date-format %d/%m/%Y,%R",
        "2024-03-14T08:00:00 2024-03-15T02:00:00",
    );
}

#[test]
fn no_other_separator_finds_numbers_within_cells_that_cannot_be_read() {
    for (separator, cell, advice) in [
        (';', "10,2 + 40", "is chainage"),
        (',', "10.2 + 40", "is chainage"),
        (',', "10 - 20", "is a range"),
        ('\t', "chr3:1,000-1,100", "is a range"),
    ] {
        let text = format!("stop{separator}km\nAu{separator}{cell}\nBach{separator}{cell}\n");
        refuses(&text, "", advice);
        refuses(&text, "km", advice);
    }
    reads("name km\nAu,10-20 5\nBach,10-20 7\n", "km", "5 7");
}

#[test]
fn tabs_under_a_header_win_though_spaces_would_find_numbers() {
    let text = "name\tday\tnote\nsite 1\t2021-01-01\t\nsite 2\t2021-01-02\tby hand\nsite 3\t2021-01-03\t\n";
    reads(text, "day", "2021-01-01 2021-01-02 2021-01-03");
}

#[test]
fn a_numbered_word_is_a_name_unless_it_is_total() {
    reads("term,x\nSPR21,1\nSUM21,2\nmean1,3\n", "x", "1 2 3");
}

#[test]
fn an_error_tells_of_a_doubtful_encoding() {
    refuses(
        b"# Gr\xf6\xdfe H\xf6he L\xe4nge Ma\xdf\nn,x\na,5\xc2\xb0\n",
        "x",
        "some of it looks like UTF-8",
    );
    refuses(
        b"n,x\nZ\xc3\xbcrich,1\nK\xc3\xb6ln,4 \xb0\n",
        "x",
        "not UTF-8",
    );
}

#[test]
fn a_format_spans_cells_that_hold_the_separator() {
    let text = "day,hour\n\"Mar 5, 2024\",08:00\n";
    reads(
        text,
        "day --date-format %b~%d,~%Y,%H:%M",
        "2024-03-05T08:00:00",
    );
}

#[test]
fn advice_fits_the_cell() {
    for (cell, advice) in [
        ("10,2 + 40", "if it is chainage"),
        ("chr3:1900-2000", "if it is a range"),
        ("3:1900-2000(+)", "if it is a range"),
        ("1900-2000 m", "if it is a range"),
        ("47°36'22\"N", "write decimal degrees"),
        ("122 19 55 W", "write decimal degrees"),
        ("20230601:0510", "--date-format"),
        ("20230601-0510", "--date-format"),
        ("Jan 5", "--date-format"),
    ] {
        refuses(format!("n;x\n1;{cell}\n2;{cell}\n"), "x", advice);
    }
    let message = |text: &str, call| super::read(text.as_bytes(), call).unwrap_err().to_string();
    for cell in ["AB-1234", "5±2", "0x1F", "5'11"] {
        assert!(message(&format!("n,x\n1,{cell}\n"), "x").ends_with("is not a number"));
    }
    let short = message("n,x\nCode,5\nKind,Flow\na,1\nb,2\nc,3\n", "x");
    assert!(
        short.contains("--data 4") && !short.contains("--footer"),
        "{short}"
    );
    assert!(message("((A:1,B:2):1,\nC:4)root;\n", "").contains("this is a Newick tree"));

    reads("(8:00,9:00);km\na;1\nb;2\n", "km", "1 2");
    assert!(message("\u{feff}[{\"a\":1},\n{\"a\":2}]", "").contains("this is JSON"));
    let described = message("n,x\nUnit,5\nKind,Flow\nBasis,Net\na,1\nb,2\nc,3\n", "x");
    assert!(
        described.contains("--data 5") && !described.contains("--footer"),
        "{described}"
    );
    assert!(message("{\"a\":1}\r\n{\"a\":2}\n", "").contains("lines=True"));
    assert!(!message("{\"a\":[\n{\"b\":1},\n{\"b\":2}]}\n", "").contains("lines=True"));
}

#[test]
fn a_column_can_be_taken_as_texts_or_with_every_digit() {
    use crate::{Choice, Options, Reader};
    let options = Options::default();
    let read =
        |text: &str, choices: &[Choice]| Reader::new(text.as_bytes(), &options, choices)?.table();
    for text in [
        "Node 1\nTotal\n",
        "name\nNode 1\nTotal\n",
        "host,name\npig, Node 1\npig,\"Total\"\n",
    ] {
        let table = read(text, &[Choice::text(None)]).unwrap();
        let names = Vec::from_iter((0..table.len()).map(|index| table.texts[0].get(index)));
        assert_eq!(names, ["Node 1", "Total"], "{text}");
    }
    let error = read("a,b\nc,d\n", &[Choice::text(None)]).unwrap_err();
    assert!(error.to_string().contains("--name"));
    let edges = "to;length\n;\nb;1.200,5 m\nc;0,1000000000000000000005 m\n";
    let table = read(edges, &[Choice::text(Some("to")), Choice::digits("length")]).unwrap();
    assert_eq!(table.len(), 2);
    let table = read(&edges.replace("\n;", "\na;"), &[Choice::digits("length")]).unwrap();
    let lengths = table.columns[0]
        .decimals()
        .map(|length| length.map_or("-".into(), |own| own.to_string()));
    assert_eq!(
        Vec::from_iter(lengths),
        ["-", "1200.5", "0.1000000000000000000005"]
    );
}
