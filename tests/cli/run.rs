//! `slotforge run`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::report::Demo;

/// The results in `folder` and its subfolders, by their paths from it.
fn results(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let folders = ["", "fab", "prediction"].map(|name| folder.join(name));
    let entries = folders
        .iter()
        .flat_map(|folder| fs::read_dir(folder).unwrap());
    let files = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    files
        .map(|path| {
            (
                path.strip_prefix(folder).unwrap().to_owned(),
                fs::read(&path).unwrap(),
            )
        })
        .collect()
}

#[test]
fn gives_the_same_bytes_as_its_three_steps() {
    let demo = Demo::new();
    demo.run("run", "whole").success();
    for step in ["fab", "predict", "report"] {
        demo.run(step, "steps").success();
    }
    let whole = results(&demo.path("whole"));
    for name in [
        "fab/k25-1x25.zip",
        "prediction/k25-1x25.s2p",
        "report.html",
        "summary.csv",
    ] {
        assert!(whole.contains_key(Path::new(name)), "{name}");
    }
    assert!(whole == results(&demo.path("steps")));
}

#[test]
fn a_bad_measurement_leaves_the_output_as_it_was() {
    let demo = Demo::new();
    demo.run("run", "out").success();
    let before = results(&demo.path("out"));
    demo.write("measurements/synthetic.s2p", "# GHz S DB R 50\n20 -10\n");
    demo.run("run", "out").code(1);
    assert!(before == results(&demo.path("out")));
    demo.run("run", "fresh").code(1);
    assert!(!demo.path("fresh").exists());
    // A board can be ordered whatever the state of its measurements.
    demo.run("fab", "fresh").success();
}
