//! `slotforge gain`, on a synthetic range.

use tempfile::TempDir;

use crate::pattern::{assert_near, beam_csv, error_in, json_in};
use crate::support::slotforge;

/// At 25 GHz the horn has 20.5 dBi and receives −36 dB, so the antenna's −40 dB is 16.5 dBi.
fn range() -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("aut_25GHz.csv", &*beam_csv(2.4, -40.0)),
        ("aut_27GHz.csv", &beam_csv(9.0, -40.0)),
        ("horn_25GHz.csv", &beam_csv(0.5, -36.0)),
        (
            "gain.csv",
            "Frequency (MHz),Gain (dBi),AF (dB/m)\n24000,20,38\n26000,21,38\n",
        ),
        ("level.csv", "24,-35\n28,-39\n"),
        ("sweep.csv", "freq_ghz,S21 (dB)\n24,-41\n25,-40\n"),
        (
            "sim.csv",
            "freq_ghz,gain_dbi,directivity_dbi\n24,1,19\n26,1,20\n",
        ),
    ] {
        std::fs::write(dir.path().join(name), text).unwrap();
    }
    dir
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn tables_and_patterns_give_the_same_gain_and_efficiency() {
    let dir = range();
    for (rest, source) in [
        (
            "sweep.csv --horn-level level.csv --directivity 19.5",
            "given by the user",
        ),
        (
            "aut_25GHz.csv --horn-level level.csv --directivity 19.5dBi",
            "given by the user",
        ),
        (
            "aut_25GHz.csv --horn-level horn_25GHz.csv --directivity sim.csv",
            "from sim.csv",
        ),
    ] {
        let json = json_in(
            dir.path(),
            &words(&format!("gain --horn-gain gain.csv -o out {rest}")),
        );
        let entry = json["frequencies"].as_array().unwrap().last().unwrap();
        assert_near(&entry["gain_dbi"], 16.5, 0.002);
        assert_near(&entry["efficiency"], 0.5012, 0.001);
        assert_eq!(json["directivity_source"], source);
    }
    let written = json_in(dir.path(), &["pattern", "out/gain/pattern_25GHz.csv"]);
    assert_near(&written["frequencies"][0]["gain_dbi"], 16.5, 0.002);
    assert_near(&written["frequencies"][0]["cross_pol_db"], -30.0, 0.002);
}

#[test]
fn mistakes_are_refused_and_write_nothing() {
    let dir = range();
    for (line, message) in [
        (
            "gain aut_27GHz.csv --horn-gain gain.csv --horn-level level.csv",
            "covers 24 GHz to 26 GHz, not 27 GHz",
        ),
        (
            "gain aut_25GHz.csv --horn-gain level.csv --horn-level gain.csv",
            "swapped",
        ),
        (
            "gain gain.csv --horn-gain gain.csv --horn-level level.csv",
            "already in dBi",
        ),
        (
            "gain aut_25GHz.csv --horn-gain gain.csv --horn-level level.csv --directivity gain.csv",
            "no directivity column",
        ),
    ] {
        let error = error_in(dir.path(), &words(line));
        assert!(error.contains(message), "{error}");
        assert!(!dir.path().join("output").exists());
    }
}

fn first(dir: &TempDir, line: &str) -> serde_json::Value {
    json_in(dir.path(), &words(line))["frequencies"][0].clone()
}

/// At 10 GHz and 3 m, 4πR/λ is 1257.5, or 61.990 dB.
#[test]
fn friis_cases_worked_by_hand_come_back() {
    let dir = range();
    std::fs::write(
        dir.path().join("ab.s2p"),
        "# GHz S DB R 50\n10 -9 0 -30 0 -31 0 -9 0\n",
    )
    .unwrap();
    let two = "--method two-antenna --distance 3m";
    let entry = first(&dir, &format!("gain --s21 -30dB --frequency 10GHz {two}"));
    assert_near(&entry["gain_dbi"], 15.995, 0.001);
    assert!(entry["uncertainty"]["expanded_db"].is_null());
    let entry = first(
        &dir,
        &format!("gain ab.s2p {two} --thru -2dB --cable-loss 1dB"),
    );
    assert_near(&entry["gain_dbi"], 17.495, 0.001);
    let entry = first(
        &dir,
        "gain ab.s2p --method three-antenna --distance 300cm --pair-ac -27dB --pair-bc -25dB",
    );
    for (key, dbi) in [
        ("gain_dbi", 14.995),
        ("gain_b_dbi", 16.995),
        ("gain_c_dbi", 19.995),
    ] {
        assert_near(&entry[key], dbi, 0.001);
    }
    // 2D²/λ is 3 m for D = 212.06 mm.
    for (aperture, is_near) in [("212mm", false), ("213mm", true)] {
        let run = slotforge(
            dir.path(),
            &words(&format!("gain ab.s2p {two} --aperture {aperture}")),
        )
        .success();
        assert_eq!(
            String::from_utf8_lossy(&run.get_output().stderr).contains("inside 2D²/λ"),
            is_near
        );
    }
}

/// At 25 GHz and 3 m the path loss is 69.949 dB, and −35.949 + 69.949 − 20 is 14.
#[test]
fn one_s21_and_a_known_antenna_give_the_gain() {
    let dir = range();
    let friis = "gain --s21 -35.949dB --frequency 25GHz --distance 3m --horn-gain";
    for (rest, dbi) in [
        ("17.85dBd", 14.0),
        ("gain.csv --method known-antenna", 13.5),
        ("20dBi --thru -2dB --cable-loss 1dB", 17.0),
        (
            "20dBi --horn-gain-is accepted --horn-reflection -10dB",
            14.4576,
        ),
        ("20dBi --horn-level -38dB", 22.051),
    ] {
        assert_near(
            &first(&dir, &format!("{friis} {rest}"))["gain_dbi"],
            dbi,
            0.001,
        );
    }

    let line = format!("{friis} 20dBi --aperture 150mm --thru 0dB --port-reflection -20dB --json");
    let run = slotforge(dir.path(), &words(&line)).success();
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("inside 2D²/λ = 3.753 m"));
    let json: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!(json["method"], "known-antenna");
    let budget = &json["frequencies"][0]["uncertainty"];
    // The whole of the thru's ripple, 0.0873/√2 dB.
    assert_near(&budget["combined_db"], 0.0617, 0.0001);
    let missing = budget["not_included"].as_array().unwrap();
    assert_eq!(missing[..2], ["horn gain", "distance"]);
}

#[test]
fn a_trace_or_a_swept_value_is_chosen_as_in_sparams() {
    let dir = range();
    for (text, choice) in [
        (
            "Freq (GHz),Trc1 (dB),Trc2 (dB)\n25,-9,-35.949\n",
            "--trace S21=Trc2",
        ),
        (
            "L [mm],Freq [GHz],S21 (dB)\n4,25,-9\n5,25,-35.949\n",
            "--select L=5",
        ),
    ] {
        std::fs::write(dir.path().join("a.csv"), text).unwrap();
        let line = format!("gain a.csv {choice} --distance 3m --horn-gain 20dBi");
        assert_near(&first(&dir, &line)["gain_dbi"], 14.0, 0.001);
    }
}

/// The standard terms are 0.5/2, 0.3/√3, 0.2791/√2 and 0.0873/√2 dB.
#[test]
fn mismatch_and_the_budget_are_as_worked_by_hand() {
    let dir = range();
    std::fs::write(
        dir.path().join("terms.csv"),
        "Range 2\nTerm;Value (dB);Distribution\nHorn gain;0,5;k=2\n",
    )
    .unwrap();
    let entry = first(
        &dir,
        "gain aut_25GHz.csv --horn-gain gain.csv --horn-level level.csv --horn-gain-is accepted \
         --horn-reflection -20dB --reflection -10dB --port-reflection -20dB -o out \
         --uncertainty-table terms.csv --uncertainty chamber=0.6dB,rectangular,-0.5",
    );
    assert_near(&entry["gain_dbi"], 16.5 - 0.0436, 0.002);
    assert_near(
        &entry["gain_without_mismatch_dbi"],
        16.5 - 0.0436 + 0.4576,
        0.002,
    );
    assert_near(&entry["uncertainty"]["expanded_db"], 0.7355, 0.0002);
    assert_eq!(
        entry["uncertainty"]["not_included"],
        serde_json::json!(["receiver", "cable", "alignment"])
    );
    let csv = std::fs::read_to_string(dir.path().join("out/gain/uncertainty.csv")).unwrap();
    assert!(csv.contains("25,Horn gain,0.5,k2,1,0.25\n") && csv.contains("25,cable,,not included"));
}

/// The thesis says "around 40%" of its 1×16 array: 0.99 × 10^(−0.2895) − 0.0933 is 0.415.
#[test]
fn the_power_budget_gives_the_figure_of_the_thesis() {
    let dir = range();
    std::fs::write(
        dir.path().join("a.s2p"),
        "# GHz S DB R 50\n25 -20 0 -10.3 0 -10.3 0 -20 0\n",
    )
    .unwrap();
    let line = "gain aut_25GHz.csv --horn-gain gain.csv --horn-level level.csv --sparams a.s2p --line-length 150mm --transition-loss 0.3dB --line-loss";
    let entry = first(&dir, &format!("{line} 0.153dB/cm"));
    assert_eq!(entry["efficiencies"][0]["route"], "by_power_budget");
    assert_near(&entry["efficiencies"][0]["value"], 0.415, 0.001);
    assert!(first(&dir, &format!("{line} 1dB/cm"))["efficiencies"][0]["absent"].is_string());
}

#[test]
fn a_correction_that_cannot_be_made_is_refused() {
    let dir = range();
    for (rest, message) in [
        ("", "--horn-gain"),
        (" --method two-antenna", "--distance"),
        (" --horn-gain 20dBi", "--horn-level if the horn took"),
        (" --horn-gain 20dBi --horn-level 3dBd", "is a gain, where"),
        (
            " --horn-gain 20dBi --horn-level -38dB --method known-antenna --distance 1m",
            "--horn-level is only for",
        ),
        (
            " --method two-antenna --distance 1m --reflection 15dB",
            "not below 0 dB",
        ),
        (
            " --horn-gain gain.csv --horn-level level.csv --thru 1dB",
            "only for --method",
        ),
        (
            " --horn-gain gain.csv --horn-level level.csv --horn-gain-is accepted",
            "--horn-reflection",
        ),
    ] {
        let error = error_in(dir.path(), &words(&format!("gain sweep.csv{rest}")));
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn what_a_touchstone_file_needed_is_said_in_every_role() {
    let dir = range();
    let falling = "# GHz S DB R 50\n11 -9 0 -30 0 -30 0 -9 0\n10 -9 0 -30 0 -30 0 -9 0\n";
    for name in ["ab.s2p", "thru.s2p", "own.s2p"] {
        std::fs::write(dir.path().join(name), falling).unwrap();
    }
    let line = "gain ab.s2p --method two-antenna --distance 3m --thru thru.s2p --sparams own.s2p \
                --line-loss 0.1dB/cm --line-length 10cm --transition-loss 0.3dB";
    let run = slotforge(dir.path(), &words(line)).success();
    let output = run.get_output();
    let said = String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    for name in ["ab.s2p", "thru.s2p", "own.s2p"] {
        let warning = format!("{name}: the frequencies are out of order");
        assert!(said.contains(&warning), "{said}");
    }
}

#[test]
fn gain_tables_read_with_no_options() {
    let dir = range();
    assert_near(&first(&dir, "gain gain.csv")["gain_dbi"], 20.0, 1e-9);
    let samples =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples/patterns");
    if !samples.is_dir() && std::env::var_os("CI").is_none() {
        return eprintln!("skipped: there is no {}", samples.display());
    }
    for (name, count, dbi) in [
        ("ref_horn_ets3164-10_vpol_gain.xlsx", 25, 0.016_892),
        ("measured_helical_boresight_gain.xlsx", 201, -11.008_596),
    ] {
        let json = json_in(dir.path(), &["gain", samples.join(name).to_str().unwrap()]);
        assert_eq!(json["frequencies"].as_array().unwrap().len(), count);
        assert_near(&json["frequencies"][0]["gain_dbi"], dbi, 1e-6);
    }
}
