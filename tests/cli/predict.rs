//! `slotforge predict`.

use crate::support::json;

#[test]
fn our_own_readers_take_the_prediction_back() {
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    json(dir, "init demo");
    let predicted = json(dir, "predict demo --at 25GHz,24GHz -o out");
    let predicted = &predicted["frequencies"][1];
    assert_eq!(predicted["frequency_hz"], 25e9);

    let network = json(dir, "sparams out/prediction/k25-1x25.s2p --at 25GHz");
    assert_eq!(network["s"][0][0], predicted["s11"]);
    assert_eq!(network["s"][1][0], predicted["s21"]);
    let pattern = json(dir, "pattern out/prediction/pattern-25GHz.csv");
    for key in ["frequency_hz", "beam_deg", "gain_dbi", "hpbw_deg", "sll_db"] {
        let read = pattern["frequencies"][0][key].as_f64().unwrap();
        assert!(
            (read - predicted[key].as_f64().unwrap()).abs() < 0.01,
            "{key}"
        );
    }
}

#[test]
fn the_feeds_add_loss_that_bare_leaves_out() {
    let dir = tempfile::tempdir().unwrap();
    json(dir.path(), "init demo");
    let s21 = |flags: &str| {
        let line = format!("predict demo --at 25GHz{flags}");
        json(dir.path(), &line)["frequencies"][0]["s21_db"]
            .as_f64()
            .unwrap()
    };
    let loss = s21(" --bare") - s21("");
    assert!((0.2..1.0).contains(&loss), "{loss}");
}

#[test]
fn the_written_sphere_integrates_to_the_predicted_directivity() {
    let dir = tempfile::tempdir().unwrap();
    json(dir.path(), "init demo");
    let predicted = json(dir.path(), "predict demo --at 25GHz -o out");
    let read = json(dir.path(), "pattern out/prediction/sphere/sphere-25GHz.csv");
    // The sphere's own peak may lie off the H-plane, so the two compare as efficiencies.
    let efficiency =
        |json: &serde_json::Value| json["frequencies"][0]["efficiency"].as_f64().unwrap();
    assert!((efficiency(&read) / efficiency(&predicted) - 1.0).abs() < 0.005);
}
