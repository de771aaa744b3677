//! A result on the terminal, and the exit status that goes with it.

use std::io::{ErrorKind, Write};

use serde_json::Value;

use crate::input::Diagnostic;
use crate::workflow::{Outcome, Summary};

/// What a command has to say once its work is done.
#[derive(Default)]
pub(super) struct Printed {
    /// For people, on standard output.
    pub text: String,
    /// For scripts, in place of `text`.
    pub json: Value,
    /// For standard error, either way.
    pub warnings: Vec<Diagnostic>,
    /// Whether a design rule, a goal or a limit is missed.
    pub is_unmet: bool,
}

pub(super) fn to_json(result: &impl serde::Serialize) -> Value {
    serde_json::to_value(result).expect("the keys of every result are text")
}

impl<T: Summary> From<Outcome<T>> for Printed {
    fn from(outcome: Outcome<T>) -> Self {
        Self {
            text: outcome.to_string(),
            json: to_json(&outcome),
            warnings: outcome.warnings,
            is_unmet: !outcome.is_met,
        }
    }
}

impl Printed {
    pub fn of(result: &impl Summary) -> Self {
        Self {
            text: result.summary(),
            json: to_json(result),
            ..Self::default()
        }
    }

    pub fn warn(&self) {
        for warning in &self.warnings {
            eprintln!("warning: {warning}");
        }
    }

    /// Prints it, and gives the exit status.
    pub fn print(&self, as_json: bool) -> u8 {
        self.warn();
        let mut stdout = std::io::stdout().lock();
        let written = match as_json {
            true => writeln!(stdout, "{:#}", self.json),
            false => writeln!(stdout, "{}", self.text.trim_end()),
        };
        match written {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => failure(error),
            _ if self.is_unmet => 3,
            _ => 0,
        }
    }
}

/// Prints `error`, and gives the exit status.
pub(super) fn failure(error: impl std::fmt::Display) -> u8 {
    eprintln!("error: {error}");
    1
}
