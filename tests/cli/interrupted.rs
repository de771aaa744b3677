//! A `run` that is killed, or that meets a full disk.
#![cfg(any(target_os = "linux", target_os = "macos"))]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::{slotforge, small_project, snapshot};

const BINARY: &str = env!("CARGO_BIN_EXE_slotforge");
const OLD: [&str; 6] = ["run", "small", "-o", "out", "--set", "name=old"];
const NEW: [&str; 6] = ["run", "small", "-o", "out", "--set", "name=new"];

/// The files of `out` that a user sees.
fn results(dir: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = snapshot(&dir.join("out"));
    files.retain(|name, _| !name.to_string_lossy().starts_with('.'));
    files
}

#[test]
fn a_killed_run_leaves_all_old_or_all_new() {
    let dir = small_project();
    let dir = dir.path();
    fs::create_dir(dir.join("out")).unwrap();
    fs::write(dir.join("out/notes.txt"), "mine").unwrap();
    let generations = [OLD, NEW].map(|args| {
        slotforge(dir, &args).success();
        results(dir)
    });
    assert_eq!(generations[1][Path::new("notes.txt")], b"mine");
    let finished = snapshot(dir);

    // Each run is killed as soon as a path appears, which marks one stage of its writing.
    let stages = [
        "out/.slotforge-staging/files/fab",
        "out/.slotforge-staging/files/report.html",
        ".out.slotforge-swap/fab",
        ".out.slotforge-swap/notes.txt",
        "out/fab/NAME.zip",
        "out/prediction/NAME.s2p",
        ".out.slotforge-swap/.slotforge-staging/record",
    ];
    for stage in stages {
        let is_old = results(dir) == generations[0];
        let (args, name) = if is_old { (NEW, "new") } else { (OLD, "old") };
        let sign = dir.join(stage.replace("NAME", name));
        let mut command = Command::new(BINARY);
        command.args(args).current_dir(dir);
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let mut run = command.spawn().unwrap();
        // The last run's remains do not count.
        let mut was_absent = false;
        while run.try_wait().unwrap().is_none() {
            if !sign.exists() {
                was_absent = true;
            } else if was_absent {
                run.kill().unwrap();
            }
        }
        assert!(generations.contains(&results(dir)), "mixed at {stage}");
    }
    slotforge(dir, &NEW).success();
    assert!(snapshot(dir) == finished);
}

/// With its signal ignored, a limit on the size of files fails a write as a full disk does.
#[test]
fn a_full_disk_leaves_the_previous_output() {
    let dir = small_project();
    let dir = dir.path();
    slotforge(dir, &OLD).success();
    let before = snapshot(dir);
    let largest = before.values().map(Vec::len).max().unwrap();
    // The first file fails, and then a late one. A shell's block has 512 or 1024 bytes.
    for blocks in [0, largest / 1100] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" \"$@\"");
        let mut command = Command::new("sh");
        command.args(["-c", &script, BINARY]).args(NEW);
        let run = command.current_dir(dir).output().unwrap();
        let message = String::from_utf8_lossy(&run.stderr);
        assert_eq!(run.status.code(), Some(1), "{message}");
        assert!(message.contains("free space"), "{message}");
        assert!(snapshot(dir) == before);
    }
}
