//! The report's verdict, and its figures of agreement.

use std::fs;

use serde_json::Value;

use crate::report_fit::{page, small};
use crate::support::{json, number, unmet};

const REPORT: &str = "report . -o out --set report.bands=false --set report.fit=false";

fn dataset(name: &str, kind: &str, data: &str) -> String {
    format!("[[dataset]]\nname = '{name}'\nkind = '{kind}'\n{data}\n")
}

fn results(source: &Value) -> Vec<&str> {
    let limits = source["limits"].as_array().unwrap().iter();
    limits.map(|own| own["result"].as_str().unwrap()).collect()
}

#[test]
fn a_prediction_that_misses_a_limit_exits_3_with_its_files_written() {
    let dir = small("");
    let dir = dir.path();
    assert_eq!(json(dir, REPORT)["verdict"]["result"], "no limits");
    assert!(page(dir).contains("sets no [limits]"));
    let passed = json(dir, &format!("{REPORT} --set limits.gain=-5dBi"));
    assert_eq!(passed["verdict"]["result"], "pass");
    let failed = unmet(dir, "run . -o out --set limits.gain=40dBi");
    assert_eq!(failed["report"]["verdict"]["result"], "fail");
    assert!(page(dir).contains("The prediction fails on realised gain"));
}

#[test]
fn only_measured_data_decide_and_a_limit_without_data_is_not_tested() {
    for kind in ["measured", "simulated", "synthetic"] {
        let limits = "[limits]\ns11 = '-1 dB'\ngain = '-5 dBi'\n";
        let dir = small(&(limits.to_owned() + &dataset("a", kind, "figures = 'f.csv'")));
        let dir = dir.path();
        let figures = "frequency_ghz,quantity,value\n25,gain_dbi,-6\n26,s11_db,-0.5\n";
        fs::write(dir.join("f.csv"), figures).unwrap();
        let run = if kind == "measured" { unmet } else { json };
        let report = run(dir, REPORT);
        let sources = &report["verdict"]["sources"];
        assert_eq!(results(&sources[0]), ["pass", "pass"]);
        assert_eq!(results(&sources[1]), ["not tested", "fail"]);
        assert_eq!(
            report["largest_disagreement"].is_null(),
            kind == "synthetic"
        );
    }
}

#[test]
fn a_sweep_is_judged_at_its_worst_sample_in_the_band() {
    let limits = "[limits]\ns11 = '-1 dB'\nband = ['24 GHz', '26 GHz']\n";
    let boards = ["a", "b"].map(|n| dataset(n, "measured", &format!("sparams = '{n}.s1p'")));
    let dir = small(&(limits.to_owned() + &boards.concat()));
    let dir = dir.path();
    let write = |name, rows| fs::write(dir.join(name), format!("# GHz S DB R 50\n{rows}"));
    write("a.s1p", "23 -0.1 0\n24.5 -9 0\n25.5 -0.5 0\n27 -0.1 0\n").unwrap();
    write("b.s1p", "24.5 -9 0\n25 -8 0\n").unwrap();
    let report = unmet(dir, REPORT);
    let [a, b] = [1, 2].map(|index| &report["verdict"]["sources"][index]["limits"][0]);
    assert!(a["result"] == "fail" && a["frequency_hz"] == 25.5e9 && a["tested_only_hz"].is_null());
    assert!(b["result"] == "pass" && b["tested_only_hz"][1] == 25e9);
    assert!(page(dir).contains("over part of the band only: S11"));
}

#[test]
fn agreement_is_the_rms_and_the_worst_of_the_differences() {
    let dir = small(&dataset("a", "measured", "figures = 'f.csv'"));
    let dir = dir.path();
    let predicted = json(dir, "predict . --at 25GHz,26GHz -o p");
    let gain = |index: usize| number(&predicted["frequencies"][index]["gain_dbi"]);
    let rows = format!(
        "25,gain_dbi,{}\n26,gain_dbi,{}\n",
        gain(0) + 1.0,
        gain(1) - 7.0
    );
    fs::write(
        dir.join("f.csv"),
        format!("frequency_ghz,quantity,value\n{rows}"),
    )
    .unwrap();
    let largest = &json(dir, REPORT)["largest_disagreement"];
    assert!(largest["quantity"] == "gain_dbi" && largest["frequency_hz"] == 26e9);
    assert!((number(&largest["rms"]) - 5.0).abs() < 0.01, "{largest}");
    assert!((number(&largest["worst"]) + 7.0).abs() < 0.01, "{largest}");
}
