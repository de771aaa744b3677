//! Runs of Bessel functions of integer order.

use complex_bessel::{Scaling, besselj_seq_into, hankel2_seq_into};
use num_complex::Complex64;

/// J₀(z), J₁(z), … into `out`, each times exp(−|Im z|).
///
/// Arguments too large for the library give NaN, which the solver reports as out of range.
pub(super) fn scaled_j(z: Complex64, out: &mut [Complex64]) {
    if besselj_seq_into(0.0, z, Scaling::Exponential, out).is_err() {
        out.fill(f64::NAN.into());
    }
}

/// J₀(x), …, J_highest(x) for real `x`.
pub(super) fn real_j(x: f64, highest: usize) -> Vec<f64> {
    let mut values = vec![Complex64::ZERO; highest + 1];
    scaled_j(x.into(), &mut values);
    values.iter().map(|value| value.re).collect()
}

/// The outgoing Hankel functions H₀⁽²⁾(z), …, H_highest⁽²⁾(z), by upward recurrence.
///
/// Orders far above |z| overflow to infinity or NaN.
pub(super) fn hankel(z: Complex64, highest: usize) -> Vec<Complex64> {
    let mut values = vec![Complex64::ZERO; highest.max(1) + 1];
    if hankel2_seq_into(0.0, z, Scaling::Unscaled, &mut values[..2]).is_err() {
        values.fill(f64::NAN.into());
    }
    let step = 2.0 / z;
    for order in 1..highest {
        values[order + 1] = step * order as f64 * values[order] - values[order - 1];
    }
    values
}
