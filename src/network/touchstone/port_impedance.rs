//! The `! Port Impedance` comments in which HFSS gives the references of each frequency.

use num_complex::Complex64;

use super::line::push_numbers;
use crate::network::fault::{CUT_SHORT, Fault, fault};

pub(super) const LABEL: &str = "Port Impedance";

/// Gathers the comments, which may wrap over lines and may hold a whole matrix.
#[derive(Debug, Default)]
pub(super) struct PortImpedances {
    /// By frequency, then port.
    values: Vec<Complex64>,
    /// The numbers since the last frequency's label.
    block: Vec<f64>,
    /// Whether the next comment may continue the block.
    open: bool,
}

impl PortImpedances {
    /// Takes in a comment that follows a frequency's data.
    pub fn comment(&mut self, text: &str) {
        let text = text.trim();
        let numbers = match text.split_at_checked(LABEL.len()) {
            Some((label, rest)) if label.eq_ignore_ascii_case(LABEL) => rest.trim_start(),
            _ if self.open => text,
            _ => return,
        };
        let length = self.block.len();
        self.open = push_numbers(numbers, &mut self.block).is_ok();
        if !self.open {
            self.block.truncate(length);
        }
    }

    /// Ends the block of the last of `points` frequencies.
    pub fn close(&mut self, ports: usize, points: usize) -> Result<(), Fault> {
        self.open = false;
        let count = self.block.len();
        if count == 0 && self.values.is_empty() {
            return Ok(());
        }
        let complete = self.values.len() + ports == points * ports
            && (count == 2 * ports || count == 2 * ports * ports)
            && self.block.iter().all(|value| value.is_finite());
        if !complete {
            let problem = "the Port Impedance comments do not cover every port and frequency";
            return fault(problem, CUT_SHORT);
        }
        // Of a matrix, only the diagonal is kept.
        let stride = if count == 2 * ports { 1 } else { ports + 1 };
        let pairs = self.block.chunks_exact(2).step_by(stride);
        self.values
            .extend(pairs.map(|pair| Complex64::new(pair[0], pair[1])));
        self.block.clear();
        Ok(())
    }

    /// The references by frequency and port, or by port alone if they never change.
    pub fn into_references(self, ports: usize) -> Option<Vec<Complex64>> {
        let first = self.values.get(..ports)?;
        let constant = self.values.chunks_exact(ports).all(|point| point == first);
        Some(if constant {
            first.to_vec()
        } else {
            self.values
        })
    }
}
