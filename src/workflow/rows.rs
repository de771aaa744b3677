//! A comparison's results, as they are serialised.

use serde::Serialize;

use crate::study::{Agreement, Comparison, Plane};

/// A row of `summary.csv`.
#[derive(Debug, Serialize)]
pub(crate) struct FigureRow {
    quantity: &'static str,
    frequency_hz: f64,
    dataset: String,
    kind: &'static str,
    value: Option<f64>,
    uncertainty_k2: Option<f64>,
    minus_predicted: Option<f64>,
    minus_simulated: Option<f64>,
    absent: Option<String>,
    plane: Option<String>,
    doubt: Option<String>,
}

impl FigureRow {
    pub fn all(comparison: &Comparison) -> Vec<Self> {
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
#[derive(Debug, Serialize)]
pub(crate) struct AgreementRow {
    dataset: String,
    kind: &'static str,
    quantity: &'static str,
    count: usize,
    rms: f64,
    worst: f64,
    frequency_hz: f64,
    plane: Option<String>,
}

impl AgreementRow {
    pub fn new(comparison: &Comparison, agreement: &Agreement) -> Self {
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
