//! A comparison's results, as they are serialised.

use serde::Serialize;

use crate::study::{Agreement, Comparison, Plane};

/// A row of `summary.csv`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FigureRow {
    /// What the figure is, by its key.
    pub quantity: &'static str,
    /// The frequency.
    pub frequency_hz: f64,
    /// The dataset's name.
    pub dataset: String,
    /// Where its data came from.
    pub kind: &'static str,
    /// The figure, unless it is absent.
    pub value: Option<f64>,
    /// Its expanded uncertainty.
    pub uncertainty_k2: Option<f64>,
    /// Its excess over the prediction.
    pub minus_predicted: Option<f64>,
    /// Its excess over the simulation.
    pub minus_simulated: Option<f64>,
    /// Why there is no value.
    pub absent: Option<String>,
    /// The plane of a figure of a cut.
    pub plane: Option<String>,
    /// Why the value may be wrong.
    pub doubt: Option<String>,
}

impl FigureRow {
    pub(super) fn all(comparison: &Comparison) -> Vec<Self> {
        let entries = comparison.entries().into_iter();
        let rows = entries.map(|entry| Self {
            quantity: comparison.key(entry.quantity),
            frequency_hz: entry.spot.hertz(),
            dataset: entry.source.name.clone(),
            kind: entry.source.kind.word(),
            value: entry.value(),
            uncertainty_k2: entry.uncertainty(),
            minus_predicted: entry.minus_predicted,
            minus_simulated: entry.minus_simulated,
            absent: entry.figure.clone().err(),
            plane: comparison.plane_of(entry.quantity).map(Plane::to_string),
            doubt: entry.doubt().cloned(),
        });
        rows.collect()
    }
}

/// How far one dataset lies from the prediction or the simulation, by one measure.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AgreementRow {
    /// The dataset's name.
    pub dataset: String,
    /// Where its data came from.
    pub kind: &'static str,
    /// What the figure is, by its key.
    pub quantity: &'static str,
    /// How many points were compared.
    pub count: usize,
    /// The root mean square of the differences.
    pub rms: f64,
    /// The largest difference.
    pub worst: f64,
    /// The frequency.
    pub frequency_hz: f64,
    /// The plane of a figure of a cut.
    pub plane: Option<String>,
}

impl AgreementRow {
    pub(super) fn new(comparison: &Comparison, agreement: &Agreement) -> Self {
        let rank = agreement.measure.rank();
        Self {
            dataset: agreement.source.name.clone(),
            kind: agreement.source.kind.word(),
            quantity: agreement.measure.key(comparison),
            count: agreement.count,
            rms: agreement.rms,
            worst: agreement.worst.difference,
            frequency_hz: agreement.worst.spot.hertz(),
            plane: rank.map(|rank| comparison.planes[rank as usize].to_string()),
        }
    }
}
