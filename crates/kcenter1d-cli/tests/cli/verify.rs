use serde_json::{Value, json};

use crate::{Folder, TOWNS, changed, samples, stored};

const SOLVE: &str = "solve towns.csv -k 2 --position km --weight people";

#[test]
fn results_stored_in_format_1_still_verify() {
    let folder = Folder::new();
    for name in ["solve", "cover-sites-existing"] {
        folder.write(
            "result.json",
            stored(&format!("tests/fixtures/format-1-{name}.json")),
        );
        assert!(
            folder
                .run("verify towns.csv result.json")
                .ok()
                .starts_with("verified")
        );
    }
}

#[test]
fn every_form_of_solve_and_cover_verifies() {
    let folder = samples()
        .with("lots.txt", "0\n700\n700\n1500\n1800\n2500\n4000\n")
        .with("old.txt", "1800\n-5\n1800\n");
    for goal in [
        "solve chile.csv -k 3",
        "solve chile.csv -k 400",
        "cover chile.csv --radius 3e8",
    ] {
        for constraints in ["", "--discrete", "--sites lots.txt"] {
            for more in [
                "",
                "--weight 3",
                "--existing old.txt",
                "--weight 3 --existing old.txt",
            ] {
                let result = folder.json(&format!("{goal} --position km {constraints} {more}"));
                folder.pipe(&result.to_string(), "verify chile.csv -").ok();
            }
        }
    }
}

#[test]
fn columns_and_reading_options_default_to_the_recorded_ones() {
    let folder = Folder::new().with("in.csv", "x;w\n1,000;1\n;1\n9007199254740993;2\n");
    let result =
        folder.json("solve in.csv -k 1 --position x --weight w --skip-missing --decimal point");
    folder.write("result.json", result.to_string());
    assert_eq!(folder.json("verify in.csv result.json")["verified"], true);
    let renamed = "b,a\n2,9007199254740993\n1,1000\n";
    folder
        .pipe(renamed, "verify - result.json --position a --weight b")
        .ok();
    folder
        .run("verify in.csv result.json --decimal comma")
        .fails(1, "does not hold");
}

#[test]
fn each_changed_figure_is_caught() {
    let folder = Folder::new();
    let result = folder.json(SOLVE);
    let cases: [(&[(&str, Value)], &str); 18] = [
        (
            &[("/radius", json!(1200.0000000000002))],
            "`exact_radius` gives 1200",
        ),
        (
            &[("/radius", json!(1199)), ("/exact_radius", json!("1199/1"))],
            "line 3, column 2 (km): no center serves",
        ),
        (
            &[("/radius", json!(1201)), ("/exact_radius", json!("1201/1"))],
            "not proved",
        ),
        (
            &[("/centers/0/position", json!(5))],
            "center 1's `position`",
        ),
        (
            &[
                ("/centers/0/position", json!(5)),
                ("/centers/0/exact_position", json!("5/1")),
            ],
            "no center serves",
        ),
        (
            &[
                ("/centers/1/position", json!(36)),
                ("/centers/1/exact_position", json!("36/1")),
            ],
            "center 2's `radius`",
        ),
        (&[("/centers/1/count", json!(3))], "center 2's `count`"),
        (&[("/centers/1/from", json!(30))], "center 2's `from`"),
        (&[("/centers/0/to", json!(null))], "center 1's `to`"),
        (&[("/centers/0/existing", json!(true))], "`existing`"),
        (&[("/centers", json!([]))], "centers are missing"),
        (&[("/k", json!(1))], "k is 1"),
        (&[("/k", json!(3))], "certificate"),
        (&[("/binding/0/weight", json!(7))], "`binding`"),
        (&[("/binding", json!([]))], "`binding`"),
        (&[("/binding", json!([result["binding"][0]]))], "`binding`"),
        (&[("/binding/1", result["binding"][0].clone())], "`binding`"),
        (
            &[("/binding/1", result["certificate"][2].clone())],
            "`binding`",
        ),
    ];
    for (changes, message) in cases {
        folder
            .pipe(&changed(&result, changes), "verify towns.csv -")
            .fails(1, message);
    }
}

#[test]
fn a_result_does_not_hold_for_other_points() {
    let folder = Folder::new();
    folder.write("result.json", folder.json(SOLVE).to_string());
    folder
        .pipe(&format!("{TOWNS}Box,90,100\n"), "verify - result.json")
        .fails(1, "line 7");
    folder
        .pipe(&format!("{TOWNS}Box,5,1\n"), "verify - result.json")
        .fails(1, "`count`");
}

#[test]
fn a_point_halfway_between_two_centers_counts_for_the_left_one() {
    let folder = Folder::new().with("in.csv", "x,w\n0,1\n5,0\n10,1\n");
    let result = folder.json("solve in.csv -k 2 --position x --weight w");
    assert_eq!(crate::each(&result["centers"], "count"), json!([2, 1]));
    folder.pipe(&result.to_string(), "verify in.csv -").ok();
}

#[test]
fn a_result_saved_as_utf_16_is_read() {
    let folder = Folder::new();
    let text = format!("\u{feff}{}", folder.json(SOLVE));
    folder.write(
        "result.json",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    folder.run("verify towns.csv result.json").ok();
}

#[test]
fn other_files_and_newer_formats_are_refused_clearly() {
    let folder = Folder::new();
    let curve = folder
        .json("curve towns.csv --position km --max-k 2")
        .to_string();
    let endless = changed(
        &folder.json(SOLVE),
        &[("/input/weight", json!("w".repeat(20_000)))],
    );
    for (text, message) in [
        (
            r#"{"format": 2, "radius": {"new": "shape"}}"#,
            "has format 2",
        ),
        (r#"{"format": 1, "centers": []}"#, "incomplete"),
        (&curve, "solve or cover"),
        (&endless, "longer than 16 KiB"),
        (TOWNS, "--format json"),
    ] {
        folder.pipe(text, "verify towns.csv -").fails(1, message);
    }
}

#[test]
fn text_from_a_result_is_cleaned_and_cut() {
    let folder = Folder::new();
    for pointer in ["/input/position", "/k", "/input/reading"] {
        let mut result = folder.json(SOLVE);
        let text = json!("\x1b[2J\u{9b}\u{202e}\n".repeat(500));
        *result.pointer_mut(pointer).unwrap() = match pointer {
            "/input/reading" => json!({ "decimal": text }),
            _ => text,
        };
        let run = folder.pipe(&result.to_string(), "verify towns.csv -");
        assert_eq!(run.status, 1);
        assert!(
            run.err.len() < 1000
                && !run
                    .err
                    .trim_end()
                    .contains(['\x1b', '\u{9b}', '\u{202e}', '\n'])
        );
    }
}

#[test]
fn a_limit_is_printed_in_full() {
    let folder = Folder::new().with("in.txt", "0\n200\n");
    for (limit, verdict) in [
        ("99.999999", "99.999999"),
        ("299/3", "299/3"),
        ("199/2", "99.5"),
    ] {
        let call = format!("cover in.txt --radius {limit}");
        assert!(
            folder
                .run(&call)
                .ok()
                .contains(&format!("the fewest for a radius of {limit}\n"))
        );
        let table = folder
            .pipe(&folder.json(&call).to_string(), "verify in.txt -")
            .ok();
        assert!(
            table.contains(&format!("no smaller k reaches {verdict}\n")),
            "{table}"
        );
        let steps = folder
            .run(&format!("steps in.txt --max-error {limit}"))
            .ok();
        assert!(steps.contains(&format!("an error of {limit}\n")));
    }
}

#[test]
fn every_form_of_the_verdict_states_the_question() {
    let folder = Folder::new().with(
        "result.json",
        stored("tests/fixtures/format-1-cover-sites-existing.json"),
    );
    let call = "verify towns.csv result.json";
    let flags = "--decimal point --encoding UTF-8 --header 1 --separator comma --skip-missing --totals keep";
    let table = format!(
        "\
verified: 800 is the least radius for k = 2
  and no smaller k reaches 1500
  5 points: positions in column 2 (km), weights in column 3 (people)
  read with {flags}
  2 new centers beside 2 existing, placed on 3 sites, as recorded: 0, 6, 12
  2 existing centers, as recorded: 39, 1000
"
    );
    assert_eq!(folder.run(call).ok(), table);
    let csv = format!("\
verified,k,radius,limit,points,position,value,weight,reading,constraints
true,2,800,1500,5,km,,people,with {flags},\"placed on 3 sites, as recorded: 0, 6, 12; 2 existing centers, as recorded: 39, 1000\"
");
    assert_eq!(folder.run(&format!("{call} --format csv")).ok(), csv);
    let (json, result) = (folder.json(call), folder.read("result.json"));
    assert_eq!(
        json["input"],
        serde_json::from_str::<Value>(&result).unwrap()["input"]
    );
    assert_eq!(
        (&json["points"], &json["limit"]),
        (&json!(5), &json!("1500/1"))
    );
}

#[test]
fn recorded_lists_are_checked_against_files() {
    let folder = Folder::new().with(
        "result.json",
        stored("tests/fixtures/format-1-cover-sites-existing.json"),
    );
    let check = |list, flag| folder.pipe(list, &format!("verify towns.csv result.json --{flag} -"));
    assert!(
        check("12\n0\n6\n6\n", "sites")
            .ok()
            .contains("3 sites, as in standard input")
    );
    check("1000\n39\n", "existing").ok();
    check("0\n6\n12\n31\n", "sites").fails(1, "its sites lack 31, from line 4");
    check("39\n", "existing").fails(1, "its existing centers have 1000");
    folder.write("result.json", folder.json(SOLVE).to_string());
    check("4\n37\n", "sites").fails(1, "records no sites");
    check("4\n", "existing").fails(1, "lack 4");
}

#[test]
fn long_fractions_are_reduced_or_refused() {
    let folder = Folder::new();
    let (mut result, zeros) = (folder.json(SOLVE), "0".repeat(9000));
    result["exact_radius"] = json!(format!("1200{zeros}/1{zeros}"));
    folder.pipe(&result.to_string(), "verify towns.csv -").ok();
    result["centers"][1]["exact_position"] = json!(format!("37{zeros}1/1{zeros}0"));
    folder
        .pipe(&result.to_string(), "verify towns.csv -")
        .fails(1, "more digits than any table");
}

#[test]
fn the_verdict_quotes_flags_as_a_shell_takes_them() {
    let folder = Folder::new().with("in.csv", "name,day\n'a, b',5 Jan 2020\nc,9 Jan 2020\n");
    let mut solve =
        folder.command(r"solve in.csv -k 1 --format json --quote ' --escape \ --data 2");
    solve.args(["--position", "day", "--date-format", "%d %b %Y"]);
    folder.write("result.json", solve.output().unwrap().stdout);
    let verdict = folder.run("verify in.csv result.json").ok();
    let flags = r#"read with --data 2 --date-format '%d %b %Y' --escape '\' --quote "'""#;
    assert!(verdict.contains(flags), "{verdict}");
}
