//! Gain by comparison with a standard gain horn.

use super::{GainError, LevelTable};
use crate::pattern::{Pattern, Scale};

/// A range calibrated with a standard gain horn: G = G_horn + P − P_horn, all in dB.
///
/// The antenna's mismatch stays in P, so G is its realised gain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The horn's realised gain, in dBi.
    pub horn_gain: LevelTable,
    /// The level received with the horn in the antenna's place.
    pub horn_level: LevelTable,
}

impl Comparison {
    /// What reading the horn's files took for granted, and any reason to doubt them.
    pub fn assumptions(&self) -> Vec<String> {
        [&self.horn_gain, &self.horn_level]
            .iter()
            .flat_map(|table| &table.diagnostics)
            .map(ToString::to_string)
            .collect()
    }

    /// `pattern`, received on this range, as realised gain.
    ///
    /// # Errors
    /// If it is in dBi already, or its frequency is unknown or outside either table.
    pub fn apply(&self, pattern: &Pattern) -> Result<Pattern, GainError> {
        if pattern.scale != Scale::Relative {
            return Err(GainError::AlreadyAbsolute);
        }
        let frequency = pattern.frequency.ok_or(GainError::NoFrequency)?;
        let offset = self.horn_gain.at(frequency)? - self.horn_level.at(frequency)?;
        Ok(pattern.as_gain(offset))
    }
}

impl Pattern {
    /// The pattern as realised gain, which is `offset` dB above its levels.
    pub(crate) fn as_gain(&self, offset: f64) -> Self {
        let mut gain = self.clone();
        gain.scale = Scale::RealisedGain;
        for cut in &mut gain.cuts {
            let levels = cut.co.iter_mut().chain(cut.cross.iter_mut().flatten());
            levels.for_each(|level| *level += offset);
        }
        gain
    }
}
