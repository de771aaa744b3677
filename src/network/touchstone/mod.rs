//! Touchstone files, versions 1.0 to 2.1 of the IBIS Open Forum's specification.

mod header;
mod line;
mod port_impedance;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::parse;

/// What is wrong with a file, before it is known where.
struct Fault {
    problem: String,
    remedy: &'static str,
}

fn fault<T>(problem: impl Into<String>, remedy: &'static str) -> Result<T, Fault> {
    let problem = problem.into();
    Err(Fault { problem, remedy })
}

const EXPORT_AGAIN: &str = "the file may be cut short or damaged: export it again";
