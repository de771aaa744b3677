//! The time-domain options of `slotforge sparams`: gating, and the impulse response.

use std::path::PathBuf;

use super::Common;
use crate::network::Gate;
use crate::units::Dimension;
use crate::workflow::Error;
use crate::workflow::sparams::{Span, TimeOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Time domain")]
#[group(id = "time")]
pub(super) struct Args {
    /// Keep only this span: times such as 0.2ns,1.5ns, or distances along the guide such as 5mm,170mm
    #[arg(long, value_name = "START,STOP", allow_hyphen_values = true, value_parser = parse_span)]
    gate: Option<Span>,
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
fn parse_span(text: &str) -> Result<Span, &'static str> {
    let both = |dimension: Dimension, span: fn(f64, f64) -> Span| {
        let (start, stop) = text.split_once(',')?;
        Some(span(
            dimension.parse(start).ok()?,
            dimension.parse(stop).ok()?,
        ))
    };
    let span =
        both(Dimension::Time, Span::Time).or_else(|| both(Dimension::Length, Span::Distance));
    span.ok_or("write two times such as 0.2ns,1.5ns")
}

/// Two times, with a comma between them.
pub(super) fn parse_times(text: &str) -> Result<Gate, &'static str> {
    match parse_span(text)? {
        Span::Time(start, stop) => Ok(Gate::new(start, stop)),
        Span::Distance(..) => Err("write times, not distances"),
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

impl Args {
    pub fn options(self, common: &Common) -> Result<TimeOptions, Error> {
        Ok(TimeOptions {
            gate: self.gate,
            gate_only: self.gate_only,
            kaiser: self.kaiser,
            impulse: self.impulse,
            along: common.load(self.along)?,
            permittivity: self.permittivity,
            cutoff: self.cutoff,
            delay: self.delay,
        })
    }
}
