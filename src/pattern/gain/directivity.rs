//! The directivity that an efficiency needs.

use super::{GainError, LevelTable};
use crate::input::Diagnostic;
use crate::pattern::{Metrics, Pattern};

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
    /// Where the directivity comes from, in words, to be shown beside any efficiency.
    pub fn source(&self) -> String {
        match self {
            Self::Given(_) => "given by the user".to_owned(),
            Self::Table(table) => format!("from {}", table.name),
        }
    }

    /// What reading the files took for granted, and any reasons to doubt them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Given(_) => &[],
            Self::Table(table) => &table.diagnostics,
        }
    }

    /// The assumptions among [`Directivity::diagnostics`], in words.
    pub fn assumptions(&self) -> Vec<String> {
        Diagnostic::assumptions(self.diagnostics())
    }

    /// The others, in words.
    pub fn warnings(&self) -> Vec<String> {
        Diagnostic::warnings(self.diagnostics())
            .map(|own| own.to_string())
            .collect()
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
