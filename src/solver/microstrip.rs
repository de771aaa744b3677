//! A microstrip line's impedance and propagation constant.
//!
//! The static values and the impedance's dispersion follow Hammerstad and Jensen (1980); the
//! permittivity's dispersion follows Kirschning and Jansen (1982).

use std::f64::consts::{E, PI, TAU};

use num_complex::Complex64;

use super::medium::Medium;
use crate::antenna::Laminate;
use crate::units::ETA_0;

/// A microstrip line at one frequency.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Microstrip {
    /// The characteristic impedance, in Ω.
    pub impedance: f64,
    /// The effective relative permittivity.
    pub permittivity: f64,
    /// α + jβ.
    pub propagation: Complex64,
}

impl Microstrip {
    /// A strip of `width` on `laminate` at `frequency`.
    pub fn new(laminate: &Laminate, width: f64, frequency: f64) -> Self {
        let (er, height) = (laminate.permittivity, laminate.thickness);
        let (in_air, on_substrate) = widened(width / height, laminate.copper / height, er);
        let thin = static_permittivity(on_substrate, er);
        let static_impedance = air_impedance(on_substrate) / thin.sqrt();
        let at_rest = thin * (air_impedance(in_air) / air_impedance(on_substrate)).powi(2);
        let permittivity =
            er - (er - at_rest) / (1.0 + dispersion(on_substrate, er, frequency * height));
        // The share of the field in the substrate, which in air has no meaning and no effect.
        let filling = |effective: f64| {
            if er > 1.001 {
                (effective - 1.0) / (er - 1.0)
            } else {
                1.0
            }
        };
        let impedance = static_impedance * (at_rest / permittivity).sqrt() * filling(permittivity)
            / filling(at_rest);

        let medium = Medium::new(laminate, frequency);
        let beta = medium.k0 * permittivity.sqrt();
        let dielectric =
            beta * er / permittivity * filling(permittivity) * laminate.loss_tangent / 2.0;
        let surface_resistance = -medium.recession.im * medium.k0 * ETA_0;
        let crowding = (-1.2 * (impedance / ETA_0).powf(0.7)).exp();
        let copper = surface_resistance * crowding / (impedance * width);
        Self {
            impedance,
            permittivity,
            propagation: Complex64::new(dielectric + copper, beta),
        }
    }
}

/// The impedance of a thin strip in air, `u` its width over its height.
fn air_impedance(u: f64) -> f64 {
    let shape = 6.0 + (TAU - 6.0) * (-(30.666 / u).powf(0.7528)).exp();
    ETA_0 / TAU * (shape / u + (1.0 + 4.0 / (u * u)).sqrt()).ln()
}

fn static_permittivity(u: f64, er: f64) -> f64 {
    let a = 1.0
        + ((u.powi(4) + (u / 52.0).powi(2)) / (u.powi(4) + 0.432)).ln() / 49.0
        + (1.0 + (u / 18.1).powi(3)).ln() / 18.7;
    let b = 0.564 * ((er - 0.9) / (er + 3.0)).powf(0.053);
    (er + 1.0) / 2.0 + (er - 1.0) / 2.0 * (1.0 + 10.0 / u).powf(-a * b)
}

/// The widths of the thin strips that stand for one of thickness `t`, in air and on the substrate.
fn widened(u: f64, t: f64, er: f64) -> (f64, f64) {
    if t <= 0.0 {
        return (u, u);
    }
    let in_air = t / PI * (1.0 + 4.0 * E / t * (6.517 * u).sqrt().tanh().powi(2)).ln();
    let on_substrate = in_air * (1.0 + (er - 1.0).sqrt().cosh().recip()) / 2.0;
    (u + in_air, u + on_substrate)
}

/// Kirschning and Jansen's P, for the product of frequency and height in Hz·m.
fn dispersion(u: f64, er: f64, frequency_height: f64) -> f64 {
    let f = frequency_height * 1e-6;
    let p1 = 0.27488 + (0.6315 + 0.525 / (1.0 + 0.0157 * f).powi(20)) * u
        - 0.065683 * (-8.7513 * u).exp();
    let p2 = 0.33622 * (1.0 - (-0.03442 * er).exp());
    let p3 = 0.0363 * (-4.6 * u).exp() * (1.0 - (-(f / 38.7).powf(4.97)).exp());
    let p4 = 1.0 + 2.751 * (1.0 - (-(er / 15.916).powi(8)).exp());
    p1 * p2 * ((0.1844 + p3 * p4) * f).powf(1.5763)
}
