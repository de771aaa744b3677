//! Gain by comparison with a standard gain horn, and the directivity that efficiency needs.

mod comparison;
mod directivity;
mod table;

use crate::input::{Diagnostic, DiagnosticKind, Flag, Remedy, remedy};
use crate::units::format_frequency;
pub use comparison::Comparison;
pub use directivity::Directivity;
pub(crate) use table::HIGHEST_DBI;
pub use table::LevelTable;

/// Why a gain or an efficiency cannot be given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.diagnostic().as_error())]
#[non_exhaustive]
pub enum GainError {
    /// The pattern names no frequency.
    NoFrequency,
    /// A table does not cover the frequency.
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
    AlreadyAbsolute,
    /// The pattern is not a gain, and nothing calibrates it.
    Uncalibrated,
    /// A reflection is 0 dB or more.
    TotalReflection {
        /// Where it came from.
        table: String,
        /// In Hz.
        frequency: f64,
    },
    /// The horn's table leaves out its mismatch, and its reflection is unknown.
    NoHornReflection,
}

impl GainError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        DiagnosticKind::Data
            .says(self.problem())
            .remedy(self.remedy().to_string())
    }
}

impl GainError {
    /// What is wrong.
    pub(crate) fn problem(&self) -> String {
        match self {
            Self::NoFrequency => "a pattern has no frequency to look up".to_owned(),
            Self::OutOfRange {
                table,
                frequency,
                start,
                stop,
            } => {
                let [frequency, start, stop] =
                    [frequency, start, stop].map(|hz| format_frequency(*hz));
                format!("{table} covers {start} to {stop}, not {frequency}")
            }
            Self::AlreadyAbsolute => {
                "the pattern is already in dBi, so it would be calibrated twice".to_owned()
            }
            Self::Uncalibrated => {
                "the levels are not a gain in dBi, and nothing calibrates them".to_owned()
            }
            Self::TotalReflection { table, frequency } => {
                format!(
                    "the reflection {table} is not below 0 dB at {}",
                    format_frequency(*frequency)
                )
            }
            Self::NoHornReflection => {
                "the horn's table leaves out its mismatch, which is unknown".to_owned()
            }
        }
    }

    /// What to do about it.
    pub(crate) fn remedy(&self) -> Remedy {
        match self {
            Self::NoFrequency => remedy![
                "put it in the file's name, as in 24p5GHz, or give ",
                Flag("frequency")
            ],
            Self::OutOfRange { .. } => {
                "tables are never extrapolated: extend it, or leave that frequency out".into()
            }
            Self::AlreadyAbsolute => {
                remedy![
                    "leave the calibration out, or give ",
                    Flag("scale"),
                    " relative if these are received levels"
                ]
            }
            Self::Uncalibrated => {
                remedy![
                    "give ",
                    Flag("horn-gain"),
                    " with ",
                    Flag("horn-level"),
                    " or ",
                    Flag("distance"),
                    ", or ",
                    Flag("scale"),
                    " gain if the levels are realised gain"
                ]
            }
            Self::TotalReflection { .. } => {
                "give S11 in dB, which is negative: a return loss of 15 dB is -15 dB".into()
            }
            Self::NoHornReflection => remedy!["give ", Flag("horn-reflection")],
        }
    }
}
