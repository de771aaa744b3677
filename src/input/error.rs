//! The error that every reader returns.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{Diagnostic, DiagnosticKind, Flag, Remedy};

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
    /// The same, with its options apart.
    pub(crate) parts: Remedy,
}

impl InputError {
    /// A fault of the file as a whole.
    pub(crate) fn new(path: &Path, problem: impl Into<String>, remedy: impl Into<Remedy>) -> Self {
        let parts = remedy.into();
        Self {
            path: path.to_owned(),
            line: None,
            problem: problem.into(),
            remedy: parts.to_string(),
            parts,
        }
    }

    /// The same fault, placed on `line`.
    pub(crate) fn at(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    /// The same fault, with the options of its remedy as `spell` writes them.
    pub(crate) fn respelt(self, spell: impl Fn(Flag) -> Option<String>) -> Self {
        Self {
            line: self.line,
            ..Self::new(&self.path, self.problem, self.parts.respelt(spell))
        }
    }
}

impl From<&InputError> for Diagnostic {
    fn from(error: &InputError) -> Self {
        let line = error.line.map(|line| format!(":{line}"));
        let name = format!("{}{}", error.path.display(), line.unwrap_or_default());
        // The problem quotes the file, whose control characters must not reach a terminal.
        let is_control = |c: char| c.is_control() && !c.is_whitespace();
        DiagnosticKind::Input
            .says(error.problem.replace(is_control, "\u{fffd}"))
            .placed(name, Some(&error.path), error.line)
            .remedy(&error.remedy)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Diagnostic::from(self).as_error())
    }
}

impl std::error::Error for InputError {}
