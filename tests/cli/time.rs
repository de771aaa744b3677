//! Gating, the impulse response and Parquet, on synthetic sweeps.

use std::f64::consts::TAU;
use std::fs;

use num_complex::Complex64;

use crate::support::{json, refusal, slotforge, starter};

/// A two-port whose four parameters are all the sum of `echoes`, each a level and a delay.
fn touchstone(echoes: &[(f64, f64)]) -> String {
    let row = |point: u32| {
        let frequency = 20e9 + 50e6 * f64::from(point);
        let echo =
            |&(level, delay): &(f64, f64)| Complex64::from_polar(level, -TAU * frequency * delay);
        let s: Complex64 = echoes.iter().map(echo).sum();
        format!("{frequency}{}\n", format!(" {} {}", s.re, s.im).repeat(4))
    };
    "! synthetic\n# Hz S RI R 50\n".to_owned() + &(0..=200).map(row).collect::<String>()
}

#[test]
fn an_echo_is_found_and_gated_out() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(
        dir.path().join("a.s2p"),
        touchstone(&[(0.1, 1e-9), (0.3, 6e-9)]),
    )
    .unwrap();
    let peaks = &json(dir.path(), "sparams a.s2p --impulse")["impulse"]["peaks"];
    assert!((peaks[0]["time_ns"].as_f64().unwrap() - 6.0).abs() < 0.02);
    assert!(dir.path().join("output/a/impulse.csv").exists());

    let gated = json(dir.path(), "sparams a.s2p --gate 0ns,2ns --at 20GHz");
    let part = |index: usize| gated["s"][0][0][index].as_f64().unwrap();
    assert!((part(0).hypot(part(1)) - 0.1).abs() < 0.001);
    let message = refusal(slotforge(
        dir.path(),
        &["sparams", "a.s2p", "--gate", "5mm,50mm"],
    ));
    assert!(message.contains("--along"), "{message}");
}

#[test]
fn gating_takes_a_wall_echo_out_of_a_chamber_scan() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join("scan")).unwrap();
    for angle in -15..=15 {
        // A beam 10° wide at half power, and an echo 10 dB down from every direction.
        let beam = 0.5f64.powf(0.5 * (f64::from(angle) / 5.0).powi(2));
        let sweep = touchstone(&[(0.01 * beam, 10e-9), (0.003, 14e-9)]);
        fs::write(dir.path().join(format!("scan/az_{angle}deg.s2p")), sweep).unwrap();
    }
    let error = |line: &str| {
        let width = &json(dir.path(), line)["frequencies"][0]["hpbw_deg"];
        (width.as_f64().unwrap() - 10.0).abs()
    };
    assert!(error("pattern scan") > 1.0);
    assert!(error("pattern scan --gate 9ns,11ns") < 0.05);
}

#[test]
fn parquet_is_written_or_its_feature_is_named() {
    let dir = starter();
    let export = [
        "sparams",
        "measurements/synthetic.s2p",
        "--export",
        "s.parquet",
    ];
    let predict = ["predict", ".", "--at", "25GHz", "--parquet", "-o", "out"];
    for (args, file) in [
        (&export[..], "s.parquet"),
        (&predict, "out/prediction/tables/figures.parquet"),
    ] {
        let run = slotforge(dir.path(), args);
        if cfg!(feature = "dataframe") {
            run.success();
            assert!(
                fs::read(dir.path().join(file))
                    .unwrap()
                    .starts_with(b"PAR1")
            );
        } else {
            assert!(refusal(run).contains("--features dataframe"));
        }
    }
}
