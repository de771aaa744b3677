//! Warnings and errors as data.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

/// What a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// A reader followed a convention, such as 50 Ω where a file names no reference impedance.
    Convention,
    /// Something that the files leave open was taken for granted.
    Assumption,
    /// A file or a project cannot be read, or a part of it is not read.
    Input,
    /// The data were read, but they or their figures may be wrong.
    Data,
    /// An option is out of range, is missing or has no effect.
    Option,
    /// The antenna or its board cannot exist as it is described.
    Geometry,
    /// The antenna is outside the solver's range.
    Model,
    /// A slot table or a divider does not do what was asked of it.
    Design,
    /// Something is to be settled before the board is ordered.
    Fabrication,
    /// The results cannot be written, or not in full.
    Output,
    /// The job was cancelled.
    Cancelled,
}

/// The file, dataset or cut that a [`Diagnostic`] is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The place as a message names it.
    pub name: String,
    /// The file, if the place is in one.
    pub path: Option<PathBuf>,
    /// The line or spreadsheet row, counted from 1.
    pub line: Option<usize>,
}

/// A warning or an error: its kind, its place, what is wrong, and what to do about it.
///
/// It displays on one line, as a warning does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about.
    pub kind: DiagnosticKind,
    /// Where, if that is not the job as a whole.
    pub place: Option<Place>,
    /// What is wrong, or what was assumed.
    pub message: String,
    /// What to do about it, if anything can be done.
    pub remedy: Option<String>,
}

impl DiagnosticKind {
    /// A diagnostic of this kind, as yet with no place and no remedy.
    pub(crate) fn says(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            kind: self,
            place: None,
            message: message.into(),
            remedy: None,
        }
    }
}

impl Diagnostic {
    /// Whether it says what was taken for granted, and not that something is wrong.
    pub fn is_assumption(&self) -> bool {
        matches!(
            self.kind,
            DiagnosticKind::Convention | DiagnosticKind::Assumption
        )
    }

    /// A copy of another `kind`, for a caller to whom it matters more or less than to its reader.
    pub(crate) fn as_kind(&self, kind: DiagnosticKind) -> Self {
        Self {
            kind,
            ..self.clone()
        }
    }

    pub(crate) fn remedy(self, remedy: impl Into<String>) -> Self {
        let remedy = Some(remedy.into());
        Self { remedy, ..self }
    }

    /// The same, about the file at `path`, which it calls by its name alone.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        let name = path.file_name().unwrap_or(path.as_os_str());
        self.placed(name.to_string_lossy().into_owned(), Some(path), None)
    }

    /// The same, about the file or folder at `path`, which it gives whole.
    pub(crate) fn at_path(self, path: &Path) -> Self {
        self.placed(path.display().to_string(), Some(path), None)
    }

    /// The same, about the dataset, cut or option called `name`.
    pub(crate) fn about(self, name: impl Into<String>) -> Self {
        self.placed(name.into(), None, None)
    }

    pub(super) fn placed(self, name: String, path: Option<&Path>, line: Option<usize>) -> Self {
        let path = path.map(Path::to_owned);
        let place = Some(Place { name, path, line });
        Self { place, ..self }
    }

    /// Its place and its message, without the remedy.
    pub(crate) fn problem(&self) -> String {
        match &self.place {
            Some(place) => format!("{}: {}", place.name, self.message),
            None => self.message.clone(),
        }
    }

    /// It as an error is shown, with the remedy on a line of its own.
    pub(crate) fn as_error(&self) -> String {
        match &self.remedy {
            Some(remedy) => format!("{}\n  help: {remedy}", self.problem()),
            None => self.problem(),
        }
    }

    /// The texts of the assumptions among `all`.
    pub(crate) fn assumptions(all: &[Self]) -> Vec<String> {
        let assumed = all.iter().filter(|own| own.is_assumption());
        assumed.map(Self::to_string).collect()
    }

    /// The others.
    pub(crate) fn warnings(all: &[Self]) -> impl Iterator<Item = Self> {
        all.iter().filter(|own| !own.is_assumption()).cloned()
    }

    /// Joins `all`, unless it is there already.
    pub(crate) fn add_to(self, all: &mut Vec<Self>) {
        if !all.contains(&self) {
            all.push(self);
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problem())?;
        self.remedy
            .iter()
            .try_for_each(|remedy| write!(f, ": {remedy}"))
    }
}
