//! What every job gives.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use super::divider::{self, DividerSummary};
use super::error::{Error, Result};
use super::output::{self, Writing};
use crate::export::File;
use crate::input::Diagnostic;

/// A result that can be put into words.
pub trait Summary: Serialize {
    /// The text that the command line prints.
    fn summary(&self) -> String;
}

/// A job's result, with its warnings and its files.
///
/// It serialises to the command line's JSON, and displays as the command line's text. The paths in
/// either are where the files go once they are written.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// What the job found.
    #[serde(flatten)]
    pub result: T,
    /// The divider, if the antenna has several guides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub divider: Option<DividerSummary>,
    /// Reasons to doubt the result.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
    /// False if a design rule, a goal or a limit is missed. The command line then ends with status 3.
    #[serde(skip)]
    pub is_met: bool,
    /// The folder that the files are for.
    #[serde(skip)]
    pub folder: PathBuf,
    /// The files, each with its path from that folder.
    #[serde(skip)]
    pub files: Vec<File>,
    #[serde(skip)]
    pub(super) manner: Manner,
}

/// What writing an outcome involves, beyond replacing earlier results.
#[derive(Clone, Debug, Default)]
pub(super) struct Manner {
    /// The job has files, and was not asked to write them.
    pub is_unwritten: bool,
    /// The files are a new project, and replace nothing.
    pub is_new_project: bool,
    /// They name other files by their path from the folder, and so cannot go into another.
    pub has_relative_paths: bool,
    /// They replace a package with the findings of a board that breaks a rule.
    pub withdraws_package: bool,
    /// A file that the user has named, with its path from the working folder.
    pub export: Option<(PathBuf, Vec<u8>)>,
}

impl<T> Outcome<T> {
    pub(super) fn new(result: T, folder: &Path, files: Vec<File>) -> Self {
        Self {
            result,
            divider: None,
            warnings: Vec::new(),
            is_met: true,
            folder: folder.to_owned(),
            files,
            manner: Manner::default(),
        }
    }

    pub(super) fn with_warnings(mut self, warnings: impl IntoIterator<Item = Diagnostic>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    pub(super) fn met(self, is_met: bool) -> Self {
        Self { is_met, ..self }
    }

    pub(super) fn with_divider(mut self, divider: Option<DividerSummary>) -> Self {
        self.warnings
            .splice(0..0, divider.iter().flat_map(DividerSummary::warning));
        Self { divider, ..self }
    }

    /// The same outcome, with its result changed by `change`.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome {
            result: change(self.result),
            divider: self.divider,
            warnings: self.warnings,
            is_met: self.is_met,
            folder: self.folder,
            files: self.files,
            manner: self.manner,
        }
    }

    /// The content of the file called `name`.
    pub fn file(&self, name: &str) -> Option<&[u8]> {
        let found = self.files.iter().find(|(own, _)| own == name);
        found.map(|(_, bytes)| &bytes[..])
    }

    /// The files and folders that writing it replaces, each as a whole.
    pub fn entries(&self) -> BTreeSet<PathBuf> {
        let tops = self
            .files
            .iter()
            .filter_map(|(name, _)| name.split('/').next());
        let tops = tops.chain(self.divider.as_ref().map(|_| divider::FILE));
        tops.map(|name| self.folder.join(name)).collect()
    }

    /// Writes the files into their folder, whole or not at all.
    ///
    /// # Errors
    ///
    /// If that fails, or would lose a file of the user's.
    pub fn write(&self, writing: Writing) -> Result<()> {
        self.write_to(&self.folder, writing)
    }

    /// The same into another `folder`. The paths in the result stay as they are.
    ///
    /// # Errors
    ///
    /// As [`Outcome::write`], or if a project file is among them, whose paths would be wrong there.
    pub fn write_to(&self, folder: &Path, writing: Writing) -> Result<()> {
        if self.manner.has_relative_paths && folder != self.folder {
            return Err(Error::option(
                format!(
                    "these results hold a project whose paths start from {}",
                    self.folder.display()
                ),
                "write them there, or give the job its output folder",
            ));
        }
        if self.manner.is_new_project {
            return output::create(folder, &self.files);
        }
        if !self.files.is_empty() {
            output::write(folder, &self.files, writing).map_err(|error| {
                error.map(|mut error| {
                    if self.manner.withdraws_package {
                        error.message +=
                            "; the board breaks a rule, and any earlier package is still in place";
                    }
                    error
                })
            })?;
        }
        let mut export = self.manner.export.iter();
        export.try_for_each(|(path, bytes)| output::save(path, bytes, writing.force))
    }
}

impl<T: Summary> fmt::Display for Outcome<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(divider) = &self.divider {
            writeln!(f, "{}", divider.summary())?;
        }
        f.write_str(self.result.summary().trim_end())?;
        if self.manner.is_unwritten {
            f.write_str("\nThe job wrote no files.")?;
        }
        Ok(())
    }
}

/// The path of the file called `name` in `folder`, as a result gives it.
pub(super) fn shown(folder: &Path, name: &str) -> String {
    folder.join(name).display().to_string()
}

/// The same for each of `files`.
pub(super) fn all_shown(folder: &Path, files: &[File]) -> Vec<String> {
    files.iter().map(|(name, _)| shown(folder, name)).collect()
}

/// `files`, moved into the subfolder called `folder`.
pub(super) fn under(folder: &str, files: Vec<File>) -> Vec<File> {
    let moved = files
        .into_iter()
        .map(|(name, bytes)| (format!("{folder}/{name}"), bytes));
    moved.collect()
}

/// `path` as one argument of a command to paste.
pub(super) fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let prefix = if text.starts_with('-') { "./" } else { "" };
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:".contains(c);
    if text.chars().all(is_plain) {
        format!("{prefix}{text}")
    } else if cfg!(windows) {
        format!("\"{prefix}{text}\"")
    } else {
        format!("'{prefix}{}'", text.replace('\'', r"'\''"))
    }
}

/// Serialises warnings as their texts.
pub(super) fn as_texts<S: Serializer>(all: &[Diagnostic], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(all.iter().map(Diagnostic::to_string))
}

/// Serialises pairs as an object, in their order.
pub(super) fn as_object<S: Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
