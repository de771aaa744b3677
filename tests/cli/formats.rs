//! The pattern formats of chambers and simulators.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use slotforge::pattern::{self, Cut, ReadOptions};

use crate::support::{json, refusal, slotforge};

/// The synthetic beam's directivity in dBi, and its half-power width in degrees.
const DIRECTIVITY: f64 = 4.771;
const WIDTH: f64 = 131.06;
const ENDINGS: [&str; 8] = [
    "ffd", "ffs", "ffe", "cut", "msi", "nec.out", "nsi.txt", "mvg.txt",
];

fn fixture(ending: &str) -> String {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/patterns");
    fs::read_to_string(data.join(format!("synthetic.{ending}"))).unwrap()
}

/// What `pattern` makes of these bytes, under a name that gives nothing away.
fn read(content: impl AsRef<[u8]>, options: &str) -> Value {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("file"), content).unwrap();
    json(dir.path(), format!("pattern file {options}").trim_end())
}

fn refused(text: &str, options: &[&str]) -> String {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("file"), text).unwrap();
    refusal(slotforge(
        dir.path(),
        &[&["pattern", "file"], options].concat(),
    ))
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    let near = value
        .as_f64()
        .is_some_and(|value| (value - expected).abs() <= tolerance);
    assert!(near, "{value} is not {expected} ± {tolerance}");
}

#[track_caller]
fn assert_notes(reading: &Value, words: &str) {
    assert!(
        reading["assumptions"].to_string().contains(words),
        "{}",
        reading["assumptions"]
    );
}

#[test]
fn every_format_gives_the_same_beam() {
    for (ending, options, key, level, count) in [
        ("ffd", "--scale gain", "gain_dbi", DIRECTIVITY, 2),
        ("ffs", "", "gain_dbi", DIRECTIVITY - 3.010, 2),
        ("ffs", "--scale directivity", "peak_db", DIRECTIVITY, 2),
        ("ffe", "", "peak_db", DIRECTIVITY, 2),
        ("cut", "--frequency 24GHz", "peak_db", DIRECTIVITY, 1),
        ("msi", "", "gain_dbi", DIRECTIVITY, 1),
        ("nec.out", "", "gain_dbi", DIRECTIVITY, 2),
        ("nsi.txt", "", "gain_dbi", DIRECTIVITY, 2),
        ("mvg.txt", "", "gain_dbi", DIRECTIVITY, 2),
    ] {
        println!("{ending} {options}");
        let reading = read(fixture(ending), options);
        let entries = reading["frequencies"].as_array().unwrap();
        assert_eq!(entries.len(), count);
        for (entry, frequency) in entries.iter().zip([24e9, 25e9]) {
            assert_eq!(entry["frequency_hz"], frequency);
            assert_near(&entry[key], level, 0.01);
            assert_near(&entry["beam_deg"], 0.0, 0.1);
            assert_near(&entry["hpbw_deg"], WIDTH, 0.6);
        }
    }
}

#[test]
fn decimal_commas_and_utf16_read_the_same() {
    for ending in ENDINGS {
        let text = fixture(ending);
        let local = (0..10).fold(text.replace('\n', "\r\n"), |text, digit| {
            text.replace(&format!("{digit}."), &format!("{digit},"))
        });
        let bytes: Vec<u8> = local.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(bytes, ""), read(text, ""), "{ending}");
    }
}

#[test]
fn truncation_and_nan_are_located() {
    for ending in ENDINGS {
        let text = fixture(ending);
        let mut lines: Vec<&str> = text.lines().collect();
        let kept = lines.len() - 5;
        let error = refused(&(lines[..kept].join("\n") + "\n"), &[]);
        assert!(
            error.contains(&format!("file:{kept}:")),
            "{ending}: {error}"
        );
        let damaged = format!("{} NaN", lines[kept].rsplit_once([' ', '\t']).unwrap().0);
        lines[kept] = &damaged;
        let error = refused(&lines.join("\n"), &[]);
        assert!(
            error.contains(&format!("file:{}: \"NaN\"", kept + 1)),
            "{ending}: {error}"
        );
    }
    let text = fixture("cut");
    assert!(refused(&text[..text.len() - 2], &[]).contains("last number"));
}

#[test]
fn impossible_counts_and_unread_kinds_are_refused() {
    let huge = "more than a file of";
    for (ending, from, to, words) in [
        ("ffd", "180 13", "180 1000000000", huge),
        ("ffs", "4 13", "1000000000 13", huge),
        ("ffe", "Samples: 13", "Samples: 1000000000", huge),
        ("cut", "15.0 13", "15.0 1000000000", huge),
        ("msi", "VERTICAL 24", "VERTICAL 1000000000", huge),
        ("nsi.txt", "#pts = 13", "#pts = 1000000000", huge),
        ("ffd", "Frequencies 2", "Frequencies 3", "frequency 3 of 3"),
        ("cut", "15.0 13", "15.0 12", "more data"),
        ("cut", " 1 1 2", " 5 1 2", "ICOMP 5"),
        ("mvg.txt", "Frequency", "Step", "repeated"),
        ("ffe", "Spherical", "UV", "spherical coordinates"),
        ("ffe", "Directivity", "RCS", "RCS"),
        (
            "nsi.txt",
            "Azimuth (deg)  Elevation (deg)",
            "Kx  Ky",
            "Th-Phi",
        ),
    ] {
        let error = refused(&fixture(ending).replace(from, to), &[]);
        assert!(error.contains(words), "{ending}: {error}");
    }
}

#[test]
fn gain_without_the_mismatch_is_noted() {
    let note = "without the mismatch";
    assert_notes(&read(fixture("nec.out"), ""), note);
    assert_notes(
        &read(fixture("ffe").replace("Directivity", "Gain"), ""),
        note,
    );
    let accepted = read(fixture("ffs").replace("\n0.5\n", "\n-1\n"), "");
    assert_notes(&accepted, note);
    assert_near(
        &accepted["frequencies"][0]["gain_dbi"],
        DIRECTIVITY - 2.041,
        0.01,
    );
    let realised = read(fixture("ffe").replace("Directivity", "RealisedGain"), "");
    assert!(!realised.to_string().contains(note));
    assert_near(&realised["frequencies"][0]["gain_dbi"], DIRECTIVITY, 0.01);
}

#[test]
fn an_ffd_without_frequencies_names_its_options() {
    let text = fixture("ffd").replace(' ', ",");
    let lines = text
        .lines()
        .take(56)
        .filter(|line| !line.starts_with("Freq"));
    let reading = read(lines.collect::<Vec<_>>().join("\n"), "");
    assert_notes(&reading, "--frequency");
    assert_notes(&reading, "--scale gain");
    assert!(reading["frequencies"][0]["gain_dbi"].is_null());
    assert_near(&reading["frequencies"][0]["hpbw_deg"], WIDTH, 0.6);
}

#[test]
fn msi_gain_is_in_dbd_unless_it_says_dbi() {
    for (gain, dbi) in [("10", 12.15), ("10 dBd", 12.15), ("10dBi", 10.0)] {
        let reading = read(fixture("msi").replace("2.62 dBd", gain), "");
        assert_near(&reading["frequencies"][0]["gain_dbi"], dbi, 1e-3);
    }
}

#[test]
fn nsi_grids_and_cross_polar_listings_read() {
    let text = fixture("nsi.txt");
    for text in [text.replace("system: Az/El", "system: El/Az"), text.clone()] {
        let entry = &read(text, "")["frequencies"][1];
        assert_near(&entry["cross_pol_db"], -30.0, 0.01);
        assert_near(&entry["hpbw_deg"], WIDTH, 0.6);
    }
    let polar = text.replace("Azimuth (deg)  Elevation (deg)", "Theta (deg)  Phi (deg)");
    assert_near(
        &read(polar, "")["frequencies"][0]["gain_dbi"],
        DIRECTIVITY,
        0.01,
    );
}

#[test]
fn grasp_sets_variants_and_conical_cuts_read() {
    let text = fixture("cut");
    assert_eq!(
        read(text.repeat(3), "")["frequencies"]
            .as_array()
            .unwrap()
            .len(),
        3
    );
    assert!(refused(&text.repeat(3), &["--frequency", "24GHz"]).contains("3 sets"));

    let bare = text
        .replace("Field data in cuts (synthetic)\n", "")
        .replace(" 1 1 2", " 1");
    let chamber = read(
        format!("Synthetic\n24000.0 MHz\n{bare}25000.0 MHz\n{bare}"),
        "",
    );
    assert_eq!(chamber["frequencies"][1]["frequency_hz"], 25e9);
    assert_near(&chamber["frequencies"][1]["hpbw_deg"], WIDTH, 0.6);

    for icomp in [2, 3] {
        let cone = |step: i32| {
            let theta = f64::from(15 * step);
            let co = (1.0 + theta.to_radians().cos()) / 2.0;
            let rows = format!("{co} 0 {} 0\n", co / 10.0).repeat(4);
            format!("Synthetic\n0 90 4 {theta} {icomp} 2 2\n{rows}")
        };
        let reading = read((0..=12).map(cone).collect::<String>(), "");
        assert_near(&reading["frequencies"][0]["hpbw_deg"], WIDTH, 0.6);
        assert_near(&reading["frequencies"][0]["cross_pol_db"], -20.0, 0.01);
    }
}

fn samples() -> Option<PathBuf> {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples/patterns");
    if !dir.is_dir() && std::env::var_os("CI").is_none() {
        eprintln!("skipped: no sample files");
        return None;
    }
    Some(dir)
}

#[test]
fn public_files_give_their_stated_values() {
    let Some(dir) = samples() else { return };
    let first = |name: &str, frequencies: usize| {
        let reading = json(&dir, &format!("pattern {name}"));
        assert_eq!(
            reading["frequencies"].as_array().unwrap().len(),
            frequencies,
            "{name}"
        );
        reading["frequencies"][0].clone()
    };
    let nsi = first("nsi2000_alma_35ghz_copol.txt", 1);
    assert_eq!(nsi["frequency_hz"], 35e9);
    assert_near(&nsi["peak_db"], -25.17839, 0.01);
    assert_near(
        &first("nsi2000_alma_35ghz_xpol.txt", 1)["peak_db"],
        -55.75277,
        0.05,
    );
    assert_near(&nsi["scan_directivity_dbi"], 33.266, 0.1);
    assert_near(
        &first("measured_array_element_rhcp.cut", 1)["efficiency"],
        0.97337,
        0.001,
    );
    assert_eq!(first("nec2c_helix_700mhz.out", 1)["frequency_hz"], 700e6);
    assert!(first("grasp_narrow_beam_ludwig3.cut", 3)["frequency_hz"].is_null());
    for name in ["measured_3ghz_5freq.cut", "converted_measured_5freq.ffd"] {
        assert_eq!(first(name, 5)["frequency_hz"], 3.15e9);
    }
}

/// The widths are those between the files' own 3 dB values; the makers' headers differ from them.
#[test]
fn public_msi_files_give_their_gain_and_widths() {
    let Some(dir) = samples() else { return };
    for (name, dbd, widths, back) in [
        ("msi_amphenol_851mhz.pln", 13.6, [66.5, 12.1], (0, 33.2)),
        ("msi_sinclair_920mhz.msi", 15.0, [13.8, 27.6], (1, 21.0)),
    ] {
        let reading = pattern::read(&[dir.join(name)], &ReadOptions::default()).unwrap();
        let cuts = &reading.patterns[0].cuts;
        for (cut, width) in cuts.iter().zip(widths) {
            let peak = cut.co.iter().copied().fold(f64::MIN, f64::max);
            assert_near(&peak.into(), dbd + 2.15, 1e-9);
            let within = cut.co.iter().filter(|level| **level > peak - 3.01).count();
            assert_near(&within.into(), width, 1.0);
        }
        assert_near(&level_at(&cuts[back.0], 180.0), dbd + 2.15 - back.1, 1e-9);
    }
}

/// The total level of a cut's sample at `angle`.
fn level_at(cut: &Cut, angle: f64) -> Value {
    let at = cut.angles.iter().position(|other| *other == angle).unwrap();
    let levels = std::iter::once(&cut.co).chain(&cut.cross);
    let power: f64 = levels.map(|levels| 10f64.powf(levels[at] / 10.0)).sum();
    (10.0 * power.log10()).into()
}

#[test]
fn public_simulations_give_their_boresight_levels() {
    let Some(dir) = samples() else { return };
    for (name, level) in [
        ("feko_patch_1ghz.ffe", 8.8056),
        ("nec2c_helix_700mhz.out", 8.64),
    ] {
        let reading = pattern::read(&[dir.join(name)], &ReadOptions::default()).unwrap();
        assert_near(&level_at(&reading.patterns[0].cuts[0], 0.0), level, 1e-4);
    }
}
