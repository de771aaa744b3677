//! Projects of several guides, and projects without a `[feed]`.

use std::fs;

use crate::support::{json, starter};

#[test]
fn the_divider_is_kept_until_its_inputs_change() {
    let dir = starter();
    let predict = |more: &str| {
        let line = format!("predict . --at 25GHz --set guide.count=2 -o out{more}");
        json(dir.path(), &line)
    };
    let first = predict("");
    assert_eq!(first["divider"]["reused"], false);
    assert!(first["divider"]["s11_db"].as_f64().unwrap() <= -20.0);
    assert!(dir.path().join("out/prediction/divider.s3p").exists());

    let again = predict(" --set slots.width=0.25mm --set band.points=11");
    assert_eq!(again["divider"]["reused"], true);
    assert_eq!(again["frequencies"], first["frequencies"]);
    assert_eq!(
        predict(" --set laminate.permittivity=3.02")["divider"]["reused"],
        false
    );
}

#[test]
fn a_project_without_a_feed_gets_a_matched_one() {
    let dir = starter();
    let project = "[laminate]\nmaterial = 'RT/duroid 5880'\nthickness = '0.787 mm'\n\
                   [guide]\nwidth = '16 mm'\nvia_drill = '1 mm'\nvia_pitch = '1.8 mm'\n\
                   [slots]\ntable = 'slots.csv'\nfirst = 'feed'\nwidth = '0.5 mm'\nspacing = '14 mm'\n\
                   [band]\ncentre = '10 GHz'\n";
    fs::write(dir.path().join("project.toml"), project).unwrap();
    // Slots on the centre line leave the two feeds back to back.
    fs::write(
        dir.path().join("slots.csv"),
        "slot,offset_mm,length_mm\n1,0,10\n2,0,10\n",
    )
    .unwrap();
    let predicted = json(dir.path(), "predict . --at 9.6GHz,10GHz,10.4GHz");
    for entry in predicted["frequencies"].as_array().unwrap() {
        assert!(entry["s11_db"].as_f64().unwrap() < -20.0, "{entry}");
    }
}
