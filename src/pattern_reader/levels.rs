//! Levels against frequency: a horn's gain, a received level or a directivity.

use std::path::{Path, PathBuf};

use super::ReadOptions;
use super::read::read_for;
use super::source::{Purpose, file_name};
use crate::input::{DiagnosticKind, InputError};
use crate::pattern::{Comparison, Cut, Directivity, LevelTable, Scale};

impl LevelTable {
    /// Reads tables against frequency, or pattern files, whose peaks it takes. `scale` is what the
    /// levels are meant to be; it picks the column where a file has several.
    pub(crate) fn read(
        paths: &[PathBuf],
        scale: Scale,
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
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
                        "is in dBi, where a level in dB is needed",
                        "check that two files are not swapped; head a received level level_db",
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
            return Err(fault("no file gives the level", "name at least one"));
        }
        let mut table = Self::new(name.clone(), points);
        table.diagnostics = reading.diagnostics;
        let is_choice = |cuts: &[Cut]| cuts.len() > 1 && cuts.iter().all(|c| c.angles.len() == 1);
        if reading.patterns.iter().any(|p| is_choice(&p.cuts)) {
            let text = "the level is the highest of several at each frequency";
            table
                .diagnostics
                .push(DiagnosticKind::Assumption.says(text).about(name));
        }
        table.diagnostics.extend(table.doubt(scale));
        Ok(table)
    }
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
}

impl Directivity {
    /// Reads tables against frequency, or a simulation's patterns, with a directivity column.
    ///
    /// # Errors
    /// If a file is damaged, names no frequency or does not hold directivity.
    pub fn read(paths: &[PathBuf]) -> Result<Self, InputError> {
        LevelTable::read(paths, Scale::Directivity, &ReadOptions::default()).map(Self::Table)
    }
}
