//! Levels against frequency.

use std::ops::RangeInclusive;

use super::GainError;
use crate::input::{Diagnostic, DiagnosticKind};
use crate::pattern::{Cut, Pattern, Scale};
use crate::units::{format_frequency, format_trimmed};

/// Frequencies this close, as a fraction, are one: files round them differently.
const SAME_FREQUENCY: f64 = 1e-6;
/// More gain or directivity than this, in dBi, is beyond all but the largest dishes.
pub(crate) const HIGHEST_DBI: f64 = 75.0;

/// Decibels against frequency.
#[derive(Clone, Debug, PartialEq)]
pub struct LevelTable {
    pub(crate) name: String,
    /// Pairs of Hz and dB, by rising frequency. Never empty.
    points: Vec<(f64, f64)>,
    /// Whether the one point's level holds at every frequency.
    is_constant: bool,
    /// What reading the levels took for granted, and any reasons to doubt them.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl LevelTable {
    /// The gains in dBi that an antenna used as a standard can have.
    pub(crate) const PLAUSIBLE_DBI: RangeInclusive<f64> = -20.0..=50.0;

    /// `points` are pairs of Hz and dB, by rising frequency, and at least one.
    pub(crate) fn new(name: String, points: Vec<(f64, f64)>) -> Self {
        Self {
            name,
            points,
            is_constant: false,
            diagnostics: Vec::new(),
        }
    }

    /// One level for every frequency.
    pub(crate) fn constant(db: f64) -> Self {
        Self {
            is_constant: true,
            ..Self::new(format!("{db} dB"), vec![(0.0, db)])
        }
    }

    /// The table as received patterns of one direction each.
    pub(crate) fn to_patterns(&self) -> Vec<Pattern> {
        let pattern = |&(hertz, db): &(f64, f64)| {
            let cut = Cut {
                label: String::new(),
                angles: vec![0.0],
                co: vec![db],
                cross: None,
            };
            Pattern::new(Some(hertz), Scale::Relative, vec![cut])
        };
        self.points.iter().map(pattern).collect()
    }

    /// Why the levels are unlikely to be on `scale`, if they are.
    pub(crate) fn doubt(&self, scale: Scale) -> Option<Diagnostic> {
        let (noun, plausible) = match scale {
            Scale::Relative => return None,
            Scale::RealisedGain => ("no standard antenna has a gain", Self::PLAUSIBLE_DBI),
            Scale::Directivity => ("hardly any antenna has a directivity", 0.0..=HIGHEST_DBI),
        };
        let (hertz, db) = self.points.iter().find(|(_, db)| !plausible.contains(db))?;
        let text = format!(
            "{noun} of {} dBi, as at {}",
            format_trimmed(*db, 2),
            format_frequency(*hertz)
        );
        let remedy = "check that this is the right column, and in decibels";
        Some(
            DiagnosticKind::Data
                .says(text)
                .about(&self.name)
                .remedy(remedy),
        )
    }

    /// The level at `frequency` in Hz, on the straight line in dB between its neighbours.
    ///
    /// # Errors
    /// Outside the table.
    pub fn at(&self, frequency: f64) -> Result<f64, GainError> {
        if self.is_constant {
            return Ok(self.points[0].1);
        }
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
