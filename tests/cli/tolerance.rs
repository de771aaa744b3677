//! `slotforge tolerance` and `slotforge tune --robust`.

use std::fs;

use assert_cmd::Command;
use tempfile::TempDir;

use crate::support::{json, number, snapshot, starter, unmet};

const SHOP: &str = "--set limits={side_lobes='-20dB'} --set tolerance.others=none --set tolerance.etch_bias=10um \
                    --set tolerance.registration=25um --set tolerance.permittivity=0.02";

fn tuned() -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    json(dir.path(), "init . --from k25-1x25-tuned");
    dir
}

#[test]
fn the_yield_of_one_cause_is_the_chance_of_its_window() {
    let dir = tuned();
    let line = "tolerance . --quick --set limits={side_lobes='-20dB'} --set tolerance={others='none',registration='25um',distribution='uniform',boards=400}";
    let found = json(dir.path(), line);
    let [low, high] = [0, 1].map(|side| number(&found["sensitivities"][0]["window"][side]));
    let chance = (high - low) / (2.0 * 3f64.sqrt() * 25.0);
    let [least, most] = [0, 1].map(|side| number(&found["yield"]["interval"][side]));
    assert!(
        low < 0.0 && high > 0.0 && (least..most).contains(&chance),
        "{found:#}"
    );

    // At the window's edge, the prediction is at the limit.
    let table = fs::read_to_string(dir.path().join("slots.csv")).unwrap();
    let shift = |line: &str| {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        format!("{},{},{}\n", cells[0], cells[1] + high / 1e3, cells[2])
    };
    fs::write(
        dir.path().join("edge.csv"),
        format!(
            "slot,offset,length\n{}",
            table.lines().skip(1).map(shift).collect::<String>()
        ),
    )
    .unwrap();
    let edge = json(
        dir.path(),
        "predict . --at 25GHz --set slots.table=edge.csv",
    );
    assert!((number(&edge["frequencies"][0]["sll_db"]) + 20.0).abs() < 0.2);
}

#[test]
fn the_tolerances_asked_for_give_the_yield_and_the_bands_hold_the_prediction() {
    let dir = tuned();
    let line = format!(
        "tolerance . {SHOP} --set tolerance.boards=100 --set tolerance.yield=85% --set band.points=3 -o out"
    );
    let found = unmet(dir.path(), &line);
    assert_eq!(found["sensitivities"][0]["cause"], "registration");
    assert!(number(&found["yield"]["value"]) < 0.6);
    assert!((0.82..0.97).contains(&number(&found["request"]["yield"]["value"])));
    assert!(number(&found["request"]["tolerances"]["registration"]["sigma"]) < 25.0);

    let nominal = number(&found["nominal"]["beam_deg"]);
    let beams = fs::read_to_string(dir.path().join("out/tolerance/beam_deg.csv")).unwrap();
    let centre = beams.lines().find(|line| line.starts_with("25,")).unwrap();
    let band: Vec<f64> = centre
        .split(',')
        .skip(1)
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert!(band[0] < nominal - 0.3 && (band[1] - nominal).abs() < 0.2 && band[2] > nominal + 0.3);
    assert!(dir.path().join("out/tolerance/pattern-25GHz.svg").exists());
}

#[test]
fn results_depend_on_the_seed_and_not_on_the_threads() {
    let dir = starter();
    let run = |threads: &str, seed: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slotforge"));
        command
            .current_dir(dir.path())
            .env("RAYON_NUM_THREADS", threads);
        command.args([
            "tolerance",
            ".",
            "--quick",
            "--json",
            "--set",
            "limits={}",
            "--set",
            "tolerance.boards=40",
            "--set",
            seed,
        ]);
        (
            command.assert().success().get_output().stdout.clone(),
            snapshot(&dir.path().join("output")),
        )
    };
    let first = run("1", "tolerance.seed=1");
    assert!(first == run("3", "tolerance.seed=1"));
    assert!(first.0 != run("1", "tolerance.seed=2").0);
}

#[test]
fn boards_that_cannot_exist_fail_without_stopping_the_run() {
    let dir = tuned();
    let found = json(
        dir.path(),
        "tolerance . --quick --set tolerance={etch_bias='1mm',drill='1mm',substrate='1mm',boards=30}",
    );
    assert_eq!(found["yield"]["passed"], 0);
}

#[test]
fn tuning_for_yield_beats_tuning_for_the_drawing_on_unseen_boards() {
    let dir = tempfile::tempdir().unwrap();
    json(dir.path(), "init . --frequency 25GHz --slots 6");
    json(dir.path(), "tune . -o nominal");
    let found = json(
        dir.path(),
        &format!(
            "tune . --robust {SHOP} --set slots.table=nominal/slots.csv --set tolerance.boards=400"
        ),
    );
    let [before, after] = ["before", "after"].map(|which| &found[which]);
    assert!(
        number(&after["yield"]["interval"][0]) > number(&before["yield"]["interval"][1]),
        "{found:#}"
    );
    assert!(
        (number(&after["beam_deg"]) - number(&before["beam_deg"])).abs()
            < 0.1 * number(&before["hpbw_deg"])
    );
}
