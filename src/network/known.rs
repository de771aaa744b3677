//! Which parts of a network's data were measured, where a file gave only some.

use super::Network;

/// What the data say about one S-parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Known {
    /// Magnitude and phase.
    Complex,
    /// The magnitude alone. It is held as a real number, whose zero phase means nothing.
    Magnitude,
    /// Nothing. The value is held as NaN, or as the zero that the file wrote in its place. Such a
    /// zero gives no figure, but is used where networks are combined, calibrated or converted.
    Missing,
}

/// The name of a parameter, such as `S21`, or `S2,1` where there are ten ports or more.
pub(crate) fn parameter_name(ports: usize, to: usize, from: usize) -> String {
    let joint = if ports > 9 { "," } else { "" };
    format!("S{}{joint}{}", to + 1, from + 1)
}

impl Network {
    /// What the data say about [`Network::s`].
    pub fn known(&self, to: usize, from: usize) -> Known {
        let entry = self.known.get(to * self.ports + from);
        entry.copied().unwrap_or(Known::Complex)
    }

    /// What [`Network::s`] holds to compute with. A file's zeros for a parameter that was not
    /// measured count as complex, since they may be those of an ideal standard.
    pub(crate) fn held(&self, to: usize, from: usize) -> Known {
        match self.known(to, from) {
            Known::Missing if !self.s(0, to, from).is_nan() => Known::Complex,
            known => known,
        }
    }

    /// The names of the parameters of which `what` is known.
    pub(crate) fn parameters(&self, what: Known) -> Vec<String> {
        self.names(|to, from| self.known(to, from) == what)
    }

    fn names(&self, is_wanted: impl Fn(usize, usize) -> bool) -> Vec<String> {
        let ports = self.ports;
        let entries = (0..ports).flat_map(|from| (0..ports).map(move |to| (to, from)));
        entries
            .filter(|&(to, from)| is_wanted(to, from))
            .map(|(to, from)| parameter_name(ports, to, from))
            .collect()
    }

    /// What the data lack, as in "no phase for S11 and no S12, S22".
    pub(crate) fn gaps(&self) -> Option<String> {
        let parts = [("no phase for", Known::Magnitude), ("no", Known::Missing)]
            .map(|(lack, what)| (lack, self.names(|to, from| self.held(to, from) == what)));
        let parts = parts.iter().filter(|(_, names)| !names.is_empty());
        let parts: Vec<_> = parts
            .map(|(lack, names)| format!("{lack} {}", names.join(", ")))
            .collect();
        (!parts.is_empty()).then(|| parts.join(" and "))
    }
}
