//! `slotforge export`, and the prediction against the stored result of an exported script.

use std::fs;
use std::path::Path;

use num_complex::Complex64;

use crate::support::{json, refusal, slotforge, starter};

fn script(dir: &Path, flags: &str) -> String {
    script_for("openems", dir, flags)
}

fn script_for(simulator: &str, dir: &Path, flags: &str) -> String {
    let printed = json(dir, &format!("export . --to {simulator}{flags}"));
    fs::read_to_string(dir.join(printed["script"].as_str().unwrap())).unwrap()
}

/// The tuples of the script's list called `name`.
fn tuples(script: &str, name: &str) -> Vec<Vec<f64>> {
    let (_, rest) = script.split_once(&format!("\n{name}: ")).unwrap();
    let (list, _) = rest.split_once("= [").unwrap().1.split_once(']').unwrap();
    let numbers = |tuple: &str| {
        let (inside, _) = tuple.split_once(')').unwrap();
        inside.split(", ").map(|n| n.parse().unwrap()).collect()
    };
    list.split('(').skip(1).map(numbers).collect()
}

#[test]
fn the_board_and_the_bare_guide_hold_the_same_slots() {
    let dir = starter();
    let (board, bare) = (script(dir.path(), ""), script(dir.path(), " --bare"));
    assert!(board.contains("\nBARE = False") && bare.contains("\nBARE = True"));
    let (on_board, in_guide) = (tuples(&board, "SLOTS"), tuples(&bare, "SLOTS"));
    assert_eq!((on_board.len(), in_guide.len()), (25, 25));
    for (a, b) in on_board.iter().zip(&in_guide) {
        assert!((a[0] - on_board[0][0] - b[0]).abs() < 1e-5);
        assert_eq!(a[1..], b[1..]);
    }
    let vias = tuples(&board, "VIAS");
    assert!(vias.len() > 300 && vias.iter().all(|via| via[1].abs() == 3.0 && via[2] == 0.8));
    assert!(tuples(&bare, "VIAS").is_empty());
}

#[test]
fn both_simulators_get_the_same_slots_and_vias() {
    let dir = starter();
    let [fdtd, fem] = ["openems", "emerge"].map(|to| script_for(to, dir.path(), ""));
    for name in ["SLOTS", "VIAS"] {
        assert_eq!(tuples(&fem, name), tuples(&fdtd, name));
    }
    assert!(fem.contains("\nFREQUENCIES = [24e9, 24.5e9, 25e9, 25.5e9, 26e9]"));
    // The connectors' screws, and the ground's clearance round each.
    let (holes, gaps) = ("UNPLATED_HOLES", "GROUND_CLEARANCES");
    let (holes, gaps) = (tuples(&fem, holes), tuples(&fem, gaps));
    assert_eq!((holes.len(), gaps.len()), (4, 4));
    assert!((holes.iter().zip(&gaps)).all(|(hole, gap)| hole[..2] == gap[..2] && hole[2] < gap[2]));
    // The copper swells round each end via in half a circle.
    let corners = tuples(&fem, "TOP_COPPER");
    let turns = corners.iter().map(|corner| corner[2]);
    assert_eq!(turns.filter(|&t| t != 0.0).collect::<Vec<_>>(), [180.0; 4]);
}

#[test]
fn a_narrow_board_keeps_its_outline_and_its_flooded_copper() {
    let dir = starter();
    let flags = " --set fab.board_width=10mm --set fab.top_copper=flood";
    for simulator in ["openems", "emerge"] {
        let script = script_for(simulator, dir.path(), flags);
        let slots = tuples(&script, "SLOTS");
        let reach = |name: &str| {
            let corners = tuples(&script, name);
            corners.iter().map(|at| at[1].abs()).collect::<Vec<_>>()
        };
        let outline = tuples(&script, "OUTLINE");
        let narrow: Vec<_> = outline.iter().filter(|at| at[1].abs() == 5.0).collect();
        assert_eq!((outline.len(), narrow.len()), (12, 4), "{simulator}");
        let between =
            |x: f64| narrow.iter().any(|at| at[0] < x) && narrow.iter().any(|at| at[0] > x);
        assert!(between(slots[12][0]));
        assert!(reach("OUTLINE").iter().all(|&y| y >= 5.0));
        assert_eq!(reach("TOP_COPPER").into_iter().fold(0.0, f64::max), 4.7);
        assert_eq!(reach("GROUND").into_iter().fold(9.0, f64::min), 4.7);
    }
}

#[test]
fn a_metal_backing_is_modelled_and_an_ideal_one_is_warned_of() {
    let dir = starter();
    for simulator in ["openems", "emerge"] {
        for (backing, constant, warns) in [
            ("none", "False", false),
            ("metal", "True", false),
            ("ideal", "False", true),
        ] {
            let key = format!("mount.backing={backing}");
            let script = script_for(simulator, dir.path(), &format!(" --set {key}"));
            assert!(script.contains(&format!("\nMETAL_BACKING = {constant}")));
            let run = slotforge(
                dir.path(),
                &["export", ".", "--to", simulator, "--set", &key],
            );
            let said = run.success().get_output().stderr.clone();
            assert_eq!(
                String::from_utf8_lossy(&said).contains("mount.backing"),
                warns
            );
        }
    }
    let bare = script(dir.path(), " --bare --set mount.backing=metal");
    assert!(bare.contains("\nMETAL_BACKING = False"));
}

#[test]
fn emerge_has_no_bare_model() {
    let dir = starter();
    let run = slotforge(dir.path(), &["export", ".", "--to", "EMerge", "--bare"]);
    assert!(refusal(run).contains("--to openems"));
}

#[test]
fn a_bend_is_said_to_be_left_out() {
    let dir = starter();
    let warning = |radius: &str| {
        let args = ["export", ".", "--to", "openEMS", "--set", radius];
        let run = slotforge(dir.path(), &args).success();
        String::from_utf8_lossy(&run.get_output().stderr).into_owned()
    };
    assert!(warning("bend.radius=100mm").contains("the model is flat"));
    assert_eq!(warning("bend.radius=flat"), "");
}

#[test]
fn a_name_does_not_become_code() {
    let dir = starter();
    for simulator in ["openems", "emerge"] {
        let script = script_for(simulator, dir.path(), " --set name=a\"+exit(7)+\"\\");
        let stem = script.lines().find_map(|line| line.strip_prefix("STEM = "));
        assert!(serde_json::from_str::<String>(stem.unwrap()).is_ok());
        assert!(!script.contains("exit(7)"));
    }
}

#[test]
fn guide_ports_below_cut_off_are_refused() {
    let dir = starter();
    let line = "export . --to openems --bare --set band.start=10GHz";
    let words: Vec<&str> = line.split(' ').collect();
    assert!(refusal(slotforge(dir.path(), &words)).contains("band.start"));
}

/// The frequency at which a shunt slot's susceptance falls through zero, and its conductance there.
fn resonance(s11: &[(f64, Complex64)]) -> (f64, f64) {
    // The impedance is nearly linear in frequency, so it is what is interpolated.
    let impedance = |s: Complex64| -(1.0 + s) / (2.0 * s);
    let crossing = |pair: &[(f64, Complex64)]| {
        let (low, high) = (impedance(pair[0].1), impedance(pair[1].1));
        let part = low.im / (low.im - high.im);
        let frequency = pair[0].0 + part * (pair[1].0 - pair[0].0);
        (low.im < 0.0 && high.im >= 0.0).then(|| (frequency, 1.0 / (low + part * (high - low)).re))
    };
    s11.windows(2).find_map(crossing).unwrap()
}

#[test]
fn a_slot_on_duroid_resonates_as_in_openems() {
    let stored = include_str!("../data/fdtd-duroid-offset1.5-length13-thin.csv");
    let row = |line: &str| {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        (cells[0], Complex64::new(cells[1], cells[2]))
    };
    let simulated: Vec<_> = stored.lines().skip(1).map(row).collect();

    let dir = tempfile::tempdir().unwrap();
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/duroid");
    for name in ["project.toml", "slots.csv"] {
        fs::copy(project.join(name), dir.path().join(name)).unwrap();
    }
    let printed = json(dir.path(), "predict . --bare");
    let point = |entry: &serde_json::Value| {
        let s11 = serde_json::from_value(entry["s11"].clone()).unwrap();
        (entry["frequency_hz"].as_f64().unwrap(), s11)
    };
    let entries = printed["frequencies"].as_array().unwrap();
    let predicted: Vec<_> = entries.iter().map(point).collect();

    let (ours, theirs) = (resonance(&predicted), resonance(&simulated));
    assert!(
        (ours.0 / theirs.0 - 1.0).abs() < 0.003,
        "{ours:?} {theirs:?}"
    );
    assert!(
        (ours.1 / theirs.1 - 1.0).abs() < 0.02,
        "{ours:?} {theirs:?}"
    );
}
