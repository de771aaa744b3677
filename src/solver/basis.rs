//! The functions in which the field along a slot is expanded, and the rules that integrate them.
//!
//! Function p = 1, 2, … is ±√(1 − t²)·U_{p−1}(t)/(pπl), with l the half-length and t = x/l. Its
//! transform ∫ f·exp(jkx) dx is J_p(ξ)/ξ for odd p and j·J_p(ξ)/ξ for even p, with ξ = kl.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use num_complex::Complex64;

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

/// Rules in ξ for the reaction of a slot's functions on each other.
pub(super) struct Spectrum {
    /// From 0 to [`Spectrum::turn`], on a path lifted over the poles and branch points.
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

impl Spectrum {
    /// The rules for `functions` functions and singularities up to ξ = `reach`, built once.
    pub fn shared(functions: usize, reach: f64) -> Arc<Self> {
        type Built = HashMap<(usize, usize), Arc<Spectrum>>;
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
