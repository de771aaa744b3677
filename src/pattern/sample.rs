//! The far field in one direction.

use num_complex::Complex64;

/// The field in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FieldSample {
    pub line: usize,
    /// In degrees: θ then φ, or azimuth then elevation.
    pub angles: [f64; 2],
    /// Amplitudes, for the time dependence e^{jωt}.
    pub components: [Complex64; 2],
}

impl FieldSample {
    /// The total power.
    pub fn power(&self) -> f64 {
        self.components[0].norm_sqr() + self.components[1].norm_sqr()
    }
}
