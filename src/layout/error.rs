//! Why an antenna cannot be laid out.

use crate::antenna::GeometryError;

/// Why there is no board.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LayoutError {
    /// The antenna itself is impossible.
    #[error(transparent)]
    Antenna(#[from] GeometryError),
    /// The feed, the connector and the board's size do not fit together.
    #[error("cannot lay out the board: {problem}\n  help: {remedy}")]
    #[non_exhaustive]
    Fit {
        /// What is wrong.
        problem: String,
        /// Which of the project's keys to change.
        remedy: &'static str,
    },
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
