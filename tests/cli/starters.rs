//! The starters that our own commands made.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{json, number};

/// Starts `name` in `dir`, and predicts it at `frequencies`.
fn predict(dir: &Path, name: &str, frequencies: &str) -> Value {
    json(dir, &format!("init {name} --from {name}"));
    json(dir, &format!("predict {name} --at {frequencies}"))["frequencies"].take()
}

#[test]
fn the_tuned_and_the_x_band_starter_meet_their_goals() {
    let dir = tempfile::tempdir().unwrap();
    for (name, frequency, side_lobes, s11, gain) in [
        ("k25-1x25-tuned", "25GHz", -26.0, -20.0, 17.35),
        ("x10-1x16", "10GHz", -22.0, -15.0, 16.2),
    ] {
        let found = &predict(dir.path(), name, frequency)[0];
        assert!(number(&found["sll_db"]) <= side_lobes && number(&found["s11_db"]) <= s11);
        assert!(number(&found["gain_dbi"]) >= gain);
        assert!(json(dir.path(), &format!("fab {name}"))["better_board"].is_null());
    }
}

#[test]
fn the_sixteen_slot_starters_are_siblings_of_the_thesis_boards() {
    let dir = tempfile::tempdir().unwrap();
    let one = predict(dir.path(), "k25-1x16", "24GHz,25GHz,26GHz");
    let steering = number(&one[2]["beam_deg"]) - number(&one[0]["beam_deg"]);
    assert!((steering - 10.0).abs() <= 1.5);
    assert!(
        (5.0..=6.0).contains(&number(&one[1]["hpbw_deg"])) && number(&one[1]["s11_db"]) <= -15.0
    );

    // Four rows half a wavelength apart on a plane have 16/ΣJ₀(π|i − j|) times one row's
    // directivity, which is 7.7 dB. The cylinder takes a little of that, and the dividers more.
    let four = predict(dir.path(), "k25-4x16", "25GHz");
    let [ideal_one, ideal_four] = ["k25-1x16", "k25-4x16"].map(|name| {
        let line = format!("predict {name} --at 25GHz --set mount.backing=ideal");
        number(&json(dir.path(), &line)["frequencies"][0]["directivity_dbi"])
    });
    assert!((7.0..7.7).contains(&(ideal_four - ideal_one)));
    // The edges of a narrow board add 2 dB to one row, and next to nothing to four.
    let more = |key: &str| number(&four[0][key]) - number(&one[1][key]);
    assert!((4.4..4.9).contains(&more("gain_dbi")));
    assert!((0.3..1.0).contains(&(more("directivity_dbi") - more("gain_dbi"))));

    for name in ["k25-1x16", "k25-4x16"] {
        let cells = |path: String| -> Vec<f64> {
            let text = fs::read_to_string(dir.path().join(path)).unwrap();
            text.split([',', '\n'])
                .filter_map(|cell| cell.parse().ok())
                .collect()
        };
        json(dir.path(), &format!("design {name}"));
        let (kept, made) = (
            cells(format!("{name}/slots.csv")),
            cells(format!("output/{name}/slots.csv")),
        );
        assert!(kept.len() == 64 && kept.iter().zip(made).all(|(a, b)| (a - b).abs() < 0.001));

        json(dir.path(), &format!("report {name} --set band.points=3"));
        let summary =
            fs::read_to_string(dir.path().join(format!("output/{name}/summary.csv"))).unwrap();
        assert!(
            summary.contains("Thesis board, sibling design")
                && summary.contains("Thesis HFSS, sibling design")
        );
    }
}
