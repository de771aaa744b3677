//! S-parameters, with their file formats.

mod arrays;
pub(crate) mod calibration;
mod citi;
mod convert;
mod csv;
mod fault;
mod known;
mod mdif;
mod metrics;
mod operations;
mod options;
mod order;
mod plausible;
mod point;
mod read;
mod select;
mod table;
#[cfg(test)]
mod tests;
mod time;
mod touchstone;
mod traces;
mod waves;

use crate::input::{Diagnostic, DiagnosticKind};
use std::path::Path;

use num_complex::Complex64;

pub use crate::numeric::{Gate, GateError, GateShape};
pub use known::Known;
pub(crate) use known::parameter_name;
pub use metrics::{Band, MATCHED_DB};
pub use operations::OperationError;
pub use options::ReadOptions;
pub use point::{OutOfRange, Point};
pub(crate) use read::has_own_format;
pub(crate) use time::Dispersion;
pub use waves::Waves;

/// The S-parameters of a device over frequency: measured, simulated or predicted.
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    ports: usize,
    frequencies: Vec<f64>,
    /// By frequency, then row, then column.
    s: Vec<Complex64>,
    /// By frequency, then port; just one for each port where they do not change with frequency.
    reference: Vec<Complex64>,
    waves: waves::Waves,
    /// By row, then column; empty where every parameter is complex.
    known: Vec<Known>,
    diagnostics: Vec<Diagnostic>,
    /// Their texts, which [`Network::warnings`] lends.
    warnings: Vec<String>,
}

impl Network {
    /// A network from rising `frequencies` and one matrix for each, by rows, referred to `ohms`.
    pub(crate) fn new(ports: usize, frequencies: Vec<f64>, s: Vec<Complex64>, ohms: f64) -> Self {
        debug_assert_eq!(s.len(), frequencies.len() * ports * ports);
        Self {
            ports,
            frequencies,
            s,
            reference: vec![ohms.into(); ports],
            waves: waves::Waves::default(),
            known: Vec::new(),
            warnings: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// What the reader assumed or put right, each as a sentence that starts with the file's name.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// [`Network::warnings`] as data.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Records `diagnostic` about the file at `path`.
    fn note(&mut self, path: &Path, mut diagnostic: Diagnostic) {
        diagnostic.message = diagnostic.message.replace(char::is_control, " ");
        let diagnostic = diagnostic.in_file(path);
        self.warnings.push(diagnostic.to_string());
        self.diagnostics.push(diagnostic);
    }

    fn warn(&mut self, path: &Path, text: &str) {
        self.note(path, DiagnosticKind::Data.says(text));
    }

    /// The number of ports.
    pub fn ports(&self) -> usize {
        self.ports
    }

    /// The frequencies, in Hz, rising.
    pub fn frequencies(&self) -> &[f64] {
        &self.frequencies
    }

    /// The wave out of port `to` for a unit wave into port `from`, both counted from 0.
    /// [`Network::known`] says how much of it was measured.
    pub fn s(&self, point: usize, to: usize, from: usize) -> Complex64 {
        self.s[(point * self.ports + to) * self.ports + from]
    }

    /// The reference impedance of `port`, counted from 0, in Ω.
    pub fn reference(&self, point: usize, port: usize) -> Complex64 {
        self.reference[(point * self.ports + port) % self.reference.len()]
    }

    /// Each port's reference resistance in Ω, if all are real, positive and the same at every
    /// frequency.
    pub(crate) fn resistances(&self) -> Option<Vec<f64>> {
        let plain = |z: &Complex64| (z.im == 0.0 && z.re > 0.0).then_some(z.re);
        (self.reference.len() == self.ports).then(|| self.reference.iter().map(plain).collect())?
    }

    /// The matrix at `point`, by rows.
    fn matrix(&self, point: usize) -> &[Complex64] {
        let size = self.ports * self.ports;
        &self.s[point * size..][..size]
    }
}
