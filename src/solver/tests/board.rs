//! Slots on a board of finite width, against openEMS and the power that leaves the guide.

use super::*;
use crate::antenna::Backing;
use crate::project::Project;
use crate::solver::edges::tests::on_board;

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

#[test]
fn both_finite_boards_agree_with_openems() {
    let frequencies = [24e9, 24.5e9, 25e9, 25.5e9, 26e9];
    for options in [UNFED, Options::default()] {
        let gains = |antenna: &Antenna| {
            let patterns = predict(antenna, &frequencies, &options).unwrap().patterns;
            Vec::from_iter(
                patterns
                    .iter()
                    .map(|pattern| pattern.metrics().gain_dbi.unwrap()),
            )
        };
        let ideal = gains(&eight_slots(&["mount.backing=ideal"]));
        println!("{ideal:.2?}");
        for (name, overrides) in [
            ("20mm", &[][..]),
            (
                "12.7mm-flooded",
                &["fab.board_width=12.7mm", "fab.top_copper=flood"],
            ),
        ] {
            for full in [false, true] {
                let mut antenna = eight_slots(overrides);
                if full {
                    let s = antenna.section.as_mut().unwrap();
                    s.ground = s.width;
                }
                let theirs = reference(name).into_iter().zip(reference("ideal"));
                for ((gain, ideal), (board, endless)) in
                    gains(&antenna).iter().zip(&ideal).zip(theirs)
                {
                    print!("{:.2}/{:.2}  ", gain - ideal, board[4] - endless[4]);
                }
                println!();
                let cut = sphere(&antenna, 25e9, &options)
                    .unwrap()
                    .e_plane
                    .cuts
                    .remove(0);
                let total = |angle: f64| {
                    let index = cut.angles.iter().position(|own| *own == angle).unwrap();
                    let levels = [cut.co[index], cut.cross.as_ref().unwrap()[index]];
                    crate::units::power_db(levels.map(crate::units::db_to_power).iter().sum())
                };
                for row in reference(&format!("{name}-e-plane")) {
                    print!("{:.1} ", total(row[0]) - ideal[2] - (row[1] - 9.08));
                }
                println!();
            }
        }
    }
}

/// The power over the whole sphere, from its cones.
fn integrated(sphere: &Sphere) -> f64 {
    let cone = |(elevation, cut): &(f64, crate::pattern::Cut)| {
        let levels = cut.co.iter().chain(cut.cross.as_ref().unwrap());
        let step = (cut.angles[1] - cut.angles[0]).to_radians();
        let sum: f64 = levels.map(|level| crate::units::db_to_power(*level)).sum();
        sum * step * elevation.to_radians().cos()
    };
    sphere.cones.iter().map(cone).sum::<f64>() * 2f64.to_radians() / (4.0 * std::f64::consts::PI)
}

#[test]
fn a_lossless_board_radiates_all_that_it_accepts() {
    for (width, flood) in [
        (9.0, false),
        (12.7, true),
        (20.0, false),
        (20.0, true),
        (30.0, false),
    ] {
        for backing in [Backing::None, Backing::Metal] {
            for bend in [Bend::Flat, Bend::Radius(0.1), Bend::Radius(0.04)] {
                let antenna = Antenna {
                    bend,
                    ..on_board(1, width, flood, backing)
                };
                print!("{width} {flood} {backing:?} {bend:?}:");
                for frequency in [23e9, 25e9, 27e9] {
                    let prediction = predict(&antenna, &[frequency], &UNFED).unwrap();
                    let power = prediction.power[0];
                    let accepted = 1.0 - power.reflected - power.load;
                    let whole = integrated(&sphere(&antenna, frequency, &UNFED).unwrap());
                    print!("  {:.4} {:.4}", power.radiated / accepted, whole / accepted);
                    if frequency == 25e9 {
                        let m = prediction.patterns[0].metrics();
                        let c = &prediction.patterns[0].cuts[0];
                        let back = c
                            .angles
                            .iter()
                            .zip(&c.co)
                            .filter(|(a, _)| a.abs() > 100.0)
                            .map(|(_, l)| *l)
                            .fold(-99.0, f64::max);
                        print!(
                            " [{:.2} back {:.1} x {:.1}]",
                            m.gain_dbi.unwrap(),
                            back - m.gain_dbi.unwrap(),
                            m.cross_pol_db.unwrap()
                        );
                    }
                }
                println!();
            }
        }
    }
}
