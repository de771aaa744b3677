//! Radiation patterns, with their metrics and gain. [`read()`] takes them from files.

pub(crate) mod basis;
mod beam;
mod contour;
pub(crate) mod coordinates;
pub(crate) mod copolar;
pub(crate) mod doubt;
pub(crate) mod field;
mod filter;
mod gain;
mod lobes;
pub(crate) mod mesh;
mod metrics;
mod noise;
mod parabola;
mod polarisation;
mod principal;
mod restore;
pub(crate) mod sample;
mod shape;
pub(crate) mod sphere;
mod steering;
pub(crate) mod survey;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod trace;
pub(crate) mod vector;
mod write;

pub use crate::pattern_reader::{AnglePair, AngleUnit, LevelUnit, ReadOptions, Reading, read};
pub use doubt::Doubt;
pub(crate) use gain::HIGHEST_DBI;
pub use gain::{Comparison, Directivity, GainError, LevelTable};
pub use metrics::{Absence, Metrics};
pub use polarisation::Polarisation;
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
    /// The directivity in dBi of the co-polar peak, by integration over the sphere.
    pub directivity: Option<f64>,
    /// The share of the sphere that the samples cover, from 0 to 1, where they form a grid.
    pub coverage: Option<f64>,
    pub(crate) survey: Option<survey::GridFigures>,
    /// The doubts that a grid casts on the pattern as a whole.
    pub(crate) doubts: Vec<Doubt>,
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
            survey: None,
            doubts: Vec::new(),
        }
    }

    /// Counts every cut's angles from `zero` degrees, and the other way if `reversed`.
    pub fn orient(&mut self, zero: f64, reversed: bool) {
        for Cut {
            angles, co, cross, ..
        } in &mut self.cuts
        {
            angles.iter_mut().for_each(|angle| *angle -= zero);
            if reversed {
                angles.iter_mut().for_each(|angle| *angle = -*angle);
                ([angles, co].into_iter().chain(cross)).for_each(|values| values.reverse());
            }
        }
    }

    /// Keeps only `cut`. The directivity becomes that of its peak, so the efficiency stays.
    pub(crate) fn narrow_to(&mut self, cut: Cut) {
        let fall = self.metrics().peak_db.zip(cut.metrics().peak_db);
        self.directivity = (self.directivity.zip(fall)).map(|(dbi, (all, own))| dbi - all + own);
        let own = self.cuts.iter().position(|other| *other == cut);
        self.doubts
            .extend(own.and_then(|index| self.doubt_of_cut(index)));
        (self.cuts, self.survey) = (vec![cut], None);
    }
}

/// What a pattern's decibels are relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scale {
    /// Nothing stated: a receiver's level, or a normalised pattern.
    Relative,
    /// Realised gain, in dBi.
    #[serde(rename = "gain")]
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

impl Cut {
    /// The level of the highest co-polar sample.
    pub(crate) fn highest(&self) -> f64 {
        self.co.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }

    /// The samples no more than 90° from the normal, with their angles between −90° and 90°.
    pub(crate) fn front(&self) -> Self {
        let angles = self
            .angles
            .iter()
            .map(|angle| trace::wrap(*angle))
            .enumerate();
        let mut kept: Vec<_> = angles.filter(|(_, angle)| angle.abs() <= 90.0).collect();
        kept.sort_by(|a, b| a.1.total_cmp(&b.1));
        kept.dedup_by_key(|(_, angle)| *angle);
        let pick = |levels: &[f64]| kept.iter().map(|(index, _)| levels[*index]).collect();
        Self {
            label: self.label.clone(),
            angles: kept.iter().map(|(_, angle)| *angle).collect(),
            co: pick(&self.co),
            cross: self.cross.as_deref().map(pick),
        }
    }

    /// The co-polar level at `angle`, with the field straight between samples; none outside them.
    pub(crate) fn level_at(&self, angle: f64) -> Option<f64> {
        let above = self.angles.partition_point(|other| *other < angle);
        if *self.angles.get(above)? == angle {
            return Some(self.co[above]);
        }
        let below = above.checked_sub(1)?;
        let part = (angle - self.angles[below]) / (self.angles[above] - self.angles[below]);
        let [low, high] = [below, above].map(|index| 10f64.powf(self.co[index] / 20.0));
        Some(crate::units::power_db((low + part * (high - low)).powi(2)))
    }
}
