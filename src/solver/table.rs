//! Interpolation of smooth functions of a squared wavenumber.

use crate::numeric::cubic_weights;

/// Spacing of the samples in ln(κ² + shift).
const STEP: f64 = 0.5;

/// `N` functions of κ², sampled evenly in ln(κ² + shift) and joined by cubics.
pub(super) struct LogTable<const N: usize> {
    shift: f64,
    start: f64,
    samples: Vec<[f64; N]>,
}

impl<const N: usize> LogTable<N> {
    /// Samples `functions` from κ² = `from` to at least `to`.
    pub fn new(shift: f64, from: f64, to: f64, functions: impl Fn(f64) -> [f64; N]) -> Self {
        let start = (from + shift).ln();
        let count = (((to + shift).ln() - start) / STEP).ceil().max(3.0) as usize + 1;
        let sample = |index: usize| functions((from + shift) * (STEP * index as f64).exp() - shift);
        Self {
            shift,
            start,
            samples: (0..count).map(sample).collect(),
        }
    }

    /// The functions at `kappa2`. Outside the table they keep their last value.
    pub fn at(&self, kappa2: f64) -> [f64; N] {
        let last = self.samples.len() - 1;
        let place = (((kappa2 + self.shift).ln() - self.start) / STEP).clamp(0.0, last as f64);
        let (first, weights) = cubic_weights(place, last);
        let near = &self.samples[first..first + 4];
        std::array::from_fn(|n| near.iter().zip(weights).map(|(s, w)| s[n] * w).sum())
    }
}
