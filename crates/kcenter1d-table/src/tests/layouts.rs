//! What stands around the data in published files. The forms are real, the contents made up.

use std::io::{Read, Write, repeat};

use flate2::write::GzEncoder;

use super::{read, reads, refuses};

#[test]
fn a_comment_is_a_header_only_with_one_name_for_each_column() {
    let data = "0 370 12\n1 374 14\n";
    for header in [
        "# time level flow\n",
        "#time  level  flow\n",
        "# time (s) level flow [m3/s]\n",
        "# Columns: time level flow\n",
        "# time  level  peak flow\n",
        "% time, level, flow\n",
        "# time level \"peak flow\"\n",
        "# the level is in m\n# time level flow\n# ----\n#9 9 9\n",
        "#time level flow\n#s m m3/s\n",
        "#  (-99 is no data;  -1 is none)\n# time  level  flow\n",
        "# time level flow\n# logged by a pump\n",
    ] {
        reads(format!("{header}{data}"), "level", "370 374");
    }
    let data = "2001 1 2001.5 370\n2002 1 2002.5 374\n";
    for comment in [
        "# mean level x\n",
        "# the level of water\n",
        "#    decimal  mean   days\n#    date     level  with data\n",
        "#    decimal  mean   days\n#    date     level  n obs\n",
        "# mean level a b c\n",
        "# water level in metres\n",
        "# Mean level measured daily.\n",
        "# Monthly mean level, metres\n",
        "#        decimal  mean\n#   date   level  trend  days\n",
    ] {
        refuses(format!("{comment}{data}"), "level", "no column `level`");
        reads(format!("{comment}{data}"), "4", "370 374");
    }
    reads("# name km\n1 a 10\n2 b 20\n", "km", "10 20");
    refuses("# pump level\n1 370 5\n2 374 6\n", "level", "no column");
    reads("#MM WVHT\n03 MM\n04 1.2\n", "MM", "3 4");
    reads("Units: km\nRows: 1\n# x km\n5 7\n", "km", "7");
    reads("%\n5\n", "%", "5");
    reads("Title\n#x,note\n1,\n2,a\n", "", "1 2");
    reads("#,name,km\n1,a,10\n2,b,20\n", "km #", "10 20 | 1 2");
    reads("#chrom\tstart\nchr1\t5\n", "start", "5");
    reads("# km\n1,5\n2,7\n", "", "1.5 2.7");
}

#[test]
fn comments_are_left_out_wherever_they_stand() {
    reads(
        "# a \"quote, 5 and\n# more; 6\n1 2.5\n3 4 # odd\n",
        "2",
        "2.5 4",
    );
    let notes = reads("x,y\n#0,9\n1,2\n  # \"no\n#3,90\n4,5\n", "y", "2 5");
    assert!(
        notes.contains("3 rows of comments, the first on line 2"),
        "{notes}"
    );
    reads("n,x\na,1\n#b,90\nc,2\n", "", "1 2");
    reads("n,x\na,1\n#b,90\nc,2\n", "--comments keep", "1 90 2");
    let bed = "browser position chr7:1-9\ntrack name=a color=0,0,0\nchr7\t1\t5\ntrack name=b\nchr7\t6\t9\n";
    reads(bed, "3", "5 9");
    reads("track length\n1 5\n", "length", "5");
}

#[test]
fn a_hash_can_begin_a_name() {
    reads("colour,x\n#ff0000,1\n#00ff00,2\n", "", "1 2");
    reads("colour,x\nred,1\n#ff0000,2\nblue,3\n", "", "1 2 3");
    reads("rank,x\n# 1,10\n# 2,20\n", "", "10 20");
    reads("tag,x\n#a,1\n# 5 more\n#b,2\n", "", "1 2");
    reads("#1 10\n#2 20\n", "", "10 20");
    reads("tag,x\n#rust,1\n#go,2\n", "", "1 2");
    refuses("x\n1\n#N/A\n2\n", "", "line 3");
}

#[test]
fn a_separator_within_cells_does_not_win() {
    let eurostat = "freq,age,geo\\time\t2019 \t2020 \nA,15,AT\t: c\t3.5 \nA,15,BE\t2 \t7.5 p\n";
    reads(eurostat, "2020 --ignore-marks", "3.5 7.5");
    reads(eurostat, "2 --header 1 --skip-missing", "2");
    refuses(eurostat, "", "line 1 may be a header");
    reads("a,b\tv\nx,1\t3.5\ny,2\t4.5\n", "", "3.5 4.5");
    reads("Paris, 75\t3\nLyon, 69\t4\n", "", "3 4");
    reads("x,tags\n1,a;5\n2,b;6\n", "", "1 2");
    reads("x,\tw\n1,\t2\n", "1 2", "1 | 2");
    reads(
        "2020-01-01 12:00:00,a,b,c,5\n2020-01-02 12:00:00,d,e,f,6\n",
        "",
        "5 6",
    );
    reads("1 a\n2 b\n", "", "1 2");
    reads(
        "chr7 10 20 a 0 255,0,0\nchr7 30 40 b 0 0,0,255\n",
        "2",
        "10 30",
    );
}

#[test]
fn a_row_whose_cells_have_slipped_is_refused() {
    let around = |row: &str| format!("name,km,people,note\nA,10,500,\n{row}\nC,30,700,\n");
    for row in [
        "B, East,20,600,",
        "B,East,20,600,",
        "B,20,5,600,",
        "B,20,1,600,",
    ] {
        refuses(around(row), "people", "line 3");
    }
    reads(around("B,20,600,,"), "people", "500 600 700");
    reads("km,name,note\n1,A,\n2,B, East,\n3,C,\n", "km", "1 2 3");
    refuses("name,km,n,note\nA,1,5\nB,East,2,6\nC,3,7\n", "n", "line 3");
    refuses("name,km,n,note\nA, Ann,1,5,\nB, Bo,2,6,\n", "n", "line 2");
    refuses("a,b,c\n1,2,3\n4,5,\n6,7,5,\n", "b", "line 4");

    let shift_jis = b"n|km|people|note\n\x83\x7c|20|600|\n\x83\x7ca|30|700|\n";
    refuses(shift_jis, "people", "--encoding");
    reads(shift_jis, "people --encoding shift_jis", "600 700");
    refuses(
        b"\x83\x7cx|km|people\na|20|600\nb|1|2\n",
        "km",
        "--encoding",
    );
}

#[test]
fn a_header_may_leave_out_the_row_names() {
    for text in [
        "\"km\" \"n\"\n\"1\" 0 3\n\"2\" 4 1\n",
        "\"km\",\"n\"\n\"1\",0,3\n\"2\",4,1\n",
        "km\tn\nArica\t0\t3\nLima\t4\t1\n",
        "   km n\n7   0 3\n12  4 1\n",
    ] {
        assert!(
            reads(text, "km n", "0 4 | 3 1").contains("row names"),
            "{text}"
        );
    }
    refuses("t y\n1 1.5 km\n2 2.5 km\n", "t", "no column `t`");
    reads("\"\",\"x\"\n\"1\",5\n\"2\",7\n", "", "5 7");
}

#[test]
fn further_headers_and_rules_are_left_out() {
    for second in [
        "site,depth\n,m\n",
        "site,depth\n,-\n",
        "site,depth\n-,(metres)\n",
        "site,depth\nId,Estimate\n",
        "site,depth\nPlace,Mean depth\n",
        "site,depth\n(1),(2)\n",
        "site,depth\n----,-----\n",
    ] {
        for call in ["depth", "2", "", "2 --header 1"] {
            reads(format!("{second}a,1\nb,2\n"), call, "1 2");
        }
    }
    let usgs = "# Data for 1 site\n#\nagency\tday\tflow\tflag\n5s\t20d\t14n\t10s\nUSGS\t2020-01-01\t71\tA\n";
    assert!(
        reads(usgs, "day flow", "2020-01-01 | 71").contains("line 4 is taken for a second header")
    );
    reads(usgs.replace("flow", "69928_00060"), "3", "71");
    reads("| n | x |\n|---|--:|\n| a | 1 |\n", "x", "1");
    reads("mm,rain\nmonth,mm\n1,20\n", "mm", "1");
    refuses("site,depth\na,unknown\nb,2\n", "depth", "line 2");
}

#[test]
fn tables_set_with_spaces_are_read_between_their_remarks() {
    let station = "Hill\nLocation 4509E 2072N, Lat 51.7 Lon -1.2, 63 metres amsl\n\
                   yyyy  mm  tmax  rain\n            degC    mm\n\
                   1978   9  17.5   ---\n1978  10  15.5* 20.4  Provisional\n";
    refuses(station, "tmax", "--ignore-marks");
    reads(station, "tmax mm --ignore-marks", "17.5 15.5 | 9 10");
    reads(station, "4 --ignore-marks --skip-missing", "20.4");
    refuses("x y\n1 2\n3 4\n5 6 km\n", "y --ignore-marks", "line 4");

    let giss = "Index (C)\n-------\n\nYear  Annual mean\n-----------\n1880  -17\n\nYear  Annual mean\n1881  ****\n1882  9\n\nDivide by 100.\n";
    let notes = reads(giss, "annual_mean --skip-missing", "-17 9");
    assert!(notes.contains("the table ends above line 12"), "{notes}");
    refuses(format!("{giss}1883 4\n"), "2 --skip-missing", "line 12");
    reads(
        format!("{giss}1883 4\n"),
        "2 --skip-missing --footer 12",
        "-17 9",
    );
    reads("HDR 1 altimeter type is 0\n0 11\n1 12\n", "2", "11 12");
    reads("n,x\na,1\nSource: a survey,\n", "x", "1");
    refuses("n,x\na,1\nLa Serena,\n", "x", "line 3");
    refuses("x,n,w\n1,a,2\nnot known,Ann Lee,3\n", "x", "line 3");
}

#[test]
fn a_date_and_its_time_are_one_cell_between_spaces() {
    let rows = "3/14/2024 12:30 PM -12\n3/15/2024 1:00 AM 6\n";
    let expected = "2024-03-14T12:30:00 2024-03-15T01:00:00 | -12 6";
    reads(rows, "1 4", expected);
    reads(format!("when level\n{rows}"), "when level", expected);
    reads("2024-03-01 08:00\n", "", "2024-03-01T08:00:00");
    reads(
        "day time\n2024-03-01 08:00\n",
        "day time",
        "2024-03-01 | 08:00:00",
    );
}

#[test]
fn rows_are_named_by_a_column_that_changes() {
    let text = "station,day,x\nS,2020-01-01,1\nS,2020-01-02,2\n";
    let name = |call| read(text.as_bytes(), call).unwrap().places.name(1);
    assert_eq!(name("x").as_deref(), Some("2020-01-02"));
    assert_eq!(name("x day"), None);
}

#[test]
fn gzip_is_known_by_its_content() {
    let pack = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let whole = [pack("x\n1\n"), pack("2\n")].concat();
    reads(&whole, "", "1 2");
    refuses(&whole[..whole.len() - 4], "", "gzip");
}

#[test]
fn an_open_quote_is_refused_before_endless_empty_lines() {
    let error = read(b"x\n1\n\"".chain(repeat(b'\n')), "--separator comma").unwrap_err();
    assert!(
        error.to_string().contains("line 3: the row is longer"),
        "{error}"
    );
}
