//! A far field against two angles, as a file gives it.

use super::basis::{Frame, Pair, State};
use super::coordinates::Grid;
use super::sample::FieldSample;
use super::{Pattern, Scale};

/// What a reader finds at one frequency.
#[derive(Clone, Debug)]
pub(crate) enum Parsed {
    /// Components against two angles.
    Field(Field),
    /// Cuts that need no conversion.
    Pattern(Pattern),
}

/// The far field at one frequency.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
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

/// What the two components are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Basis {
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
