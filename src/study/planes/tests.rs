use std::path::PathBuf;

use proptest::prelude::*;

use super::*;
use crate::pattern::{Cut, Pattern, Scale};
use crate::study::{Dataset, Kind, Plane, Rank};

#[test]
fn labels_and_file_names_give_their_plane() {
    for (text, plane) in [
        ("E-plane_28GHz", Some(Plane::E)),
        ("patch HPLANE 2.45GHz", Some(Plane::H)),
        ("plane_E", Some(Plane::E)),
        ("H面", Some(Plane::H)),
        ("phi90_E_cut", Some(Plane::E)),
        ("phi = -90°", Some(Plane::Phi(90))),
        ("sim-phi-0-28GHz", Some(Plane::Phi(0))),
        ("φ=45.0", Some(Plane::Phi(45))),
        ("YZ-plane", Some(Plane::Phi(90))),
        ("el = 0°", Some(Plane::Azimuth)),
        ("azimuth_2", Some(Plane::Azimuth)),
        ("az_0deg", Some(Plane::Elevation)),
        ("phi_28GHz", None),
        ("reference plane", None),
        ("cut_24p5GHz", None),
    ] {
        assert_eq!(Plane::named(text), plane, "{text}");
    }
}

/// A scan of the file `name`, with a Gaussian beam for each label, peak level and width.
fn scan(name: &str, cuts: &[(&str, f64, f64)]) -> Scan {
    let cut = |&(label, peak, width): &(&str, f64, f64)| {
        let angles: Vec<f64> = (-90..=90).map(f64::from).collect();
        let level = |angle: &f64| peak - 12.0 * (angle / width).powi(2);
        Cut {
            label: label.to_owned(),
            co: angles.iter().map(level).collect(),
            angles,
            cross: None,
        }
    };
    Scan {
        path: PathBuf::from(name),
        plane: Plane::named(name).unwrap_or(Plane::Unnamed(name.to_owned())),
        pattern: Pattern::new(
            Some(25e9),
            Scale::RealisedGain,
            cuts.iter().map(cut).collect(),
        ),
    }
}

fn dataset(scans: &[Scan], is_slot_row: bool) -> Dataset {
    let mut dataset = Dataset::new("a", Kind::Measured);
    let choice = Choice {
        is_slot_row,
        ..Choice::default()
    };
    dataset.add_scans(scans, &choice).unwrap();
    dataset
}

/// The beamwidth of each plane, in whole degrees.
fn widths(dataset: &Dataset) -> [Option<f64>; 2] {
    let width = |rank| dataset.patterns_in(rank).first()?.metrics().hpbw_deg;
    Rank::BOTH.map(|rank| width(rank).map(f64::round))
}

#[test]
fn a_rows_h_plane_is_the_named_cut_or_the_narrow_one_through_the_peak() {
    let of = |scans: &[Scan]| widths(&dataset(scans, true));
    let crossed = scan("sim", &[("phi = 0°", 15.1, 80.0), ("phi = 90°", 15.0, 5.0)]);
    assert_eq!(of(&[crossed]), [Some(5.0), Some(80.0)]);
    let steered = scan("sim", &[("phi = 0°", 15.0, 5.0), ("phi = 90°", -5.0, 80.0)]);
    assert_eq!(of(&[steered]), [Some(5.0), None]);
    assert_eq!(
        of(&[scan("E-plane", &[("", 15.0, 80.0)])]),
        [None, Some(80.0)]
    );
}

#[test]
fn a_cut_that_is_not_shown_or_misses_the_beam_is_named() {
    let files = [("E-plane", 4.0), ("H-plane", 15.0), ("phi45", 15.0)];
    let scans = files.map(|(name, peak)| scan(name, &[("", peak, 20.0)]));
    let [missed, left] =
        &Vec::from_iter(dataset(&scans, false).warnings().map(|own| own.message))[..]
    else {
        panic!("two warnings are due");
    };
    assert!(missed.starts_with("\"E-plane\"") && missed.contains("does not pass through"));
    assert!(left.starts_with("\"phi45\"") && left.contains("left out"));
}

#[test]
fn planes_of_different_names_are_never_held_against_each_other() {
    let one = |name| dataset(&[scan(name, &[("", 0.0, 20.0)])], false);
    let mut datasets = [one("phi0"), one("phi90"), one("phi45")];
    assert_eq!(
        pair_planes(&mut datasets),
        [0, 90].map(|phi| Some(Plane::Phi(phi)))
    );
    let shown = datasets
        .each_ref()
        .map(|own| widths(own).map(|width| width.is_some()));
    assert_eq!(shown, [[true, false], [false, true], [false, false]]);
    assert!(
        datasets[2]
            .warnings()
            .any(|own| own.message.contains("left out"))
    );
}

proptest! {
    #![proptest_config(crate::seeded(32, 13))]

    #[test]
    fn shapes_pair_the_planes_however_the_model_is_turned(
        narrow in 8..30_i32,
        ratio in 2..4_i32,
        is_turned: bool,
        has_both: bool,
    ) {
        let [h, e] = [narrow, narrow * ratio].map(f64::from);
        let measured = [scan("H-plane", &[("", 9.0, h + 1.0)]), scan("E-plane", &[("", 9.0, e - 1.0)])];
        let [first, second] = if is_turned { [e, h] } else { [h, e] };
        let simulated = scan("sim", &[("phi = 0°", 10.0, first), ("phi = 90°", 10.0, second)]);
        let measured = &measured[usize::from(!has_both)..];
        let mut datasets = [dataset(&[simulated], false), dataset(measured, false)];
        prop_assert_eq!(pair_planes(&mut datasets), [Some(Plane::H), Some(Plane::E)]);
        prop_assert_eq!(widths(&datasets[0]), [Some(h), Some(e)]);
    }

    #[test]
    fn no_name_is_a_fault(text in "([ehxyz_ =.0-9é面-]|phi|plane|az|ghz|p){0,12}") {
        let plane = Plane::named(&text);
        prop_assert_eq!(Plane::named(&text.to_uppercase()), plane);
    }
}
