//! `slotforge sparams`, on a synthetic two-port and on real instruments' files.

use std::fs;
use std::path::Path;
use std::process::Output;

use serde_json::{Value, json};
use slotforge::network::Network;
use tempfile::TempDir;

const SYNTHETIC: &str = "! Synthetic\n# GHz S MA R 50
24 0.5 0 0.6 0 0.7 0 0.4 0
25 0.1 0 0.5 0 0.7 0 0.4 0
26 0.5 0 0.4 0 0.7 0 0.4 0
";

fn folder_with(text: &str) -> TempDir {
    let dir = TempDir::new().unwrap();
    fs::write(dir.path().join("a.s2p"), text).unwrap();
    dir
}

fn sparams(dir: &TempDir, args: &str) -> Output {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_slotforge"));
    command
        .current_dir(dir)
        .arg("sparams")
        .args(args.split(' '))
        .output()
        .unwrap()
}

#[track_caller]
fn assert_refused(output: &Output, message: &str) {
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(stderr.contains(message), "{stderr}");
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stdout.is_empty());
}

#[test]
fn json_gives_the_sweep_the_matrix_and_the_figures() {
    let output = sparams(&folder_with(SYNTHETIC), "a.s2p --at 25GHz --json");
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        found["s"],
        json!([[[0.1, 0.0], [0.7, 0.0]], [[0.5, 0.0], [0.4, 0.0]]])
    );
    for (key, expected) in [
        ("/ports", 2.0),
        ("/points", 3.0),
        ("/start_hz", 24e9),
        ("/stop_hz", 26e9),
        ("/return_loss_db", 20.0),
        ("/load_power", 0.25),
        ("/accepted_power", 0.74),
        ("/best_match/frequency_hz", 25e9),
        ("/bands/0/start_hz", 24.459_430_585e9),
        ("/bands/0/stop_hz", 25.540_569_415e9),
    ] {
        let value = found.pointer(key).and_then(Value::as_f64).unwrap();
        assert!((value / expected - 1.0).abs() < 1e-9, "{key} is {value}");
    }
}

#[test]
fn text_gives_figures_between_samples() {
    let output = sparams(&folder_with(SYNTHETIC), "a.s2p --at 24500MHz");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("return loss        10.46 dB"), "{text}");
}

#[test]
fn exports_read_back_and_replace_nothing_unasked() {
    let dir = folder_with(SYNTHETIC);
    let read = |name: &str| Network::read(dir.path().join(name)).unwrap();
    for name in ["b.s2p", "new/b.ts"] {
        assert!(
            sparams(&dir, &format!("a.s2p --export {name}"))
                .status
                .success()
        );
        assert_eq!(read(name), read("a.s2p"));
    }
    let csv = dir.path().join("b.csv");
    fs::write(&csv, "mine").unwrap();
    assert_refused(&sparams(&dir, "a.s2p --export b.csv"), "--force");
    assert_eq!(fs::read_to_string(&csv).unwrap(), "mine");
    assert!(
        sparams(&dir, "a.s2p --export b.csv --force")
            .status
            .success()
    );
    let table = fs::read_to_string(&csv).unwrap();
    assert!(table.starts_with("frequency_hz,s11_db,s11_deg,s21_db,"));
    assert!(table.contains("\n25000000000,-20,0,-6.0206,0,"), "{table}");
}

#[test]
fn a_refusal_leaves_no_file() {
    for (text, args, message) in [
        (SYNTHETIC, "--export b.csv --at 27GHz", "24 GHz to 26 GHz"),
        (SYNTHETIC, "--export b.s4p", ".s2p, .ts or .csv"),
        (
            &SYNTHETIC[..SYNTHETIC.len() - 9],
            "--export b.csv",
            "a.s2p:5",
        ),
        (
            &SYNTHETIC.replace("0.1", "NaN"),
            "--export b.csv",
            "a.s2p:4",
        ),
        ("", "--export b.csv", "is empty"),
    ] {
        let dir = folder_with(text);
        assert_refused(&sparams(&dir, &format!("a.s2p {args}")), message);
        assert_eq!(fs::read_dir(&dir).unwrap().count(), 1);
    }
}

#[test]
fn real_files_agree_with_scikit_rf() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples");
    if !samples.is_dir() && std::env::var_os("CI").is_none() {
        eprintln!("skipped: {} is absent", samples.display());
        return;
    }
    let expected = fs::read_to_string(samples.join("expected.tsv")).unwrap();
    assert!(expected.lines().count() > 20);
    for row in expected.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let network = Network::read(samples.join(cells[0])).unwrap();
        let all = network.frequencies();
        let middle = all.len() / 2;
        let z0 = network.reference(middle, 0);
        let s11 = network.s(middle, 0, 0);
        let s21 = network.s(middle, 1.min(network.ports() - 1), 0);
        let sweep = [
            network.ports() as f64,
            all.len() as f64,
            all[0],
            all[all.len() - 1],
        ];
        let point = [
            z0.re,
            z0.im,
            middle as f64,
            all[middle],
            s11.re,
            s11.im,
            s21.re,
            s21.im,
        ];
        for (value, cell) in sweep.iter().chain(&point).zip(&cells[1..]) {
            if !cell.is_empty() {
                let expected: f64 = cell.parse().unwrap();
                let error = (value - expected).abs();
                assert!(
                    error <= 1e-10 * expected.abs() + 1e-15,
                    "{}: {value} is not {cell}",
                    cells[0]
                );
            }
        }
    }
}

#[test]
fn operations_are_applied_before_the_export() {
    let dir = folder_with(SYNTHETIC);
    assert!(
        sparams(&dir, "a.s2p --cascade a.s2p --export b.s2p --touchstone 2")
            .status
            .success()
    );
    assert!(
        fs::read_to_string(dir.path().join("b.s2p"))
            .unwrap()
            .contains("[Version] 2.0")
    );
    let found = crate::support::json(
        dir.path(),
        "sparams b.s2p --deembed-left a.s2p --flip --at 25GHz",
    );
    assert!((found["load_power"].as_f64().unwrap() - 0.49).abs() < 1e-9);
    let unequal = sparams(
        &dir,
        "a.s2p --renormalise 50,75 --export c.s2p --touchstone 1",
    );
    assert!(String::from_utf8_lossy(&unequal.stderr).contains("one resistance"));
}

#[test]
fn zeros_give_no_figure_but_are_gated_and_exported() {
    let rows = (0..21).map(|n| format!("{} 0 0 0.5 {} 0 0 0 0\n", 20 + n, -36 * n));
    let dir = folder_with(&format!("# GHz S MA R 50\n{}", rows.collect::<String>()));
    let output = sparams(
        &dir,
        "a.s2p --at 25GHz --gate 0ns,0.4ns --export b.s2p --json",
    );
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(said.contains("S11, S12, S22: zero"), "{said}");
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(found["missing"], json!(["S11", "S12", "S22"]));
    assert!(found.get("s11_db").is_none() && found["s21_db"].is_f64());
    let exported = Network::read(dir.path().join("b.s2p")).unwrap();
    assert_eq!(exported.s(5, 0, 0).norm(), 0.0);
}

#[test]
fn what_was_not_measured_is_left_out() {
    let dir = folder_with("Frequency (GHz),S21 (dB)\n2,-3\n1,-6\n");
    let found = crate::support::json(dir.path(), "sparams a.s2p --at 1.5GHz");
    assert_eq!(found["s"], json!([[null, null], [null, null]]));
    assert_eq!(found["magnitude_only"], json!(["S21"]));
    for key in ["s11_db", "accepted_power", "best_match", "bands"] {
        assert_eq!(found.get(key), None);
    }
    assert!(String::from_utf8_lossy(&sparams(&dir, "a.s2p").stderr).contains("sorted"));
    let refused = sparams(&dir, "a.s2p --export b.s2p");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("no phase for S21"));
}
