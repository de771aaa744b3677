//! Why an antenna cannot be laid out.

use crate::antenna::GeometryError;
use crate::input::{Diagnostic, DiagnosticKind};

/// Why there is no board.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.diagnostic().as_error())]
#[non_exhaustive]
pub enum LayoutError {
    /// The antenna itself is impossible.
    #[error(transparent)]
    Antenna(#[from] GeometryError),
    /// The feed, the connector and the board's size do not fit together.
    #[non_exhaustive]
    Fit {
        /// What is wrong.
        problem: String,
        /// Which of the project's keys to change.
        remedy: &'static str,
    },
}

impl LayoutError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::Antenna(error) => error.diagnostic(),
            Self::Fit { problem, remedy } => DiagnosticKind::Geometry
                .says(format!("cannot lay out the board: {problem}"))
                .remedy(*remedy),
        }
    }
}

/// Fails with `problem` and `remedy` unless `condition` holds.
pub(super) fn require(
    condition: bool,
    problem: impl FnOnce() -> String,
    remedy: &'static str,
) -> Result<(), LayoutError> {
    if condition {
        return Ok(());
    }
    Err(LayoutError::Fit {
        problem: problem(),
        remedy,
    })
}
