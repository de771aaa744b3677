//! What a user may tell the readers.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::numeric::Gate;
use crate::pattern::{Polarisation, Scale};

/// What a file leaves unsaid. Each field is the command-line option of the same name.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The frequency in Hz of a file with no frequency column, in place of its title's or name's.
    pub frequency: Option<f64>,
    /// The size in Hz of the unit of frequencies written without one.
    pub frequency_unit: Option<f64>,
    /// The header, or number from 1, of the swept angle's column.
    pub angle_column: Option<String>,
    /// The same for the co-polar level.
    pub level_column: Option<String>,
    /// The same for the cross-polar level.
    pub cross_column: Option<String>,
    /// The unit of the angles, whatever the header says.
    pub angle_unit: Option<AngleUnit>,
    /// The unit of the levels, whatever the header says.
    pub level_unit: Option<LevelUnit>,
    /// What the levels stand for, whatever the header says.
    pub scale: Option<Scale>,
    /// The angles of a table's first two columns, or of a matrix's rows and columns.
    pub angle_pair: Option<AnglePair>,
    /// The co-polar part of a field of two components, in place of the strongest at the peak.
    pub polarisation: Option<Polarisation>,
    /// Files whose levels are the cross-polar levels of those read (`--cross-file`).
    pub cross_files: Vec<PathBuf>,
    /// The span of time to keep of complex sweeps.
    pub gate: Option<Gate>,
    /// The value wanted of each design variable of a parametric sweep, by name.
    pub select: Vec<(String, f64)>,
    /// The frequencies in Hz that the antenna may be for. They settle a name such as `board_1_28GHz`.
    #[serde(skip)]
    pub(crate) plausible: Option<RangeInclusive<f64>>,
}

impl ReadOptions {
    /// The same units and scale, for other files of the same range whose columns may differ.
    #[must_use]
    pub fn without_columns(&self) -> Self {
        Self {
            angle_column: None,
            level_column: None,
            cross_column: None,
            angle_pair: None,
            polarisation: None,
            cross_files: Vec::new(),
            select: Vec::new(),
            ..self.clone()
        }
    }
}

/// Two angles, in the order in which a table has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AnglePair {
    /// θ, then φ.
    ThetaPhi,
    /// φ, then θ.
    PhiTheta,
    /// Azimuth, then elevation.
    AzEl,
    /// Elevation, then azimuth.
    ElAz,
}

impl AnglePair {
    /// The pair called `theta-phi`, `phi-theta`, `az-el` or `el-az`.
    pub fn named(word: &str) -> Option<Self> {
        let all = [Self::ThetaPhi, Self::PhiTheta, Self::AzEl, Self::ElAz];
        (all.into_iter()).find(|pair| pair.names().join("-").eq_ignore_ascii_case(word))
    }

    pub(super) fn names(self) -> [&'static str; 2] {
        match self {
            Self::ThetaPhi => ["theta", "phi"],
            Self::PhiTheta => ["phi", "theta"],
            Self::AzEl => ["az", "el"],
            Self::ElAz => ["el", "az"],
        }
    }
}

/// The unit of a file's angles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[non_exhaustive]
pub enum AngleUnit {
    /// Degrees.
    #[serde(rename = "deg")]
    Degrees,
    /// Radians.
    #[serde(rename = "rad")]
    Radians,
}

/// The unit of a file's levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LevelUnit {
    /// Decibels, relative to anything.
    #[serde(rename = "db")]
    Decibels,
    /// Proportional to power: 10 log₁₀ gives decibels.
    Power,
    /// Proportional to field or voltage: 20 log₁₀ gives decibels.
    Amplitude,
}
