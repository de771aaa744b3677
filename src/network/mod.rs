//! S-parameters, with their file formats.

use num_complex::Complex64;

/// The S-parameters of a device over frequency: measured, simulated or predicted.
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    ports: usize,
    frequencies: Vec<f64>,
    /// By frequency, then row, then column.
    s: Vec<Complex64>,
    /// By frequency, then port.
    reference: Vec<Complex64>,
}

impl Network {
    /// A network from rising `frequencies` and one matrix for each, by rows, referred to `ohms`.
    pub(crate) fn new(ports: usize, frequencies: Vec<f64>, s: Vec<Complex64>, ohms: f64) -> Self {
        debug_assert_eq!(s.len(), frequencies.len() * ports * ports);
        let reference = vec![ohms.into(); frequencies.len() * ports];
        Self {
            ports,
            frequencies,
            s,
            reference,
        }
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
    pub fn s(&self, point: usize, to: usize, from: usize) -> Complex64 {
        self.s[(point * self.ports + to) * self.ports + from]
    }
}
