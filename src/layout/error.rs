//! Why an antenna cannot be laid out.

/// An antenna that does not fit on a board as described.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot lay out the board: {problem}; {remedy}")]
pub struct LayoutError {
    problem: String,
    remedy: &'static str,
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
    Err(LayoutError {
        problem: problem(),
        remedy,
    })
}
