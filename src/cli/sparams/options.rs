//! The flags of `slotforge sparams` that say how to read and transform the data.

use std::path::PathBuf;

use anyhow::Context;
use num_complex::Complex64;

use crate::input::assignment::{choice, pair};
use crate::network::{Network, ReadOptions};
use crate::units::Dimension;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading CITI, MDIF and tables")]
pub(super) struct Reading {
    /// Choose a swept variable's value, or one of several sets of data, as in L=4.1 or block=2
    #[arg(long, value_name = "NAME=VALUE", value_parser = choice)]
    select: Vec<(String, f64)>,
    /// Take the trace whose name holds TEXT as this parameter, as in S21=Trc2; repeat for each
    #[arg(long, value_name = "Sij=TEXT", value_parser = pair)]
    trace: Vec<(String, String)>,
    /// The unit of the frequency column, whatever its heading says
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = ["Hz", "kHz", "MHz", "GHz"])]
    frequency_unit: Option<String>,
    /// The unit of the level columns, whatever their headings say
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = ["db", "linear"])]
    level_unit: Option<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Operations, applied in this order")]
pub(super) struct Operations {
    /// Resample onto the frequencies of this file
    #[arg(long, value_name = "FILE")]
    interpolate: Option<PathBuf>,
    /// Remove this two-port from port 1; its port 2 faces the device
    #[arg(long, value_name = "FILE")]
    deembed_left: Option<PathBuf>,
    /// Remove this two-port from port 2; its port 1 faces the device
    #[arg(long, value_name = "FILE")]
    deembed_right: Option<PathBuf>,
    /// Join this one- or two-port to port 2; repeat for a chain
    #[arg(long, value_name = "FILE")]
    cascade: Vec<PathBuf>,
    /// Number the ports in reverse
    #[arg(long)]
    flip: bool,
    /// Refer the data to these impedances in ohms, one for all ports or one each, as in 50 or 50,45-3j
    #[arg(long, alias = "renormalize", value_name = "Z", value_delimiter = ',')]
    renormalise: Vec<Complex64>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let unit = self.frequency_unit.as_ref();
        ReadOptions {
            select: self.select.clone(),
            traces: self.trace.clone(),
            frequency_unit: unit.and_then(|unit| Dimension::Frequency.scale(unit)),
            decibels: (self.level_unit.as_ref()).map(|unit| unit.eq_ignore_ascii_case("db")),
        }
    }
}

impl Operations {
    /// The transformed network. What was assumed of the other files joins `warnings`.
    pub fn apply(
        &self,
        mut network: Network,
        warnings: &mut Vec<String>,
    ) -> anyhow::Result<Network> {
        let mut read = |path| {
            Network::read(path).inspect(|other| warnings.extend_from_slice(other.warnings()))
        };
        let step = |flag: &str, path: &PathBuf| format!("--{flag} {}", path.display());
        if let Some(path) = &self.interpolate {
            let result = network.interpolate(read(path)?.frequencies());
            network = result.with_context(|| step("interpolate", path))?;
        }
        if let Some(path) = &self.deembed_left {
            let result = network.deembed(Some(&read(path)?), None);
            network = result.with_context(|| step("deembed-left", path))?;
        }
        if let Some(path) = &self.deembed_right {
            let result = network.deembed(None, Some(&read(path)?));
            network = result.with_context(|| step("deembed-right", path))?;
        }
        for path in &self.cascade {
            let result = network.cascade(&read(path)?);
            network = result.with_context(|| step("cascade", path))?;
        }
        if self.flip {
            network = network.flip();
        }
        if !self.renormalise.is_empty() {
            network = network
                .renormalise(&self.renormalise)
                .context("--renormalise")?;
        }
        Ok(network)
    }
}
