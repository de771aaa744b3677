//! What the edges add to the coupling between two points on the top copper.
//!
//! It is the Fourier transform of the spectrum's reactions: g(u) = ∫ Δ(s)·cos(su) ds/π, with
//! s = sin θ and u = k₀x. Slow waves are missing from Δ, so a few samples to a wavelength hold g.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::Edges;
use super::spectrum::{SLOWEST, Spectrum};
use crate::numeric::{Matrix, quintic_weights};

/// The spacing of the samples in u.
const STEP: f64 = 0.6;
/// The wave from which the spectrum is faded out, as sin θ.
const FADING: f64 = 1.7;

/// g up to u = `reach`, by sample and then by pair of sources.
pub(super) fn tabulate(spectrum: &Spectrum, reach: f64) -> Vec<Complex64> {
    // The path clears the poles by more than its own step, and cos(su) grows on it by e² at most.
    let (lift, step) = (2.0 / reach, 1.5 / reach);
    let node = |index: usize| {
        let along = step * (index as f64 + 0.5);
        let rise = (along / 0.3).tanh();
        let fade = (FRAC_PI_2 * (along - FADING).max(0.0) / (SLOWEST - FADING)).cos();
        let slope = Complex64::new(1.0, lift * (1.0 - rise * rise) / 0.3);
        (
            Complex64::new(along, lift * rise),
            slope * (step * fade * fade / std::f64::consts::PI),
        )
    };
    let nodes: Vec<_> = (0..(SLOWEST / step) as usize).map(node).collect();
    let cosines: Vec<Complex64> = nodes.iter().map(|(s, _)| (1.0 - s * s).sqrt()).collect();
    let mut waves = Matrix::zeros((reach / STEP) as usize + 4, nodes.len());
    for (column, (sine, weight)) in nodes.iter().enumerate() {
        let turn = (sine * STEP).cos();
        let (mut before, mut here) = (weight * turn, *weight);
        for wave in waves.col_as_slice_mut(column) {
            *wave = here;
            (before, here) = (here, 2.0 * turn * here - before);
        }
    }
    let table = spectrum.reactions.at(&cosines) * waves.transpose();
    let samples = table.col_iter();
    samples.flat_map(|sample| sample.iter().copied()).collect()
}

/// The edges' coupling between points on two slots, against their distance along the board.
pub(crate) struct Coupling {
    samples: Vec<Complex64>,
    /// Samples to a metre.
    density: f64,
    /// The number of the first sample, counted from no distance.
    first: f64,
}

impl Edges {
    /// The coupling between points at these two y that are `along` apart, give or take `reach`.
    pub fn coupling(&self, across: [f64; 2], along: f64, reach: f64) -> Coupling {
        let weights = self.sources.pair_weights(across[0], across[1]);
        let density = self.k0 / STEP;
        let [first, last] = [-1.0, 1.0].map(|side| ((along + side * reach) * density).floor());
        let sample = |index: i64| {
            // Beyond the table, which is as long as any but the longest arrays, nothing is left.
            let mut rows = self.coupling.chunks_exact(weights.len());
            let row = rows.nth(index.unsigned_abs() as usize).unwrap_or_default();
            let terms = row
                .iter()
                .zip(&weights)
                .map(|(value, weight)| value * weight);
            terms.sum::<Complex64>() * self.k0.powi(3)
        };
        Coupling {
            samples: (first as i64 - 2..=last as i64 + 3).map(sample).collect(),
            density,
            first: first - 2.0,
        }
    }
}

impl Coupling {
    /// jωμ₀ times the admittance between two short slots `along` apart.
    pub fn at(&self, along: f64) -> Complex64 {
        let (first, weights) = quintic_weights(along * self.density - self.first);
        let terms = self.samples[first..].iter().zip(weights);
        terms.map(|(sample, weight)| sample * weight).sum()
    }
}
