//! What a fit finds.

use serde::Serialize;

use crate::study::Dataset;
use crate::study::fit::Diagnosis;
use crate::workflow::Summary;
use crate::workflow::goals::{Figures, Goal};
use crate::workflow::outcome::as_object;

/// The board that explains a dataset.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The dataset's name.
    pub dataset: String,
    /// Whether any board explains it.
    pub fits: bool,
    /// Each fitted value, by its key.
    #[serde(serialize_with = "as_object")]
    pub parameters: Vec<(String, Parameter)>,
    /// The pairs of keys that the data cannot tell apart. None if no fit could be tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inseparable: Option<Vec<[String; 2]>>,
    /// What the fit leaves of each kind of data. None likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub misfits: Option<Vec<Misfit>>,
    /// The findings, in sentences.
    pub diagnosis: Vec<String>,
    /// Where the dataset came from.
    pub kind: &'static str,
    /// The path of the project as it was built.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_built: Option<String>,
    /// The next order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corrected: Option<Corrected>,
    #[serde(skip)]
    pub(super) text: String,
}

/// One fitted value, in the unit that its key ends in.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// The best estimate.
    pub value: f64,
    /// Its standard uncertainty.
    pub sigma: f64,
    /// Whether the data say more of it than the shop's tolerance does.
    pub measured: bool,
    /// Whether it is of the measurement, and not of the board.
    pub nuisance: bool,
}

/// What a fit leaves unexplained of one kind of data.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Misfit {
    /// Which data.
    pub data: String,
    /// Their own noise.
    pub noise: f64,
    /// The root mean square of what is left.
    pub residual: f64,
    /// The part of that beyond the noise.
    pub excess: f64,
    /// The most excess that still counts as a fit.
    pub allowed: f64,
}

/// A drawing that allows for the shop's errors.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Corrected {
    /// The path of the project to order from.
    pub project: String,
    /// The path of the project that describes the board which should arrive.
    pub expected: String,
    /// That board's figures.
    pub figures: Figures,
    /// Its verdicts on the goals.
    pub goals: Vec<Goal>,
}

impl Fit {
    /// Of a dataset that could not be fitted, for this `reason`.
    pub(in crate::workflow) fn failed(dataset: &Dataset, reason: &str) -> Self {
        Self {
            dataset: dataset.name.clone(),
            fits: false,
            parameters: Vec::new(),
            inseparable: None,
            misfits: None,
            diagnosis: vec![reason.to_owned()],
            kind: dataset.kind.word(),
            as_built: None,
            corrected: None,
            text: String::new(),
        }
    }

    pub(in crate::workflow) fn of(dataset: &Dataset, diagnosis: &Diagnosis) -> Self {
        let parameters = diagnosis.readings.iter().map(|own| {
            let (measured, nuisance) = (own.is_measured, own.is_nuisance);
            (
                own.key.clone(),
                Parameter {
                    value: own.value,
                    sigma: own.sigma,
                    measured,
                    nuisance,
                },
            )
        });
        let misfits = diagnosis.fit.misfits.iter().map(|own| Misfit {
            data: own.name.clone(),
            noise: own.noise,
            residual: own.residual,
            excess: own.excess,
            allowed: own.allowed,
        });
        let pairs = diagnosis.inseparable().into_iter();
        Self {
            fits: diagnosis.fit.fits(),
            parameters: parameters.collect(),
            inseparable: Some(pairs.map(|pair| pair.map(str::to_owned)).collect()),
            misfits: Some(misfits.collect()),
            diagnosis: diagnosis.sentences.clone(),
            ..Self::failed(dataset, "")
        }
    }
}

impl Summary for Fit {
    fn summary(&self) -> String {
        self.text.clone()
    }
}
