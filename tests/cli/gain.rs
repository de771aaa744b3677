//! `slotforge gain`, on a synthetic range.

use tempfile::TempDir;

use crate::pattern::{assert_near, beam_csv, error_in, json_in};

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
