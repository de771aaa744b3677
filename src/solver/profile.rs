//! Green's functions averaged across a slot.
//!
//! The field across a slot of width w has the edge profile 1/√(1 − s²), s = 2y/w. The distance Δ
//! between two points drawn from it has the moments ⟨|Δ/w|ⁿ⟩ = μₙ², where μₙ = ⟨|sin|ⁿ⟩. Every
//! function here takes z = κw, with κ the decay rate across the slot.

use std::f64::consts::{FRAC_2_PI, LN_2, PI};
use std::sync::LazyLock;

use num_complex::Complex64;

use super::quadrature::{Measure, Rule};
use super::table::LogTable;

/// How many Chebyshev profiles, even and odd, resolve the field across a slot.
pub(super) const PROFILES: usize = 9;

/// Integrals over η = k_y·w/2, for an open region.
pub(super) static OPEN: LazyLock<Rule<f64>> = LazyLock::new(|| {
    let mut rule = Rule::new(PROFILES);
    for (from, to) in [(0.0, 0.01), (0.01, 0.05), (0.05, 0.25), (0.25, 1.0)] {
        rule.add_panel(Measure::Integral, from, to, 5);
    }
    rule.add_panel(Measure::Integral, 1.0, 4.0, 7);
    with_tail(rule, Measure::Integral)
});

/// Sums over the modes between the slot's two long walls.
pub(super) static WALLED: LazyLock<Rule<f64>> = LazyLock::new(|| {
    let mut rule = Rule::new(PROFILES);
    rule.add_panel(Measure::Modes, 0.0, 4.0, 0);
    with_tail(rule, Measure::Modes)
});

fn with_tail(mut rule: Rule<f64>, measure: Measure) -> Rule<f64> {
    for edges in [4.0, 25.0, 200.0, 5e3, 1e6].windows(2) {
        rule.add_tail(measure, edges[0], edges[1], 6);
    }
    rule
}

/// ⟨cosh(κΔ)⟩, which is I₀²(z/2), and ⟨sinh(κ|Δ|)⟩.
pub(super) fn mean_cosh_sinh(z: Complex64) -> (Complex64, Complex64) {
    let z2 = z * z;
    let series = |mut term: Complex64, first: u32| {
        let mut sum = term;
        for n in (first..400).step_by(2).map(f64::from) {
            term *= z2 * ((n - 1.0) / (n * n * n));
            sum += term;
            if term.norm_sqr() < 1e-20 * sum.norm_sqr() {
                break;
            }
        }
        sum
    };
    (series(Complex64::ONE, 2), series(z * FRAC_2_PI.powi(2), 3))
}

/// ⟨K₀(κ|Δ|)⟩/π, the half-space's Green's function, by its series in z².
pub(super) fn half_space(z2: Complex64) -> Complex64 {
    const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
    let mut bracket = 3.0 * LN_2 - EULER_GAMMA - 0.5 * z2.ln();
    let mut term = Complex64::ONE;
    let mut sum = bracket;
    for k in (1..200).map(f64::from) {
        term *= z2 * ((2.0 * k - 1.0) / (4.0 * k * k)).powi(2);
        bracket += 2.0 / k - 1.0 / (k - 0.5);
        sum += term * bracket;
        if term.norm_sqr() < 1e-20 {
            break;
        }
    }
    sum / PI
}

/// (2/π)·∫ J₀²(η)·kernel(q·w) dη with (q·w)² = z² + 4η²: a spectral kernel's mean, times w.
pub(super) fn average(z2: f64, kernel: impl Fn(f64) -> f64) -> f64 {
    let at_node = |eta: &f64| kernel(z2 + 4.0 * eta * eta);
    let values: Vec<f64> = OPEN.nodes.iter().map(at_node).collect();
    FRAC_2_PI * OPEN.integrate(0, 0, &values)
}

/// [`half_space`] for real z² of any size.
pub(super) fn real_half_space(z2: f64) -> f64 {
    static TABLE: LazyLock<LogTable<1>> = LazyLock::new(|| {
        let scaled = |z2: f64| [average(z2, |q2| 1.0 / q2.sqrt()) * (1.0 + z2).sqrt()];
        LogTable::new(0.0, 1e-4, 1e8, scaled)
    });
    if z2 < 1.0 {
        return half_space(z2.into()).re;
    }
    TABLE.at(z2)[0] / (1.0 + z2).sqrt()
}

/// ⟨exp(−κ|Δ|)⟩ for real z² of any size.
pub(super) fn real_mean_decay(z2: f64) -> f64 {
    static TABLE: LazyLock<LogTable<1>> = LazyLock::new(|| {
        let scaled = |z2: f64| [average(z2, |q2| 1.0 / q2) * 2.0 * (z2 * (1.0 + z2)).sqrt()];
        LogTable::new(0.0, 1e-4, 1e8, scaled)
    });
    if z2 < 1.0 {
        let (cosh, sinh) = mean_cosh_sinh(z2.sqrt().into());
        return (cosh - sinh).re;
    }
    TABLE.at(z2)[0] / (1.0 + z2).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn series_and_spectral_integrals_agree() {
        for z in [1.01_f64, 1.7, 3.0, 7.0] {
            let (cosh, sinh) = mean_cosh_sinh(z.into());
            let decay = real_mean_decay(z * z) / (cosh - sinh).re;
            let outside = real_half_space(z * z) / half_space((z * z).into()).re;
            assert!((decay - 1.0).abs() < 2e-4, "{z}: {decay}");
            assert!((outside - 1.0).abs() < 2e-4, "{z}: {outside}");
        }
    }
}
