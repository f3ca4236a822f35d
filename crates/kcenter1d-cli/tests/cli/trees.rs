//! The `tree` commands, and `verify` on their results.

use serde_json::{Value, json};

use crate::{Folder, stored};

/// A and B are 0.3 apart, C and D 0.5, and B and C 1.
const STRAINS: &str = "((A:0.1,B:0.2)95:0.3,(C:0.4,D:0.1)inner:0.1);\n";
const COLUMNS: &str = "--from link --to to --length metres";

fn folder() -> Folder {
    Folder::new()
        .with("strains.nwk", STRAINS)
        .with(
            "cases.csv",
            "strain,cases,host\nD,1,pig\nA,2,\"duck, wild\"\nC,0.5,pig\n",
        )
        .with("river.csv", stored("../../docs/data/lower-colorado.csv"))
}

impl Folder {
    /// The result of `tree COMMAND FILE ...`, once `verify` has taken it.
    #[track_caller]
    fn proved(&self, call: &str) -> Value {
        let (result, words) = (
            self.json(&format!("tree {call}")),
            Vec::from_iter(call.split_whitespace()),
        );
        let points = words.iter().position(|&word| word == "--points");
        let points = points.map_or(String::new(), |at| words[at..at + 2].join(" "));
        let verdict = self.pipe(
            &result.to_string(),
            &format!("verify {} - {points} --format json", words[1]),
        );
        let verdict: Value = serde_json::from_str(&verdict.ok()).unwrap();
        assert_eq!(
            (&verdict["verified"], &verdict["exact_radius"]),
            (&json!(true), &result["exact_radius"])
        );
        result
    }
}

#[test]
fn the_table_names_each_center() {
    let folder = folder()
        .with("old.txt", "D\n")
        .with("in.csv", "link,to,metres\nspring,mill,4\nmill,bay,6\n");
    let table = |call: &str| folder.run(&format!("tree {call}")).ok();
    assert_eq!(
        table("cover strains.nwk --radius 0.3 --discrete --existing old.txt"),
        "2 new centers beside 1 existing for 4 points on a tree of 7 nodes, the fewest for a radius of 0.3\n\n  \
         center  count  radius  place\n       \
              1      2     0.3  A\n       \
              2      1     0.0  C\n       \
              3      1     0.0  D (existing)\n\nradius 0.3\n"
    );
    assert!(table("solve strains.nwk -k 2").contains("0.05 above the ancestor of A and B\n"));
    assert!(table(&format!("solve in.csv -k 1 {COLUMNS}")).contains("5 from bay toward mill\n"));
    assert!(table("solve strains.nwk -k 9").contains("no more of the 9 would lower the radius"));
    assert_eq!(
        table("solve strains.nwk -k 3 --format csv"),
        "name,from,to,offset,count,radius,existing\n\
         ,B,the ancestor of A and B,0.15,2,0.15,false\n,C,inner,0.15,1,0.15,false\n,inner,the ancestor of A and C,0.05,1,0.15,false\n"
    );
}

#[test]
fn the_river_has_its_known_answers_in_any_order_and_direction() {
    let folder = folder();
    let river = folder.read("river.csv");
    let turn = |(nth, row): (usize, &str)| {
        let mut cells = Vec::from_iter(row.split(','));
        cells.swap(0, nth % 2);
        cells.join(",") + "\n"
    };
    let (header, rows) = river.split_once('\n').unwrap();
    folder.write(
        "turned.csv",
        format!(
            "{header}\n{}",
            String::from_iter(rows.lines().rev().enumerate().map(turn))
        ),
    );
    for (call, key, expected) in [
        ("solve FILE -k 76", "exact_radius", json!("132335/2")),
        (
            "solve FILE -k 76 --discrete",
            "exact_radius",
            json!("66632/1"),
        ),
        ("cover FILE --radius 25000", "k", json!(397)),
        ("cover FILE --radius 25000 --discrete", "k", json!(435)),
    ] {
        let [result, turned] = ["river.csv", "turned.csv"]
            .map(|file| folder.proved(&format!("{} {COLUMNS}", call.replace("FILE", file))));
        assert_eq!(result[key], expected);
        assert_eq!(result, turned);
    }
}

#[test]
fn the_stored_forests_have_their_known_answers() {
    let cases = String::from_utf8(stored("../kcenter-tree/tests/cases/trees.jsonl")).unwrap();
    for case in cases
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
    {
        let rows = |header: &str, key: &str, row: &dyn Fn(usize, &Value) -> String| {
            let list = case[key].as_array().into_iter().flatten().enumerate();
            format!(
                "{header}\n{}",
                String::from_iter(list.map(|(node, value)| row(node, value) + "\n"))
            )
        };
        let edge = |node: usize, parent: &Value| {
            let parent = parent
                .as_u64()
                .map_or(String::new(), |parent| parent.to_string());
            format!(
                "{node},{parent},{}",
                case["lengths"][node].as_str().unwrap()
            )
        };
        let folder = Folder::new()
            .with("in.csv", rows("link,to,metres", "parents", &edge))
            .with(
                "points.csv",
                rows("name,w", "weights", &|node, weight| {
                    format!("{node},{weight}")
                }),
            )
            .with(
                "sites.csv",
                rows("name", "sites", &|_, node| node.to_string()),
            )
            .with(
                "old.csv",
                rows("name", "existing", &|_, node| node.to_string()),
            );
        let sites = if case["sites"].is_null() {
            ""
        } else {
            "--sites sites.csv"
        };
        let flags = format!(
            "in.csv {COLUMNS} --points points.csv --name name --weight w --existing old.csv {sites}"
        );
        assert_eq!(
            folder.proved(&format!("solve {flags} -k {}", case["k"]))["exact_radius"],
            case["exact_radius"]
        );
        let cover = format!("cover {flags} --radius {}", case["limit"].as_str().unwrap());
        match &case["count"] {
            Value::Null => folder
                .run(&format!("tree {cover}"))
                .fails(1, "no site serves"),
            count => assert_eq!(folder.proved(&cover)["k"], *count),
        }
    }
}

#[test]
fn a_path_has_the_curve_of_the_line() {
    let (mut edges, mut points, mut tenths) = (
        "link,to,metres\n".to_owned(),
        "name,position,w\n".to_owned(),
        0,
    );
    for node in 0..300_usize {
        let gap = node * node % 7;
        edges += &format!("p{node},p{},0.{gap}\n", node + 1);
        points += &format!(
            "p{node},{}.{},{}.5\n",
            tenths / 10,
            tenths % 10,
            node * 7 % 11 % 4
        );
        tenths += gap;
    }
    let some = |step| String::from_iter(points.lines().step_by(step).map(|row| format!("{row}\n")));
    let folder = Folder::new()
        .with("in.csv", edges)
        .with("line.csv", &points)
        .with("sites.csv", some(3))
        .with("old.csv", some(97));
    for flags in [
        "",
        "--discrete",
        "--existing old.csv",
        "--sites sites.csv --existing old.csv",
    ] {
        let tree = folder.json(&format!(
            "tree curve in.csv {COLUMNS} --points line.csv --weight w --max-k 310 {flags}"
        ));
        let line = folder.json(&format!(
            "curve line.csv --position position --weight w --exact-decimals --max-k 310 {flags}"
        ));
        assert_eq!(tree, line);
    }
}

#[test]
fn a_tree_that_is_written_another_way_has_the_same_centers() {
    let folder = Folder::new()
        .with("a.nwk", "((b:0,a:0,c:0):1,(e:1,d:1):1);")
        .with(
            "b.nwk",
            b"\xef\xbb\xbf[&R]((d:1.0,'e':1)0.9:1e0,\r\n(c:0,a:-1e-9,b:0):1)",
        );
    for file in ["a.nwk", "b.nwk"] {
        let csv = folder
            .run(&format!(
                "tree solve {file} -k 2 --discrete --negative-as-zero --format csv"
            ))
            .ok();
        assert_eq!(
            csv,
            "name,from,to,offset,count,radius,existing\na,a,,0,3,0,false\nd,d,,0,2,2,false\n"
        );
    }
}

#[test]
fn outlets_are_not_joined_however_their_far_end_is_left_out() {
    let folder = Folder::new();
    for (rows, flag, note) in [
        ("1,2,4\n2,,9\n3,4,2\n4,,\n", "", "line 3 has only one node"),
        ("1,2.0,4\n2,,0\n3,4.0,2\n4,,0\n", "", ""),
        (
            "1,2,4\n2,NA,NA\n3,4,2\n4,NA,NA\n",
            "",
            "`NA` in column 2 (to) is taken for an empty cell",
        ),
        ("1,2,4\n2,0,0\n3,4,2\n4,0,0\n", "--missing 0", ""),
    ] {
        folder.write("in.csv", format!("link,to,metres\n{rows}"));
        let run = folder.run(&format!("tree solve in.csv -k 2 {COLUMNS} {flag}"));
        assert!(run.err.contains(note), "{}", run.err);
        let table = run.ok();
        assert!(
            table.starts_with("2 centers for 4 points on 2 separate trees")
                && table.ends_with("radius 2\n"),
            "{table}"
        );
    }
}

#[test]
fn labels_give_each_point_its_center_and_cost() {
    let folder = folder().with("odd.nwk", "('=1+1':1,'a,b':2);");
    folder
        .run("tree solve odd.nwk -k 1 --discrete --labels out.csv")
        .ok();
    assert_eq!(
        folder.read("out.csv"),
        "name,label,center,cost\n'=1+1,1,'=1+1,0\n\"a,b\",1,'=1+1,3\n"
    );
    let call = "tree solve strains.nwk -k 2 --discrete --points - --name strain --weight cases --labels out.csv";
    folder.pipe(&folder.read("cases.csv"), call).ok();
    assert_eq!(
        folder.read("out.csv"),
        "strain,cases,host,label,center,cost\nD,1,pig,2,D,0\nA,2,\"duck, wild\",1,A,0\nC,0.5,pig,2,D,0.25\n"
    );
    let run = folder.pipe("strain,cases\nA,\nB,2\n", &format!("{call} --skip-missing"));
    assert!(
        run.err.contains("left out 1 row without a weight") && run.ok().contains("for 1 point")
    );
    assert_eq!(
        folder.read("out.csv"),
        "strain,cases,label,center,cost\nA,,,,\nB,2,1,B,0\n"
    );
    folder
        .run("tree solve strains.nwk -k 1 --labels strains.nwk")
        .fails(2, "strains.nwk");
    assert_eq!(folder.read("strains.nwk"), STRAINS);
}

#[test]
fn a_curve_is_printed_and_drawn() {
    let folder = folder();
    let csv = folder
        .run("tree curve strains.nwk --max-k 5 --format csv --plot out.svg")
        .ok();
    assert_eq!(csv, "k,radius\n1,0.5\n2,0.25\n3,0.15\n4,0\n5,0\n");
    let picture = folder.read("out.svg");
    let picture = roxmltree::Document::parse(&picture).unwrap();
    assert!(
        picture
            .descendants()
            .any(|node| node.text() == Some("The least radius for k centers"))
    );
    assert!(
        folder
            .run("tree curve strains.nwk --max-k 2")
            .ok()
            .ends_with("2    0.25  50.0%\n")
    );
}

#[test]
fn names_that_look_alike_get_a_note_where_the_tree_comes_apart() {
    let notes = |rows: &str| {
        let call = format!("tree solve - -k 2 {COLUMNS}");
        let run = folder().pipe(&format!("link,to,metres\n{rows}"), &call);
        assert_eq!(run.status, 0, "{}", run.err);
        run.err
    };
    assert!(notes("1,1200,5\n1.2E+03,3,4\n").contains("`1.2E+03` and `1200` are taken for two"));
    assert!(notes("a,Mill,5\nMILL,c,4\n").contains("`MILL` and `Mill`"));
    assert_eq!(notes("a,A,5\nA,c,4\n") + &notes("a,b,5\nc,d,4\n"), "");
}

#[test]
fn a_list_has_one_name_a_line_though_names_hold_separators() {
    let folder = Folder::new().with("t.nwk", "(sp|P6|HBA:1,'B, y':3,C:5);");
    for (list, radius) in [
        ("sp|P6|HBA\n", 6.0),
        ("name\nB, y\nsp|P6|HBA\n", 6.0),
        ("B, y\nC\n", 4.0),
    ] {
        folder.write("list", list);
        assert_eq!(
            folder.json("tree solve t.nwk -k 0 --existing list")["radius"],
            radius
        );
        folder
            .run("tree solve t.nwk -k 1 --points list --labels out.csv")
            .ok();
        let labels = std::fs::read_to_string(folder.path("out.csv")).unwrap();
        assert!(list.lines().all(|name| labels.contains(name)), "{labels}");
    }
    let piped = folder.pipe("C\n", "tree solve t.nwk -k 1 --points - --labels out.csv");
    assert!(piped.ok().contains("1 point"));
    let run = folder.pipe("name\n", "tree solve t.nwk -k 1 --existing -");
    assert!(
        run.err.contains("standard input lists no node"),
        "{}",
        run.err
    );
}

#[test]
fn each_flaw_is_named_with_its_place() {
    let folder = folder();
    let fails = |file: &str, flags: &str, message: &str| {
        folder
            .pipe(file, &format!("tree solve - -k 1 {flags}"))
            .fails(1, message);
    };
    fails(
        "(A:1,B);",
        "",
        "standard input: line 1, column 7: the length of `B` is missing",
    );
    fails(
        "(A:1,\nB:-2);",
        "",
        "line 2, column 3: the length `-2` of `B` is negative; --negative-as-zero",
    );
    fails(
        "(A:1,B:2);\n(A:2,B:1);",
        "",
        "line 2, column 1: a second tree begins",
    );
    fails(
        "(A:1e-33,B:5000);",
        "",
        "the length between `A` and the ancestor of A and B, distances need more than 36 digits",
    );
    fails(
        "link,to,metres\na,b,1\n",
        "",
        "give --from, --to and --length",
    );

    let edges = |rows: &str, message| fails(&format!("link,to,metres\n{rows}"), COLUMNS, message);
    edges("", "there are no edges");
    edges(
        "a,,1\na,b,1\nb,c,1\nc,a,1\n",
        "line 5: the edge between `c` and `a` closes a cycle",
    );
    edges(
        "a,b,1\nb,c,\n",
        "line 3, column 3 (metres): the length is missing",
    );
    edges(
        "a,b,1\nb,c,-0.5\n",
        "line 3, column 3 (metres): the length -0.5 is negative; --negative-as-zero",
    );
    edges("a,b,5000\nb,c,1e-33\n", "line 3: with the decimal places");
    edges("a,b,1\n,,1\n", "line 3: the edge has no nodes");
    edges("a,b,1\nc,d,1\n", "k is 1 and must be at least 2");

    let list = |rows: &str, flags: &str, message| {
        folder.write("list.csv", rows);
        fails("((A:1,B:1):1,B:1,C_c:1);", flags, message);
    };
    list(
        "name\nA\nC c\n",
        "--sites list.csv",
        "list.csv: line 3, column 1 (name): the tree has no node `C c`, but it has `C_c`",
    );
    list(
        "name\nB\n",
        "--existing list.csv",
        "line 2, column 1 (name): the name `B` is repeated in the tree",
    );
    list(
        "name\nA\nC_c\nA\n",
        "--points list.csv",
        "list.csv: lines 2 and 4: `A` is a point twice",
    );
    list(
        "strain\nA\n",
        "--sites list.csv",
        "no node `strain`; if that is a header, give it to --name",
    );
    list(
        "name\n",
        "--points list.csv",
        "list.csv: there are no points",
    );
    list(
        "name,w\nA,-1\n",
        "--points list.csv --weight w",
        "line 2, column 2 (w): the weight -1 is negative",
    );
    list(
        "name,w\nA,1\nC_c,\n",
        "--points list.csv --weight w",
        "line 3, column 2 (w): the weight is missing",
    );

    for (call, message) in [
        ("solve strains.nwk -k 0", "-k must be at least 1"),
        ("solve strains.nwk -k 1 --from a", "--length"),
        ("solve strains.nwk -k 1 --weight w", "--points"),
        ("solve - -k 1 --sites -", "only one file"),
        ("cover strains.nwk --radius -1/2", "it is negative"),
        ("cover strains.nwk --radius 1e400", "more than 36 digits"),
    ] {
        folder.run(&format!("tree {call}")).fails(2, message);
    }
}

/// The pointer to each value within `value` that is neither a list nor an object.
fn pointers(value: &Value, at: &str) -> Vec<String> {
    match value {
        Value::Object(keys) => keys
            .iter()
            .flat_map(|(key, value)| pointers(value, &format!("{at}/{key}")))
            .collect(),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .flat_map(|(nth, value)| pointers(value, &format!("{at}/{nth}")))
            .collect(),
        _ => vec![at.into()],
    }
}

#[test]
fn verify_notices_a_change_to_any_value() {
    let folder = folder().with("old.txt", "D\n");
    for flags in ["--radius 0.2", "--radius 0.3 --discrete --existing old.txt"] {
        let result = folder.proved(&format!("cover strains.nwk {flags}"));
        let refused = |forged: &Value| {
            folder
                .pipe(&forged.to_string(), "verify strains.nwk -")
                .fails(1, "");
        };
        for pointer in pointers(&result, "")
            .iter()
            .filter(|pointer| !pointer.starts_with("/input"))
        {
            let mut forged = result.clone();
            let value = forged.pointer_mut(pointer).unwrap();
            *value = match &*value {
                Value::Bool(flag) => json!(!flag),
                Value::String(_) => json!("2/3"),
                number => number
                    .as_u64()
                    .map_or(json!(0.123), |whole| json!(whole + 1)),
            };
            refused(&forged);
        }
        for list in ["/centers", "/certificate", "/cover/certificate"] {
            let mut forged = result.clone();
            forged
                .pointer_mut(list)
                .unwrap()
                .as_array_mut()
                .unwrap()
                .pop();
            refused(&forged);
        }
    }
}

#[test]
fn verify_states_its_question_and_checks_the_files() {
    let folder = folder()
        .with("sites.csv", "strain\nB\ninner\n95\n")
        .with("fewer.csv", "strain\nB\n");
    let call = "cover strains.nwk --radius 1/3 --points cases.csv --name strain --weight cases --sites sites.csv";
    folder.write("result.json", folder.proved(call).to_string());
    let verify = |flags: &str| folder.run(&format!("verify strains.nwk result.json {flags}"));
    assert_eq!(
        verify("--points cases.csv --sites sites.csv").ok(),
        "verified: 0.2 is the least radius for k = 2\n  and no smaller k reaches 1/3\n  \
         3 points with weights on a tree of 7 nodes, weights in `cases`\n  \
         2 centers, placed among the 3 sites that the result lists\n"
    );
    verify("").fails(1, "give that with --points");
    verify("--points cases.csv --sites fewer.csv").fails(1, "its sites are not those in fewer.csv");
    verify("--points cases.csv --existing fewer.csv")
        .fails(1, "its existing centers are not those in fewer.csv");
    verify("--points cases.csv --position 2").fails(2, "is of a tree");
    folder.write(
        "strains.nwk",
        STRAINS.replace("A:0.1", "A:0.1000000000000000000001"),
    );
    verify("--points cases.csv").fails(1, "no center serves `A` within the radius");

    folder.write(
        "result.json",
        folder
            .json("solve towns.csv -k 2 --position km")
            .to_string(),
    );
    folder
        .run("verify towns.csv result.json --points cases.csv")
        .fails(2, "--points is for a result on a tree");
}

#[test]
fn a_stored_result_of_format_1_verifies() {
    let folder = folder().with("result.json", stored("tests/fixtures/format-1-tree.json"));
    assert!(
        folder
            .run("verify strains.nwk result.json")
            .ok()
            .starts_with("verified: 0.15 is the least radius for k = 2")
    );
}

#[test]
fn every_example_in_the_help_runs() {
    let folder = folder();
    for command in ["solve", "cover", "curve"] {
        let help = folder.run(&format!("tree {command} --help")).ok();
        let calls = Vec::from_iter(help.split_once("\nExample").unwrap().1.lines().skip(1));
        assert!(!calls.is_empty());
        for call in calls {
            folder
                .run(call.trim().strip_prefix("kcenter1d ").unwrap())
                .ok();
        }
    }
}
