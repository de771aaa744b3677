//! `slotforge fit`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{json, number, refusal, slotforge, starter, unmet};
use crate::synthetic::{Board, Sweep, board};

fn fit(dir: &Path, board: &Board) -> Value {
    let found = json(dir, &format!("fit . -o out {}", board.arguments));
    for ((key, truth), allowed) in board.truth.iter().zip([0.01, 5.0, 5.0, 10.0, 2e-4]) {
        let parameter = &found["parameters"][key];
        let error = (number(&parameter["value"]) - truth).abs();
        assert!(
            error < allowed && error < 4.0 * number(&parameter["sigma"]),
            "{key}: {parameter}, not {truth}"
        );
    }
    found
}

fn rows(path: &Path) -> Vec<Vec<f64>> {
    let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .skip(1)
        .map(cells)
        .collect()
}

#[test]
fn hidden_errors_are_found_and_the_next_order_makes_up_for_them() {
    let dir = starter();
    let board = board(dir.path(), 1, Sweep::Connected, &[]);
    let found = fit(dir.path(), &board);
    assert!(
        found["diagnosis"][0]
            .as_str()
            .unwrap()
            .contains("within their noise")
    );
    let [permittivity, etch, registration, drill, loss] = board.truth.map(|(_, value)| value);

    // The as-built project predicts the measurement's magnitudes, but for the connectors' 0.35 dB.
    let measured = json(dir.path(), "sparams board.s2p --at 25GHz");
    let s21 = number(&measured["s"][1][0][0]).hypot(number(&measured["s"][1][0][1]));
    let as_built = json(dir.path(), "predict out/fit/as-built.toml --at 25GHz");
    assert!(
        (number(&as_built["frequencies"][0]["s21_db"]) - 20.0 * s21.log10() - 0.35).abs() < 0.3
    );
    json(
        dir.path(),
        "report out/fit/as-built.toml --set band.points=3",
    );

    // The same shop builds the corrected table, with the true errors.
    let mut table = "slot,offset_mm,length_mm\n".to_owned();
    for row in rows(&dir.path().join("out/fit/corrected.csv")) {
        table += &format!(
            "{},{},{}\n",
            row[0],
            row[1] + registration / 1e3,
            row[2] + etch / 500.0
        );
    }
    fs::write(dir.path().join("next.csv"), table).unwrap();
    let line = format!(
        "predict . --at 25GHz --set slots.table=next.csv --set slots.width={}um --set guide.via_drill={}um \
         --set laminate.permittivity={permittivity} --set laminate.loss_tangent={loss}",
        250.0 + 2.0 * etch,
        800.0 + drill
    );
    assert!(number(&json(dir.path(), &line)["frequencies"][0]["sll_db"]) < -25.0);
    json(dir.path(), "fab out/fit/corrected.toml");
    let cautioned = slotforge(dir.path(), &["fab", "out/fit/as-built.toml"]).success();
    assert!(String::from_utf8_lossy(&cautioned.get_output().stderr).contains("do not order"));
    let expected = json(dir.path(), "predict out/fit/expected.toml --at 25GHz");
    assert!(number(&expected["frequencies"][0]["sll_db"]) < -25.9);
}

#[test]
fn magnitudes_alone_will_do() {
    let dir = starter();
    fit(dir.path(), &board(dir.path(), 2, Sweep::Magnitudes, &[]));
}

#[test]
fn another_antennas_data_do_not_fit() {
    let dir = starter();
    // Table 4.7 is the thesis's step before table 4.8, and so a near miss.
    let other = format!(
        "slots.table={}/tests/data/table-4.7.csv",
        env!("CARGO_MANIFEST_DIR")
    );
    let board = board(dir.path(), 3, Sweep::Bare, &[other]);
    let found = unmet(dir.path(), &format!("fit . -o out {}", board.arguments));
    assert!(
        found["diagnosis"][0]
            .as_str()
            .unwrap()
            .contains("does not fit")
    );
    assert!(found["parameters"].as_object().unwrap().is_empty());
    assert!(!dir.path().join("out/fit/corrected.toml").exists());
}

#[test]
fn one_pattern_shows_the_registration_but_cannot_part_permittivity_from_drill() {
    let dir = starter();
    let shifted = rows(&dir.path().join("slots.csv"))
        .into_iter()
        .map(|row| format!("{},{},{}\n", row[0], row[1] + 0.04, row[2]));
    fs::write(
        dir.path().join("built.csv"),
        format!("slot,offset,length\n{}", shifted.collect::<String>()),
    )
    .unwrap();
    json(
        dir.path(),
        "predict . --at 25GHz --set slots.table=built.csv -o built",
    );
    let found = json(
        dir.path(),
        "fit . --set dataset=[{name='cut',kind='synthetic',patterns='built/prediction/pattern-25GHz.csv'}]",
    );
    assert!((number(&found["parameters"]["registration_um"]["value"]) - 40.0).abs() < 5.0);
    assert!(
        found["inseparable"]
            .as_array()
            .unwrap()
            .contains(&serde_json::json!(["permittivity", "drill_um"])),
        "{found:#}"
    );
}

#[test]
fn a_dataset_without_data_is_refused() {
    let dir = starter();
    for (args, reason) in [
        (["--dataset", "Thesis board"], "too little to fit"),
        (["--dataset", "board 9"], "those with data are: Example"),
        (["--set", "dataset=[]"], "add a [[dataset]]"),
    ] {
        let message = refusal(slotforge(dir.path(), &["fit", ".", args[0], args[1]]));
        assert!(message.contains(reason), "{message}");
    }
}
