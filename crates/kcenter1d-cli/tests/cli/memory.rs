//! Under a limit on its memory, a run ends in an answer or a refusal.
#![cfg(target_os = "linux")]

use std::process::{Command, Stdio};

use crate::Folder;

#[test]
fn what_grows_with_k_or_the_groups_never_aborts() {
    let rows = (0..40_000).map(|row| format!("g{},{}.5\n", row / 2, row * 7919 % 40_009));
    let folder = Folder::new().with("in.csv", format!("g,x\n{}", String::from_iter(rows)));
    for call in [
        "solve in.csv -k 40000",
        "solve in.csv -k 2 --by g --format csv --labels out.csv",
    ] {
        let status = |megabytes: u32| {
            let script = format!("ulimit -v {}; exec \"$0\" {call}", megabytes << 10);
            let output = Command::new("sh")
                .args(["-c", &script, env!("CARGO_BIN_EXE_kcenter1d")])
                .current_dir(folder.path(""))
                .stdout(Stdio::null())
                .output()
                .unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success()
                    || output.status.code() == Some(1) && said.contains("memory"),
                "{call} in {megabytes} MB: {said}"
            );
            output.status.success()
        };
        assert!((32..200).step_by(4).any(status), "{call}");
    }
}
