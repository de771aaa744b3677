//! Tables of a level against frequency. All are synthetic.

use crate::input::{Diagnostic, InputError};
use crate::pattern::tests::assert_near;
use crate::pattern::{Directivity, LevelTable, Scale};
use crate::pattern_reader::ReadOptions;

/// A table of `cells` under `headings`, at 24 and 25 GHz.
fn table(headings: &str, cells: &str, scale: Scale) -> Result<LevelTable, InputError> {
    titled("", headings, cells, scale)
}

fn titled(
    title: &str,
    headings: &str,
    cells: &str,
    scale: Scale,
) -> Result<LevelTable, InputError> {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("horn.csv");
    std::fs::write(
        &path,
        format!("{title}Freq (GHz),{headings}\n24,{cells}\n25,{cells}\n"),
    )
    .unwrap();
    LevelTable::read(&[path], scale, &ReadOptions::default())
}

#[test]
fn a_horn_s_gain_is_in_dbi_whatever_its_unit() {
    // 20 dBi is an effective area of 11.443 cm² at 25 GHz. There 1 V/m puts 12.324 mV on 50 Ω.
    for (headings, cells) in [
        ("Gain (dBd)", "17.85"),
        ("GaindBd", "17.85"),
        ("Gain (dB re dipole)", "17.85"),
        ("Gain [-]", "100"),
        ("G (ratio)", "100"),
        ("K (dB/m)", "38.185"),
        ("Gain (dB) 1 m", "20"),
        ("Gain", "20"),
        ("Gain (V)", "20"),
        ("Numeric Gain", "100"),
        ("Gain (linear)", "100"),
        ("Gain (ratio)", "100"),
        ("Gain [W/W]", "100"),
        ("Gain factor", "100"),
        ("GainTotal []", "100"),
        ("dB20(GainTotal) []", "40"),
        ("AF (dB/m)", "38.185"),
        ("Antenna Factor [dB(1/m)]", "38.185"),
        ("Antenna factor (1/m)", "81.14"),
        ("AF (dB/m),Gain (numeric),Gain (dBd),Gain (dBi)", "1,2,3,20"),
        ("Gain (dB),Tolerance (dB),VSWR", "20,0.5,1.2"),
    ] {
        let table = table(headings, cells, Scale::RealisedGain).expect(headings);
        assert!(
            table.diagnostics.iter().all(Diagnostic::is_assumption),
            "{headings}"
        );
        assert!(
            (table.at(25e9).unwrap() - 20.0).abs() < 2e-3,
            "{headings}: {table:?}"
        );
    }
}

#[test]
fn what_is_no_gain_is_refused_or_doubted() {
    for heading in ["S21 (dB)", "Level (dBm)", "Cable loss (dB)", "AF (dB S/m)"] {
        let error = table(heading, "20", Scale::RealisedGain).expect_err(heading);
        assert!(error.problem.contains("a gain is needed"), "{error}");
    }
    for (heading, cell, scale) in [
        ("Gain (dBi)", "100", Scale::RealisedGain),
        ("K (dB)", "38", Scale::RealisedGain),
        ("Gain", "-38", Scale::RealisedGain),
        ("Gain []", "20", Scale::RealisedGain),
        ("Directivity (dBi)", "20", Scale::RealisedGain),
        ("Directivity", "100", Scale::Directivity),
    ] {
        assert_eq!(
            Diagnostic::warnings(&table(heading, cell, scale).unwrap().diagnostics).count(),
            1,
            "{heading}"
        );
    }
}

#[test]
fn a_level_has_the_sign_and_unit_of_its_heading() {
    for (headings, cells) in [
        ("Insertion loss (dB)", "20"),
        ("Attenuation", "20"),
        ("S21 (linear)", "0.1"),
        ("Level with cable loss (dB)", "-20"),
        ("S11 (dB),S21 (dB),S12 (dB)", "-9,-20,-21"),
    ] {
        let table = table(headings, cells, Scale::Relative).expect(headings);
        assert_near(table.at(25e9).ok(), -20.0, 1e-9);
    }
    let error = table("Level", "0.1", Scale::Relative).unwrap_err();
    assert!(error.remedy.contains("--level-unit"));
}

#[test]
fn a_title_says_what_a_horn_s_heading_does_not() {
    for (title, heading, cell) in [
        ("# Gain in dBd\n", "Gain", "17.85"),
        ("# Gain in dBd\n", "Gain (dBi)", "20"),
        ("# dBi = dBd + 2.15\n", "Gain", "20"),
        ("Numeric gain\n", "Gain", "100"),
        ("Antenna factor\n", "dB", "38.185"),
        ("Antenna factor\n", "Gain (dB)", "20"),
    ] {
        let table = titled(title, heading, cell, Scale::RealisedGain).expect(title);
        assert_near(table.at(25e9).ok(), 20.0, 2e-3);
    }
    let error = table("Gain", "100", Scale::RealisedGain).unwrap_err();
    assert!(error.remedy.contains("Gain (linear)"));
}

#[test]
fn doubts_of_a_directivity_are_warnings() {
    let directivity = Directivity::Table(table("Directivity", "100", Scale::Directivity).unwrap());
    let [warning] = &directivity.warnings()[..] else {
        panic!("{directivity:?}");
    };
    assert!(!directivity.assumptions().contains(warning));
}
