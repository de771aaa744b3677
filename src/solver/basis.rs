//! The functions in which the field along a slot is expanded, and the rules that integrate them.
//!
//! Function p = 1, 2, … is ±√(1 − t²)·U_{p−1}(t)/(pπl), with l the half-length and t = x/l. Its
//! transform ∫ f·exp(jkx) dx is J_p(ξ)/ξ for odd p and j·J_p(ξ)/ξ for even p, with ξ = kl.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::Mul;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use num_complex::{Complex64, ComplexFloat};

use super::quadrature::{Measure, Rule};

/// The sign of function `order`, which keeps its transform's phase at 1 or j.
fn sign(order: usize) -> f64 {
    if ((order - 1) / 2).is_multiple_of(2) {
        1.0
    } else {
        -1.0
    }
}

/// The phase of function `order`'s transform.
pub(super) fn phase(order: usize) -> Complex64 {
    if order % 2 == 1 {
        Complex64::ONE
    } else {
        Complex64::I
    }
}

/// Function `order` at t = cos `angle`, times the half-length.
pub(super) fn value(order: usize, angle: f64) -> f64 {
    let p = order as f64;
    sign(order) * (p * angle).sin() / (p * PI)
}

/// How many more functions resolve the field at a slot's tips. They couple to no other slot.
pub(super) const TIP_FUNCTIONS: usize = 6;
/// The most functions along a slot, with those for its tips.
const MOST: usize = *super::FUNCTIONS.end() + TIP_FUNCTIONS;

/// The most terms of a series, and the reciprocals that it needs, since dividing is slow.
const TERMS: usize = 300;
static RECIPROCALS: [f64; TERMS + MOST] = {
    let (mut table, mut n) = ([0.0; TERMS + MOST], 1);
    while n < table.len() {
        table[n] = 1.0 / n as f64;
        n += 1;
    }
    table
};

/// J₀(ξ), and then J_p(ξ)/ξ for p up to `highest`, for |Re ξ| below about 25.
///
/// G_p = J_p/(ξ/2)^p is summed for the two highest orders and recurs downward from them.
pub(super) fn transforms<T>(xi: T, highest: usize) -> [T; MOST + 2]
where
    T: ComplexFloat<Real = f64> + Mul<f64, Output = T>,
{
    let half = xi * 0.5;
    let square = half * half;
    let mut values = [T::zero(); MOST + 2];
    let mut term = T::one() * RECIPROCALS[1..=highest].iter().product::<f64>();
    let (mut top, mut beyond) = (T::zero(), T::zero());
    for (lower, upper) in RECIPROCALS[1..TERMS]
        .iter()
        .zip(&RECIPROCALS[highest + 1..])
    {
        (top, beyond) = (top + term, beyond + term * *upper);
        term = term * (square * (-lower * upper));
        if term.l1_norm() < 1e-12 * top.l1_norm() {
            break;
        }
    }
    (values[highest], values[highest + 1]) = (top, beyond);
    for p in (1..=highest).rev() {
        values[p - 1] = values[p] * p as f64 - square * values[p + 1];
    }
    let mut power = T::one() * 0.5;
    for value in &mut values[1..=highest] {
        *value = *value * power;
        power = power * half;
    }
    values
}

/// Rules in ξ for the reaction of a slot's functions on each other.
pub(super) struct Rules {
    /// From 0 to [`Rules::turn`], on a path lifted over the poles and branch points.
    pub lifted: Rule<Complex64>,
    /// The whole real axis.
    pub real: Rule<f64>,
    /// The modes between the slot's two end walls.
    pub modes: Rule<f64>,
    /// Where the lifted path meets the real axis again.
    pub turn: f64,
}

/// How far in ξ each stretch of the lifted path reaches.
const STRETCH: f64 = 3.0;

impl Rules {
    /// The rules for `functions` functions and singularities up to ξ = `reach`, built once.
    pub fn shared(functions: usize, reach: f64) -> Arc<Self> {
        type Built = HashMap<(usize, usize), Arc<Rules>>;
        static BUILT: LazyLock<Mutex<Built>> = LazyLock::new(Mutex::default);
        let stretches = (reach / STRETCH).ceil().max(1.0) as usize;
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = built.entry((functions, stretches));
        Arc::clone(entry.or_insert_with(|| Arc::new(Self::new(functions, stretches))))
    }

    fn new(functions: usize, stretches: usize) -> Self {
        let orders = functions + 1;
        let corner = |x: f64| Complex64::new(x, x.min(1.0));
        let plateau = STRETCH * stretches as f64;
        let turn = plateau + 2.0;
        let mut lifted = Rule::new(orders);
        lifted.add_path(corner(0.0), corner(0.3), 4);
        lifted.add_path(corner(0.3), corner(1.0), 5);
        lifted.add_path(corner(1.0), corner(STRETCH), 7);
        for from in (1..stretches).map(|stretch| STRETCH * stretch as f64) {
            lifted.add_path(corner(from), corner(from + STRETCH), 9);
        }
        lifted.add_path(corner(plateau), turn.into(), 7);
        let [real, modes] = [Measure::Integral, Measure::Modes].map(|measure| {
            let mut rule = Rule::new(orders);
            rule.add_panel(measure, 0.0, turn, 5 + 4 * stretches);
            for edges in [turn, 3.0 * turn, 20.0 * turn, 2e3, 1e5].windows(2) {
                rule.add_tail(measure, edges[0], edges[1], 5);
            }
            rule
        });
        Self {
            lifted,
            real,
            modes,
            turn,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::bessel;

    #[test]
    fn the_short_series_agrees_with_the_bessel_library() {
        for xi in [
            Complex64::new(0.3, 0.0),
            Complex64::new(14.0, -0.1),
            Complex64::new(0.01, -40.0),
        ] {
            let mut exact = [Complex64::ZERO; 12];
            bessel::scaled_j(xi, &mut exact);
            let quick = transforms(xi, 11);
            for order in 1..12 {
                assert!((quick[order] * xi / xi.im.abs().exp() - exact[order]).norm() < 1e-9);
            }
        }
    }
}
