//! Radiation patterns, with their file formats, metrics and gain.

mod assemble;
mod beam;
mod field;
mod formats;
mod frequency;
mod gain;
mod metrics;
mod read;
mod steering;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod write;

pub use gain::{Comparison, Directivity, GainError, LevelTable};
pub use metrics::{Absence, Metrics};
pub use read::{AngleUnit, LevelUnit, ReadOptions, Reading, read};
pub use steering::Steering;

/// The far field of an antenna at one frequency: measured, simulated or predicted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pattern {
    /// The frequency in Hz, where the source names one.
    pub frequency: Option<f64>,
    /// What the levels of the cuts stand for.
    pub scale: Scale,
    /// The cuts. Never empty.
    pub cuts: Vec<Cut>,
    /// The peak directivity in dBi, by integration over the sphere.
    pub directivity: Option<f64>,
    /// The share of the sphere that the samples cover, from 0 to 1, where they form a grid.
    pub coverage: Option<f64>,
}

impl Pattern {
    /// A pattern known only by its `cuts`, at `frequency` in Hz.
    pub fn new(frequency: Option<f64>, scale: Scale, cuts: Vec<Cut>) -> Self {
        Self {
            frequency,
            scale,
            cuts,
            directivity: None,
            coverage: None,
        }
    }
}

/// What a pattern's decibels are relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Nothing stated: a receiver's level, or a normalised pattern.
    Relative,
    /// Realised gain, in dBi.
    RealisedGain,
    /// Directivity, in dBi.
    Directivity,
}

/// Levels against one angle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// What tells the cut from the pattern's others, such as `phi = 90°`; may be empty.
    pub label: String,
    /// The angles in degrees, strictly rising.
    pub angles: Vec<f64>,
    /// The co-polar level in dB at each angle.
    pub co: Vec<f64>,
    /// The cross-polar level in dB at each angle, where known.
    pub cross: Option<Vec<f64>>,
}
