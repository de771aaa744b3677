//! `slotforge pattern`: the figures and plots of pattern files.

use std::path::PathBuf;

use super::reading::{EfficiencyArgs, ReadArgs};
use super::{Common, Printed};
use crate::workflow::limits::ANGLE;
use crate::workflow::pattern::{End, Options};
use crate::workflow::{self, Error};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge pattern chamber/*.csv
  slotforge pattern copol.txt --cross-file xpol.txt
  slotforge pattern scan.xlsx --level-column 'S21 (dB)' --frequency 25GHz --json")]
pub(super) struct Args {
    /// Tables (CSV, text, xlsx), chambers' and simulators' exports, or folders with a Touchstone
    /// file for each angle
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The files' angle of the board's normal, from which beam angles are then counted
    #[arg(long, value_name = "ANGLE", value_parser = ANGLE.parser(), allow_hyphen_values = true, default_value = "0deg")]
    normal_at: f64,
    /// The end that the files' angles rise toward; beam angles are positive toward the load
    #[arg(long, value_name = "END", default_value = "load")]
    angles_toward: End,
    /// Plot each frequency's cuts as SVG, into the output folder
    #[arg(long)]
    plot: bool,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let options = Options {
        normal_at: args.normal_at,
        angles_toward: args.angles_toward,
        plot: args.plot,
        directivity: args.efficiency.directivity,
        reading: args.reading.options(),
    };
    Ok(workflow::pattern(&args.files, &options, &common.context())?.into())
}
