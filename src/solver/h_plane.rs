//! The co-polar field in the H-plane at fixed angles, as a linear map of the slots' unknowns.
//!
//! It is [`super::far_field`]'s cut at no elevation, scaled so that its square is the realised gain.

use num_complex::Complex64;

use super::basis;
use super::far_field::{gain, harmonic_weights};
use super::surface::{Opening, Surface};
use crate::numeric::Matrix;

/// Waves along the surface, and how they add up at each angle.
pub(super) struct HPlane {
    /// Each wave's wavenumber and weight.
    waves: Vec<(f64, Complex64)>,
    /// By angle and then by wave. A plane has one wave to an angle, and needs none.
    series: Option<Matrix>,
}

impl HPlane {
    /// The map for `angles` in degrees.
    pub fn new(surface: Surface, k0: f64, angles: &[f64]) -> Self {
        let scale = gain(k0, Complex64::ONE).sqrt();
        let Surface::Cylinder(radius) = surface else {
            let wave = |angle: &f64| {
                let (sine, cosine) = angle.to_radians().sin_cos();
                (k0 * sine, Complex64::from(scale * cosine))
            };
            return Self {
                waves: angles.iter().map(wave).collect(),
                series: None,
            };
        };
        let weights = harmonic_weights(k0 * radius);
        let highest = weights.len() as i32 - 1;
        let wave = |n: i32| {
            (
                f64::from(n) / radius,
                scale * weights[n.unsigned_abs() as usize][0],
            )
        };
        let term = |angle: usize, wave: usize| {
            Complex64::cis((f64::from(highest) - wave as f64) * angles[angle].to_radians())
        };
        Self {
            waves: (-highest..=highest).map(wave).collect(),
            series: Some(Matrix::from_fn(
                angles.len(),
                2 * highest as usize + 1,
                term,
            )),
        }
    }

    /// The waves of the first `functions` functions of each of `openings`, `stride` columns apart.
    pub fn waves(&self, openings: &[Opening], functions: usize, stride: usize) -> Matrix {
        let mut table = Matrix::zeros(self.waves.len(), stride * openings.len());
        for (slot, opening) in openings.iter().enumerate() {
            for (row, &(k, weight)) in self.waves.iter().enumerate() {
                let shapes = basis::transforms(k * opening.half_length, functions);
                let shift = weight * Complex64::cis(k * opening.x);
                for order in 1..=functions {
                    table[(row, slot * stride + order - 1)] =
                        shift * basis::phase(order) * shapes[order];
                }
            }
        }
        table
    }

    /// The field at every angle, for each column of `waves`.
    pub fn fields(&self, waves: Matrix) -> Matrix {
        match &self.series {
            Some(series) => series * waves,
            None => waves,
        }
    }

    /// The same at the angles whose indices are `chosen`.
    pub fn fields_at(&self, chosen: &[usize], waves: &Matrix) -> Matrix {
        let rows =
            |all: &Matrix| Matrix::from_fn(chosen.len(), all.ncols(), |i, j| all[(chosen[i], j)]);
        match &self.series {
            Some(series) => rows(series) * waves,
            None => rows(waves),
        }
    }
}
