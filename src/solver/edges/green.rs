//! The two-dimensional Green's function G = −(j/4)·H₀⁽²⁾(κρ), for one κ and many distances.
//!
//! A cross-section needs thousands of values for each κ, so the series' coefficients are made once.

use std::f64::consts::{EULER_GAMMA, FRAC_PI_2, FRAC_PI_4, PI, TAU};

use num_complex::Complex64;

/// Up to this |κρ| the power series serves, and beyond it the asymptotic one. Both give 8 digits.
const SERIES_END: f64 = 10.0;
const SERIES_TERMS: usize = 24;
const ASYMPTOTIC_TERMS: usize = 12;

/// G and its radial slope over ρ, in a medium whose wavenumber in the plane is κ.
pub(super) struct Green {
    kappa: Complex64,
    size: f64,
    /// The coefficients of ρ²ᵐ in G, in G's factor of ln ρ, and in the same two for the slope.
    series: [[Complex64; 4]; SERIES_TERMS],
    /// The coefficients of ρ⁻ᵐ in G and its slope, without exp(−jκρ)/√ρ.
    asymptotic: [[Complex64; 2]; ASYMPTOTIC_TERMS],
}

impl Green {
    /// For `kappa` in the fourth quadrant.
    pub fn new(kappa: Complex64) -> Self {
        let mut series = [[Complex64::ZERO; 4]; SERIES_TERMS];
        let mut bessel = Complex64::from(-1.0 / TAU);
        let mut logarithm = (kappa / 2.0).ln() + Complex64::new(EULER_GAMMA, FRAC_PI_2);
        for (term, next) in series.iter_mut().zip((1..).map(f64::from)) {
            (term[0], term[1]) = (bessel * logarithm, bessel);
            bessel *= -kappa * kappa / (4.0 * next * next);
            logarithm -= next.recip();
            (term[2], term[3]) = (bessel * (1.0 + 2.0 * next * logarithm), 2.0 * next * bessel);
        }
        let first = Complex64::cis(-FRAC_PI_4) / (8.0 * PI * kappa).sqrt();
        let mut next = [first, -Complex64::I * kappa * first];
        let asymptotic = std::array::from_fn(|m| {
            let (term, odd) = (next, 2.0 * m as f64 + 1.0);
            let step = -Complex64::I / (8.0 * (m + 1) as f64 * kappa);
            next = [
                next[0] * step * -odd * odd,
                next[1] * step * (4.0 - odd * odd),
            ];
            term
        });
        Self {
            kappa,
            size: kappa.norm(),
            series,
            asymptotic,
        }
    }

    /// The factor of ρ²·ln ρ in G.
    pub fn curvature(&self) -> Complex64 {
        self.series[1][1]
    }

    /// G and G′/ρ at `distance`, whose `logarithm` is given. At no distance, their regular parts.
    pub fn at(&self, distance: f64, logarithm: f64) -> [Complex64; 2] {
        let argument = self.size * distance;
        if argument > SERIES_END {
            let (inverse, mut sums) = (distance.recip(), [Complex64::ZERO; 2]);
            for term in self.asymptotic.iter().rev() {
                sums = [sums[0] * inverse + term[0], sums[1] * inverse + term[1]];
            }
            let wave = (-Complex64::I * self.kappa * distance).exp() * inverse.sqrt();
            return [sums[0] * wave, sums[1] * wave * inverse];
        }
        if distance == 0.0 {
            return [self.series[0][0], Complex64::ZERO];
        }
        let (square, mut sums) = (distance * distance, [Complex64::ZERO; 4]);
        for term in self.series[..5 + (1.85 * argument) as usize].iter().rev() {
            for (sum, term) in sums.iter_mut().zip(term) {
                *sum = *sum * square + term;
            }
        }
        [
            sums[0] + sums[1] * logarithm,
            sums[2] + sums[3] * logarithm - 1.0 / (TAU * square),
        ]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::solver::bessel;

    proptest! {
        #![proptest_config(crate::seeded(256, 3))]

        #[test]
        fn both_series_agree_with_the_bessel_library(angle in -1.57..0.0, size in 0.01..3.0, distance in 0.01..12.0f64) {
            let kappa = Complex64::from_polar(size, angle);
            let hankel = bessel::hankel(kappa * distance, 1);
            let exact = [hankel[0], -kappa * hankel[1] / distance].map(|h| h * Complex64::new(0.0, -0.25));
            for (quick, exact) in Green::new(kappa).at(distance, distance.ln()).iter().zip(exact) {
                prop_assert!((quick - exact).norm() < 1e-7 * (1.0 + exact.norm()), "{quick} against {exact}");
            }
        }
    }
}
