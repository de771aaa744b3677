//! The relation between a line's propagation constant and its permittivity.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::units::{MU_0, SPEED_OF_LIGHT, wavenumber};

/// What is known of the lines before they are measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Medium {
    /// An estimate: the laminate's for a guide, and otherwise the line's effective one.
    pub permittivity: f64,
    /// The equivalent solid-walled width, where the line is a guide.
    pub width: Option<f64>,
    /// The substrate's thickness and the copper's conductivity, where they are known.
    pub copper: Option<(f64, f64)>,
}

impl Medium {
    /// The width of the guide that cuts off at `cutoff` Hz when filled with `permittivity`.
    pub fn width_for(cutoff: f64, permittivity: f64) -> f64 {
        SPEED_OF_LIGHT / (2.0 * cutoff * permittivity.sqrt())
    }

    fn cutoff_squared(&self) -> f64 {
        self.width.map_or(0.0, |width| (PI / width).powi(2))
    }

    /// β = √(ε·k₀² − k_c²) of the lossless line, and zero below cut-off.
    pub(super) fn phase_constant(&self, frequency: f64) -> f64 {
        let square = self.permittivity * wavenumber(frequency).powi(2) - self.cutoff_squared();
        square.max(0.0).sqrt()
    }

    /// The same line with the permittivity that gives it the phase constant `beta`.
    pub(super) fn matching(self, beta: f64, frequency: f64) -> Self {
        let permittivity = (beta * beta + self.cutoff_squared()) / wavenumber(frequency).powi(2);
        Self {
            permittivity,
            ..self
        }
    }

    /// The laminate's complex permittivity, from γ² = (π/(a + 2r))² − k₀²·ε·(1 + 2r/h).
    ///
    /// Smooth copper acts as a perfect wall set back by r = (1 − j)·δ/2, δ the skin depth.
    pub(super) fn laminate(&self, gamma: Complex64, frequency: f64) -> Option<Complex64> {
        let (thickness, conductivity) = self.copper.unwrap_or((1.0, f64::INFINITY));
        let setback = Complex64::new(0.5, -0.5) / (PI * frequency * MU_0 * conductivity).sqrt();
        let transverse = PI / (self.width? + 2.0 * setback);
        let filling = wavenumber(frequency).powi(2) * (1.0 + 2.0 * setback / thickness);
        Some((transverse * transverse - gamma * gamma) / filling)
    }
}
