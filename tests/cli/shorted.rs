//! A resonant array whose guide ends in a short, from its design to its report.

use std::fs;

use tempfile::TempDir;

use crate::support::{json, refusal, slotforge, starter};

/// A folder that is a designed project of four slots, named `r`.
fn designed() -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    let text = r#"name = "r"
laminate = { material = "5880", thickness = "1.575 mm" }
guide = { end = "short", width = "16.64 mm", via_drill = "1.4 mm", via_pitch = "2.2 mm" }
slots = { table = "slots.csv", first = "feed", width = "0.62 mm" }
band = { centre = "10 GHz", start = "9.8 GHz", stop = "10.2 GHz", points = 3 }
goals = { side_lobes = "-15 dB", s11 = "-15 dB" }
design = { slots = 4 }
"#;
    fs::write(dir.path().join("project.toml"), text).unwrap();
    json(dir.path(), "design . -o d");
    fs::copy(dir.path().join("d/slots.csv"), dir.path().join("slots.csv")).unwrap();
    dir
}

#[test]
fn a_designed_array_runs_as_a_matched_broadside_one_port() {
    let dir = designed();
    let read = |name: &str| fs::read_to_string(dir.path().join(name)).unwrap();
    let run = json(dir.path(), "run . -o out");
    let centre = &run["predict"]["frequencies"][1];
    assert!(centre["s11_db"].as_f64().unwrap() <= -15.0);
    assert!(centre["beam_deg"].as_f64().unwrap().abs() < 1.0);
    assert!(centre.get("s21").is_none() && centre.get("s21_db").is_none());
    assert_eq!(json(dir.path(), "sparams out/prediction/r.s1p")["ports"], 1);
    let figures = read("out/prediction/tables/figures.csv");
    assert!(
        figures
            .lines()
            .skip(1)
            .all(|row| row.split(',').nth(2) == Some(""))
    );
    for name in ["r.svg", "r-notes.txt", "r.kicad_pcb"] {
        let text = read(&format!("out/fab/{name}"));
        assert!(!text.contains("load") && !text.contains("Port 2"), "{name}");
    }

    // The prediction, read back as a one-port dataset.
    let dataset = r#"[[dataset]]
name = "copy"
kind = "synthetic"
sparams = "out/prediction/r.s1p"
line_loss = "0.01 dB/cm"
line_length = "100 mm"
transition_loss = "0.1 dB"
"#;
    fs::write(
        dir.path().join("project.toml"),
        read("project.toml") + dataset,
    )
    .unwrap();
    let report = json(dir.path(), "report . -o again");
    let figures = report["figures"].as_array().unwrap();
    let own = |quantity: &str| {
        let mut figures = figures.iter();
        figures
            .find(|f| f["quantity"] == quantity && f["dataset"] == "copy")
            .unwrap()
    };
    assert!(own("s11_db")["minus_predicted"].as_f64().unwrap().abs() < 0.01);
    let passed = 10f64.powf(-0.02);
    let expected = passed - 10f64.powf(centre["s11_db"].as_f64().unwrap() / 10.0) / passed;
    assert!((own("efficiency_by_power_budget")["value"].as_f64().unwrap() - expected).abs() < 1e-4);
    assert!(figures.iter().all(|figure| figure["quantity"] != "s21_db"));
}

#[test]
fn coupons_keep_both_their_ports() {
    let dir = starter();
    json(dir.path(), "fab . --coupons -o loaded");
    json(
        dir.path(),
        "fab . --coupons -o shorted --set guide.end=short",
    );
    let ports = |folder: &str| {
        let path = dir.path().join(folder).join("fab/k25-1x25.kicad_pcb");
        let text = fs::read_to_string(path).unwrap();
        let values = || {
            text.lines()
                .filter(|line| line.to_lowercase().contains("value"))
        };
        ["Port 1 (feed)", "Port 2 (load)"]
            .map(|port| values().filter(|line| line.contains(port)).count())
    };
    let [feeds, loads] = ports("loaded");
    assert_eq!(ports("shorted"), [feeds, loads - 1]);
}

#[test]
fn a_short_too_near_the_last_slot_names_its_key() {
    let dir = starter();
    let fab = |distance: &str| {
        let distance = format!("guide.short_distance={distance}");
        slotforge(
            dir.path(),
            &["fab", ".", "--set", "guide.end=short", "--set", &distance],
        )
    };
    let error = refusal(fab("2.2mm"));
    assert!(
        error.contains("slot 1 ") && error.contains("cuts the row of shorting vias"),
        "{error}"
    );
    let run = fab("2.55mm");
    let output = run.get_output();
    let said = String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    assert!(said.contains("increase guide.short_distance"), "{said}");
}
