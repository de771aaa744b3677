//! The edges over a stretch of a sweep, from their values at a few frequencies.
//!
//! A narrow board changes slowly with frequency, but wide flooded copper has sharp resonances. So
//! Chebyshev points are added, and stretches halved, until the highest terms are small.

use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;
use rayon::prelude::*;

use super::{Board, Edges};
use crate::units::wavenumber;

/// The degrees of interpolation that are tried. The points of one are among those of the next.
const DEGREES: [usize; 2] = [8, 16];
/// The error allowed in the coupling, where a short slot's own radiation is 0.1.
const COUPLING_ERROR: f64 = 5e-4;
/// The error allowed in a harmonic of the far field, which is 1 on an endless ground.
const FIELD_ERROR: f64 = 4e-3;

/// The edges at the Chebyshev points of a stretch, from its lowest frequency to its highest.
pub(crate) struct Stretch(Vec<Arc<Edges>>);

impl Stretch {
    /// Stretches for those of the rising `frequencies` that are many enough to repay one.
    pub fn cover(board: &Board, frequencies: &[f64]) -> Vec<Self> {
        let on_one_mesh = |a: &f64, b: &f64| board.mesh_frequency(*a) == board.mesh_frequency(*b);
        let runs = frequencies.chunk_by(on_one_mesh);
        runs.flat_map(|run| Self::cover_run(board, run)).collect()
    }

    fn cover_run(board: &Board, frequencies: &[f64]) -> Vec<Self> {
        let &[low, .., high] = frequencies else {
            return Vec::new();
        };
        for degree in DEGREES {
            if 2 * frequencies.len() < 3 * degree {
                return Vec::new();
            }
            let anchor = |index: usize| {
                let share = 0.5 - 0.5 * (PI * index as f64 / degree as f64).cos();
                board.at(low * (1.0 - share) + high * share)
            };
            let stretch = Self((0..=degree).into_par_iter().map(anchor).collect());
            if stretch.has_converged() {
                return vec![stretch];
            }
        }
        let (lower, upper) = frequencies.split_at(frequencies.len() / 2);
        let halves = [lower, upper].into_iter();
        halves
            .flat_map(|half| Self::cover_run(board, half))
            .collect()
    }

    /// (−1)ⁱ for anchor i, halved at the two ends.
    fn alternation(&self, anchor: usize) -> f64 {
        let is_end = anchor == 0 || anchor + 1 == self.0.len();
        (-1f64).powi(anchor as i32) * if is_end { 0.5 } else { 1.0 }
    }

    /// Whether the two highest Chebyshev terms are small everywhere.
    fn has_converged(&self) -> bool {
        let degree = (self.0.len() - 1) as f64;
        [0.0, 1.0].into_iter().all(|below| {
            let weight = |anchor: usize| {
                self.alternation(anchor) * (PI * below * anchor as f64 / degree).cos() / degree
            };
            let term = self.blend(weight, 0.0);
            let is_within = |values: &[Complex64], error: f64| {
                values.iter().all(|value| value.norm_sqr() <= error * error)
            };
            is_within(&term.coupling, COUPLING_ERROR) && is_within(&term.pattern, FIELD_ERROR)
        })
    }

    /// The sum of the anchors with each one's `weight`, for the wavenumber `k0`.
    fn blend(&self, weight: impl Fn(usize) -> f64, k0: f64) -> Edges {
        let sum = |table: fn(&Edges) -> &[Complex64]| {
            let mut sums = vec![Complex64::ZERO; table(&self.0[0]).len()];
            for (anchor, edges) in self.0.iter().enumerate() {
                let weight = weight(anchor);
                for (sum, value) in sums.iter_mut().zip(table(edges)) {
                    *sum += value * weight;
                }
            }
            sums
        };
        Edges {
            k0,
            coupling: sum(|edges| &edges.coupling),
            pattern: sum(|edges| &edges.pattern),
            sources: self.0[0].sources.clone(),
            ..*self.0[0]
        }
    }

    /// The edges at `frequency`, if that is on this stretch.
    pub fn at(&self, frequency: f64) -> Option<Arc<Edges>> {
        let k0 = wavenumber(frequency);
        if let Some(anchor) = self.0.iter().find(|anchor| anchor.k0 == k0) {
            return Some(Arc::clone(anchor));
        }
        (self.0[0].k0..self.0[self.0.len() - 1].k0)
            .contains(&k0)
            .then(|| {
                // The barycentric formula.
                let term = |anchor: usize| self.alternation(anchor) / (k0 - self.0[anchor].k0);
                let total: f64 = (0..self.0.len()).map(term).sum();
                Arc::new(self.blend(|anchor| term(anchor) / total, k0))
            })
    }
}
