//! `slotforge compare`: measured against simulated, for any antenna.

mod side;

use std::path::PathBuf;

use super::range::RangeArgs;
use super::reading::EfficiencyArgs;
use super::{Common, Printed};
use crate::workflow::limits::FREQUENCY;
use crate::workflow::{self, Error, compare::Options};
use side::{SideArgs, Simulated};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge compare --measured board.s1p E-plane_28GHz.csv H-plane_28GHz.csv --simulated s11.csv hfss.csv
  slotforge compare --measured chamber/*.csv --horn-gain horn.csv --horn-level ref.csv --simulated farfield.ffd
  slotforge compare --measured cut.csv --normal-at 180deg --simulated cst.txt --simulated-e-plane phi=90

The options on reading and on angles are for the measured files. Write each with the prefix
--simulated- for the simulated ones, as in --simulated-level-column or --simulated-select.")]
pub(super) struct Args {
    /// The analyser's and the chamber's files: S-parameters, patterns, gain against frequency
    #[arg(long, value_name = "FILE", num_args = 1.., required_unless_present = "simulated")]
    measured: Vec<PathBuf>,
    /// The simulator's files of the same kinds
    #[arg(long, value_name = "FILE", num_args = 1..)]
    simulated: Vec<PathBuf>,
    /// The report's title, and the name of its folder [default folder: output/compare]
    #[arg(long)]
    name: Option<String>,
    /// The frequency of the headline figures [default: the patterns', or else the best match]
    #[arg(long, value_name = "F", value_parser = FREQUENCY.parser())]
    at: Option<f64>,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    #[command(flatten)]
    of_measured: SideArgs,
    #[command(flatten)]
    range: RangeArgs,
    #[command(flatten)]
    of_simulated: Simulated,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    common.refuse_set(
        "--set is for a project's keys, and compare has no project",
        "see `slotforge compare --help` for its options",
    )?;
    let options = Options {
        measured: args.of_measured.options(args.measured),
        simulated: args.of_simulated.0.options(args.simulated),
        name: args.name,
        at: args.at,
        directivity: args.efficiency.directivity,
        range: args.range.options(),
    };
    Ok(workflow::compare(&options, &common.context())?.into())
}
