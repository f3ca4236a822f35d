//! The flags that reach what detection does not, and the advice that leads to them.

use super::{read, reads, refuses};

#[test]
fn rows_with_the_same_texts_are_a_group() {
    let text = "road,part,km\nA,1,5\n B,1,6\nA,2,7\n\"B\",1,8\nNA,1,9\n";
    let table = read(text.as_bytes(), "km --by road --by part").unwrap();
    let groups = table.groups.unwrap();
    assert_eq!(groups.numbers, [0, 1, 2, 1, 3]);
    assert_eq!(
        groups.texts,
        [["A", "1"], ["B", "1"], ["A", "2"], ["NA", "1"]]
    );
    refuses(
        "road,km\nA,1\n,2\n",
        "km --by road",
        "line 3, column 1 (road): an empty cell is a missing",
    );
    reads(
        "road,km\nA,1\n ,2\nXX,3\n",
        "km --by road --skip-missing --missing xx",
        "1",
    );
}

#[test]
fn counts_are_whole_as_they_are_written() {
    let counts = |cells: &str| {
        read(
            format!("n;m\n{}", cells.replace('|', ";1\n") + ";1").as_bytes(),
            "--count n",
        )
    };
    let table = counts("0|2.0|1,500,000|1.5M|9223372036854775807|1.000000000000000001e18").unwrap();
    let expected = [
        0,
        2,
        1_500_000,
        1_500_000,
        i64::MAX as u64,
        1_000_000_000_000_000_001,
    ];
    assert_eq!(table.columns[0].counts(), expected);
    for cell in [
        "-1",
        "2.5",
        "1e-400",
        "1.00000000000000001",
        "9007199254740993.5",
        "9223372036854775808",
        "1e30",
    ] {
        let error = counts(&format!("3|{cell}")).unwrap_err().to_string();
        assert!(
            error.starts_with("line 3, column 1 (n): a count must"),
            "{cell}: {error}"
        );
    }
}
