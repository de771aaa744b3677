//! What a run does to the folder that it writes into.

use std::fs;

use crate::support::{refusal, slotforge, snapshot, starter};

#[test]
fn a_run_gives_the_same_bytes_whatever_ran_before() {
    let dir = starter();
    let dir = dir.path();
    slotforge(dir, &["fab", ".", "-o", "fresh"]).success();
    slotforge(dir, &["fab", ".", "-o", "used", "--set", "name=old"]).success();
    slotforge(dir, &["fab", ".", "-o", "used"]).success();
    assert!(snapshot(&dir.join("fresh")) == snapshot(&dir.join("used")));
}

#[test]
fn a_file_of_the_users_needs_force() {
    let dir = starter();
    let dir = dir.path();
    slotforge(dir, &["fab", ".", "-o", "."]).success();
    let clean = snapshot(dir);
    fs::write(dir.join("fab/quote.txt"), "mine").unwrap();
    let message = refusal(slotforge(dir, &["fab", ".", "-o", "."]));
    assert!(message.contains("quote.txt"), "{message}");
    assert!(dir.join("fab/quote.txt").exists());
    slotforge(dir, &["fab", ".", "-o", ".", "--force"]).success();
    assert!(snapshot(dir) == clean);
}

/// A limit on file size kills the run in mid-write or, with the signal ignored, acts as a full disk.
#[cfg(unix)]
#[test]
fn a_run_that_is_cut_short_leaves_the_previous_package() {
    let dir = starter();
    let dir = dir.path();
    slotforge(dir, &["fab", ".", "-o", "out"]).success();
    let (package, everything) = (snapshot(&dir.join("out/fab")), snapshot(&dir.join("out")));
    for (trap, code) in [("", None), ("trap '' XFSZ;", Some(1))] {
        let script = format!("{trap} ulimit -c 0; ulimit -f 1; exec \"$0\" \"$@\"");
        let run = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_slotforge")])
            .args(["fab", ".", "-o", "out", "--set", "name=next"])
            .current_dir(dir)
            .output();
        assert_eq!(run.unwrap().status.code(), code);
        assert!(snapshot(&dir.join("out/fab")) == package);
    }
    assert!(snapshot(&dir.join("out")) == everything);
}
