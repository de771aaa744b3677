//! The file that is being read, and what is noted of it on the way.

use std::path::Path;

use super::ReadOptions;
use super::frequency::{frequencies_in, unitless_in_name};
use crate::input::{Diagnostic, DiagnosticKind, InputError, Remedy};
use crate::pattern::Scale;
use crate::units::format_frequency;

/// What the caller is after, which settles what a bare table holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Levels against angle.
    Pattern,
    /// One level for each frequency, on this scale if the file offers several.
    Sweep(Scale),
}

/// One file while it is being read.
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub options: &'a ReadOptions,
    pub purpose: Purpose,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Source<'_> {
    /// Records `diagnostic` about this file, once.
    pub fn note(&mut self, diagnostic: Diagnostic) {
        diagnostic.in_file(self.path).add_to(self.diagnostics);
    }

    /// Records something taken for granted.
    pub fn assume(&mut self, text: impl AsRef<str>) {
        self.note(DiagnosticKind::Assumption.says(text.as_ref()));
    }

    /// Records an assumption that only follows custom.
    pub fn assume_by_custom(&mut self, text: &str) {
        self.note(DiagnosticKind::Convention.says(text));
    }

    /// The frequencies that the file's name could mean; of several, the only plausible one.
    pub fn named_frequencies(&self) -> Vec<f64> {
        let all = frequencies_in(&self.name());
        let is_plausible = |hz: &f64| self.options.plausible.iter().any(|own| own.contains(hz));
        match Vec::from_iter(all.iter().copied().filter(is_plausible))[..] {
            [one] => vec![one],
            _ => all,
        }
    }

    /// The frequency of a name such as `farfield (f=28)`, for a file that gives no other.
    pub fn unitless_frequency(&mut self) -> Option<f64> {
        let frequency = unitless_in_name(&self.name())?;
        self.assume_by_custom(&format!(
            "the name's f= has no unit, and is taken as {} (--frequency says otherwise)",
            format_frequency(frequency)
        ));
        Some(frequency)
    }

    /// Records a reason to doubt the data.
    pub fn warn(&mut self, text: impl AsRef<str>) {
        self.note(DiagnosticKind::Data.says(text.as_ref()));
    }

    /// The same, with what to do about it.
    pub fn warn_with(&mut self, text: impl Into<String>, remedy: impl Into<String>) {
        self.note(DiagnosticKind::Data.says(text).remedy(remedy));
    }

    /// Records what another reader assumed, in its own words.
    pub fn adopt(&mut self, diagnostics: &[Diagnostic]) {
        self.diagnostics.extend(
            diagnostics
                .iter()
                .map(|own| own.as_kind(DiagnosticKind::Assumption)),
        );
    }

    pub fn fault(
        &self,
        line: usize,
        problem: impl Into<String>,
        remedy: impl Into<Remedy>,
    ) -> InputError {
        InputError::new(self.path, problem, remedy).at(line)
    }

    pub fn name(&self) -> String {
        file_name(self.path)
    }
}

pub(super) fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}
