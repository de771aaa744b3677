//! Which parts of a network's data were measured, where a file gave only some.

use super::{Network, OperationError, Point};

/// What the data say about one S-parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Known {
    /// Magnitude and phase.
    Complex,
    /// The magnitude alone. It is held as a real number, whose zero phase means nothing.
    Magnitude,
    /// Nothing. The value is held as NaN.
    Missing,
}

/// The name of a parameter, such as `S21`, or `S2,1` where there are ten ports or more.
pub(crate) fn parameter_name(ports: usize, to: usize, from: usize) -> String {
    let joint = if ports > 9 { "," } else { "" };
    format!("S{}{joint}{}", to + 1, from + 1)
}

impl Point {
    /// What the data say about [`Point::s`].
    pub fn known(&self, to: usize, from: usize) -> Known {
        let entry = self.known.get(to * self.ports() + from);
        entry.copied().unwrap_or(Known::Complex)
    }
}

impl Network {
    /// What the data say about [`Network::s`].
    pub fn known(&self, to: usize, from: usize) -> Known {
        let entry = self.known.get(to * self.ports + from);
        entry.copied().unwrap_or(Known::Complex)
    }

    /// The names of the parameters of which `what` is known.
    pub(crate) fn parameters(&self, what: Known) -> Vec<String> {
        let ports = self.ports;
        let entries = (0..ports).flat_map(|from| (0..ports).map(move |to| (to, from)));
        entries
            .filter(|&(to, from)| self.known(to, from) == what)
            .map(|(to, from)| parameter_name(ports, to, from))
            .collect()
    }

    /// What the data lack, as in "no phase for S11 and no S12, S22".
    pub(crate) fn gaps(&self) -> Option<String> {
        let parts = [("no phase for", Known::Magnitude), ("no", Known::Missing)]
            .map(|(lack, what)| (lack, self.parameters(what)));
        let parts = parts.iter().filter(|(_, names)| !names.is_empty());
        let parts: Vec<_> = parts
            .map(|(lack, names)| format!("{lack} {}", names.join(", ")))
            .collect();
        (!parts.is_empty()).then(|| parts.join(" and "))
    }

    /// Checks that every parameter has a magnitude and a phase, which `operation` needs.
    ///
    /// # Errors
    ///
    /// Names the parameters that do not.
    pub fn require_complete(&self, operation: &'static str) -> Result<(), OperationError> {
        self.gaps().map_or(Ok(()), |gaps| {
            Err(OperationError::Incomplete { operation, gaps })
        })
    }
}
