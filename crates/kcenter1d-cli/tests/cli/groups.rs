use serde_json::{Value, json};

use crate::{Folder, changed, each, samples, stored};

/// The long road sets the radius, and its rows are mixed with the short one's.
const ROADS: &str =
    "road,km,people\nlong,0,5\nshort,5,1\nlong,30,2\nlong,60,2\nshort,9,1\nlong,90,4\n";

const BY_ROAD: &str = "roads.csv --position km --by road";

fn roads() -> Folder {
    Folder::new().with("roads.csv", ROADS)
}

#[test]
fn the_cases_match() {
    Folder::new().run_cases("groups", "--by line --shared");
}

#[test]
fn twelve_stations_do_better_when_the_islands_share_them() {
    let (folder, call) = (samples(), "solve islands.csv --position km --by island");
    assert_eq!(folder.verified(&format!("{call} -k 3"))["radius"], 173.8);
    let shared = folder.verified(&format!("{call} -k 12 --shared"));
    assert_eq!(shared["radius"], 102.45);
    assert_eq!(each(&shared["groups"], "k"), json!([5, 4, 1, 2]));
    let few = folder.run(&format!("{call} -k 3 --shared"));
    few.fails(1, "they need at least 4 centers");
}

/// A result without the numbers of its rows.
fn without_rows(value: &Value) -> Value {
    match value {
        Value::Object(object) => (object.iter())
            .filter(|(key, _)| !key.ends_with("row") && *key != "group")
            .filter(|(key, _)| *key != "certificate" || object.contains_key("centers"))
            .map(|(key, value)| (key.clone(), without_rows(value)))
            .collect(),
        Value::Array(items) => items.iter().map(without_rows).collect(),
        value => value.clone(),
    }
}

#[test]
fn each_group_has_the_result_of_a_file_of_its_own() {
    let folder = samples()
        .with(
            "lots.csv",
            "km,island\n3.25,Cuba\n50,Jamaica\n9,Puerto Rico\n7,Hispaniola\n150,Jamaica\n",
        )
        .with("own-lots.csv", "km\n50\n150\n");
    let table = folder.read("islands.csv");
    let own = table
        .lines()
        .filter(|row| row.contains(",Jamaica,") || row.starts_with("town,"));
    folder.write("own.csv", Vec::from_iter(own).join("\n"));
    for question in [
        "solve -k 3 --weight population --discrete",
        "solve -k 2 --count population --outliers 10%",
        "solve -k 1 --sites LOTS",
        "cover --radius 61/2 --existing LOTS --outliers 2",
        "max-cover -k 2 --radius 20/1 --count population",
        "curve --max-k 4 --outliers 5%",
        "curve --max-k 4 --steps --value population",
        "steps -k 3 --value population",
        "steps --max-error 2000000 --value population",
    ] {
        let (command, goal) = question.split_once(' ').unwrap();
        let ask = |file: &str, lots: &str| {
            let call = format!(
                "{command} {file} --position km {}",
                goal.replace("LOTS", lots)
            );
            match command {
                "curve" => folder.json(&call),
                _ => folder.verified(&call),
            }
        };
        let (all, mut own) = (
            ask("islands.csv --by island", "lots.csv"),
            ask("own.csv", "own-lots.csv"),
        );
        let group = &all["groups"][2];
        assert_eq!(group["group"], json!(["Jamaica"]));
        if let Some(outliers) = own["outliers"]
            .as_array()
            .filter(|_| own["unserved"].is_null())
        {
            own["unserved"] = outliers.len().into();
        }
        assert_eq!(without_rows(group), without_rows(&own), "{question}");
    }
}

#[test]
fn the_table_has_a_line_for_each_group() {
    let table = "\
5 centers for 6 points in 2 groups with a shared budget
positions in column 2 (km), groups in column 1 (road)

  road   points  centers  radius  at
  long        4        4       0  0, 30, 60, 90
  short       2        1       2  7

radius 2, in short
set by line 3 at 5
   and line 6 at 9
";
    assert_eq!(
        roads().run(&format!("solve {BY_ROAD} -k 5 --shared")).ok(),
        table
    );
}

#[test]
fn csv_and_labels_count_within_each_group() {
    let folder = roads();
    let run = |call: &str| folder.run(&format!("{call} --format csv")).ok();
    assert_eq!(
        run(&format!("solve {BY_ROAD} -k 3 --shared")),
        "road,position,count,from,to,radius\nlong,15,2,0,30,15\nlong,75,2,60,90,15\nshort,7,2,5,9,2\n"
    );
    assert_eq!(
        run(&format!("curve {BY_ROAD} --max-k 2")),
        "road,k,radius\nlong,1,45\nlong,2,15\nshort,1,2\nshort,2,0\n"
    );
    assert_eq!(
        run(&format!("curve {BY_ROAD} --max-k 3 --shared")),
        "k,radius\n2,45\n3,15\n"
    );
    let whole = &folder.json(&format!("curve {BY_ROAD} --max-k 4"))["curve"];
    assert_eq!(each(whole, "radius"), json!([45.0, 15.0, 15.0, 0.0]));
    let added = |call: &str| {
        run(&format!("{call} --labels out.csv"));
        let rows = folder.read("out.csv");
        Vec::from_iter(rows.lines().map(|row| row.splitn(4, ',').last().unwrap())).join(" ")
    };
    assert_eq!(
        added(&format!("solve {BY_ROAD} -k 2")),
        "label,center,cost 1,15,15 1,5,0 1,15,15 2,75,15 2,9,0 2,75,15"
    );
    assert_eq!(
        added(&format!(
            "max-cover {BY_ROAD} -k 1 --radius 15 --count people --shared"
        )),
        "label,center,cost,outlier 1,15,15,false ,,,true 1,15,15,false ,,45,true ,,,true ,,75,true"
    );
    let steps = "steps roads.csv --by road --value km -k 3 --shared";
    assert_eq!(
        run(steps),
        "road,first_row,last_row,value\nlong,1,3,15\nlong,4,6,75\nshort,2,5,7\n"
    );
    assert_eq!(
        added(steps),
        "step,fitted,error 1,15,15 1,7,2 1,15,15 2,75,15 1,7,2 2,75,15"
    );
}

#[test]
fn lists_have_their_groups_and_errors_name_them() {
    let folder = roads()
        .with("lots.csv", "km,road\n45,long\n1,closed\n6.5,short\n")
        .with("one.csv", "road,km\nshort,7\n")
        .with("bare.txt", "km\n7\n");
    let call = format!("solve {BY_ROAD} -k 1 --sites lots.csv --exact-decimals");
    assert!(
        folder
            .run(&call)
            .err
            .contains("lots.csv: the group `closed` has no points")
    );
    folder.write("result.json", folder.verified(&call).to_string());
    let check = |list| folder.pipe(list, "verify roads.csv result.json --sites -");
    let verdict = check("road,km\nshort,6.5\nlong,45\nother,2\n").ok();
    assert!(verdict.contains("45 in long, 6.5 in short"), "{verdict}");
    check("road,km\nlong,6.5\nlong,45\n").fails(1, "`long`: its sites lack 6.5, from line 2");
    check("road,km\nlong,45\n").fails(1, "`short`: its sites have 6.5");
    for (call, message) in [
        (
            "solve -k 1 --sites one.csv",
            "`long`: --sites lists no site for it",
        ),
        (
            "solve -k 0 --existing one.csv",
            "`long`: k must be at least 1",
        ),
        (
            "solve -k 1 --sites bare.txt",
            "bare.txt: there is no column `road`",
        ),
        (
            "steps -k 1 --value people --shared",
            "need at least 2 steps",
        ),
    ] {
        folder.run(&format!("{call} {BY_ROAD}")).fails(1, message);
    }
    folder.write(
        "far.csv",
        "road,km\nlong,0\nlong,30\nlong,60\nlong,90\nshort,5\n",
    );
    for shared in ["", "--shared"] {
        let run = folder.run(&format!(
            "cover {BY_ROAD} --radius 1 --sites far.csv {shared}"
        ));
        run.fails(
            1,
            "`short`: roads.csv: line 6, column 2 (km): no site serves the point at 9",
        );
    }
    let gap = folder.pipe("road,km\na,1\n,2\n", "solve - -k 1 --by road");
    gap.fails(1, "line 3, column 1 (road)");
}

#[test]
fn limits_and_dates_are_read_as_for_one_line() {
    let folder = Folder::new()
        .with("in.csv", "g,x\na,0.6\nb,1\na,0.8\n")
        .with(
            "days.csv",
            "g,day\na,2020-01-01\nb,2021-05-05\na,2020-01-03\n",
        );
    for shared in ["", "--shared"] {
        let k = |call: &str| folder.verified(&format!("{call} --by g {shared}"))["k"].clone();
        assert_eq!(k("cover in.csv --radius 0.1"), 2);
        assert_eq!(k("cover in.csv --radius 1/10"), 3);
        assert_eq!(k("steps in.csv --max-error 0.1"), 2);
        assert_eq!(k("cover days.csv --radius 1d"), 2);
    }
    let table = folder.run("solve days.csv -k 1 --by g").ok();
    assert!(table.contains("  2020-01-02\n"), "{table}");
}

#[test]
fn names_are_users_text_in_every_output() {
    let names = ["=cmd()", "<b>&\"x\", y", "red\x1b[31m\u{202e}"];
    let row = |name: &str| format!("\"{}\",+,1\n", name.replace('"', "\"\""));
    let folder = Folder::new().with(
        "in.csv",
        format!("count,@side,x\n{}", names.map(row).concat()),
    );
    let call = "solve in.csv -k 1 --position x --by count --by @side";
    assert_eq!(
        each(&folder.verified(call)["groups"], "group"),
        json!(names.map(|name| [name, "+"]))
    );
    assert!(
        !folder
            .run(&format!("{call} --plot out.svg"))
            .ok()
            .contains(['\x1b', '\u{202e}'])
    );
    let svg = folder.read("out.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let caption = Some("<b>&\"x\", y / +: 1 center, radius 0");
    assert!(document.descendants().any(|node| node.text() == caption));
    let csv = folder.run(&format!("{call} --format csv")).ok();
    assert!(
        csv.starts_with("count,'@side,position,count_2,from,to,radius\n'=cmd(),'+,1,"),
        "{csv}"
    );
}

#[test]
fn the_csv_of_a_result_lists_existing_centers() {
    let folder = Folder::new().with("in.csv", "side,x\n+,1\n+,3\nn,8\n");
    folder.write(
        "old.csv",
        folder.run("solve in.csv -k 1 --by side --format csv").ok(),
    );
    assert_eq!(
        folder.verified("solve in.csv -k 0 --by side --existing old.csv")["radius"],
        1.0
    );
}

#[test]
fn very_many_groups_come_out_in_order_and_the_worst_are_drawn() {
    let rows = (0..6000).map(|row| format!("g{},{}\n", row % 3000, row / 3000 * (row % 3000)));
    let folder = Folder::new().with("in.csv", format!("g,x\n{}", String::from_iter(rows)));
    let call = "solve in.csv -k 1 --by g";
    let csv = folder
        .run(&format!("{call} --format csv --plot out.svg"))
        .ok();
    let row = |g: u32| format!("g{g},{0},2,0,{g},{0}", f64::from(g) / 2.0);
    assert!(csv.lines().skip(1).eq((0..3000).map(row)));
    assert_eq!(folder.run(call).ok().lines().count(), 3000 + 8);
    let svg = folder.read("out.svg");
    assert!(svg.contains("Only the 12 groups with the largest radius are drawn."));
    assert!(svg.contains(">g2999: 1 center, radius 1499.5<") && !svg.contains(">g2987:"));
}

#[test]
fn every_kind_of_plot_has_its_strips() {
    let folder = roads();
    for (call, strips) in [
        ("max-cover -k 1 --radius 9 --shared", 2),
        ("curve --max-k 3", 2),
        ("curve --max-k 3 --shared", 0),
        ("steps -k 2 --value people", 2),
    ] {
        folder.run(&format!("{call} {BY_ROAD} --plot out.svg")).ok();
        let svg = folder.read("out.svg");
        roxmltree::Document::parse(&svg).unwrap();
        assert_eq!(svg.matches("translate(").count(), strips, "{call}");
    }
}

#[test]
fn stored_results_verify_and_say_what_they_prove() {
    let folder = roads();
    for (name, words) in [
        (
            "groups",
            "each group has the least radius for k = 1, and the largest is 30",
        ),
        (
            "shared-cover",
            "15 is the least radius for k = 3, however the groups share it",
        ),
        (
            "shared-max-cover",
            "8 points unserved, and no k centers serve more within 15",
        ),
        ("shared-steps", "no smaller k reaches 20"),
    ] {
        folder.write(
            "result.json",
            stored(&format!("tests/fixtures/format-1-{name}.json")),
        );
        let call = "verify roads.csv result.json";
        let verdict = folder.run(call).ok();
        assert!(verdict.contains(words), "{verdict}");
        assert_eq!(
            each(&folder.json(call)["groups"], "group"),
            json!([["long"], ["short"]])
        );
    }
}

#[test]
fn verify_takes_the_rows_in_any_order() {
    let folder = roads();
    let result = folder.json(&format!(
        "solve {BY_ROAD} -k 3 --shared --count people --outliers 1"
    ));
    let rows = "road,km,people\nshort,9,1\nlong,90,4\nlong,0,5\nshort,5,1\nlong,30,2\nlong,60,2\n";
    folder.write("other.csv", rows);
    folder.verify("other.csv", &result.to_string()).ok();
}

#[test]
fn verify_rejects_a_poor_division() {
    for (command, rounded, exact) in [
        ("solve", "radius", "exact_radius"),
        ("steps --value km", "error", "exact_error"),
    ] {
        let folder = roads();
        let ask = |goal: &str| folder.json(&format!("{command} {BY_ROAD} {goal}"));
        // Each part is the best for its group, but the long road needs the third center.
        let (mut result, one, two) = (ask("-k 3 --shared"), ask("-k 1"), ask("-k 2"));
        result["groups"] = json!([one["groups"][0], two["groups"][1]]);
        (result[rounded], result[exact]) = (one[rounded].clone(), one[exact].clone());
        folder
            .verify("roads.csv", &result.to_string())
            .fails(1, "not proved");
        result["certificate"] = json!([]);
        folder
            .verify("roads.csv", &result.to_string())
            .fails(1, "the certificate has 0");
        result["certificate"] = Value::Null;
        folder
            .verify("roads.csv", &result.to_string())
            .fails(1, "no certificate");
    }
}

#[test]
fn verify_rejects_groups_that_are_missing_or_mixed_up() {
    let folder = roads();
    let shared = folder.verified(&format!("solve {BY_ROAD} -k 3 --shared"));
    let (long, short) = (&shared["groups"][0], &shared["groups"][1]);
    let moved = [
        ("/groups/0/centers", json!([long["centers"][0]])),
        ("/groups/0/k", json!(1)),
        (
            "/groups/1/centers",
            json!([short["centers"][0], long["centers"][1]]),
        ),
        ("/groups/1/k", json!(2)),
    ];
    let verdict = folder.verify("roads.csv", &changed(&shared, &moved));
    verdict.fails(
        1,
        "`long`: roads.csv: line 5, column 2 (km): no center serves",
    );
    let alone = folder.verified(&format!("solve {BY_ROAD} -k 1 --outliers 25%"));
    let cover = folder.verified(&format!("cover {BY_ROAD} --radius 20"));
    let steps = folder.verified("steps roads.csv --by road --value km -k 1");
    for (result, pointer, value, message) in [
        (
            &shared,
            "/groups",
            json!([long]),
            "lacks the group `short`, from line 3",
        ),
        (&shared, "/groups", json!([]), "lists no groups"),
        (
            &shared,
            "/groups",
            json!([long, short, short]),
            "`short` twice",
        ),
        (
            &shared,
            "/groups/1/group",
            json!(["new"]),
            "`new` is not in the table",
        ),
        (&shared, "/k", json!(2), "3 new centers, but k is 2"),
        (&shared, "/k", json!(5), "the certificate has"),
        (&shared, "/groups/0/format", json!(2), "`format` is 2"),
        (&shared, "/radius", json!(2), "`radius` is 2"),
        (&shared, "/unserved", json!(1), "`unserved` is 1"),
        (&shared, "/certificate/0/group", json!(7), "entry 0"),
        (
            &shared,
            "/input/shared",
            json!(false),
            "not that of the whole",
        ),
        (
            &shared,
            "/input/by",
            json!([]),
            "does not record their columns",
        ),
        (
            &shared,
            "/groups/1/input/weight",
            json!("people"),
            "not that of the whole",
        ),
        (
            &shared,
            "/groups/1/centers/0/count",
            json!(3),
            "`short`: center 1's `count`",
        ),
        (&alone, "/groups/1/k", json!(2), "not that of the whole"),
        (
            &alone,
            "/groups/0/input/outliers",
            json!(2),
            "not that of the whole",
        ),
        (
            &alone,
            "/input/outlier_share",
            json!("50%"),
            "not that of the whole",
        ),
        (&cover, "/k", json!(2), "`k` is 2"),
        (
            &cover,
            "/groups/1/cover/limit",
            json!("3"),
            "not that of the whole",
        ),
        (
            &steps,
            "/groups/1/certificate/0",
            json!([1, 6]),
            "in another group",
        ),
        (
            &steps,
            "/groups/1/certificate/0",
            json!([1, 2]),
            "in two groups",
        ),
    ] {
        let result = changed(result, &[(pointer, value)]);
        folder.verify("roads.csv", &result).fails(1, message);
    }
    let lower = [("/radius", json!(2)), ("/exact_radius", json!("2"))];
    folder
        .verify("roads.csv", &changed(&shared, &lower))
        .fails(1, "not the largest of its groups");
    folder
        .verify("roads.csv --shared --by road", &alone.to_string())
        .fails(1, "no budget");
}

#[test]
fn names_that_are_spelt_nearly_alike_get_a_note() {
    let run = |first: &str, second: &str| {
        let table = format!("road,county,km\n{first},1\nZ,z,2\n{second},3\n");
        let call = "solve - -k 1 --position km --by road --by county --format csv";
        let run = Folder::new().pipe(&table, call);
        assert_eq!(run.out.lines().count(), 4, "{}", run.err);
        run.err
    };
    assert!(
        run("A1,Kent", "a1,KENT").contains("`A1 / Kent` and `a1 / KENT` are taken for two groups")
    );
    for other in [
        "A 1,Léon",
        "A\u{200b}1,Lé\u{ad}on",
        "Ａ１,Léon",
        "A1,Le\u{301}on",
        "A1,LÉON.",
    ] {
        assert!(run("A1,Léon", other).contains("two groups"), "{other}");
    }
    for other in ["A1,Leon", "A,1Léon", "A.1,Léon"] {
        assert_eq!(run("A1,Léon", other), "");
    }
}
