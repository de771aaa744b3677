//! `slotforge pattern`, on synthetic beams and on public sample files.

use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// A synthetic beam 5° wide at `beam` degrees, with a cross-polar level 30 dB down.
pub fn beam_csv(beam: f64, peak: f64) -> String {
    let row = |angle: i32| {
        let off = (f64::from(angle) - beam + 180.0).rem_euclid(360.0) - 180.0;
        let x = (off * 1.391_557 / 2.5).abs().max(1e-9);
        format!(
            "{angle},{:.4},{}\n",
            peak + 20.0 * (x.sin() / x).abs().log10(),
            peak - 30.0
        )
    };
    format!(
        "Angle (deg),Co (dB),Cross (dB)\n{}",
        (0..=360).map(row).collect::<String>()
    )
}

pub fn json_in(dir: &Path, args: &[&str]) -> Value {
    let run = cargo_bin_cmd!("slotforge")
        .current_dir(dir)
        .args(args)
        .arg("--json")
        .assert()
        .success();
    serde_json::from_slice(&run.get_output().stdout).unwrap()
}

pub fn error_in(dir: &Path, args: &[&str]) -> String {
    let run = cargo_bin_cmd!("slotforge")
        .current_dir(dir)
        .args(args)
        .assert()
        .code(1)
        .stdout("");
    String::from_utf8_lossy(&run.get_output().stderr).into_owned()
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    let near = value
        .as_f64()
        .is_some_and(|v| (v - expected).abs() <= tolerance);
    assert!(near, "{value} is not {expected} ± {tolerance}");
}

#[test]
fn one_file_a_frequency_gives_metrics_and_steering() {
    let dir = tempfile::tempdir().unwrap();
    let files = [
        ("b_26GHz.csv", 5.6),
        ("b_24p5GHz.csv", -1.9),
        ("b_25000MHz.csv", 0.6),
    ];
    for (name, beam) in files {
        std::fs::write(dir.path().join(name), beam_csv(beam, -40.0)).unwrap();
    }
    let json = json_in(dir.path(), &["pattern", files[0].0, files[1].0, files[2].0]);
    let first = &json["frequencies"][0];
    assert_eq!(first["frequency_hz"], 24.5e9);
    assert_near(&first["beam_deg"], -1.9, 0.01);
    assert_near(&first["hpbw_deg"], 5.0, 0.01);
    assert_near(&first["sll_db"], -13.26, 0.02);
    assert_near(&first["cross_pol_db"], -30.0, 0.01);
    assert!(first.get("gain_dbi").is_none() && first["absent"]["gain_dbi"].is_string());
    assert_near(&json["steering"]["total_deg"], 7.5, 0.01);
    assert_near(&json["steering"]["deg_per_ghz"], 5.0, 0.01);
}

#[test]
fn a_spreadsheet_s_utf16_reads_like_plain_csv() {
    let dir = tempfile::tempdir().unwrap();
    let plain = beam_csv(2.3, 0.0);
    let local = format!(
        "\u{feff}Messung\r\n{}",
        plain.replace(',', ";").replace('.', ",")
    );
    let utf16: Vec<u8> = local.encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(dir.path().join("a.csv"), plain).unwrap();
    std::fs::write(dir.path().join("b.csv"), utf16).unwrap();
    let [a, b] = ["a.csv", "b.csv"].map(|name| json_in(dir.path(), &["pattern", name]));
    assert_eq!(a, b);
    assert!(a["frequencies"][0]["frequency_hz"].is_null());
}

#[test]
fn the_option_that_an_error_names_settles_it() {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("a.txt"), "0 -9 -1\n10 -1 -2\n20 -9 -3\n").unwrap();
    assert!(error_in(dir.path(), &["pattern", "a.txt"]).contains("--level-column"));
    let json = json_in(dir.path(), &["pattern", "a.txt", "--level-column", "2"]);
    assert_near(&json["frequencies"][0]["beam_deg"], 10.0, 1e-3);
}

#[test]
fn public_tables_read_or_name_their_option() {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples/patterns");
    if !dir.is_dir() && std::env::var_os("CI").is_none() {
        eprintln!("skipped: no sample files");
        return;
    }
    // Its levels have no unit and are all positive, so they could be linear.
    let name = "measured_3ghz_reference_antenna.csv";
    assert!(error_in(&dir, &["pattern", name]).contains("--level-unit"));
    let json = json_in(&dir, &["pattern", name, "--level-unit", "db"]);
    assert_eq!(json["frequencies"][4]["frequency_hz"], 3.25e9);
    for (name, frequencies, cuts) in [
        ("homemade_turntable_raw.csv", 1, 1),
        ("measured_helical_boresight_gain.xlsx", 201, 1),
        ("feko_patch_1ghz_cuts.dat", 1, 3),
        ("hfss_3d_realized_gain.csv", 1, 90),
    ] {
        let json = json_in(&dir, &["pattern", name]);
        let entries = json["frequencies"].as_array().unwrap();
        assert_eq!(
            (entries.len(), entries[0]["cuts"].as_array().unwrap().len()),
            (frequencies, cuts),
            "{name}"
        );
    }
}

#[test]
fn files_are_plotted_without_a_project() {
    let dir = crate::support::starter();
    let cuts = "measurements/synthetic-cut-24.0GHz.csv measurements/synthetic-cut-25.0GHz.csv";
    for (line, names, label) in [
        (
            format!("pattern {cuts}"),
            ["pattern/24GHz.svg", "pattern/25GHz.svg"],
            "cross-polar",
        ),
        (
            "sparams measurements/synthetic.s2p".to_owned(),
            ["sparams/port-1.svg", "sparams/port-2.svg"],
            "Magnitude (dB)",
        ),
    ] {
        crate::support::json(dir.path(), &format!("{line} --plot -o out"));
        for name in names {
            let svg = std::fs::read_to_string(dir.path().join("out").join(name)).unwrap();
            assert!(svg.contains(label) && svg.contains("SYNTHETIC"), "{name}");
        }
    }
}
