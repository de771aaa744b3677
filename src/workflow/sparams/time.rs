//! Gating a network in time, and its impulse response.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::export::File;
use crate::input::{DiagnosticKind, csv_row};
use crate::network::{Dispersion, Gate, GateShape, Known, Network, parameter_name};
use crate::project::Project;
use crate::units::format_trimmed;
use crate::workflow::error::{Error, Result};
use crate::workflow::limits::{apart, ensure, needs, refusal};
use crate::workflow::outcome::shown;

/// How many peaks of an impulse response are listed.
const PEAKS: usize = 6;
const FILE: &str = "impulse.csv";

/// The part of a response to keep.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Span {
    /// From one time to another, in seconds.
    Time(f64, f64),
    /// From one distance along the guide to another, in metres.
    Distance(f64, f64),
}

/// What to do in the time domain. Parameters are pairs of ports, to and from, counted from 0.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TimeOptions {
    /// Keep only this span.
    pub gate: Option<Span>,
    /// Gate only these parameters. With none, all are gated.
    pub gate_only: Vec<(usize, usize)>,
    /// Shape the gate as scikit-rf does, instead of giving it a flat top.
    pub kaiser: bool,
    /// Give this parameter's impulse response.
    pub impulse: Option<(usize, usize)>,
    /// Measure distance along the guide of this project.
    #[serde(skip)]
    pub along: Option<Project>,
    /// Or along a guide that is filled with this relative permittivity.
    pub permittivity: Option<f64>,
    /// That guide's cut-off frequency in Hz. A cable has none.
    pub cutoff: Option<f64>,
    /// The one-way delay of the connector and feed before the guide, in seconds.
    pub delay: f64,
}

/// The strongest echoes of an impulse response, by time or else by distance.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Impulse {
    /// The least time between two echoes that can be told apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resolution_ns: Option<f64>,
    /// The same as a distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resolution_mm: Option<f64>,
    /// The strongest first.
    pub peaks: Vec<Echo>,
    #[serde(skip)]
    pub(super) text: String,
}

/// One peak of an impulse response.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Echo {
    /// When it arrives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_ns: Option<f64>,
    /// Where along the guide it is from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_mm: Option<f64>,
    /// Its level.
    pub level_db: f64,
}

/// Refuses a parameter that `network` lacks, or holds without its phase.
fn check(network: &Network, (to, from): (usize, usize)) -> Result<()> {
    let ports = network.ports();
    if to.max(from) >= ports {
        return Err(refusal(format!(
            "there is no port {} among the file's {ports}",
            to.max(from).saturating_add(1)
        )));
    }
    ensure(
        network.held(to, from) == Known::Complex,
        format!(
            "the file has no phase for {}, which the time domain needs",
            parameter_name(ports, to, from)
        ),
        "save the trace as complex data, or choose other parameters",
    )
}

impl TimeOptions {
    pub(super) fn check(&self) -> Result<()> {
        apart(
            "along",
            "permittivity",
            self.along.is_some() && self.permittivity.is_some(),
        )?;
        needs(&[
            (
                "gate-only",
                !self.gate_only.is_empty(),
                "gate",
                self.gate.is_some(),
            ),
            ("kaiser", self.kaiser, "gate", self.gate.is_some()),
            (
                "cutoff",
                self.cutoff.is_some(),
                "permittivity",
                self.permittivity.is_some(),
            ),
        ])
    }

    fn guide(&self) -> Result<Option<Dispersion>> {
        let (cutoff, permittivity) = match (&self.along, self.permittivity) {
            (Some(Project { antenna, .. }), _) => {
                (antenna.cutoff_frequency(), antenna.laminate.permittivity)
            }
            (None, Some(permittivity @ 1.0..=1000.0)) => (self.cutoff.unwrap_or(0.0), permittivity),
            (None, Some(other)) => {
                return Err(Error::option(
                    format!("--permittivity is {other}"),
                    "give 1 to 1000",
                ));
            }
            (None, None) => return Ok(None),
        };
        Ok(Some(Dispersion {
            cutoff,
            permittivity,
            delay: self.delay,
        }))
    }

    /// Gates `network`, if that was asked for.
    pub(super) fn apply_gate(&self, network: &mut Network) -> Result<()> {
        let Some(span @ (Span::Time(start, stop) | Span::Distance(start, stop))) = self.gate else {
            return Ok(());
        };
        let mut gate = Gate::new(start, stop);
        if self.kaiser {
            gate.shape = GateShape::Kaiser;
        }
        let (guide, ports) = (self.guide()?, network.ports());
        let chosen = match self.gate_only.is_empty() {
            true => (0..ports * ports)
                .map(|at| (at / ports, at % ports))
                .collect(),
            false => self.gate_only.clone(),
        };
        for parameter in chosen {
            check(network, parameter)?;
            match (span, guide) {
                (Span::Time(..), _) => network.gate(parameter, gate)?,
                (_, Some(guide)) => network.gate_along(parameter, gate, guide)?,
                (_, None) => {
                    return Err(Error::option(
                        "a gate in distance needs a guide",
                        "add --along or --permittivity",
                    ));
                }
            }
        }
        Ok(())
    }

    /// The impulse response of `network` from `file` and its table for `folder`, if that was asked for.
    pub(super) fn impulse(
        &self,
        network: &Network,
        file: &Path,
        (folder, verb): (&Path, &str),
    ) -> Result<Option<(Impulse, File)>> {
        let Some(parameter @ (to, from)) = self.impulse else {
            return Ok(None);
        };
        check(network, parameter)?;
        let guide = self.guide()?;
        let impulse = network.impulse(parameter, guide).ok_or_else(|| {
            DiagnosticKind::Input
                .says("an impulse response needs three frequencies above cut-off")
                .at_path(file)
        })?;
        let (key, unit, scale) = match guide {
            Some(_) => ("distance_mm", "mm", 1e3),
            None => ("time_ns", "ns", 1e9),
        };
        let sample = |index: usize| (impulse.places[index] * scale, impulse.levels_db[index]);
        let rows = (0..impulse.places.len()).map(sample);
        let rows = rows
            .map(|(place, level)| csv_row([format_trimmed(place, 5), format_trimmed(level, 3)]));
        let table = csv_row([key, "level_db"]) + &rows.collect::<String>();

        let peaks = Vec::from_iter(impulse.peaks().into_iter().take(PEAKS).map(sample));
        let resolution = impulse.resolution * scale;
        let lines = peaks
            .iter()
            .map(|(place, level)| format!("  {place:9.3} {unit}  {level:7.2} dB\n"));
        let text = format!(
            "\nEchoes in S{}{}, resolved to {resolution:.3} {unit}\n{}{verb} {}\n",
            to + 1,
            from + 1,
            lines.collect::<String>(),
            shown(folder, FILE)
        );
        let either = |place: f64| (guide.is_none().then_some(place), guide.map(|_| place));
        let echo = |(place, level_db)| {
            let (time_ns, distance_mm) = either(place);
            Echo {
                time_ns,
                distance_mm,
                level_db,
            }
        };
        let (resolution_ns, resolution_mm) = either(resolution);
        let found = Impulse {
            resolution_ns,
            resolution_mm,
            peaks: peaks.into_iter().map(echo).collect(),
            text,
        };
        Ok(Some((found, (FILE.to_owned(), table.into_bytes()))))
    }
}
