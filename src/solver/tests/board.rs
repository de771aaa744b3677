//! Slots on a board of finite width, against openEMS and the power that leaves the guide.

use std::f64::consts::PI;

use super::*;
use crate::antenna::Backing;
use crate::pattern::Cut;
use crate::project::Project;
use crate::solver::edges::tests::on_board;
use crate::units::{db_to_power, power_db};

/// The guide alone, on its real board.
const UNFED: Options = Options {
    keeps_board: true,
    ..BARE
};

fn reference(name: &str) -> Vec<Vec<f64>> {
    rows(&std::fs::read_to_string(format!("tests/data/edges/{name}.csv")).unwrap()).collect()
}

fn eight_slots(overrides: &[&str]) -> Antenna {
    let overrides: Vec<String> = overrides.iter().map(|text| text.to_string()).collect();
    Project::load("tests/data/edges".as_ref(), &overrides)
        .unwrap()
        .antenna
}

/// The largest errors in dB against the openEMS run `name`: of the gain over an endless ground's,
/// and of the E-plane within 10 dB of its peak.
fn errors_against_openems(name: &str, overrides: &[&str]) -> [f64; 2] {
    let gains = |antenna: &Antenna| {
        let frequencies = [24e9, 24.5e9, 25e9, 25.5e9, 26e9];
        let patterns = predict(antenna, &frequencies, &UNFED).unwrap().patterns;
        Vec::from_iter(patterns.iter().map(|own| own.metrics().gain_dbi.unwrap()))
    };
    let (antenna, ideal) = (
        eight_slots(overrides),
        gains(&eight_slots(&["mount.backing=ideal"])),
    );
    let (ours, theirs, their_ideal) = (gains(&antenna), reference(name), reference("ideal"));
    let gain = (0..5).map(|i| ours[i] - ideal[i] - (theirs[i][4] - their_ideal[i][4]));

    let cut = sphere(&antenna, 25e9, &UNFED)
        .unwrap()
        .e_plane
        .cuts
        .remove(0);
    let total = |angle: f64| {
        let index = cut.angles.iter().position(|own| *own == angle).unwrap();
        power_db(db_to_power(cut.co[index]) + db_to_power(cut.cross.as_ref().unwrap()[index]))
    };
    let rows = reference(&format!("{name}-e-plane"));
    let peak = rows.iter().map(|row| row[1]).fold(f64::MIN, f64::max);
    let e_plane = rows.iter().filter(|row| row[1] > peak - 10.0);
    let e_plane = e_plane.map(|row| total(row[0]) - ideal[2] - (row[1] - their_ideal[2][4]));
    let worst = |worst: f64, error: f64| worst.max(error.abs());
    [gain.fold(0.0, worst), e_plane.fold(0.0, worst)]
}

#[test]
fn both_finite_boards_agree_with_openems() {
    // In those runs the ground reaches the laminate's edge. The last case pulls it back by 0.3 mm,
    // as `fab` does, which costs that board 0.3 dB.
    for (name, overrides, bounds) in [
        (
            "12.7mm-flooded",
            &["fab.board_width=12.7mm", "fab.top_copper=flood"][..],
            [0.1, 0.3],
        ),
        ("20mm", &["fab.clearance=0.01mm"], [0.45, 0.45]),
        ("20mm", &[], [0.75, 0.7]),
    ] {
        let errors = errors_against_openems(name, overrides);
        println!("{name} with {overrides:?}: {errors:?}");
        assert!(errors[0] < bounds[0] && errors[1] < bounds[1]);
    }
}

/// The power over the whole sphere, from its cones.
fn integrated(sphere: &Sphere) -> f64 {
    let cone = |(elevation, cut): &(f64, Cut)| {
        let levels = cut.co.iter().chain(cut.cross.as_ref().unwrap());
        let step = (cut.angles[1] - cut.angles[0]).to_radians();
        let sum: f64 = levels.map(|level| db_to_power(*level)).sum();
        sum * step * elevation.to_radians().cos()
    };
    sphere.cones.iter().map(cone).sum::<f64>() * 2f64.to_radians() / (4.0 * PI)
}

/// Holds the budget's radiated power and the sphere's own to what `antenna` accepts at 25 GHz.
#[track_caller]
pub(super) fn assert_radiates_all(antenna: &Antenna, options: &Options) {
    let power = predict(antenna, &[25e9], options).unwrap().power[0];
    let accepted = 1.0 - power.reflected - power.load;
    let whole = integrated(&sphere(antenna, 25e9, options).unwrap());
    let tolerance = if antenna.bend == Bend::Flat {
        0.004
    } else {
        0.01
    };
    println!(
        "{:?}: {:.4}, {:.4}",
        antenna.bend,
        power.radiated / accepted,
        whole / accepted
    );
    assert_near(power.radiated / accepted, 1.0, tolerance);
    assert_near(whole / accepted, 1.0, tolerance);
}

#[test]
fn a_lossless_board_radiates_all_that_it_accepts() {
    for (width, flood) in [
        (8.0, false),
        (12.0, true),
        (20.0, false),
        (20.0, true),
        (30.0, false),
    ] {
        for backing in [Backing::None, Backing::Metal] {
            for bend in [Bend::Flat, Bend::Radius(0.1)] {
                let board = on_board(1, width, flood, backing);
                assert_radiates_all(&Antenna { bend, ..board }, &UNFED);
            }
        }
    }
}

#[test]
fn the_bend_in_air_upsets_the_balance_no_more_than_the_manual_says() {
    // The worst boards of those that docs/validation.md describes.
    for (radius, width, top_copper, frequency, bound) in [
        (100, 25.0, "flood", 24e9, 0.017),
        (100, 20.0, "guide", 27e9, 0.017),
        (40, 12.5, "flood", 27e9, 0.029),
        (40, 16.0, "guide", 26e9, 0.029),
    ] {
        let overrides = [
            "laminate.loss_tangent=0".to_owned(),
            "laminate.conductivity=inf".to_owned(),
            format!("bend.radius={radius}mm"),
            format!("fab.board_width={width}mm"),
            format!("fab.top_copper={top_copper}"),
        ];
        let starter = Project::load("templates/starters/k25-1x25".as_ref(), &overrides).unwrap();
        let (antenna, options) = (&starter.antenna, &starter.solver);
        let power = predict(antenna, &[frequency], options).unwrap().power[0];
        let whole = integrated(&sphere(antenna, frequency, options).unwrap());
        assert_near(whole / (1.0 - power.reflected - power.load), 1.0, bound);
    }
}

#[test]
fn a_very_large_radius_gives_the_flat_pattern() {
    for backing in [Backing::None, Backing::Metal] {
        let board = on_board(1, 14.0, false, backing);
        let [flat, bent] = [Bend::Flat, Bend::Radius(10.0)].map(|bend| {
            let antenna = Antenna {
                bend,
                slots: board.slots[10..14].to_vec(),
                ..board.clone()
            };
            e_plane(&antenna, 25e9, &UNFED).unwrap().cuts.remove(0)
        });
        for angle in [-60.0, 0.0, 30.0] {
            assert_near(
                bent.level_at(angle).unwrap(),
                flat.level_at(angle).unwrap(),
                0.05,
            );
        }
    }
}

#[test]
fn the_probe_and_its_slopes_see_the_same_board() {
    for (backing, bend) in [
        (Backing::None, Bend::Flat),
        (Backing::None, Bend::Radius(0.1)),
        (Backing::Metal, Bend::Radius(0.1)),
    ] {
        let antenna = Antenna {
            bend,
            ..on_board(1, 20.0, false, backing)
        };
        let angles = [-30.0, 2.0, 11.0];
        let probe = Probe::new(&antenna, 25e9, &UNFED, &angles);
        let solution = probe.solve(antenna.clone()).unwrap();
        let cut = predict(&antenna, &[25e9], &UNFED).unwrap().patterns[0]
            .cuts
            .remove(0);
        for (angle, field) in angles.iter().zip(&solution.outputs[Probe::FIELDS..]) {
            assert_near(
                field.norm(),
                db_to_power(cut.level_at(*angle).unwrap()).sqrt(),
                0.01,
            );
        }
        let (slopes, mut moved) = (solution.slopes(&[0, 1, 2]), antenna.clone());
        moved.slots[12].offset += 1e-8;
        let after = probe.solve(moved).unwrap().outputs;
        for (row, (after, before)) in after.iter().zip(&solution.outputs).enumerate() {
            assert!(((after - before) / 1e-8 / slopes[(row, 24)] - 1.0).norm() < 0.01);
        }
    }
}

#[test]
fn a_section_that_does_not_hold_the_guides_is_refused() {
    let mut antenna = on_board(1, 9.0, false, Backing::None);
    antenna.guide.width = 8e-3;
    assert_eq!(
        predict(&antenna, &[25e9], &UNFED),
        Err(SolverError::Section)
    );
}

#[test]
fn a_board_too_wide_to_solve_says_so() {
    let prediction = predict(&on_board(1, 200.0, false, Backing::None), &[25e9], &UNFED).unwrap();
    assert!(prediction.warnings[0].contains("`fab.board_width` of up to 191 mm"));
}
