//! What the readers of text formats find wrong with a line.

use crate::input::Remedy;

pub(super) const CUT_SHORT: &str = "the file may be cut short or damaged: export it again";

/// What is wrong with a file, before it is known where.
pub(super) struct Fault {
    pub problem: String,
    pub remedy: Remedy,
}

pub(super) fn fault<T>(problem: impl Into<String>, remedy: impl Into<Remedy>) -> Result<T, Fault> {
    let (problem, remedy) = (problem.into(), remedy.into());
    Err(Fault { problem, remedy })
}
