//! The error that every reader returns.

use std::fmt;
use std::path::{Path, PathBuf};

/// A fault in a user's file: where it is, what it is, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// The file at fault.
    pub path: PathBuf,
    /// The line (or spreadsheet row), counted from 1, where one can be named.
    pub line: Option<usize>,
    /// What is wrong.
    pub problem: String,
    /// What to do about it.
    pub remedy: String,
}

impl InputError {
    /// A fault of the file as a whole.
    pub(crate) fn new(path: &Path, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self {
            path: path.to_owned(),
            line: None,
            problem: problem.into(),
            remedy: remedy.into(),
        }
    }

    /// The same fault, placed on `line`.
    pub(crate) fn at(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        // The problem quotes the file, whose control characters must not reach a terminal.
        let problem = self
            .problem
            .replace(|c: char| c.is_control() && !c.is_whitespace(), "\u{fffd}");
        write!(f, ": {problem}\n  help: {}", self.remedy)
    }
}

impl std::error::Error for InputError {}
