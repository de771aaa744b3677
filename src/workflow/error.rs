//! Why a job gave no result.

use std::fmt;

use crate::antenna::GeometryError;
use crate::export::ExportError;
use crate::input::{Diagnostic, DiagnosticKind, InputError};
use crate::layout::LayoutError;
use crate::network::calibration::CalibrationError;
use crate::network::{GateError, OperationError, OutOfRange};
use crate::pattern::GainError;
use crate::report::ReportError;
use crate::solver::SolverError;
use crate::study::fit::FitError;
use crate::synthesis::{DesignError, DividerError};

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job gave no result. It displays as the command line's message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Diagnostic>);

impl Error {
    /// Its kind, place, message and remedy.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0
    }

    /// What it is about.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// A fault in a job's options.
    pub(crate) fn option(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        DiagnosticKind::Option.says(message).remedy(remedy).into()
    }

    /// The same error, changed by `change`.
    pub(super) fn map(self, change: impl FnOnce(Diagnostic) -> Diagnostic) -> Self {
        change(*self.0).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.as_error())
    }
}

impl std::error::Error for Error {}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(diagnostic))
    }
}

macro_rules! from_diagnostic_of {
    ($($error:ty),+) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                error.diagnostic().into()
            }
        }
    )+};
}

from_diagnostic_of!(
    CalibrationError,
    DesignError,
    DividerError,
    FitError,
    GainError,
    GeometryError,
    LayoutError,
    OperationError,
    SolverError
);

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Diagnostic::from(&error).into()
    }
}

impl From<GateError> for Error {
    fn from(error: GateError) -> Self {
        Self::option(error.to_string(), error.remedy())
    }
}

impl From<OutOfRange> for Error {
    fn from(error: OutOfRange) -> Self {
        Self::option(error.to_string(), "give a frequency within them")
    }
}

impl From<ExportError> for Error {
    fn from(error: ExportError) -> Self {
        DiagnosticKind::Output.says(error.to_string()).into()
    }
}

impl From<ReportError> for Error {
    fn from(error: ReportError) -> Self {
        match error {
            ReportError::Template(error) => error.into(),
            ReportError::Pdf(error) => error.into(),
            ReportError::Summary(ref cause) => DiagnosticKind::Output
                .says(format!("{error}: {cause}"))
                .into(),
        }
    }
}
