use serde_json::{Value, json};

use crate::{Folder, changed, each, samples, stored};

const PEOPLE: &str = "towns.csv --position km --count people";

#[test]
fn the_cases_match() {
    Folder::new().run_cases("counts", "");
}

#[test]
fn eight_stations_serve_a_share_of_chile() {
    let (folder, chile) = (samples(), "chile.csv -k 8 --position km --count population");
    for (outliers, radius) in [("0", 230.05), ("5%", 97.25)] {
        let call = format!("solve {chile} --outliers {outliers} --exact-decimals");
        assert_eq!(folder.verified(&call)["radius"], radius);
    }
    let call = format!("max-cover {chile} --radius 50");
    assert_eq!(folder.verified(&call)["unserved"], 2_613_878);
    let table = folder.run(&format!("{call} --plot out.svg")).ok();
    assert!(table.contains("served 14585575 of 17199453 points (84.8%)"));
    assert!(table.contains("125 rows\n  line 11 (Arica) at 108.5, count 241653"));
    assert!(folder.read("out.svg").contains("84.8% served"));
}

#[test]
fn the_centers_are_those_of_the_table_with_its_rows_repeated() {
    let rows = [
        ("0.1,2", 3),
        ("-50,9", 0),
        ("4.2,1", 1),
        ("7,3", 2),
        ("30,1", 2),
        ("33.3,5", 4),
        ("90,1", 0),
    ];
    let counted = String::from_iter(rows.map(|(row, count)| format!("{row},{count}\n")));
    let repeated = String::from_iter(rows.map(|(row, count)| format!("{row},1\n").repeat(count)));
    let folder = Folder::new().with("a.csv", counted).with("b.csv", repeated);
    for question in [
        "solve -k 2",
        "solve -k 1 --outliers 50%",
        "cover --radius 9",
        "max-cover -k 2 --radius 1",
    ] {
        for flags in [
            "",
            "--weight 2",
            "--exact-decimals",
            "--weight 2 --exact-decimals",
        ] {
            let (command, goal) = question.split_once(' ').unwrap();
            let call = |file| format!("{command} {file} --position 1 {goal} {flags}");
            let ours = folder.verified(&call("a.csv --count 3"));
            let theirs = folder.verified(&call("b.csv"));
            assert_eq!(ours["centers"], theirs["centers"], "{question} {flags}");
            assert_eq!(
                ours["unserved"],
                theirs["outliers"].as_array().unwrap().len()
            );
        }
    }
    let curve = |file| folder.json(&format!("curve {file} --position 1 --max-k 3 --outliers 3"));
    assert_eq!(curve("a.csv --count 3"), curve("b.csv"));
}

#[test]
fn counts_keep_every_digit_and_bad_ones_are_located() {
    let call = "solve in.csv -k 1 --position x --count n --outliers 49%";
    let folder = Folder::new().with(
        "in.csv",
        "x,n\n0,4000000000000000001\n9,5000000000000000003\n",
    );
    let result = folder.verified(call);
    assert_eq!(result["unserved"], 4_000_000_000_000_000_001_u64);
    assert_eq!(result["centers"][0]["count"], 5_000_000_000_000_000_003_u64);
    for (count, message) in [
        ("-1", "line 3, column 2 (n)"),
        ("1.5", "line 3, column 2 (n)"),
        (
            "9223372036854775807",
            "line 3, column 2 (n): the counts must add up to less than 2^63",
        ),
    ] {
        folder.write("in.csv", format!("x,n\n0,1\n9,{count}\n"));
        folder.run(call).fails(1, message);
    }
}

#[test]
fn max_cover_labels_whom_it_leaves_out() {
    let folder = Folder::new();
    let call = format!("max-cover {PEOPLE} -k 1 --radius 3 --labels out.csv --format csv");
    assert_eq!(
        folder.run(&call).ok(),
        "position,count,from,to,radius\n2,400,0,4,2\n"
    );
    let labels = "\
town,km,people,label,center,cost,outlier
Oak,40,200,,,38,true
Ash,0,300,1,2,2,false
Fir,4,100,1,2,2,false
Yew,31,100,,,29,true
Elm,10,200,,,8,true
";
    assert_eq!(folder.read("out.csv"), labels);
}

#[test]
fn max_cover_takes_a_short_limit_as_it_is_written() {
    let folder = Folder::new()
        .with("in.txt", "0.6\n0.8\n5\n")
        .with("times.txt", "08:00\n08:20\n11:00\n");
    let unserved =
        |call: &str| folder.verified(&format!("max-cover {call} -k 1"))["unserved"].clone();
    assert_eq!(unserved("in.txt --radius 0.1"), 1);
    assert_eq!(unserved("in.txt --radius 1/10"), 2);
    assert_eq!(unserved("times.txt --radius 10m"), 1);
    assert_eq!(unserved("times.txt --radius 599s"), 2);
}

#[test]
fn stored_results_verify_and_say_what_they_prove() {
    let folder = Folder::new();
    let verdict = |name: &str, format: &str| {
        folder.write(
            "result.json",
            stored(&format!("tests/fixtures/format-1-{name}.json")),
        );
        folder
            .run(&format!("verify towns.csv result.json --format {format}"))
            .ok()
    };
    assert!(verdict("counts", "table").contains("900 points in 5 rows, of which 300 may go"));
    assert!(
        verdict("max-cover", "table")
            .contains("500 points unserved, and no k centers serve more within 3")
    );
    assert!(verdict("max-cover", "csv").ends_with(",500,true,people\n"));
    let json: Value = serde_json::from_str(&verdict("max-cover", "json")).unwrap();
    let said = ["max_cover", "unserved", "points", "limit"].map(|key| json[key].clone());
    assert_eq!(json!(said), json!([true, 500, 900, "3/1"]));
}

#[test]
fn verify_rejects_false_counts() {
    let folder = Folder::new();
    let result = folder.verified(&format!("solve {PEOPLE} -k 1 --outliers 300"));
    assert_eq!(each(&result["outliers"], "count"), json!([200, 100]));
    for (pointer, value, message) in [
        ("/certificate/0/count", json!(301), "taken more often"),
        ("/certificate/0/count", json!(1), "the certificate has"),
        ("/unserved", json!(299), "`unserved` is 299"),
        ("/unserved", Value::Null, "`unserved` is missing"),
        ("/centers/0/count", json!(3), "center 1's `count`"),
        ("/outliers/0/count", json!(100), "`outliers` does not list"),
        ("/binding/0/count", json!(7), "`binding`"),
        ("/input/outliers", json!(299), "more than 299 points"),
        ("/input/count", Value::Null, "does not hold"),
    ] {
        let result = changed(&result, &[(pointer, value)]);
        folder.verify("towns.csv", &result).fails(1, message);
    }
}

#[test]
fn verify_rejects_a_covering_that_serves_one_point_too_few() {
    let folder = Folder::new().with("in.csv", "x,n\n0,5\n2,1\n9,3\n");
    let call = "in.csv --position x --count n -k 1";
    let best = folder.verified(&format!("max-cover {call} --radius 1"));
    // All that this says is true, but for its claim to serve the most within 1.
    let mut poor = folder.verified(&format!("max-cover {call} --radius 0"));
    assert_eq!(
        (&best["unserved"], &poor["unserved"]),
        (&json!(3), &json!(4))
    );
    poor["max_cover"]["limit"] = json!("1/1");
    folder
        .verify("in.csv", &poor.to_string())
        .fails(1, "not proved");
    poor["max_cover"] = best["max_cover"].clone();
    folder
        .verify("in.csv", &poor.to_string())
        .fails(1, "the certificate has");
    for (pointer, value, message) in [
        ("/unserved", json!(2), "more than 2 points"),
        ("/max_cover/limit", json!("1/2"), "above the limit"),
        ("/max_cover", Value::Null, "no center serves"),
    ] {
        let result = changed(&best, &[(pointer, value)]);
        folder.verify("in.csv", &result).fails(1, message);
    }
}
