use std::path::{Path, PathBuf};

use super::*;
use crate::input::InputError;
use crate::pattern::{LevelTable, ReadOptions};

fn read_text(name: &str, text: &str, role: Role) -> Result<LevelTable, InputError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    read_levels(&[name.into()], folder.path(), role, &ReadOptions::default())
}

fn assert_level(text: &str, role: Role, db: f64) {
    let table = read_text("a.txt", text, role).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let found = table.at(25e9).unwrap();
    assert!((found - db).abs() < 1e-3, "{text}\n{found}");
}

/// Each has an S11 of −20 dB and an S21 of −40 dB at 25 GHz.
const TWO_PORTS: [&str; 6] = [
    "frequency_ghz,s11_db,s21_db\n24,-9,-3\n25,-20,-40\n",
    "Freq [GHz],\"dB(S(2,1)) []\",\"dB(S(2,2)) []\",\"dB(S(1,1)) []\"\n25,-40,-5,-20\n",
    "freq[Hz];re:Trc1_S11;im:Trc1_S11;re:Trc2_S21;im:Trc2_S21;\n25e9;0.06;0.08;0;0.01;\n",
    "Frequency (GHz),Return loss (dB),Insertion loss (dB)\n25,20,40\n",
    "# GHz S DB R 50\n25 -20 0 -40 0 -41 0 -5 0\n",
    "CITIFILE A.01.00\nNAME DATA\nVAR FREQ MAG 1\nDATA S[1,1] RI\nDATA S[2,1] RI\n\
     VAR_LIST_BEGIN\n25e9\nVAR_LIST_END\nBEGIN\n0.1,0\nEND\nBEGIN\n0.01,0\nEND\n",
];

#[test]
fn each_role_takes_its_own_parameter() {
    for text in TWO_PORTS {
        assert_level(text, Role::Reflection, -20.0);
        assert_level(text, Role::Transmission, -40.0);
    }
    for text in [
        "frequency_ghz,s11_db\n24,-10\n25,-20\n",
        "Frequency (GHz),Return Loss (dB)\n25,20\n",
        "Frequency (GHz),S11 VSWR\n25,1.22222\n",
        "Frequency (GHz),Reflection coefficient\n24,0.3\n25,0.1\n",
        "Frequency (GHz),Gain (dBi),S11 (dB)\n25,14,-20\n",
        "frequency_ghz,level_db\n24,-10\n25,-20\n",
    ] {
        assert_level(text, Role::Reflection, -20.0);
    }
}

#[test]
fn another_kind_of_parameter_is_never_taken() {
    for (heading, role, problem) in [
        ("s21_db", Role::Reflection, "has no S11"),
        ("s11_db", Role::Transmission, "has no S21"),
        ("Return loss (dB)", Role::Transmission, "has no S21"),
    ] {
        let text = format!("frequency_ghz,{heading}\n24,-10\n25,-10\n");
        assert_eq!(
            read_text("a.csv", &text, role).unwrap_err().problem,
            problem
        );
    }
}

#[test]
fn the_other_port_stands_in_with_a_warning() {
    let text = "# GHz S RI R 50\n25 0 0 0 0 0.01 0 0.1 0\n";
    for (role, db, taken) in [
        (Role::Transmission, -40.0, "S12 is taken"),
        (Role::Reflection, -20.0, "S22 is taken"),
    ] {
        let table = read_text("a.s2p", text, role).unwrap();
        assert!((table.at(25e9).unwrap() - db).abs() < 1e-9);
        assert!(
            table
                .diagnostics
                .iter()
                .any(|own| own.message.contains(taken))
        );
    }
}

#[test]
fn one_row_is_a_received_level() {
    let folder = tempfile::tempdir().unwrap();
    let path = [folder.path().join("a.csv")];
    for column in [
        "level_db\n25,-36",
        "Power (dBm)\n25,-36",
        "Path loss (dB)\n25,36",
    ] {
        std::fs::write(&path[0], format!("frequency_ghz,{column}\n")).unwrap();
        let reading = read_received(&path, &ReadOptions::default(), &Default::default()).unwrap();
        assert_eq!(
            reading.patterns[0].metrics().peak_db,
            Some(-36.0),
            "{column}"
        );
    }
}

#[test]
fn a_gate_takes_an_echo_out_of_a_touchstone_file() {
    let point = |step: u32| {
        let ghz = 20.0 + 0.05 * f64::from(step);
        let ray = |size: f64, ns: f64| {
            num_complex::Complex64::from_polar(size, -std::f64::consts::TAU * ghz * ns)
        };
        let s21 = ray(0.01, 10.0) + ray(0.005, 15.0);
        format!("{ghz} 0.1 0 {0} {1} {0} {1} 0.1 0\n", s21.re, s21.im)
    };
    let folder = tempfile::tempdir().unwrap();
    let text = "# GHz S RI R 50\n".to_owned() + &(0..=200).map(point).collect::<String>();
    std::fs::write(folder.path().join("a.s2p"), text).unwrap();
    let options = ReadOptions {
        gate: Some(crate::network::Gate::new(8e-9, 12e-9)),
        ..ReadOptions::default()
    };
    let table = read_levels(
        &["a.s2p".into()],
        folder.path(),
        Role::Transmission,
        &options,
    );
    assert!((table.unwrap().at(25e9).unwrap() + 40.0).abs() < 0.1);
}

#[test]
fn a_horn_of_impossible_gain_is_doubted() {
    for (text, count) in [("20dBi", 0), ("-3dBi", 0), ("100dBi", 1), ("-38dB", 1)] {
        let given = [PathBuf::from(text)];
        let table = read_levels(&given, Path::new(""), Role::Gain, &ReadOptions::default());
        assert_eq!(table.unwrap().diagnostics.len(), count, "{text}");
    }
}

#[test]
fn a_budget_keeps_every_row() {
    let read = |rows: &str| {
        let text = format!("Name,Value [dB],Distribution\n{rows}");
        read_terms(&crate::input::Table::parse(Path::new("u.csv"), &text)?)
    };
    assert_eq!(read("# a remark\nchamber,0.3,normal\n").unwrap().len(), 1);
    let error = read("chamber,0.3,normal\n#REF!,#REF!,normal\n").unwrap_err();
    assert_eq!(error.line, Some(3));
}
