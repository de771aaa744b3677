//! `slotforge sparams`: summarise or convert one file of network data.

use std::path::PathBuf;

use num_complex::Complex64;

use super::{Common, Printed};
use crate::input::assignment::{choice, pair};
use crate::network::ReadOptions;
use crate::units::Dimension;
use crate::workflow::{self, Error, sparams::Options};

/// Summarise, transform or convert S-parameters
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge sparams board1.s2p --at 25GHz
  slotforge sparams board1.s2p --export board1.csv
  slotforge sparams raw.s2p --deembed-left in.s2p --deembed-right out.s2p --export antenna.s2p")]
pub(super) struct Args {
    /// A Touchstone, CITI or MDIF file, or a table from an analyser or a simulator
    file: PathBuf,
    /// Also give the matrix and the figures at this frequency, such as 25GHz
    #[arg(long, value_name = "F", value_parser = |text: &str| Dimension::Frequency.parse(text))]
    at: Option<f64>,
    /// Write the whole sweep to this .sNp, .ts, .csv or .parquet file (under -o DIR, if that is given)
    #[arg(long, value_name = "OUT")]
    export: Option<PathBuf>,
    /// Let --export replace a file that exists
    #[arg(long, requires = "export")]
    force: bool,
    /// The Touchstone version of an .sNp export [default: 1, or 2 if the ports' resistances differ]
    #[arg(long, value_name = "N", requires = "export", value_parser = clap::value_parser!(u8).range(1..=2))]
    touchstone: Option<u8>,
    /// Plot the magnitudes as SVG, into the output folder
    #[arg(long)]
    plot: bool,
    #[command(flatten)]
    time: super::time::Args,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    operations: Operations,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading CITI, MDIF and tables")]
struct Reading {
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
struct Operations {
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
    fn options(&self) -> ReadOptions {
        let unit = self.frequency_unit.as_ref();
        ReadOptions {
            select: self.select.clone(),
            traces: self.trace.clone(),
            frequency_unit: unit.and_then(|unit| Dimension::Frequency.scale(unit)),
            decibels: (self.level_unit.as_ref()).map(|unit| unit.eq_ignore_ascii_case("db")),
        }
    }
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let steps = args.operations;
    let options = Options {
        reading: args.reading.options(),
        interpolate: steps.interpolate,
        deembed_left: steps.deembed_left,
        deembed_right: steps.deembed_right,
        cascade: steps.cascade,
        flip: steps.flip,
        renormalise: steps.renormalise,
        time: args.time.options(common)?,
        at: args.at,
        plot: args.plot,
        export: args.export,
        touchstone: args.touchstone,
    };
    let mut context = common.context();
    context
        .write
        .iter_mut()
        .for_each(|writing| writing.force |= args.force);
    Ok(workflow::sparams(&args.file, &options, &context)?.into())
}
