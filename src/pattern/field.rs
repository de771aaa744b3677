//! A far field against two angles, as a file gives it.

use num_complex::Complex64;

use super::basis::{Frame, Pair, State};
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Basis {
    /// As the file says.
    Pair(Pair),
    /// One of two pairs that files label alike, the likelier first. The field itself tells which.
    Either([Pair; 2]),
    /// One component, then zero.
    One {
        frame: Frame,
        state: State,
        /// What the file's amplitudes were multiplied by, to put them on the field's scale.
        factor: f64,
    },
    /// Co-polar, then cross-polar, as the file defines them. The second is zero if not given.
    CoCross,
    /// The whole field, then zero.
    Total,
}

impl Basis {
    pub const THETA_PHI: Self = Self::Pair(Pair::SPHERICAL);
}

impl Field {
    /// The strongest sample. Of near equals it is the nearest to θ = 0, since a dipole is as strong
    /// behind, where Ludwig 3 means nothing.
    pub fn peak(&self) -> Option<&FieldSample> {
        let most = self
            .samples
            .iter()
            .map(FieldSample::power)
            .fold(0.0, f64::max);
        let height = |sample: &FieldSample| self.grid.unit_vector(sample.angles)[2];
        (self.samples.iter().filter(|s| s.power() >= 0.999 * most))
            .max_by(|a, b| height(a).total_cmp(&height(b)))
    }

    /// Whether `sample` is within 30° of the z axis, around which the θ and φ directions spin.
    pub fn is_near_pole(&self, sample: &FieldSample) -> bool {
        let [x, y, _] = self.grid.unit_vector(sample.angles);
        x.hypot(y) < 0.5 + 1e-9
    }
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
