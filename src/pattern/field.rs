//! A far field against two angles, as a file gives it.

use num_complex::Complex64;

use super::{Pattern, Scale};

/// What a reader finds at one frequency.
#[derive(Clone, Debug)]
pub(super) enum Parsed {
    /// Components against two angles.
    Field(Field),
    /// Cuts that need no conversion.
    Pattern(Pattern),
}

/// The far field at one frequency.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Field {
    /// In Hz, where the file names one.
    pub frequency: Option<f64>,
    /// What |c₀|² + |c₁|² stands for.
    pub scale: Scale,
    pub grid: Grid,
    pub basis: Basis,
    /// Whether the components' phases are the field's.
    pub has_phase: bool,
    /// In any order.
    pub samples: Vec<FieldSample>,
}

/// The field in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FieldSample {
    pub line: usize,
    /// In degrees: θ then φ, or azimuth then elevation.
    pub angles: [f64; 2],
    /// Amplitudes, for the time dependence e^{jωt}.
    pub components: [Complex64; 2],
}

/// What the two angles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grid {
    /// θ from the z axis, which may be negative, and φ around it.
    ThetaPhi,
    /// Azimuth over elevation: the poles are at an elevation of ±90°.
    AzEl,
    /// Elevation over azimuth: the poles are at an azimuth of ±90°. Azimuth still comes first.
    ElAz,
}

/// What the two components are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// Along θ, then φ.
    ThetaPhi,
    /// Ludwig's third definition: x (horizontal), then y (vertical).
    Ludwig3,
    /// Right-hand, then left-hand: (Eₓ ± jEᵧ)/√2 of the Ludwig 3 components.
    Circular,
    /// Co-polar, then cross-polar, as the file defines them. The second is zero if not given.
    CoCross,
    /// The whole field, then zero.
    Total,
}

impl Parsed {
    pub fn frequency(&self) -> Option<f64> {
        match self {
            Self::Field(field) => field.frequency,
            Self::Pattern(pattern) => pattern.frequency,
        }
    }
}

impl FieldSample {
    /// The total power.
    pub fn power(&self) -> f64 {
        self.components[0].norm_sqr() + self.components[1].norm_sqr()
    }
}
