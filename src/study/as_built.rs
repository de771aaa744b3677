//! The prediction for the board that a fit found.

use num_complex::Complex64;

use super::fit::{self, Diagnosis, Launch, Unknown, Values};
use super::{Dataset, Kind, Source};
use crate::antenna::Antenna;
use crate::input::Diagnostic;
use crate::network::Network;
use crate::solver::{self, Options, PORT_IMPEDANCE, SolverError};

/// What came of fitting one dataset.
#[derive(Debug)]
pub(crate) struct Fitted {
    /// The dataset's place in the project.
    pub dataset: usize,
    /// Or a sentence that says why there is none.
    pub diagnosis: Result<Diagnosis, String>,
    /// The as-built prediction, if the model fits. That of synthetic data is synthetic.
    pub as_built: Option<Source>,
}

impl Fitted {
    /// Predicts at `frequencies` the board that `diagnosis` says was built from `drawing`.
    pub fn new(
        (index, dataset): (usize, &Dataset),
        diagnosis: Result<Diagnosis, String>,
        drawing: &Antenna,
        options: &Options,
        frequencies: &[f64],
    ) -> Self {
        let fit = diagnosis.as_ref().ok().map(|diagnosis| &diagnosis.fit);
        let as_built = fit
            .filter(|fit| fit.fits())
            .map(|fit| predict(dataset, &fit.values, drawing, options, frequencies));
        let (diagnosis, as_built) = match as_built.transpose() {
            Ok(as_built) => (diagnosis, as_built),
            Err(error) => (Err(Self::failure_sentence(&error.diagnostic())), None),
        };
        Self {
            dataset: index,
            diagnosis,
            as_built,
        }
    }

    /// `error`, with its remedy, as the sentence that stands for a diagnosis.
    pub fn failure_sentence(error: &Diagnostic) -> String {
        let remedy = error.remedy.as_ref().map(|remedy| format!("; {remedy}"));
        format!(
            "There is no fit: {}{}.",
            error.problem(),
            remedy.unwrap_or_default()
        )
    }

    /// The diagnosis in plain words.
    pub fn sentences(&self) -> &[String] {
        match &self.diagnosis {
            Ok(diagnosis) => &diagnosis.sentences,
            Err(reason) => std::slice::from_ref(reason),
        }
    }
}

/// The board as the instruments would show it: through the connectors, from the turntable's zero.
fn predict(
    dataset: &Dataset,
    values: &Values,
    drawing: &Antenna,
    options: &Options,
    frequencies: &[f64],
) -> Result<Source, SolverError> {
    let mut prediction = solver::predict(&values.build(drawing), frequencies, options)?;
    for pattern in &mut prediction.patterns {
        pattern.orient(-values.get(Unknown::Pointing), false);
    }
    let kind = match dataset.kind {
        Kind::Synthetic => Kind::Synthetic,
        _ => Kind::Predicted,
    };
    let mut source = Source::of(&Dataset {
        network: Some(connect(&prediction.network, values, drawing)),
        patterns: prediction.patterns,
        ..Dataset::new(&format!("{}, as-built prediction", dataset.name), kind)
    });
    source.derive_efficiency();
    Ok(source)
}

fn connect(network: &Network, values: &Values, drawing: &Antenna) -> Network {
    let (ports, frequencies) = (network.ports(), network.frequencies());
    let [near, far] = Launch::pair(values, drawing);
    let matrix = |(point, &frequency): (usize, &f64)| {
        let s = std::array::from_fn(|entry| match (entry / 2, entry % 2) {
            (to, from) if to.max(from) < ports => network.s(point, to, from),
            _ => Complex64::ZERO,
        });
        let connected = fit::connect([near.at(frequency), far.at(frequency)], s);
        connected.into_iter().take(ports * ports)
    };
    let s = frequencies.iter().enumerate().flat_map(matrix).collect();
    Network::new(ports, frequencies.to_vec(), s, PORT_IMPEDANCE)
}
