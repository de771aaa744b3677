//! S-parameters.

use num_complex::Complex64;
use pyo3::prelude::*;
use slotforge::network::{self, Known, OperationError, Waves};
use slotforge::workflow::Summary;
use slotforge::workflow::sparams::{NetworkFigures, plots};

use crate::arrays;
use crate::errors::{self, to_json};

/// Each definition of the waves, by scikit-rf's name for it.
const WAVES: [(Waves, &str); 3] = [
    (Waves::Power, "power"),
    (Waves::Pseudo, "pseudo"),
    (Waves::Travelling, "traveling"),
];

#[pyclass(frozen, module = "slotforge._core")]
pub struct Network(pub network::Network);

fn wrap(result: Result<network::Network, OperationError>) -> PyResult<Network> {
    result.map(Network).map_err(errors::of_job)
}

#[pymethods]
impl Network {
    #[staticmethod]
    fn from_arrays(
        ports: usize,
        frequencies: &[u8],
        s: &[u8],
        references: &[u8],
        waves: &str,
    ) -> PyResult<Self> {
        let known = WAVES.iter().find(|(_, name)| *name == waves);
        let (waves, _) = known.ok_or_else(|| {
            errors::of_option("the waves are \"power\", \"pseudo\" or \"traveling\"")
        })?;
        let (frequencies, references) = (arrays::reals(frequencies), arrays::complex(references));
        wrap(network::Network::from_arrays(
            ports,
            frequencies,
            arrays::complex(s),
            &references,
            *waves,
        ))
    }

    fn ports(&self) -> usize {
        self.0.ports()
    }

    fn frequencies(&self) -> Vec<u8> {
        arrays::from_reals(self.0.frequencies().iter().copied())
    }

    /// By frequency, row and column. What was not measured is not a number.
    fn s(&self) -> Vec<u8> {
        let (network, ports) = (&self.0, self.0.ports());
        let entry = |at: usize| match (at / (ports * ports), at / ports % ports, at % ports) {
            (_, to, from) if network.known(to, from) == Known::Missing => {
                Complex64::new(f64::NAN, f64::NAN)
            }
            (point, to, from) => network.s(point, to, from),
        };
        arrays::from_complex((0..network.frequencies().len() * ports * ports).map(entry))
    }

    /// By frequency and port.
    fn references(&self) -> Vec<u8> {
        let ports = self.0.ports();
        let entries = 0..self.0.frequencies().len() * ports;
        arrays::from_complex(entries.map(|at| self.0.reference(at / ports, at % ports)))
    }

    fn waves(&self) -> &'static str {
        let known = WAVES.iter().find(|(waves, _)| *waves == self.0.waves());
        known.map_or("power", |(_, name)| name)
    }

    /// The JSON and the text of its figures.
    fn figures(&self, at: Option<f64>) -> PyResult<(String, String)> {
        let figures = NetworkFigures::of(&self.0, at).map_err(errors::of_job)?;
        Ok((to_json(&figures), figures.summary()))
    }

    fn flip(&self) -> Self {
        Self(self.0.flip())
    }

    fn renormalise(&self, impedances: &[u8]) -> PyResult<Self> {
        wrap(self.0.renormalise(&arrays::complex(impedances)))
    }

    fn interpolate(&self, frequencies: &[u8]) -> PyResult<Self> {
        wrap(self.0.interpolate(&arrays::reals(frequencies)))
    }

    fn cascade(&self, other: &Self) -> PyResult<Self> {
        wrap(self.0.cascade(&other.0))
    }

    fn deembed(&self, left: Option<&Self>, right: Option<&Self>) -> PyResult<Self> {
        wrap(
            self.0
                .deembed(left.map(|own| &own.0), right.map(|own| &own.0)),
        )
    }

    fn to_touchstone(&self, comment: &str) -> PyResult<String> {
        self.0
            .require_complete("Touchstone")
            .map_err(errors::of_job)?;
        Ok(self.0.to_touchstone(&[comment]))
    }

    fn to_csv(&self) -> String {
        self.0.to_csv()
    }

    fn plots(&self, title: &str) -> Vec<(String, Vec<u8>)> {
        plots(title, &self.0)
    }
}
