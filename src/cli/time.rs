//! The time-domain options of `slotforge sparams`: gating, and the impulse response.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use serde_json::json;

use super::{Common, Outcome};
use crate::input::csv_row;
use crate::network::{Dispersion, Gate, GateShape, Known, Network, parameter_name};
use crate::project::Project;
use crate::units::{Dimension, format_trimmed};

/// How many peaks of an impulse response are listed.
const PEAKS: usize = 6;

#[derive(clap::Args)]
#[command(next_help_heading = "Time domain")]
#[group(id = "time")]
pub(super) struct Args {
    /// Keep only this span: times such as 0.2ns,1.5ns, or distances along the guide such as 5mm,170mm
    #[arg(long, value_name = "START,STOP", allow_hyphen_values = true, value_parser = parse_span)]
    gate: Option<(Gate, Dimension)>,
    /// Gate only these parameters, such as S11,S22 [default: all]
    #[arg(long, value_name = "Sij", value_delimiter = ',', requires = "gate", value_parser = parse_parameter)]
    gate_only: Vec<(usize, usize)>,
    /// Shape the gate as scikit-rf does, instead of giving it a flat top
    #[arg(long, requires = "gate")]
    kaiser: bool,
    /// Write this parameter's impulse response to impulse.csv, and list its peaks
    #[arg(long, value_name = "Sij", num_args = 0..=1, default_missing_value = "S11", value_parser = parse_parameter)]
    impulse: Option<(usize, usize)>,
    /// Measure distance along the guide of this project
    #[arg(long, value_name = "PROJECT", conflicts_with = "permittivity")]
    along: Option<PathBuf>,
    /// Measure distance along a guide filled with this relative permittivity
    #[arg(long, value_name = "ER")]
    permittivity: Option<f64>,
    /// That guide's cut-off frequency [default: none, as for a cable]
    #[arg(long, value_name = "F", requires = "permittivity", value_parser = |text: &str| Dimension::Frequency.parse(text))]
    cutoff: Option<f64>,
    /// The one-way delay of the connector and feed before the guide
    #[arg(long, value_name = "T", default_value = "0ps", value_parser = |text: &str| Dimension::Time.parse(text))]
    delay: f64,
}

/// Two times or two lengths, with a comma between them.
fn parse_span(text: &str) -> Result<(Gate, Dimension), String> {
    let both = |dimension: Dimension| {
        let (start, stop) = text.split_once(',')?;
        Some((
            Gate::new(dimension.parse(start).ok()?, dimension.parse(stop).ok()?),
            dimension,
        ))
    };
    let span = both(Dimension::Time).or_else(|| both(Dimension::Length));
    span.ok_or_else(|| "write two times such as 0.2ns,1.5ns".to_owned())
}

/// Two times, with a comma between them.
pub(super) fn parse_times(text: &str) -> Result<Gate, String> {
    match parse_span(text)? {
        (gate, Dimension::Time) => Ok(gate),
        _ => Err("write times, not distances".to_owned()),
    }
}

fn parse_parameter(text: &str) -> Result<(usize, usize), String> {
    let digits = text.trim_start_matches(['S', 's']);
    let port = |digits: &str| digits.parse::<usize>().ok()?.checked_sub(1);
    let halves = digits
        .split_once('_')
        .or_else(|| digits.split_at_checked(1));
    let ports = halves.and_then(|(to, from)| port(to).zip(port(from)));
    ports.ok_or_else(|| "write a parameter such as S11, S21 or S10_2".to_owned())
}

/// Refuses a parameter that `network` lacks, or holds without its phase.
fn check(network: &Network, (to, from): (usize, usize)) -> anyhow::Result<()> {
    let ports = network.ports();
    ensure!(
        to.max(from) < ports,
        "there is no port {} among the file's {ports}",
        to.max(from) + 1
    );
    ensure!(
        network.held(to, from) == Known::Complex,
        "the file has no phase for {}, which the time domain needs\n  help: save the trace as \
         complex data, or choose other parameters",
        parameter_name(ports, to, from)
    );
    Ok(())
}

impl Args {
    fn guide(&self, common: &Common) -> anyhow::Result<Option<Dispersion>> {
        let (cutoff, permittivity) = match (&self.along, self.permittivity) {
            (Some(path), _) => {
                let antenna = Project::load(path, &common.set)?.antenna;
                (antenna.cutoff_frequency(), antenna.laminate.permittivity)
            }
            (None, Some(permittivity @ 1.0..=1000.0)) => (self.cutoff.unwrap_or(0.0), permittivity),
            (None, Some(other)) => bail!("--permittivity is {other}\n  help: give 1 to 1000"),
            (None, None) => return Ok(None),
        };
        Ok(Some(Dispersion {
            cutoff,
            permittivity,
            delay: self.delay,
        }))
    }

    /// Gates `network`, if that was asked for.
    pub fn gate(&self, network: &mut Network, common: &Common) -> anyhow::Result<()> {
        let Some((mut gate, dimension)) = self.gate else {
            return Ok(());
        };
        if self.kaiser {
            gate.shape = GateShape::Kaiser;
        }
        let guide = self.guide(common)?;
        let ports = 0..network.ports();
        let all = ports
            .clone()
            .flat_map(|to| ports.clone().map(move |from| (to, from)));
        let chosen = if self.gate_only.is_empty() {
            all.collect()
        } else {
            self.gate_only.clone()
        };
        for parameter in chosen {
            check(network, parameter)?;
            let gated = match (dimension, guide) {
                (Dimension::Time, _) => network.gate(parameter, gate),
                (_, Some(guide)) => network.gate_along(parameter, gate, guide),
                (_, None) => {
                    bail!("a gate in distance needs a guide\n  help: add --along or --permittivity")
                }
            };
            gated.map_err(|error| anyhow!("{error}\n  help: {}", error.remedy()))?;
        }
        Ok(())
    }

    /// Writes the impulse response of `network` from `file`, if that was asked for.
    pub fn impulse(
        &self,
        network: &Network,
        file: &Path,
        common: &Common,
        outcome: &mut Outcome,
    ) -> anyhow::Result<()> {
        let Some(parameter) = self.impulse else {
            return Ok(());
        };
        check(network, parameter)?;
        let guide = self.guide(common)?;
        let impulse = network.impulse(parameter, guide).with_context(|| {
            format!(
                "{}: an impulse response needs three frequencies above cut-off",
                file.display()
            )
        })?;
        let (key, unit, scale) = match guide {
            Some(_) => ("distance_mm", "mm", 1e3),
            None => ("time_ns", "ns", 1e9),
        };
        let sample = |index: usize| (impulse.places[index] * scale, impulse.levels_db[index]);
        let rows = (0..impulse.places.len()).map(sample);
        let rows = rows
            .map(|(place, level)| csv_row([format_trimmed(place, 5), format_trimmed(level, 3)]));
        let csv = csv_row([key, "level_db"]) + &rows.collect::<String>();
        let dir = common.output_dir(&file.file_stem().unwrap_or_default().to_string_lossy());
        common.publish(&dir, &[("impulse.csv".to_owned(), csv.into_bytes())])?;

        let peaks: Vec<(f64, f64)> = impulse
            .peaks()
            .into_iter()
            .take(PEAKS)
            .map(sample)
            .collect();
        let resolution = impulse.resolution * scale;
        let text = &mut outcome.text;
        writeln!(
            text,
            "\nEchoes in S{}{}, resolved to {resolution:.3} {unit}",
            parameter.0 + 1,
            parameter.1 + 1
        )?;
        for (place, level) in &peaks {
            writeln!(text, "  {place:9.3} {unit}  {level:7.2} dB")?;
        }
        writeln!(text, "Wrote {}", dir.join("impulse.csv").display())?;
        let peaks: Vec<_> = peaks
            .iter()
            .map(|(place, level)| json!({key: place, "level_db": level}))
            .collect();
        outcome.json["impulse"] =
            json!({ format!("resolution_{unit}"): resolution, "peaks": peaks });
        Ok(())
    }
}
