//! Files that leave out phases, a component or the basis.

use num_complex::Complex64;

use super::antenna::System::{AzOverEl, ElOverAz, Ludwig3, Spherical};
use super::antenna::{Antenna, Point, System, Wave, range};
use super::writers::{self, decibels};
use super::{LINEAR, read_files};
use crate::pattern::tests::assert_near;
use crate::pattern::{Metrics, Polarisation};
use crate::pattern_reader::{ReadOptions, Reading};

/// Its peak is 4.6 on the axis, and its cross-polar level −20 dB.
fn antenna(wave: Wave) -> Antenna {
    Antenna {
        steer: 0.0,
        wave,
        leak: 0.1,
    }
}

const PEAK_DB: f64 = 13.255;
const TOTAL_DB: f64 = PEAK_DB + 0.043;

fn reading(text: &str, polarisation: Option<Polarisation>) -> (Metrics, Reading) {
    let options = ReadOptions {
        polarisation,
        ..ReadOptions::default()
    };
    let reading = read_files(&[text.to_owned()], options).unwrap();
    (reading.patterns[0].metrics(), reading)
}

#[track_caller]
fn assert_says(lines: &[String], words: &str) {
    assert!(lines.iter().any(|line| line.contains(words)), "{lines:?}");
}

/// A table of the levels alone of each pair of components.
fn levels(header: &str, points: &[Point], pairs: &[(System, Wave)]) -> String {
    let row = |point: &Point| {
        let parts = pairs
            .iter()
            .flat_map(|(system, wave)| point.parts(*system, *wave));
        let cells: Vec<_> = parts
            .map(|part| format!("{:.3}", decibels(part.norm())))
            .collect();
        format!(
            "{},{},{}\n",
            point.angles[0],
            point.angles[1],
            cells.join(",")
        )
    };
    format!("{header}\n{}", points.iter().map(row).collect::<String>())
}

fn cap(wave: Wave) -> Vec<Point> {
    antenna(wave).scan(Spherical, &range(-30.0, 30.0), &[0.0, 45.0, 90.0, 135.0])
}

#[test]
fn of_linear_and_circular_levels_the_antenna_s_own_are_read() {
    let header = "theta,phi,gain_horiz,gain_vert,gain_rhcp,gain_lhcp";
    let pairs = [(Ludwig3, LINEAR), (Ludwig3, Wave::Right)];
    for (wave, name) in [(Wave::Linear(90.0), "Ludwig 3 y"), (Wave::Left, "LHCP")] {
        let (metrics, reading) = reading(&levels(header, &cap(wave), &pairs), None);
        assert_near(metrics.peak_db, PEAK_DB, 0.01);
        assert_near(metrics.grid_cross_pol_db, -20.0, 0.01);
        assert_says(&reading.assumptions, name);
    }
    let text = levels(header, &cap(Wave::Left), &pairs);
    assert_near(
        reading(&text, Some(Polarisation::Rhcp)).0.peak_db,
        PEAK_DB - 20.0,
        0.01,
    );
    assert_near(
        reading(&text, Some(Polarisation::X)).0.peak_db,
        TOTAL_DB - 3.0,
        1.0,
    );
}

#[test]
fn levels_that_hide_the_polarisation_give_the_total_and_no_cross_polar_level() {
    let cut = antenna(LINEAR).scan(Spherical, &range(-30.0, 30.0), &[45.0]);
    for (names, points, pair) in [
        ("rhcp_db,lhcp_db", cap(LINEAR), (Ludwig3, Wave::Right)),
        (
            "horizontal_db,vertical_db",
            cap(Wave::Right),
            (Ludwig3, LINEAR),
        ),
        (
            "horizontal_db,vertical_db",
            cap(Wave::Linear(45.0)),
            (Ludwig3, LINEAR),
        ),
        (
            "vertical_db,horizontal_db",
            cap(LINEAR),
            (Spherical, LINEAR),
        ),
        ("co_db,cross_db", cap(LINEAR), (Spherical, LINEAR)),
        ("etheta_db,ephi_db", cap(LINEAR), (Spherical, LINEAR)),
        ("etheta_db,ephi_db", cut, (Spherical, LINEAR)),
    ] {
        let (metrics, reading) = reading(
            &levels(&format!("theta,phi,{names}"), &points, &[pair]),
            None,
        );
        assert_near(metrics.peak_db, TOTAL_DB, 0.01);
        assert_eq!(
            (metrics.cross_pol_db, metrics.grid_cross_pol_db),
            (None, None),
            "{names}"
        );
        assert_says(&reading.assumptions, "total power");
    }
    let (metrics, _) = reading(&writers::grasp(&antenna(LINEAR), 4, false), None);
    assert_near(metrics.peak_db, TOTAL_DB, 0.01);
    assert_eq!(metrics.cross_pol_db, None);
}

#[test]
fn what_cannot_be_converted_is_warned_of() {
    let points = antenna(LINEAR).scan(AzOverEl, &range(-30.0, 30.0), &range(-30.0, 30.0));
    let swapped = [(Ludwig3, Wave::Linear(90.0))];
    for (text, words) in [
        (
            levels("az,el,Eaz (dB),Eel (dB)", &points, &[(AzOverEl, LINEAR)]),
            "Ludwig 2",
        ),
        (
            levels("az,el,co_db,cross_db", &points, &swapped),
            "within 3 dB",
        ),
        (
            writers::nsi(&antenna(LINEAR), Spherical, Spherical, LINEAR, &[0]),
            "only one of",
        ),
    ] {
        assert_says(&reading(&text, None).1.warnings, words);
    }
}

#[test]
fn components_under_the_wrong_names_are_found_out_at_the_pole() {
    let text = writers::cst(&cap(LINEAR), Spherical, Ludwig3, LINEAR, ["Theta", "Phi"]);
    let (metrics, reading) = reading(&text, None);
    assert_near(metrics.grid_cross_pol_db, -20.0, 0.01);
    assert_says(&reading.warnings, "Ludwig 3");
}

#[test]
fn the_polarisation_is_named_and_can_be_chosen_in_any_basis() {
    for (wave, name, option) in [
        (LINEAR, "Ludwig 3 x,", "alpha"),
        (Wave::Linear(90.0), "Ludwig 3 y,", "elevation"),
        (Wave::Linear(-45.0), "x tilted by -45°", "slant-45"),
        (Wave::Right, "RHCP", "rhcp"),
    ] {
        for system in [Spherical, Ludwig3] {
            let text = writers::cst(&cap(wave), Spherical, system, Wave::Left, ["Left", "Right"]);
            let (_, found) = reading(&text, None);
            assert_says(&found.assumptions, name);
            assert_eq!(found.warnings, [""; 0]);
            assert_near(
                reading(&text, Polarisation::named(option)).0.peak_db,
                PEAK_DB,
                0.01,
            );
        }
    }
}

#[test]
fn a_small_tilt_counts_as_cross_polarisation() {
    let askew = Antenna {
        leak: 0.0,
        ..antenna(Wave::Linear(5.0))
    };
    let expected = decibels(5f64.to_radians().tan());
    assert_near(
        reading(&writers::ffd(&askew), None).0.cross_pol_db,
        expected,
        0.01,
    );
}

/// Each formula gives E_θ and E_φ from θ and φ in radians.
#[test]
fn beams_to_the_side_and_behind_have_their_own_co_polar_component() {
    type Formula = fn(f64, f64) -> [f64; 2];
    let behind: Formula =
        |theta, phi| [phi.cos(), phi.sin()].map(|part| part * (1.0 - theta.cos()).powi(4));
    let slanted: Formula = |theta, _| [theta.sin(), theta.sin()];
    for (formula, name) in [
        (behind, "rear-facing Ludwig 3 x"),
        (slanted, "theta tilted by 45°"),
    ] {
        let mut text = "theta,phi,re(Etheta),im(Etheta),re(Ephi),im(Ephi)\n".to_owned();
        for (theta, phi) in
            (0..13 * 24).map(|i| (f64::from(i % 13) * 15.0, f64::from(i / 13) * 15.0))
        {
            let [a, b] = formula(theta.to_radians(), phi.to_radians())
                .map(|part| part * Complex64::cis(1.0));
            text += &format!("{theta},{phi},{},{},{},{}\n", a.re, a.im, b.re, b.im);
        }
        let (metrics, reading) = reading(&text, None);
        assert_says(&reading.assumptions, name);
        assert!(metrics.grid_cross_pol_db.unwrap() < -100.0);
    }
}

#[test]
fn a_trx_file_that_is_cut_short_or_holds_no_pattern_is_refused() {
    let whole = writers::trx(
        &antenna(LINEAR),
        ["Phi", "Theta", "E(Phi).", "E(Theta)."],
        1.0,
    );
    let first_lines = |count| whole.split_inclusive('\n').take(count).collect::<String>();
    for (text, words) in [
        (first_lines(9), "the rest of its header"),
        (first_lines(22 + 61), "after 61 of the 1830 points"),
        (whole.clone() + "0 0 0 0\n", "more data"),
        (whole.replacen("LIN", "LOG", 1), "evenly spaced"),
        (
            whole.replace("Theta\n", "Radius\n"),
            "do not make a pattern",
        ),
    ] {
        let error = read_files(&[text], ReadOptions::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_trx_file_of_numbered_probes_gives_the_total_power() {
    let text = writers::trx(
        &antenna(LINEAR),
        ["Azimuth", "Probe", "Polar 1", "Polar 2"],
        1.0,
    )
    .replace(
        "1\nstring Generator=synthetic",
        &format!(
            "2\ndouble FirstProbeAngle=-{}\ndouble AngleBetweenProbes={}",
            std::f64::consts::PI,
            super::STEP.to_radians()
        ),
    )
    .replace(
        &format!("7 61 -{0} {0}", std::f64::consts::PI),
        "666 61 1 61",
    );
    let (metrics, _) = reading(&text, None);
    assert_near(metrics.peak_db, TOTAL_DB, 0.01);
    assert_near(metrics.beam_deg, 0.0, 0.01);
    assert_eq!(metrics.cross_pol_db, None);
}

/// A short dipole along z has a directivity of 1.5.
#[test]
fn an_arch_without_a_probe_behind_the_mast_gives_a_directivity() {
    let last = 157.5f64.to_radians();
    let cut: String = (-7..=7)
        .map(|probe| format!("0 0 {} 0\n", (last * f64::from(probe) / 7.0).sin()))
        .collect();
    let text = format!(
        "TRXV5\n2\n4\n0\n0\nAzimuth\n7 8 0 {last} LIN\nElevation\n7 15 -{last} {last} LIN\n\
         Polar H Real Part\n13\nPolar H Imaginary Part\n14\n\
         Polar V Real Part\n13\nPolar V Imaginary Part\n14\n{}",
        cut.repeat(8)
    );
    let (metrics, reading) = reading(&text, None);
    assert_near(metrics.directivity_dbi, 1.761, 0.02);
    assert_says(&reading.assumptions, "behind the mast");
    assert_says(&reading.assumptions, "co-polar is theta");
}

#[test]
fn a_single_cut_of_two_equal_components_is_warned_of() {
    let text = "angle_deg,rhcp_db,lhcp_db\n-10,-6,-6.1\n0,0,-0.1\n10,-6,-6.1\n";
    assert_says(&reading(text, None).1.warnings, "within 3 dB");
}

#[test]
fn nsi_s_other_spellings_read_alike() {
    let slanted = antenna(Wave::Linear(45.0));
    let clean = writers::nsi(&slanted, ElOverAz, ElOverAz, Wave::Linear(45.0), &[0, 1]);
    let text = clean
        .replace("L2 El/Az", "L2 Eaz-Eel")
        .replace("45.000", "45,000");
    let (metrics, found) = reading(&text, None);
    assert_near(metrics.grid_cross_pol_db, -20.0, 0.01);
    assert_says(&found.assumptions, "tilted by 45°");
}

#[test]
fn nec_output_that_is_broken_off_is_refused_or_warned_of() {
    let whole = writers::nec(&antenna(LINEAR));
    let unfinished = whole.replace("DATA CARD No: 5 EN", "FREQUENCY : 2.6E+04 MHz");
    assert_says(&reading(&unfinished, None).1.warnings, "whole");
    let broken = whole.replacen("\n12 0 ", "\npage 2\n12 0 ", 1);
    let error = read_files(&[broken], ReadOptions::default()).unwrap_err();
    assert!(
        error.to_string().contains(":7: is a row of a pattern"),
        "{error}"
    );
}

#[test]
fn co_and_cross_along_theta_and_phi_are_found_out_in_a_beam_off_the_pole() {
    let steered = Antenna {
        steer: 0.34,
        ..antenna(Wave::Linear(90.0))
    };
    let text = writers::cst(
        &steered.sphere(Spherical),
        Spherical,
        Spherical,
        LINEAR,
        ["Cross", "Copol"],
    );
    let (metrics, found) = reading(&text, None);
    assert_near(metrics.grid_cross_pol_db, -20.0, 0.1);
    assert_says(&found.warnings, "along θ and φ");
}
