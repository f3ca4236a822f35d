use std::fs;

use crate::{Folder, TOWNS};

const SOLVE: &str = "solve towns.csv -k 2 --position km --weight people";

#[test]
fn labels_add_each_row_s_center_and_cost_in_input_order() {
    let folder = Folder::new();
    folder
        .pipe(
            TOWNS,
            "solve - -k 2 --position km --weight people --labels out.csv",
        )
        .ok();
    let expected = "\
town,km,people,label,center,cost
Oak,40,200,2,37,600
Ash,0,300,1,4,1200
Fir,4,100,1,4,0
Yew,31,100,2,37,600
Elm,10,200,1,4,1200
";
    assert_eq!(folder.read("out.csv"), expected);
}

#[test]
fn labels_defuse_formulas_and_keep_negative_numbers_and_skipped_rows() {
    let input = b"=name;x;cost\n=1+1;-1,5;-3\n @SUM(A1);n/a;-2+3\n\xd1u\xf1oa;2,5;+4\n";
    let folder = Folder::new().with("in.csv", input);
    let run = folder.run("solve in.csv -k 1 --position x --skip-missing --labels out.csv");
    assert!(run.err.contains("line 4 is not UTF-8"), "{}", run.err);
    let expected = "\
'=name,x,cost,label,center,cost_2
'=1+1,-1.5,-3,1,0.5,2
' @SUM(A1),n/a,'-2+3,,,
Ñuñoa,2.5,+4,1,0.5,2
";
    assert_eq!(folder.read("out.csv"), expected);
}

#[test]
fn no_output_goes_over_an_input_under_any_name() {
    let folder = Folder::new().with("lots.txt", "5\n");
    fs::hard_link(folder.path("towns.csv"), folder.path("twin.csv")).unwrap();
    for flags in [
        "--labels towns.csv",
        "--plot ./towns.csv",
        "--labels twin.csv",
        "--sites lots.txt --plot lots.txt",
    ] {
        folder
            .run(&format!("{SOLVE} {flags}"))
            .fails(2, "it is an input");
    }
    folder
        .run(&format!("{SOLVE} --labels same --plot ./same"))
        .fails(2, "two outputs");

    let mut redirected = folder.command("solve - -k 1 --position km --labels towns.csv");
    redirected.stdin(fs::File::open(folder.path("towns.csv")).unwrap());
    assert_eq!(redirected.output().unwrap().status.code(), Some(2));
    assert_eq!(folder.read("towns.csv"), TOWNS);
}

#[test]
fn a_failed_run_leaves_old_files_as_they_were_and_no_new_ones() {
    let folder = Folder::new().with("out.csv", "before");
    folder
        .run(&format!("{SOLVE} --labels out.csv --plot nowhere/plot.svg"))
        .fails(1, "cannot write nowhere");
    folder
        .run("solve towns.csv -k 1 --position town --labels out.csv --plot plot.svg")
        .fails(1, "not a number");
    assert_eq!(folder.read("out.csv"), "before");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new().with("private.csv", "before");
    fs::set_permissions(
        folder.path("private.csv"),
        fs::Permissions::from_mode(0o600),
    )
    .unwrap();
    symlink("private.csv", folder.path("link.csv")).unwrap();
    folder.run(&format!("{SOLVE} --labels link.csv")).ok();
    assert!(folder.read("private.csv").starts_with("town,"));
    assert_eq!(
        folder
            .path("private.csv")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
}
