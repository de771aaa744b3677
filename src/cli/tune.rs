//! `slotforge tune`: refine a slot table against the full solver.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error, tune::Options};

/// Refine the slots' offsets and lengths against the full solver, toward [goals]
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge tune demo --bare
  slotforge tune demo --robust --set limits.side_lobes=-20dB
  slotforge tune demo --lengths-only --set goals.accepted_power=75% --set goals.band=[24.5GHz,25.5GHz]")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Set the goals without the feeds: one guide between its outer slots
    #[arg(long)]
    bare: bool,
    /// Keep the offsets as they are
    #[arg(long, conflicts_with = "voltages")]
    lengths_only: bool,
    /// Use the thesis's iteration instead: design as [design] says, then correct each slot's voltage
    #[arg(long)]
    voltages: bool,
    /// Maximise the yield against [limits] under the tolerances, instead of meeting [goals]
    #[arg(long, conflicts_with = "voltages")]
    robust: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (
        context,
        Args {
            project,
            bare,
            lengths_only,
            voltages,
            robust,
        },
    ) = (common.context(), args);
    let project = context.load(project, &common.set)?;
    Ok(workflow::tune(
        &project,
        &Options {
            bare,
            lengths_only,
            voltages,
            robust,
        },
        &context,
    )?
    .into())
}
