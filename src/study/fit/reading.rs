//! Estimates with their names and units.

use super::Unknown;
use super::estimate::{Estimate, Subject};
use crate::antenna::{Antenna, Cause};

/// One estimate as it is reported: absolute for the laminate, and otherwise as an error.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    /// In JSON, with its unit.
    pub key: String,
    pub name: String,
    pub unit: &'static str,
    pub value: f64,
    pub sigma: f64,
    /// Whether it belongs to the measurement rather than to the board.
    pub is_nuisance: bool,
    pub is_measured: bool,
}

impl Reading {
    pub(super) fn of(estimate: &Estimate, drawing: &Antenna) -> Self {
        let ((key, name), (unit, scale)) = (names(estimate.subject), unit(estimate.subject));
        let base = match estimate.subject {
            Subject::Unknown(Unknown::Error(Cause::Permittivity)) => drawing.laminate.permittivity,
            Subject::Unknown(Unknown::Loss) => drawing.laminate.loss_tangent,
            _ => 0.0,
        };
        Self {
            key: if unit.is_empty() {
                key
            } else {
                format!("{key}_{}", unit.to_lowercase())
            },
            name,
            unit: match unit {
                "um" => "µm",
                "deg" => "°",
                other => other,
            },
            value: base + estimate.value * scale,
            sigma: estimate.sigma * scale,
            is_nuisance: !matches!(
                estimate.subject,
                Subject::Unknown(Unknown::Error(_) | Unknown::Loss) | Subject::SlotScatter
            ),
            is_measured: estimate.is_measured,
        }
    }

    /// The value and its standard deviation, to the second digit of that.
    pub fn show(&self) -> String {
        let decimals = (1.0 - self.sigma.log10().floor()).clamp(0.0, 6.0) as usize;
        // Adding zero clears the sign of a value that rounds to none.
        let scale = 10f64.powi(decimals as i32);
        let value = (self.value * scale).round() / scale + 0.0;
        format!(
            "{:.decimals$} ± {:.decimals$} {}",
            value, self.sigma, self.unit
        )
        .trim_end()
        .to_owned()
    }
}

/// What people call `unknown`.
pub(super) fn name(unknown: Unknown) -> String {
    names(Subject::Unknown(unknown)).1
}

/// The key, before its unit, and the name of `subject`.
fn names(subject: Subject) -> (String, String) {
    let both = |key: &str, name: &str| (key.to_owned(), name.to_owned());
    let at_port = |word: &str, port: usize| {
        (
            format!("{word}_{}", port + 1),
            format!("{word} at port {}", port + 1),
        )
    };
    let unknown = match subject {
        Subject::Unknown(unknown) => unknown,
        Subject::SlotScatter => Unknown::Error(Cause::SlotError),
        Subject::Reflection(port) => return at_port("reflection", port),
        Subject::Susceptance(port) => return at_port("susceptance", port),
    };
    match unknown {
        Unknown::Error(cause) => both(cause.key(), cause.name()),
        Unknown::Loss => both("loss_tangent", "loss tangent"),
        Unknown::FeedWidth => both("feed_width", "feed width"),
        Unknown::TaperWidth => both("taper_width", "taper width"),
        Unknown::TaperLength => both("taper_length", "taper length"),
        Unknown::FeedLength => both("feed_length", "feed length"),
        Unknown::Delay(port) => at_port("delay", port),
        Unknown::Phase(port) => at_port("phase", port),
        Unknown::ConnectorLoss => both("connector_loss", "loss per connector"),
        Unknown::LossImbalance => both("loss_imbalance", "port 1's loss above that mean"),
        Unknown::LossSlope => both("loss_slope", "further rise of that loss"),
        Unknown::Pointing => both("pointing", "turntable's zero"),
        Unknown::Refinement => both("refinement", "share of a finer discretisation"),
        Unknown::Shrinkage
        | Unknown::SlotOffset(_)
        | Unknown::SlotLength(_)
        | Unknown::Reflection(_)
        | Unknown::Directivity(_) => unreachable!("these are not reported one by one"),
    }
}

fn unit(subject: Subject) -> (&'static str, f64) {
    let unknown = match subject {
        Subject::Unknown(unknown) => unknown,
        Subject::SlotScatter => Unknown::Error(Cause::SlotError),
        Subject::Reflection(_) | Subject::Susceptance(_) => return ("", 1.0),
    };
    match unknown {
        Unknown::Error(cause) => cause.unit(),
        Unknown::FeedWidth | Unknown::TaperWidth | Unknown::TaperLength => ("um", 1e6),
        Unknown::FeedLength => ("mm", 1e3),
        Unknown::Delay(_) => ("ps", 1e12),
        Unknown::Phase(_) => ("deg", 1f64.to_degrees()),
        Unknown::ConnectorLoss | Unknown::LossImbalance | Unknown::LossSlope => ("dB", 1.0),
        Unknown::Pointing => ("deg", 1.0),
        _ => ("", 1.0),
    }
}
