//! What follows from one calibrated pattern.

use serde::Serialize;

use super::{Budget, Range, efficiency_uncertainty};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::pattern::{GainError, Pattern};
use crate::study::Figure;
use crate::units::db_to_power;

/// The gain in dBi of a dish some 400 wavelengths across, beyond which a result is doubted.
const MOST_DBI: f64 = 60.0;

/// The efficiency by one route.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Efficiency {
    /// Its name in JSON and CSV.
    pub route: &'static str,
    /// As a ratio.
    pub value: Option<f64>,
    /// From the gain's uncertainty alone.
    pub uncertainty_k2: Option<f64>,
    /// Why there is no value.
    pub absent: Option<String>,
}

/// The gain at one frequency, with its uncertainty and the efficiencies.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Measurement {
    /// In Hz.
    #[serde(skip)]
    pub frequency: f64,
    /// The realised gain, in dBi.
    #[serde(skip)]
    pub gain: f64,
    /// The gain over the accepted power.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_without_mismatch_dbi: Option<f64>,
    /// The realised gains of the three-antenna method's other antennas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_b_dbi: Option<f64>,
    /// The gain of the third.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_c_dbi: Option<f64>,
    /// The uncertainty of the gain.
    pub uncertainty: Budget,
    /// The efficiency by each route that the data allow.
    pub efficiencies: Vec<Efficiency>,
}

impl Measurement {
    /// The pattern `received` on `range` as realised gain, and its figures.
    pub(crate) fn new(range: &Range, received: &Pattern) -> Result<(Pattern, Self), GainError> {
        let pattern = range.apply(received)?;
        let frequency = pattern.frequency.ok_or(GainError::NoFrequency)?;
        let gain = pattern.metrics().gain_dbi.ok_or(GainError::Uncalibrated)?;
        let three = match (&range.method, received.metrics().peak_db) {
            (super::Method::ThreeAntenna { .. }, Some(peak)) => {
                range.friis_gains(frequency, peak)?
            }
            _ => None,
        };
        let measurement = Self {
            frequency,
            gain,
            gain_without_mismatch_dbi: range.without_mismatch(frequency, gain)?,
            gain_b_dbi: three.map(|gains| gains[1]),
            gain_c_dbi: three.map(|gains| gains[2]),
            uncertainty: range.budget(frequency)?,
            efficiencies: Vec::new(),
        };
        Ok((pattern, measurement))
    }

    /// A warning if the highest of `gains`, in dBi, is more than an antenna on a range can have.
    pub(crate) fn excess_warning(gains: impl IntoIterator<Item = f64>) -> Option<Diagnostic> {
        let highest = gains.into_iter().reduce(f64::max)?;
        (highest > MOST_DBI).then(|| {
            let text = format!("a gain of {highest:.1} dBi is not plausible");
            DiagnosticKind::Data
                .says(text)
                .remedy("check the levels' signs and units")
        })
    }

    /// Adds the gain over `directivity`, in dBi.
    pub(crate) fn add_ratio(&mut self, route: &'static str, directivity: Figure) {
        let efficiency = directivity.map(|dbi| db_to_power(self.gain - dbi));
        self.add(route, efficiency, self.uncertainty.expanded_db);
    }

    /// Adds an efficiency that is uncertain by `decibels`.
    pub(crate) fn add(&mut self, route: &'static str, efficiency: Figure, decibels: Option<f64>) {
        let value = efficiency.as_ref().ok().copied();
        self.efficiencies.push(Efficiency {
            route,
            value,
            uncertainty_k2: value
                .zip(decibels)
                .map(|(value, db)| efficiency_uncertainty(value, db)),
            absent: efficiency.err(),
        });
    }
}
