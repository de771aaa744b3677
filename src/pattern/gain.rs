//! Gain by comparison with a standard gain horn, and the directivity that efficiency needs.

use std::path::{Path, PathBuf};

use super::read::{Purpose, file_name, read_for};
use super::{Metrics, Pattern, ReadOptions, Scale};
use crate::input::InputError;
use crate::units::format_frequency;

/// Frequencies this close, as a fraction, are one: files round them differently.
const SAME_FREQUENCY: f64 = 1e-6;

/// Why a gain or an efficiency cannot be given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GainError {
    /// The pattern names no frequency.
    #[error(
        "a pattern has no frequency to look up\n  help: put it in the file's name, as in 24p5GHz, or give --frequency"
    )]
    NoFrequency,
    /// A table does not cover the frequency.
    #[error("{table} covers {} to {}, not {}\n  help: tables are never extrapolated: extend it, or leave that frequency out",
        format_frequency(*.start), format_frequency(*.stop), format_frequency(*.frequency))]
    OutOfRange {
        /// The table's files.
        table: String,
        /// The frequency asked for, in Hz.
        frequency: f64,
        /// The table's lowest frequency.
        start: f64,
        /// Its highest.
        stop: f64,
    },
    /// The pattern is not a received level.
    #[error(
        "the pattern is already in dBi, so the horn would calibrate it twice\n  help: leave the horn out, or give --scale relative if these are received levels"
    )]
    AlreadyAbsolute,
}

/// Decibels against frequency.
#[derive(Clone, Debug, PartialEq)]
pub struct LevelTable {
    name: String,
    /// Pairs of Hz and dB, by rising frequency. Never empty.
    points: Vec<(f64, f64)>,
    assumptions: Vec<String>,
}

impl LevelTable {
    /// Reads tables against frequency, or pattern files, whose peaks it takes. `scale` is what the
    /// levels are meant to be; it picks the column where a file has several.
    fn read(paths: &[PathBuf], scale: Scale, options: &ReadOptions) -> Result<Self, InputError> {
        let reading = read_for(Purpose::Sweep(scale), paths, options)?;
        let name = paths
            .iter()
            .map(|path| file_name(path))
            .collect::<Vec<_>>()
            .join(", ");
        let path = match paths {
            [path] => path,
            _ => Path::new(&name),
        };
        let fault = |problem, remedy| InputError::new(path, problem, remedy);
        let mut points = Vec::new();
        for pattern in &reading.patterns {
            match (scale, pattern.scale) {
                (Scale::Directivity, Scale::Relative | Scale::RealisedGain) => {
                    return Err(fault(
                        "has no directivity column",
                        "if the levels are directivity, head them directivity_dbi",
                    ));
                }
                (Scale::Relative, Scale::RealisedGain | Scale::Directivity) => {
                    return Err(fault(
                        "is in dBi, where the level received with the horn is needed",
                        "check that the horn's two files are not swapped; head a received level level_db",
                    ));
                }
                _ => {}
            }
            let point = pattern.frequency.zip(pattern.metrics().peak_db);
            points.push(point.ok_or_else(|| {
                fault(
                    "names no frequency",
                    "add a frequency column, or put it in the name, as in 24p5GHz",
                )
            })?);
        }
        if points.is_empty() {
            return Err(fault("no file gives the horn's level", "name at least one"));
        }
        Ok(Self {
            name,
            points,
            assumptions: reading.assumptions,
        })
    }

    /// The level at `frequency` in Hz, on the straight line in dB between its neighbours.
    ///
    /// # Errors
    /// Outside the table.
    pub fn at(&self, frequency: f64) -> Result<f64, GainError> {
        let slack = SAME_FREQUENCY * frequency;
        let next = self
            .points
            .partition_point(|point| point.0 < frequency - slack);
        match (self.points[..next].last(), self.points.get(next)) {
            (_, Some(above)) if above.0 <= frequency + slack => Ok(above.1),
            (Some(below), Some(above)) => {
                Ok(below.1 + (above.1 - below.1) * (frequency - below.0) / (above.0 - below.0))
            }
            _ => Err(GainError::OutOfRange {
                table: self.name.clone(),
                frequency,
                start: self.points[0].0,
                stop: self.points[self.points.len() - 1].0,
            }),
        }
    }
}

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
    /// Reads the horn's gain table, and its received level from tables against frequency or from
    /// pattern files. `options` apply to the received level alone.
    ///
    /// # Errors
    /// If a file is damaged or ambiguous, or names no frequency.
    pub fn read(
        horn_gain: &Path,
        horn_level: &[PathBuf],
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        Ok(Self {
            horn_gain: LevelTable::read(
                &[horn_gain.to_owned()],
                Scale::RealisedGain,
                &ReadOptions::default(),
            )?,
            horn_level: LevelTable::read(horn_level, Scale::Relative, options)?,
        })
    }

    /// What reading the horn's files took for granted.
    pub fn assumptions(&self) -> Vec<String> {
        [
            &self.horn_gain.assumptions[..],
            &self.horn_level.assumptions,
        ]
        .concat()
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
        let mut gain = pattern.clone();
        gain.scale = Scale::RealisedGain;
        for cut in &mut gain.cuts {
            let levels = cut.co.iter_mut().chain(cut.cross.iter_mut().flatten());
            levels.for_each(|level| *level += offset);
        }
        Ok(gain)
    }
}

/// A directivity from outside the measurement, with its source.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Directivity {
    /// The user's figure in dBi, for every frequency.
    Given(f64),
    /// From tables, or from the peaks of a simulation's patterns.
    Table(LevelTable),
}

impl Directivity {
    /// Reads tables against frequency, or a simulation's patterns, with a directivity column.
    ///
    /// # Errors
    /// If a file is damaged, names no frequency or does not hold directivity.
    pub fn read(paths: &[PathBuf]) -> Result<Self, InputError> {
        LevelTable::read(paths, Scale::Directivity, &ReadOptions::default()).map(Self::Table)
    }

    /// Where the directivity comes from, in words, to be shown beside any efficiency.
    pub fn source(&self) -> String {
        match self {
            Self::Given(_) => "given by the user".to_owned(),
            Self::Table(table) => format!("from {}", table.name),
        }
    }

    /// What reading the files took for granted.
    pub fn assumptions(&self) -> Vec<String> {
        match self {
            Self::Given(_) => Vec::new(),
            Self::Table(table) => table.assumptions.clone(),
        }
    }

    /// The metrics of `pattern` with this directivity and, if it is realised gain, the efficiency.
    ///
    /// # Errors
    /// If the pattern's frequency is unknown or outside the table.
    pub fn metrics(&self, pattern: &Pattern) -> Result<Metrics, GainError> {
        let directivity = match self {
            Self::Given(dbi) => *dbi,
            Self::Table(table) => table.at(pattern.frequency.ok_or(GainError::NoFrequency)?)?,
        };
        Ok(pattern.metrics().with_directivity(directivity))
    }
}
