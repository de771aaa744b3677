//! Touchstone files, versions 1.0 to 2.1 of the IBIS Open Forum's specification.

mod header;
mod line;
mod port_impedance;
mod read;
#[cfg(test)]
mod tests;
mod write;

use super::read::CUT_SHORT as EXPORT_AGAIN;
pub(super) use header::Format;
pub(super) use line::{SCPI_NAN, push_numbers, unwrap_scpi};
pub(super) use read::{parse, recognises};

/// What is wrong with a file, before it is known where.
pub(super) struct Fault {
    pub problem: String,
    pub remedy: &'static str,
}

pub(super) fn fault<T>(problem: impl Into<String>, remedy: &'static str) -> Result<T, Fault> {
    let problem = problem.into();
    Err(Fault { problem, remedy })
}
