use std::io::Read;

use crate::Folder;

#[test]
fn a_wrong_call_ends_with_status_2() {
    let folder = Folder::new();
    for (call, message) in [
        ("solve towns.csv", "-k"),
        ("solve towns.csv -k 0", "at least 1"),
        (
            "solve towns.csv -k 1 --discrete --sites towns.csv",
            "cannot be used with",
        ),
        (
            "solve towns.csv -k 1 --algorithm auto --hull linear",
            "--algorithm paper",
        ),
        ("solve towns.csv -k 1 --encoding klingon", "windows-1250"),
        ("solve - -k 1 --sites -", "standard input"),
        ("cover towns.csv --radius -1", "negative"),
        ("cover towns.csv --radius NaN", "finite"),
        ("cover towns.csv --radius 1/0", "denominator"),
        ("curve towns.csv --max-k 0", "--max-k"),
        ("curve towns.csv --max-k 2 --value km", "--steps"),
        (
            "curve towns.csv --max-k 2 --steps --outliers 1",
            "cannot be used with",
        ),
        ("solve towns.csv -k 1 --outliers -1", "whole number"),
        ("solve towns.csv -k 1 --outliers 100.5%", "0% to 100%"),
        ("solve towns.csv -k 1 --outliers nan%", "0% to 100%"),
        (
            "solve towns.csv -k 1 --position km --outliers 1 --algorithm paper",
            "outliers",
        ),
        ("max-cover towns.csv -k 1", "--radius"),
        ("max-cover towns.csv -k 0 --radius 1", "at least 1"),
        (
            "max-cover towns.csv -k 1 --radius 1 --outliers 1",
            "no --outliers",
        ),
        (
            "curve towns.csv --max-k 2 --steps --count 3",
            "cannot be used with",
        ),
        ("solve towns.csv -k 1 --shared", "--by"),
        (
            "solve towns.csv -k 5 --position km --by town --shared --algorithm paper",
            "paper's pipeline",
        ),
        ("steps towns.csv", "--max-error"),
        ("steps towns.csv -k 1 --max-error 1", "cannot be used with"),
    ] {
        folder.run(call).fails(2, message);
    }
}

#[test]
fn bad_data_ends_with_status_1_and_says_where_it_is() {
    let folder = Folder::new()
        .with("empty.txt", "")
        .with("nan.txt", "1\nNaN\n")
        .with("five.txt", "5\n");
    for (input, call, message) in [
        ("", "solve nowhere.csv -k 1", "nowhere.csv"),
        (
            "",
            "solve towns.csv -k 1",
            "column 2 (km), column 3 (people)",
        ),
        ("x\n", "solve - -k 1", "no points"),
        (
            "x,w\n\n1,2\n3,-4\n",
            "solve - -k 1 --position x --weight w",
            "line 4, column 2 (w): the weight -4 is negative",
        ),
        (
            "0,1e300\n1e300,1e300\n",
            "solve - -k 1 --position 1 --weight 2",
            "too large",
        ),
        (
            "1\n",
            "solve - -k 1 --sites empty.txt",
            "empty.txt: the list of sites is empty",
        ),
        (
            "1\n",
            "solve - -k 1 --sites nan.txt",
            "nan.txt: line 2, column 1: `NaN`",
        ),
        (
            "x\n5\n9\n",
            "cover - --radius 1 --sites five.txt",
            "line 3, column 1 (x): no site serves the point at 9",
        ),
    ] {
        folder.pipe(input, call).fails(1, message);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let many: String = (0..10_000).map(|n| format!("{n}\n")).collect();
    let folder = Folder::new().with("many.txt", many);
    for format in ["table", "csv", "json"] {
        let call = format!("solve many.txt -k 10000 --format {format}");
        let mut child = folder.command(&call).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &[][..])
        );
    }
}

#[test]
fn every_example_in_the_help_runs() {
    let folder = crate::samples()
        .with("lots.csv", "100\n2000\n")
        .with("depots.csv", "3000\n");
    folder.write("towns.csv", folder.read("chile.csv"));
    folder.write("temperature.csv", folder.read("seattle.csv"));
    for command in [
        "",
        "solve",
        "cover",
        "max-cover",
        "curve",
        "steps",
        "verify",
    ] {
        let help = folder.run(&format!("{command} --help")).ok();
        let (_, examples) = help.split_once("\nExample").unwrap();
        let calls: Vec<_> = examples
            .lines()
            .filter_map(|line| Some(line.split_once("kcenter1d ")?.1))
            .collect();
        assert!(!calls.is_empty());
        for call in calls {
            let (call, target) = call.split_once(" > ").unwrap_or((call, "output"));
            folder.write(target, folder.pipe("1\n2\n", call).ok());
        }
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            Folder::new()
                .run(&format!("completions {shell}"))
                .ok()
                .contains("skip-missing")
        );
    }
}

#[test]
fn one_thread_does_the_work_where_no_other_can_be_started() {
    let folder = Folder::new().with("in.txt", "3\n1\n2\n".repeat(50_000));
    let mut command = folder.command("solve in.txt -k 1 --format csv");
    let output = command
        .env("RUST_MIN_STACK", (1_u64 << 60).to_string())
        .output()
        .unwrap();
    assert!(output.stdout.ends_with(b"2,150000,1,3,1\n"), "{output:?}");
}
