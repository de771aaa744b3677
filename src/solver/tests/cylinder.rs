//! The exact solutions on a cylinder, and the solver's fast forms against them.

use std::f64::consts::{PI, TAU};

use complex_bessel::hankel2_scaled;
use num_complex::Complex64;

use super::assert_near;
use crate::antenna::{Bend, thesis_antenna};
use crate::solver::basis;
use crate::solver::exterior::Exterior;
use crate::solver::medium::{Medium, decay_rate};
use crate::solver::quadrature::gauss;
use crate::solver::surface::{Opening, Surface};
use crate::units::{ETA_0, wavenumber};

const INCH: f64 = 25.4e-3;

/// Two like apertures on a cylinder, by their transforms along and across.
struct Pair<'a> {
    k0: f64,
    radius: f64,
    along: &'a dyn Fn(f64) -> f64,
    across: &'a dyn Fn(Complex64) -> Complex64,
    /// The wavenumber at which the spectrum is faded out, which blurs the apertures a little.
    reach: f64,
}

impl Pair<'_> {
    /// Their reaction, jωμ₀ times the mutual admittance, as a sum over the cylinder's modes.
    ///
    /// This is equations 3.58 to 3.64 of the thesis. With D = −k_t·Hₙ′/Hₙ, the kernel of harmonic n
    /// is (k²·D − k_x²·k_y²/D)/k_t². The ratio of Hankel functions comes from its own recurrence,
    /// which does not overflow.
    fn modal(&self, x: f64, y: f64) -> Complex64 {
        let Self {
            k0, radius, reach, ..
        } = *self;
        let fade = |k: f64| (-14.0 * (k / reach).powi(8)).exp();
        let lift = k0 / (k0 * y.abs()).max(10.0).ceil();
        let corner = |k: f64| {
            Complex64::new(
                k,
                lift * (k / lift).min((2.0 * k0 - k) / lift).clamp(0.0, 1.0),
            )
        };
        let weights: Vec<f64> = (0..(reach * radius) as u32)
            .map(|n| f64::from(n) / radius)
            .map(|k| {
                (self.along)(k).powi(2) * fade(k) * (k * x).cos() * if k > 0.0 { 2.0 } else { 1.0 }
            })
            .collect();

        let (mut sum, mut from) = (Complex64::ZERO, 0.0);
        while from < reach {
            let to = from
                + if from < 2.0 * k0 - lift / 2.0 {
                    lift
                } else {
                    (0.5 * from).min(4.0 / y.abs())
                };
            for (ky, step) in gauss(corner(from), corner(to), 8) {
                let kt = -Complex64::I * decay_rate(ky * ky - k0 * k0);
                let size = kt * radius;
                let mut ratio =
                    hankel2_scaled(1.0, size).unwrap() / hankel2_scaled(0.0, size).unwrap();
                let mut harmonics = Complex64::ZERO;
                for (n, weight) in (0..).map(f64::from).zip(&weights) {
                    let d = kt * (ratio - n / size);
                    harmonics += weight * (k0 * k0 * d - (n / radius * ky).powi(2) / d);
                    ratio = 2.0 * (n + 1.0) / size - ratio.inv();
                }
                let profile = (self.across)(ky).powi(2) * fade(ky.re);
                sum += harmonics / (kt * kt) * profile * (ky * y).cos() * step;
            }
            from = to;
        }
        sum / (PI * TAU * radius)
    }
}

#[test]
fn the_modal_solution_gives_the_thesis_tables() {
    // Tables 3.2 to 3.4, column "modal": degrees round, inches along the axis, dB and degrees.
    let rows = [
        (30.0, 0.0, -81.33, -77.0),
        (40.0, 0.0, -89.87, 168.0),
        (50.0, 0.0, -96.37, 58.0),
        (60.0, 0.0, -101.97, -49.0),
        (0.0, 0.5, -62.62, -72.0),
        (0.0, 2.0, -71.78, -117.0),
        (0.0, 8.0, -81.84, 34.0),
        (0.0, 16.0, -86.48, -4.0),
        (0.0, 40.0, -91.95, -115.0),
        (30.0, 2.0, -77.42, 175.0),
        (60.0, 2.0, -90.00, -3.0),
        // The modal column prints −102.52 dB and 120° here, 6° from the thesis's own modal sum and
        // 4° from its GTD column. This row is the thesis's own sum, less its 1 dB of normalisation.
        (90.0, 2.0, -102.99, 114.0),
    ];
    // The column's phases are those of 9 GHz with the speed of light rounded to 3e8 m/s. With the
    // exact speed they drift by 0.19° an inch, which is 7° at 40 inches.
    let (length, width, k0) = (0.9 * INCH, 0.4 * INCH, TAU * 9e9 / 3e8);
    let sinc = |x: f64| if x.abs() < 1e-9 { 1.0 } else { x.sin() / x };
    let half_cosine =
        |k: f64| length / 2.0 * (sinc((k * length - PI) / 2.0) + sinc((k * length + PI) / 2.0));
    let pair = Pair {
        k0,
        radius: 1.991 * INCH,
        along: &half_cosine,
        across: &|k| (k * width / 2.0).sin() / (k * width / 2.0),
        reach: 80.0 * k0,
    };
    for (round, axial, db, degrees) in rows {
        // The tables are for apertures of unit modal voltage, not unit voltage at the centre.
        let admittance = pair.modal(f64::to_radians(round) * pair.radius, axial * INCH)
            / Complex64::new(0.0, k0 * ETA_0)
            * (2.0 * width / length);
        let error =
            admittance / Complex64::from_polar(10f64.powf(db / 20.0), f64::to_radians(degrees));
        println!(
            "{round}° {axial} in: {:.2} dB, {:.1}°",
            20.0 * error.norm().log10(),
            error.arg().to_degrees()
        );
        assert_near(20.0 * error.norm().log10(), 0.0, 0.5);
        assert_near(error.arg().to_degrees(), 0.0, 3.0);
    }
}

#[test]
fn the_solvers_coupling_follows_the_modal_solution() {
    let (k0, half_length, width) = (wavenumber(25e9), 2e-3, 0.25e-3);
    let first = |k: f64| basis::transforms::<f64>(k * half_length, 1)[1];
    // At two wavelengths of radius, the worst pair is a quarter turn apart, deep in the shadow.
    for (radius, tolerance) in [(0.1, 0.02), (0.025, 0.12)] {
        let pair = Pair {
            k0,
            radius,
            along: &first,
            across: &|k| basis::transforms(k * width / 2.0, 1)[0],
            reach: 22.0 * k0,
        };
        for (x, y) in [
            (6.4e-3, 0.0),
            (12.7e-3, 0.5e-3),
            (40e-3, 0.0),
            (0.0, 6e-3),
            (6.4e-3, 6e-3),
            (30e-3, 18e-3),
        ] {
            let opening = |x, y| Opening {
                x,
                y,
                half_length,
                width,
            };
            let mut fast = Complex64::ZERO;
            let slots = (&opening(0.0, 0.0), &opening(x, y));
            Exterior::new(1).couple(
                Surface::Cylinder(radius),
                (k0, None),
                slots,
                |_, _, value| fast = value,
            );
            let error = (fast / pair.modal(x, y) - 1.0).norm();
            assert!(error < tolerance, "{radius} {x} {y}: {error}");
        }
    }
}

/// μ = βR of mode `m` in the thesis's guide bent to `radius`, in the solver's closed form.
fn eigenvalue(radius: f64, m: usize) -> (Complex64, Complex64) {
    let mut antenna = super::lossless(thesis_antenna());
    let width = antenna.guide.equivalent_width();
    let straight = Medium::new(&antenna.laminate, 25e9).propagation(width, m);
    antenna.bend = Bend::Radius(radius);
    (
        -Complex64::I * Medium::of(&antenna, 25e9).propagation(width, m) * radius,
        straight,
    )
}

#[test]
fn the_bent_guide_has_the_eigenvalues_of_table_3_1() {
    assert!((eigenvalue(0.1, 1).0 / 69.0 - 1.0).norm() < 0.005);
    assert!((eigenvalue(0.1, 2).0 / Complex64::new(0.0, -75.0) - 1.0).norm() < 0.005);
}

#[test]
fn the_bent_guides_closed_form_solves_bessels_equation() {
    // Appendix A: the mode's slope in ρ vanishes on both walls. Shoot from one to the other.
    let (radius, height) = (2e-3, 0.5e-3);
    let (mu, straight) = eigenvalue(radius, 1);
    let slope = |mu: f64| {
        let step = height / 4000.0;
        let (mut field, mut flux) = (1.0, 0.0);
        for rho in (0..4000).map(|i| radius - height / 2.0 + (f64::from(i) + 0.5) * step) {
            flux -= (straight.im.powi(2) * rho - mu * mu / rho) * field * step;
            field += flux / (rho + step / 2.0) * step;
        }
        -flux
    };
    let exact = super::resonance(0.9 * mu.re, 1.1 * mu.re, slope);
    let bend = exact - straight.im * radius;
    assert_near(mu.re, exact, 0.02 * bend.abs());
}
