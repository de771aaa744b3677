//! Renormalising, cascading, de-embedding, flipping and resampling.

use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use num_complex::Complex64;

use super::{Network, OutOfRange};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::units::format_frequency;

/// Why networks cannot be transformed or combined.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.diagnostic().as_error())]
#[non_exhaustive]
pub enum OperationError {
    /// Some parameter or phase was not measured.
    Incomplete {
        /// What was asked for.
        operation: &'static str,
        /// What the data lack.
        gaps: String,
    },
    /// A network has the wrong number of ports.
    Ports {
        /// What the operation takes.
        needs: &'static str,
        /// What it was given.
        ports: usize,
    },
    /// A list of impedances or frequencies is not usable.
    Argument(&'static str),
    /// The result is not finite.
    Singular {
        /// What was asked for.
        operation: &'static str,
        /// The first such frequency, in Hz.
        frequency: f64,
    },
    /// One sweep does not cover the other.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
}

impl OperationError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let says = |problem| DiagnosticKind::Data.says(problem);
        match self {
Self::Incomplete { operation, gaps } => says(format!("{operation} needs the magnitude and phase of every parameter, but the data have {gaps}")).remedy("export the whole measurement as Touchstone"),
Self::Ports { needs, ports } => says(format!("{needs}, but these are {ports}-port data")),
Self::Argument(problem) => DiagnosticKind::Option.says(*problem),
Self::Singular { operation, frequency } => says(format!("{operation} has no finite result at {}", format_frequency(*frequency))),
Self::OutOfRange(error) => says(error.to_string()),
}
    }
}

type Outcome = Result<Network, OperationError>;

impl Network {
    /// The same device referred to `impedances` in Ω: one for all ports, or one for each.
    ///
    /// The waves are a = (V + ZI) / 2√Z and b = (V − ZI) / 2√Z, the travelling waves of a line of
    /// impedance Z. For a real Z they equal power waves and pseudo-waves.
    ///
    /// # Errors
    ///
    /// If the data are incomplete, an impedance has no positive real part, or the result is singular.
    pub fn renormalise(&self, impedances: &[Complex64]) -> Outcome {
        let usable = |z: &Complex64| z.is_finite() && z.re > 0.0;
        if ![1, self.ports].contains(&impedances.len()) || !impedances.iter().all(usable) {
            return Err(OperationError::Argument(
                "give one impedance for all ports or one for each, with a positive real part",
            ));
        }
        self.referred_to(|_, port| impedances[port % impedances.len()])
    }

    /// S′ = (Q + PS)(P + QS)⁻¹, with the diagonal P, Q = (Z ± Z′) / 2√Z√Z′.
    fn referred_to(&self, new: impl Fn(usize, usize) -> Complex64) -> Outcome {
        const OPERATION: &str = "renormalising";
        self.require_complete(OPERATION)?;
        let ports = self.ports;
        let network = self.in_travelling_waves();
        let mut result = network.clone().into_owned();
        for (point, matrix) in result.s.chunks_exact_mut(ports * ports).enumerate() {
            if (0..ports).all(|port| self.reference(point, port) == new(point, port)) {
                continue;
            }
            let mix = |sign: f64| {
                Mat::from_fn(ports, ports, |i, j| {
                    let (old, new) = (self.reference(point, i), new(point, i));
                    let diagonal = (old + sign * new) * f64::from(i == j);
                    (diagonal + (old - sign * new) * network.s(point, i, j))
                        / (2.0 * old.sqrt() * new.sqrt())
                })
            };
            let s = mix(-1.0) * mix(1.0).partial_piv_lu().inverse();
            for (index, value) in matrix.iter_mut().enumerate() {
                *value = s[(index / ports, index % ports)];
            }
        }
        result.with_references(new).finite(OPERATION)
    }

    /// The network with its ports numbered in reverse.
    pub fn flip(&self) -> Self {
        let mut result = self.clone();
        let matrices = result.s.chunks_exact_mut(self.ports * self.ports);
        matrices.for_each(<[_]>::reverse);
        let references = result.reference.chunks_exact_mut(self.ports);
        references.for_each(<[_]>::reverse);
        result.known.reverse();
        result
    }

    /// The network at `frequencies` in Hz, each as [`Network::at`] gives it. Reference impedances
    /// that change with frequency are interpolated linearly.
    ///
    /// # Errors
    ///
    /// If the frequencies are none, do not rise, or leave the sweep.
    pub fn interpolate(&self, frequencies: &[f64]) -> Outcome {
        if frequencies.is_empty() || !frequencies.is_sorted_by(|a, b| a < b) {
            return Err(OperationError::Argument(
                "give at least one frequency, in rising order",
            ));
        }
        let mut s = Vec::with_capacity(frequencies.len() * self.ports * self.ports);
        for &frequency in frequencies {
            s.extend(self.at(frequency)?.s);
        }
        let result = Self {
            waves: self.waves,
            known: self.known.clone(),
            warnings: self.warnings.clone(),
            diagnostics: self.diagnostics.clone(),
            ..Self::new(self.ports, frequencies.to_vec(), s, 0.0)
        };
        Ok(result.with_references(|point, port| self.reference_at(frequencies[point], port)))
    }

    fn reference_at(&self, frequency: f64, port: usize) -> Complex64 {
        let all = &self.frequencies;
        let above = all.partition_point(|&f| f < frequency).min(all.len() - 1);
        let high = self.reference(above, port);
        let Some(below) = above.checked_sub(1) else {
            return high;
        };
        let part = (all[above] - frequency) / (all[above] - all[below]);
        high + part * (self.reference(below, port) - high)
    }

    /// This two-port with its port 2 joined to port 1 of `next`, a one- or two-port. `next` is
    /// interpolated onto this sweep, and the references at the joint need not agree.
    ///
    /// # Errors
    ///
    /// For other port counts, incomplete data, or a sweep that `next` does not cover.
    pub fn cascade(&self, next: &Self) -> Outcome {
        const OPERATION: &str = "cascading";
        self.require(OPERATION, 2, "a cascade starts with a two-port")?;
        next.require(OPERATION, 1, "a cascade ends in a one- or two-port")?;
        let next = next.interpolate(&self.frequencies)?;
        let mut result = next.referred_to(|point, port| match port {
            0 => self.reference(point, 1),
            _ => next.reference(point, port),
        })?;
        let first = self.in_travelling_waves();
        let matrices = result.s.chunks_exact_mut(next.ports * next.ports);
        for (point, b) in matrices.enumerate() {
            let a = |to, from| first.s(point, to, from);
            let echo = 1.0 - a(1, 1) * b[0];
            if let [_, b12, b21, b22] = b {
                *b22 += *b21 * a(1, 1) * *b12 / echo;
                *b12 *= a(0, 1) / echo;
                *b21 *= a(1, 0) / echo;
            }
            b[0] = a(0, 0) + a(0, 1) * b[0] * a(1, 0) / echo;
        }
        result.warnings.clone_from(&self.warnings);
        result.diagnostics.clone_from(&self.diagnostics);
        let outer = |point, port: usize| [self, &next][port].reference(point, port);
        result.with_references(outer).finite(OPERATION)
    }

    /// The device D, where this network is the cascade of `left`, D and `right`. So port 2 of
    /// `left` and port 1 of `right` face the device. The fixtures are interpolated onto this sweep,
    /// and the result keeps this network's references.
    ///
    /// # Errors
    ///
    /// For wrong port counts, incomplete data, a sweep that a fixture does not cover, or a fixture
    /// that passes nothing.
    pub fn deembed(&self, left: Option<&Self>, right: Option<&Self>) -> Outcome {
        let mut device = left.map_or_else(|| Ok(self.clone()), |left| self.without(left))?;
        if let Some(right) = right {
            let needs = "a fixture on the right needs a two-port measurement";
            self.require("de-embedding", 2, needs)?;
            right.require("de-embedding", 2, "a fixture is a two-port")?;
            device = device.flip().without(&right.flip())?.flip();
        }
        Ok(device)
    }

    /// Undoes [`Network::cascade`] of `fixture` with the result.
    fn without(&self, fixture: &Self) -> Outcome {
        const OPERATION: &str = "de-embedding";
        self.require(OPERATION, 1, "de-embedding takes a one- or two-port")?;
        fixture.require(OPERATION, 2, "a fixture is a two-port")?;
        let fixture = fixture.interpolate(&self.frequencies)?;
        let fixture = fixture.referred_to(|point, _| self.reference(point, 0))?;
        let mut result = self.in_travelling_waves().into_owned();
        let matrices = result.s.chunks_exact_mut(self.ports * self.ports);
        for (point, m) in matrices.enumerate() {
            let a = |to, from| fixture.s(point, to, from);
            let (excess, both_ways) = (m[0] - a(0, 0), a(0, 1) * a(1, 0));
            let echo = both_ways / (both_ways + a(1, 1) * excess);
            m[0] = excess * echo / both_ways;
            if let [_, m12, m21, m22] = m {
                *m12 *= echo / a(0, 1);
                *m21 *= echo / a(1, 0);
                *m22 -= *m21 * a(1, 1) * *m12 / echo;
            }
        }
        result.finite(OPERATION)
    }

    /// Requires complete data of `fewest` to two ports.
    fn require(
        &self,
        operation: &'static str,
        fewest: usize,
        needs: &'static str,
    ) -> Result<(), OperationError> {
        let ports = self.ports;
        if !(fewest..=2).contains(&ports) {
            return Err(OperationError::Ports { needs, ports });
        }
        self.require_complete(operation)
    }

    /// The same numbers, labelled with the reference `impedance` of each point and port.
    pub(super) fn with_references(mut self, impedance: impl Fn(usize, usize) -> Complex64) -> Self {
        let ports = self.ports;
        let count = self.frequencies.len() * ports;
        let mut all: Vec<_> = (0..count)
            .map(|n| impedance(n / ports, n % ports))
            .collect();
        if all.chunks_exact(ports).all(|point| point == &all[..ports]) {
            all.truncate(ports);
        }
        self.reference = all;
        self
    }

    /// The result of `operation`, if it is finite. What is still zero throughout is still missing.
    fn finite(mut self, operation: &'static str) -> Outcome {
        self.known.clear();
        self.mark_placeholders();
        match self.s.iter().position(|s| !s.norm_sqr().is_finite()) {
            None => Ok(self),
            Some(index) => Err(OperationError::Singular {
                operation,
                frequency: self.frequencies[index / (self.ports * self.ports)],
            }),
        }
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
