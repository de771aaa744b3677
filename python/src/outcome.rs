//! The outcome of any job.

use std::path::PathBuf;

use pyo3::prelude::*;
use slotforge::workflow::calibrate::Calibrated;
use slotforge::workflow::gain::Gains;
use slotforge::workflow::pattern::Measured;
use slotforge::workflow::predict::Predicted;
use slotforge::workflow::run::Run;
use slotforge::workflow::sparams::Summarised;
use slotforge::workflow::{
    self, Summary, characterise, compare, design, export, fab, fit, init, report, tolerance,
};

use crate::call::writing;
use crate::errors::{self, to_json};
use crate::network::Network;
use crate::pattern::{Levels, Pattern, levels};

/// A slot's frequency, its guide and number from 1, and the parts of its voltage and admittance.
type ExcitationRow = (f64, usize, u32, [f64; 4]);

/// The result of any job.
#[derive(serde::Serialize)]
#[serde(untagged)]
#[expect(
    clippy::large_enum_variant,
    reason = "a job makes one, and Python boxes it"
)]
pub enum Found {
    Calibrate(Calibrated),
    Characterise(characterise::Characterised),
    Compare(compare::Compared),
    Export(export::Exported),
    Fab(fab::Package),
    Fit(fit::Fit),
    Gain(Gains),
    Init(init::Started),
    Pattern(Measured),
    Predict(Predicted),
    Report(report::Reported),
    Run(Run),
    Sparams(Summarised),
    Table(design::NewTable),
    Tolerance(tolerance::Toleranced),
}

impl Summary for Found {
    fn summary(&self) -> String {
        match self {
            Self::Calibrate(own) => own.summary(),
            Self::Characterise(own) => own.summary(),
            Self::Compare(own) => own.summary(),
            Self::Export(own) => own.summary(),
            Self::Fab(own) => own.summary(),
            Self::Fit(own) => own.summary(),
            Self::Gain(own) => own.summary(),
            Self::Init(own) => own.summary(),
            Self::Pattern(own) => own.summary(),
            Self::Predict(own) => own.summary(),
            Self::Report(own) => own.summary(),
            Self::Run(own) => own.summary(),
            Self::Sparams(own) => own.summary(),
            Self::Table(own) => own.summary(),
            Self::Tolerance(own) => own.summary(),
        }
    }
}

/// Each part is converted only when Python asks for it.
#[pyclass(frozen, module = "slotforge._core")]
pub struct Outcome(pub workflow::Outcome<Found>);

impl Outcome {
    fn predicted(&self) -> Option<&Predicted> {
        match &self.0.result {
            Found::Predict(own) => Some(own),
            Found::Run(own) => own.predict.as_ref(),
            _ => None,
        }
    }
}

#[pymethods]
impl Outcome {
    fn json(&self) -> String {
        to_json(&self.0)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn warnings(&self) -> String {
        to_json(&self.0.warnings)
    }

    fn is_met(&self) -> bool {
        self.0.is_met
    }

    fn folder(&self) -> PathBuf {
        self.0.folder.clone()
    }

    fn files(&self) -> Vec<(&str, &[u8])> {
        self.0
            .files
            .iter()
            .map(|(name, bytes)| (&name[..], &bytes[..]))
            .collect()
    }

    fn write(&self, py: Python<'_>, folder: PathBuf, force: bool) -> PyResult<()> {
        py.detach(|| self.0.write_to(&folder, writing(force)))
            .map_err(errors::of_job)
    }

    fn networks(&self) -> Vec<Network> {
        let all = match (&self.0.result, self.predicted()) {
            (Found::Calibrate(own), _) => own.devices.iter().collect(),
            (Found::Sparams(own), _) => vec![&own.network],
            (_, Some(own)) => [&own.prediction.network]
                .into_iter()
                .chain(&own.prediction.divider)
                .collect(),
            _ => Vec::new(),
        };
        all.into_iter().cloned().map(Network).collect()
    }

    fn patterns(&self) -> Vec<Pattern> {
        let all = match (&self.0.result, self.predicted()) {
            (Found::Gain(own), _) => &own.patterns[..],
            (Found::Pattern(own), _) => &own.patterns,
            (_, Some(own)) => &own.prediction.patterns,
            _ => &[],
        };
        all.iter().cloned().map(Pattern).collect()
    }

    /// The E-plane, and each elevation's cut over azimuth.
    fn sphere(&self) -> Option<(Pattern, Vec<(f64, Levels)>)> {
        let sphere = self.predicted()?.sphere.as_ref()?;
        let cones = sphere
            .cones
            .iter()
            .map(|(elevation, cut)| (*elevation, levels(cut)));
        Some((Pattern(sphere.e_plane.clone()), cones.collect()))
    }

    fn excitations(&self) -> Vec<ExcitationRow> {
        let prediction = self.predicted().map(|own| &own.prediction);
        let each = prediction
            .iter()
            .flat_map(|own| own.network.frequencies().iter().zip(&own.slots));
        let rows = each.flat_map(|(hertz, slots)| {
            slots.iter().map(|slot| {
                let (v, y) = (slot.voltage, slot.admittance);
                (
                    *hertz,
                    slot.guide + 1,
                    slot.number,
                    [v.re, v.im, y.re, y.im],
                )
            })
        });
        rows.collect()
    }
}
