//! `slotforge calibrate`, and coupons in a report, on synthetic data.

use std::f64::consts::{PI, TAU};
use std::fs;
use std::path::Path;

use num_complex::Complex64;
use serde_json::Value;

use crate::support::{json, refusal, slotforge, starter};

const BAND: &str =
    "--set band.start=24GHz --set band.stop=26GHz --set band.points=3 --set bend.radius=flat";
const TRL: &str = "--thru thru.s2p --line 2mm=line.s2p --reflect short.s2p";

fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        (value.as_f64().unwrap() - expected).abs() <= tolerance,
        "{value} is not {expected}"
    );
}

/// Writes a symmetric piece, given as S11 and S21, between mismatched transitions.
fn write_piece(dir: &Path, name: &str, piece: impl Fn(f64, Complex64) -> [Complex64; 2]) {
    let mut text = "! synthetic\n# GHz S RI R 50\n".to_owned();
    for ghz in [24.0, 25.0, 26.0] {
        let k0 = TAU * ghz / 0.299_792_458;
        let gamma = Complex64::new(2.0, (3.05 * k0 * k0 - (PI / 5.25e-3).powi(2)).sqrt());
        let [s11, s21] = piece(ghz, gamma);
        // A symmetric two-port is two one-ports, for even and odd excitation.
        let [even, odd] =
            [s11 + s21, s11 - s21].map(|s| 0.2 + 0.81 * s / (1.0 - Complex64::new(0.1, 0.15) * s));
        let [r, t] = [even + odd, even - odd].map(|s| format!("{} {}", s.re / 2.0, s.im / 2.0));
        text += &format!("{ghz} {r} {t} {t} {r}\n");
    }
    fs::write(dir.join(name), text).unwrap();
}

fn write_standards(dir: &Path) {
    for (name, length) in [("thru.s2p", 0.0), ("line.s2p", 2e-3), ("long.s2p", 76e-3)] {
        write_piece(dir, name, |_, gamma| {
            [Complex64::ZERO, (-gamma * length).exp()]
        });
    }
    write_piece(dir, "short.s2p", |_, _| {
        [Complex64::from_polar(-0.98, 0.4), Complex64::ZERO]
    });
}

#[test]
fn the_thesis_losses_give_its_figures() {
    let dir = tempfile::tempdir().unwrap();
    let result = json(
        dir.path(),
        "calibrate --loss 20mm=0.91dB --loss 100mm=2.13dB",
    );
    assert_near(&result["frequencies"][0]["loss_db_per_cm"], 0.1525, 1e-9);
    assert_near(
        &result["frequencies"][0]["transition_loss_db"],
        0.3025,
        1e-9,
    );
}

#[test]
fn coupons_give_the_laminate_and_the_slot() {
    let dir = tempfile::tempdir().unwrap();
    write_standards(dir.path());
    write_piece(dir.path(), "slot.s2p", |ghz, _| {
        let y = 0.2 / Complex64::new(1.0, ghz - 24.6);
        [-y / (2.0 + y), 2.0 / (2.0 + y)]
    });
    let line = format!(
        "calibrate slot.s2p {TRL} --line 76mm=long.s2p --slot slot.s2p --permittivity 3 --width 5.25mm -o out"
    );
    let result = json(dir.path(), &line);
    let centre = &result["frequencies"][1];
    assert_near(&centre["permittivity"], 3.05, 1e-4);
    assert_near(&centre["loss_db_per_cm"], 0.173_718, 1e-6);
    assert_near(&centre["transition_loss_db"], 0.915_150, 1e-6);
    let resonance = &result["slot"]["resonance"];
    assert_near(&resonance["frequency_hz"], 24.6e9, 1e3);
    assert_near(&resonance["conductance"], 0.2, 1e-9);
    assert_near(&resonance["shunt_error"], 0.0, 1e-9);
    assert_eq!(
        json(dir.path(), "sparams out/calibration/slot.s2p")["points"],
        3
    );
}

#[test]
fn what_each_file_needed_is_said() {
    let dir = tempfile::tempdir().unwrap();
    write_standards(dir.path());
    fs::copy(dir.path().join("long.s2p"), dir.path().join("board.s2p")).unwrap();
    let names = ["line.s2p", "short.s2p", "board.s2p"];
    for path in names.map(|name| dir.path().join(name)) {
        let text = fs::read_to_string(&path).unwrap();
        let mut lines: Vec<&str> = text.lines().collect();
        lines[2..].reverse();
        fs::write(path, lines.join("\n") + "\n").unwrap();
    }
    let line = format!("calibrate board.s2p {TRL} --permittivity 3 --width 5.25mm");
    let warnings = json(dir.path(), &line)["warnings"].to_string();
    for name in names {
        let warning = format!("{name}: the frequencies are out of order");
        assert_eq!(warnings.matches(&warning).count(), 1, "{warnings}");
    }
}

#[test]
fn lines_without_phase_give_losses_and_no_correction() {
    let dir = tempfile::tempdir().unwrap();
    write_standards(dir.path());
    for (name, loss) in [("a.csv", 0.91), ("b.csv", 2.13)] {
        let text = format!("Freq(Hz),S21(DB)\n24e9,-{loss}\n25e9,-{loss}\n26e9,-{loss}\n");
        fs::write(dir.path().join(name), text).unwrap();
    }
    let line = "calibrate --line 20mm=a.csv --line 100mm=b.csv";
    let centre = &json(dir.path(), line)["frequencies"][1];
    assert_near(&centre["loss_db_per_cm"], 0.1525, 1e-9);
    assert!(centre["beta_rad_per_m"].is_null());
    let words: Vec<&str> = line.split(' ').chain(["--reflect", "short.s2p"]).collect();
    assert!(refusal(slotforge(dir.path(), &words)).contains("lacks phase"));
}

#[test]
fn standards_that_make_no_calibration_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    write_standards(dir.path());
    fs::write(
        dir.path().join("other.s2p"),
        "# GHz S RI R 50\n25 0 0 1 0 1 0 0 0\n",
    )
    .unwrap();
    for (words, expected) in [
        ("--line 2mm=line.s2p", "two different lengths"),
        ("--thru thru.s2p --line 2mm=thru.s2p", "at no frequency"),
        (
            "--thru thru.s2p --line 2mm=other.s2p",
            "other.s2p: its frequencies",
        ),
        (
            "--thru thru.s2p --line 2mm=line.s2p --reflect line.s2p",
            "reflects only",
        ),
    ] {
        let line = format!("calibrate --permittivity 3 --width 5.25mm {words}");
        let error = refusal(slotforge(dir.path(), &line.split(' ').collect::<Vec<_>>()));
        assert!(error.contains(expected), "{error}");
    }
    assert!(!dir.path().join("output").exists());
}

/// Predicts a guide with one hairline slot on its axis, `run_in` mm from each taper.
fn predict_coupon(dir: &Path, name: &str, run_in: u32) {
    fs::write(
        dir.join("one.csv"),
        "slot,offset_mm,length_mm,width_mm\n1,0,1,0.02\n",
    )
    .unwrap();
    predict(
        dir,
        name,
        &format!(" --set slots.table=one.csv --set guide.run_in={run_in}mm"),
    );
}

fn predict(dir: &Path, name: &str, settings: &str) {
    json(dir, &format!("predict . {BAND} -o p{settings}"));
    let mut files = fs::read_dir(dir.join("p/prediction"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let network = files.find(|path| path.extension().is_some_and(|e| e == "s2p"));
    fs::copy(network.unwrap(), dir.join(name)).unwrap();
}

#[test]
fn a_prediction_deembedded_by_predicted_coupons_is_the_bare_one() {
    let project = starter();
    let dir = project.path();
    // A hairline on the axis reflects under 1e-4, which leaves a plain guide.
    predict_coupon(dir, "thru.s2p", 12);
    predict_coupon(dir, "line.s2p", 13);
    predict_coupon(dir, "long.s2p", 50);
    predict(dir, "board.s2p", "");
    // A short at the thru's centre is its odd excitation: Γ = S11 − S21.
    let mut short = "! synthetic\n# GHz S RI R 50\n".to_owned();
    for ghz in 24..=26 {
        let s = &json(dir, &format!("sparams thru.s2p --at {ghz}GHz"))["s"];
        let [re, im] = [0, 1].map(|i| s[0][0][i].as_f64().unwrap() - s[1][0][i].as_f64().unwrap());
        short += &format!("{ghz} {re} {im}\n");
    }
    fs::write(dir.join("short.s1p"), short).unwrap();

    let lines = json(
        dir,
        "calibrate --line 24mm=thru.s2p --line 100mm=long.s2p --project .",
    );
    assert_near(&lines["frequencies"][1]["permittivity"], 3.0, 1e-4);

    let text = fs::read_to_string(dir.join("project.toml")).unwrap();
    let antenna = text.split("\n# [limits]").next().unwrap();
    let dataset = r#"
[[dataset]]
name = "board"
kind = "synthetic"
sparams = "board.s2p"
[dataset.coupons]
thru = "thru.s2p"
reflect = ["short.s1p", "short.s1p"]
trl_lines = [{ length = "2 mm", file = "line.s2p" }]
lines = [{ length = "100 mm", file = "long.s2p" }]
"#;
    fs::write(dir.join("project.toml"), antenna.to_owned() + dataset).unwrap();
    let report = json(dir, &format!("report . {BAND} -o r"));
    let figures = report["deembedded"].as_array().unwrap().iter();
    let own: Vec<&Value> = figures
        .filter(|figure| figure["dataset"] == "board")
        .collect();
    assert_eq!(own.len(), 2);
    own.iter()
        .for_each(|figure| assert_near(&figure["minus_predicted"], 0.0, 1e-3));
    let page = fs::read_to_string(dir.join("r/report.html")).unwrap();
    assert!(page.contains("centres of the first and last slots") && page.contains("laminate ε"));
    assert!(
        fs::read_to_string(dir.join("r/lines.csv"))
            .unwrap()
            .contains("board,synthetic,25,")
    );
}
