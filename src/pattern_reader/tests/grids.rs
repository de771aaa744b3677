//! The principal cuts and the directivity of synthetic beams on grids.

use std::f64::consts::{LN_2, PI};
use std::fmt::Write;

use crate::pattern::Pattern;
use crate::pattern::tests::assert_near;
use crate::pattern_reader::{ReadOptions, read};

/// A Gaussian beam with the half-power `widths`, in degrees. It is made along z with its first width
/// in the xz-plane, spun about z, and then tilted by θ toward φ.
#[derive(Clone, Copy)]
struct Beam {
    widths: [f64; 2],
    spin: f64,
    theta: f64,
    phi: f64,
}

impl Beam {
    fn level(self, [x, y, z]: [f64; 3]) -> f64 {
        let turn = |a: f64, b: f64, degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            (a * cos + b * sin, b * cos - a * sin)
        };
        let (x, y) = turn(x, y, self.phi);
        let (z, x) = turn(z, x, self.theta);
        let (x, y) = turn(x, y, self.spin - self.phi);
        let (off, around) = (x.hypot(y).atan2(z).to_degrees(), y.atan2(x));
        let spread = (around.cos() / self.widths[0]).hypot(around.sin() / self.widths[1]);
        (-12.0412 * (off * spread).powi(2)).max(-90.0)
    }

    /// Over the sphere, in steps of `theta` and `phi` degrees.
    fn on_sphere(self, theta: usize, phi: usize) -> Pattern {
        let mut text = "theta_deg,phi_deg,level_db\n".to_owned();
        for theta in (0..=180).step_by(theta).map(f64::from) {
            for phi in (0..360).step_by(phi).map(f64::from) {
                let ((radius, z), (sin, cos)) =
                    (theta.to_radians().sin_cos(), phi.to_radians().sin_cos());
                writeln!(
                    text,
                    "{theta},{phi},{:.3}",
                    self.level([radius * cos, radius * sin, z])
                )
                .unwrap();
            }
        }
        pattern(&text)
    }

    /// Within 45° of z in azimuth and elevation, in steps of 3°.
    fn on_window(self) -> Pattern {
        let mut text = "az_deg,el_deg,level_db\n".to_owned();
        for el in (-45..=45).step_by(3).map(f64::from) {
            for az in (-45..=45).step_by(3).map(f64::from) {
                let ((y, radius), (sin, cos)) =
                    (el.to_radians().sin_cos(), az.to_radians().sin_cos());
                writeln!(
                    text,
                    "{az},{el},{:.3}",
                    self.level([radius * sin, y, radius * cos])
                )
                .unwrap();
            }
        }
        pattern(&text)
    }

    /// In dBi, for a beam narrow enough that the sphere is flat across it.
    fn directivity(self) -> f64 {
        let area = PI / (4.0 * LN_2) * self.widths[0].to_radians() * self.widths[1].to_radians();
        10.0 * (4.0 * PI / area).log10()
    }
}

fn beam(widths: [f64; 2], spin: f64, theta: f64, phi: f64) -> Beam {
    Beam {
        widths,
        spin,
        theta,
        phi,
    }
}

fn pattern(text: &str) -> Pattern {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grid.csv");
    std::fs::write(&path, text).unwrap();
    read(&[path], &ReadOptions::default())
        .unwrap()
        .patterns
        .remove(0)
}

fn doubted(pattern: &Pattern) -> Vec<&'static str> {
    pattern
        .metrics()
        .doubts
        .iter()
        .map(|doubt| doubt.key)
        .collect()
}

#[track_caller]
fn assert_widths(pattern: &Pattern, [main, across]: [f64; 2]) {
    assert_near(pattern.metrics().hpbw_deg, main, 0.02 * main);
    assert_near(pattern.metrics().peak_db, 0.0, 0.1);
    let found = pattern.cut_across().and_then(|cut| cut.metrics().hpbw_deg);
    assert_near(found, across, 0.03 * across);
    assert!(doubted(pattern).iter().all(|key| *key == "sll_db"));
}

#[test]
fn a_fan_beam_is_cut_along_its_own_axes_wherever_it_points() {
    for (spin, theta, phi) in [
        (0.0, 1.4, 0.0),
        (90.0, 1.4, 270.0),
        (35.0, 0.0, 0.0),
        (0.0, 16.0, 52.0),
        (62.0, 11.0, 200.0),
    ] {
        let fan = beam([9.0, 36.0], spin, theta, phi);
        let sphere = fan.on_sphere(3, 10);
        assert_widths(&sphere, fan.widths);
        assert_near(sphere.directivity, fan.directivity(), 0.12);
        assert_widths(&fan.on_window(), fan.widths);
    }
}

#[test]
fn a_cut_of_the_grid_serves_where_it_is_principal() {
    let labels = |pattern: Pattern| {
        [pattern.main_cut(), pattern.cut_across()].map(|cut| cut.unwrap().label.clone())
    };
    let fan = |spin, theta| beam([9.0, 36.0], spin, theta, spin).on_sphere(3, 10);
    assert_eq!(labels(fan(0.0, 0.0)), ["phi = 0°", "phi = 90°"]);
    assert_eq!(labels(fan(90.0, 0.0)), ["phi = 0°", "phi = 90°"]);
    assert_eq!(labels(fan(40.0, 0.0)), ["phi = 40°", "phi = 130°"]);
    assert_eq!(labels(fan(90.0, 1.4)), ["phi = 90°", "across the peak"]);
    assert_near(fan(90.0, 1.4).metrics().beam_deg, 1.4, 0.02);
}

#[test]
fn a_peak_between_the_cuts_is_found() {
    let pencil = beam([14.0, 14.0], 0.0, 40.0, 25.0);
    let sphere = pencil.on_sphere(4, 10);
    assert_widths(&sphere, pencil.widths);
    assert_near(sphere.metrics().beam_deg, 40.0, 0.15);
    assert_near(sphere.directivity, pencil.directivity(), 0.1);
}

#[test]
fn a_sphere_too_coarse_for_its_beam_gives_no_directivity_without_a_doubt() {
    let mut right = 0;
    for width in [3.0, 5.0, 8.0, 12.0, 20.0] {
        for (theta, phi) in [
            (0.0, 0.0),
            (2.5, 0.0),
            (42.5, 7.5),
            (87.5, 0.0),
            (90.0, 7.5),
        ] {
            for widths in [[width, 40.0], [40.0, width]] {
                let beam = beam(widths, phi, theta, phi);
                let sphere = beam.on_sphere(5, 15);
                if sphere.directivity.is_some() && !doubted(&sphere).contains(&"directivity_dbi") {
                    assert_near(sphere.directivity, beam.directivity(), 0.5);
                    right += 1;
                }
            }
        }
    }
    assert!(right >= 12, "{right}");
}

#[test]
fn half_planes_on_one_side_do_not_make_a_round_beam_a_fan() {
    let mut text = "theta_deg,phi_deg,level_db\n".to_owned();
    for phi in [0, 45, 90] {
        for theta in -20..=20 {
            writeln!(text, "{theta},{phi},{}", -0.1 * f64::from(theta * theta)).unwrap();
        }
    }
    let pattern = pattern(&text);
    assert_eq!(pattern.cuts.len(), 3);
    assert_eq!(pattern.main_cut().unwrap().label, "phi = 0°");
}
