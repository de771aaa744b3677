//! The guide and the space around it at one frequency.

use std::f64::consts::{FRAC_2_PI, PI};
use std::sync::Arc;

use num_complex::Complex64;

use super::edges::{Board, Edges};
use super::surface::Surface;
use crate::antenna::{Antenna, Bend, Laminate};
use crate::units::{MU_0, wavenumber};

/// The substrate between its two copper planes, at one frequency.
///
/// Copper's surface impedance is that of a perfect wall set back by (1 − j)·δ/2, δ the skin depth.
#[derive(Clone, Debug)]
pub(crate) struct Medium {
    /// The free-space wavenumber.
    pub k0: f64,
    /// The squared wavenumber in the substrate, with dielectric and copper loss.
    pub k2: Complex64,
    /// The relative permeability that stands for the two planes' surface impedance.
    pub permeability: Complex64,
    /// How far a perfect wall would lie behind a copper one.
    pub recession: Complex64,
    /// The substrate's thickness.
    pub height: f64,
    /// The reciprocal of the bend radius.
    pub curvature: f64,
    /// The same where the slots open in a conducting cylinder, and otherwise zero.
    pub ground_curvature: f64,
    /// What the board's edges add, unless the ground is endless.
    pub edges: Option<Arc<Edges>>,
}

impl Medium {
    /// `laminate` at `frequency` in Hz.
    pub fn new(laminate: &Laminate, frequency: f64) -> Self {
        let k0 = wavenumber(frequency);
        let skin_depth = (PI * frequency * MU_0 * laminate.conductivity)
            .sqrt()
            .recip();
        // Hammerstad's factor, by which roughness raises the surface resistance.
        let roughness =
            1.0 + FRAC_2_PI * (1.4 * laminate.roughness.powi(2)).atan2(skin_depth.powi(2));
        let recession = Complex64::new(0.5, -0.5 * roughness) * skin_depth;
        let permeability = 1.0 + 2.0 * recession / laminate.thickness;
        let permittivity = laminate.permittivity * Complex64::new(1.0, -laminate.loss_tangent);
        Self {
            k0,
            k2: k0 * k0 * permittivity * permeability,
            permeability,
            recession,
            height: laminate.thickness,
            curvature: 0.0,
            ground_curvature: 0.0,
            edges: None,
        }
    }

    /// The laminate of `antenna` as it is mounted, with the board's edges.
    pub fn of(antenna: &Antenna, frequency: f64) -> Self {
        Self {
            edges: Board::of(antenna).map(|board| board.at(frequency)),
            ..Self::bent(antenna, frequency)
        }
    }

    /// The same without the edges, which take time to solve.
    pub fn bent(antenna: &Antenna, frequency: f64) -> Self {
        let curvature = match antenna.bend {
            Bend::Flat => 0.0,
            Bend::Radius(radius) => radius.recip(),
        };
        Self {
            curvature,
            ground_curvature: match Surface::of(antenna) {
                Surface::Cylinder(_) => curvature,
                Surface::Plane | Surface::Ring(_) => 0.0,
            },
            ..Self::new(&antenna.laminate, frequency)
        }
    }

    /// The width between perfect walls that stands for `width` between copper ones.
    pub fn lossy_width(&self, width: f64) -> Complex64 {
        width + 2.0 * self.recession
    }

    /// The propagation constant γ = α + jβ of the TE_m0 mode in a guide of `width`.
    ///
    /// A bend multiplies γ² by 1 − (b/R)²·(1 + 2γ²b²/5)/12, to second order in b/R.
    pub fn propagation(&self, width: f64, mode: usize) -> Complex64 {
        let straight = (mode as f64 * PI / self.lossy_width(width)).powi(2) - self.k2;
        let bend = (self.height * self.curvature).powi(2) / 12.0;
        // The expansion is for modes that vary little over the height; the others die at once.
        let variation = (straight.re * self.height.powi(2)).min(1.0);
        decay_rate(straight * (1.0 - bend * (1.0 + 0.4 * variation)))
    }
}

/// The TE10 mode's propagation constant in a flat length of `antenna`'s guide.
pub(crate) fn straight_propagation(antenna: &Antenna, frequency: f64) -> Complex64 {
    Medium::new(&antenna.laminate, frequency).propagation(antenna.equivalent_width(), 1)
}

/// The root of `square` for a wave that decays or travels away from its source.
pub(super) fn decay_rate(square: Complex64) -> Complex64 {
    // The algebraic root is several times as fast as the polar one of `Complex64::sqrt`.
    let larger = ((square.norm_sqr().sqrt() + square.re.abs()) / 2.0).sqrt();
    let smaller = square.im / (2.0 * larger);
    if square.re >= 0.0 {
        Complex64::new(larger, smaller)
    } else {
        Complex64::new(smaller, larger)
    }
}
