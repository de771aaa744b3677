//! High-pass filters, which leave of a sampled pattern only what its aperture cannot have radiated.

use std::f64::consts::PI;

/// The weights, of an odd number N, whose response at f cycles a sample is Chebyshev's polynomial
/// Tₙ₋₁(sin πf / sin π`stop_band`): a product of one notch for each of its zeros.
///
/// The first weight is 1, so the output is the error of predicting a sample from the others, and
/// outputs compare between stop bands.
pub(super) fn chebyshev<const N: usize>(stop_band: f64) -> [f64; N] {
    let mut weights = [0.0; N];
    weights[0] = 1.0;
    let edge = (PI * stop_band).sin();
    for notch in 0..N / 2 {
        let zero = edge * (PI * (notch as f64 + 0.5) / (N - 1) as f64).cos();
        let cosine = 1.0 - 2.0 * zero * zero;
        for tap in (1..N).rev() {
            let second = tap.checked_sub(2).map_or(0.0, |tap| weights[tap]);
            weights[tap] += second - 2.0 * cosine * weights[tap - 1];
        }
    }
    weights
}

/// The weights of the divided difference over N `angles`. It stops less, but needs no even steps.
pub(super) fn divided_difference<const N: usize>(angles: &[f64]) -> [f64; N] {
    std::array::from_fn(|own| {
        let others = (0..N).filter(|other| *other != own);
        let gaps = others.map(|other| angles[own] - angles[other]);
        gaps.product::<f64>().recip()
    })
}

/// Whether every step between `angles` is within the share `tolerance` of their mean step.
pub(super) fn is_even(angles: &[f64], tolerance: f64) -> bool {
    let step = (angles[angles.len() - 1] - angles[0]) / (angles.len() - 1) as f64;
    (angles.array_windows()).all(|[a, b]| (b - a - step).abs() < tolerance * step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chebyshev_filter_stops_its_band_and_passes_the_rest() {
        let weights = chebyshev::<13>(0.25);
        let gain = |cycles: f64| {
            let wave = |tap: usize| (2.0 * PI * cycles * (tap as f64 - 6.0)).cos();
            (0..13)
                .map(|tap| weights[tap] * wave(tap))
                .sum::<f64>()
                .abs()
        };
        // T₁₂(√2) is 19601.
        assert!((0..=25).all(|i| gain(0.01 * f64::from(i)) < gain(0.5) / 19600.0));
    }
}
