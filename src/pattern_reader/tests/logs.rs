//! Logs of turntables and scripts, with their own words and extra columns. All are synthetic.

use super::reading::reading;
use crate::pattern::Scale;
use crate::pattern_reader::{ReadOptions, Reading};

const ANGLES: [f64; 7] = [-30.0, -20.0, -10.0, 0.0, 10.0, 20.0, 30.0];

fn level(angle: f64) -> f64 {
    -(angle + 10.0).powi(2) / 50.0
}

/// `header` over `row` for each angle. In `row`, `@` is the angle and `n` the row's number. The
/// level is `dB`, `loss`, `power` or `field`, and `drift` wanders.
fn log(header: &str, row: &str) -> String {
    let fill = |(index, angle): (usize, f64)| {
        let cell = |cell: &str| match cell {
            "@" => angle,
            "n" => index as f64,
            "dB" => level(angle),
            "loss" => -level(angle),
            "power" => 10f64.powf(level(angle) / 10.0),
            "field" => 10f64.powf(level(angle) / 20.0),
            "drift" => angle.sin() / 10.0,
            number => number.parse().unwrap(),
        };
        Vec::from_iter(row.split(',').map(|name| cell(name).to_string())).join(",") + "\n"
    };
    let rows: String = ANGLES.into_iter().enumerate().map(fill).collect();
    format!("{header}\n{rows}")
}

fn read(text: &str) -> Reading {
    reading("scan.csv", text, &ReadOptions::default()).unwrap_or_else(|e| panic!("{text}\n{e}"))
}

#[test]
fn the_angle_and_the_level_are_found() {
    for (header, row) in [
        ("Angle,Losses (dB)", "@,loss"),
        ("Angle,PL (dB)", "@,loss"),
        ("Angle,Dämpfung (dB)", "@,loss"),
        ("Angle,dB below peak", "@,loss"),
        ("Angle,Gain reduction (dB)", "@,loss"),
        ("Angle,|S21|^2 (lin)", "@,power"),
        ("Angle,|S21|", "@,field"),
        ("Angle,Normalised power", "@,power"),
        ("Angle,10*log10(GainTotal) []", "@,dB"),
        ("Angle,Gain Total []", "@,power"),
        ("Angle,Power (mW),Power (dBm)", "@,power,dB"),
        ("Angle,Horn gain (dBi),S21 (dB)", "@,20,dB"),
        ("Angle,Path loss (dB),Tx power (dBm)", "@,loss,20"),
        ("Angle,Ref (dBm),Rx (dBm)", "@,drift,dB"),
        ("Angle,Level (dB),XPD (dB)", "@,dB,loss"),
        ("Step,Rotation,Level", "n,@,dB"),
        ("Sample,Pan,Tilt,RSSI", "n,@,0,dB"),
        ("x,Pitch,dBm", "@,drift,dB"),
        ("Point,Hoek,dBm", "n,@,dB"),
        ("Position (steps),Angle,dBm", "n,@,dB"),
        ("Az cmd,Az pos,dBm", "@,@,dB"),
        ("0,1", "@,dB"),
        (",0,1", "n,@,dB"),
    ] {
        let found = read(&log(header, row));
        let cut = &found.patterns[0].cuts[0];
        assert_eq!(cut.angles, ANGLES, "{header}");
        let is_right = |(db, angle): (&f64, f64)| (db - level(angle)).abs() < 1e-9;
        assert!(cut.co.iter().zip(ANGLES).all(is_right), "{header}");
        assert!(found.warnings.is_empty(), "{header}");
    }
}

#[test]
fn a_simulator_s_gain_is_absolute_with_a_space_in_its_name() {
    let found = read(&log("Theta [deg],dB(Gain Total) []", "@,dB"));
    assert_eq!(found.patterns[0].scale, Scale::RealisedGain);
}

#[test]
fn an_inverted_beam_is_doubted() {
    let found = read(&log("Angle,Value (dB)", "@,loss"));
    assert!(found.warnings[0].contains("Attenuation"));
}

#[test]
fn a_damaged_first_row_is_no_header_where_the_angle_comes_later() {
    let text = log("W [mm],Theta [deg],dB(GainTotal) []\n,-40,-20", "5,@,dB");
    let error = reading("scan.csv", &text, &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().contains("scan.csv:2"), "{error}");
}

#[test]
fn a_detector_s_law_is_doubted() {
    let found = read(&log("Angle,Detector (mV)", "@,power"));
    assert!(found.warnings[0].contains("square-law"));
}
