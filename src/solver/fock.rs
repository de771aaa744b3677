//! Fock's surface functions, which carry a wave round a convex conductor.
//!
//! They are tabulated against w = ξ^(3/2), in which they are smooth, with ξ the Fock parameter.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_4, PI};
use std::sync::LazyLock;

use num_complex::Complex64;

/// The table's step and its end, past which the wave has fallen by 60 dB.
const STEP: f64 = 0.01;
const END: f64 = 36.0;
/// Below this the power series is summed, and above it the creeping waves.
const SERIES_END: f64 = 0.3;

/// The hard and soft functions v and u, and their slopes, at one Fock parameter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fock {
    pub hard: Complex64,
    pub soft: Complex64,
    /// ξ·v′/w.
    pub hard_slope: Complex64,
    /// ξ·u′/w.
    pub soft_slope: Complex64,
}

impl Fock {
    /// The functions at w = ξ^(3/2), from the table.
    pub fn at(w: f64) -> Self {
        static TABLE: LazyLock<Vec<Fock>> = LazyLock::new(|| {
            let sample = |w| {
                if w < SERIES_END {
                    Fock::series(w)
                } else {
                    Fock::creeping(w)
                }
            };
            (0..=(END / STEP) as usize)
                .map(|i| sample(i as f64 * STEP))
                .collect()
        });
        let index = (w / STEP) as usize;
        let Some([below, above, ..]) = TABLE.get(index..) else {
            return Self::default();
        };
        let share = w / STEP - index as f64;
        let blend = |a: Complex64, b: Complex64| a + (b - a) * share;
        Self {
            hard: blend(below.hard, above.hard),
            soft: blend(below.soft, above.soft),
            hard_slope: blend(below.hard_slope, above.hard_slope),
            soft_slope: blend(below.soft_slope, above.soft_slope),
        }
    }

    /// The power series in w·exp(jπ/4).
    fn series(w: f64) -> Self {
        let root = PI.sqrt();
        let turn = Complex64::cis(FRAC_PI_4);
        let sum = |coefficients: [f64; 4]| {
            let terms = (1..)
                .zip(coefficients)
                .map(|(n, c)| (f64::from(n), c * turn * (turn * w).powi(n - 1)));
            terms.fold(
                (Complex64::ONE, Complex64::ZERO),
                |(value, slope), (n, term)| (value + term * w, slope + 1.5 * n * term),
            )
        };
        let (hard, hard_slope) = sum([-root / 4.0, 7.0 / 60.0, -7.0 * root / 512.0, 4.141e-3]);
        let (soft, soft_slope) = sum([-root / 2.0, 5.0 / 12.0, -5.0 * root / 64.0, 3.701e-2]);
        Self {
            hard,
            soft,
            hard_slope,
            soft_slope,
        }
    }

    /// The residue series, over the zeros of Airy's function and of its derivative.
    fn creeping(w: f64) -> Self {
        let xi = w.powf(2.0 / 3.0);
        let mut sum = Self::default();
        for n in (1..)
            .map(f64::from)
            .take_while(|n| xi * (4.0 * n).powf(2.0 / 3.0) < 30.0)
        {
            let [soft_zero, hard_zero] =
                airy_zeros(n).map(|zero| Complex64::from_polar(zero, -FRAC_PI_3));
            let exponent = |zero: Complex64| -Complex64::I * xi * zero;
            let hard = Complex64::cis(-FRAC_PI_4) * (PI * xi).sqrt() * exponent(hard_zero).exp()
                / hard_zero;
            let soft = Complex64::cis(FRAC_PI_4) * 2.0 * PI.sqrt() * w * exponent(soft_zero).exp();
            sum.hard += hard;
            sum.soft += soft;
            sum.hard_slope += hard * (0.5 + exponent(hard_zero)) / w;
            sum.soft_slope += soft * (1.5 + exponent(soft_zero)) / w;
        }
        sum
    }
}

/// The sizes of zero `n` of Ai and of Ai′ (DLMF 9.9).
fn airy_zeros(n: f64) -> [f64; 2] {
    if n == 1.0 {
        return [2.338_107_41, 1.018_792_97];
    }
    [
        (1.0, 5.0 / 48.0, -5.0 / 36.0),
        (3.0, -7.0 / 48.0, 35.0 / 288.0),
    ]
    .map(|(shift, second, fourth)| {
        let t: f64 = 3.0 * PI / 8.0 * (4.0 * n - shift);
        t.powf(2.0 / 3.0) * (1.0 + second / t.powi(2) + fourth / t.powi(4))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_series_meet() {
        let (near, far) = (Fock::series(SERIES_END), Fock::creeping(SERIES_END));
        assert!((near.hard - far.hard).norm() < 2e-5 && (near.soft - far.soft).norm() < 5e-5);
        assert!((near.hard_slope - far.hard_slope).norm() < 1e-3);
        assert!((near.soft_slope - far.soft_slope).norm() < 1e-3);
    }
}
