//! The report's tolerance bands, diagnosis and as-built prediction.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{json, number, starter};

/// The starter cut down to three slots and 13 frequencies, with `tables` for its datasets.
pub fn small(tables: &str) -> TempDir {
    let dir = starter();
    let path = dir.path().join("project.toml");
    let text = fs::read_to_string(&path).unwrap();
    let antenna = text.split_once("[goals]").unwrap().0;
    let antenna = antenna
        .replace("points = 201", "points = 13")
        .replace("\"100 mm\"", "\"flat\"");
    fs::write(path, antenna + tables).unwrap();
    let slots = "slot,offset_mm,length_mm\n1,0.3,4.1\n2,-0.3,4.1\n3,0.3,4.1\n";
    fs::write(dir.path().join("slots.csv"), slots).unwrap();
    dir
}

pub fn page(dir: &Path) -> String {
    fs::read_to_string(dir.join("out/report.html")).unwrap()
}

#[test]
fn the_starter_calls_for_neither() {
    let report = json(starter().path(), "report . --set band.points=3");
    assert!(report["band_boards"].is_null() && report["fits"][0].is_null());
}

#[test]
fn a_fit_is_diagnosed_and_its_trace_is_as_synthetic_as_its_data() {
    let dir = small(
        "[[dataset]]\nname = 'a'\nkind = 'synthetic'\nfit = true\nsparams = 'made/prediction/k25-1x25.s2p'",
    );
    let dir = dir.path();
    json(dir, "predict . --set laminate.permittivity=3.06 -o made");
    let report = json(dir, "report . -o out");
    let permittivity = &report["fits"][0]["parameters"]["permittivity"]["value"];
    assert!((number(permittivity) - 3.06).abs() < 0.03, "{permittivity}");
    assert!(report["band_boards"].is_null());
    assert!(page(dir).contains("a, as-built prediction (synthetic)"));
    assert!(page(dir).contains("The model explains the data"));

    let report = json(dir, "report . -o out --set report.fit=false");
    assert!(report["fits"][0].is_null() && !page(dir).contains("as-built prediction"));
}

#[test]
fn data_of_another_antenna_give_a_notice_and_no_as_built_board() {
    let dir =
        small("[[dataset]]\nname = 'a'\nkind = 'measured'\nsparams = 'measurements/synthetic.s2p'");
    let report = json(dir.path(), "report . -o out --set report.bands=false");
    assert_eq!(report["fits"][0]["fits"], false);
    let page = page(dir.path());
    assert!(page.contains("finds no board that explains a (measured)"));
    assert!(!page.contains("a, as-built prediction") && !page.contains("Fit of a"));
}

#[test]
fn a_measured_trace_brings_bands_and_a_failed_fit_is_a_sentence() {
    let dir = small("[[dataset]]\nname = 'a'\nkind = 'measured'\nsparams = 'a.s1p'");
    let dir = dir.path();
    fs::write(dir.join("a.s1p"), "# GHz S DB R 50\n25 -11 0\n").unwrap();
    let report = json(dir, "report . -o out --set band.points=3");
    assert_eq!(report["band_boards"], 60);
    assert_eq!(report["fits"][0]["fits"], false);
    let page = page(dir);
    assert!(page.contains("Tolerance band") && page.contains("too little to fit"));
    assert!(!page.contains("a, as-built prediction"));
}
