//! Stored solutions open whole.

use kcenter1d::{Problem, Solution};

/// A solution as format 1 stores it. This text must open in every later release.
const FORMAT_1: &str = r#"{"format":1,"k":1,"radius":2.0,"exact_radius":"2/1","centers":[
    {"position":0.0,"between":[{"position":0.0,"weight":1.0},{"position":0.0,"weight":1.0}],"origin":{"existing":0}},
    {"position":9007199254740996.0,"between":[{"position":9007199254740993,"weight":1.0},{"position":9007199254740997,"weight":1.0}],"origin":"free"}],
    "certificate":[{"position":9007199254740993,"weight":1.0},{"position":9007199254740997,"weight":1.0}],
    "cover":{"limit":"5/1","certificate":[{"position":9007199254740993,"weight":1.0}]}}"#;

fn cover() -> Solution {
    Problem::new(&[1, (1_i64 << 53) + 1, (1 << 53) + 5])
        .weights(&[1_u64; 3])
        .existing(&[0])
        .cover(5.0)
        .unwrap()
}

#[test]
fn format_1_opens() {
    assert_eq!(serde_json::from_str::<Solution>(FORMAT_1).unwrap(), cover());
}

#[test]
fn solutions_survive_a_round_trip() {
    let weighted = kcenter1d::solve(&[0.1, 0.7, 1e-300, 5.0], &[0.3, 2.0, 1.0, 1e9], 2).unwrap();
    for solution in [
        cover(),
        weighted,
        Problem::new(&[1.0, 4.0, 9.0]).discrete().solve(2).unwrap(),
    ] {
        let text = serde_json::to_string(&solution).unwrap();
        assert_eq!(serde_json::from_str::<Solution>(&text).unwrap(), solution);
    }
}

#[test]
fn damaged_solutions_are_refused() {
    for (good, bad, cause) in [
        (r#""format":1"#, r#""format":2"#, "format 2"),
        ("2/1", "-2/1", "negative"),
        ("2/1", "2/0", "denominator"),
        (r#""weight":1.0"#, r#""weight":0.0"#, "positive weights"),
        (r#""position":0.0"#, r#""position":1e99"#, "ascending"),
    ] {
        let error = serde_json::from_str::<Solution>(&FORMAT_1.replace(good, bad)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
