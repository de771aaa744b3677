//! `slotforge run`.

use std::path::Path;

use crate::report::Demo;
use crate::support::{slotforge, small_project, snapshot};

#[test]
fn gives_the_same_bytes_as_its_three_steps() {
    let demo = Demo::new();
    demo.run("run", "whole").success();
    for step in ["fab", "predict", "report"] {
        demo.run(step, "steps").success();
    }
    let whole = snapshot(&demo.path("whole"));
    for name in [
        "fab/k25-1x25.zip",
        "prediction/k25-1x25.s2p",
        "report.html",
        "summary.csv",
    ] {
        assert!(whole.contains_key(Path::new(name)), "{name}");
    }
    assert!(whole == snapshot(&demo.path("steps")));
}

#[test]
fn a_bad_measurement_leaves_the_output_as_it_was() {
    let demo = Demo::new();
    demo.run("run", "out").success();
    let before = snapshot(&demo.path("out"));
    demo.write("measurements/synthetic.s2p", "# GHz S DB R 50\n20 -10\n");
    demo.run("run", "out").code(1);
    assert!(before == snapshot(&demo.path("out")));
    demo.run("run", "fresh").code(1);
    assert!(!demo.path("fresh").exists());
    // A board can be ordered whatever the state of its measurements.
    demo.run("fab", "fresh").success();
}

#[test]
fn progress_stays_out_of_pipes() {
    let dir = small_project();
    for command in ["predict", "run"] {
        let run = slotforge(dir.path(), &[command, "small"]).success();
        let output = run.get_output();
        let text = String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap();
        assert!(
            !text.contains(|c: char| c.is_control() && c != '\n'),
            "{text:?}"
        );
        assert!(!text.contains("Solving"), "{text}");
    }
}
