//! `slotforge report`.

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use serde_json::Value;
use tempfile::TempDir;

/// A fresh starter project, in a folder whose name would be a wildcard.
pub struct Demo(TempDir);

impl Demo {
    pub const PROJECT: &str = "demo [1]";

    pub fn new() -> Self {
        let demo = Self(TempDir::new().unwrap());
        demo.command()
            .args(["init", Self::PROJECT])
            .assert()
            .success();
        demo
    }

    /// The starter with `datasets` in place of its own.
    fn with_datasets(datasets: &str) -> Self {
        let demo = Self::new();
        let text = fs::read_to_string(demo.input("project.toml")).unwrap();
        let (antenna, _) = text.split_once("\n# [limits]").unwrap();
        demo.write("project.toml", &format!("{antenna}\n{datasets}"));
        demo
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slotforge"));
        command.current_dir(self.0.path());
        command
    }

    /// Runs `step` into `folder`, over a sweep of 20, 25 and 30 GHz.
    pub fn run(&self, step: &str, folder: &str) -> Assert {
        let quick = ["band.points=3", "report.bands=false"].map(|key| ["--set", key]);
        let options = ["--json", "-o", folder].into_iter().chain(quick.concat());
        self.command()
            .args([step, Self::PROJECT])
            .args(options)
            .assert()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn input(&self, name: &str) -> PathBuf {
        self.path(Self::PROJECT).join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.input(name), text).unwrap();
    }

    fn report(&self) -> Report {
        let run = self.run("report", "out").success();
        Report {
            json: serde_json::from_slice(&run.get_output().stdout).unwrap(),
            page: fs::read_to_string(self.path("out/report.html")).unwrap(),
            summary: fs::read_to_string(self.path("out/summary.csv")).unwrap(),
        }
    }
}

struct Report {
    json: Value,
    page: String,
    summary: String,
}

impl Report {
    fn figure(&self, dataset: &str, quantity: &str, ghz: f64) -> &Value {
        let mut figures = self.json["figures"].as_array().unwrap().iter();
        figures
            .find(|f| {
                f["dataset"] == dataset
                    && f["quantity"] == quantity
                    && f["frequency_hz"] == (ghz * 1e9).round()
            })
            .unwrap_or_else(|| panic!("no {quantity} of {dataset} at {ghz} GHz"))
    }

    fn value(&self, dataset: &str, quantity: &str, ghz: f64) -> f64 {
        self.figure(dataset, quantity, ghz)["value"]
            .as_f64()
            .unwrap()
    }
}

fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

const CUTS: &str =
    "[[dataset]]\nname = 'a'\nkind = 'measured'\npatterns = 'measurements/synthetic-cut-*.csv'\n";

#[test]
fn the_starter_compares_published_and_synthetic_data() {
    let report = Demo::new().report();
    let width = report.figure("Thesis board", "hpbw_deg", 24.5);
    let predicted = report.value("Predicted", "hpbw_deg", 24.5);
    assert_near(
        width["minus_predicted"].as_f64().unwrap(),
        4.83 - predicted,
        1e-9,
    );
    assert_near(width["minus_simulated"].as_f64().unwrap(), -0.17, 1e-9);
    // The files have a peak of −46.17 dB, a horn of 20 dBi at −39.82 dB, and 17.48 dBi of directivity.
    assert_near(report.value("Example", "gain_dbi", 25.0), 13.65, 0.1);
    assert_near(report.value("Example", "efficiency", 25.0), 0.414, 0.01);
    assert!(
        report
            .page
            .contains("directivity from synthetic-directivity.csv")
    );
    assert!(!report.page.contains("<script") && !report.page.contains("src="));

    let plots = report.page.split("<figure>").skip(1);
    let plots = plots.map(|rest| rest.split_once("</figure>").unwrap().0);
    let synthetic: Vec<&str> = plots.filter(|plot| plot.contains("Example")).collect();
    // S-parameters; for each plane, patterns of two kinds and the map; and the figures over the band.
    assert_eq!(synthetic.len(), 3 + 2 * (2 * 5 + 1) + 12);
    assert!(synthetic.iter().all(|plot| plot.contains("SYNTHETIC")));
    assert_eq!(
        report.summary.matches(",Example,").count(),
        report.summary.matches(",Example,synthetic,").count()
    );
}

#[test]
fn no_dataset_gives_the_prediction_alone() {
    let report = Demo::with_datasets("").report();
    assert!(report.page.contains("H-plane at 25 GHz") && !report.page.contains("SYNTHETIC"));
    assert!(report.summary.contains("gain_dbi,25,Predicted,predicted,1"));
}

#[test]
fn what_cannot_be_known_is_absent_with_its_reason() {
    let demo = Demo::with_datasets(&format!("{CUTS}figures = 'f.csv'"));
    // The solver refuses a bend of so many wavelengths.
    demo.write("f.csv", "frequency_ghz,quantity,value\n9000,gain_dbi,2\n");
    let report = demo.report();
    for figure in [
        report.figure("a", "gain_dbi", 25.0),
        report.figure("Predicted", "gain_dbi", 9000.0),
    ] {
        assert!(figure["value"].is_null() && figure["absent"].is_string());
    }
    assert!(report.page.contains("not calibrated as realised gain"));
    assert!(report.value("Predicted", "hpbw_deg", 24.5) > 0.0);
}

#[test]
fn a_sweep_is_compared_at_its_own_frequencies() {
    let demo = Demo::with_datasets("[[dataset]]\nname = 'a'\nkind = 'measured'\nsparams = 'a.s1p'");
    demo.write("a.s1p", "# GHz S DB R 50\n24.7 -11 0\n25.1 -12 0\n");
    let report = demo.report();
    let difference = report.figure("a", "s11_db", 25.1)["minus_predicted"].as_f64();
    assert_near(
        difference.unwrap(),
        -12.0 - report.value("Predicted", "s11_db", 25.1),
        1e-9,
    );
}

#[test]
fn angles_are_turned_to_the_reports_convention() {
    let beam = |keys: &str| {
        Demo::with_datasets(&format!("{CUTS}{keys}"))
            .report()
            .value("a", "beam_deg", 26.0)
    };
    assert_near(
        beam("normal_at = '10 deg'\nangles_toward = 'feed'"),
        10.0 - beam(""),
        1e-4,
    );
}

#[test]
fn directivity_comes_from_the_named_simulation() {
    let demo = Demo::with_datasets(
        "[[dataset]]\nname = 'a'\nkind = 'measured'\nfigures = 'f.csv'\nsource = 'a'\ndirectivity_from = 'b'\n\
         [[dataset]]\nname = 'b'\nkind = 'simulated'\nfigures = 'f.csv'\nsource = 'b'",
    );
    let rows = "a,25,gain_dbi,7\na,26,gain_dbi,7\nb,25,directivity_dbi,17\n";
    demo.write(
        "f.csv",
        &format!("source,frequency_ghz,quantity,value\n{rows}"),
    );
    let report = demo.report();
    assert_near(report.value("a", "efficiency", 25.0), 0.1, 1e-12);
    assert!(report.figure("a", "efficiency", 26.0)["value"].is_null());
    assert!(report.page.contains("taken from the simulation “b”"));
}

#[test]
fn a_bad_dataset_is_located_and_writes_nothing() {
    for (datasets, message) in [
        (CUTS.replace("synthetic-cut", "cut"), "no file matches"),
        (format!("{CUTS}{CUTS}"), "two datasets"),
        (format!("{CUTS}sparams = 'none.s2p'"), "there is no file"),
        (format!("{CUTS}horn_gain = 'h.csv'"), "needs `horn_level`"),
        (format!("{CUTS}directivity_from = 'a'"), "not a simulated"),
        (format!("{CUTS}cut = 'phi = 0'"), "no cut with this label"),
    ] {
        let demo = Demo::with_datasets(&datasets);
        let run = demo.run("report", "out").code(1);
        let error = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(
            error.contains(message) && error.contains("project.toml:"),
            "{error}"
        );
        assert!(!demo.path("out").exists());
    }
}

#[test]
fn a_budget_becomes_error_bars_and_each_efficiency_is_labelled() {
    let demo = Demo::with_datasets(
        "[[dataset]]\nname = 'a'\nkind = 'measured'\nfigures = 'f.csv'\ndirectivity = '17 dBi'\n\
         uncertainty = ['calibration=0.3 dB,k2', 'chamber=0.2 dB,normal']\nreflection = '-10 dB'\n\
         distance = '1 m'\nsparams = 'a.s2p'\nline_loss = '0.153 dB/cm'\ntransition_loss = '0.3 dB'\n\
         line_length = '150 mm'",
    );
    demo.write("f.csv", "frequency_ghz,quantity,value\n25,gain_dbi,14\n");
    demo.write("a.s2p", "# GHz S DB R 50\n25 -20 0 -10.3 0 -10.3 0 -20 0\n");
    let report = demo.report();
    assert!(
        report.summary.contains("gain_dbi,25,a,measured,14,") && report.summary.contains(",0.5\n")
    );
    assert_near(
        report.value("a", "gain_without_mismatch_dbi", 25.0),
        14.4576,
        1e-4,
    );
    assert_near(
        report.value("a", "efficiency_by_power_budget", 25.0),
        0.415,
        1e-3,
    );
    report.figure("a", "efficiency_over_predicted_directivity", 25.0);
    for text in [
        "14.00 ± 0.50",
        "50.1 ± 5.8",
        "Not included: receiver",
        "inside 2D²",
    ] {
        assert!(report.page.contains(text), "{text}");
    }
    // A stem and two caps, in the dataset's colour.
    let plot = report
        .page
        .split("aria-label=\"Realised gain\"")
        .nth(1)
        .unwrap();
    let mut lines = plot.split("</svg>").next().unwrap().lines();
    assert!(lines.any(|line| line.matches('M').count() == 3 && line.matches('L').count() == 3));
}
