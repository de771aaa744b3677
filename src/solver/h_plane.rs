//! The co-polar field in the H-plane at fixed angles, as a linear map of the slots' unknowns.
//!
//! It is [`super::far_field`]'s cut at no elevation, scaled so that its square is the realised gain.

use std::sync::Arc;

use num_complex::Complex64;

use super::basis;
use super::board_field::Elevation;
use super::edges::Edges;
use super::endless_field::harmonic_weights;
use super::medium::Medium;
use super::spectrum::gain;
use super::surface::{Opening, Surface};
use crate::numeric::Matrix;

/// Waves along the surface, and how they add up at each angle.
pub(super) struct HPlane {
    wavenumbers: Vec<f64>,
    /// By wave, and then by the source of `edges`. An endless ground has one weight to a wave.
    weights: Vec<Complex64>,
    edges: Option<Arc<Edges>>,
    /// By angle and then by wave. A plane has one wave to an angle, and needs none.
    series: Option<Matrix>,
}

impl HPlane {
    /// The map for `angles` in degrees.
    pub fn new(surface: Surface, medium: &Medium, angles: &[f64]) -> Self {
        let k0 = medium.k0;
        let turns = || {
            angles
                .iter()
                .map(|angle| Complex64::cis(angle.to_radians()))
        };
        let weights: Vec<Complex64> = match (&medium.edges, surface.radius()) {
            (None, None) => turns().map(|turn| turn.re.into()).collect(),
            (None, Some(radius)) => {
                let weights = harmonic_weights(k0 * radius);
                let both_ways = weights[1..].iter().rev().chain(&weights);
                both_ways.map(|[soft, _]| *soft).collect()
            }
            (Some(edges), radius) => {
                let (plane, mut fields) = (Elevation::new(edges, 0.0), Vec::new());
                match radius {
                    None => turns().for_each(|turn| plane.push_straight(turn, &mut fields)),
                    Some(radius) => fields = plane.harmonics(k0, radius).1,
                }
                let count = edges.sources.count();
                let sources = fields
                    .chunks_exact(count + 1)
                    .flat_map(|wave| &wave[..count]);
                sources.map(|[co, _]| *co).collect()
            }
        };
        let (wavenumbers, series) = match surface.radius() {
            None => (turns().map(|turn| k0 * turn.im).collect(), None),
            Some(radius) => {
                let count = weights.len() / medium.edges.as_ref().map_or(1, |e| e.sources.count());
                let harmonic = |wave: usize| wave as f64 - (count / 2) as f64;
                let term = |angle: usize, wave: usize| {
                    Complex64::cis(-harmonic(wave) * angles[angle].to_radians())
                };
                (
                    (0..count).map(|wave| harmonic(wave) / radius).collect(),
                    Some(Matrix::from_fn(angles.len(), count, term)),
                )
            }
        };
        let scale = gain(k0, Complex64::ONE).sqrt();
        Self {
            wavenumbers,
            weights: weights.iter().map(|weight| scale * weight).collect(),
            edges: medium.edges.clone(),
            series,
        }
    }

    /// The waves of the first `functions` functions of each of `openings`, `stride` columns apart.
    pub fn waves(&self, openings: &[Opening], functions: usize, stride: usize) -> Matrix {
        let mut table = Matrix::zeros(self.wavenumbers.len(), stride * openings.len());
        for (slot, opening) in openings.iter().enumerate() {
            let shares = (self.edges.as_ref()).map_or(vec![1.0], |e| e.sources.at(opening.y));
            let weights = self.weights.chunks_exact(shares.len());
            for (row, (&k, weights)) in self.wavenumbers.iter().zip(weights).enumerate() {
                let weight: Complex64 = weights.iter().zip(&shares).map(|(w, s)| w * s).sum();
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
