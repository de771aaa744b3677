//! The field that the slots' voltages radiate, in the H-plane.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::array::Array;
use super::surface::{Opening, Surface};
use super::{basis, bessel};
use crate::pattern::Cut;
use crate::units::power_db;

/// ∫ V·exp(jkx) dx over one slot with the given `amplitudes`, about the middle of the slot row.
fn transform(opening: &Opening, amplitudes: &[Complex64], k: f64) -> Complex64 {
    // J_p(ξ)/ξ has a limit at 0, which a tiny ξ gives.
    let xi = k * opening.half_length;
    let xi = if xi.abs() < 1e-9 { 1e-9 } else { xi };
    let j = bessel::real_j(xi, amplitudes.len());
    let terms = (1..).zip(amplitudes);
    let sum: Complex64 = terms.map(|(p, a)| a * basis::phase(p) * j[p]).sum();
    sum / xi * Complex64::cis(k * opening.x)
}

impl Array<'_> {
    /// The transform of all the slots' voltages at the wavenumber `k` along the surface.
    fn aperture_spectrum(&self, amplitudes: &[Complex64], k: f64) -> Complex64 {
        let slots = self
            .openings
            .iter()
            .zip(amplitudes.chunks_exact(self.stride()));
        slots
            .map(|(opening, own)| transform(opening, &own[..self.functions], k))
            .sum()
    }

    /// Angles in degrees, some twenty to a beamwidth, over all that the surface radiates into.
    fn angles(&self, k0: f64) -> Vec<f64> {
        let reach = self.openings.iter().map(|o| o.x.abs()).fold(0.0, f64::max);
        let beamwidth = 180.0 / (k0 * reach);
        let per_degree = [4, 10, 20, 50]
            .into_iter()
            .find(|&count| beamwidth * f64::from(count) >= 12.0)
            .unwrap_or(100);
        let steps = match self.surface {
            Surface::Plane => -90 * per_degree..=90 * per_degree,
            Surface::Cylinder(_) => 1 - 180 * per_degree..=180 * per_degree,
        };
        steps
            .map(|step| f64::from(step) / f64::from(per_degree))
            .collect()
    }

    /// The realised gain in the H-plane, for the `amplitudes` that a unit incident wave sets up.
    ///
    /// With X the aperture spectrum, the gain is (2k³/π)·|F|². On a plane F = X(k·sin φ)·cos φ. On
    /// a cylinder F = Σ jⁿ·X(n/R)·exp(−jnφ)/(πkR·Hₙ(kR)), the exact series.
    pub(super) fn h_plane(&self, k0: f64, amplitudes: &[Complex64]) -> Cut {
        let angles = self.angles(k0);
        let radians = angles.iter().map(|angle| angle.to_radians());
        let fields: Vec<Complex64> = match self.surface {
            Surface::Plane => radians
                .map(|phi| self.aperture_spectrum(amplitudes, k0 * phi.sin()) * phi.cos())
                .collect(),
            Surface::Cylinder(radius) => {
                let size = k0 * radius;
                let highest = (size + 5.0 * size.cbrt() + 4.0) as i32;
                let hankel = bessel::hankel(size.into(), highest as usize);
                let harmonic = |n: i32| {
                    Complex64::I.powi(n.abs() % 4)
                        * self.aperture_spectrum(amplitudes, f64::from(n) / radius)
                        / (PI * size * hankel[n.unsigned_abs() as usize])
                };
                let harmonics: Vec<Complex64> = (-highest..=highest).map(harmonic).collect();
                // Horner's rule, which leaves out a phase that the gain does not need.
                let series = |turn: Complex64| {
                    harmonics
                        .iter()
                        .fold(Complex64::ZERO, |sum, h| sum * turn + h)
                };
                radians.map(|phi| series(Complex64::cis(phi))).collect()
            }
        };
        let gain = |field: &Complex64| power_db(2.0 * k0.powi(3) / PI * field.norm_sqr());
        Cut {
            label: "H-plane".to_owned(),
            co: fields.iter().map(gain).collect(),
            angles,
            cross: None,
        }
    }
}
