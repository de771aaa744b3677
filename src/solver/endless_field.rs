//! The far field of slots in an endless conductor, flat or a cylinder.
//!
//! With X and Y the spectra of the magnetic current along and across the guides, taken at
//! k_x = k·cos ε·sin φ, a plane radiates
//!
//! - co-polar: F₁ = X·cos φ
//! - cross-polar: F₂ = X·sin ε·sin φ − Y·cos ε
//!
//! On a cylinder, with z = kR·cos ε, each harmonic n of X is weighted by jⁿ/(πz·Hₙ(z)) for F₁, and
//! each of X·sin ε·n/z − Y·cos ε by jⁿ/(jπz·Hₙ′(z)) for F₂.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use super::bessel;
use super::quadrature::gauss;
use super::spectrum::{Spectrum, gain, radiating_harmonics};

/// The field of one solved antenna.
pub(super) struct EndlessField {
    /// The cylinder's; none for a plane.
    pub radius: Option<f64>,
    pub k0: f64,
    pub spectrum: Spectrum,
}

/// The weights of harmonic |n| in F₁ and F₂, on a cylinder of electrical radius `size`.
pub(super) fn harmonic_weights(size: f64) -> Vec<[Complex64; 2]> {
    let highest = radiating_harmonics(size) as usize;
    let hankel = bessel::hankel(size.into(), highest + 1);
    let mut turn = Complex64::from(1.0 / (PI * size));
    let weights = (0..=highest).map(|n| {
        let slope = hankel[n] * (n as f64 / size) - hankel[n + 1];
        let pair = [turn / hankel[n], turn / (Complex64::I * slope)];
        turn *= Complex64::I;
        pair
    });
    weights.collect()
}

impl EndlessField {
    /// F₁ and F₂ of a plane at `elevation` radians, and at each of `azimuths` in degrees.
    pub fn flat(&self, elevation: f64, azimuths: &[f64]) -> Vec<[Complex64; 2]> {
        let (sine, cosine) = elevation.sin_cos();
        let [along, across] = self.spectrum.currents(self.k0 * sine);
        let field = |angle: &f64| {
            let (sin_phi, cos_phi) = angle.to_radians().sin_cos();
            let read = self.spectrum.reader(self.k0 * cosine * sin_phi);
            let (x, y) = (read(&along), read(&across));
            [x * cos_phi, x * sine * sin_phi - y * cosine]
        };
        azimuths.iter().map(field).collect()
    }

    /// Each harmonic n of a cylinder's F₁ and F₂ at `elevation` radians. They vary as exp(−jnφ).
    pub fn harmonics(&self, elevation: f64, radius: f64) -> Vec<(i32, [Complex64; 2])> {
        let (sine, cosine) = elevation.sin_cos();
        let [along, across] = self.spectrum.currents(self.k0 * sine);
        let size = self.k0 * radius * cosine;
        let weights = harmonic_weights(size);
        let term = |(n, (x, y)): (i32, (&Complex64, &Complex64))| {
            let [soft, hard] = weights.get(n.unsigned_abs() as usize)?;
            Some((
                n,
                [
                    x * soft,
                    (x * sine * f64::from(n) / size - y * cosine) * hard,
                ],
            ))
        };
        let samples = (-self.spectrum.highest..).zip(along.iter().zip(&across));
        samples.filter_map(term).collect()
    }

    /// The share of the incident power that the slots' voltages radiate, by integrating the gain.
    ///
    /// The dipoles are left out, as they are from the system: they carry about 0.01%.
    pub fn radiated(&self, reach: [f64; 2]) -> f64 {
        let points = |extent: f64| (self.k0 * extent) as usize + 8;
        let nodes = gauss(0.0, FRAC_PI_2, points(0.8 * reach[0] + 1.5 * reach[1]));
        let across = nodes
            .iter()
            .flat_map(|(elevation, _)| [1.0, -1.0].map(|side| side * self.k0 * elevation.sin()));
        let voltages = self.spectrum.voltages(&across.collect::<Vec<_>>());
        let mut total = 0.0;
        for (index, (elevation, weight)) in nodes.iter().enumerate() {
            let (sine, cosine) = elevation.sin_cos();
            let sides = [0, 1].map(|side| voltages.col_as_slice(2 * index + side));
            let round: f64 = match self.radius {
                None => {
                    let count = points(1.2 * reach[0] * cosine);
                    let term = |step: usize| {
                        let u = cosine * (PI * (step as f64 + 0.5) / count as f64).cos();
                        let power = |side| gain(self.k0, self.spectrum.reader(self.k0 * u)(side));
                        (power(sides[0]) + power(sides[1])) * (1.0 - u * u) * PI / count as f64
                    };
                    (0..count).map(term).sum()
                }
                // By Parseval's theorem, the harmonics' powers add.
                Some(radius) => {
                    let size = self.k0 * radius * cosine;
                    let weights = harmonic_weights(size);
                    let term = |(row, n): (usize, i32)| {
                        let [soft, hard] = weights.get(n.unsigned_abs() as usize)?;
                        let both = soft.norm_sqr()
                            + hard.norm_sqr() * (sine * f64::from(n) / size).powi(2);
                        Some(
                            TAU * both
                                * (gain(self.k0, sides[0][row]) + gain(self.k0, sides[1][row])),
                        )
                    };
                    (0..)
                        .zip(-self.spectrum.highest..=self.spectrum.highest)
                        .filter_map(term)
                        .sum()
                }
            };
            total += weight * cosine * round;
        }
        total / (4.0 * PI)
    }
}
