//! `slotforge export`: a model of the antenna for a full-wave simulator.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::export::Simulator;
use crate::workflow::{self, Error, export::Options};

/// Write a ready-to-run full-wave model of the antenna
#[derive(clap::Args)]
#[command(after_help = "Example:
  slotforge export demo --to openems --bare -o out
  python3 out/openems/k25-1x25.py --help
  slotforge export demo --to emerge -o out")]
pub(super) struct Args {
    /// The project file, or its folder
    project: PathBuf,
    /// The simulator
    #[arg(long, value_name = "SIMULATOR", ignore_case = true)]
    to: Simulator,
    /// Leave out the board and its feeds: one solid-walled guide, as in predict --bare (openEMS only)
    #[arg(long)]
    bare: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (context, Args { project, to, bare }) = (common.context(), args);
    let project = context.load(project, &common.set)?;
    Ok(workflow::export(&project, &Options { to, bare }, &context)?.into())
}
